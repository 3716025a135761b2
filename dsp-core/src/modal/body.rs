//! A body that acts back: modes that a bridge drives in two directions, and that move it in turn.
//!
//! Each mode steps as in a [bank](super::bank), and meets the bridge with its shape φ there. The
//! bridge's velocity is the sum of φ times each mode's mean velocity over the step, so that
//!
//! ```text
//! Y(z) = Σ φφᵀ·(1 − z⁻²)/2 / (1 + (w − 1 − r²)·z⁻¹ + r²·z⁻²)
//! ```
//!
//! Every term has a positive real part, so no frequencies, losses or shapes can make the bridge a
//! source. The strings load it as a resistance, and their force is solved for in each step.

use super::bank::poles;
#[cfg(test)]
use crate::math::LANES;
use crate::math::{Lanes, Vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};
use num_complex::Complex32;

pub(crate) const BODY_PARTS: usize = 8;

/// A symmetric matrix over the bridge's two directions: normal to the body's face, and along it.
#[derive(Clone, Copy, Debug, Default, Zeroable)]
pub(crate) struct Symmetric<T> {
    pub normal: T,
    pub mutual: T,
    pub along: T,
}

impl Symmetric<f32> {
    #[inline(always)]
    fn times(&self, [normal, along]: [f32; 2]) -> [f32; 2] {
        [
            self.normal * normal + self.mutual * along,
            self.mutual * normal + self.along * along,
        ]
    }
}

impl Symmetric<Complex32> {
    /// The answer in one direction to a force in another.
    pub(crate) fn between(&self, a: [f32; 2], b: [f32; 2]) -> Complex32 {
        self.normal * (a[0] * b[0])
            + self.mutual * (a[0] * b[1] + a[1] * b[0])
            + self.along * (a[1] * b[1])
    }
}

/// What sixteen modes should be.
#[derive(Clone, Copy)]
pub(crate) struct Modes<S: Simd> {
    /// ωk, under π, and σk.
    pub angle: Vector<S>,
    pub decay: Vector<S>,
    /// In each direction, √(k/m) with its sign, where m is the mode's mass as the bridge meets it.
    pub shapes: [Vector<S>; 2],
    /// What the left and the right microphone hear of each.
    pub gains: [Vector<S>; 2],
}

#[derive(Clone, Copy, Zeroable)]
struct Part {
    u: Lanes,
    /// The v that the next step would give with no force.
    free: Lanes,
    w: Lanes,
    r_squared: Lanes,
    shapes: [Lanes; 2],
    gains: [Lanes; 2],
}

/// What the body does in a step.
pub(crate) struct Motion {
    /// The bridge's, in m/s, and the force on it in newtons.
    pub velocity: [f32; 2],
    pub force_n: [f32; 2],
    /// At each microphone.
    pub sound: [f32; 2],
}

/// Its answer to a steady tone.
pub(crate) struct Response {
    /// In m/s per N.
    pub admittance: Symmetric<Complex32>,
    /// The mean of the microphones, for a newton in each direction.
    pub heard: [Complex32; 2],
}

#[derive(Zeroable)]
pub(crate) struct Body<const PARTS: usize = BODY_PARTS> {
    parts: [Part; PARTS],
    /// The bridge's velocity in the next step with no force, and what a newton adds to that.
    free_velocity: [f32; 2],
    mobility: Symmetric<f32>,
    /// The strings' impedance, and the rows of (1 + impedance·mobility)⁻¹.
    load: Symmetric<f32>,
    relief: [[f32; 2]; 2],
}

impl<const PARTS: usize> Body<PARTS> {
    pub(crate) fn still(&mut self) {
        for part in &mut self.parts {
            part.u = Lanes::zeroed();
            part.free = Lanes::zeroed();
        }
        self.free_velocity = [0.0; 2];
    }

    /// Takes the `modes` of each part. A ringing mode keeps its energy.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(&mut self, simd: S, modes: impl Fn(usize) -> Modes<S>) {
        let mut sums = [Vector::splat(simd, 0.0); 3];
        for (index, part) in self.parts.iter_mut().enumerate() {
            let modes = modes(index);
            let (w, r_squared) = poles(modes.angle, modes.decay);
            part.u
                .store(part.u.load(simd) * (part.w.load(simd) / w).sqrt());
            part.w.store(w);
            part.r_squared.store(r_squared);
            for axis in 0..2 {
                part.shapes[axis].store(modes.shapes[axis]);
                part.gains[axis].store(modes.gains[axis]);
            }
            let [normal, along] = modes.shapes;
            sums[0] += normal * normal;
            sums[1] += normal * along;
            sums[2] += along * along;
        }
        self.mobility = Symmetric {
            normal: 0.5 * sums[0].reduce_sum(),
            mutual: 0.5 * sums[1].reduce_sum(),
            along: 0.5 * sums[2].reduce_sum(),
        };
        self.carry(self.load);
    }

    /// Takes the impedance in kg/s of all the strings that end on it.
    pub(crate) fn carry(&mut self, load: Symmetric<f32>) {
        self.load = load;
        let mobility = self.mobility;
        let [a, c] = load.times([mobility.normal, mobility.mutual]);
        let [b, d] = load.times([mobility.mutual, mobility.along]);
        let scale = 1.0 / ((1.0 + a) * (1.0 + d) - b * c);
        self.relief = [
            [(1.0 + d) * scale, -b * scale],
            [-c * scale, (1.0 + a) * scale],
        ];
    }

    /// Bends as if a steady `force_n` had long been on the bridge, besides all that it does now.
    #[inline(always)]
    pub(crate) fn bend<S: Simd>(&mut self, simd: S, force_n: [f32; 2]) {
        for part in &mut self.parts {
            let push = part.push(simd, force_n);
            part.u.store(part.u.load(simd) + push / part.w.load(simd));
            part.free.store(part.free.load(simd) - push);
        }
        let [normal, along] = self.mobility.times(force_n);
        self.free_velocity[0] -= normal;
        self.free_velocity[1] -= along;
    }

    /// Moves on by a step, under strings that would pull a rigid bridge with `pull_n`.
    #[inline(always)]
    pub(crate) fn step<S: Simd>(&mut self, simd: S, pull_n: [f32; 2]) -> Motion {
        let resisted = self.load.times(self.free_velocity);
        let left_n = [pull_n[0] - resisted[0], pull_n[1] - resisted[1]];
        let force_n = self
            .relief
            .map(|row| row[0] * left_n[0] + row[1] * left_n[1]);
        let forced = self.mobility.times(force_n);
        let velocity = [
            self.free_velocity[0] + forced[0],
            self.free_velocity[1] + forced[1],
        ];

        let mut sound = [Vector::splat(simd, 0.0); 2];
        let mut next = sound;
        for part in &mut self.parts {
            let v = part.free.load(simd) + part.push(simd, force_n);
            let u = part.u.load(simd) + v;
            let free = (-part.w.load(simd)).mul_add(u, part.r_squared.load(simd) * v);
            part.u.store(u);
            part.free.store(free);
            for axis in 0..2 {
                sound[axis] = part.gains[axis].load(simd).mul_add(v, sound[axis]);
                next[axis] = part.shapes[axis].load(simd).mul_add(v + free, next[axis]);
            }
        }
        self.free_velocity = [0.5 * next[0].reduce_sum(), 0.5 * next[1].reduce_sum()];
        Motion {
            velocity,
            force_n,
            sound: [sound[0].reduce_sum(), sound[1].reduce_sum()],
        }
    }

    /// Where `z` is exp(iωk): the sums over all modes of their receptances, with each of their `weights`.
    #[inline(always)]
    fn sums<S: Simd, const N: usize>(
        &self,
        simd: S,
        z: Complex32,
        weights: impl Fn(&Part) -> [Vector<S>; N],
    ) -> [Complex32; N] {
        let half_chord = 0.5 * (z - 1.0).norm_sqr();
        let mut reals = [Vector::splat(simd, 0.0); N];
        let mut imaginaries = reals;
        for part in &self.parts {
            let r_squared = part.r_squared.load(simd);
            let real = part.w.load(simd) - (r_squared + 1.0) * half_chord;
            let imaginary = (r_squared - 1.0) * z.im;
            let scale =
                Vector::splat(simd, 1.0) / real.mul_add(real, imaginary.mul_add(imaginary, 1e-24));
            for (sum, weight) in weights(part).into_iter().enumerate() {
                reals[sum] = weight.mul_add(real * scale, reals[sum]);
                imaginaries[sum] = weight.mul_add(imaginary * scale, imaginaries[sum]);
            }
        }
        let mut sums = [Complex32::ZERO; N];
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum = Complex32::new(reals[index].reduce_sum(), imaginaries[index].reduce_sum());
        }
        sums
    }

    /// What each microphone hears of a steady newton in `direction`.
    #[inline(always)]
    pub(crate) fn heard<S: Simd>(
        &self,
        simd: S,
        z: Complex32,
        direction: [f32; 2],
    ) -> [Complex32; 2] {
        let sums = self.sums(
            simd,
            z,
            #[inline(always)]
            |part| {
                let push = part.push(simd, direction);
                [
                    part.gains[0].load(simd) * push,
                    part.gains[1].load(simd) * push,
                ]
            },
        );
        sums.map(|sum| sum * (z - 1.0))
    }

    /// The response where `z` is exp(iωk).
    #[inline(always)]
    pub(crate) fn response<S: Simd>(&self, simd: S, z: Complex32) -> Response {
        let sums = self.sums(
            simd,
            z,
            #[inline(always)]
            |part| {
                let normal = part.shapes[0].load(simd);
                let along = part.shapes[1].load(simd);
                let gain = (part.gains[0].load(simd) + part.gains[1].load(simd)) * 0.5;
                [
                    normal * normal,
                    normal * along,
                    along * along,
                    gain * normal,
                    gain * along,
                ]
            },
        );
        let centred = Complex32::new(0.0, z.im);
        Response {
            admittance: Symmetric {
                normal: sums[0] * centred,
                mutual: sums[1] * centred,
                along: sums[2] * centred,
            },
            heard: [sums[3] * (z - 1.0), sums[4] * (z - 1.0)],
        }
    }

    /// Takes every loss away, until it is next tuned.
    #[cfg(test)]
    pub(crate) fn make_lossless(&mut self) {
        self.parts
            .iter_mut()
            .for_each(|part| part.r_squared = Lanes([1.0; LANES]));
    }

    /// It must be lossless.
    #[cfg(test)]
    pub(crate) fn energy_j(&self) -> f64 {
        let mode = |part: &Part, lane: usize| {
            let [u, free, w] = [part.u, part.free, part.w].map(|lanes| f64::from(lanes.0[lane]));
            let v = free + w * u;
            0.5 * (v * v + w * u * (u - v))
        };
        let part = |part: &Part| (0..LANES).map(|lane| mode(part, lane)).sum::<f64>();
        self.parts.iter().map(part).sum::<f64>() * f64::from(crate::STEP_S)
    }
}

impl Part {
    #[inline(always)]
    fn push<S: Simd>(&self, simd: S, [normal, along]: [f32; 2]) -> Vector<S> {
        self.shapes[0]
            .load(simd)
            .mul_add(normal, self.shapes[1].load(simd) * along)
    }
}
