//! Divides the notes' volumes between their own strings, the instrument's output and the fader.
//!
//! | Stage | Takes | Because |
//! | --- | --- | --- |
//! | A note's string | How far it is under the loudest | Only there is it apart from the others |
//! | The instrument's output | The loudest note's steady level | A louder note must not raise an earlier tail in the room |
//! | The fader | A fall that all notes share | The tail must not outlast a fade |
//!
//! The fader hands a fall back to the stage before it as that tail dies.

use crate::math::Ramp;
use crate::params::Instrument;

/// How fast the fader hands back, in nepers: 6 dB a second, which is slower than a tail dies.
const HANDING_BACK_PER_S: f32 = 0.7;
/// It keeps what lies under this gain, −80 dB, so that a muted tail comes back without a step.
const LEAST_GAIN: f32 = 1e-4;

/// The factors that all notes have in common.
#[derive(Clone, Copy)]
pub(super) struct CommonGain {
    pub output: f32,
    pub fader: f32,
}

/// How the gains of the notes that can be heard stand.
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
    /// The gain of the loudest note that has left the table while it may still be heard.
    departed: f32,
    loudest: f32,
    /// The recent peak of that, up to 1. It is 0 until there is a note.
    steady: f32,
    /// The part of the steady level that the strings take.
    on_strings: f32,
}

impl Volume {
    /// Keeps the tail of a note from being turned down with quieter ones.
    pub fn keep_tail(&mut self, gain: f32) {
        self.departed = self.departed.max(gain);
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
        self.steady = handed_back.max(self.loudest).clamp(LEAST_GAIN, 1.0);
        // The yaybahar's long tail is inside it. And its body does not act back on its strings,
        // so there a note's gain changes nothing but its level.
        self.on_strings = match instrument {
            Instrument::Yaybahar => self.steady,
            _ => 1.0,
        };
    }

    pub fn common(&self) -> CommonGain {
        if self.steady == 0.0 {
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

    /// The string's part of a note's `gain`, from 0 to 1.
    pub fn own(&self, gain: f32) -> f32 {
        if gain > 0.0 {
            self.on_strings * (gain / self.loudest).min(1.0)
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
