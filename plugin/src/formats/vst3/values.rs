//! The parameters as the controller sees them.
//!
//! A host tells the controller of a new value when it likes, and the audio thread at the value's
//! own frame. Were the controller to move what sounds, its late copies would jolt the automation.
//! So while the host is processing, such a value only waits here until the audio thread has had
//! its turn.

use crate::link::Link;
use crate::params::Stored;
use crate::preset::Preset;
use crate::shared::Shared;
use crate::shared::state::{self, State};
use dsp_core::{Param, Settings};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A value waits through the block that may be running, and the next.
const WAIT_BLOCKS: u64 = 2;
/// The keyswitches change with these.
pub const KEYSWITCH_PARAMS: [Param; 3] =
    [Param::Instrument, Param::Keyswitches, Param::KeyswitchShift];

#[derive(Clone, Copy, Default)]
struct Slot {
    fraction: f32,
    /// The block at which `fraction` has stopped waiting.
    until_block: u64,
    /// Whether the editor has hold of the parameter.
    is_held: bool,
}

pub struct Values {
    pub shared: Arc<Shared>,
    link: Arc<Link>,
    /// One for each of [`Param::ALL`]. The audio thread never takes this lock.
    slots: Mutex<Vec<Slot>>,
    blocks: AtomicU64,
    is_processing: AtomicBool,
}

impl Values {
    pub fn new(shared: Arc<Shared>, link: Arc<Link>) -> Self {
        Self {
            shared,
            link,
            slots: Mutex::new(vec![Slot::default(); Param::ALL.len()]),
            blocks: AtomicU64::new(0),
            is_processing: AtomicBool::new(false),
        }
    }

    /// It is fit for the audio thread.
    pub fn set_processing(&self, is_processing: bool) {
        self.is_processing.store(is_processing, Relaxed);
    }

    /// For the audio thread, after each block.
    pub fn count_block(&self) {
        self.blocks.fetch_add(1, Relaxed);
    }

    pub fn get(&self, param: Param) -> f32 {
        self.waiting(param)
            .unwrap_or_else(|| self.shared.params.fraction(param))
    }

    /// The settings that place the keyswitches, with the defaults for all others.
    pub fn keyswitches(&self) -> Settings {
        let mut settings = Settings::default();
        for param in KEYSWITCH_PARAMS {
            settings.set(param, param.spec().at_fraction(self.get(param)));
        }
        settings
    }

    /// Takes a value that the host will also give to the audio thread, if that runs.
    pub fn set(&self, param: Param, fraction: f32) {
        if !self.is_processing.load(Relaxed) {
            return self.set_at_once(param, fraction);
        }
        let slot = &mut self.slots()[param as usize];
        slot.fraction = fraction;
        slot.until_block = self.blocks.load(Relaxed) + WAIT_BLOCKS;
    }

    pub fn set_at_once(&self, param: Param, fraction: f32) {
        self.slots()[param as usize].until_block = 0;
        self.shared.params.set_fraction(param, fraction);
        self.link.request_repaint();
    }

    /// Like [`set`](Self::set), but during a drag it is the echo of an earlier value, and ignored.
    pub fn set_by_host(&self, param: Param, fraction: f32) {
        let is_held = self.slots()[param as usize].is_held;
        if !is_held {
            self.set(param, fraction);
        }
    }

    pub fn hold(&self, param: Param, is_held: bool) {
        self.slots()[param as usize].is_held = is_held;
    }

    /// The state, with the values that wait.
    pub fn save(&self) -> State {
        let mut state = state::save(&self.shared);
        for &param in Param::ALL {
            if let Some(fraction) = self.waiting(param) {
                let stored = Stored::of(param, self.shared.params.stored_at(param, fraction));
                state.params.insert(param.spec().id.into(), stored);
            }
        }
        state
    }

    /// Returns whether `state` was fit to load.
    pub fn load(&self, state: State) -> bool {
        let is_loaded = state::load(&self.shared, state);
        if is_loaded {
            self.forget_waiting();
        }
        is_loaded
    }

    pub fn load_preset(&self, preset: &Preset) {
        self.shared.load_preset(preset);
        self.forget_waiting();
    }

    fn forget_waiting(&self) {
        self.slots()
            .iter_mut()
            .for_each(|slot| slot.until_block = 0);
        self.link.request_repaint();
    }

    fn waiting(&self, param: Param) -> Option<f32> {
        let slot = self.slots()[param as usize];
        (self.blocks.load(Relaxed) < slot.until_block).then_some(slot.fraction)
    }

    fn slots(&self) -> MutexGuard<'_, Vec<Slot>> {
        self.slots.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
