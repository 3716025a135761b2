//! One key's pitch and expression, as they move from tick to tick.

use super::event::Expression;
use super::presses::Presses;
use crate::TICK_S;
use crate::math::Smoother;
use crate::player::{NoteState, Slide};
use bytemuck::Zeroable;

/// Each stage's time constant for bends and controllers: it hides 7-bit steps and feels immediate.
const EXPRESSION_S: f32 = 0.004;
/// The share of the full vibrato that full pressure gives to a string that is not bowed.
const PRESSURE_VIBRATO: f32 = 0.6;

/// What all keys share in one tick.
pub(super) struct Common {
    /// The Reference Pitch, from 440 Hz.
    pub reference_st: f32,
    /// Where a full vibrato now stands.
    pub vibrato_st: f32,
    /// Whether pressure reaches a bow. Otherwise it adds vibrato.
    pub bowed: bool,
}

/// What the keyboard keeps of a note, besides the state that instruments read.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Key {
    pub presses: Presses,
    /// The pitch that was asked for, before the Reference Pitch.
    pub pitch: f32,
    /// The expression that was last asked for. The five smoothers follow it.
    pub expression: Expression,
    /// The note's age when neither key nor pedal held it any more.
    pub let_go_at_s: f32,
    bend: Smoother,
    vibrato: Smoother,
    pressure: Smoother,
    timbre: Smoother,
    pub dynamics: Smoother,
    glide: Slide,
}

impl Key {
    pub fn new(presses: Presses, pitch: f32, expression: Expression, glide: Slide) -> Self {
        Self {
            presses,
            pitch,
            expression,
            let_go_at_s: 0.0,
            bend: Smoother::at(expression.bend),
            vibrato: Smoother::at(expression.vibrato),
            pressure: Smoother::at(expression.pressure),
            timbre: Smoother::at(expression.timbre),
            dynamics: Smoother::at(expression.dynamics),
            glide,
        }
    }

    /// Moves `note` on by a tick.
    pub fn tick(&mut self, note: &mut NoteState, common: &Common) {
        let asked = self.expression;
        note.age_s += TICK_S;
        note.pressure = self.pressure.follow(asked.pressure, EXPRESSION_S);
        note.timbre = self.timbre.follow(asked.timbre, EXPRESSION_S);
        note.dynamics = self.dynamics.follow(asked.dynamics, EXPRESSION_S);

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
}
