//! What hosts and MIDI files say to the instrument, whatever their format.

use super::SysEx;
use dsp_core::{Expression, Note, NoteId};

/// Velocities and the values of controllers run from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "the audio thread cannot box")]
pub enum Message {
    /// At a velocity of 0 it is a note-off.
    NoteOn(Address, f32),
    NoteOff(Address, f32),
    Choke(Address),
    Express(Address, NoteExpression, f32),
    Bend {
        channel: u8,
        value: f32,
    },
    Pressure {
        channel: u8,
        value: f32,
    },
    Controller {
        channel: u8,
        number: u8,
        value: f32,
    },
    /// A program change, on any channel, within the bank that was last chosen.
    Program(u8),
    SysEx(SysEx),
}

impl Message {
    /// Reads a MIDI 1.0 message, if it is of a kind that the instrument heeds.
    pub fn from_midi(bytes: &[u8]) -> Option<Self> {
        let (&status, data) = bytes.split_first()?;
        let channel = status & 0x0f;
        let unit = |byte: u8| f32::from(byte) / 127.0;
        let at = |key: u8| Address::of(Note { channel, key }, NoteId::default());
        Some(match (status & 0xf0, data) {
            (0x80, &[key, velocity]) => Self::NoteOff(at(key), unit(velocity)),
            (0x90, &[key, velocity]) => Self::NoteOn(at(key), unit(velocity)),
            (0xa0, &[key, value]) => Self::Express(at(key), NoteExpression::Pressure, unit(value)),
            (0xb0, &[number, value]) => Self::Controller {
                channel,
                number,
                value: unit(value),
            },
            (0xc0, &[number, ..]) => Self::Program(number),
            (0xd0, &[value, ..]) => Self::Pressure {
                channel,
                value: unit(value),
            },
            (0xe0, &[low, high]) => Self::Bend {
                channel,
                value: (128.0 * f32::from(high) + f32::from(low)) / 16_383.0,
            },
            _ => Self::SysEx(SysEx::parse(bytes)?),
        })
    }
}

/// The notes that a host means. A part that is missing stands for any.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Address {
    /// The default is none.
    pub id: NoteId,
    pub channel: Option<u8>,
    pub key: Option<u8>,
}

/// The engine's name for a host's note id. In both formats, −1 is none.
pub fn note_id(id: i32) -> NoteId {
    NoteId(id.cast_unsigned().wrapping_add(1).into())
}

impl Address {
    pub fn of(note: Note, id: NoteId) -> Self {
        Self {
            id,
            channel: Some(note.channel),
            key: Some(note.key),
        }
    }

    /// The note that a note-on at this address starts.
    pub fn note(self) -> Option<Note> {
        Some(Note {
            channel: self.channel.unwrap_or(0),
            key: self.key?,
        })
    }

    /// Whether it names an id or one key, and does not sweep over many.
    pub(super) fn is_specific(self) -> bool {
        (self.channel.is_some() && self.key.is_some()) || self.id != NoteId::default()
    }

    pub(super) fn matches(self, note: Note, id: NoteId) -> bool {
        let none = NoteId::default();
        // An id alone cannot mean a note that has none.
        let has_id = self.id == none || self.id == id || (id == none && self.key.is_some());
        let has_channel = self.channel.is_none_or(|own| own == note.channel);
        has_id && has_channel && self.key.is_none_or(|own| own == note.key)
    }
}

/// What a host can do to one note. The value runs from 0 to 1, unless another unit is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoteExpression {
    /// A gain.
    Volume,
    /// In semitones.
    Tuning,
    Vibrato,
    /// What both formats call Expression, as in CC11.
    Dynamics,
    Brightness,
    Pressure,
}

impl NoteExpression {
    /// `expression` with this part of it at `value`.
    pub(super) fn apply(self, mut expression: Expression, value: f32) -> Expression {
        match self {
            Self::Volume => expression.volume_db = 20.0 * value.max(0.0).log10(),
            Self::Tuning => expression.bend = value,
            Self::Vibrato => expression.vibrato = value,
            Self::Dynamics => expression.dynamics = value,
            Self::Brightness => expression.timbre = 2.0 * value - 1.0,
            Self::Pressure => expression.pressure = value,
        }
        expression
    }
}
