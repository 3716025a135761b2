//! What one render is to do.

use super::automation::Lane;
use super::output::Format;
use super::song::Song;
use crate::preset::Program;
use crate::tuning::Tuning;
use dsp_core::Settings;
use std::path::PathBuf;

pub(super) struct Job {
    pub song: Song,
    pub settings: Settings,
    pub lanes: Vec<Lane>,
    pub tuning: Tuning,
    /// What program changes choose from, and the tuning of those that have none.
    pub set_list: Vec<Program>,
    pub own_tuning: Tuning,
    pub output: PathBuf,
    pub format: Format,
    pub rate_hz: u32,
    pub block: usize,
    /// `None` goes on until the sound has died.
    pub tail_s: Option<f64>,
}
