//! One press of a key, from its note-on for as long as expression can reach it.

use super::channels::Channels;
use super::{Engine, note_id};
use dsp_core::{Event, Expression, Note};
use nice_plug::midi::VoiceID;

/// How far a press has come.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Down,
    /// Something else has ended the note, so its own release may yet come.
    Ended,
    Up,
}

/// How a note begins.
#[derive(Clone, Copy)]
struct Start {
    velocity: f32,
    /// Added to its key's pitch.
    offset_st: f32,
    /// The velocity of a release in the same instant.
    release: Option<f32>,
}

pub(super) struct Press {
    pub note: Note,
    pub id: VoiceID,
    pub stage: Stage,
    /// Its key's pitch in the scale, before any tuning message.
    pub scale_pitch: f32,
    /// How far tuning messages have moved it while it sounds.
    pub retuned_st: f32,
    /// Its note expressions and polyphonic pressure.
    pub own: Expression,
    /// Whether the engine has this note's string no more, or has given it to a later press.
    pub is_gone: bool,
    /// Set until the engine has heard of the note.
    waiting: Option<Start>,
    /// Its channel's part. Under MPE this stops at the release, as the channel then serves the next note.
    channel: Expression,
    /// The dynamics rise no higher than this.
    most_dynamics: f32,
    sent: Expression,
}

impl Press {
    pub fn new(note: Note, id: VoiceID, velocity: f32, scale_pitch: f32, offset_st: f32) -> Self {
        let start = Start {
            velocity,
            offset_st,
            release: None,
        };
        Self {
            note,
            id,
            stage: Stage::Down,
            scale_pitch,
            retuned_st: 0.0,
            own: Expression::default(),
            is_gone: false,
            waiting: Some(start),
            channel: Expression::default(),
            most_dynamics: f32::INFINITY,
            sent: Expression::default(),
        }
    }

    pub fn is_down(&self) -> bool {
        self.stage == Stage::Down
    }

    pub fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    /// Whether the engine takes both for one note, whose key is pressed twice.
    pub fn is_twin(&self, other: &Self) -> bool {
        self.note == other.note && self.id == other.id
    }

    /// Tells the engine of a note that has waited. Its key is tuned to `pitch`.
    pub fn start(&mut self, pitch: f32, channels: &Channels, engine: &mut Engine) {
        let Some(start) = self.waiting.take() else {
            return;
        };
        self.channel = channels.own(self.note.channel);
        self.sent = self.expression(channels);
        let note_on = Event::NoteOn {
            note: self.note,
            pitch: pitch + start.offset_st,
            velocity: start.velocity,
            expression: self.sent,
        };
        engine.send(Event::Portamento(channels.glide_s(self.note.channel)));
        self.send(note_on, engine);
        if let Some(velocity) = start.release {
            self.release(velocity, engine);
        }
    }

    /// A note that has yet to start is released as soon as it has.
    pub fn release(&mut self, velocity: f32, engine: &mut Engine) {
        self.stage = Stage::Up;
        let note = self.note;
        match &mut self.waiting {
            Some(start) => start.release = Some(velocity),
            None => self.send(Event::Release { note, velocity }, engine),
        }
    }

    pub fn choke(&mut self, engine: &mut Engine) {
        self.let_go();
        self.send(Event::Choke(self.note), engine);
    }

    /// Notes that the engine has lifted its key without its own release.
    pub fn let_go(&mut self) {
        if self.is_down() {
            self.stage = Stage::Ended;
        }
    }

    /// Takes a reset of its channel's controllers. What rings out must not come back if it was faded.
    pub fn reset_controllers(&mut self) {
        self.own.pressure = 0.0;
        if !self.is_down() {
            self.most_dynamics = self.sent.dynamics;
        }
    }

    /// Brings the expression of a note that sounds up to date.
    pub fn update(&mut self, channels: &Channels, engine: &mut Engine) {
        if self.is_gone || self.is_waiting() {
            return;
        }
        if self.is_down() || channels.master(self.note.channel).is_none() {
            self.channel = channels.own(self.note.channel);
        }
        let expression = self.expression(channels);
        if std::mem::replace(&mut self.sent, expression) != expression {
            self.send(Event::Express(self.note, expression), engine);
        }
    }

    fn expression(&self, channels: &Channels) -> Expression {
        let mut expression = self.own;
        expression.bend += self.retuned_st;
        for part in [self.channel, channels.led(self.note.channel)] {
            expression.bend += part.bend;
            expression.vibrato = expression.vibrato.max(part.vibrato);
            expression.pressure = expression.pressure.max(part.pressure);
            expression.timbre += part.timbre;
            expression.dynamics *= part.dynamics;
            expression.volume_db += part.volume_db;
        }
        expression.dynamics = expression.dynamics.min(self.most_dynamics);
        expression
    }

    fn send(&self, event: Event, engine: &mut Engine) {
        engine.send_with_id(event, note_id(self.id));
    }
}
