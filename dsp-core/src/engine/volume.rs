//! Divides the notes' volumes between their excitations, their own strings, the instrument's output and the fader.
//!
//! | Stage | Takes | Because |
//! | --- | --- | --- |
//! | A note's excitation | Its volume at the onset | That changes nothing but its level |
//! | A note's string | How far it has since fallen under the loudest | Only there is it apart from the others |
//! | The instrument's output | The loudest note's steady level | A louder note must not raise an earlier tail in the room |
//! | The fader | A fall that all notes share | The tail must not outlast a fade |
//!
//! A note's *level* is its gain over its excitation, and the loudest level is the *common gain*.
//! The fader hands a fall back to the stage before it as that tail dies.

use super::note_volume::{Asked, Entry, SILENT};
use crate::math::Ramp;
use crate::params::Instrument;

/// How fast the fader hands back, in nepers: 6 dB a second, which is slower than a tail dies.
const HANDING_BACK_PER_S: f32 = 0.7;
/// It keeps what lies under this gain, −80 dB, so that a muted tail comes back without a step.
const LEAST_GAIN: f32 = 1e-4;
/// A weaker excitation would be taken for silence, and would need too much gain if it were turned up.
const LEAST_EXCITATION: f32 = 0.05;
/// How fast a tail ceases to count beside notes that sound, in nepers: 20 dB a second.
const RECEDING_PER_S: f32 = 2.3;

/// The yaybahar's long tail is inside it. And its body does not act back on its strings, so there
/// a string's gain changes nothing but its level.
fn has_pure_gain(instrument: Instrument) -> bool {
    instrument == Instrument::Yaybahar
}

/// The share of a tail that still counts after `elapsed_s` beside notes that sound.
pub(super) fn tail_kept(instrument: Instrument, elapsed_s: f32) -> f32 {
    if has_pure_gain(instrument) {
        1.0
    } else {
        1.0 - RECEDING_PER_S * elapsed_s
    }
}

/// What a new note finds.
#[derive(Clone, Copy)]
pub(super) struct OtherNotes {
    /// Where the loudest level is heading, if any note may be heard.
    pub asked_level: Option<f32>,
    /// Where the dynamics could take it.
    pub full_level: f32,
    /// That of the newest note, or 1.
    pub last_excitation: f32,
}

/// The factors that all notes have in common.
#[derive(Clone, Copy)]
pub(super) struct CommonGain {
    pub output: f32,
    pub fader: f32,
}

/// How the levels of the notes that can be heard stand.
#[derive(Clone, Copy)]
pub(super) struct Gains {
    pub loudest: f32,
    /// The greatest share that any has kept of its gain a tick ago.
    pub most_kept: f32,
}

impl Gains {
    pub fn join(self, other: Self) -> Self {
        Self {
            loudest: self.loudest.max(other.loudest),
            most_kept: self.most_kept.max(other.most_kept),
        }
    }
}

#[derive(Default, bytemuck::Zeroable)]
pub(super) struct Volume {
    /// The level of the loudest note that has left the table while it may still be heard.
    departed: f32,
    loudest: f32,
    /// The recent peak of that. It is 0 until there is a note.
    steady: f32,
    /// The part of the steady level that the strings take.
    on_strings: f32,
}

impl Volume {
    /// Keeps the tail of a note from being turned down with quieter ones.
    pub fn keep_tail(&mut self, level: f32) {
        self.departed = self.departed.max(level);
    }

    /// Lets that tail count less, by the factor `kept`.
    pub fn fade_tails(&mut self, kept: f32) {
        self.departed *= kept;
        if self.departed < LEAST_GAIN {
            self.departed = 0.0;
        }
    }

    fn is_at_rest(&self) -> bool {
        self.steady == 0.0
    }

    /// Where the common gain is heading.
    fn asked(&self, other_notes: OtherNotes) -> f32 {
        if self.is_at_rest() {
            return 1.0;
        }
        other_notes
            .asked_level
            .unwrap_or(self.loudest)
            .max(self.departed)
    }

    /// Whether all that sounds is turned down to silence, and stays so.
    pub fn is_faded_out(&self, other_notes: OtherNotes) -> bool {
        self.loudest.max(self.asked(other_notes)) < SILENT
    }

    /// How a note comes in, so that the common gain stays where it is if it can.
    pub fn entry(&self, asked: Asked, other_notes: OtherNotes, instrument: Instrument) -> Entry {
        if has_pure_gain(instrument) {
            return Entry {
                excitation: 1.0,
                first_share: 1.0,
            };
        }
        let common = self.asked(other_notes);
        let full = if self.is_at_rest() {
            common
        } else {
            common.max(other_notes.full_level)
        };
        // A swell must find the excitation that it needs, or it would raise the common gain, and with
        // it what the others have left in the body. A muted note is only ever heard by swelling.
        let for_swell = match (asked.full_gain < SILENT, full < SILENT) {
            (true, true) => other_notes.last_excitation,
            (true, false) => 1.0 / full,
            (false, _) => asked.full_gain / full.max(SILENT),
        };
        let for_now = asked.gain / common.max(SILENT);
        let excitation = for_swell.max(for_now).clamp(LEAST_EXCITATION, 1.0);
        let level = asked.gain / excitation;
        let present = self.loudest.max(SILENT);
        let must_rise = level > present && !self.is_at_rest();
        Entry {
            excitation,
            first_share: if must_rise { present / level } else { 1.0 },
        }
    }

    /// Takes the `gains`, `elapsed_s` after the last.
    pub fn follow(&mut self, gains: Gains, instrument: Instrument, elapsed_s: f32) {
        let loudest = gains.loudest.max(self.departed);
        let most_kept = if self.departed > 0.0 {
            1.0
        } else {
            gains.most_kept.min(1.0)
        };
        // Where the loudest falls further than another, the fader must not take that part.
        if loudest < self.loudest && most_kept > 0.0 {
            self.steady *= (loudest / self.loudest / most_kept).min(1.0);
        }
        self.loudest = loudest;
        let handed_back = self.steady * (1.0 - HANDING_BACK_PER_S * elapsed_s);
        self.steady = handed_back.max(self.loudest).max(LEAST_GAIN);
        self.on_strings = 1.0;
        if has_pure_gain(instrument) {
            self.steady = self.steady.min(1.0);
            self.on_strings = self.steady;
        }
    }

    pub fn common(&self) -> CommonGain {
        if self.is_at_rest() {
            return CommonGain {
                output: 1.0,
                fader: 1.0,
            };
        }
        CommonGain {
            output: self.steady / self.on_strings,
            fader: self.loudest / self.steady,
        }
    }

    /// The string's part of a note's `level`, from 0 to 1.
    pub fn own(&self, level: f32) -> f32 {
        if level > 0.0 {
            self.on_strings * (level / self.loudest).min(1.0)
        } else {
            0.0
        }
    }
}

/// Scales the instruments' output by a `gain` that moves evenly through the tick.
pub(super) fn scale(gain: &mut Ramp, left: &mut [f32], right: &mut [f32]) {
    if *gain == Ramp::at(1.0) {
        return;
    }
    for (left, right) in left.iter_mut().zip(right) {
        let gain = gain.next();
        *left *= gain;
        *right *= gain;
    }
}
