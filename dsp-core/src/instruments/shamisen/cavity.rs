//! The hollow body: the air that is shut in between the two skins, and the back skin that it drives.
//!
//! The box is smaller than the wavelengths that matter, so its pressure is the same all over:
//! p = −ρc²/depth times the sum of both skins' mean displacements outward. Only the back skin's modes
//! that sweep a volume take part. The air outside resists the front skin's mean velocity, which is
//! its radiation. A pressure is counted as the metres by which it moves a skin in a step.

use crate::math::{LANES, Lanes, Vector};
use crate::{RATE_HZ, STEP_S, TICK};
use bytemuck::Zeroable;
use core::f32::consts::PI;
use fearless_simd::{Simd, prelude::*};
use num_complex::Complex32;

/// ρc² of air, in Pa.
const AIR_MODULUS: f32 = 1.42e5;
/// The back skin has so many odd modes each way.
const ORDERS: usize = 4;

#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct CavityDesign {
    /// Across, along, and from skin to skin.
    pub size_m: [f32; 3],
    /// Of both skins, in kg/m².
    pub density: f32,
    /// The back skin's, in m/s and 1/s.
    pub speed: f32,
    pub drag: f32,
    /// The pascals outside for each m/s of the front skin's mean velocity.
    pub radiation: f32,
}

/// The coefficients that glide. A jump in them would be one in a skin's acceleration, and be heard.
#[derive(Clone, Copy, Zeroable)]
struct Terms {
    /// (ωk)²/(1 + σk) of the back skin's modes.
    w: Lanes,
    /// The pressure inside for each metre of displacement.
    stiffness: f32,
}

#[derive(Zeroable)]
pub(super) struct Cavity {
    /// Each mode's part in the back skin's mean displacement, and its change in the last step.
    u: Lanes,
    v: Lanes,
    /// The share of a pressure that goes into each, over 1 + σk; and (1 − σk)/(1 + σk).
    shares: Lanes,
    keep: f32,
    /// The pressure outside for each metre that the front skin moves in a step.
    resistance: f32,
    terms: Terms,
    /// Where they are heading, and the samples until they arrive.
    goal: Terms,
    moving: usize,
    /// The front skin's mean displacement a step ago.
    front_m: f32,
}

/// What each metre of the front skin's steady mean displacement leads to.
pub(super) struct Response {
    /// On the front skin, outward.
    pub pressure: Complex32,
    pub back_m: Complex32,
}

impl Cavity {
    /// Comes to rest. It must then be tuned.
    pub fn still(&mut self) {
        bytemuck::write_zeroes(self);
    }

    /// Becomes `design`: over the next tick, or at once if it is at rest.
    pub fn tune(&mut self, design: &CavityDesign) {
        let [width_m, length_m, depth_m] = design.size_m;
        let scale = 1.0 / (1.0 + design.drag * STEP_S);
        for lane in 0..LANES {
            let [across, along] =
                [lane % ORDERS, lane / ORDERS].map(|order| (2 * order + 1) as f32);
            let angle =
                PI * design.speed * STEP_S * libm::hypotf(across / width_m, along / length_m);
            let mean = 4.0 / (PI * PI * across * along);
            self.goal.w.0[lane] = angle * angle * scale;
            self.shares.0[lane] = 4.0 * mean * mean * scale;
        }
        let metres_per_pa = STEP_S * STEP_S / design.density;
        self.goal.stiffness = AIR_MODULUS / depth_m * metres_per_pa;
        self.resistance = design.radiation * RATE_HZ * metres_per_pa;
        self.keep = 2.0 * scale - 1.0;
        if self.terms.stiffness == 0.0 {
            self.terms = self.goal;
        } else {
            self.moving = TICK;
        }
    }

    /// How far the back skin moved in the last step, on average.
    #[inline(always)]
    pub fn back_moved_m<S: Simd>(&self, simd: S) -> f32 {
        self.v.load(simd).reduce_sum()
    }

    /// Moves on by a step, from the front skin's mean displacement. Returns the pressure on that skin.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, front_m: f32) -> f32 {
        if self.moving > 0 {
            self.glide(simd);
        }
        let u = self.u.load(simd);
        let inside = -self.terms.stiffness * (front_m + u.reduce_sum());
        let free = self
            .v
            .load(simd)
            .mul_sub(self.keep, self.terms.w.load(simd) * u);
        let v = self.shares.load(simd).mul_add(inside, free);
        self.v.store(v);
        self.u.store(u + v);
        let before_m = core::mem::replace(&mut self.front_m, front_m);
        inside - self.resistance * (front_m - before_m)
    }

    #[inline(always)]
    fn glide<S: Simd>(&mut self, simd: S) {
        let share = 1.0 / self.moving as f32;
        self.moving -= 1;
        let w = self.terms.w.load(simd);
        self.terms
            .w
            .store((self.goal.w.load(simd) - w).mul_add(share, w));
        self.terms.stiffness += share * (self.goal.stiffness - self.terms.stiffness);
    }

    /// The response where `z` is exp(iωk).
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, z: Complex32) -> Response {
        let backward = 1.0 - z.conj();
        let inertia = z - 1.0 - self.keep * backward;
        let real: Vector<S> = self.goal.w.load(simd) + inertia.re;
        let scale = self.shares.load(simd) / real.mul_add(real, inertia.im * inertia.im + 1e-20);
        let back = Complex32::new(
            (real * scale).reduce_sum(),
            -inertia.im * scale.reduce_sum(),
        );
        let inside = -self.goal.stiffness / (1.0 + self.goal.stiffness * back);
        Response {
            pressure: inside - self.resistance * backward,
            back_m: inside * back,
        }
    }

    /// The energy between the last step and the next, times k² over a skin's mass, when the front
    /// skin has come to `front_m`.
    #[cfg(test)]
    pub fn energy_m2(&self, front_m: f32) -> f64 {
        let mut energy = 0.0;
        let mut now_m = f64::from(front_m);
        let mut before_m = f64::from(self.front_m);
        let moved_m = now_m - before_m;
        let mass = 0.5 * (1.0 + f64::from(self.keep));
        for lane in 0..LANES {
            let [u, v, w, share] =
                [self.u, self.v, self.terms.w, self.shares].map(|lanes| f64::from(lanes.0[lane]));
            energy += 0.5 * (mass * v * v + w * u * (u - v)) / share;
            now_m += u;
            before_m += u - v;
        }
        energy + 0.5 * f64::from(self.terms.stiffness) * now_m * before_m
            - 0.25 * f64::from(self.resistance) * moved_m * moved_m
    }
}
