//! The thin helical spring of Russo, Ducceschi and Bilbao (2023, (9)–(11) and (35)).
//!
//! Each wavenumber γ = nπ/L along the wire has two modes, whose ω² are the eigenvalues of
//! κ²γ²·A⁻¹RD⁻¹R, with l = R_c/cos²θ, μ = tan θ and
//!
//! ```text
//! A = diag(1, 1 + l²γ²)      R = ⎡ −2μ/l              (1 − μ²)/l − lγ² ⎤
//! D = diag(1, 1 + ν + l²γ²)      ⎣ (1 − μ²)/l − lγ²   2μ·(1/l − lγ²)   ⎦
//! ```
//!
//! R is symmetric, as their text says; the zero in the printed (11) is a misprint.

use super::bank::{DEPTH, GROUP};
use super::cascade::ModeSource;
use crate::STEP_S;
use crate::math::vector::{flat, flat_mut};
use crate::math::{Lanes, Vector};
use bytemuck::Zeroable;
use core::f64::consts::{PI, TAU};
use fearless_simd::{Simd, prelude::*};

/// The spring of their Figure 7: the coil's radius, its pitch angle, the wire's length, and ν.
const RADIUS_M: f64 = 0.009;
const PITCH_RAD: f64 = 2.0 * PI / 180.0;
const WIRE_M: f64 = 40.0;
const POISSON: f64 = 0.3;
/// √(EI/ρA) in m²/s for steel wire of 1 mm radius, which gives their published sound.
const KAPPA: f64 = 2.524;
/// The direction of the force at each end, across the wire and along the coil's axis. It favours
/// the slower branch, whose echo leads in the authors' impulse response.
const DRIVE: [f64; 2] = [0.92, 0.39];

/// Enough for every mode under 14 kHz of a spring a little over twice as large.
pub(crate) const SPRING_GROUPS: usize = 81;
const MODES: usize = SPRING_GROUPS * GROUP;
/// The decay rate has doubled at this frequency, and rises as its square. In three recorded strikes
/// on a yaybahar, the echoes near 4 kHz fall by about 87 dB a second.
const DOUBLING_HZ: f32 = 1900.0;

/// The frequency in Hz of both modes with `order` half-waves, and the square of each one's share in
/// the force at an end.
pub(crate) fn branches(order: usize) -> [(f64, f64); 2] {
    let gamma = order as f64 * PI / WIRE_M;
    let l = RADIUS_M / (libm::cos(PITCH_RAD) * libm::cos(PITCH_RAD));
    let mu = libm::tan(PITCH_RAD);
    let curl = l * l * gamma * gamma;
    let r11 = -2.0 * mu / l;
    let r12 = (1.0 - mu * mu - curl) / l;
    let r22 = 2.0 * mu * (1.0 - curl) / l;
    let a = 1.0 + curl;
    let d = 1.0 + POISSON + curl;
    // The symmetric form A^−½·R·D⁻¹·R·A^−½.
    let m11 = r11 * r11 + r12 * r12 / d;
    let m12 = (r11 * r12 + r12 * r22 / d) / libm::sqrt(a);
    let m22 = (r12 * r12 + r22 * r22 / d) / a;
    let upper = 0.5 * (m11 + m22) + libm::hypot(0.5 * (m11 - m22), m12);
    let determinant = r11 * r22 - r12 * r12;
    let lower = determinant * determinant / (a * d * upper);
    let (sine, cosine) = libm::sincos(0.5 * libm::atan2(2.0 * m12, m11 - m22));
    [
        (lower, DRIVE[1] * cosine - DRIVE[0] * sine),
        (upper, DRIVE[0] * cosine + DRIVE[1] * sine),
    ]
    .map(|(eigenvalue, share)| (KAPPA * gamma * libm::sqrt(eigenvalue) / TAU, share * share))
}

#[derive(Clone, Copy, Zeroable)]
struct Mode {
    hz: f32,
    gain: f32,
    /// Its number of half-waves.
    order: u32,
}

/// The modes of the paper's spring, lowest first.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct SpringTable {
    hz: [Lanes; SPRING_GROUPS * DEPTH],
    gain: [Lanes; SPRING_GROUPS * DEPTH],
    /// With room to sort a few more than are kept.
    sorted: [Mode; MODES + 1024],
}

impl SpringTable {
    pub(crate) fn prepare(&mut self) {
        let mut before = [(0.0, 0.0); 2];
        for (order, pair) in (1..).zip(self.sorted.chunks_exact_mut(2)) {
            let now = branches(order);
            for ((entry, (hz, share)), (hz_before, _)) in pair.iter_mut().zip(now).zip(before) {
                // With this gain a steady tone passes, on average, with the power that it had, when
                // the decay rate is 1/s. The far end moves against the near one in odd orders.
                let spacing_hz = (hz - hz_before).abs().max(0.05);
                let gain = STEP_S * libm::sqrt(8.0 * spacing_hz * share) as f32;
                *entry = Mode {
                    hz: hz as f32,
                    gain: if order % 2 == 0 { gain } else { -gain },
                    order: order as u32,
                };
            }
            before = now;
        }
        self.sorted.sort_unstable_by(|a, b| a.hz.total_cmp(&b.hz));
        for ((hz, gain), entry) in flat_mut(&mut self.hz)
            .iter_mut()
            .zip(flat_mut(&mut self.gain))
            .zip(&self.sorted)
        {
            *hz = entry.hz;
            *gain = entry.gain;
        }
    }

    pub(crate) fn hz(&self) -> &[f32] {
        flat(&self.hz)
    }

    /// The number of half-waves in a mode.
    pub(crate) fn order(&self, mode: usize) -> usize {
        self.sorted[mode].order as usize
    }
}

/// The paper's spring, `size` times as large in every dimension.
pub(crate) struct Spring<'a> {
    pub table: &'a SpringTable,
    pub size: f32,
    /// Of its lowest modes, in 1/s.
    pub decay_per_s: f32,
}

impl ModeSource for Spring<'_> {
    #[inline(always)]
    fn sixteen<S: Simd>(&self, simd: S, index: usize) -> [Vector<S>; 3] {
        let hz = self.table.hz[index].load(simd) * (1.0 / self.size);
        let decay_per_s = (hz * hz).mul_add(
            self.decay_per_s / (DOUBLING_HZ * DOUBLING_HZ),
            self.decay_per_s,
        );
        [
            hz,
            decay_per_s,
            self.table.gain[index].load(simd) * (1.0 / libm::sqrtf(self.size)),
        ]
    }
}
