//! MIDI learn: controllers that move parameters.

use crate::midi::cc;
use crate::params::choices;
use dsp_core::Param;
use std::sync::atomic::{AtomicBool, AtomicU16, Ordering::Relaxed};

/// Stands for no parameter.
const NONE: u16 = u16::MAX;

/// Which parameter each controller moves, on any channel. The editor arms, and the audio thread binds.
pub struct Learn {
    /// For each controller, a place in [`Param::ALL`].
    bound: [AtomicU16; 128],
    armed: AtomicU16,
    has_changed: AtomicBool,
}

impl Default for Learn {
    fn default() -> Self {
        Self {
            bound: [const { AtomicU16::new(NONE) }; 128],
            armed: AtomicU16::new(NONE),
            has_changed: AtomicBool::new(false),
        }
    }
}

fn param(place: u16) -> Option<Param> {
    Param::ALL.get(usize::from(place)).copied()
}

impl Learn {
    /// Makes the next controller that moves take over a continuous parameter. `None` gives up.
    pub fn arm(&self, param: Option<Param>) {
        self.armed.store(
            param
                .filter(|&param| choices(param).is_none())
                .map_or(NONE, |param| param as u16),
            Relaxed,
        );
    }

    /// The parameter that waits for a controller.
    pub fn armed(&self) -> Option<Param> {
        param(self.armed.load(Relaxed))
    }

    /// The number of the controller that moves `param`.
    pub fn controller(&self, param: Param) -> Option<u8> {
        self.bound
            .iter()
            .position(|place| place.load(Relaxed) == param as u16)
            .map(|number| number as u8)
    }

    pub fn forget(&self, param: Param) {
        for place in &self.bound {
            let was_bound = place.compare_exchange(param as u16, NONE, Relaxed, Relaxed);
            self.has_changed.fetch_or(was_bound.is_ok(), Relaxed);
        }
    }

    /// Gives controller `number` to `param`, in place of what either had.
    pub fn bind(&self, number: u8, param: Param) {
        if cc::is_learnable(number) && choices(param).is_none() {
            self.forget(param);
            self.bound[usize::from(number)].store(param as u16, Relaxed);
            self.has_changed.store(true, Relaxed);
        }
    }

    /// Whether a link was made or removed since this was last asked.
    pub(super) fn take_change(&self) -> bool {
        self.has_changed.swap(false, Relaxed)
    }

    /// The parameter that controller `number` moves, now that it has been heard.
    pub fn hear(&self, number: u8) -> Option<Param> {
        if !cc::is_learnable(number) {
            return None;
        }
        if let Some(armed) = param(self.armed.swap(NONE, Relaxed)) {
            self.bind(number, armed);
        }
        param(self.bound[usize::from(number)].load(Relaxed))
    }
}
