//! The hammer or the finger that sounds one of the soundboard's keys.
//!
//! All constants are voicing.

use super::scale::along_keys;
use crate::exciter::{Blow, Pulse, Stroke, Throw};
use crate::math::{MIDDLE_C_HZ, curve, power};
use crate::params::{ExciterKind, Param, Settings};
use crate::player::{NoteState, curves, pluck_hardness};
use bytemuck::Zeroable;

/// Shares of the string along Pluck Position. The usual one is a piano's.
const USUAL_PLACE: f32 = 0.125;
const PLACE: [f32; 3] = [0.03, USUAL_PLACE, 0.5];

/// Factors on a hammer's mass, speed and felt along Hardness: from deep felt to a light stick of bare wood.
const MASS_FACTORS: [f32; 5] = [1.1, 1.0, 0.7, 0.25, 0.12];
const SPEED_FACTORS: [f32; 5] = [0.85, 0.87, 1.0, 1.6, 2.1];
const FELT_FACTORS: [f32; 5] = [0.08, 1.0, 12.0, 400.0, 3000.0];
/// And on the speed along Pluck Position, which keep the level.
const PLACE_SPEEDS: [f32; 3] = [0.95, 1.0, 0.9];
/// The power of their share by which fewer strings get a lighter, faster and softer hammer.
const LIGHTER_HAMMER: f32 = 0.7;
/// Under the soft pedal the hammer is this much slower, and meets the strings with felt this much softer.
const SOFT_SPEED: f32 = 0.75;
const SOFT_FELT: f32 = 0.3;

/// From A0 to C8, the force of the hardest pluck; and its factors along Pluck Position.
const PLUCK_N: [f32; 3] = [52.0, 66.0, 110.0];
const PLACE_FORCES: [f32; 3] = [1.3, 1.0, 0.7];
/// From A0 to C8, the factors that make a plectrum or a finger, chosen as the exciter, as loud as the hammer.
const EXCITER_FORCES: [f32; 9] = [0.66, 0.77, 0.86, 0.93, 0.97, 0.95, 0.93, 1.15, 2.2];
/// The time in which the string slips off at middle C along Hardness, from a fingertip to a quill.
const SLIP_S: [f32; 3] = [1.05e-3, 0.28e-3, 3e-5];
/// The power of the frequency by which it shortens, and its factor in the softest pluck.
const SLIP_SLOPE: f32 = 0.5;
const SOFT_SLIP: f32 = 3.0;
/// A slower slip would leave no note.
const LONGEST_SLIP_PERIODS: f32 = 0.25;
/// The share by which its force wavers as the string scrapes along the tip, along Hardness.
const ROUGHNESS: [f32; 3] = [0.005, 0.01, 0.09];

/// The exciter's share of the string from the bridge, for Pluck Position from 0 to 1.
pub(crate) fn strike_place(fraction: f32) -> f32 {
    curve(fraction, PLACE)
}

/// The key's own blow, which reaches the board through the case.
pub(super) fn knock(settings: &Settings, note: &NoteState) -> Pulse {
    let hammers = &settings.soundboard().hammers;
    Pulse::new(
        hammers.knock_impulse * curves::loudness(note.velocity) * note.volume,
        curve(settings.share(Param::Hardness), hammers.knock_s),
    )
}

/// What a key does to its strings.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Attack {
    /// From the bridge, as a share of the string.
    pub place: f32,
    pub blow: Blow,
}

impl Attack {
    /// That of `note` on strings that sound `hz`, and have `impedance` kg/s together. They are
    /// the share `strung` of those that a piano has for this key.
    pub fn new(
        settings: &Settings,
        note: &NoteState,
        hz: f32,
        impedance: f32,
        strung: f32,
    ) -> Self {
        let position = curves::position(settings, Param::PluckPosition, note);
        let is_plucked = match settings.exciter() {
            ExciterKind::Own => settings.is_on(Param::SoundboardAction),
            kind => kind != ExciterKind::Hammer,
        };
        let blow = if is_plucked {
            Blow::Pluck(stroke(settings, note, position, hz))
        } else {
            let throw = throw(settings, note, position, strung);
            Blow::Hammer { throw, impedance }
        };
        Self {
            place: strike_place(position)
                * curve(
                    along_keys(note.key_pitch),
                    settings.soundboard().hammers.place_factors,
                ),
            blow: blow.share(note.volume),
        }
    }
}

fn strength(note: &NoteState) -> f32 {
    curves::loudness(note.velocity) * curve(note.soft, [1.0, SOFT_SPEED])
}

fn softening(note: &NoteState) -> f32 {
    curve(note.soft, [1.0, SOFT_FELT])
}

fn stroke(settings: &Settings, note: &NoteState, position: f32, hz: f32) -> Stroke {
    let hardness = pluck_hardness(settings);
    let slip_s = curve(hardness, SLIP_S)
        * power(SOFT_SLIP, 1.0 - note.velocity)
        * power(MIDDLE_C_HZ / hz, SLIP_SLOPE);
    let slip_s = (slip_s / libm::sqrtf(softening(note))).min(LONGEST_SLIP_PERIODS / hz);
    let force_n =
        curve(along_keys(note.key_pitch), PLUCK_N) * curve(position, PLACE_FORCES) * strength(note);
    let levelling = match settings.exciter() {
        ExciterKind::Own => 1.0,
        _ => curve(along_keys(note.key_pitch), EXCITER_FORCES),
    };
    Stroke {
        roughness: curve(hardness, ROUGHNESS),
        grain: note.name.key.into(),
        ..Stroke::finger(levelling * force_n, slip_s)
    }
}

fn throw(settings: &Settings, note: &NoteState, position: f32, strung: f32) -> Throw {
    let hardness = settings.share(Param::Hardness);
    let hammers = &settings.soundboard().hammers;
    let key = along_keys(note.key_pitch);
    let lightness = power(strung, LIGHTER_HAMMER);
    let speed = hammers.speed * curve(hardness, SPEED_FACTORS) * curve(position, PLACE_SPEEDS);
    let stiffness = curve(key, hammers.felt) * curve(hardness, FELT_FACTORS) * softening(note);
    Throw {
        mass_kg: curve(key, hammers.mass_kg) * curve(hardness, MASS_FACTORS) * lightness,
        speed: speed * strength(note) / lightness,
        stiffness: stiffness * lightness * lightness * lightness,
    }
}
