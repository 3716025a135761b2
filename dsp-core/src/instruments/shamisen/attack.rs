//! What the bachi and the left hand do to the string and to the skin in each technique.
//!
//! Every constant is voicing. Those of the downstroke are fitted to recordings, as
//! `docs/shamisen.md` tells; the other techniques follow descriptions of them.

use super::stringing::{NECK_ST, PLANES};
use super::technique::Technique;
use crate::exciter::{Blow, Pulse, Stroke};
use crate::math::{Noise, curve, interval_ratio, power};
use crate::params::{ExciterKind, Param, Settings};
use crate::player::{Hammered, NoteState, curves};

/// The force at which the hardest stroke lets the string go.
const FORCE_N: f32 = 2.2;
/// From the bachi's meeting the string to its letting go. Recordings show 11 to 18 ms; a keyboard
/// player needs less.
const DRAW_S: f32 = 0.010;
/// The time that the string takes to slip off at full velocity, and its factors along Hardness.
const SLIP_S: f32 = 2.03e-5;
const SOFTNESS: [f32; 3] = [14.0, 1.0, 0.4];
/// The powers of the string's shortening by which it slips off the bachi more slowly, and by which the force changes.
const SLIP_GROWTH: f32 = 1.55;
const FORCE_GROWTH: f32 = -0.0258;
/// The softest stroke slips this many times more slowly.
const SOFT_SLIP: f32 = 12.0;
/// The share of the force in the click of the bachi's edge, about 20 dB under the strike.
const CLICK: f32 = 0.254;
/// Its factors along Hardness. The blow on the skin follows their root.
const EDGE: [f32; 3] = [0.4, 1.0, 2.0];
/// The stroke's angle from the string's first plane, and the share by which its force wavers as the
/// string scrapes along the edge.
const ANGLE: f32 = 1.14;
const ROUGHNESS: f32 = 0.01;

/// The bachi's distance from the bridge on an open string, as a share of it.
pub(super) const USUAL_PLACE: f32 = 0.109;
/// The factors on that along Pluck Position.
const PLACE_FACTORS: [f32; 3] = [0.25, 1.0, 4.0];
/// The power of the string's shortening by which that share grows: the right hand stays almost where it is.
const PLACE_GROWTH: f32 = 0.848;
/// The share stops short of the string's middle.
const FURTHEST_PLACE: f32 = 0.45;
/// Where the left hand plucks or taps, as a share of the sounding string.
const LEFT_HAND_PLACE: f32 = 0.86;

/// By the neck the skin is tight, so a blow there is quiet and clicky. These are the factors on its
/// impulse and length at maebachi, and what ushirobachi adds to each.
const FRONT_IMPULSE: f32 = 0.3;
const BACK_IMPULSE: f32 = 1.0;
const FRONT_LENGTH: f32 = 0.5;
const BACK_LENGTH: f32 = 0.7;

/// How far each figure strays at full Variation: the angle in radians, and the others as shares.
const ANGLE_VARIATION: f32 = 0.25;
const STRENGTH_VARIATION: f32 = 0.3;
const SLIP_VARIATION: f32 = 0.3;
const PLACE_VARIATION: f32 = 0.08;
const HIT_PLACE_VARIATION: f32 = 0.05;
const HIT_IMPULSE_VARIATION: f32 = 0.08;
const HIT_LAG_VARIATION: f32 = 0.1;

/// A technique, as factors on the downstroke.
struct Manner {
    /// The left hand works from the far end, so it pulls the other way to meet the ridge alike.
    force: f32,
    draw: f32,
    /// Flesh is far softer than the bachi's edge.
    slip: f32,
    /// The most of a period that the slip takes.
    longest_slip: f32,
    click: f32,
    /// At 1 it matches the string on both sides, which stills it soonest.
    grip: f32,
    is_left_hand: bool,
    hits_skin: bool,
}

const TATAKI: Manner = Manner {
    force: 1.0,
    draw: 1.0,
    slip: 1.0,
    longest_slip: f32::INFINITY,
    click: 1.0,
    grip: 1.0,
    is_left_hand: false,
    hits_skin: true,
};
const SUKUI: Manner = Manner {
    force: 0.65,
    draw: 0.7,
    slip: 2.5,
    hits_skin: false,
    ..TATAKI
};
/// In place of the bachi: a small pick, and the right hand's fingertip. Neither reaches the skin.
const PLECTRUM: Manner = Manner {
    force: 1.17,
    draw: 0.5,
    slip: 1.8,
    click: 0.4,
    hits_skin: false,
    ..TATAKI
};
const FINGER: Manner = Manner {
    force: 1.4,
    slip: 9.0,
    longest_slip: 0.27,
    click: 0.0,
    ..PLECTRUM
};
/// A hammer is as loud as a sharp pluck with this force. It comes from the other side, or the string
/// would lock onto the ridge and sound sharp.
const HAMMER: Manner = Manner {
    force: -2.0,
    ..PLECTRUM
};
const HAJIKI: Manner = Manner {
    force: -0.73,
    draw: 0.5,
    slip: 17.0,
    longest_slip: f32::INFINITY,
    click: 0.0,
    grip: 0.4,
    is_left_hand: true,
    hits_skin: false,
};
const UCHI: Manner = Manner {
    force: -0.32,
    draw: 0.07,
    slip: 21.0,
    grip: 0.0,
    ..HAJIKI
};

/// The bachi's share of an open string from the bridge, for Pluck Position from 0 to 1.
pub(crate) fn pluck_place(fraction: f32) -> f32 {
    USUAL_PLACE * curve(fraction, PLACE_FACTORS)
}

/// The string that is to be sounded.
pub(super) struct Stopped<'a> {
    pub note: &'a NoteState,
    /// From the open string to the finger.
    pub stop_st: f32,
    /// In kg/s.
    pub impedance: f32,
    pub hz: f32,
}

/// The bachi's blow on the skin.
pub(super) struct Hit {
    pub blow: Pulse,
    /// From maebachi at 0 to ushirobachi at 1.
    pub place: f32,
}

/// What a stroke does.
pub(super) struct Attack {
    pub blows: [Blow; PLANES],
    /// Its share in each plane.
    pub shares: [f32; PLANES],
    /// As a share of the sounding string.
    pub place: f32,
    pub hit: Option<Hit>,
}

impl Attack {
    pub fn new(
        technique: Technique,
        string: Stopped<'_>,
        settings: &Settings,
        noise: &mut Noise,
    ) -> Self {
        let manner = match (technique, settings.exciter()) {
            (Technique::Hajiki, _) => HAJIKI,
            (Technique::Uchi, _) => UCHI,
            (Technique::Sukui, ExciterKind::Own) => SUKUI,
            (_, ExciterKind::Own) => TATAKI,
            (_, ExciterKind::Plectrum) => PLECTRUM,
            (_, ExciterKind::Hammer) => HAMMER,
            (_, ExciterKind::Finger | ExciterKind::Bow) => FINGER,
        };
        let mut vary = |most: f32| 1.0 + most * settings.share(Param::Variation) * noise.next();
        let velocity = string.note.velocity;
        let hardness = settings.share(Param::Hardness);
        let softness = curve(hardness, SOFTNESS) * power(SOFT_SLIP, 1.0 - velocity);
        let edge = curve(hardness, EDGE);
        let strength = curves::loudness(velocity) * string.note.volume * vary(STRENGTH_VARIATION);
        let shortening = interval_ratio(string.stop_st.min(NECK_ST));
        let slower = if manner.is_left_hand {
            1.0
        } else {
            power(shortening, SLIP_GROWTH)
        };
        let slip_s = SLIP_S * slower * softness * vary(SLIP_VARIATION) * manner.slip;
        let stroke = Stroke {
            force_n: FORCE_N * power(shortening, FORCE_GROWTH) * strength * manner.force,
            draw_s: DRAW_S * manner.draw,
            slip_s: slip_s.min(manner.longest_slip / string.hz),
            click: CLICK * edge * manner.click,
            grip_kg_s: 2.0 * string.impedance * manner.grip,
            roughness: ROUGHNESS,
            grain: vary(1.0).to_bits(),
        };
        let (sine, cosine) = libm::sincosf(ANGLE + vary(ANGLE_VARIATION) - 1.0);
        let shares = [cosine, sine];

        let position = curves::position(settings, Param::PluckPosition, string.note);
        let bachi_place =
            pluck_place(position) * power(shortening, PLACE_GROWTH) * vary(PLACE_VARIATION);
        let place = if manner.is_left_hand {
            LEFT_HAND_PLACE
        } else {
            bachi_place.min(FURTHEST_PLACE)
        };

        let blow = if settings.exciter() == ExciterKind::Hammer && !manner.is_left_hand {
            let hammered = Hammered {
                hz: string.hz,
                impedance: string.impedance,
                place,
                pluck_n: stroke.force_n.abs(),
            };
            hammered
                .blow(settings, string.note)
                .share(manner.force.signum())
        } else {
            Blow::Pluck(stroke)
        };

        let design = settings.shamisen().hit;
        let back = (settings.share(Param::BachiPlace) * vary(HIT_PLACE_VARIATION)).min(1.0);
        let amount = 2.0 * settings.share(Param::BachiHit);
        // The velocity counts once more than in the stroke, so the skin's share grows with it.
        let weight = libm::sqrtf(edge) * amount * strength * velocity;
        let impulse = design.impulse
            * weight
            * (FRONT_IMPULSE + BACK_IMPULSE * back)
            * vary(HIT_IMPULSE_VARIATION);
        let length_s =
            design.length_s * (FRONT_LENGTH + BACK_LENGTH * back) * libm::sqrtf(softness);
        let delay_s = DRAW_S + design.lag_s * vary(HIT_LAG_VARIATION);
        let hit = Hit {
            blow: Pulse::new(-impulse, length_s)
                .bouncing(design.flight_s, design.restitution)
                .after(delay_s),
            place: back,
        };
        Self {
            blows: shares.map(|share| blow.share(share)),
            shares,
            place,
            hit: manner.hits_skin.then_some(hit),
        }
    }
}
