//! MIDI learn: controllers that move parameters.

use crate::midi::cc;
use crate::params::choices;
use dsp_core::Param;
use std::sync::atomic::{AtomicBool, AtomicU16, AtomicU64, Ordering::Relaxed};

/// Stands for no parameter.
const NONE: u16 = u16::MAX;
/// Stands for no binding. Controller 0 cannot be learned, so no binding packs to it.
const UNBOUND: u64 = 0;
/// A packed binding keeps each end of its range in this many steps, which an `f32` holds exactly.
const STEPS: u64 = (1 << 24) - 1;
/// Where its fields begin in the word, above the controller's number.
const INVERTED_SHIFT: u32 = 8;
const LEAST_SHIFT: u32 = 16;
const MOST_SHIFT: u32 = 40;

/// How a controller moves a parameter. The editor calls it a link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binding {
    pub controller: u8,
    /// The ends of its range, as fractions of the knob.
    pub least: f32,
    pub most: f32,
    /// Whether the knob goes down as the controller goes up.
    pub is_inverted: bool,
}

impl Binding {
    /// Over the whole knob.
    pub fn whole(controller: u8) -> Self {
        Self {
            controller,
            least: 0.0,
            most: 1.0,
            is_inverted: false,
        }
    }

    /// The knob's fraction for a controller's `value`, from 0 to 1.
    pub fn fraction_at(self, value: f32) -> f32 {
        let share = if self.is_inverted { 1.0 - value } else { value };
        self.least + share * (self.most - self.least)
    }

    /// One word, so that the audio thread never sees half of a change.
    fn pack(self) -> u64 {
        let steps = |end: f32| (f64::from(end.clamp(0.0, 1.0)) * STEPS as f64).round() as u64;
        u64::from(self.controller)
            | u64::from(self.is_inverted) << INVERTED_SHIFT
            | steps(self.least.min(self.most)) << LEAST_SHIFT
            | steps(self.least.max(self.most)) << MOST_SHIFT
    }

    fn unpack(word: u64) -> Option<Self> {
        let end = |shift: u32| (word >> shift & STEPS) as f32 / STEPS as f32;
        (word != UNBOUND).then(|| Self {
            controller: word as u8,
            is_inverted: word >> INVERTED_SHIFT & 1 == 1,
            least: end(LEAST_SHIFT),
            most: end(MOST_SHIFT),
        })
    }
}

/// Which controller moves each parameter, on any channel. One controller may move several. The
/// editor arms, and the audio thread binds.
pub struct Learn {
    /// In the order of [`Param::ALL`].
    bindings: [AtomicU64; Param::ALL.len()],
    armed: AtomicU16,
    has_changed: AtomicBool,
}

impl Default for Learn {
    fn default() -> Self {
        Self {
            bindings: [const { AtomicU64::new(UNBOUND) }; Param::ALL.len()],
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
        let param = param.filter(|&param| choices(param).is_none());
        self.armed
            .store(param.map_or(NONE, |param| param as u16), Relaxed);
    }

    /// The parameter that waits for a controller.
    pub fn armed(&self) -> Option<Param> {
        param(self.armed.load(Relaxed))
    }

    pub fn binding(&self, param: Param) -> Option<Binding> {
        Binding::unpack(self.bindings[param as usize].load(Relaxed))
    }

    /// Every parameter that has a controller.
    pub fn bindings(&self) -> impl Iterator<Item = (Param, Binding)> {
        let bound = |&param: &Param| Some((param, self.binding(param)?));
        Param::ALL.iter().filter_map(bound)
    }

    /// The parameters that controller `number` moves.
    pub fn moved_by(&self, number: u8) -> impl Iterator<Item = Param> {
        self.bindings()
            .filter(move |(_, binding)| binding.controller == number)
            .map(|(param, _)| param)
    }

    /// Replaces the binding of `param`. One that could not have been learned counts as none.
    pub fn bind(&self, param: Param, binding: Option<Binding>) {
        let is_valid =
            |binding: &Binding| cc::is_learnable(binding.controller) && choices(param).is_none();
        let word = binding.filter(is_valid).map_or(UNBOUND, Binding::pack);
        let before = self.bindings[param as usize].swap(word, Relaxed);
        self.has_changed.fetch_or(before != word, Relaxed);
    }

    /// Whether a binding has changed since this was last asked.
    pub(super) fn take_change(&self) -> bool {
        self.has_changed.swap(false, Relaxed)
    }

    /// Whether controller `number` moves any parameter, now that it has been heard. A parameter
    /// that learns a new controller keeps its range.
    pub fn hear(&self, number: u8) -> bool {
        if !cc::is_learnable(number) {
            return false;
        }
        if let Some(armed) = param(self.armed.swap(NONE, Relaxed)) {
            let binding = Binding {
                controller: number,
                ..self.binding(armed).unwrap_or(Binding::whole(number))
            };
            self.bind(armed, Some(binding));
        }
        self.moved_by(number).next().is_some()
    }
}
