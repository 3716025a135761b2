//! A body that is too heavy to act back, as the sound that a force on it makes on two sides.

use super::bank::{self, DEPTH, Group};
use super::mode_table::{BodyScale, ModeTable};
use crate::math::HighPass;
use bytemuck::Zeroable;
use fearless_simd::Simd;
use num_complex::Complex32;

#[derive(Zeroable)]
pub(crate) struct Radiator<const GROUPS: usize> {
    groups: [Group<2>; GROUPS],
    /// Below its corner the force comes straight through: that part is what this filter takes away.
    pub smooth_hz: f32,
    smooth: HighPass,
}

impl<const GROUPS: usize> Radiator<GROUPS> {
    /// Takes the modes of `table`, at `size` times its own.
    #[inline(always)]
    pub fn tune<S: Simd, const PARTS: usize>(
        &mut self,
        simd: S,
        table: &ModeTable<PARTS>,
        scale: BodyScale,
    ) {
        const { assert!(PARTS == GROUPS * DEPTH) };
        for part in 0..PARTS {
            let modes = table.modes(simd, part, scale);
            let [left, right] = modes.gains;
            let push = modes.shapes[0];
            let gains = [left * push, right * push];
            self.groups[part / DEPTH].tune(part % DEPTH, modes.angle, modes.decay, gains);
        }
    }

    /// Each side's answer to a steady force, where `z` is exp(iωk).
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, z: Complex32) -> [Complex32; 2] {
        let smooth = 1.0 - HighPass::response(z, self.smooth_hz);
        bank::response(simd, &self.groups, z).map(|modes| smooth + modes)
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
        bank::ring(simd, &mut self.groups, force, [left, right]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{STEP_S, TICK, designs};
    use core::f32::consts::TAU;
    use fearless_simd::{Level, dispatch};
    use std::vec::Vec;

    #[test]
    fn its_response_is_the_transform_of_its_ring() {
        let level = Level::new();
        let mut body = Radiator::<2>::zeroed();
        let design = &designs::SHAMISEN.frame;
        body.smooth_hz = design.smooth_hz;
        dispatch!(level, simd => body.tune(simd, &ModeTable::<12>::new(design, 1.0), BodyScale::sized(1.0)));
        let mut ring = Vec::new();
        let mut force = [0.0; TICK];
        force[0] = 1.0;
        for _ in 0..700 {
            let [mut left, mut right] = [[0.0; TICK]; 2];
            dispatch!(level, simd => body.radiate(simd, &force, &mut left, &mut right));
            ring.extend(right);
            force[0] = 0.0;
        }
        for hz in [130.0, 700.0, 2_500.0, 9_000.0] {
            let angle = TAU * hz * STEP_S;
            let term =
                |(step, sample): (usize, &f32)| sample * Complex32::cis(-angle * step as f32);
            let measured: Complex32 = ring.iter().enumerate().map(term).sum();
            let [_, declared] =
                dispatch!(level, simd => body.response(simd, Complex32::cis(angle)));
            assert!(
                (measured / declared - 1.0).norm() < 0.01,
                "{hz} Hz: {measured} and {declared}"
            );
        }
    }
}
