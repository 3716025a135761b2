//! A body that is too heavy to act back, as the sound that a force on it makes on two sides.

use super::bank::{self, DEPTH, GROUP, Group};
use super::body_modes;
use crate::designs;
use crate::math::vector::flat_mut;
use crate::math::{HighPass, Lanes};
use bytemuck::Zeroable;
use fearless_simd::Simd;
use num_complex::Complex32;

const GROUPS: usize = 2;

#[derive(Zeroable)]
pub(crate) struct Radiator {
    sides: [[Group; GROUPS]; 2],
    /// Below its corner the force comes straight through: that part is what this filter takes away.
    smooth_hz: f32,
    smooth: HighPass,
}

impl Radiator {
    pub const MODES: usize = GROUPS * GROUP;

    /// Takes the modes of `design`.
    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, simd: S, design: &designs::Body) {
        self.smooth_hz = design.smooth_hz;
        let mut columns = [[Lanes::zeroed(); GROUPS * DEPTH]; 4];
        for (index, mode) in body_modes(design, Self::MODES).enumerate() {
            let row = [mode.angle, mode.decay, mode.gains[0], mode.gains[1]];
            for (column, value) in columns.iter_mut().zip(row) {
                flat_mut(column)[index] = value;
            }
        }
        for part in 0..GROUPS * DEPTH {
            let [angle, decay, left, right] =
                columns.each_ref().map(|column| column[part].load(simd));
            for (groups, gain) in self.sides.iter_mut().zip([left, right]) {
                groups[part / DEPTH].tune(part % DEPTH, angle, decay, gain);
            }
        }
    }

    /// The mean of both sides' answers to a steady force, where `z` is exp(iωk).
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, z: Complex32) -> Complex32 {
        let modes = bank::response(simd, self.sides.as_flattened(), z);
        1.0 - HighPass::response(z, self.smooth_hz) + 0.5 * modes
    }

    /// The mean of both sides' powers then.
    #[inline(always)]
    pub fn power<S: Simd>(&self, simd: S, z: Complex32) -> f32 {
        let smooth = 1.0 - HighPass::response(z, self.smooth_hz);
        let [left, right] = &self.sides;
        let (left, right) = (
            bank::response(simd, left, z),
            bank::response(simd, right, z),
        );
        0.5 * ((smooth + left).norm_sqr() + (smooth + right).norm_sqr())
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
            *sample = force - self.smooth.process(force, self.smooth_hz);
        }
        right.copy_from_slice(left);
        for (groups, sound) in self.sides.iter_mut().zip([left, right]) {
            bank::ring(simd, groups, force, sound);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{STEP_S, TICK};
    use core::f32::consts::TAU;
    use fearless_simd::{Level, dispatch};
    use std::vec::Vec;

    #[test]
    fn its_response_is_the_transform_of_its_ring() {
        let level = Level::new();
        let mut body = Radiator::zeroed();
        dispatch!(level, simd => body.tune(simd, &designs::SHAMISEN.frame));
        let mut ring = Vec::new();
        let mut force = [0.0; TICK];
        force[0] = 1.0;
        for _ in 0..700 {
            let [mut left, mut right] = [[0.0; TICK]; 2];
            dispatch!(level, simd => body.radiate(simd, &force, &mut left, &mut right));
            ring.extend(
                left.iter()
                    .zip(right)
                    .map(|(left, right)| 0.5 * (left + right)),
            );
            force[0] = 0.0;
        }
        for hz in [130.0, 700.0, 2_500.0, 9_000.0] {
            let angle = TAU * hz * STEP_S;
            let term =
                |(step, sample): (usize, &f32)| sample * Complex32::cis(-angle * step as f32);
            let measured: Complex32 = ring.iter().enumerate().map(term).sum();
            let declared = dispatch!(level, simd => body.response(simd, Complex32::cis(angle)));
            assert!(
                (measured / declared - 1.0).norm() < 0.01,
                "{hz} Hz: {measured} and {declared}"
            );
        }
    }
}
