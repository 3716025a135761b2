//! What the skin's grid lacks: the wooden frame, the neck, and the skin's finest modes.
//!
//! They ring for some tenths of a second, and fill the gaps between the partials. The wood is a hundred
//! times as heavy as the skin, so it does not act back. Each of the bridge's feet drives half of the
//! modes. A string's two planes load the feet differently, so each partial beats in a way of its own.

use crate::TICK;
use crate::designs::{self, Shamisen};
use crate::math::HighPass;
use crate::modal::Radiator;
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};
use num_complex::Complex32;

/// What the knobs make of it, as factors on its size and on the loss that it has besides the wood's.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct FrameDesign {
    pub scale: f32,
    pub loss: f32,
}

#[derive(Zeroable)]
pub(super) struct Frame {
    halves: [Radiator; 2],
    wood: designs::Body,
    design: FrameDesign,
    /// Full scale for each newton: at the design's own size, and at the present one.
    own_level: f32,
    level: f32,
    dipole_hz: f32,
    dipoles: [HighPass; 2],
    /// Under each foot, times that level, in each step since it last radiated.
    forces_n: [[f32; TICK]; 2],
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
        for half in &mut self.halves {
            dispatch!(level, simd => half.tune(simd, &wood));
            wood.seed += 1;
        }
    }

    /// Takes the forces under the feet in this `step` of the tick.
    #[inline(always)]
    pub fn press(&mut self, step: usize, forces_n: [f32; 2]) {
        for (foot, force_n) in forces_n.into_iter().enumerate() {
            let heard_n = self.dipoles[foot].process(force_n, self.dipole_hz);
            self.forces_n[foot][step % TICK] = self.level * heard_n;
        }
    }

    /// Adds the sound of the steps that it has been pressed in.
    #[inline(always)]
    pub fn radiate<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let steps = left.len().min(TICK);
        for (half, forces_n) in self.halves.iter_mut().zip(&self.forces_n) {
            let mut sides = [[0.0; TICK]; 2];
            let [own_left, own_right] = &mut sides;
            half.radiate(
                simd,
                &forces_n[..steps],
                &mut own_left[..steps],
                &mut own_right[..steps],
            );
            for (sound, own) in [&mut *left, &mut *right].into_iter().zip(&sides) {
                sound
                    .iter_mut()
                    .zip(own)
                    .for_each(|(sum, sample)| *sum += sample);
            }
        }
    }

    /// What is heard of a steady newton under each foot, where `z` is exp(iωk).
    pub fn response(&self, level: Level, z: Complex32) -> [Complex32; 2] {
        let answer = |half: &Radiator| dispatch!(level, simd => half.response(simd, z));
        let gain = self.level * HighPass::response(z, self.dipole_hz);
        self.halves.each_ref().map(|half| gain * answer(half))
    }
}
