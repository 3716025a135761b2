//! Programs, which VST3 chooses by parameters.
//!
//! A host's own list of presets must always work, and MIDI's program changes only while Program Change
//! is on. So each has a parameter and a list. Ardour sends both to one, and tells them apart by its thread.

use super::ids::{MENU_PROGRAM, MIDI_PROGRAM};
use crate::midi::Bank;
use crate::preset::FACTORY_PROGRAMS;
use crate::shared::Shared;
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use vst3::Steinberg::Vst::ParamID;

const MIDI_PROGRAMS: usize = 128;

thread_local! {
    /// Set on the thread that gives a component handler.
    pub static IS_UI_THREAD: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Copy, PartialEq)]
pub enum List {
    Menu,
    Midi,
}

impl List {
    /// The id of its parameter, which is also its own.
    pub fn id(self) -> ParamID {
        match self {
            Self::Menu => MENU_PROGRAM,
            Self::Midi => MIDI_PROGRAM,
        }
    }

    pub fn with_id(id: ParamID) -> Option<Self> {
        [Self::Menu, Self::Midi]
            .into_iter()
            .find(|list| list.id() == id)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Menu => "Preset",
            Self::Midi => "MIDI Program",
        }
    }

    pub fn len(self) -> usize {
        match self {
            Self::Menu => FACTORY_PROGRAMS.len(),
            Self::Midi => MIDI_PROGRAMS,
        }
    }

    pub fn number(self, fraction: f64) -> usize {
        (fraction.clamp(0.0, 1.0) * (self.len() - 1) as f64).round() as usize
    }

    /// The program that a MIDI message chooses, which has come as this `fraction`.
    pub fn program(self, fraction: f64, bank: Bank) -> usize {
        match (self, self.number(fraction)) {
            // Ardour 7 gives every program change as 0, so there the bank stands in for it.
            (Self::Menu, 0) => bank.number(),
            (_, number) => bank.program(number as u8),
        }
    }

    pub fn fraction(self, number: usize) -> f64 {
        number as f64 / (self.len() - 1) as f64
    }

    pub fn name(self, number: usize, shared: &Shared) -> Option<String> {
        match self {
            Self::Menu => Some(FACTORY_PROGRAMS.get(number)?.preset.name.clone()),
            Self::Midi => (number < MIDI_PROGRAMS).then(|| match shared.program_name(number) {
                Some(name) => format!("{number} {name}"),
                None => number.to_string(),
            }),
        }
    }

    /// Where its parameter stands: for the menu, at the factory preset that the sound came from.
    pub fn current(self, shared: &Shared) -> usize {
        let name = shared.preset_name();
        let place = FACTORY_PROGRAMS
            .iter()
            .position(|program| program.preset.name == name);
        place.filter(|_| self == Self::Menu).unwrap_or(0)
    }
}

/// How one host reaches the lists. It is fit for the audio thread.
#[derive(Default)]
pub struct Routes {
    /// Whether the menu's parameter serves MIDI too.
    has_one_list: AtomicBool,
    /// Whether the next point of that parameter only repeats a choice from the menu.
    awaits_echo: AtomicBool,
}

impl Routes {
    pub fn use_one_list(&self, has_one_list: bool) {
        self.has_one_list.store(has_one_list, Relaxed);
    }

    pub fn lists(&self) -> &'static [List] {
        match self.has_one_list.load(Relaxed) {
            true => &[List::Menu],
            false => &[List::Menu, List::Midi],
        }
    }

    /// The list that MIDI's program changes go to.
    pub fn for_midi(&self) -> List {
        self.lists().last().copied().unwrap_or(List::Midi)
    }

    /// Whether the user has chosen `number` from the menu, as the host gives it to the controller.
    /// A host may also just repeat the value that it has read.
    pub fn is_chosen(&self, number: usize, shared: &Shared) -> bool {
        if self.for_midi() == List::Midi {
            return number != List::Menu.current(shared);
        }
        let is_chosen = IS_UI_THREAD.get();
        self.awaits_echo.store(is_chosen, Relaxed);
        is_chosen
    }

    /// Whether a point on `list` is one of MIDI's program changes.
    pub fn is_from_midi(&self, list: List) -> bool {
        list == self.for_midi() && !self.awaits_echo.swap(false, Relaxed)
    }
}
