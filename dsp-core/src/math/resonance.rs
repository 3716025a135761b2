//! One resonance as a filter: ẍ + ω/Q·ẋ + ω²x = ω²·input.
//!
//! x passes little above ω, as a pickup's coil does. ẍ/ω² passes little below it, as a box with a hole does.
//! It is stepped by the trapezoidal rule, which is stable while ω moves.

use crate::STEP_S;
use core::f32::consts::PI;
use num_complex::Complex32;

/// For both sides.
#[derive(bytemuck::Zeroable)]
pub(crate) struct Resonance {
    /// tan(ωk/2), 1/Q, and 1/(1 + g/Q + g²).
    g: f32,
    loss: f32,
    scale: f32,
    /// For each side, what the integrators of ẋ/ω and of x hold.
    held: [[f32; 2]; 2],
}

impl Resonance {
    pub(crate) fn tune(&mut self, hz: f32, q: f32) {
        self.g = libm::tanf(PI * hz * STEP_S);
        self.loss = 1.0 / q;
        self.scale = 1.0 / (1.0 + self.g * (self.loss + self.g));
    }

    /// Moves one side on by a step, and returns ẋ/ω and x.
    #[inline(always)]
    fn step(&mut self, side: usize, input: f32) -> [f32; 2] {
        let [held_band, held_low] = self.held[side];
        let band = self.scale * (held_band + self.g * (input - held_low));
        let low = held_low + self.g * band;
        self.held[side] = [2.0 * band - held_band, 2.0 * low - held_low];
        [band, low]
    }

    #[inline(always)]
    pub(crate) fn low_pass(&mut self, side: usize, input: f32) -> f32 {
        self.step(side, input)[1]
    }

    #[inline(always)]
    pub(crate) fn high_pass(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            for (side, sample) in [left, right].into_iter().enumerate() {
                let [band, low] = self.step(side, *sample);
                *sample -= self.loss * band + low;
            }
        }
    }

    /// That of the high pass, where `z` is exp(iωk).
    pub(crate) fn high_response(&self, z: Complex32) -> Complex32 {
        let (rising, falling) = (z - 1.0, self.g * (z + 1.0));
        rising * rising / (rising * rising + falling * (self.loss * rising + falling))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bytemuck::Zeroable;
    use core::f32::consts::TAU;

    #[test]
    fn both_passes_peak_at_q_and_fall_by_12_db_an_octave() {
        for (hz, low_gain, high_gain) in
            [(50.0, 1.0, 0.01), (500.0, 2.0, 2.0), (2500.0, 0.041, 1.04)]
        {
            let [mut low, mut high] = [(); 2].map(|()| Resonance::zeroed());
            low.tune(500.0, 2.0);
            high.tune(500.0, 2.0);
            let angle = TAU * hz * STEP_S;
            let mut peaks = [0.0_f32; 2];
            for step in 0..8000 {
                let mut sample = [libm::sinf(angle * step as f32)];
                let passed = low.low_pass(0, sample[0]);
                high.high_pass(&mut sample, &mut [0.0]);
                if step > 4000 {
                    peaks = [peaks[0].max(passed), peaks[1].max(sample[0])];
                }
            }
            let declared = high.high_response(Complex32::cis(angle)).norm();
            for (found, wanted) in [
                (peaks[0], low_gain),
                (peaks[1], high_gain),
                (declared, high_gain),
            ] {
                assert!((found / wanted - 1.0).abs() < 0.03, "{hz} Hz: {found}");
            }
        }
    }
}
