//! A whole sound, as the editor keeps one aside.

use crate::preset::plain_name;
use crate::tuning::Tuning;
use dsp_core::{Instrument, Param, Settings};

/// What a preset gives, as it stands after any edits. Its set-up parameters do not count.
#[derive(Clone, PartialEq)]
pub struct Sound {
    pub settings: Settings,
    /// The one that its preset has laid over the player's own.
    pub tuning: Option<Tuning>,
    pub preset_name: String,
}

impl Sound {
    /// What a new instance plays once `instrument` is chosen.
    pub fn plain(instrument: Instrument) -> Self {
        let mut settings = Settings::default();
        settings.set(Param::Instrument, f32::from(instrument as u8));
        Self {
            settings,
            tuning: None,
            preset_name: plain_name(instrument),
        }
    }
}

/// Two sounds, A and B, of which one is heard.
#[derive(Clone, Default, PartialEq)]
pub struct Comparison {
    pub is_on_b: bool,
    /// The one that is not heard. There is none until the first switch or copy.
    pub other: Option<Sound>,
}
