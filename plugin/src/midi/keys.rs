//! Pairs each note-off with its note-on. The engine owns the notes themselves.
//!
//! A note waits for the end of its instant. Hosts send its first expressions after it, and it should
//! start at those values rather than slide there. And every release of the instant then comes
//! before it, in whatever order they were sent.

use super::{Address, Engine, NOTE_CAPACITY, NoteExpression, Player};
use dsp_core::{Event, Expression, Note, NoteId, Param, PlayedNote};

/// Room for all that the engine remembers, and for keys that it has dropped.
const CAPACITY: usize = 2 * NOTE_CAPACITY;

/// A note-on of this instant.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    pub note: Note,
    pub id: NoteId,
    pub velocity: f32,
    /// Its key's pitch in the scale, and what is added to that.
    pub scale_pitch: f32,
    pub offset_st: f32,
    pub expression: Expression,
    /// The velocity of a release in the same instant.
    pub release: Option<f32>,
}

/// Each list is oldest first. None ever grows, so none allocates.
pub(super) struct Keys {
    pub waiting: Vec<Waiting>,
    /// The note-ons whose release has yet to come, even if something else has ended their notes.
    unanswered: Vec<(Note, NoteId)>,
    /// This instant's releases that have found no note-on. Each may be that of a note of no length.
    early_releases: Vec<(Address, f32)>,
}

impl Keys {
    pub fn new() -> Self {
        Self {
            waiting: Vec::with_capacity(CAPACITY),
            unanswered: Vec::with_capacity(CAPACITY),
            early_releases: Vec::with_capacity(NOTE_CAPACITY),
        }
    }

    /// Forgets this instant.
    pub fn clear(&mut self) {
        self.waiting.clear();
        self.early_releases.clear();
    }

    pub fn release(&mut self, address: Address, velocity: f32, engine: &mut Engine) {
        let mut has_found = false;
        for index in (0..self.unanswered.len()).rev() {
            let (note, id) = self.unanswered[index];
            // A key that was pressed twice needs two releases.
            let is_oldest = !self.unanswered[..index].contains(&(note, id));
            if address.matches(note, id) && (is_oldest || !address.is_specific()) {
                self.unanswered.remove(index);
                engine.send_with_id(Event::Release { note, velocity }, id);
                has_found = true;
            }
        }
        if !address.is_specific() || !has_found {
            has_found = self.release_waiting(address, velocity) || !address.is_specific();
        }
        if !has_found && !self.is_sweep() {
            self.early_releases.push((address, velocity));
        }
    }

    /// Has the notes at `address` released as soon as they start. Tells whether there was any.
    fn release_waiting(&mut self, address: Address, velocity: f32) -> bool {
        let is_meant = |own: &Waiting| own.release.is_none() && address.matches(own.note, own.id);
        let has_found = self.waiting.iter().any(is_meant);
        for index in (0..self.waiting.len()).rev() {
            let own = &self.waiting[index];
            let is_twin = |old: &Waiting| is_meant(old) && (old.note, old.id) == (own.note, own.id);
            let is_oldest = !self.waiting[..index].iter().any(is_twin);
            if is_meant(own) && (is_oldest || !address.is_specific()) {
                self.waiting[index].release = Some(velocity);
            }
        }
        has_found
    }

    /// Whether the early releases are so many that a host is just lifting every key, as some do before they play.
    fn is_sweep(&self) -> bool {
        self.early_releases.len() == NOTE_CAPACITY
    }

    /// Whether the release of a note that comes now has come before it.
    fn take_early_release(&mut self, note: Note, id: NoteId) -> bool {
        let mut releases = self.early_releases.iter();
        let place = releases.position(|(address, _)| address.matches(note, id));
        let place = place.filter(|_| !self.is_sweep());
        place
            .map(|place| self.early_releases.remove(place))
            .is_some()
    }

    /// Awaits the release of a note that is about to start.
    fn await_release(&mut self, note: Note, id: NoteId, engine: &mut Engine) {
        if self.unanswered.len() == CAPACITY {
            // Its own release would not find it.
            let (oldest, id) = self.unanswered.remove(0);
            engine.send_with_id(Event::NoteOff(oldest), id);
        }
        self.unanswered.push((note, id));
    }

    /// A release that has not come by the next press of its key is awaited no longer.
    fn forget_ended(&mut self, note: Note, engine: &Engine) {
        self.unanswered.retain(|&(own, id)| {
            own != note
                || engine
                    .notes()
                    .any(|played| played.is_pressed && (played.note, played.id) == (own, id))
        });
    }

    pub fn express(
        &mut self,
        address: Address,
        part: NoteExpression,
        value: f32,
        engine: &mut Engine,
    ) {
        let waiting = self.waiting.iter_mut();
        for own in waiting.filter(|own| address.matches(own.note, own.id)) {
            own.expression = part.apply(own.expression, value);
        }
        for played in engine.notes() {
            // One that is about to be played again keeps what it has.
            let is_repeated = |own: &Waiting| (own.note, own.id) == (played.note, played.id);
            if address.matches(played.note, played.id) && !self.waiting.iter().any(is_repeated) {
                let expression = part.apply(played.expression, value);
                engine.send_with_id(Event::Express(played.note, expression), played.id);
            }
        }
    }
}

impl Player {
    /// Obeys `note` if it is a keyswitch, and tells whether it was. It does not wait, so it governs
    /// the notes of its own instant.
    pub(super) fn switch(&mut self, note: Note, id: NoteId) -> bool {
        if self.settings.keyswitch_name(note.key).is_none() {
            return false;
        }
        if self.settings.get(Param::KeyswitchMode) > 0.0 {
            // One that acts only while it is held does nothing if it has no length.
            if self.keys.take_early_release(note, id) {
                return true;
            }
            self.keys.await_release(note, id, &mut self.engine);
        }
        self.switched = Some(note.channel);
        self.engine.send(Event::NoteOn {
            note,
            pitch: note.key.into(),
            velocity: 1.0,
            expression: Default::default(),
        });
        true
    }

    pub(super) fn press(&mut self, note_on: Waiting) {
        if self.keys.waiting.len() == CAPACITY {
            self.start_notes();
        }
        self.keys.waiting.push(note_on);
    }

    pub(super) fn choke(&mut self, address: Address) {
        let is_meant = |own: &Waiting| address.matches(own.note, own.id);
        if self.keys.waiting.iter().any(is_meant) {
            self.start_notes();
        }
        for PlayedNote { note, id, .. } in self.engine.notes() {
            if address.matches(note, id) {
                self.engine.send_with_id(Event::Choke(note), id);
            }
        }
    }

    /// Starts the notes of this instant.
    pub(super) fn start_notes(&mut self) {
        if !self.keys.is_sweep() {
            while let Some((address, velocity)) = self.keys.early_releases.pop() {
                self.keys.release_waiting(address, velocity);
            }
        }
        for own in &self.keys.waiting {
            self.panner.start_note(own.note.channel);
            self.panner.update(&self.channels, &mut self.engine);
        }
        for index in 0..self.keys.waiting.len() {
            self.start(self.keys.waiting[index]);
        }
        self.keys.clear();
    }

    fn start(&mut self, own: Waiting) {
        let (note, id, engine) = (own.note, own.id, &mut self.engine);
        self.keys.forget_ended(note, engine);
        if own.release.is_none() {
            self.keys.await_release(note, id, engine);
        }
        self.channels.begin_note(note.channel);
        // The engine forgets a channel's fine tuning when it is reset.
        engine.send(self.channels.expression(note.channel));
        engine.send(Event::Portamento(self.channels.glide_s(note.channel)));
        let note_on = Event::NoteOn {
            note,
            pitch: self.retuning.pitch(note, own.scale_pitch, &self.channels) + own.offset_st,
            velocity: own.velocity,
            expression: own.expression,
        };
        engine.send_with_id(note_on, id);
        if let Some(velocity) = own.release {
            engine.send_with_id(Event::Release { note, velocity }, id);
        }
    }
}
