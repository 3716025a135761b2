//! The modes of a stiff string whose end rests on a bar (Russo, Ducceschi and Bilbao 2023, (1), (4)).
//!
//! The paper takes them from a dense eigenproblem. But a mode is sin βx along the string, with a
//! thin layer at the bridge that decays at the rate γ, γ² = β² + T/EI; and its end moves as far as
//! its force moves the bar, whose receptance is C(ω). So with x = βL the modes are the roots of
//!
//! ```text
//! x + φ(x) = nπ,   tan φ = C(ω)·β·EI·γ²/(1 + β²/γ²)
//! ```
//!
//! where φ gains π at each resonance of the bar. The left side only rises, so a root is never lost.

use crate::math::{Vector, vector};
use core::f32::consts::{PI, TAU};
use fearless_simd::{Simd, prelude::*};

/// The bar's modes that are followed; the rest count with their static compliance.
const BAR_MODES: usize = 2;
/// Newton's method takes two or three steps, but halves its bracket on a sharp resonance.
const MOST_STEPS: usize = 24;

/// A simply supported bar, as the string's end feels it.
#[derive(Clone, Copy, PartialEq, bytemuck::Zeroable)]
pub(crate) struct Bridge {
    omega_squared: [f32; BAR_MODES],
    /// Each mode's shape at the string, squared, over its mass.
    weight: [f32; BAR_MODES],
    /// In m/N.
    rest: f32,
    /// The decay rate of its own motion, in 1/s.
    pub decay_per_s: f32,
}

/// A bridge by its measures.
#[derive(Clone, Copy)]
pub(crate) struct BridgeBar {
    pub length_m: f32,
    /// In kg/m.
    pub density: f32,
    /// √(EI/ρA), in m²/s.
    pub kappa: f32,
    /// Where the string rests on it, as a share of its length.
    pub place: f32,
    /// The decay rate of its own motion.
    pub decay_per_s: f32,
}

impl Bridge {
    /// One that does not move.
    pub(crate) const RIGID: Self = Self {
        omega_squared: [1e15; BAR_MODES],
        weight: [0.0; BAR_MODES],
        rest: 0.0,
        decay_per_s: 0.0,
    };

    pub(crate) fn new(bar: BridgeBar) -> Self {
        let BridgeBar {
            length_m,
            density,
            kappa,
            place,
            decay_per_s,
        } = bar;
        let omega = |mode: usize| kappa * libm::powf((mode + 1) as f32 * PI / length_m, 2.0);
        let shape = |mode: usize| libm::sinf((mode + 1) as f32 * PI * place);
        let omega_squared = core::array::from_fn(|mode| omega(mode) * omega(mode));
        let weight: [f32; BAR_MODES] =
            core::array::from_fn(|mode| 2.0 * shape(mode) * shape(mode) / (density * length_m));
        let whole = libm::powf(place * (1.0 - place) / kappa, 2.0) * libm::powf(length_m, 3.0)
            / (3.0 * density);
        let rest = whole
            - weight
                .iter()
                .zip(&omega_squared)
                .map(|(weight, omega_squared)| weight / omega_squared)
                .sum::<f32>();
        Self {
            omega_squared,
            weight,
            rest,
            decay_per_s,
        }
    }
}

/// A stiff string on its bridge.
#[derive(Clone, Copy, PartialEq, bytemuck::Zeroable)]
pub(crate) struct CoupledString {
    /// c/2L.
    pub frequency_hz: f32,
    /// B = π²EI/TL².
    pub inharmonicity: f32,
    /// √(TρA), in kg/s.
    pub impedance: f32,
    pub bridge: Bridge,
}

/// Sixteen modes.
pub(crate) struct Roots<S: Simd> {
    /// βL.
    pub x: Vector<S>,
    /// x + φ(x).
    phase: Vector<S>,
    pub omega: Vector<S>,
    /// 1 + dφ/dx: a mode's mass over that of the string's part in it.
    pub mass: Vector<S>,
}

impl CoupledString {
    /// What follows from `x`.
    #[inline(always)]
    fn at<S: Simd>(&self, x: Vector<S>) -> Roots<S> {
        let zero = Vector::splat(x.simd, 0.0);
        let rate = 2.0 * self.frequency_hz;
        let bending = x * x * (self.inharmonicity / (PI * PI));
        let omega = x * rate * (bending + 1.0).sqrt();
        let stiffness = x * (rate * self.impedance) * (bending + 1.0) * (bending + 1.0)
            / bending.mul_add(2.0, 1.0);
        let mut receptance = zero + self.bridge.rest;
        let mut slope = zero;
        let mut passed = zero;
        for (&omega_squared, &weight) in self.bridge.omega_squared.iter().zip(&self.bridge.weight) {
            let gap = (-omega).mul_add(omega, omega_squared);
            let inverse = (zero + 1.0) / gap.abs().max(1e-7 * omega_squared).copysign(gap);
            receptance = inverse.mul_add(weight, receptance);
            slope = (inverse * weight).mul_add(inverse * omega * omega, slope);
            passed += gap.simd_lt(0.0).select(zero + PI, zero);
        }
        let tangent = stiffness * receptance;
        let mass =
            stiffness * slope.mul_add(2.0, receptance) / (x * tangent.mul_add(tangent, 1.0)) + 1.0;
        Roots {
            phase: x + passed + vector::atan2(tangent, zero + 1.0),
            x,
            omega,
            mass: mass.max(0.5),
        }
    }

    /// The modes with these numbers, from 1 for the lowest. The search starts at `guess`.
    #[inline(always)]
    pub(crate) fn roots<S: Simd>(&self, numbers: Vector<S>, guess: Vector<S>) -> Roots<S> {
        let goal = numbers * PI;
        if self.bridge == Bridge::RIGID {
            let stiffening = (numbers * numbers).mul_add(self.inharmonicity, 1.0).sqrt();
            return Roots {
                x: goal,
                phase: goal,
                omega: goal * stiffening * (2.0 * self.frequency_hz),
                mass: Vector::splat(goal.simd, 1.0),
            };
        }
        let mut low = (goal - (BAR_MODES as f32 + 0.5) * PI).max(0.01);
        let mut high = goal + 0.5 * PI;
        let mut roots = self.at(guess.max(low).min(high));
        for _ in 0..MOST_STEPS {
            let step = (goal - roots.phase) / roots.mass;
            let done = step.abs().simd_le(goal * 4e-7);
            if done.all_true() {
                break;
            }
            let above = roots.phase.simd_gt(goal);
            low = above.select(low, roots.x);
            high = above.select(roots.x, high);
            let newton = roots.x + step;
            let margin = (high - low) * 0.02;
            let inside = above.select(newton - low, high - newton).simd_gt(margin);
            let next = inside.select(newton, (low + high) * 0.5);
            roots = self.at(done.select(roots.x, next));
        }
        roots
    }

    /// The c/2L at which the lowest mode sounds `hz`: where the finger goes.
    pub(crate) fn fingered(&self, hz: f32) -> f32 {
        let omega = TAU * hz;
        let bridge = &self.bridge;
        let modes = bridge.omega_squared.iter().zip(&bridge.weight);
        let receptance = bridge.rest
            + modes
                .map(|(own, weight)| weight / (own - omega * omega).max(0.1 * own))
                .sum::<f32>();
        hz * PI
            / ((PI - libm::atanf(omega * self.impedance * receptance))
                * libm::sqrtf(1.0 + self.inharmonicity))
    }
}
