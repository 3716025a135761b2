//! The notes that expression can still reach.

use super::channels::Channels;
use dsp_core::{Event, Expression, Note};
use nice_plug::midi::{Channel, Key, VoiceID};

/// As many as the engine remembers.
pub const CAPACITY: usize = 64;

/// The notes that a host means. Any part may be a wildcard.
#[derive(Clone, Copy)]
pub(super) struct Address {
    id: VoiceID,
    channel: Channel,
    key: Key,
}

impl Address {
    pub fn new(id: VoiceID, channel: Channel, key: Key) -> Self {
        Self { id, channel, key }
    }

    /// The one channel and key that it names.
    pub fn note(self) -> Option<Note> {
        Some(Note {
            channel: self.channel.number()?,
            key: self.key.number()?,
        })
    }

    pub fn matches(self, press: &Press) -> bool {
        self.id.id().zip(press.id).is_none_or(|(asked, own)| asked == own)
            && self.channel.number().is_none_or(|channel| channel == press.note.channel)
            && self.key.number().is_none_or(|key| key == press.note.key)
            // An id alone cannot mean a note that has none.
            && (press.id.is_some() || self.id.is_wildcard() || !self.key.is_wildcard())
    }
}

/// How a note begins.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub pitch: f32,
    pub velocity: f32,
}

/// One press of a key.
pub(super) struct Press {
    pub note: Note,
    id: Option<i32>,
    pub down: bool,
    /// Whether the key has been pressed again since; expression then belongs to the later press.
    replaced: bool,
    /// Set until the engine has heard of the note.
    pub waiting: Option<Start>,
    /// Its note expressions and polyphonic pressure.
    pub own: Expression,
    /// Its volume expression, from 0 to 1.
    pub gain: f32,
    /// Its channel's part. Under MPE this stops at the release, as the channel then serves the next note.
    channel: Expression,
    sent: Expression,
}

impl Press {
    pub fn new(note: Note, id: Option<i32>, pitch: f32, velocity: f32) -> Self {
        let rest = Expression::default();
        let waiting = Some(Start { pitch, velocity });
        Self {
            note,
            id,
            down: true,
            replaced: false,
            waiting,
            own: rest,
            gain: 1.0,
            channel: rest,
            sent: rest,
        }
    }

    /// Brings the expression up to date, and gives the event that tells the engine, if it needs one.
    pub fn update(&mut self, channels: &Channels) -> Option<Event> {
        if self.down || channels.master(self.note.channel).is_none() {
            self.channel = channels.own(self.note.channel);
        }
        let mut expression = self.own;
        expression.dynamics *= self.gain;
        for part in [self.channel, channels.led(self.note.channel)] {
            expression.bend += part.bend;
            expression.vibrato = expression.vibrato.max(part.vibrato);
            expression.pressure = expression.pressure.max(part.pressure);
            expression.timbre += part.timbre;
            expression.dynamics *= part.dynamics;
        }
        let changed = std::mem::replace(&mut self.sent, expression) != expression;
        match self.waiting.take() {
            Some(Start { pitch, velocity }) => Some(Event::NoteOn {
                note: self.note,
                pitch,
                velocity,
                expression,
            }),
            None => (changed && !self.replaced).then_some(Event::Express(self.note, expression)),
        }
    }
}

/// The latest presses, oldest first. It never grows, so it never allocates.
pub(super) struct Presses(Vec<Press>);

impl Presses {
    pub fn new() -> Self {
        Self(Vec::with_capacity(CAPACITY))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn retain(&mut self, keep: impl FnMut(&Press) -> bool) {
        self.0.retain(keep);
    }

    pub fn is_full(&self) -> bool {
        self.0.len() == CAPACITY
    }

    /// Adds `press`. If there is no room, the oldest released one is forgotten, or else the oldest.
    pub fn add(&mut self, press: Press) {
        self.0.retain(|old| old.down || old.note != press.note);
        self.0
            .iter_mut()
            .filter(|old| old.note == press.note)
            .for_each(|old| old.replaced = true);
        if self.is_full() {
            self.0
                .remove(self.0.iter().position(|old| !old.down).unwrap_or(0));
        }
        self.0.push(press);
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Press> {
        self.0.iter_mut()
    }

    pub fn at(&mut self, address: Address) -> impl Iterator<Item = &mut Press> {
        self.iter_mut().filter(move |press| address.matches(press))
    }
}
