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
//! The strings are alike but for their tuning and their [footing](Footing) on the bridge.

mod footing;
mod port;
#[cfg(test)]
mod tests;

pub(crate) use footing::Footing;

use super::bank::poles;
use crate::STEP_S;
use crate::math::{LANES, Lanes, Vector, vector};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use core::num::NonZeroUsize;
use fearless_simd::{Simd, prelude::*};
use footing::Pulled;

/// The modes fade out over this share of the band below the highest frequency.
const FADING: f32 = 0.2;
/// The highest sixteen modes have died once they hold less than this share of the energy: −66 dB.
const DEAD_SHARE: f32 = 2.5e-7;
/// Stands in for the r² of a mode that dies within a step, and may be divided by.
const LEAST_KEPT: f32 = 1e-2;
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
    w: [Lanes; MEMBERS],
    r_squared: [Lanes; MEMBERS],
    g: Lanes,
    u: [Lanes; MEMBERS],
    /// What v will be after a step on a still bridge. The pull needs it, so the step need not work it out again.
    free: [Lanes; MEMBERS],
}

impl<const MEMBERS: usize> Part<MEMBERS> {
    /// The present v of the member at `index`.
    #[inline(always)]
    fn v<S: Simd>(&self, simd: S, index: usize) -> Vector<S> {
        let spring = self.w[index].load(simd);
        let kept = spring.mul_add(self.u[index].load(simd), self.free[index].load(simd));
        kept / self.r_squared[index].load(simd).max(LEAST_KEPT)
    }
}

#[derive(Zeroable)]
pub(crate) struct Unison<const MEMBERS: usize, const PARTS: usize> {
    parts: [Part<MEMBERS>; PARTS],
    /// h at the port.
    shapes: [Lanes; PARTS],
    pulled: [[Pulled; MEMBERS]; PARTS],
    pub members: [Member; MEMBERS],
    /// How many members it has, and how many parts have modes that sound.
    pub member_count: usize,
    part_count: usize,
    /// The parts from this one on have died, and are left out until the next stroke.
    first_dead: Option<NonZeroUsize>,
    /// What it was last tuned to.
    design: UnisonDesign,
    tightnesses: [f32; MEMBERS],
    /// K·k, and the sum of g².
    spring: f32,
    g_squares: f32,
    /// The force on the bridge, as parts to be summed: now, and after a step on a still bridge.
    force: Lanes,
    free_force: Lanes,
    /// What each m/s of the bridge adds to each part of that force in a step.
    force_per_velocity: f32,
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
        self.force = Lanes::zeroed();
        self.revive();
    }

    /// Brings back the modes that have died, at rest. It must then be tuned.
    pub(crate) fn revive(&mut self) {
        self.first_dead = None;
        self.design = UnisonDesign::zeroed();
    }

    /// Leaves out the highest sixteen modes if they have died. All modes have `force_square`.
    #[inline(always)]
    pub(crate) fn drop_dead<S: Simd>(&mut self, simd: S, force_square: f32) {
        let Some(top) = NonZeroUsize::new(self.part_count.saturating_sub(1)) else {
            return;
        };
        let parts = &self.parts[top.get()..=top.get()];
        if self.force_square_of(simd, parts) < DEAD_SHARE * force_square {
            let g = parts[0].g.load(simd);
            self.g_squares -= (g * g).reduce_sum();
            self.part_count = top.get();
            self.first_dead = Some(top);
        }
    }

    /// Becomes `design`. A ringing mode keeps its force.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(&mut self, simd: S, design: &UnisonDesign) {
        let tightnesses = self.members.map(|member| member.tightness);
        if *design == self.design && tightnesses == self.tightnesses {
            return;
        }
        self.tightnesses = tightnesses;
        self.design = *design;
        let ideal_hz = design.frequency_hz / libm::sqrtf(1.0 + design.inharmonicity);
        self.spring = 4.0 * ideal_hz * design.impedance * STEP_S;
        let rung_count = core::mem::take(&mut self.part_count);
        let mut g_squares = Vector::splat(simd, 0.0);
        let living = self.first_dead.map_or(PARTS, NonZeroUsize::get);
        for (index, part) in self.parts.iter_mut().enumerate().take(living) {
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
            if index >= rung_count {
                *part = Part::zeroed();
            }
            let pulls = self.pulled[index].iter().zip(tightnesses);
            let mut scale = Vector::splat(simd, 1.0);
            for (member, (pulled, tightness)) in pulls.enumerate().take(self.member_count) {
                let (w, r_squared) = pulled.poles(w * tightness, r_squared);
                if member == 0 {
                    scale = (part.w[0].load(simd) / w).sqrt();
                }
                let v = part.v(simd, member);
                let u = part.u[member].load(simd) * scale;
                part.u[member].store(u);
                part.free[member].store((-w).mul_add(u, r_squared * v));
                part.w[member].store(w);
                part.r_squared[member].store(r_squared);
            }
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
    /// It must be taken before a [`step`](Self::step) whenever the strings have been tuned or touched.
    #[inline(always)]
    pub(crate) fn pull<S: Simd>(&mut self, simd: S) -> Vector<S> {
        self.force_per_velocity = self.resistance() * (-2.0 / LANES as f32);
        self.force.load(simd) + self.pass::<S, false>(simd, 0.0)
    }

    /// Takes that step on a bridge that moves at `velocity`, and returns the next pull.
    #[inline(always)]
    pub(crate) fn step<S: Simd>(&mut self, simd: S, velocity: f32) -> Vector<S> {
        let force = self.free_force.load(simd) + self.force_per_velocity * velocity;
        self.force.store(force);
        force + self.pass::<S, true>(simd, velocity)
    }

    /// Takes a step if it `STEPS`, and returns the force after one more on a still bridge.
    #[inline(always)]
    fn pass<S: Simd, const STEPS: bool>(&mut self, simd: S, velocity: f32) -> Vector<S> {
        let stretch = -self.spring * velocity;
        let mut free_force = Vector::splat(simd, 0.0);
        for part in self.parts.iter_mut().take(self.part_count) {
            let g = part.g.load(simd);
            let pushed = g * stretch;
            let mut sum = Vector::splat(simd, 0.0);
            for index in 0..MEMBERS {
                if index >= self.member_count {
                    break;
                }
                let member = self.members[index];
                let mut free = part.free[index].load(simd);
                if STEPS {
                    let v = pushed.mul_add(member.coupling, free);
                    let u = part.u[index].load(simd) + v;
                    let kept = part.r_squared[index].load(simd) * v;
                    free = (-part.w[index].load(simd)).mul_add(u, kept);
                    part.u[index].store(u);
                    part.free[index].store(free);
                }
                sum = free.mul_add(member.coupling, sum);
            }
            free_force = g.mul_add(sum, free_force);
        }
        self.free_force.store(free_force);
        free_force
    }

    /// The mean square of one member's force on the bridge, in N², were all alike.
    #[inline(always)]
    pub(crate) fn force_square<S: Simd>(&self, simd: S) -> f32 {
        self.force_square_of(simd, &self.parts[..self.part_count.min(PARTS)])
    }

    #[inline(always)]
    fn force_square_of<S: Simd>(&self, simd: S, parts: &[Part<MEMBERS>]) -> f32 {
        let mut sum = Vector::splat(simd, 0.0);
        for part in parts {
            for index in 0..self.member_count.min(MEMBERS) {
                let u = part.u[index].load(simd);
                let free = part.free[index].load(simd);
                sum += (part.w[index].load(simd) * u).mul_add(u + free, free * free);
            }
        }
        0.5 * sum.reduce_sum().max(0.0) / self.member_count as f32
    }

    /// The forces on the bridge of the first member's lowest 32 modes. Each is its slope there times the tension.
    #[inline(always)]
    pub(crate) fn low_forces<S: Simd>(&self, simd: S) -> [Vector<S>; 2] {
        let mut forces = [Vector::splat(simd, 0.0); 2];
        for (force, part) in forces.iter_mut().zip(&self.parts).take(self.part_count) {
            *force = part.free[0].load(simd);
        }
        forces
    }

    /// The first member's displacement at `along` of the way from the bridge, as the force T·u/L that holds it.
    pub(crate) fn shape(&self, along: f32) -> f32 {
        if self.part_count == 0 {
            return 0.0;
        }
        let (mut sine, cosine) = libm::sincosf(PI * along);
        let mut sine_before = 0.0;
        let mut sum = 0.0;
        for (number, v) in (1..=DRAWN_MODES).zip(self.parts[0].free[0].0) {
            sum += v * sine / number as f32;
            (sine_before, sine) = (sine, 2.0 * cosine * sine - sine_before);
        }
        sum / PI
    }

    /// Takes every loss away, until it is next tuned.
    #[cfg(test)]
    pub(crate) fn make_lossless<S: Simd>(&mut self, simd: S) {
        for pulled in self.pulled.as_flattened_mut() {
            pulled.decay = Lanes::zeroed();
        }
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
                    let [u, free, w, r_squared] = [
                        part.u[index],
                        part.free[index],
                        part.w[index],
                        part.r_squared[index],
                    ]
                    .map(|lanes| f64::from(lanes.0[lane]));
                    let v = (free + w * u) / r_squared;
                    sum += 0.5 * (1.0 + r_squared) * v * v + w * u * (u - v);
                }
            }
        }
        0.5 * sum * f64::from(STEP_S / self.spring.max(f32::MIN_POSITIVE))
    }
}
