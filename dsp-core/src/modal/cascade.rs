//! A large bank whose low modes run at a half, a quarter and an eighth of the rate.
//!
//! Each mode belongs to one band for good, so the bands need no crossover: a half-band filter only
//! keeps aliases out of the input and images out of the output.
//!
//! A mode's output leads by half a step of its band. Where two bands meet, that would break a spring's
//! chirp and leave a tone ringing. So each band is driven by the mean of its last two inputs.

use super::bank::{self, DEPTH, Group};
use crate::math::{Vector, kaiser_sinc, vector};
use crate::{RATE_HZ, STEP_S, TICK};
use bytemuck::Zeroable;
use core::f32::consts::{FRAC_PI_2, TAU};
use fearless_simd::{Simd, prelude::*};

const BANDS: usize = 4;
/// The half-band filter has this many taps besides its centre that are not zero. With the window
/// below, it is flat to 0.4 of the lower rate and 65 dB down from 0.6.
const TAPS: usize = 20;
const KAISER_BETA: f32 = 6.2;
const PASS: f32 = 0.4;
/// The delay of going down a band and up again, in samples of the upper one.
const ROUND_TRIP: usize = 2 * (TAPS - 1);
/// Samples by which the whole bank's output is late: 6 ms.
pub(crate) const LATENCY: usize = ROUND_TRIP * ((1 << (BANDS - 1)) - 1);
/// Modes fade out between the ceiling and this many times it.
const FADE: f32 = 1.05;

/// What a cascade needs to know of its modes, which come in order of frequency.
pub(crate) trait ModeSource {
    /// Frequency in Hz, decay rate in 1/s and gain of the sixteen modes from 16·`index` on.
    fn sixteen<S: Simd>(&self, simd: S, index: usize) -> [Vector<S>; 3];
}

#[derive(Zeroable)]
struct Stage {
    /// This band's input, after as much of its past as the bands below it lag.
    input: [f32; LATENCY + TICK],
    /// The output of the band below, after its own past.
    lower: [f32; TAPS + TICK / 2],
    /// The last input that its modes have had.
    last: f32,
}

#[derive(Zeroable)]
pub(crate) struct Cascade<const GROUPS: usize> {
    groups: [Group; GROUPS],
    stages: [Stage; BANDS],
    taps: [f32; TAPS],
    /// For each band, from the full rate down: the group at which it starts.
    starts: [usize; BANDS],
    /// Groups from here on lie above the ceiling, and rest.
    active: usize,
}

impl<const GROUPS: usize> Cascade<GROUPS> {
    /// Sorts the groups into bands by the highest frequency that each can ever have.
    pub(crate) fn prepare(&mut self, highest_hz: impl Fn(usize) -> f32) {
        self.taps = core::array::from_fn(|tap| {
            kaiser_sinc(
                2.0 * tap as f32 + 1.0 - TAPS as f32,
                TAPS as f32,
                0.5,
                KAISER_BETA,
            )
        });
        self.starts = core::array::from_fn(|band| {
            let below_hz = if band + 1 < BANDS {
                PASS * RATE_HZ / (2 << band) as f32
            } else {
                0.0
            };
            (0..GROUPS)
                .take_while(|&group| highest_hz(group) < below_hz)
                .count()
        });
    }

    pub(crate) fn still(&mut self) {
        bytemuck::fill_zeroes(&mut self.stages);
        self.active = 0;
    }

    /// Tunes every mode up to `ceiling_hz`, which is at most 19 kHz.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(&mut self, simd: S, modes: &impl ModeSource, ceiling_hz: f32) {
        let was_active = core::mem::replace(&mut self.active, 0);
        for (index, group) in self.groups.iter_mut().enumerate() {
            if modes.sixteen(simd, index * DEPTH)[0][0] > FADE * ceiling_hz {
                break;
            }
            if index >= was_active {
                group.still();
            }
            self.active = index + 1;
            let stride = (1 << self.starts.iter().filter(|&&start| index < start).count()) as f32;
            for part in 0..DEPTH {
                let [hz, decay_per_s, gain] = modes.sixteen(simd, index * DEPTH + part);
                let fade = vector::smoothstep((-hz / ceiling_hz + FADE) / (FADE - 1.0));
                let angle = (hz * (TAU * STEP_S * stride)).min(0.48 * TAU);
                // That mean passes cos(ωk/2).
                let passed = vector::sin_near(-angle * 0.5 + FRAC_PI_2);
                group.tune(
                    part,
                    angle,
                    decay_per_s * (STEP_S * stride),
                    [gain * fade * stride / passed],
                );
            }
        }
    }

    /// The modes that run.
    #[cfg(test)]
    pub(crate) fn running(&self) -> usize {
        self.active * bank::GROUP
    }

    pub(crate) fn velocity(&self, mode: usize) -> f32 {
        self.groups[mode / bank::GROUP].velocity(mode % bank::GROUP)
    }

    /// Drives the modes with a tick of input, and returns their sum.
    #[inline(always)]
    pub(crate) fn process<S: Simd>(&mut self, simd: S, input: &[f32; TICK]) -> [f32; TICK] {
        let mut signal = *input;
        for (band, stage) in self.stages.iter_mut().enumerate() {
            let length = TICK >> band;
            stage.input.copy_within(length..length + LATENCY, 0);
            stage.input[LATENCY..LATENCY + length].copy_from_slice(&signal[..length]);
            if band + 1 < BANDS {
                decimate(
                    simd,
                    &self.taps,
                    &stage.input[LATENCY - ROUND_TRIP..],
                    &mut signal,
                );
            }
        }
        let mut output = [0.0; TICK];
        for (band, stage) in self.stages.iter_mut().enumerate().rev() {
            let length = TICK >> band;
            if band + 1 < BANDS {
                stage.lower.copy_within(length / 2..length / 2 + TAPS, 0);
                stage.lower[TAPS..TAPS + length / 2].copy_from_slice(&output[..length / 2]);
                interpolate(simd, &self.taps, &stage.lower[1..], &mut output);
            }
            let lag = ROUND_TRIP * ((1 << (BANDS - 1 - band)) - 1);
            let end = if band == 0 {
                self.active
            } else {
                self.starts[band - 1].min(self.active)
            };
            let groups = &mut self.groups[self.starts[band].min(end)..end];
            let input = &stage.input[LATENCY - lag..][..length];
            signal[0] = 0.5 * (core::mem::replace(&mut stage.last, input[length - 1]) + input[0]);
            for (mean, pair) in signal[1..].iter_mut().zip(input.windows(2)) {
                *mean = 0.5 * (pair[0] + pair[1]);
            }
            bank::ring(simd, groups, &signal[..length], [&mut output[..length]]);
        }
        output
    }
}

/// The filter's taps, run along `samples`: half a tick of results.
#[inline(always)]
fn convolve<S: Simd>(simd: S, taps: &[f32; TAPS], samples: &[f32]) -> [f32; TICK / 2] {
    let mut result = [0.0; TICK / 2];
    let width = Vector::<S>::LEN;
    let mut sums = [Vector::splat(simd, 0.0); 2];
    for (tap, &weight) in taps.iter().enumerate() {
        for (half, sum) in sums.iter_mut().enumerate() {
            *sum = Vector::from_slice(simd, &samples[tap + half * width..][..width])
                .mul_add(weight, *sum);
        }
    }
    sums[0].store_slice(&mut result[..width]);
    sums[1].store_slice(&mut result[width..]);
    result
}

/// Halves the rate of `samples`, which start a round trip in the past.
#[inline(always)]
fn decimate<S: Simd>(simd: S, taps: &[f32; TAPS], samples: &[f32], output: &mut [f32; TICK]) {
    let mut even = [0.0; TAPS - 1 + TICK / 2];
    for (even, pair) in even.iter_mut().zip(samples.chunks_exact(2)) {
        *even = pair[0];
    }
    let sums = convolve(simd, taps, &even);
    for time in 0..TICK / 2 {
        output[time] = sums[time] + 0.5 * samples[2 * time + TAPS - 1];
    }
}

/// Doubles the rate of `samples`, which start half a round trip in the past.
#[inline(always)]
fn interpolate<S: Simd>(simd: S, taps: &[f32; TAPS], samples: &[f32], output: &mut [f32; TICK]) {
    let sums = convolve(simd, taps, samples);
    for time in 0..TICK / 2 {
        output[2 * time] = 2.0 * sums[time];
        output[2 * time + 1] = samples[time + TAPS / 2];
    }
}
