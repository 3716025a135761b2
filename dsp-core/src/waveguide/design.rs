//! From what a string should do to the filters of its loop, with their delays in the tuning.

use crate::RATE_HZ;
use crate::math::vector::{self, atan2, cos, sin};
use crate::math::{Lanes, PARTIALS, Vector};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::{Simd, prelude::*};

/// Samples in the longest round trip; a power of two.
pub(super) const CAPACITY: usize = 4096;
/// Allpass sections for stiffness.
pub(super) const SECTIONS: usize = 4;
/// The pitches that a string can sound, whose periods lie within the two below.
pub(crate) const REACH: [f32; 2] = [5.0, 112.5];
/// In samples. The filters take six, and a string needs some delay besides.
const SHORTEST_PERIOD: f32 = 8.0;
const LONGEST_PERIOD: f32 = CAPACITY as f32 - 8.0;
/// The time in samples at which the partials are weighed: where a measure
/// of pitch from 60 to 460 ms finds most of a slowly dying note.
const WEIGHED_AT: f32 = 0.2 * RATE_HZ;

/// What sixteen strings should do. Times are in samples.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(crate) struct Design {
    pub period: Lanes,
    /// The period at which the stiffness is set. It stays through a bend, so that its filters can.
    pub plucked_period: Lanes,
    /// The decay rate at zero frequency.
    pub decay: Lanes,
    /// What is added to it, over the square of the frequency in radians a sample.
    pub treble_decay: Lanes,
    /// The cube root of B, in f_n = n·f·√(1 + B·n²).
    pub dispersion: Lanes,
    /// The pluck's distance from the bridge, as a share of the string.
    pub pluck_place: Lanes,
}

pub(super) struct Filters<S: Simd> {
    /// Of the delay line, with its fraction.
    pub delay: Vector<S>,
    /// ω²/12 at the frequency where the fraction must be exact.
    pub warp: Vector<S>,
    pub allpass: Vector<S>,
    pub pole: Vector<S>,
    pub gain: Vector<S>,
}

impl Design {
    #[inline(always)]
    pub(super) fn filters<S: Simd>(&self, simd: S) -> Filters<S> {
        let period = vector::clamp(self.period.load(simd), SHORTEST_PERIOD, LONGEST_PERIOD);
        let one = Vector::splat(simd, 1.0);

        let treble_decay = self.treble_decay.load(simd);

        // A one-pole filter loses q·ω²/2 of its gain, with q = p/(1 − p)².
        let q = (period * treble_decay * 2.0).min(period * period * 0.002);
        let pole = q * 2.0 / (q.mul_add(2.0, 1.0) + q.mul_add(4.0, 1.0).sqrt());

        // M allpasses of delay D lag by M·(D·ω − (D³ − D)·ω³/12). A stiff string's round trip of P
        // lags by P·ω − B·P³·ω³/8π², so that D is about P·∛(1.5·B/π²M) once it is well over 1.
        let share = self.dispersion.load(simd) * libm::cbrtf(1.5 / (PI * PI * SECTIONS as f32));
        let spread = self.plucked_period.load(simd).min(period * 2.0) * share;
        let section_delay = spread.mul_add(spread, 1.0).sqrt();

        // Each partial's angles are the last one's, turned by the first one's.
        let fundamental = Vector::splat(simd, TAU) / period;
        let corner = self.pluck_place.load(simd) * PI;
        let turn = [cos(fundamental), sin(fundamental)];
        let twice_cosine = cos(corner) * 2.0;
        let [mut cosine, mut sine] = turn;
        let mut plucked = [Vector::splat(simd, 0.0), sin(corner)];
        let fading = vector::exp(fundamental * fundamental * treble_decay * (-2.0 * WEIGHED_AT));
        // The fading to the power n² − 1, and to the power 2n + 1.
        let mut left = one;
        let mut next_fading = fading * fading * fading;
        let mut weights = Vector::splat(simd, 0.0);
        let mut lags = weights;
        let mut squares = weights;
        for partial in 1..=PARTIALS {
            let n = partial as f32;
            let stiffness_lag = atan2(section_delay * sine, cosine + 1.0) * (2.0 * SECTIONS as f32);
            let loss_lag = atan2(pole * sine, one - pole * cosine);
            let weight = (plucked[1] * plucked[1]).mul_add(1.0 / (n * n), 1e-9) * left;
            let weight = period
                .simd_gt(2.1 * n)
                .select(weight, Vector::splat(simd, 0.0));
            weights += weight;
            lags += weight * (stiffness_lag + loss_lag) * (1.0 / n);
            squares += weight * (n * n);
            let next_cosine = cosine.mul_sub(turn[0], sine * turn[1]);
            sine = cosine.mul_add(turn[1], sine * turn[0]);
            cosine = next_cosine;
            plucked = [plucked[1], twice_cosine.mul_sub(plucked[1], plucked[0])];
            left *= next_fading;
            next_fading = next_fading * fading * fading;
        }
        Filters {
            delay: (period - lags / (weights * fundamental)).max(2.0),
            warp: (squares * fundamental * fundamental / (weights * 12.0)).min(0.2),
            allpass: (one - section_delay) / (one + section_delay),
            pole,
            gain: vector::exp(-self.decay.load(simd) * period),
        }
    }
}
