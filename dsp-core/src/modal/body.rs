//! A wooden box, as the sound pressure that a force on its bridge makes on two sides of it.

use super::bank::{self, DEPTH, GROUP, Group};
use crate::STEP_S;
use crate::math::vector::flat_mut;
use crate::math::{Lanes, Noise};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::Simd;

/// One resonance of the box.
#[derive(Clone, Copy)]
struct Resonance {
    hz: f32,
    q: f32,
    /// The height of its peak above the smooth response.
    peak: f32,
}

/// A guitar's signature modes, which both sides share: the air mode, the top and back, and the
/// top's dipoles. The frequencies are typical, and the rest is voicing.
const SIGNATURE: [Resonance; 5] = [
    Resonance {
        hz: 102.0,
        q: 12.0,
        peak: 0.7,
    },
    Resonance {
        hz: 196.0,
        q: 14.0,
        peak: 0.9,
    },
    Resonance {
        hz: 247.0,
        q: 20.0,
        peak: 0.6,
    },
    Resonance {
        hz: 392.0,
        q: 20.0,
        peak: 0.7,
    },
    Resonance {
        hz: 530.0,
        q: 24.0,
        peak: 0.7,
    },
];
/// Above those, modes are many and irregular. They are drawn by seed, evenly in log frequency.
const SCATTER_FROM_HZ: f32 = 300.0;
const SCATTER_TO_HZ: f32 = 7000.0;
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
                let Resonance { hz, q, peak } = SIGNATURE.get(mode).copied().unwrap_or_else(|| {
                    let place = ((mode - SIGNATURE.len()) as f32 + 0.5 * noise.next())
                        / (GROUP - SIGNATURE.len()) as f32;
                    let hz = SCATTER_FROM_HZ * libm::powf(SCATTER_TO_HZ / SCATTER_FROM_HZ, place);
                    Resonance {
                        hz,
                        q: SCATTER_Q,
                        peak: SCATTER_PEAK * libm::sqrtf(3.0) * noise.next(),
                    }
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
