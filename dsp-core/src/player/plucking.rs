//! How a plectrum, a finger or a hammer sounds a string, on every instrument. The constants are voicing.

use super::curves;
use super::note::NoteState;
use crate::designs::{Manner, Pluck, at_pitch};
use crate::exciter::{Blow, Stroke, Throw};
use crate::math::{MIDDLE_C_HZ, Noise, curve, pitch_hz, power};
use crate::params::{ExciterKind, Param, Settings};
use core::f32::consts::PI;

/// A stroke stops short of the string's middle.
const FURTHEST_PLACE: f32 = 0.5;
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

/// A string that is to be sounded.
#[derive(Clone, Copy)]
pub(crate) struct Plucked<'a> {
    pub note: &'a NoteState,
    /// What it sounds, with Tension.
    pub pitch: f32,
    /// In kg/s.
    pub impedance: f32,
    /// The open string's length over the sounding one.
    pub shortening: f32,
    /// What sounds of it.
    pub length_m: f32,
}

/// What a stroke does to a string.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Attack {
    pub blow: Blow,
    /// From the bridge, and the width of the tip, as shares of the sounding string.
    pub place: f32,
    pub width: f32,
    /// Its share in each of the string's two planes.
    pub shares: [f32; 2],
    /// From 0 to about 1.
    pub strength: f32,
}

/// How one stroke differs from the usual one. Each is from −1 to 1, which full Variation makes the design's most.
#[derive(Clone, Copy)]
pub(crate) struct Stray {
    pub strength: f32,
    pub slip: f32,
    /// It seeds the scrape.
    pub grain: f32,
    pub angle: f32,
    pub place: f32,
}

impl Stray {
    pub(crate) fn drawn(noise: &mut Noise) -> Self {
        Self {
            strength: noise.next(),
            slip: noise.next(),
            grain: noise.next(),
            angle: noise.next(),
            place: noise.next(),
        }
    }
}

impl Pluck {
    /// The manner of the chosen exciter.
    pub(crate) fn manner(&self, settings: &Settings) -> Manner {
        match settings.exciter() {
            ExciterKind::Own => Manner::default(),
            ExciterKind::Plectrum => self.plectrum,
            ExciterKind::Finger | ExciterKind::Bow => self.finger,
            ExciterKind::Hammer => self.hammer,
        }
    }

    pub(crate) fn attack(
        &self,
        manner: &Manner,
        string: Plucked<'_>,
        settings: &Settings,
        stray: Stray,
    ) -> Attack {
        let note = string.note;
        let hz = pitch_hz(string.pitch);
        let [strength, slip, place, angle] = self
            .variation
            .map(|most| most * settings.share(Param::Variation));
        let stronger = strength * stray.strength;
        let slower = slip * stray.slip;
        let grain = slip * stray.grain;
        let turned = angle * stray.angle;
        let further = place * stray.place;
        let [softest, hardest] = manner.hardness;
        let hardness = softest + (hardest - softest) * settings.share(Param::Hardness);
        let position = curves::position(settings, Param::PluckPosition, note);

        let strength = curves::loudness(note.velocity) * note.volume * (1.0 + stronger);
        let force_n =
            at_pitch(self.force_n, string.pitch) * curve(position, self.place_forces) * strength;
        let force_n = force_n * manner.force * at_pitch(manner.force_by_key, string.pitch);
        let place = curve(position, self.place) * power(string.shortening, self.place_growth);
        let place = (place * (1.0 + further)).min(FURTHEST_PLACE);
        let slip_s = curve(hardness, self.slip_s)
            * power(self.soft_slip, 1.0 - note.velocity)
            * power(hz / MIDDLE_C_HZ, self.slip_slope)
            * power(string.shortening, self.slip_growth)
            * (1.0 + slower)
            * manner.slip;
        let longest_slip_s = self.longest_slip_periods * manner.longest_slip / hz;

        let mut width = 0.0;
        let blow = if manner.is_hammer {
            string
                .hammer(place, force_n.abs(), settings)
                .share(force_n.signum())
        } else {
            width = curve(hardness, self.width_m) / string.length_m;
            let stroke = Stroke {
                force_n,
                draw_s: self.draw_s * manner.draw,
                slip_s: slip_s.max(self.shortest_slip_s).min(longest_slip_s),
                snap: self.snap,
                click: curve(hardness, self.click) * manner.click,
                grip_kg_s: 2.0 * string.impedance * self.grip * manner.grip,
                roughness: curve(hardness, self.roughness),
                grain: grain.abs().to_bits() ^ u32::from(note.name.key),
            };
            Blow::Pluck(stroke.widened(0.5 * width / hz))
        };
        let (sine, cosine) = libm::sincosf(self.angle + turned);
        Attack {
            blow,
            place,
            width,
            shares: [cosine, sine],
            strength,
        }
    }
}

impl Plucked<'_> {
    /// A hammer that suits the string, and is as loud at `place` as a sharp pluck with `pluck_n`.
    /// Its felt stiffens as it is squeezed, so a soft blow is duller.
    fn hammer(self, place: f32, pluck_n: f32, settings: &Settings) -> Blow {
        let hz = pitch_hz(self.pitch);
        let height = hz / MIDDLE_C_HZ;
        let string_kg = 0.5 * self.impedance / hz;
        let mass_kg = MASS_SHARE * power(height, MASS_SLOPE) * string_kg;
        let squeeze_s =
            curve(settings.share(Param::Hardness), SQUEEZE_S) * power(height, -SQUEEZE_SLOPE);
        let squeeze_s = squeeze_s.min(LONGEST_SQUEEZE_PERIODS / hz);
        // That time goes as the root of the speed, which is nearly as the velocity.
        let squeeze_s = squeeze_s / (0.25 + 0.75 * self.note.velocity);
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
            let pluck = 2.0 * libm::sinf(PI * number * place) / (PI * number);
            let hammer = at_speed(1.0).amplitude(place, number, number * hz);
            plucked += pluck * pluck;
            hammered += hammer * hammer;
        }
        at_speed(pluck_n.max(f32::EPSILON) * libm::sqrtf(plucked / hammered))
    }
}
