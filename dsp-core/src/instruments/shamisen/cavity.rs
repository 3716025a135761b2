//! The hollow body: the air that is shut in between the two skins, and the back skin that it drives.
//!
//! The box is smaller than the wavelengths that matter, so its pressure is the same all over:
//! p = −ρc²/V times the volume that both skins have swept outward. Only the back skin's modes that
//! sweep a volume take part. The air outside resists the front skin's sweep, which is its radiation.

use crate::math::{LANES, Lanes, Vector};
use crate::{RATE_HZ, STEP_S};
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
    /// The back skin's, in kg/m², m/s and 1/s.
    pub density: f32,
    pub speed: f32,
    pub drag: f32,
    /// The pressure outside for each m/s of the front skin's mean velocity.
    pub radiation: f32,
}

#[derive(Zeroable)]
pub(super) struct Cavity {
    /// The volume that each mode of the back skin has swept, and its change in the last step.
    u: Lanes,
    v: Lanes,
    /// (ωk)² and what a pascal adds to v, both over 1 + σk; and (1 − σk)/(1 + σk).
    w: Lanes,
    compliance: Lanes,
    keep: f32,
    /// In Pa/m³: of the air inside, and of the air outside for a sweep in one step.
    stiffness: f32,
    resistance: f32,
    /// The front skin's swept volume a step ago.
    front_m3: f32,
}

/// What each m³ of the front skin's steady sweep leads to.
pub(super) struct Response {
    /// On the front skin, outward.
    pub pressure_pa: Complex32,
    pub back_m3: Complex32,
}

impl Cavity {
    pub fn still(&mut self) {
        self.u = Lanes::zeroed();
        self.v = Lanes::zeroed();
        self.front_m3 = 0.0;
    }

    pub fn tune(&mut self, design: &CavityDesign) {
        let [width_m, length_m, depth_m] = design.size_m;
        let area_m2 = width_m * length_m;
        let scale = 1.0 / (1.0 + design.drag * STEP_S);
        let mass_kg = 0.25 * design.density * area_m2;
        for lane in 0..LANES {
            let [across, along] =
                [lane % ORDERS, lane / ORDERS].map(|order| (2 * order + 1) as f32);
            let angle =
                PI * design.speed * STEP_S * libm::hypotf(across / width_m, along / length_m);
            let swept_m2 = 4.0 * area_m2 / (PI * PI * across * along);
            self.w.0[lane] = angle * angle * scale;
            self.compliance.0[lane] = swept_m2 * swept_m2 * STEP_S * STEP_S / mass_kg * scale;
        }
        self.keep = 2.0 * scale - 1.0;
        self.stiffness = AIR_MODULUS / (area_m2 * depth_m);
        self.resistance = design.radiation * RATE_HZ / area_m2;
    }

    /// The volume that the back skin swept in the last step.
    #[inline(always)]
    pub fn back_moved_m3<S: Simd>(&self, simd: S) -> f32 {
        self.v.load(simd).reduce_sum()
    }

    /// Moves on by a step, from the volume that the front skin has swept. Returns the pressure on that skin.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, front_m3: f32) -> f32 {
        let u = self.u.load(simd);
        let inside_pa = -self.stiffness * (front_m3 + u.reduce_sum());
        let free = self.v.load(simd).mul_sub(self.keep, self.w.load(simd) * u);
        let v = self.compliance.load(simd).mul_add(inside_pa, free);
        self.v.store(v);
        self.u.store(u + v);
        let before_m3 = core::mem::replace(&mut self.front_m3, front_m3);
        inside_pa - self.resistance * (front_m3 - before_m3)
    }

    /// The response where `z` is exp(iωk).
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, z: Complex32) -> Response {
        let backward = 1.0 - z.conj();
        let inertia = z - 1.0 - self.keep * backward;
        let real: Vector<S> = self.w.load(simd) + inertia.re;
        let scale =
            self.compliance.load(simd) / real.mul_add(real, inertia.im * inertia.im + 1e-20);
        let back_per_pa = Complex32::new(
            (real * scale).reduce_sum(),
            -inertia.im * scale.reduce_sum(),
        );
        let inside_pa = -self.stiffness / (1.0 + self.stiffness * back_per_pa);
        Response {
            pressure_pa: inside_pa - self.resistance * backward,
            back_m3: inside_pa * back_per_pa,
        }
    }

    /// The energy between the last step and the next, when the front skin has swept `front_m3`.
    #[cfg(test)]
    pub fn energy_j(&self, front_m3: f32) -> f64 {
        let mut energy_j = 0.0;
        let mut now_m3 = f64::from(front_m3);
        let mut before_m3 = f64::from(self.front_m3);
        let swept_m3 = now_m3 - before_m3;
        for lane in 0..LANES {
            let [u, v, w, compliance] =
                [self.u, self.v, self.w, self.compliance].map(|lanes| f64::from(lanes.0[lane]));
            let mass = 0.5 * (1.0 + f64::from(self.keep));
            energy_j += 0.5 * (mass * v * v + w * u * (u - v)) / compliance;
            now_m3 += u;
            before_m3 += u - v;
        }
        energy_j + 0.5 * f64::from(self.stiffness) * now_m3 * before_m3
            - 0.25 * f64::from(self.resistance) * swept_m3 * swept_m3
    }
}
