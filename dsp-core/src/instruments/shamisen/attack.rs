//! What the bachi and the left hand do to the string and to the skin in each technique. All constants are voicing.

use super::stay::Stay;
use super::technique::Technique;
use crate::designs::Manner;
use crate::exciter::Pulse;
use crate::math::{Noise, curve, interval_ratio, power};
use crate::params::{ExciterKind, Param, Settings};
use crate::player::{Attack, OPEN_ST, Plucked, Stray};

/// The left hand plucks where its finger stood for the note before: up to this many semitones over
/// the new one. Otherwise it plucks at this share of the sounding string.
const FURTHEST_FINGER_ST: f32 = 4.0;
const LEFT_HAND_PLACE: f32 = 0.86;
/// By the neck the skin is tight, so a blow there is quiet and clicky. These are the factors on its
/// impulse and length at maebachi, and what ushirobachi adds to each.
const FRONT_IMPULSE: f32 = 0.3;
const BACK_IMPULSE: f32 = 1.0;
const FRONT_LENGTH: f32 = 0.5;
const BACK_LENGTH: f32 = 0.7;
/// The shares by which the blow's place, impulse and lag stray at full Variation.
const VARIATION: [f32; 3] = [0.05, 0.08, 0.1];

/// The bachi's blow on the skin.
pub(super) struct Hit {
    pub blow: Pulse,
    pub stay: Stay,
    /// From maebachi at 0 to ushirobachi at 1.
    pub place: f32,
}

/// What `technique` does to `string`, whose finger has come from `from_st` semitones higher, and to the skin if it reaches that.
pub(super) fn attack(
    technique: Technique,
    string: Plucked<'_>,
    from_st: f32,
    settings: &Settings,
    noise: &mut Noise,
) -> (Attack, Option<Hit>) {
    let design = settings.shamisen();
    let mut pluck = |manner: &Manner, string| {
        design
            .pluck
            .attack(manner, string, settings, Stray::drawn(noise))
    };
    let is_own = settings.exciter() == ExciterKind::Own;
    let (attack, hits_skin) = match technique {
        Technique::Hajiki => {
            let place = left_hand_place(from_st);
            // Near the end the string is harder to pull aside.
            let harder = libm::sqrtf((1.0 - LEFT_HAND_PLACE) / (1.0 - place));
            let manner = Manner {
                force: design.hajiki.force * harder,
                ..design.hajiki
            };
            let string = Plucked {
                shortening: 1.0,
                ..string
            };
            (
                Attack {
                    place,
                    ..pluck(&manner, string)
                },
                false,
            )
        }
        Technique::Sukui if is_own => (pluck(&design.sukui, string), false),
        _ => (pluck(&design.pluck.manner(settings), string), is_own),
    };
    let hit = hit(attack.strength, string.note.velocity, settings, noise);
    (attack, hits_skin.then_some(hit))
}

fn left_hand_place(from_st: f32) -> f32 {
    if (OPEN_ST..FURTHEST_FINGER_ST).contains(&from_st) {
        interval_ratio(-from_st)
    } else {
        LEFT_HAND_PLACE
    }
}

fn hit(strength: f32, velocity: f32, settings: &Settings, noise: &mut Noise) -> Hit {
    let (design, pluck) = (&settings.shamisen().hit, &settings.shamisen().pluck);
    let [further, stronger, later] =
        VARIATION.map(|most| 1.0 + most * settings.share(Param::Variation) * noise.next());
    // The blow follows the root of what Hardness and the velocity do to the pluck.
    let beside_usual =
        |values: [f32; 3]| curve(settings.share(Param::Hardness), values) / values[1];
    let softness = beside_usual(pluck.slip_s) * power(pluck.soft_slip, 1.0 - velocity);
    // The velocity counts once more than in the stroke, so the skin's share grows with it.
    let weight = libm::sqrtf(beside_usual(pluck.click))
        * 2.0
        * settings.share(Param::BachiHit)
        * strength
        * velocity;

    let back = (settings.share(Param::BachiPlace) * further).min(1.0);
    let impulse = design.impulse * weight * (FRONT_IMPULSE + BACK_IMPULSE * back) * stronger;
    let length_s = design.length_s * (FRONT_LENGTH + BACK_LENGTH * back) * libm::sqrtf(softness);
    let blow = Pulse::new(-impulse, length_s).bouncing(design.flight_s, design.restitution);
    let lands_s = pluck.draw_s + design.lag_s * later;
    let grip_kg_s = design.grip_kg_s * 2.0 * settings.share(Param::BachiHit);
    Hit {
        blow: blow.after(lands_s),
        stay: Stay {
            lands_s,
            leaves_s: lands_s + design.stay_s,
            easing: grip_kg_s / design.stay_s,
        },
        place: back,
    }
}
