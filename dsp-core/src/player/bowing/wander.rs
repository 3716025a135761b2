//! The small unsteadiness of a player's hands. All constants are voicing.

use crate::math::{Noise, Smoother};
use bytemuck::Zeroable;

/// The deviations at full Variation. Those of the bow are shares of its speed, force and place.
const SPEED: f32 = 0.1;
const FORCE: f32 = 0.3;
const PLACE: f32 = 0.08;
const PITCH_ST: f32 = 0.07;

/// Each stage's time constant for the tremor itself, and for the drift that the player notices and
/// takes out again.
const TREMOR_S: f32 = 0.04;
const DRIFT_S: f32 = 0.08;
/// The factor that brings what is left to a deviation of about 1.
const GAIN: f32 = 19.0;

/// How far the hands now are from what is asked. Zeroed, they are steady.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Strays {
    /// Shares of the bow's speed, force and place.
    pub speed: f32,
    pub force: f32,
    pub place: f32,
    pub pitch_st: f32,
}

#[derive(Zeroable)]
pub(super) struct Wander {
    speed: Tremor,
    force: Tremor,
    place: Tremor,
    pitch: Tremor,
}

impl Wander {
    /// Moves on by a tick, with Variation from 0 to 1.
    pub fn next(&mut self, noise: &mut Noise, variation: f32) -> Strays {
        Strays {
            speed: variation * SPEED * self.speed.next(noise),
            force: variation * FORCE * self.force.next(noise),
            place: variation * PLACE * self.place.next(noise),
            pitch_st: variation * PITCH_ST * self.pitch.next(noise),
        }
    }
}

#[derive(Zeroable)]
struct Tremor {
    tremor: Smoother,
    drift: Smoother,
}

impl Tremor {
    /// The deviations beyond which it is cut off.
    const MOST: f32 = 2.5;

    /// Moves on by a tick. The result has a mean of 0, and a deviation of about 1.
    fn next(&mut self, noise: &mut Noise) -> f32 {
        let tremor = self.tremor.follow(noise.next(), TREMOR_S);
        let rest = GAIN * (tremor - self.drift.follow(tremor, DRIFT_S));
        rest.clamp(-Self::MOST, Self::MOST)
    }
}
