//! Changes of the whole sound, and the programs in a form that the audio thread can choose from.

use super::pitches::Pitches;
use super::{Fields, Shared, Tunings};
use crate::preset::{MOST_PROGRAMS, Preset, Program, programs};
use crate::tuning::Tuning;
use atomic_float::AtomicF32;
use dsp_core::Param;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize};

/// In place of a program's number.
const NONE: usize = usize::MAX;

/// A program that is chosen while its list is being edited may be a mix of two.
struct Slot {
    /// NaN leaves a parameter as it is.
    values: [AtomicF32; Param::ALL.len()],
    has_tuning: AtomicBool,
    pitches: Pitches,
}

pub(super) struct Programs {
    slots: Box<[Slot]>,
    count: AtomicUsize,
    /// The one that the audio thread has chosen, until [`Fields`] has its name and its tuning.
    chosen: AtomicUsize,
    /// Counts the changes of the whole sound.
    changes: AtomicU32,
}

impl Default for Programs {
    fn default() -> Self {
        let slot = || Slot {
            values: std::array::from_fn(|_| f32::NAN.into()),
            has_tuning: false.into(),
            pitches: Pitches::default(),
        };
        let own = Self {
            slots: std::iter::repeat_with(slot).take(MOST_PROGRAMS).collect(),
            count: 0.into(),
            chosen: NONE.into(),
            changes: 0.into(),
        };
        own.fill(&[]);
        own
    }
}

impl Programs {
    fn fill(&self, set_list: &[Program]) {
        let programs = programs(set_list);
        for (slot, program) in self.slots.iter().zip(programs) {
            slot.values[Param::Root as usize].store(f32::NAN, Relaxed);
            for (param, value) in program.values() {
                slot.values[param as usize].store(value, Relaxed);
            }
            let tuning = program.preset.tuning.as_ref();
            tuning.inspect(|tuning| slot.pitches.set(tuning));
            slot.has_tuning.store(tuning.is_some(), Relaxed);
        }
        self.count.store(programs.len().min(MOST_PROGRAMS), Release);
    }

    /// Brings `fields` up to date with the audio thread's last choice.
    pub fn settle(&self, fields: &mut Fields) {
        let number = self.chosen.swap(NONE, AcqRel);
        if let Some(program) = programs(&fields.set_list).get(number) {
            fields.preset_name.clone_from(&program.preset.name);
            fields.tunings.from_preset = program.preset.tuning.clone();
        }
    }
}

impl Shared {
    /// Tells the audio thread that the parameters which move next are another sound's, and not for what rings.
    pub fn begin_new_sound(&self) {
        self.programs.changes.fetch_add(1, AcqRel);
    }

    /// A number that changes with each [`begin_new_sound`](Self::begin_new_sound). It is fit for the audio thread.
    pub fn sound_changes(&self) -> u32 {
        self.programs.changes.load(Acquire)
    }

    /// Loads the program `number`, and tells whether there is one. It is fit for the audio thread.
    pub fn choose_program(&self, number: usize) -> bool {
        let slots = &self.programs.slots[..self.programs.count.load(Acquire)];
        let Some(slot) = slots.get(number) else {
            return false;
        };
        self.begin_new_sound();
        for (&param, value) in Param::ALL.iter().zip(&slot.values) {
            let value = value.load(Relaxed);
            if !value.is_nan() {
                self.params.set_value(param, value);
            }
        }
        self.pitches.copy(match slot.has_tuning.load(Relaxed) {
            true => &slot.pitches,
            false => &self.own_pitches,
        });
        self.programs.chosen.store(number, Release);
        true
    }

    /// Loads a preset that the host has chosen. The caller tells it of the new values.
    pub fn load_preset(&self, preset: &Preset) {
        self.begin_new_sound();
        for (param, value) in Program::new(preset, None).values() {
            self.params.set_value(param, value);
        }
        self.name_sound(&preset.name, preset.tuning.clone());
    }

    /// Takes a preset's name, and lays its `tuning` over the player's own.
    pub fn name_sound(&self, name: &str, tuning: Option<Tuning>) {
        self.retune(Tunings {
            from_preset: tuning,
            ..self.tunings()
        });
        self.set_preset_name(name);
    }

    pub fn set_list(&self) -> Vec<Program> {
        self.fields().set_list.clone()
    }

    pub fn replace_set_list(&self, set_list: Vec<Program>) {
        let mut fields = self.fields();
        if fields.set_list != set_list {
            self.programs.fill(&set_list);
            fields.set_list = set_list;
            self.has_changed.store(true, Relaxed);
        }
    }

    /// The name of what the program `number` now chooses.
    pub fn program_name(&self, number: usize) -> Option<String> {
        let fields = self.fields();
        Some(programs(&fields.set_list).get(number)?.preset.name.clone())
    }
}
