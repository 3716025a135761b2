//! What the host, the audio thread and the editor share, which is also what a project stores.

mod learn;
mod pitches;
mod programs;
mod set_up;
pub mod state;

pub use learn::{Binding, Learn};

use crate::midi::SetUp;
use crate::params::HostParams;
use crate::preset::Program;
use crate::tuning::Tuning;
use pitches::Pitches;
use programs::Programs;
use set_up::KeptSetUp;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Default)]
pub struct Shared {
    pub params: HostParams,
    pub learn: Learn,
    pub set_up: KeptSetUp,
    /// The tuning in force, and the player's own.
    pitches: Pitches,
    own_pitches: Pitches,
    programs: Programs,
    /// The audio thread never takes this lock.
    fields: Mutex<Fields>,
    /// Set by a change to the tuning, the set-up, the set list or the preset's name, of which no parameter tells the host.
    has_changed: AtomicBool,
}

/// What only the editor and the host's main thread need.
#[derive(Default)]
struct Fields {
    tunings: Tunings,
    preset_name: String,
    set_list: Vec<Program>,
    editor_size: Option<(u32, u32)>,
    loads: u64,
}

/// The player's own tuning, and the one that a preset has laid over it until the next preset.
#[derive(Clone, Default, PartialEq)]
pub struct Tunings {
    pub own: Tuning,
    pub from_preset: Option<Tuning>,
}

impl Tunings {
    fn in_force(&self) -> &Tuning {
        self.from_preset.as_ref().unwrap_or(&self.own)
    }
}

impl Shared {
    /// The pitch of `key`, as [`Tuning::pitch`] gives it. It is fit for the audio thread.
    pub fn pitch(&self, key: u8) -> Option<f32> {
        self.pitches.get(key)
    }

    /// The same with the Root at `root_st` semitones from C.
    pub fn pitch_on_root(&self, key: u8, root_st: i8) -> Option<f32> {
        self.pitches.on_root(key, root_st)
    }

    /// The tuning in force.
    pub fn tuning(&self) -> Tuning {
        self.fields().tunings.in_force().clone()
    }

    pub fn tunings(&self) -> Tunings {
        self.fields().tunings.clone()
    }

    /// Retunes the notes to come.
    pub fn retune(&self, tunings: Tunings) {
        let mut fields = self.fields();
        self.pitches.set(tunings.in_force());
        self.own_pitches.set(&tunings.own);
        self.has_changed
            .fetch_or(fields.tunings != tunings, Relaxed);
        fields.tunings = tunings;
    }

    /// Takes the set-up that is in force. It is fit for the audio thread.
    pub fn report_set_up(&self, set_up: &SetUp) {
        if self.set_up.report(set_up) {
            self.has_changed.store(true, Relaxed);
        }
    }

    /// The name of the preset last loaded or saved; empty if there was none.
    pub fn preset_name(&self) -> String {
        self.fields().preset_name.clone()
    }

    pub fn set_preset_name(&self, name: &str) {
        let before = std::mem::replace(&mut self.fields().preset_name, name.to_owned());
        self.has_changed.fetch_or(before != name, Relaxed);
    }

    /// The editor's width and height in logical pixels, if they were ever set.
    pub fn editor_size(&self) -> Option<(u32, u32)> {
        self.fields().editor_size
    }

    pub fn set_editor_size(&self, width: u32, height: u32) {
        self.fields().editor_size = Some((width, height));
    }

    /// How many states the host has loaded.
    pub fn loads(&self) -> u64 {
        self.fields().loads
    }

    /// Whether the project has changed, since this was last asked, in a way that moves no parameter.
    pub fn take_change(&self) -> bool {
        self.has_changed.swap(false, Relaxed) | self.learn.take_change()
    }

    fn fields(&self) -> MutexGuard<'_, Fields> {
        let mut fields = self.fields.lock().unwrap_or_else(PoisonError::into_inner);
        self.programs.settle(&mut fields);
        fields
    }
}
