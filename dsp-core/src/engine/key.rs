//! One note's key, pedals and expression, from which its state moves on in each tick.

use super::channel::Channel;
use super::event::{Expression, NoteId};
use super::vibrato::Vibrato;
use super::volume::{Gain, SharedGain};
use crate::TICK_S;
use crate::math::{Smoother, from_db, smoothstep};
use crate::params::{ExciterKind, Instrument, Param, Settings};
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

/// Which notes a channel's bend moves, in the order of the Bend Mode menu.
#[derive(Clone, Copy, Zeroable)]
#[repr(u8)]
pub(super) enum BendMode {
    AllStrings = 0,
    HeldNotes,
    NewestNote,
}

impl BendMode {
    pub fn of(settings: &Settings) -> Self {
        let modes = [Self::AllStrings, Self::HeldNotes, Self::NewestNote];
        settings.pick(Param::BendMode, &modes)
    }
}

/// A key as it goes down. All values are valid.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct KeyDown {
    pub id: NoteId,
    /// Before the Reference Pitch.
    pub pitch: f32,
    pub velocity: f32,
    pub expression: Expression,
    /// Whether it is one of a strummed chord.
    pub is_strummed: bool,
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
    has_half_pedal: bool,
    /// A hammer leaves no finger on the string, so pressure cannot shake it.
    is_hammered: bool,
    ignores_breath: bool,
    /// Whether no later note has come on its channel.
    pub is_newest: bool,
    /// Its channel's bend, as far as it has followed that.
    wheel_st: f32,
    /// The time for which a lift of the sustain pedal still holds its damper down, and that lift's depth.
    lift_s: f32,
    lifted_to: f32,
    /// The note's age when neither key nor pedal held it any more.
    pub let_go_at_s: f32,
    /// The pitch that was asked for, before the Reference Pitch, and how far it has been retuned since.
    pub pitch: f32,
    pub retuned_st: f32,
    pub glide: Slide,
    pub gain: Gain,
    /// The gain that a lack of breath leaves to a bow. The fader takes no part of it.
    blown: Gain,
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
        let dynamics = expression.dynamics * expression.breath;
        dynamics * dynamics
    };
    by_dynamics * from_db(expression.volume_db)
}

fn blown(expression: Expression, is_bowed: bool) -> f32 {
    if is_bowed {
        smoothstep(expression.breath / SLOWEST_BOW)
    } else {
        1.0
    }
}

fn is_hammered(settings: &Settings) -> bool {
    let has_hammers =
        settings.instrument() == Instrument::Soundboard && !settings.is_on(Param::SoundboardAction);
    match settings.exciter() {
        ExciterKind::Own => has_hammers,
        exciter => exciter == ExciterKind::Hammer,
    }
}

impl KeyState {
    pub fn new(press: &KeyDown, channel: &Channel, settings: &Settings) -> Self {
        let is_bowed = settings.is_bowed();
        let ignores_breath = !is_bowed && settings.is_on(Param::Breath);
        let mut asked = press.expression.and(channel.pressed).and(channel.all);
        if ignores_breath {
            asked.breath = 1.0;
        }
        Self {
            id: press.id,
            presses: 1,
            has_half_pedal: settings.instrument() == Instrument::Soundboard && !is_bowed,
            is_hammered: is_hammered(settings),
            ignores_breath,
            is_newest: true,
            blown: Gain::at(blown(asked, is_bowed)),
            pitch: press.pitch,
            gain: Gain::at(gain(asked, is_bowed)),
            own: press.expression,
            of_channel: channel.pressed,
            asked,
            bend: Smoother::at(asked.bend),
            vibrato: Smoother::at(asked.vibrato),
            pressure: Smoother::at(asked.pressure),
            timbre: Smoother::at(asked.timbre),
            dynamics: Smoother::at(asked.dynamics * asked.breath),
            ..Self::zeroed()
        }
    }

    /// Brings `note` up to date after its key, its expression or its `channel` has changed.
    pub fn update(&mut self, note: &mut NoteState, channel: &Channel, bend_mode: BendMode) {
        note.pressed = self.presses > 0;
        self.follow_pedals(note, channel);
        self.follow_controllers(note, channel, bend_mode);
    }

    fn follow_pedals(&mut self, note: &mut NoteState, channel: &Channel) {
        let is_raised = note.pressed || self.is_caught;
        // In a change of pedal, the key may come up just before the lift or just after it.
        if !is_raised && channel.sustain < PEDAL_DOWN {
            self.lift_s = self.lift_s.max(channel.lift_s);
        }
        self.lifted_to = if self.lift_s > 0.0 {
            self.lifted_to.min(channel.sustain)
        } else {
            channel.sustain
        };
        let sustain = self.lifted_to;
        let is_in_time = note.held || note.age_s - self.let_go_at_s < LATE_PEDAL_S;
        let is_pedalled = sustain >= PEDAL_DOWN;
        let is_held = !note.choked && (is_raised || (is_pedalled && is_in_time));
        if note.held && !is_held {
            self.let_go_at_s = note.age_s;
        }
        note.held = is_held;
        note.damper = match (is_raised, self.has_half_pedal) {
            (true, _) => 0.0,
            (false, true) => damper_contact(sustain),
            (false, false) => f32::from(!is_pedalled),
        };
    }

    fn follow_controllers(&mut self, note: &NoteState, channel: &Channel, bend_mode: BendMode) {
        if note.pressed {
            self.of_channel = channel.pressed;
        }
        let follows_wheel = match bend_mode {
            BendMode::AllStrings => true,
            BendMode::HeldNotes => note.pressed,
            BendMode::NewestNote => self.is_newest,
        };
        if follows_wheel {
            self.wheel_st = channel.all.bend;
        }
        let mut asked = self.own.and(self.of_channel).and(Expression {
            bend: self.wheel_st,
            ..channel.all
        });
        if self.ignores_breath {
            asked.breath = 1.0;
        }
        let leading = |of: Expression| [of.dynamics, of.breath, of.pressure];
        let has_moved = leading(asked) != leading(self.asked);
        if has_moved && note.held && note.age_s > LEADING_AGE_S {
            self.led_s = LED_S;
        }
        self.asked = asked;
        self.gain.ask(gain(self.asked, note.bowed));
        self.blown.ask(blown(self.asked, note.bowed));
    }

    /// The factor on its string's motion, while the fader takes `shared`.
    pub fn volume(&self, shared: SharedGain) -> f32 {
        shared.volume(&self.gain, &self.blown)
    }

    /// Moves on by a tick.
    pub fn tick(&mut self, note: &mut NoteState, channel: &Channel, settings: &Settings) {
        if self.lift_s > 0.0 {
            self.lift_s -= TICK_S;
            self.follow_pedals(note, channel);
        }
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
        self.dynamics
            .follow(asked.dynamics * asked.breath, EXPRESSION_S);
        self.blown.tick();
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
        if !note.bowed && !self.is_hammered {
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
