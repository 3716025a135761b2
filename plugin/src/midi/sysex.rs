//! The system exclusive messages that are obeyed: resets, and the MIDI Tuning Standard.
//!
//! Any device number is taken for ours. Checksums are not checked, as senders disagree on them.

use crate::tuning::KEYS;

const START: u8 = 0xf0;
const END: u8 = 0xf7;
/// What stands in the place of a maker's number.
const NON_REAL_TIME: u8 = 0x7e;
const REAL_TIME: u8 = 0x7f;
const ROLAND: u8 = 0x41;
const YAMAHA: u8 = 0x43;
/// Kinds of universal message.
const TUNING: u8 = 0x08;
const GENERAL_MIDI: u8 = 0x09;
/// General MIDI's System On, at its first and its second level.
const GM_ON: u8 = 1;
const GM2_ON: u8 = 3;
/// The forms of a tuning message.
const BULK_DUMP: u8 = 1;
const SINGLE_NOTES: u8 = 2;
const BANK_BULK_DUMP: u8 = 4;
const OCTAVE_DUMP: u8 = 5;
const FINE_OCTAVE_DUMP: u8 = 6;
const BANK_SINGLE_NOTES: u8 = 7;
const CHANNEL_OCTAVE: u8 = 8;
const FINE_CHANNEL_OCTAVE: u8 = 9;
/// The length of a tuning's name in a dump.
const NAME_BYTES: usize = 16;
/// The steps of a 14-bit number.
const STEPS: f32 = 16_384.0;

#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "the audio thread cannot box")]
pub enum SysEx {
    /// GM or GM2 System On, GS Reset, or XG System On.
    Reset,
    Retune(Retune),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Retune {
    pub(super) change: Change,
    /// Whether it moves the notes that sound, too.
    pub(super) is_real_time: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "the audio thread cannot box")]
pub(super) enum Change {
    Keys(Program, [KeyPitch; KEYS]),
    Octave(Program, Octave),
    /// Bit `n` of `channels` stands for channel `n`.
    ChannelOctave {
        channels: u16,
        octave: Octave,
    },
}

/// Names a stored tuning.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Program {
    pub bank: u8,
    pub number: u8,
}

/// Semitones from equal temperament, for C to B.
pub(super) type Octave = [f32; 12];

/// A semitone and a 14-bit fraction of one, as they are sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct KeyPitch([u8; 3]);

impl KeyPitch {
    const NO_CHANGE: Self = Self([0x7f; 3]);

    pub fn pitch(self) -> Option<f32> {
        let [semitone, high, low] = self.0;
        (self != Self::NO_CHANGE).then(|| f32::from(semitone) + fraction(high, low))
    }
}

fn fraction(high: u8, low: u8) -> f32 {
    (128.0 * f32::from(high) + f32::from(low)) / STEPS
}

impl SysEx {
    /// Reads a message with or without the bytes that frame it.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let bytes = bytes.strip_prefix(&[START]).unwrap_or(bytes);
        let bytes = bytes.strip_suffix(&[END]).unwrap_or(bytes);
        match *bytes {
            [NON_REAL_TIME, _, GENERAL_MIDI, GM_ON | GM2_ON] => Some(Self::Reset),
            // GS Reset, or System Mode Set.
            [ROLAND, _, 0x42, 0x12, 0x40 | 0, 0, 0x7f, 0 | 1, _] => Some(Self::Reset),
            // XG System On, or All Parameter Reset.
            [YAMAHA, 0x10..=0x1f, 0x4c, 0, 0, 0x7e | 0x7f, 0] => Some(Self::Reset),
            [
                timing @ (NON_REAL_TIME | REAL_TIME),
                _,
                TUNING,
                ref rest @ ..,
            ] => Some(Self::Retune(Retune {
                change: change(rest)?,
                is_real_time: timing == REAL_TIME,
            })),
            _ => None,
        }
    }
}

/// Reads a tuning message, from the byte that tells its form.
fn change(bytes: &[u8]) -> Option<Change> {
    let program = |bank, number| Program { bank, number };
    match *bytes {
        [BULK_DUMP, number, ref rest @ ..] => bulk_dump(program(0, number), rest),
        [BANK_BULK_DUMP, bank, number, ref rest @ ..] => bulk_dump(program(bank, number), rest),
        [SINGLE_NOTES, number, count, ref rest @ ..] => {
            single_notes(program(0, number), count, rest)
        }
        [BANK_SINGLE_NOTES, bank, number, count, ref rest @ ..] => {
            single_notes(program(bank, number), count, rest)
        }
        [
            form @ (OCTAVE_DUMP | FINE_OCTAVE_DUMP),
            bank,
            number,
            ref rest @ ..,
        ] => {
            let octave = octave(rest.get(NAME_BYTES..)?, form == FINE_OCTAVE_DUMP)?;
            Some(Change::Octave(program(bank, number), octave))
        }
        [
            form @ (CHANNEL_OCTAVE | FINE_CHANNEL_OCTAVE),
            high,
            middle,
            low,
            ref rest @ ..,
        ] => {
            let [high, middle, low] = [high & 3, middle & 0x7f, low & 0x7f].map(u16::from);
            Some(Change::ChannelOctave {
                channels: high << 14 | middle << 7 | low,
                octave: octave(rest, form == FINE_CHANNEL_OCTAVE)?,
            })
        }
        _ => None,
    }
}

fn bulk_dump(program: Program, bytes: &[u8]) -> Option<Change> {
    let data = data(bytes.get(NAME_BYTES..)?, 3 * KEYS)?;
    let pitches = data.as_chunks().0.first_chunk()?;
    Some(Change::Keys(program, pitches.map(KeyPitch)))
}

fn single_notes(program: Program, count: u8, bytes: &[u8]) -> Option<Change> {
    let mut pitches = [KeyPitch::NO_CHANGE; KEYS];
    for &[key, semitone, high, low] in data(bytes, 4 * usize::from(count))?.as_chunks().0 {
        pitches[usize::from(key)] = KeyPitch([semitone, high, low]);
    }
    Some(Change::Keys(program, pitches))
}

/// One byte for each note counts cents from −64, and two span a semitone each way.
fn octave(bytes: &[u8], has_two_bytes: bool) -> Option<Octave> {
    Some(if has_two_bytes {
        let pairs = data(bytes, 24)?.as_chunks().0.first_chunk()?;
        pairs.map(|[high, low]| 2.0 * fraction(high, low) - 1.0)
    } else {
        let cents = data(bytes, 12)?.first_chunk()?;
        cents.map(|cents| (f32::from(cents) - 64.0) / 100.0)
    })
}

/// The first `count` bytes, if they are there and all are under 128.
fn data(bytes: &[u8], count: usize) -> Option<&[u8]> {
    bytes.get(..count).filter(|data| data.is_ascii())
}
