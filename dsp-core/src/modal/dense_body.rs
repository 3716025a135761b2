//! The part of a body that only radiates: hundreds of narrow modes.
//!
//! They ring for some tenths of a second, and fill the gaps between the partials. The bridge drives
//! them at two places, each of which reaches half of them. A string's two planes load those places
//! differently, so each partial beats in a way of its own.

use super::mode_table::{BodyScale, ModeTable};
use super::radiator::Radiator;
use crate::TICK;
use crate::designs;
use bytemuck::Zeroable;
use fearless_simd::Simd;
use num_complex::Complex32;

/// The modes of both halves.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct DenseTable<const PARTS: usize> {
    halves: [ModeTable<PARTS>; 2],
    smooth_hz: f32,
}

impl<const PARTS: usize> DenseTable<PARTS> {
    pub fn new(design: &designs::Body) -> Self {
        let half = |seed: u64| ModeTable::new(&designs::Body { seed, ..*design }, 1.0);
        Self {
            halves: [half(design.seed), half(design.seed + 1)],
            smooth_hz: design.smooth_hz,
        }
    }

    /// Goes `share` of the way to `goal`.
    #[inline(always)]
    pub fn approach(&mut self, goal: &Self, share: f32) {
        for (half, goal) in self.halves.iter_mut().zip(&goal.halves) {
            half.approach(goal, share);
        }
        self.smooth_hz += share * (goal.smooth_hz - self.smooth_hz);
    }
}

/// Zeroed, it is at rest and silent.
#[derive(Zeroable)]
pub(crate) struct DenseBody<const GROUPS: usize> {
    halves: [Radiator<GROUPS>; 2],
    /// What each half leans toward its own side, from 0 to 1.
    pub lean: f32,
    /// At each place, in each step since it last radiated.
    forces: [[f32; TICK]; 2],
}

impl<const GROUPS: usize> DenseBody<GROUPS> {
    /// Takes the modes of `table`, on `scale`.
    #[inline(always)]
    pub fn tune<S: Simd, const PARTS: usize>(
        &mut self,
        simd: S,
        table: &DenseTable<PARTS>,
        scale: BodyScale,
    ) {
        for (half, modes) in self.halves.iter_mut().zip(&table.halves) {
            half.smooth_hz = table.smooth_hz / scale.size;
            half.tune(simd, modes, scale);
        }
    }

    /// Takes the forces at both places in this `step` of the tick.
    #[inline(always)]
    pub fn press(&mut self, step: usize, forces: [f32; 2]) {
        for (own, force) in self.forces.iter_mut().zip(forces) {
            own[step % TICK] = force;
        }
    }

    /// The factors on one `half` on each side.
    fn pan(&self, half: usize) -> [f32; 2] {
        let mut pan = [1.0 - self.lean; 2];
        pan[half] = 1.0 + self.lean;
        pan
    }

    /// Adds the sound of the steps that it has been pressed in.
    #[inline(always)]
    pub fn radiate<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let steps = left.len().min(TICK);
        for half in 0..2 {
            let mut sides = [[0.0; TICK]; 2];
            let [own_left, own_right] = &mut sides;
            self.halves[half].radiate(
                simd,
                &self.forces[half][..steps],
                &mut own_left[..steps],
                &mut own_right[..steps],
            );
            let pan = self.pan(half);
            for (side, sound) in [&mut *left, &mut *right].into_iter().enumerate() {
                for (sum, sample) in sound.iter_mut().zip(&sides[side]) {
                    *sum += pan[side] * sample;
                }
            }
        }
    }

    /// For a steady force at each place, what each side hears of it, where `z` is exp(iωk).
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, z: Complex32) -> [[Complex32; 2]; 2] {
        let mut answers = [[Complex32::ZERO; 2]; 2];
        for (half, answer) in answers.iter_mut().enumerate() {
            let [left, right] = self.halves[half].response(simd, z);
            let pan = self.pan(half);
            *answer = [pan[0] * left, pan[1] * right];
        }
        answers
    }
}
