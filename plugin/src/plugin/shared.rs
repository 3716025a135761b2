//! What the host, the audio thread and the editor share, which is also what a project stores.

use super::Learn;
use crate::params::HostParams;
use crate::preset::Preset;
use crate::tuning::{KEYS, Tuning};
use atomic_float::AtomicF32;
use dsp_core::{Param, Settings};
use nice_plug::prelude::ParamSetter;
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
    pub tuning: Tuning,
    pub tuning_from_preset: bool,
    pub preset_name: String,
    pub editor_size: Option<(u32, u32)>,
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

    pub fn tuning(&self) -> Tuning {
        self.desk().tuning.clone()
    }

    /// Retunes the notes to come. A tuning chosen here outlasts presets that have none of their own.
    pub fn set_tuning(&self, tuning: Tuning) {
        self.retune(tuning, false);
    }

    /// The name of the preset last loaded or saved; empty if there was none.
    pub fn preset_name(&self) -> String {
        self.desk().preset_name.clone()
    }

    pub fn set_preset_name(&self, name: &str) {
        self.desk().preset_name = name.to_owned();
    }

    /// Loads `preset` from the editor, telling the host of each parameter.
    pub fn load_preset(&self, preset: &Preset, setter: &ParamSetter) {
        let settings = preset.settings(&self.knobs());
        // Every one is sent: a host that is not processing may still hold an earlier preset's values.
        for &param in Param::ALL {
            self.params.begin(setter, param);
            self.params.set(setter, param, settings.get(param));
            self.params.end(setter, param);
        }
        match &preset.tuning {
            Some(tuning) => self.retune(tuning.clone(), true),
            None if self.tuning_is_from_preset() => self.retune(Tuning::default(), false),
            None => {}
        }
        self.set_preset_name(&preset.name);
    }

    /// The editor's width and height in logical pixels, if they were ever set.
    pub fn editor_size(&self) -> Option<(u32, u32)> {
        self.desk().editor_size
    }

    pub fn set_editor_size(&self, width: u32, height: u32) {
        self.desk().editor_size = Some((width, height));
    }

    /// The settings without a host's modulation.
    fn knobs(&self) -> Settings {
        let mut settings = Settings::default();
        Param::ALL.iter().for_each(|&param| settings.set(param, self.params.value(param)));
        settings
    }

    /// Whether a preset brought the tuning, and so the next one takes it away.
    pub fn tuning_is_from_preset(&self) -> bool {
        self.desk().tuning_from_preset
    }

    pub fn retune(&self, tuning: Tuning, from_preset: bool) {
        let mut desk = self.desk();
        for (key, pitch) in (0..).zip(&self.pitches) {
            pitch.store(tuning.pitch(key).unwrap_or(f32::NAN), Relaxed);
        }
        (desk.tuning, desk.tuning_from_preset) = (tuning, from_preset);
    }

    pub(super) fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
