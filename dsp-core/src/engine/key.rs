//! One note's key, pedals and expression, from which its state moves on in each tick.

use super::channel::Channel;
use super::event::{Expression, NoteId};
use super::vibrato::Vibrato;
use super::volume::Gain;
use crate::TICK_S;
use crate::math::{Smoother, from_db, smoothstep};
use crate::params::Settings;
use crate::player::{NoteState, PEDAL_DOWN, Slide, damper_contact};
use bytemuck::Zeroable;
use core::f32::consts::TAU;

/// Each stage's time constant for bends and controllers: it hides 7-bit steps and feels immediate.
const EXPRESSION_S: f32 = 0.004;
/// The full vibrato, each way: a wide one on a cello.
const VIBRATO_ST: f32 = 0.5;
/// A controller that moves under a note of this age leads the line, for this long. One that is set before a note does not.
const LEADING_AGE_S: f32 = 0.03;
const LED_S: f32 = 2.0;
/// The share of the full vibrato that full pressure gives to a string that is not bowed.
const PRESSURE_VIBRATO: f32 = 0.6;
/// Under these dynamics a bow can hardly go slower, so its note is faded instead.
const SLOWEST_BOW: f32 = 0.1;
/// A pedal that comes this soon after a note was let go holds it as if it had come first, so
/// that a bow goes on. A later one only lifts the damper.
const LATE_PEDAL_S: f32 = 0.06;
/// The furthest that a note is retuned: beyond the whole keyboard.
pub(super) const MOST_RETUNED_ST: f32 = 176.0;

/// A key as it goes down. All values are valid.
pub(super) struct KeyDown {
    pub id: NoteId,
    /// Before the Reference Pitch.
    pub pitch: f32,
    pub velocity: f32,
    pub expression: Expression,
}

/// What the keyboard keeps of a note, besides the state that instruments read.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct KeyState {
    pub id: NoteId,
    /// Presses that still await their release.
    pub presses: u32,
    /// Whether the sostenuto pedal has caught its damper.
    pub is_caught: bool,
    /// Whether its damper is a piano's, which a pedal lifts by degrees.
    pub has_half_pedal: bool,
    /// The note's age when neither key nor pedal held it any more.
    pub let_go_at_s: f32,
    /// The pitch that was asked for, before the Reference Pitch, and how far it has been retuned since.
    pub pitch: f32,
    pub retuned_st: f32,
    pub glide: Slide,
    pub gain: Gain,
    /// The player's own vibrato, and its depth as a share of the full one.
    pub hand: Vibrato,
    hand_depth: f32,
    /// The time for which a controller still counts as moving.
    pub led_s: f32,
    /// Its own expression, and the part that its channel gave it while its key was down.
    pub own: Expression,
    of_channel: Expression,
    /// All its expression together. The smoothers follow it.
    asked: Expression,
    bend: Smoother,
    vibrato: Smoother,
    pressure: Smoother,
    timbre: Smoother,
    dynamics: Smoother,
}

/// The gain of a note with this `expression`.
fn gain(expression: Expression, is_bowed: bool) -> f32 {
    let by_dynamics = if is_bowed {
        smoothstep(expression.dynamics / SLOWEST_BOW)
    } else {
        // Squared, as General MIDI asks of the expression controller.
        expression.dynamics * expression.dynamics
    };
    by_dynamics * from_db(expression.volume_db)
}

impl KeyState {
    pub fn new(press: &KeyDown, channel: &Channel, is_bowed: bool) -> Self {
        let asked = press.expression.and(channel.pressed).and(channel.all);
        Self {
            id: press.id,
            presses: 1,
            pitch: press.pitch,
            gain: Gain::at(gain(asked, is_bowed)),
            own: press.expression,
            of_channel: channel.pressed,
            asked,
            bend: Smoother::at(asked.bend),
            vibrato: Smoother::at(asked.vibrato),
            pressure: Smoother::at(asked.pressure),
            timbre: Smoother::at(asked.timbre),
            dynamics: Smoother::at(asked.dynamics),
            ..Self::zeroed()
        }
    }

    /// Brings `note` up to date after its key, its expression or its `channel` has changed.
    pub fn update(&mut self, note: &mut NoteState, channel: &Channel) {
        note.pressed = self.presses > 0;
        let is_raised = note.pressed || self.is_caught;
        let is_in_time = note.held || note.age_s - self.let_go_at_s < LATE_PEDAL_S;
        let is_pedalled = channel.sustain >= PEDAL_DOWN;
        let is_held = !note.choked && (is_raised || (is_pedalled && is_in_time));
        if note.held && !is_held {
            self.let_go_at_s = note.age_s;
        }
        note.held = is_held;
        note.damper = match (is_raised, self.has_half_pedal) {
            (true, _) => 0.0,
            (false, true) => damper_contact(channel.sustain),
            (false, false) => f32::from(!is_pedalled),
        };

        if note.pressed {
            self.of_channel = channel.pressed;
        }
        let asked = self.own.and(self.of_channel).and(channel.all);
        let has_moved =
            asked.dynamics != self.asked.dynamics || asked.pressure != self.asked.pressure;
        if has_moved && note.held && note.age_s > LEADING_AGE_S {
            self.led_s = LED_S;
        }
        self.asked = asked;
        self.gain.ask(gain(self.asked, note.bowed));
    }

    /// Moves on by a tick.
    pub fn tick(&mut self, note: &mut NoteState, settings: &Settings) {
        self.hand_depth = self.hand.tick(note.held, settings);
        self.led_s = (self.led_s - TICK_S).max(0.0);
        note.age_s += TICK_S;
        if note.pressed {
            note.pressed_s = note.age_s;
        }
        let asked = self.asked;
        let retuned_st = self.retuned_st.clamp(-MOST_RETUNED_ST, MOST_RETUNED_ST);
        self.bend.follow(asked.bend + retuned_st, EXPRESSION_S);
        self.vibrato.follow(asked.vibrato, EXPRESSION_S);
        self.pressure.follow(asked.pressure, EXPRESSION_S);
        self.timbre.follow(asked.timbre, EXPRESSION_S);
        self.dynamics.follow(asked.dynamics, EXPRESSION_S);
        self.gain.tick();
        self.glide.tick();
    }

    /// Gives `note` its present pitch and expression, while the keyboard's even swing is at `turns`.
    pub fn express(&self, note: &mut NoteState, reference_st: f32, turns: f32) {
        note.is_led = self.led_s > 0.0;
        note.pressure = self.pressure.value();
        note.timbre = self.timbre.value();
        note.dynamics = self.dynamics.value();
        let mut vibrato = self.vibrato.value();
        if !note.bowed {
            vibrato = vibrato.max(PRESSURE_VIBRATO * note.pressure);
        }
        note.key_pitch = self.pitch + reference_st;
        note.vibrato_st = match VIBRATO_ST * (vibrato + self.hand_depth) {
            0.0 => 0.0,
            depth_st => depth_st * libm::sinf(TAU * (turns + self.hand.lead)),
        };
        note.pitch = note.key_pitch + self.glide.offset_st() + self.bend.value() + note.vibrato_st;
    }
}
