//! How a player's strokes differ. No two in a row meet the string at one place or angle, or press it alike.
//!
//! Each of those steps through its range by an irrational share of it, so that it never comes near to its last value.

use crate::math::Noise;
use crate::player::Stray;

/// The shares for the angle, the place and the pressure.
const STEPS: [f32; 3] = [0.549_7, 0.414_2, 0.618_0];
/// A phrase after a silence begins so many strokes further on than the last one did.
const PHRASE_STEPS: u64 = 6;
/// After so many it repeats, so that its count stays exact.
const STROKES: u64 = 10_000;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Fingers {
    strokes: u64,
}

impl Fingers {
    /// For the phrase that `seed` counts from 1. The very first stroke is the usual one.
    pub fn new(seed: u64) -> Self {
        Self {
            strokes: (seed.wrapping_sub(1) % STROKES) * PHRASE_STEPS,
        }
    }

    /// The next stroke, and the pressure on its string from −1 to 1.
    pub fn next(&mut self, noise: &mut Noise) -> (Stray, f32) {
        let strokes = (self.strokes % STROKES) as f32;
        self.strokes += 1;
        let [angle, place, pressure] = STEPS.map(|step| 2.0 * ((0.5 + strokes * step) % 1.0) - 1.0);
        (
            Stray {
                angle,
                place,
                ..Stray::drawn(noise)
            },
            pressure,
        )
    }
}
