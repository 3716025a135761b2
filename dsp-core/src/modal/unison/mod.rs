//! The strings of one key as sums of modes, on a bridge that moves.
//!
//! Let a stiff string of impedance Z and fundamental f₁ end on a bridge at b(t). Its mode n is then
//! a mass on a spring of K·g², with K = 4f₁Z and g² = 1 + Bn², whose other end is the bridge. With
//! g·v the force in that spring, and F a force at a share β of the string,
//!
//! ```text
//! v̈ + 2σv̇ + ω²v = −K·g·b̈ + ω²·h·F,   h = 2·sin(nπβ)/(nπg)
//! ```
//!
//! and that point lies at Σ h·v/K. A step is that of a [bank](super::bank), where u is then the mass's
//! momentum. The bridge takes the mean of each spring's force over the step, so it cannot gain energy.
//!
//! The strings are alike but for their tuning, so they share all coefficients.

mod port;

use super::bank::poles;
use crate::STEP_S;
use crate::math::{LANES, Lanes, Vector, vector};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::{Simd, prelude::*};

/// The modes fade out over this share of the band below the highest frequency.
const FADING: f32 = 0.2;
/// The modes that a picture of a string shows.
const DRAWN_MODES: usize = 12;

/// What a string should do.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(crate) struct UnisonDesign {
    /// Of its first partial.
    pub frequency_hz: f32,
    /// B, in f_n = n·f·√(1 + B·n²).
    pub inharmonicity: f32,
    /// In kg/s.
    pub impedance: f32,
    /// Its decay rate is σ0 + σ1·ξ, where ξ is the square of n·f, which goes as the wavenumber.
    pub decay_per_s: f32,
    pub treble_decay_s: f32,
    /// It has no modes above this.
    pub highest_hz: f32,
}

/// One string of the unison, or one plane of a string.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Member {
    /// The square of its frequency over the design's.
    pub tightness: f32,
    /// The share of the bridge's motion that reaches it, and of its force that reaches the bridge.
    pub coupling: f32,
    /// Its share of the force at the port.
    pub touch: f32,
}

/// Sixteen modes of every member.
#[derive(Clone, Copy, Zeroable)]
struct Part<const MEMBERS: usize> {
    w: Lanes,
    r_squared: Lanes,
    g: Lanes,
    u: [Lanes; MEMBERS],
    v: [Lanes; MEMBERS],
}

#[derive(Zeroable)]
pub(crate) struct Unison<const MEMBERS: usize, const PARTS: usize> {
    parts: [Part<MEMBERS>; PARTS],
    /// h at the port.
    shapes: [Lanes; PARTS],
    pub members: [Member; MEMBERS],
    /// How many members it has, and how many parts have modes that sound.
    pub member_count: usize,
    part_count: usize,
    design: UnisonDesign,
    /// K·k, and the sum of g².
    spring: f32,
    g_squares: f32,
}

/// The numbers of a part's modes.
#[inline(always)]
fn numbers<S: Simd>(simd: S, part: usize) -> Vector<S> {
    Lanes::INDEX.load(simd) + (part * LANES + 1) as f32
}

impl<const MEMBERS: usize, const PARTS: usize> Unison<MEMBERS, PARTS> {
    /// Comes to rest. It must then be tuned.
    pub(crate) fn still(&mut self) {
        self.part_count = 0;
        self.design = UnisonDesign::zeroed();
    }

    /// Becomes `design`. A ringing mode keeps its force.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(&mut self, simd: S, design: &UnisonDesign) {
        if *design == self.design {
            return;
        }
        self.design = *design;
        let ideal_hz = design.frequency_hz / libm::sqrtf(1.0 + design.inharmonicity);
        self.spring = 4.0 * ideal_hz * design.impedance * STEP_S;
        let rung_count = core::mem::take(&mut self.part_count);
        let mut g_squares = Vector::splat(simd, 0.0);
        for (index, part) in self.parts.iter_mut().enumerate() {
            let number = numbers(simd, index);
            let stiffening = (number * number).mul_add(design.inharmonicity, 1.0).sqrt();
            let harmonic_hz = number * ideal_hz;
            let hz = (harmonic_hz * stiffening).min(design.highest_hz);
            if hz[0] >= design.highest_hz {
                break;
            }
            let decay_per_s = (harmonic_hz.min(hz) * harmonic_hz.min(hz))
                .mul_add(design.treble_decay_s, design.decay_per_s);
            let (w, r_squared) = poles(hz * (TAU * STEP_S), decay_per_s * STEP_S);
            let fade = vector::smoothstep((-hz + design.highest_hz) / (FADING * design.highest_hz));
            let g = stiffening * fade;
            if index < rung_count {
                let scale = (part.w.load(simd) / w).sqrt();
                for u in &mut part.u {
                    u.store(u.load(simd) * scale);
                }
            } else {
                *part = Part::zeroed();
            }
            part.w.store(w);
            part.r_squared.store(r_squared);
            part.g.store(g);
            g_squares = g.mul_add(g, g_squares);
            self.part_count += 1;
        }
        self.g_squares = g_squares.reduce_sum();
    }

    /// What each m/s of the bridge takes from the [`pull`](Self::pull) in the same step, in kg/s.
    pub(crate) fn resistance(&self) -> f32 {
        let members = self.members.iter().take(self.member_count);
        let couplings: f32 = members
            .map(|member| member.coupling * member.coupling)
            .sum();
        0.5 * self.spring * self.g_squares * couplings
    }

    /// Twice the force on a bridge that stands still through the next step, as parts to be summed.
    #[inline(always)]
    pub(crate) fn pull<S: Simd>(&mut self, simd: S) -> Vector<S> {
        self.pass::<S, false>(simd, 0.0)
    }

    /// Takes that step on a bridge that moves at `velocity`, and returns the next pull.
    #[inline(always)]
    pub(crate) fn step<S: Simd>(&mut self, simd: S, velocity: f32) -> Vector<S> {
        self.pass::<S, true>(simd, velocity)
    }

    #[inline(always)]
    fn pass<S: Simd, const STEPS: bool>(&mut self, simd: S, velocity: f32) -> Vector<S> {
        let stretch = -self.spring * velocity;
        let mut pull = Vector::splat(simd, 0.0);
        for part in self.parts.iter_mut().take(self.part_count) {
            let w = part.w.load(simd);
            let r_squared = part.r_squared.load(simd);
            let g = part.g.load(simd);
            let pushed = g * stretch;
            let mut sum = Vector::splat(simd, 0.0);
            for index in 0..MEMBERS {
                if index >= self.member_count {
                    break;
                }
                let member = self.members[index];
                let w = w * -member.tightness;
                let mut u = part.u[index].load(simd);
                let mut v = part.v[index].load(simd);
                if STEPS {
                    v = pushed.mul_add(member.coupling, w.mul_add(u, r_squared * v));
                    u += v;
                    part.u[index].store(u);
                    part.v[index].store(v);
                }
                sum = w
                    .mul_add(u, r_squared.mul_add(v, v))
                    .mul_add(member.coupling, sum);
            }
            pull = g.mul_add(sum, pull);
        }
        pull
    }

    /// The mean square of one member's force on the bridge, in N², were all alike.
    #[inline(always)]
    pub(crate) fn force_square<S: Simd>(&self, simd: S) -> f32 {
        let mut sum = Vector::splat(simd, 0.0);
        for part in self.parts.iter().take(self.part_count) {
            for (u, v) in part.u.iter().zip(&part.v).take(self.member_count) {
                let u = u.load(simd);
                let v = v.load(simd);
                sum += (part.w.load(simd) * u).mul_add(u - v, v * v);
            }
        }
        0.5 * sum.reduce_sum().max(0.0) / self.member_count as f32
    }

    /// The first member's displacement at `along` of the way from the bridge, as the force T·u/L that holds it.
    pub(crate) fn shape(&self, along: f32) -> f32 {
        if self.part_count == 0 {
            return 0.0;
        }
        let (mut sine, cosine) = libm::sincosf(PI * along);
        let mut sine_before = 0.0;
        let mut sum = 0.0;
        for (number, v) in (1..=DRAWN_MODES).zip(self.parts[0].v[0].0) {
            sum += v * sine / number as f32;
            (sine_before, sine) = (sine, 2.0 * cosine * sine - sine_before);
        }
        sum / PI
    }

    /// Takes every loss away, until it is next tuned.
    #[cfg(test)]
    pub(crate) fn make_lossless<S: Simd>(&mut self, simd: S) {
        if self.part_count > 0 {
            self.tune(
                simd,
                &UnisonDesign {
                    decay_per_s: 0.0,
                    treble_decay_s: 0.0,
                    ..self.design
                },
            );
        }
    }

    #[cfg(test)]
    pub(crate) fn energy_j(&self) -> f64 {
        let mut sum = 0.0;
        for part in &self.parts[..self.part_count] {
            for index in 0..self.member_count {
                for lane in 0..LANES {
                    let [u, v, w] = [part.u[index], part.v[index], part.w]
                        .map(|lanes| f64::from(lanes.0[lane]));
                    sum += 0.5 * (1.0 + f64::from(part.r_squared.0[lane])) * v * v
                        + w * f64::from(self.members[index].tightness) * u * (u - v);
                }
            }
        }
        0.5 * sum * f64::from(STEP_S / self.spring.max(f32::MIN_POSITIVE))
    }
}
