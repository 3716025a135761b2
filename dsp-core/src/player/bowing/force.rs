//! How hard the player presses, and so how bright the string is.
//!
//! The string's losses round the Helmholtz corner, and the bow sharpens it again at each pass, the
//! more the nearer its force is to Schelleng's (1973) maximum, 2Z·v/(β·Δμ). Forces here are shares
//! of that maximum. A player who kept one share would have one tone. This one leans in as the bow
//! goes faster or nears the bridge, and lightens it for quiet notes and over the fingerboard,
//! always between the least force that holds the note and the most.
//!
//! All constants are voicing.

use crate::math::{curve, power};
use core::ops::RangeInclusive;

/// The bow's share of the string from the bridge, β, along Bow Position.
pub(super) const USUAL_PLACE: f32 = 0.11;
const PLACE: [f32; 3] = [0.06, USUAL_PLACE, 0.2];

/// The speed in m/s of a key at velocity 100, with Bow Speed in the middle.
const USUAL_SPEED: f32 = 0.21;
/// The share at that speed and the usual place.
const USUAL_SHARE: f32 = 0.24;
/// It goes as these powers of the speed, and of the nearness to the bridge, 1/β.
const SPEED_POWER: f32 = 1.4;
const NEARNESS_POWER: f32 = 3.1;

/// The least share that safely holds a note at the usual place, and the power of 1/β by which
/// that rises: Schelleng's minimum, with a margin.
const LEAST_SHARE: f32 = 0.052;
const LEAST_NEARNESS_POWER: f32 = 2.3;
/// Beyond this share the note roughens.
const MOST_SHARE: f32 = 0.52;

/// The part of Bow Force in which the player keeps between those limits.
const CLEAN_KNOB: RangeInclusive<f32> = 0.3..=0.7;
/// The factors on the share at its ends and its middle.
const CLEAN_FACTORS: [f32; 3] = [0.45, 1.0, 1.8];
/// Below it: the shares at the bottom of the knob and halfway up, and the power of 1/β by which they rise.
const WHISTLE_SHARES: [f32; 2] = [0.03, 0.051];
const WHISTLE_NEARNESS_POWER: f32 = 1.25;
/// They fall to no less than this factor: under a lighter bow the string would hardly sound.
const LEAST_WHISTLE_FACTOR: f32 = 0.66;
/// Above it: the shares halfway up, where the note breaks, and at the top of the knob.
const BREAKING_SHARE: f32 = 0.9;
const SCRATCH_SHARE: f32 = 2.4;

/// The bow's share of the string from the bridge, for Bow Position from 0 to 1.
pub(crate) fn bow_place(position: f32) -> f32 {
    curve(position, PLACE)
}

/// The share of Schelleng's maximum for Bow Force from 0 to 1, at a speed in m/s and a place.
/// The hand departs from its usual force by the factor `firmness`, but not out of the limits.
pub(crate) fn bow_share(knob: f32, firmness: f32, speed: f32, place: f32) -> f32 {
    let nearness = USUAL_PLACE / place;
    let whistling = power(nearness, WHISTLE_NEARNESS_POWER).max(LEAST_WHISTLE_FACTOR);
    // Over the fingerboard it stays above the whistle's shares, so that the knob always adds force.
    let least = LEAST_SHARE * power(nearness, LEAST_NEARNESS_POWER).max(whistling);
    let usual =
        USUAL_SHARE * power(speed / USUAL_SPEED, SPEED_POWER) * power(nearness, NEARNESS_POWER);
    let (lightest, firmest) = CLEAN_KNOB.into_inner();
    let factor = curve((knob - lightest) / (firmest - lightest), CLEAN_FACTORS);
    let clean = under(over(usual * factor * firmness, least), MOST_SHARE);
    if knob < lightest {
        let [bottom, halfway] = WHISTLE_SHARES.map(|share| share * whistling);
        curve(knob / lightest, [bottom, halfway, clean])
    } else if knob > firmest {
        let beyond = (knob - firmest) / (1.0 - firmest);
        curve(beyond, [clean, BREAKING_SHARE, SCRATCH_SHARE])
    } else {
        clean
    }
}

/// `share` kept above `least`, with no corner.
fn over(share: f32, least: f32) -> f32 {
    libm::sqrtf(share * share + least * least)
}

/// `share` kept under `most`, with no corner.
fn under(share: f32, most: f32) -> f32 {
    let squared = (share / most) * (share / most);
    share / libm::sqrtf(libm::sqrtf(1.0 + squared * squared))
}
