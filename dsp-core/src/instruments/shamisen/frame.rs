//! What the skin's grid lacks: the wooden frame, the neck, and the skin's finest modes.
//!
//! The wood is a hundred times as heavy as the skin, so it does not act back. The bridge's two feet drive it.

use crate::designs::{self, Shamisen};
use crate::math::HighPass;
use crate::modal::bank::DEPTH;
use crate::modal::{BodyScale, DenseBody, DenseTable};
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};
use num_complex::Complex32;

/// Each foot drives 192 modes.
const GROUPS: usize = 2;

/// What the knobs make of it, as factors on its size and on the loss that it has besides the wood's.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct FrameDesign {
    pub scale: f32,
    pub loss: f32,
}

#[derive(Zeroable)]
pub(super) struct Frame {
    modes: DenseBody<GROUPS>,
    wood: designs::Body,
    design: FrameDesign,
    /// Full scale for each newton: at the design's own size, and at the present one.
    own_level: f32,
    level: f32,
    dipole_hz: f32,
    dipoles: [HighPass; 2],
}

impl Frame {
    /// Comes to rest. It must then follow a design.
    pub fn wake(&mut self, shamisen: &Shamisen) {
        bytemuck::write_zeroes(self);
        self.wood = shamisen.frame;
        self.dipole_hz = shamisen.frame_dipole_hz;
        self.own_level = shamisen.level * shamisen.frame_level;
    }

    pub fn follow(&mut self, level: Level, design: FrameDesign) {
        if core::mem::replace(&mut self.design, design) == design {
            return;
        }
        let FrameDesign { scale, loss } = design;
        // A force moves it less as its mass grows.
        self.level = self.own_level / (scale * scale * scale);
        let mut wood = self.wood;
        wood.signature.iter_mut().for_each(|mode| mode.hz /= scale);
        wood.from_hz /= scale;
        wood.spacing_hz /= scale;
        wood.top_hz /= scale;
        wood.held_per_s *= loss;
        let table = DenseTable::<{ GROUPS * DEPTH }>::new(&wood);
        dispatch!(level, simd => self.modes.tune(simd, &table, BodyScale::sized(1.0)));
    }

    /// Takes the forces under the feet in this `step` of the tick.
    #[inline(always)]
    pub fn press(&mut self, step: usize, forces_n: [f32; 2]) {
        let heard =
            |foot: usize| self.level * self.dipoles[foot].process(forces_n[foot], self.dipole_hz);
        let heard = [0, 1].map(heard);
        self.modes.press(step, heard);
    }

    /// Adds the sound of the steps that it has been pressed in.
    #[inline(always)]
    pub fn radiate<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        self.modes.radiate(simd, left, right);
    }

    /// What is heard of a steady newton under each foot, where `z` is exp(iωk).
    pub fn response(&self, level: Level, z: Complex32) -> [Complex32; 2] {
        let gain = 0.5 * self.level * HighPass::response(z, self.dipole_hz);
        dispatch!(level, simd => self.modes.response(simd, z))
            .map(|[left, right]| gain * (left + right))
    }
}
