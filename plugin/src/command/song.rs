//! The MIDI that a render plays.

use crate::midi::{Message, SysEx};
use assets::Tune;

/// The upper halves of MIDI's status bytes.
pub(super) const NOTE_OFF: u8 = 0x80;
pub(super) const NOTE_ON: u8 = 0x90;
pub(super) const POLY_PRESSURE: u8 = 0xa0;
pub(super) const CONTROLLER: u8 = 0xb0;
pub(super) const PROGRAM_CHANGE: u8 = 0xc0;
pub(super) const CHANNEL_PRESSURE: u8 = 0xd0;
pub(super) const PITCH_BEND: u8 = 0xe0;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Midi {
    /// `kind` is the upper half of the status. A note-on's velocity is never zero.
    Channel {
        kind: u8,
        channel: u8,
        data: [u8; 2],
    },
    SysEx(Box<[u8]>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Timed {
    pub time_s: f64,
    pub midi: Midi,
}

#[derive(Default)]
pub(super) struct Song {
    /// In order of time.
    pub messages: Vec<Timed>,
    /// Each change of tempo: its time, and the beats in a minute.
    pub tempos: Vec<(f64, f32)>,
    pub length_s: f64,
}

impl Midi {
    pub fn from_bytes([status, first, second]: [u8; 3]) -> Self {
        let kind = match status & 0xf0 {
            NOTE_ON if second == 0 => NOTE_OFF,
            kind => kind,
        };
        Self::Channel {
            kind,
            channel: status & 0x0f,
            data: [first, second],
        }
    }

    pub fn channel(&self) -> Option<u8> {
        match *self {
            Self::Channel { channel, .. } => Some(channel),
            Self::SysEx(_) => None,
        }
    }

    /// Its channel and data, if it is of the `wanted` kind.
    pub fn of_kind(&self, wanted: u8) -> Option<(u8, [u8; 2])> {
        match *self {
            Self::Channel {
                kind,
                channel,
                data,
            } if kind == wanted => Some((channel, data)),
            _ => None,
        }
    }

    pub fn message(&self) -> Option<Message> {
        match *self {
            Self::Channel {
                kind,
                channel,
                data: [first, second],
            } => Message::from_midi(&[kind | channel, first, second]),
            Self::SysEx(ref bytes) => SysEx::parse(bytes).map(Message::SysEx),
        }
    }
}

impl Song {
    pub fn of(tune: &Tune) -> Self {
        let timed = |&(time_s, bytes)| Timed {
            time_s,
            midi: Midi::from_bytes(bytes),
        };
        Self {
            messages: tune.messages.iter().map(timed).collect(),
            tempos: Vec::new(),
            length_s: tune.length_s,
        }
    }

    /// The time and the key of each note-on.
    pub fn presses(&self) -> impl Iterator<Item = (f64, u8)> {
        self.messages.iter().filter_map(|timed| {
            let (_, [key, _]) = timed.midi.of_kind(NOTE_ON)?;
            Some((timed.time_s, key))
        })
    }

    pub fn has_notes(&self) -> bool {
        self.presses().next().is_some()
    }
}
