//! A tuning as the audio thread reads it.

use crate::tuning::{self, KEYS, Tuning};
use atomic_float::AtomicF32;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// All but [`set`](Self::set) are fit for the audio thread. The default is equal temperament.
pub(super) struct Pitches {
    /// NaN marks a silent key.
    keys: [AtomicF32; KEYS],
    follows_root: AtomicBool,
}

impl Default for Pitches {
    fn default() -> Self {
        Self {
            keys: std::array::from_fn(|key| AtomicF32::new(key as f32)),
            follows_root: AtomicBool::new(false),
        }
    }
}

impl Pitches {
    pub fn set(&self, tuning: &Tuning) {
        for (key, pitch) in (0..).zip(&self.keys) {
            pitch.store(tuning.pitch(key).unwrap_or(f32::NAN), Relaxed);
        }
        self.follows_root.store(tuning.follows_root(), Relaxed);
    }

    pub fn copy(&self, other: &Self) {
        for (own, other) in self.keys.iter().zip(&other.keys) {
            own.store(other.load(Relaxed), Relaxed);
        }
        self.follows_root
            .store(other.follows_root.load(Relaxed), Relaxed);
    }

    pub fn get(&self, key: u8) -> Option<f32> {
        Some(self.keys.get(usize::from(key))?.load(Relaxed)).filter(|pitch| !pitch.is_nan())
    }

    pub fn on_root(&self, key: u8, root_st: i8) -> Option<f32> {
        let root_st = root_st * i8::from(self.follows_root.load(Relaxed));
        tuning::on_root(key, root_st, |key| self.get(key))
    }
}
