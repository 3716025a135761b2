//! The ways of sounding a string, as what the bachi and the left hand do to it and to the skin.
//!
//! The times, places and impulses are voiced against recordings, as `docs/shamisen.md` tells.

use crate::contact::{Pulse, Stroke};
use crate::instruments::voice::{self, Voice};
use crate::math::{Noise, curve, power};
use crate::params::{Param, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Technique {
    /// Down through the string onto the skin.
    Tataki,
    /// A softer upstroke that misses the skin.
    Sukui,
    /// Those two by turns.
    Alternate,
    /// A pluck with a finger of the left hand.
    Hajiki,
    /// A finger of the left hand taps the string onto the neck.
    Uchi,
    /// A slide to the note.
    Suri,
    /// A stroke that the hand stops at once.
    Keshi,
}

/// The force at which the hardest stroke lets the string go.
const FORCE_N: f32 = 2.2;
/// From the bachi's meeting the string to its letting go. Recordings show 11 to 18 ms; a keyboard
/// player needs less.
const DRAW_S: f32 = 0.010;
/// The time that the string takes to slip off at full velocity, and its factors along Hardness.
const SLIP_S: f32 = 0.0358e-3;
const SOFTNESS: [f32; 3] = [14.0, 1.0, 0.4];
/// The softest stroke slips this many times more slowly.
const SOFT_SLIP: f32 = 12.0;
/// The share of the force in the click of the bachi's edge, about 20 dB under the strike.
const CLICK: f32 = 0.26;
/// Its factors along Hardness. The blow on the skin follows their root.
const EDGE: [f32; 3] = [0.4, 1.0, 2.0];
/// The bachi's distance from the bridge on an open string, as a share of it, and the power of the
/// string's shortening by which that share grows: the right hand stays almost where it is.
pub(super) const PLUCK_PLACE: f32 = 0.104;
const PLACE_GROWTH: f32 = 0.972;
/// The factors on that along Pluck Position.
const PLACE_FACTORS: [f32; 3] = [0.25, 1.0, 4.0];
/// The hardest blow on the skin at the middle of Skin Hit, in N·s; its length; and its lag.
const HIT_IMPULSE: f32 = 0.77e-3;
const HIT_S: f32 = 0.115e-3;
const HIT_LAG_S: f32 = 1.98e-3;
/// Where the left hand plucks or taps, as a share of the sounding string.
const LEFT_HAND_PLACE: f32 = 0.86;

/// What a stroke does.
pub(super) struct Attack {
    pub stroke: Stroke,
    /// As a share of the sounding string.
    pub place: f32,
    /// The blow on the skin, and its place from maebachi to ushirobachi.
    pub hit: Option<(Pulse, f32)>,
}

impl Technique {
    /// In the order of the parameter's choices.
    pub const ALL: [Self; 7] = [
        Self::Tataki,
        Self::Sukui,
        Self::Alternate,
        Self::Hajiki,
        Self::Uchi,
        Self::Suri,
        Self::Keshi,
    ];

    /// The attack for the note of `voice`, with a finger `stop_st` semitones up the neck.
    pub fn attack(
        self,
        voice: &Voice,
        stop_st: f32,
        settings: &Settings,
        noise: &mut Noise,
    ) -> Attack {
        let mut vary = |most: f32| 1.0 + most * settings.share(Param::Variation) * noise.next();
        let velocity = voice.hand.touch.velocity;
        let softness =
            curve(settings.share(Param::Hardness), SOFTNESS) * power(SOFT_SLIP, 1.0 - velocity);
        let strength = voice::loudness(velocity) * vary(0.3);
        let force_n = FORCE_N * strength;
        let edge = curve(settings.share(Param::Hardness), EDGE);
        let click = CLICK * edge;
        let bachi = Stroke {
            force_n,
            draw_s: DRAW_S,
            slip_s: SLIP_S * softness * vary(0.3),
            click,
            grip: 1.0,
        };
        let shortening = libm::exp2f(PLACE_GROWTH * stop_st.min(24.0) / 12.0);
        let place =
            (PLUCK_PLACE * shortening * voice.pluck_place(settings, PLACE_FACTORS) * vary(0.08))
                .min(0.45);

        // The skin's share grows with velocity. By the neck the skin is tight: quiet and clicky.
        let back = (settings.share(Param::BachiPlace) * vary(0.05)).min(1.0);
        let amount = 2.0 * settings.share(Param::BachiHit);
        let impulse = HIT_IMPULSE
            * libm::sqrtf(edge)
            * amount
            * strength
            * velocity
            * (0.3 + back)
            * vary(0.08);
        let length_s = HIT_S * (0.5 + 0.7 * back) * libm::sqrtf(softness);
        let hit = Some((
            Pulse::new(-impulse, length_s, DRAW_S + HIT_LAG_S * vary(0.1)),
            back,
        ));

        // A share of the downstroke's force, the draw, and a factor on its slip: flesh is far softer
        // than the bachi's edge.
        let softer = |force: f32, draw_s: f32, slip: f32, click: f32, grip: f32| Stroke {
            force_n: force_n * force,
            draw_s,
            slip_s: bachi.slip_s * slip,
            click,
            grip,
        };
        // The left hand works from the far end, so it pulls the other way to meet the ridge alike.
        match self {
            Self::Tataki | Self::Alternate | Self::Suri | Self::Keshi => Attack {
                stroke: bachi,
                place,
                hit,
            },
            Self::Sukui => Attack {
                stroke: softer(0.65, 0.7 * DRAW_S, 2.5, click, 1.0),
                place,
                hit: None,
            },
            Self::Hajiki => Attack {
                stroke: softer(-0.65, 0.5 * DRAW_S, 10.0, 0.0, 0.4),
                place: LEFT_HAND_PLACE,
                hit: None,
            },
            Self::Uchi => Attack {
                stroke: softer(-0.37, 0.07 * DRAW_S, 12.0, 0.0, 0.0),
                place: LEFT_HAND_PLACE,
                hit: None,
            },
        }
    }
}
