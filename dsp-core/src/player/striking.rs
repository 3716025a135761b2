//! What the chosen exciter means on a string that has none of that kind of its own: how hard a
//! plectrum or a finger is, and which hammer suits it. All constants are voicing.

use super::note::NoteState;
use crate::exciter::{Blow, Throw};
use crate::math::{MIDDLE_C_HZ, curve, power};
use crate::params::{ExciterKind, Param, Settings};
use core::f32::consts::PI;

/// An instrument's own pluck goes from a fingertip to a pick along Hardness. A finger keeps to the
/// part under this share, and a plectrum to the part over it.
const FINGER_TO_PLECTRUM: f32 = 0.7;

/// A hammer's mass as a share of the string's at middle C, and the power of the frequency by which that grows.
const MASS_SHARE: f32 = 0.2;
const MASS_SLOPE: f32 = 0.3;
/// The time in which the hardest blow squeezes the felt at middle C along Hardness, from deep felt
/// to bare wood; the power of the frequency by which it shortens; and the most of a period that it takes.
const SQUEEZE_S: [f32; 3] = [0.5e-3, 0.17e-3, 0.04e-3];
const SQUEEZE_SLOPE: f32 = 0.6;
const LONGEST_SQUEEZE_PERIODS: f32 = 0.14;
/// A hammer is matched to a pluck over so many partials.
const MATCHED_PARTIALS: usize = 8;

/// Hardness for a pluck by the chosen exciter, from 0 to 1.
pub(crate) fn pluck_hardness(settings: &Settings) -> f32 {
    let knob = settings.share(Param::Hardness);
    match settings.exciter() {
        ExciterKind::Finger => FINGER_TO_PLECTRUM * knob,
        ExciterKind::Plectrum => FINGER_TO_PLECTRUM + (1.0 - FINGER_TO_PLECTRUM) * knob,
        _ => knob,
    }
}

/// A string that is to be hammered.
#[derive(Clone, Copy)]
pub(crate) struct Hammered {
    pub hz: f32,
    /// In kg/s.
    pub impedance: f32,
    /// Where, as a share of it from the bridge.
    pub place: f32,
    /// The force of a sharp pluck there that is as loud as the blow shall be.
    pub pluck_n: f32,
}

impl Hammered {
    /// The blow for `note`. Its felt stiffens as it is squeezed, so a soft one is duller.
    pub(crate) fn blow(self, settings: &Settings, note: &NoteState) -> Blow {
        let height = self.hz / MIDDLE_C_HZ;
        let string_kg = 0.5 * self.impedance / self.hz;
        let mass_kg = MASS_SHARE * power(height, MASS_SLOPE) * string_kg;
        let squeeze_s =
            curve(settings.share(Param::Hardness), SQUEEZE_S) * power(height, -SQUEEZE_SLOPE);
        let squeeze_s = squeeze_s.min(LONGEST_SQUEEZE_PERIODS / self.hz);
        // That time goes as the root of the speed, which is nearly as the velocity.
        let squeeze_s = squeeze_s / (0.25 + 0.75 * note.velocity);
        let at_speed = |speed: f32| {
            let stiffening = 1.0 / (speed * squeeze_s * squeeze_s);
            Blow::Hammer {
                throw: Throw {
                    mass_kg,
                    speed,
                    stiffness: mass_kg * stiffening * stiffening,
                },
                impedance: self.impedance,
            }
        };

        let mut plucked = 0.0;
        let mut hammered = f32::MIN_POSITIVE;
        for number in 1..=MATCHED_PARTIALS {
            let number = number as f32;
            let pluck = 2.0 * libm::sinf(PI * number * self.place) / (PI * number);
            let hammer = at_speed(1.0).amplitude(self.place, number, number * self.hz);
            plucked += pluck * pluck;
            hammered += hammer * hammer;
        }
        at_speed(self.pluck_n.max(f32::EPSILON) * libm::sqrtf(plucked / hammered))
    }
}
