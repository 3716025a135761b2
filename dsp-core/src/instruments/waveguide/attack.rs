//! How a finger, a pick or a hammer sounds one of the waveguide's strings, and how a damper lands on it.
//! All constants are voicing.

use super::stringing::Gauge;
use crate::exciter::{Blow, Stroke};
use crate::math::{MIDDLE_C_HZ, Noise, curve, power};
use crate::params::{ExciterKind, Param, Settings};
use crate::player::{Hammered, NoteState, curves, pluck_hardness};
use core::f32::consts::FRAC_PI_4;

/// Shares of the string along the Pluck Position knob.
pub(super) const USUAL_PLACE: f32 = 0.14;
const PLACE: [f32; 3] = [0.03, USUAL_PLACE, 0.5];
/// The force of the hardest pluck at the usual place, up to middle C.
pub(super) const FORCE_N: f32 = 1.0;
/// The factors on it along Pluck Position, which keep the level.
const PLACE_FORCE: [f32; 3] = [0.95, 1.0, 0.8];
/// A hammer is as loud as a pluck of this many times the force. The factor falls with this power of
/// the frequency above middle C, where a pluck is softened by its width.
const HAMMER_LEVEL: f32 = 1.72;
const HAMMER_SLOPE: f32 = -0.15;
/// The wave of the hardest pluck on the highest key.
const LOUD_N: f32 = 5.0;
/// The power of the frequency, above middle C, by which a pluck is stronger: high notes die sooner.
const TREBLE_FORCE: f32 = 0.35;
/// Along the Hardness knob, for a thumb, a nail and a hard pick: the time in which the string slips
/// off at full velocity, and the width of the tip.
const SLIP_S: [f32; 3] = [1.2e-3, 0.14e-3, 0.05e-3];
const WIDTH_M: [f32; 3] = [0.016, 0.008, 0.003];
/// The softest pluck slips this many times more slowly.
const SOFT_SLIP: f32 = 5.0;
/// A faster slip would alias, and a slower one would leave no note.
const SHORTEST_SLIP_S: f32 = 0.045e-3;
const LONGEST_SLIP_PERIODS: f32 = 0.4;
/// The string has been drawn aside before the key. It scrapes for this long, and this roughly.
const SCRAPE_S: f32 = 0.8e-3;
const ROUGHNESS: f32 = 0.02;
/// The stroke's angle from the plane in which the string is shortest.
const ANGLE: f32 = FRAC_PI_4;

/// How far each figure strays at full Variation: the angle in radians, and the others as shares.
const ANGLE_VARIATION: f32 = 0.45;
const STRENGTH_VARIATION: f32 = 0.1;
const SLIP_VARIATION: f32 = 0.3;
const PLACE_VARIATION: f32 = 0.06;

/// A damper presses with this share of a fresh note's force, lands in this time and settles in that.
const DAMPER_FORCE: f32 = 0.13;
const DAMPER_LANDS_S: f32 = 2.5e-3;
const DAMPER_SETTLES_S: f32 = 0.03;
/// With a longer Release than this it lands ever more gently.
const FIRM_RELEASE_S: f32 = 0.2;

/// The pluck's share of the string from the bridge, for Pluck Position from 0 to 1.
pub(crate) fn pluck_place(fraction: f32) -> f32 {
    curve(fraction, PLACE)
}

/// What a pluck or a blow does in one plane.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Attack {
    /// From the bridge, as a share of the string.
    pub place: f32,
    pub blow: Blow,
}

/// The attack of `note` in each plane, on a string that sounds `hz`.
pub(super) fn attacks(
    settings: &Settings,
    note: &NoteState,
    hz: f32,
    gauge: Gauge,
    noise: &mut Noise,
) -> [Attack; 2] {
    let mut stray = |most: f32| most * settings.share(Param::Variation) * noise.next();
    let hardness = pluck_hardness(settings);
    let position = curves::position(settings, Param::PluckPosition, note);
    let treble = (hz / MIDDLE_C_HZ).max(1.0);
    let force_n = FORCE_N
        * curves::loudness(note.velocity)
        * note.volume
        * power(treble, TREBLE_FORCE)
        * curve(position, PLACE_FORCE)
        * (1.0 + stray(STRENGTH_VARIATION));
    let slip_s = curve(hardness, SLIP_S)
        * power(SOFT_SLIP, 1.0 - note.velocity)
        * (1.0 + stray(SLIP_VARIATION));
    let slip_s = slip_s.max(SHORTEST_SLIP_S).min(LONGEST_SLIP_PERIODS / hz);
    let place = pluck_place(position) * (1.0 + stray(PLACE_VARIATION));
    let angle = ANGLE + stray(ANGLE_VARIATION);

    if settings.exciter() == ExciterKind::Hammer {
        let string = Hammered {
            hz,
            impedance: gauge.impedance,
            place,
            pluck_n: HAMMER_LEVEL * power(treble, HAMMER_SLOPE) * force_n,
        };
        let blow = string.blow(settings, note);
        return [libm::cosf(angle), libm::sinf(angle)].map(|share| Attack {
            place,
            blow: blow.share(share),
        });
    }

    // The string rolls across the tip as it slips, and so leaves each plane at a place of its own.
    let crossing_s = curve(hardness, WIDTH_M) / gauge.speed;
    let half_width = crossing_s * hz;
    [(libm::cosf(angle), 0.0), (libm::sinf(angle), half_width)].map(|(share, further)| {
        let stroke = Stroke {
            draw_s: SCRAPE_S,
            roughness: ROUGHNESS,
            grain: stray(1.0).abs().to_bits() ^ further.to_bits(),
            ..Stroke::finger(share * force_n, slip_s)
        };
        Attack {
            place: place + further,
            blow: Blow::Pluck(stroke.widened(crossing_s)),
        }
    })
}

/// The decay rate that holds a string whose highest wave is `peak_n`, should it be pumped.
pub(super) fn overload_per_s(peak_n: f32) -> f32 {
    let share = peak_n / LOUD_N;
    curves::overload(share * share)
}

/// The push of the damper that ends `note`, whose highest wave is now `peak_n`. A faint string is
/// stopped gently, and notes by turns from either side, so that a lifted pedal gives no one great thump.
pub(super) fn landing(settings: &Settings, note: &NoteState, peak_n: f32) -> Stroke {
    let firmness = (FIRM_RELEASE_S / settings.get(Param::Release)).min(1.0);
    let side = if note.serial.is_multiple_of(2) {
        1.0
    } else {
        -1.0
    };
    let plucked_n = FORCE_N * curves::loudness(note.velocity) * note.volume;
    let force_n = side * DAMPER_FORCE * libm::sqrtf(plucked_n * peak_n) * firmness;
    Stroke {
        draw_s: DAMPER_LANDS_S,
        ..Stroke::finger(force_n, DAMPER_SETTLES_S)
    }
}
