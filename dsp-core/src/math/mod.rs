//! Small numerical tools that every module uses.

pub(crate) mod columns;
mod doublet;
mod high_pass;
mod noise;
mod ramp;
mod resonance;
mod smoother;
pub(crate) mod vector;

pub(crate) use doublet::{Doublet, heard_sharpness};
pub(crate) use high_pass::HighPass;
pub(crate) use noise::Noise;
pub(crate) use ramp::Ramp;
pub(crate) use resonance::Resonance;
pub(crate) use smoother::{Smoothed, Smoother};
pub(crate) use vector::{LANES, Lanes, Vector};

use core::f32::consts::PI;

/// A decay rate in 1/s times the time in which it takes off 60 dB: 3·ln 10.
pub(crate) const LN_1000: f32 = 6.907_755;

/// Middle C as a frequency and as a MIDI key.
pub(crate) const MIDDLE_C_HZ: f32 = 261.626;
pub(crate) const MIDDLE_C: f32 = 60.0;
/// Semitones in an octave.
pub(crate) const OCTAVE_ST: f32 = 12.0;

/// So many partials decide a note's pitch.
pub(crate) const PARTIALS: usize = 5;

/// The frequency of a pitch in semitones, with 69 at 440 Hz.
pub(crate) fn pitch_hz(pitch: f32) -> f32 {
    440.0 * interval_ratio(pitch - 69.0)
}

/// The ratio of frequencies that an interval stands for.
pub(crate) fn interval_ratio(semitones: f32) -> f32 {
    libm::exp2f(semitones / OCTAVE_ST)
}

pub(crate) fn from_db(decibels: f32) -> f32 {
    libm::expf(decibels * (LN_1000 / 60.0))
}

/// A positive `base` to a power. It spares the work that `powf` spends on the last digits.
pub(crate) fn power(base: f32, exponent: f32) -> f32 {
    if exponent == 0.0 {
        return 1.0;
    }
    libm::exp2f(exponent * libm::log2f(base))
}

/// Rises from 0 to 1 as `x` does, with no corner at either end.
pub(crate) fn smoothstep(x: f32) -> f32 {
    let x = x.clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

/// A knob's curve: `values` at even steps from a share of 0 to 1, and equal ratios for equal turns
/// between them. Only all of them together may be 0.
pub(crate) fn curve<const N: usize>(share: f32, values: [f32; N]) -> f32 {
    let place = share.clamp(0.0, 1.0) * (N - 1) as f32;
    let below = (place as usize).min(N - 2);
    if values[below] == values[below + 1] {
        return values[below];
    }
    values[below] * power(values[below + 1] / values[below], place - below as f32)
}

/// `from` moved toward `to` by at most `step`.
pub(crate) fn approach(from: f32, to: f32, step: f32) -> f32 {
    if (to - from).abs() <= step {
        to
    } else {
        from + step.copysign(to - from)
    }
}

/// A low-pass kernel, `offset` samples from its centre, under a Kaiser window that ends `half`
/// samples from it. `cutoff` is a share of the Nyquist frequency.
pub(crate) fn kaiser_sinc(offset: f32, half: f32, cutoff: f32, beta: f32) -> f32 {
    // The modified Bessel function I0 by its series, of the square of its argument.
    let bessel = |square: f32| {
        (1..24)
            .rev()
            .fold(1.0, |sum, n| 1.0 + sum * square / (4 * n * n) as f32)
    };
    let window = bessel(beta * beta * (1.0 - offset * offset / (half * half)).max(0.0))
        / bessel(beta * beta);
    window
        * if offset == 0.0 {
            cutoff
        } else {
            libm::sinf(PI * cutoff * offset) / (PI * offset)
        }
}
