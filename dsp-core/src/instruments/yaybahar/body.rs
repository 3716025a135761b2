//! The yaybahar's neck and frame, as the sound that the bridge's force makes on two sides of them.
//!
//! A wooden body has hundreds of narrow modes, and each radiates with a strength and a sign of its
//! own. Their sum has peaks and dips a few tens of hertz apart, so the least change of pitch moves
//! each partial's level by its own amount.
//!
//! The modes are drawn by seed, and all constants are voicing, beside recordings of a cello.

use crate::STEP_S;
use crate::math::vector::flat_mut;
use crate::math::{HighPass, Lanes, Noise};
use crate::modal::bank::{self, DEPTH, GROUP, Group};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::{Simd, prelude::*};

const GROUPS: usize = 2;
const MODES: usize = GROUPS * GROUP;
/// The lowest mode. The others follow it evenly, as a plate's do, at about this spacing.
const LOWEST_HZ: f32 = 95.0;
const SPACING_HZ: f32 = 24.0;
/// From about here up modes overlap, and fewer can stand for them: the spacing grows with frequency.
const THINNING_HZ: f32 = 1_700.0;
/// Spruce and maple, with their radiation.
const Q: f32 = 62.0;
/// What the player's hold adds to every decay rate, which counts for the low modes.
const HELD_PER_S: f32 = 15.0;
/// Below this frequency the modes of the whole move together, and their sum is smooth: the
/// force comes straight through. The narrow modes take over above it.
const SMOOTH_HZ: f32 = 800.0;
/// The share of the narrow modes' level that is left at the lowest frequencies.
const LOW_MODES: f32 = 0.35;
/// The share of each mode's power that both sides have in common.
const COMMON: f32 = 0.7;
/// Of the bodies that were drawn, this one has the most even keys.
const SEED: u64 = 86;

#[derive(Zeroable)]
pub(super) struct Body {
    sides: [[Group; GROUPS]; 2],
    /// The smooth part is what this filter takes away.
    smooth: HighPass,
}

impl Body {
    pub fn still(&mut self) {
        self.sides
            .as_flattened_mut()
            .iter_mut()
            .for_each(Group::still);
        self.smooth = HighPass::zeroed();
    }

    /// Draws its modes.
    #[inline(always)]
    pub fn prepare<S: Simd>(&mut self, simd: S) {
        let mut angles = [Lanes::zeroed(); GROUPS * DEPTH];
        let mut peaks = [angles; 2];
        let mut noise = Noise::seeded(SEED);
        let mut middle_hz = LOWEST_HZ;
        for mode in 0..MODES {
            let spacing_hz = SPACING_HZ * libm::hypotf(1.0, middle_hz / THINNING_HZ);
            let hz = middle_hz + 0.5 * spacing_hz * noise.next();
            middle_hz += spacing_hz;
            flat_mut(&mut angles)[mode] = TAU * hz * STEP_S;

            // Peaks of this height pass white noise at its own level.
            let even = libm::sqrtf(2.0 * spacing_hz / (PI * hz / Q + HELD_PER_S));
            let level = libm::hypotf(hz, LOW_MODES * SMOOTH_HZ) / libm::hypotf(hz, SMOOTH_HZ);
            let common = libm::sqrtf(COMMON) * noise.next_unit();
            for side in &mut peaks {
                let own = libm::sqrtf(1.0 - COMMON) * noise.next_unit();
                flat_mut(side)[mode] = even * level * (common + own);
            }
        }
        for (groups, peaks) in self.sides.iter_mut().zip(&peaks) {
            for (index, (angle, peak)) in angles.iter().zip(peaks).enumerate() {
                let angle = angle.load(simd);
                let decay = angle.mul_add(0.5 / Q, HELD_PER_S * STEP_S);
                // A mode of unit gain peaks at 1/2σk.
                groups[index / DEPTH].tune(
                    index % DEPTH,
                    angle,
                    decay,
                    peak.load(simd) * decay * 2.0,
                );
            }
        }
    }

    /// Writes what `force`, which is at most a tick long, makes on each side.
    #[inline(always)]
    pub fn radiate<S: Simd>(
        &mut self,
        simd: S,
        force: &[f32],
        left: &mut [f32],
        right: &mut [f32],
    ) {
        for (sample, &force) in left.iter_mut().zip(force) {
            *sample = force - self.smooth.process(force, SMOOTH_HZ);
        }
        right.copy_from_slice(left);
        for (groups, sound) in self.sides.iter_mut().zip([left, right]) {
            bank::ring(simd, groups, force, sound);
        }
    }
}
