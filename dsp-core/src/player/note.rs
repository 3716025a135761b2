//! A note, as the engine tracks it and a string follows it.

use crate::params::Settings;
use bytemuck::Zeroable;
use fearless_simd::Level;

/// How many notes the engine follows at once: more than any instrument has strings.
pub(crate) const MAX_NOTES: usize = 64;
/// Keys that come within this time of each other are a chord. A pianist's melody leads by up to 40 ms.
pub(crate) const CHORD_S: f32 = 0.045;
/// In legato, a key comes up within this time after the next has gone down.
pub(super) const OVERLAP_S: f32 = 0.15;
/// From this depth a sustain pedal holds notes.
pub(crate) const PEDAL_DOWN: f32 = 0.5;

/// Names a note, from its start to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Zeroable)]
pub struct Note {
    /// From 0 to 15. Each channel has its own pedal.
    pub channel: u8,
    /// The MIDI key, from 0 to 127. It picks keyswitches; the pitch is given separately.
    pub key: u8,
}

/// The present state of one note. Its continuous values are smoothed.
#[derive(Clone, Copy, Debug, Zeroable)]
pub(crate) struct NoteState {
    /// Its name in events.
    pub name: Note,
    /// Counts notes from 1 as they start; 0 is no note.
    pub serial: u64,
    /// Whether a key or the pedal keeps it sounding.
    pub held: bool,
    /// Whether its key is down.
    pub pressed: bool,
    /// Whether the sostenuto pedal has caught its damper.
    pub caught: bool,
    /// The depth of its channel's sustain pedal, and that of the soft pedal as it began, from 0 to 1.
    pub pedal: f32,
    pub soft: f32,
    /// Whether it must end at once.
    pub choked: bool,
    /// Time since it started.
    pub age_s: f32,
    /// How much of that time its key has been down.
    pub pressed_s: f32,
    /// The key's own pitch, in semitones with 69 at 440 Hz.
    pub key_pitch: f32,
    /// The same with bend, vibrato and glide, but without Tension.
    pub pitch: f32,
    /// From 0 to 1.
    pub velocity: f32,
    /// How fast its key came up, from 0 to 1. It is 0 if that is not known, or if a pedal held the note.
    pub release_velocity: f32,
    /// See [`Expression`](crate::Expression) for these three.
    pub pressure: f32,
    pub timbre: f32,
    pub dynamics: f32,
    /// The factor, up to 1, on all that sets its string in motion: its volume at the onset.
    pub excitation: f32,
    /// The factor, from 0 to 1, by which the instrument scales this note's sound alone, for later changes.
    pub gain: f32,
}

impl NoteState {
    /// Whether it came from a key, so that its release damps its string.
    pub(crate) fn is_keyed(&self) -> bool {
        self.serial != 0
    }

    /// Whether its key or a pedal lifts its damper. A pedal that comes late frees what still rings.
    pub(super) fn is_sustained(&self) -> bool {
        self.held || self.pedal >= PEDAL_DOWN
    }

    /// Whether its volume is off.
    pub(super) fn is_muted(&self) -> bool {
        self.gain == 0.0
    }

    /// Whether no damper is on its string.
    pub(crate) fn is_free(&self) -> bool {
        self.is_sustained() || !self.is_keyed()
    }
}

/// Every note's present state. The keyboard writes it, and the instruments read it.
pub(crate) type NoteTable = [NoteState; MAX_NOTES];

/// What an instrument reads when it is played or updated.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The vector kernels to use.
    pub level: Level,
    /// The smoothed parameters.
    pub settings: &'a Settings,
    pub notes: &'a NoteTable,
    /// The depth of the deepest sustain pedal, from 0 to 1.
    pub pedal: f32,
}

/// A reference to a note in the table. It keeps the last state that it saw if the note is forgotten.
#[derive(Clone, Copy, Debug, Zeroable)]
pub(crate) struct NoteHandle {
    slot: usize,
    pub state: NoteState,
}

impl NoteHandle {
    pub(crate) fn new(slot: usize, notes: &NoteTable) -> Self {
        Self {
            slot,
            state: notes[slot % MAX_NOTES],
        }
    }

    /// A note that no key plays, and that no release will damp.
    pub(crate) fn unkeyed(pitch: f32, velocity: f32) -> Self {
        let state = NoteState {
            key_pitch: pitch,
            pitch,
            velocity,
            dynamics: 1.0,
            excitation: 1.0,
            gain: 1.0,
            ..NoteState::zeroed()
        };
        Self { slot: 0, state }
    }

    /// Whether it is the key of the `earlier` note, pressed again, and so has taken that one's place.
    pub(crate) fn repeats(&self, earlier: &Self) -> bool {
        self.slot == earlier.slot && self.state.name == earlier.state.name
    }

    /// Stops following the note, as if it were released.
    pub(crate) fn let_go(&mut self) {
        self.state.serial = 0;
        self.release();
    }

    /// Catches up with the note. One that has left the table counts as released.
    pub(crate) fn follow(&mut self, notes: &NoteTable) {
        let now = &notes[self.slot % MAX_NOTES];
        if self.state.is_keyed() && now.serial == self.state.serial {
            self.state = *now;
        } else {
            self.release();
        }
    }

    fn release(&mut self) {
        self.state.held = false;
        self.state.pressed = false;
        self.state.caught = false;
        self.state.pedal = 0.0;
    }
}
