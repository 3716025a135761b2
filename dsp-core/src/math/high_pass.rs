//! A first-order high-pass filter: how anything smaller than a wavelength radiates.

use crate::STEP_S;
use core::f32::consts::TAU;
use num_complex::Complex32;

/// It holds the low part that it takes away.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct HighPass(f32);

impl HighPass {
    #[inline(always)]
    pub(crate) fn process(&mut self, sample: f32, corner_hz: f32) -> f32 {
        let high = sample - self.0;
        self.0 += TAU * corner_hz * STEP_S * high;
        high
    }

    /// Takes a step in its input as if that had always been there.
    pub(crate) fn settle(&mut self, step: f32) {
        self.0 += step;
    }

    /// Its response where `z` is exp(iωk).
    pub(crate) fn response(z: Complex32, corner_hz: f32) -> Complex32 {
        (z - 1.0) / (z - 1.0 + TAU * corner_hz * STEP_S)
    }
}
