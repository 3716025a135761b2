//! From the models' rate to the host's, by a windowed sinc.

use crate::RATE_HZ;
use crate::math::{LANES, Vector, kaiser_sinc};
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch, prelude::*};

/// Taps at host rates above the models'. They delay the sound by half as many samples: 0.36 ms.
const TAPS: usize = 32;
/// Lower host rates need more in proportion; this many serve down to 7.4 kHz.
const MAX_TAPS: usize = 192;
/// The kernel is tabulated at this many offsets in a sample, and interpolated between them.
const PHASE_BITS: u32 = 7;
const PHASES: usize = 1 << PHASE_BITS;
/// Of the lower Nyquist frequency: flat to 16 kHz, and images more than 80 dB down.
const CUTOFF: f32 = 0.9;
const KAISER_BETA: f32 = 8.5;
/// The most model samples in one pass.
const CHUNK: usize = 256;
/// One model sample in the fixed-point unit of position, which keeps blocks of any size alike.
const ONE: u64 = 1 << 32;

#[derive(Zeroable)]
#[repr(C, align(64))]
pub(super) struct Resampler {
    kernel: [[f32; MAX_TAPS]; PHASES + 1],
    /// For each channel: `taps` samples of the past, then those of this pass.
    history: [[f32; MAX_TAPS + CHUNK]; 2],
    taps: usize,
    /// Model samples for each host frame.
    step: u64,
    /// How far the last frame lay into its model sample.
    position: u64,
}

impl Resampler {
    pub fn set_rate(&mut self, rate_hz: f32) {
        let ratio = f64::from(RATE_HZ) / f64::from(rate_hz);
        self.step = (ratio * ONE as f64) as u64;
        let stretch = (ratio as f32).max(1.0);
        self.taps = ((TAPS as f32 * stretch) as usize)
            .next_multiple_of(LANES)
            .min(MAX_TAPS);
        let half = self.taps as f32 / 2.0;
        for (phase, row) in self.kernel.iter_mut().enumerate() {
            let row = &mut row[..self.taps];
            for (tap, weight) in row.iter_mut().enumerate() {
                let offset = tap as f32 + 1.0 - half - phase as f32 / PHASES as f32;
                *weight = kaiser_sinc(offset, half, CUTOFF / stretch, KAISER_BETA);
            }
            let sum: f32 = row.iter().sum();
            row.iter_mut().for_each(|weight| *weight /= sum);
        }
        self.reset();
    }

    pub fn reset(&mut self) {
        self.history = Zeroable::zeroed();
        self.position = ONE - 1;
    }

    /// Fills the host's buffers from `source`, which it asks for no sample before it is needed.
    pub fn pull(
        &mut self,
        level: Level,
        left: &mut [f32],
        right: &mut [f32],
        mut source: impl FnMut(&mut [f32], &mut [f32]),
    ) {
        if self.step == ONE {
            return source(left, right);
        }
        let frames = ((CHUNK as u64 - 1) * ONE / self.step).max(1) as usize;
        for (left, right) in left.chunks_mut(frames).zip(right.chunks_mut(frames)) {
            let needed = ((self.position + self.step * left.len() as u64) / ONE) as usize;
            let [fresh_left, fresh_right] = self
                .history
                .each_mut()
                .map(|past| &mut past[self.taps..self.taps + needed]);
            source(fresh_left, fresh_right);
            dispatch!(level, simd => self.interpolate(simd, left, right));
            self.position %= ONE;
            for past in &mut self.history {
                past.copy_within(needed..needed + self.taps, 0);
            }
        }
    }

    #[inline(always)]
    fn interpolate<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            self.position += self.step;
            let start = (self.position / ONE) as usize;
            let fraction = self.position as u32;
            let phase = (fraction >> (32 - PHASE_BITS)) as usize;
            let blend = (fraction << PHASE_BITS) as f32 / ONE as f32;
            let mut sums = [Vector::splat(simd, 0.0); 2];
            for tap in (0..self.taps).step_by(LANES) {
                let below = Vector::from_slice(simd, &self.kernel[phase][tap..tap + LANES]);
                let above = Vector::from_slice(simd, &self.kernel[phase + 1][tap..tap + LANES]);
                let weights = (above - below).mul_add(blend, below);
                for (sum, past) in sums.iter_mut().zip(&self.history) {
                    *sum = Vector::from_slice(simd, &past[start + tap..][..LANES])
                        .mul_add(weights, *sum);
                }
            }
            *left = sums[0].reduce_sum();
            *right = sums[1].reduce_sum();
        }
    }
}
