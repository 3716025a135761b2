//! One key's pitch and expression, as they move from tick to tick.

use super::event::{Expression, NoteId};
use super::note_volume::{Asked, Entry, NoteVolume};
use crate::TICK_S;
use crate::math::{Smoother, from_db, smoothstep};
use crate::player::{NoteState, Slide};
use bytemuck::Zeroable;

/// Each stage's time constant for bends and controllers: it hides 7-bit steps and feels immediate.
const EXPRESSION_S: f32 = 0.004;
/// The share of the full vibrato that full pressure gives to a string that is not bowed.
const PRESSURE_VIBRATO: f32 = 0.6;
/// Under these dynamics a bow can hardly go slower, so its note is faded instead.
const SLOWEST_BOW: f32 = 0.1;

/// What all keys share in one tick.
pub(super) struct Common {
    /// The Reference Pitch, from 440 Hz.
    pub reference_st: f32,
    /// Where a full vibrato now stands.
    pub vibrato_st: f32,
    /// Whether pressure reaches a bow. Otherwise it adds vibrato.
    pub bowed: bool,
}

/// What a note's dynamics move. The note's gain does whatever that leaves undone.
#[derive(Clone, Copy, Zeroable)]
#[repr(u8)]
pub(super) enum Dynamics {
    Level,
    /// The strength of the stroke that starts it.
    Stroke,
    Bow,
}

impl Dynamics {
    /// What is asked of a note that has this `expression`, and began with `first_dynamics`.
    fn asked(self, expression: Expression, first_dynamics: f32) -> Asked {
        let dynamics = expression.dynamics;
        // Squared, as General MIDI asks of the expression controller.
        let square = |share: f32| share * share;
        let by_dynamics = match self {
            Self::Level => square(dynamics),
            Self::Stroke if dynamics >= first_dynamics => 1.0,
            Self::Stroke => square(dynamics / first_dynamics),
            Self::Bow => smoothstep(dynamics / SLOWEST_BOW),
        };
        let full_gain = from_db(expression.volume_db);
        Asked {
            gain: by_dynamics * full_gain,
            full_gain,
        }
    }
}

/// A key as it goes down. All values are valid.
pub(super) struct KeyDown {
    pub id: NoteId,
    /// Before the Reference Pitch.
    pub pitch: f32,
    pub velocity: f32,
    pub expression: Expression,
    pub dynamics: Dynamics,
}

impl KeyDown {
    pub fn asked(&self) -> Asked {
        self.dynamics
            .asked(self.expression, self.expression.dynamics)
    }
}

/// What the keyboard keeps of a note, besides the state that instruments read.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct KeyState {
    pub id: NoteId,
    /// Presses that still await their release.
    pub presses: u32,
    /// The pitch that was asked for, before the Reference Pitch.
    pub pitch: f32,
    /// The note's age when neither key nor pedal held it any more.
    pub let_go_at_s: f32,
    pub volume: NoteVolume,
    /// The expression that was last asked for. The smoothers follow it.
    expression: Expression,
    /// The dynamics with which it began, and what they move.
    first_dynamics: f32,
    moved: Dynamics,
    bend: Smoother,
    vibrato: Smoother,
    pressure: Smoother,
    timbre: Smoother,
    dynamics: Smoother,
    glide: Slide,
}

impl KeyState {
    pub fn new(press: &KeyDown, presses: u32, glide: Slide, entry: Entry) -> Self {
        let expression = press.expression;
        Self {
            id: press.id,
            presses,
            pitch: press.pitch,
            volume: NoteVolume::new(press.asked(), entry),
            expression,
            first_dynamics: expression.dynamics,
            moved: press.dynamics,
            bend: Smoother::at(expression.bend),
            vibrato: Smoother::at(expression.vibrato),
            pressure: Smoother::at(expression.pressure),
            timbre: Smoother::at(expression.timbre),
            dynamics: Smoother::at(expression.dynamics),
            glide,
            ..Self::zeroed()
        }
    }

    pub fn express(&mut self, expression: Expression) {
        self.expression = expression;
        self.volume.asked = self.moved.asked(expression, self.first_dynamics);
    }

    /// Moves `note` on by a tick.
    pub fn tick(&mut self, note: &mut NoteState, common: &Common) {
        let asked = self.expression;
        note.age_s += TICK_S;
        if note.pressed {
            note.pressed_s = note.age_s;
        }
        note.pressure = self.pressure.follow(asked.pressure, EXPRESSION_S);
        note.timbre = self.timbre.follow(asked.timbre, EXPRESSION_S);
        note.dynamics = self.dynamics.follow(asked.dynamics, EXPRESSION_S);
        self.volume.tick();

        let bend_st = self.bend.follow(asked.bend, EXPRESSION_S);
        let mut vibrato = self.vibrato.follow(asked.vibrato, EXPRESSION_S);
        if !common.bowed {
            vibrato = vibrato.max(PRESSURE_VIBRATO * note.pressure);
        }
        self.glide.tick();
        note.key_pitch = self.pitch + common.reference_st;
        note.pitch =
            note.key_pitch + self.glide.offset_st() + bend_st + vibrato * common.vibrato_st;
    }

    /// Sets what holds `note`. Where that lets it go, it remembers when.
    pub fn hold(&mut self, note: &mut NoteState, held: bool) {
        if note.held && !held {
            self.let_go_at_s = note.age_s;
        }
        note.held = held;
    }
}
