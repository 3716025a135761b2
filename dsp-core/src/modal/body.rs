//! A wooden box, as the sound pressure that a force on its bridge makes on two sides of it.

use super::bank::{self, DEPTH, GROUP, Group};
use crate::STEP_S;
use crate::math::vector::flat_mut;
use crate::math::{Lanes, Noise};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::Simd;

/// A guitar's signature modes, which both sides share: frequency in Hz, Q, and the height of the
/// peak above the smooth response. They are the air mode, the top and back, and the top's dipoles.
const SIGNATURE: [(f32, f32, f32); 5] = [
    (102.0, 12.0, 0.7),
    (196.0, 14.0, 0.9),
    (247.0, 20.0, 0.6),
    (392.0, 20.0, 0.7),
    (530.0, 24.0, 0.7),
];
/// Above those, modes are many and irregular. They are drawn by seed, evenly in log frequency.
const SCATTER_HZ: (f32, f32) = (300.0, 7000.0);
/// Spruce, with its radiation.
const SCATTER_Q: f32 = 40.0;
/// The root-mean-square height of their peaks above and below the smooth response.
const SCATTER_PEAK: f32 = 0.3;
/// The smooth response: the sum of all the modes too high to list.
const DIRECT: f32 = 0.6;

#[derive(Zeroable)]
struct Side {
    modes: [Group; 1],
    /// For a body of size 1: ωk, 1/2Q, and the peak's height.
    angle: [Lanes; DEPTH],
    loss: [Lanes; DEPTH],
    peak: [Lanes; DEPTH],
}

#[derive(Zeroable)]
pub(crate) struct Body {
    sides: [Side; 2],
    size: f32,
}

impl Body {
    pub(crate) fn prepare(&mut self) {
        for (seed, side) in (1..).zip(&mut self.sides) {
            let mut noise = Noise::seeded(seed);
            for mode in 0..GROUP {
                let (hz, q, peak) = SIGNATURE.get(mode).copied().unwrap_or_else(|| {
                    let place = ((mode - SIGNATURE.len()) as f32 + 0.5 * noise.next())
                        / (GROUP - SIGNATURE.len()) as f32;
                    let hz = SCATTER_HZ.0 * libm::powf(SCATTER_HZ.1 / SCATTER_HZ.0, place);
                    (
                        hz,
                        SCATTER_Q,
                        SCATTER_PEAK * libm::sqrtf(3.0) * noise.next(),
                    )
                });
                flat_mut(&mut side.angle)[mode] = TAU * hz * STEP_S;
                flat_mut(&mut side.loss)[mode] = 0.5 / q;
                flat_mut(&mut side.peak)[mode] = peak;
            }
        }
    }

    pub(crate) fn still(&mut self) {
        self.sides.iter_mut().for_each(|side| side.modes[0].still());
    }

    /// Scales the box; `size` is at least 0.4.
    #[inline(always)]
    pub(crate) fn resize<S: Simd>(&mut self, simd: S, size: f32) {
        if core::mem::replace(&mut self.size, size) == size {
            return;
        }
        for side in &mut self.sides {
            for part in 0..DEPTH {
                let angle = side.angle[part].load(simd) * (1.0 / size);
                let decay = angle * side.loss[part].load(simd);
                // A mode of unit gain peaks at 1/2σk.
                side.modes[0].tune(part, angle, decay, side.peak[part].load(simd) * decay * 2.0);
            }
        }
    }

    /// Adds what `force` makes on one side to `output`.
    #[inline(always)]
    pub(crate) fn radiate<S: Simd>(
        &mut self,
        simd: S,
        side: usize,
        force: &[f32],
        output: &mut [f32],
    ) {
        output
            .iter_mut()
            .zip(force)
            .for_each(|(output, force)| *output += DIRECT * force);
        bank::ring(simd, &mut self.sides[side].modes, force, output);
    }
}
