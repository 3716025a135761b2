//! What the host, the audio thread and the editor share, which is also what a project stores.

use super::Learn;
use crate::params::HostParams;
use crate::tuning::{KEYS, Tuning};
use atomic_float::AtomicF32;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Shared {
    pub params: HostParams,
    pub learn: Learn,
    /// The tuning as the audio thread reads it, at each note's start. NaN marks a silent key.
    pitches: [AtomicF32; KEYS],
    /// The audio thread never takes this lock.
    desk: Mutex<Desk>,
}

/// What only the editor and the host's main thread need.
#[derive(Default)]
pub(super) struct Desk {
    pub tunings: Tunings,
    pub preset_name: String,
    pub editor_size: Option<(u32, u32)>,
    pub loads: u64,
}

/// The player's own tuning, and the one that a preset has laid over it until the next preset.
#[derive(Clone, Default, PartialEq)]
pub struct Tunings {
    pub own: Tuning,
    pub from_preset: Option<Tuning>,
}

impl Tunings {
    pub(super) fn in_force(&self) -> &Tuning {
        self.from_preset.as_ref().unwrap_or(&self.own)
    }
}

impl Default for Shared {
    fn default() -> Self {
        Self {
            params: HostParams::default(),
            learn: Learn::default(),
            pitches: std::array::from_fn(|key| AtomicF32::new(key as f32)),
            desk: Mutex::default(),
        }
    }
}

impl Shared {
    /// The pitch of `key`, as [`Tuning::pitch`] gives it. It is fit for the audio thread.
    pub fn pitch(&self, key: u8) -> Option<f32> {
        Some(self.pitches.get(usize::from(key))?.load(Relaxed)).filter(|pitch| !pitch.is_nan())
    }

    /// The tuning in force.
    pub fn tuning(&self) -> Tuning {
        self.desk().tunings.in_force().clone()
    }

    pub fn tunings(&self) -> Tunings {
        self.desk().tunings.clone()
    }

    /// Retunes the notes to come.
    pub fn retune(&self, tunings: Tunings) {
        let mut desk = self.desk();
        for (key, pitch) in (0..).zip(&self.pitches) {
            pitch.store(tunings.in_force().pitch(key).unwrap_or(f32::NAN), Relaxed);
        }
        desk.tunings = tunings;
    }

    /// The name of the preset last loaded or saved; empty if there was none.
    pub fn preset_name(&self) -> String {
        self.desk().preset_name.clone()
    }

    pub fn set_preset_name(&self, name: &str) {
        self.desk().preset_name = name.to_owned();
    }

    /// The editor's width and height in logical pixels, if they were ever set.
    pub fn editor_size(&self) -> Option<(u32, u32)> {
        self.desk().editor_size
    }

    pub fn set_editor_size(&self, width: u32, height: u32) {
        self.desk().editor_size = Some((width, height));
    }

    /// How many states the host has loaded.
    pub fn loads(&self) -> u64 {
        self.desk().loads
    }

    pub(super) fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
