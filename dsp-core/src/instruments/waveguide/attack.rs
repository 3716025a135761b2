//! The shape in which a pluck leaves one of the waveguide's strings. All constants are voicing.

use crate::RATE_HZ;
use crate::math::{MIDDLE_C_HZ, curve, pitch_hz, power};
use crate::params::{Param, Settings};
use crate::player::{NoteState, curves};
use crate::waveguide::PluckedShape;

/// Shares of the string along the Pluck Position knob.
pub(super) const USUAL_PLACE: f32 = 0.14;
const PLACE: [f32; 3] = [0.03, USUAL_PLACE, 0.5];
/// The force of the hardest pluck at the usual place, up to middle C.
pub(super) const FORCE_N: f32 = 1.0;
/// The power of the frequency, above middle C, by which a pluck is stronger: high notes die sooner.
const TREBLE_FORCE: f32 = 0.4;
/// The time that the pluck's corner takes to pass along the Hardness knob, at full velocity: a
/// thumb, a nail and a hard pick.
const ROUNDING_S: [f32; 3] = [1.2e-3, 0.14e-3, 0.05e-3];
/// The softest pluck is this many times rounder.
const SOFT_ROUNDING: f32 = 5.0;
/// A sharper corner would alias, and a wider one would leave no note.
const LEAST_ROUNDING_SAMPLES: f32 = 2.0;
const MOST_ROUNDING_PERIODS: f32 = 0.4;

/// The pluck's share of the string from the bridge, for Pluck Position from 0 to 1.
pub(crate) fn pluck_place(fraction: f32) -> f32 {
    curve(fraction, PLACE)
}

pub(super) struct Attack {
    pub pitch: f32,
    /// In samples.
    pub period: f32,
    /// From the bridge, as a share of the string.
    pub place: f32,
    pub shape: PluckedShape,
}

impl Attack {
    /// For `note` on a string that sounds `pitch`.
    pub fn new(settings: &Settings, note: &NoteState, pitch: f32) -> Self {
        let period = RATE_HZ / pitch_hz(pitch);
        let place = pluck_place(curves::position(settings, Param::PluckPosition, note));
        let rounding_s = curve(settings.share(Param::Hardness), ROUNDING_S)
            * power(SOFT_ROUNDING, 1.0 - note.velocity);
        let rounding = (rounding_s * RATE_HZ)
            .max(LEAST_ROUNDING_SAMPLES)
            .min(MOST_ROUNDING_PERIODS * period);
        let height = (RATE_HZ / (period * MIDDLE_C_HZ)).max(1.0);
        let force_n = FORCE_N
            * curves::loudness(note.velocity)
            * power(height, TREBLE_FORCE)
            * curves::place_compensation(place, USUAL_PLACE);
        Self {
            pitch,
            period,
            place,
            shape: PluckedShape { force_n, rounding },
        }
    }
}
