//! A controller's [`SetUp`] on its way between the project and the audio thread.

use crate::midi::{CHANNELS, SetUp};
use atomic_float::AtomicF32;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32};

/// Each of its two copies is written by one side only.
#[derive(Default)]
pub struct KeptSetUp {
    /// As the audio thread has it.
    live: AtomicSetUp,
    /// As the last state had it.
    loaded: AtomicSetUp,
    loads: AtomicU32,
    /// The count of loads at which `live` was last written.
    loads_taken: AtomicU32,
}

impl KeptSetUp {
    /// What a project should store now.
    pub fn save(&self) -> Option<SetUp> {
        let set_up = match self.loads_taken.load(Acquire) == self.loads.load(Acquire) {
            true => self.live.get(),
            false => self.loaded.get(),
        };
        set_up.is_from_midi().then_some(set_up)
    }

    pub fn load(&self, set_up: &SetUp) {
        self.loaded.set(set_up);
        self.loads.fetch_add(1, Release);
    }

    /// For the audio thread. `restore` takes a set-up that was loaded, if one waits, and gives the
    /// one that is then in force.
    pub fn take_loaded(&self, restore: impl FnOnce(&SetUp) -> SetUp) {
        let loads = self.loads.load(Acquire);
        if loads != self.loads_taken.load(Relaxed) {
            self.live.set(&restore(&self.loaded.get()));
            self.loads_taken.store(loads, Release);
        }
    }

    /// For the audio thread. Returns whether the project has changed by it.
    pub fn report(&self, set_up: &SetUp) -> bool {
        let before = self.live.get();
        if before == *set_up {
            return false;
        }
        self.live.set(set_up);
        before.is_from_midi() || set_up.is_from_midi()
    }
}

/// A reader may see half of a change, as it might between the messages that make one.
struct AtomicSetUp {
    lower_members: AtomicU8,
    upper_members: AtomicU8,
    /// NaN stands for none.
    bend_ranges_st: [AtomicF32; CHANNELS as usize],
    mpe: AtomicBool,
    bend_range_st: AtomicF32,
}

impl Default for AtomicSetUp {
    fn default() -> Self {
        Self {
            lower_members: 0.into(),
            upper_members: 0.into(),
            bend_ranges_st: std::array::from_fn(|_| f32::NAN.into()),
            mpe: false.into(),
            bend_range_st: 0.0.into(),
        }
    }
}

impl AtomicSetUp {
    fn get(&self) -> SetUp {
        let range_st = |own: &AtomicF32| Some(own.load(Relaxed)).filter(|range| !range.is_nan());
        SetUp {
            lower_members: self.lower_members.load(Relaxed),
            upper_members: self.upper_members.load(Relaxed),
            bend_ranges_st: self.bend_ranges_st.each_ref().map(range_st),
            mpe: self.mpe.load(Relaxed),
            bend_range_st: self.bend_range_st.load(Relaxed),
        }
    }

    fn set(&self, set_up: &SetUp) {
        self.lower_members.store(set_up.lower_members, Relaxed);
        self.upper_members.store(set_up.upper_members, Relaxed);
        for (own, range_st) in self.bend_ranges_st.iter().zip(set_up.bend_ranges_st) {
            own.store(range_st.unwrap_or(f32::NAN), Relaxed);
        }
        self.mpe.store(set_up.mpe, Relaxed);
        self.bend_range_st.store(set_up.bend_range_st, Relaxed);
    }
}
