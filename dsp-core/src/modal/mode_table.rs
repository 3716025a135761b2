//! A body's modes at its own size, from which it can be tuned at any other without drawing them again.

use super::body::Modes;
use super::body_modes::body_modes;
use crate::designs;
use crate::math::vector::{self, flat, flat_mut};
use crate::math::{LANES, Lanes};
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};

/// A mode that a small body lifts toward this ωk fades out.
const HIGHEST_ANGLE: f32 = 2.6;
const FADING_ANGLE: f32 = 0.5;

/// The factors by which a body differs from its table.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(crate) struct BodyScale {
    pub size: f32,
    pub damping: f32,
}

impl BodyScale {
    pub fn sized(size: f32) -> Self {
        Self { size, damping: 1.0 }
    }
}

/// Columns as in [`Modes`]: angles, decays, two shapes and two gains.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct ModeTable<const PARTS: usize>([[Lanes; PARTS]; 6]);

impl<const PARTS: usize> ModeTable<PARTS> {
    /// The modes of `design`, heard at `level`.
    pub fn new(design: &designs::Body, level: f32) -> Self {
        let mut table = Self::zeroed();
        for (index, mode) in body_modes(design, PARTS * LANES).enumerate() {
            let [normal, along] = mode.shapes;
            let [left, right] = mode.gains.map(|gain| level * gain);
            let row = [mode.angle, mode.decay, normal, along, left, right];
            for (column, value) in table.0.iter_mut().zip(row) {
                flat_mut(column)[index] = value;
            }
        }
        table
    }

    /// Goes `share` of the way to `goal`.
    #[inline(always)]
    pub fn approach(&mut self, goal: &Self, share: f32) {
        let figures = flat_mut(self.0.as_flattened_mut());
        for (figure, &goal) in figures.iter_mut().zip(flat(goal.0.as_flattened())) {
            *figure = goal + (1.0 - share) * (*figure - goal);
        }
    }

    /// Sixteen modes of a body on `scale`. The masses grow with its size, so that the peaks keep their heights.
    #[inline(always)]
    pub fn modes<S: Simd>(&self, simd: S, part: usize, scale: BodyScale) -> Modes<S> {
        let BodyScale { size, damping } = scale;
        let [angle, decay, normal, along, left, right] = &self.0;
        let angle = (angle[part].load(simd) / size).min(HIGHEST_ANGLE);
        let fade = vector::smoothstep((-angle + HIGHEST_ANGLE) / FADING_ANGLE) / libm::sqrtf(size);
        Modes {
            angle,
            decay: decay[part].load(simd) * damping / size,
            shapes: [
                normal[part].load(simd) * fade,
                along[part].load(simd) * fade,
            ],
            gains: [left[part].load(simd) * fade, right[part].load(simd) * fade],
        }
    }
}
