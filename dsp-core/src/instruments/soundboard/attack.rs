//! The hammer or the finger that sounds one of the soundboard's keys.
//!
//! All constants are voicing.

use super::scale::along_keys;
use crate::designs::at_pitch;
use crate::exciter::{Blow, Throw};
use crate::math::{Noise, curve, power};
use crate::params::{ExciterKind, Param, Settings};
use crate::player::{Attack, NoteState, Plucked, Stray, curves};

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
const SOFT_FELT: f32 = 0.2;
/// Under this share of the hardest blow, the felt is cubic again.
const LEAST_LOUDNESS: f32 = 0.03;

/// What a key does to its `strings`, which are the share `strung` of those that a piano has for it.
///
/// A piano's hammers are made for their keys, so they come from its design and are not matched to a pluck.
pub(super) fn attack(
    strings: Plucked<'_>,
    strung: f32,
    settings: &Settings,
    noise: &mut Noise,
) -> Attack {
    let design = settings.soundboard();
    let note = strings.note;
    let mut manner = design.pluck.manner(settings);
    let strength = at_pitch(design.scale.strength, note.key_pitch);
    manner.force *= strength * curve(note.soft, [1.0, SOFT_SPEED]);
    manner.slip /= libm::sqrtf(curve(note.soft, [1.0, SOFT_FELT]));
    let mut attack = design
        .pluck
        .attack(&manner, strings, settings, Stray::drawn(noise));
    let is_own = settings.exciter() == ExciterKind::Own;
    if manner.is_hammer || (is_own && !settings.is_on(Param::SoundboardAction)) {
        let throw = throw(settings, note, strung);
        attack.blow = Blow::Hammer {
            throw,
            impedance: strings.impedance,
        }
        .share(design.scale.volume(note));
    }
    attack.place *= curve(along_keys(note.key_pitch), design.hammers.place_factors);
    attack
}

fn throw(settings: &Settings, note: &NoteState, strung: f32) -> Throw {
    let position = curves::position(settings, Param::PluckPosition, note);
    let hardness = settings.share(Param::Hardness);
    let hammers = &settings.soundboard().hammers;
    let key = along_keys(note.key_pitch);
    let lightness = power(strung, LIGHTER_HAMMER);
    let speed = hammers.speed * curve(hardness, SPEED_FACTORS) * curve(position, PLACE_SPEEDS);
    // The felt is cubic. This K gives a softer blow the length that it would have with the design's exponent.
    let loudness = curves::loudness(note.velocity);
    let softening = 2.0 * (hammers.exponent - 3.0) / (hammers.exponent + 1.0);
    let stiffness = curve(key, hammers.felt)
        * power(loudness.max(LEAST_LOUDNESS), softening)
        * curve(hardness, FELT_FACTORS)
        * curve(note.soft, [1.0, SOFT_FELT]);
    Throw {
        mass_kg: curve(key, hammers.mass_kg) * curve(hardness, MASS_FACTORS) * lightness,
        speed: speed * loudness * curve(note.soft, [1.0, SOFT_SPEED]) / lightness,
        stiffness: stiffness * lightness * lightness * lightness,
    }
}
