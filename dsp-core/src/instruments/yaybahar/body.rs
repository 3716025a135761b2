//! The yaybahar's neck and frame, as the sound that the bridge's force makes on two sides of them.

use crate::designs;
use crate::math::vector::flat_mut;
use crate::math::{HighPass, Lanes};
use crate::modal::bank::{self, DEPTH, GROUP, Group};
use crate::modal::body_modes;
use bytemuck::Zeroable;
use fearless_simd::Simd;

const GROUPS: usize = 2;

#[derive(Zeroable)]
pub(super) struct Body {
    sides: [[Group; GROUPS]; 2],
    /// Below its corner the force comes straight through: that part is what this filter takes away.
    smooth_hz: f32,
    smooth: HighPass,
}

impl Body {
    /// Comes to rest with the modes of `design`.
    #[inline(always)]
    pub fn wake<S: Simd>(&mut self, simd: S, design: &designs::Body) {
        bytemuck::write_zeroes(self);
        self.smooth_hz = design.smooth_hz;
        let mut columns = [[Lanes::zeroed(); GROUPS * DEPTH]; 4];
        for (index, mode) in body_modes(design, GROUPS * GROUP).enumerate() {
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
