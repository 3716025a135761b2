//! A note as an instrument feels it.

use bytemuck::Zeroable;

/// How many notes the engine follows at once: more than any instrument has strings.
pub(crate) const MAX_NOTES: usize = 64;

pub(crate) type NoteTable = [NoteState; MAX_NOTES];

/// Names a note, from its start to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Zeroable)]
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
    pub note: Note,
    /// Counts notes from 1 as they start; 0 is no note.
    pub serial: u64,
    /// Whether a key or the pedal keeps it sounding.
    pub held: bool,
    /// Whether its key is down.
    pub pressed: bool,
    /// Whether it must end at once.
    pub choked: bool,
    /// Time since it started.
    pub age_s: f32,
    /// The key's own pitch, in semitones with 69 at 440 Hz.
    pub key_pitch: f32,
    /// The same with bend, vibrato and glide, but without Tension.
    pub pitch: f32,
    /// From 0 to 1.
    pub velocity: f32,
    /// See [`Expression`](crate::Expression) for these three.
    pub pressure: f32,
    pub timbre: f32,
    pub dynamics: f32,
}

/// A string's hold on a note. It keeps the last state that it saw if the engine forgets the note.
#[derive(Clone, Copy, Debug, Zeroable)]
pub(crate) struct NoteHandle {
    slot: usize,
    pub touch: NoteState,
}

impl NoteHandle {
    pub(crate) fn new(slot: usize, touches: &NoteTable) -> Self {
        Self {
            slot,
            touch: touches[slot % MAX_NOTES],
        }
    }

    /// A hand that plucks an open string and leaves it ringing.
    pub(crate) fn open(pitch: f32, velocity: f32) -> Self {
        let touch = NoteState {
            key_pitch: pitch,
            pitch,
            velocity,
            dynamics: 1.0,
            ..NoteState::zeroed()
        };
        Self { slot: 0, touch }
    }

    /// The newest key that is still down but has lost its string: it is none of `hands`.
    pub(crate) fn waiting(touches: &NoteTable, hands: &[Self]) -> Option<Self> {
        let waits = |touch: &NoteState| {
            touch.pressed && hands.iter().all(|hand| hand.touch.serial != touch.serial)
        };
        let slot = (0..MAX_NOTES)
            .filter(|&slot| waits(&touches[slot]))
            .max_by_key(|&slot| touches[slot].serial)?;
        Some(Self::new(slot, touches))
    }

    /// Whether a key ever played this string, so that its release damps it.
    pub(crate) fn is_keyed(&self) -> bool {
        self.touch.serial != 0
    }

    /// Stops following the note, as if it were released.
    pub(crate) fn let_go(&mut self) {
        self.touch.serial = 0;
        self.touch.held = false;
        self.touch.pressed = false;
    }

    /// Catches up with the note.
    pub(crate) fn follow(&mut self, touches: &NoteTable) {
        let now = &touches[self.slot % MAX_NOTES];
        if self.is_keyed() && now.serial == self.touch.serial {
            self.touch = *now;
        } else {
            self.touch.held = false;
            self.touch.pressed = false;
        }
    }

    /// Orders strings for taking over: released ones first, then those that only the pedal holds,
    /// and the oldest first among equals.
    pub(crate) fn claim(&self) -> u64 {
        u64::from(self.touch.held) << 63 | u64::from(self.touch.pressed) << 62 | self.touch.serial
    }
}
