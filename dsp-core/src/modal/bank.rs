//! Banks of modes with one input, heard on one side or two: the kernel of springs, drums and bodies.
//!
//! A mode obeys ü = −ω²u − 2σu̇ + F (Russo, Ducceschi and Bilbao 2023, (42), whose C is 2σ). With
//! v the change of u in a step k, it advances by
//!
//! ```text
//! v ← r²·v − w·u + F,   u ← u + v,   r = exp(−σk),   w = (1 − r)² + 4r·sin²(ωk/2)
//! ```
//!
//! whose poles are exactly r·exp(±iωk). Their scheme (48) warps both frequency and decay, and in
//! `f32` its 2 − (ωk)² would lose the lowest modes.

use crate::TICK;
use crate::math::vector::{self, flat, flat_mut};
use crate::math::{LANES, Lanes, Vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};
use num_complex::Complex32;

/// Registers' worth of modes in flight: enough to hide a step's latency, and to fit in AVX2's 16.
pub(crate) const DEPTH: usize = 6;
/// The modes in a [`Group`].
pub(crate) const GROUP: usize = DEPTH * LANES;

/// Modes that stay in registers together through a block.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Group<const SIDES: usize = 1> {
    u: [Lanes; DEPTH],
    v: [Lanes; DEPTH],
    w: [Lanes; DEPTH],
    r_squared: [Lanes; DEPTH],
    gains: [[Lanes; DEPTH]; SIDES],
}

impl<const SIDES: usize> Group<SIDES> {
    pub(crate) fn still(&mut self) {
        self.u = Zeroable::zeroed();
        self.v = Zeroable::zeroed();
    }

    /// Gives sixteen modes their ωk (under π) and σk. After a unit input, each puts out a decaying
    /// cosine, whose amplitude on each side is its gain. A ringing mode keeps its amplitude.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(
        &mut self,
        part: usize,
        angle: Vector<S>,
        decay: Vector<S>,
        gains: [Vector<S>; SIDES],
    ) {
        let simd = angle.simd;
        let (w, r_squared) = poles(angle, decay);
        let sine = vector::sin_near(angle * 0.5);
        self.u[part].store(self.u[part].load(simd) * (self.w[part].load(simd) / w).sqrt());
        self.w[part].store(w);
        self.r_squared[part].store(r_squared);
        let cosine = (-sine).mul_add(sine, 1.0).max(0.0).sqrt();
        for (own, gain) in self.gains.iter_mut().zip(gains) {
            own[part].store(gain * cosine);
        }
    }

    /// The present velocity of one mode, as an input of 1 would leave it at 1.
    pub(crate) fn velocity(&self, mode: usize) -> f32 {
        flat(&self.v)[mode]
    }
}

/// The w and the r² of modes with these ωk and σk.
#[inline(always)]
pub(super) fn poles<S: Simd>(angle: Vector<S>, decay: Vector<S>) -> (Vector<S>, Vector<S>) {
    let r = vector::exp(-decay);
    let sine = vector::sin_near(angle * 0.5);
    let w = (r - 1.0).mul_add(r - 1.0, r * sine * sine * 4.0);
    (w.max(f32::MIN_POSITIVE), r * r)
}

/// Drives every mode with `input`, at most a tick long, and adds their sums to `outputs`.
#[inline(always)]
pub(crate) fn ring<S: Simd, const SIDES: usize>(
    simd: S,
    groups: &mut [Group<SIDES>],
    input: &[f32],
    outputs: [&mut [f32]; SIDES],
) {
    if groups.is_empty() {
        return;
    }
    let width = S::f32s::LEN;
    let zero = S::f32s::splat(simd, 0.0);
    let mut sums = [[zero; SIDES]; TICK];
    for group in groups {
        for start in (0..GROUP).step_by(DEPTH * width) {
            let mut u = take(simd, &group.u, start);
            let mut v = take(simd, &group.v, start);
            let w = take(simd, &group.w, start);
            let r_squared = take(simd, &group.r_squared, start);
            let mut gains = [[zero; DEPTH]; SIDES];
            for (gains, own) in gains.iter_mut().zip(&group.gains) {
                *gains = take(simd, own, start);
            }
            for (sum, &force) in sums.iter_mut().zip(input) {
                let force = S::f32s::splat(simd, force);
                let mut totals = *sum;
                for part in 0..DEPTH {
                    v[part] = (-w[part]).mul_add(u[part], r_squared[part].mul_add(v[part], force));
                    u[part] += v[part];
                    for side in 0..SIDES {
                        totals[side] = gains[side][part].mul_add(v[part], totals[side]);
                    }
                }
                *sum = totals;
            }
            for part in 0..DEPTH {
                u[part].store_slice(&mut flat_mut(&mut group.u)[start + part * width..][..width]);
                v[part].store_slice(&mut flat_mut(&mut group.v)[start + part * width..][..width]);
            }
        }
    }
    for (side, output) in outputs.into_iter().enumerate() {
        for (output, sum) in output.iter_mut().zip(&sums) {
            *output += sum[side].reduce_sum();
        }
    }
}

/// What [`ring`] makes of a steady input, where `z` is exp(iωk). Each mode gives gain/(1 − r²/z + w/(z − 1)).
#[inline(always)]
pub(crate) fn response<S: Simd, const SIDES: usize>(
    simd: S,
    groups: &[Group<SIDES>],
    z: Complex32,
) -> [Complex32; SIDES] {
    let summing = (z - 1.0).inv();
    let mut reals = [Vector::splat(simd, 0.0); SIDES];
    let mut imaginaries = reals;
    for group in groups {
        for part in 0..DEPTH {
            let w = group.w[part].load(simd);
            let r_squared = group.r_squared[part].load(simd);
            let real = w * summing.re - r_squared * z.re + 1.0;
            let imaginary = w * summing.im + r_squared * z.im;
            let scale = Vector::splat(simd, 1.0) / (real * real + imaginary * imaginary);
            for side in 0..SIDES {
                let weight = group.gains[side][part].load(simd) * scale;
                reals[side] += weight * real;
                imaginaries[side] -= weight * imaginary;
            }
        }
    }
    let mut sums = [Complex32::ZERO; SIDES];
    for (side, sum) in sums.iter_mut().enumerate() {
        *sum = Complex32::new(reals[side].reduce_sum(), imaginaries[side].reduce_sum());
    }
    sums
}

/// [`DEPTH`] registers of the processor's own width, from mode `start` on.
#[inline(always)]
fn take<S: Simd>(simd: S, numbers: &[Lanes; DEPTH], start: usize) -> [S::f32s; DEPTH] {
    let width = S::f32s::LEN;
    let mut registers = [S::f32s::splat(simd, 0.0); DEPTH];
    for (part, register) in registers.iter_mut().enumerate() {
        *register = S::f32s::from_slice(simd, &flat(numbers)[start + part * width..][..width]);
    }
    registers
}
