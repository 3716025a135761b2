//! Sixteen numbers at once, and the functions of them that coefficients need.
//!
//! Everything here is inlined into a kernel, which `dispatch!` compiles for each instruction set.

use core::f32::consts::{FRAC_PI_2, LN_2, LOG2_E, PI};
use fearless_simd::{Simd, f32x16, i32x16, prelude::*};

pub(crate) const LANES: usize = 16;

/// One AVX-512 register, two of AVX2, or four of SSE or NEON.
pub(crate) type Vector<S> = f32x16<S>;

/// A [`Vector`] at rest in memory, on a cache line of its own.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C, align(64))]
pub(crate) struct Lanes(pub [f32; LANES]);

impl Lanes {
    /// 0, 1, 2 and so on.
    pub(crate) const INDEX: Self = Self([
        0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.,
    ]);

    #[inline(always)]
    pub(crate) fn load<S: Simd>(&self, simd: S) -> Vector<S> {
        Vector::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub(crate) fn store<S: Simd>(&mut self, vector: Vector<S>) {
        vector.store_array(&mut self.0);
    }
}

/// The numbers of several vectors in a row.
#[inline(always)]
pub(crate) fn flat(lanes: &[Lanes]) -> &[f32] {
    bytemuck::cast_slice(lanes)
}

#[inline(always)]
pub(crate) fn flat_mut(lanes: &mut [Lanes]) -> &mut [f32] {
    bytemuck::cast_slice_mut(lanes)
}

/// Horner's rule, with the highest power's coefficient first.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: Vector<S>, coefficients: [f32; N]) -> Vector<S> {
    let mut sum = Vector::splat(x.simd, coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, coefficient);
    }
    sum
}

/// The nearest whole number, for magnitudes under 2²²: adding 1.5·2²³ pushes the fraction out.
#[inline(always)]
fn round<S: Simd>(x: Vector<S>) -> Vector<S> {
    (x + 12_582_912.0) - 12_582_912.0
}

#[inline(always)]
pub(crate) fn clamp<S: Simd>(x: Vector<S>, min: f32, max: f32) -> Vector<S> {
    x.max(min).min(max)
}

/// See [`smoothstep`](super::smoothstep).
#[inline(always)]
pub(crate) fn smoothstep<S: Simd>(x: Vector<S>) -> Vector<S> {
    let x = clamp(x, 0.0, 1.0);
    x * x * x.mul_add(-2.0, 3.0)
}

/// The sine of an angle within a quarter turn of zero, by its Taylor series.
#[inline(always)]
pub(crate) fn sin_near<S: Simd>(x: Vector<S>) -> Vector<S> {
    x * polynomial(
        x * x,
        [
            -1.0 / 39_916_800.0,
            1.0 / 362_880.0,
            -1.0 / 5040.0,
            1.0 / 120.0,
            -1.0 / 6.0,
            1.0,
        ],
    )
}

#[inline(always)]
pub(crate) fn sin<S: Simd>(x: Vector<S>) -> Vector<S> {
    let halves = round(x * (1.0 / PI));
    let odd = (halves - round(halves * 0.5) * 2.0).abs();
    sin_near(halves.mul_add(-PI, x)) * odd.mul_add(-2.0, 1.0)
}

#[inline(always)]
pub(crate) fn cos<S: Simd>(x: Vector<S>) -> Vector<S> {
    sin(x + FRAC_PI_2)
}

/// eˣ, for `x` under 80. It is held at e⁻⁸⁰ from below.
#[inline(always)]
pub(crate) fn exp<S: Simd>(x: Vector<S>) -> Vector<S> {
    let x = x.max(-80.0);
    let octaves = round(x * LOG2_E);
    let series = [
        1.0 / 720.0,
        1.0 / 120.0,
        1.0 / 24.0,
        1.0 / 6.0,
        0.5,
        1.0,
        1.0,
    ];
    let power: i32x16<S> = ((octaves + 127.0) * 8_388_608.0).to_int();
    polynomial(octaves.mul_add(-LN_2, x), series) * power.bitcast::<Vector<S>>()
}

/// The angle of the point (`x`, `y`), from −π to π.
#[inline(always)]
pub(crate) fn atan2<S: Simd>(y: Vector<S>, x: Vector<S>) -> Vector<S> {
    let rise = y.abs();
    let run = x.abs();
    let slope = rise.min(run) / rise.max(run).max(f32::MIN_POSITIVE);
    // Abramowitz and Stegun 4.4.49.
    let series = [
        0.002_866_225_7,
        -0.016_165_737,
        0.042_909_614,
        -0.075_289_64,
        0.106_562_64,
        -0.142_089,
        0.199_935_51,
        -0.333_331_47,
        1.0,
    ];
    let angle = slope * polynomial(slope * slope, series);
    let angle = rise.simd_gt(run).select(-angle + FRAC_PI_2, angle);
    x.simd_lt(0.0).select(-angle + PI, angle).copysign(y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::dispatch;

    #[test]
    fn functions_match_the_standard_library() {
        for (name, kernels) in crate::Kernels::all() {
            for step in -400..400 {
                let x = step as f32 * 0.037;
                let got = dispatch!(kernels.0, simd => {
                    let v = Vector::splat(simd, x);
                    [sin(v)[3], cos(v)[3], exp(v)[3] / x.exp(), atan2(sin(v), cos(v))[3].cos()]
                });
                for (got, wanted) in got.into_iter().zip([x.sin(), x.cos(), 1.0, x.cos()]) {
                    assert!(
                        (got - wanted).abs() < 2e-6,
                        "{name} at {x}: {got} for {wanted}"
                    );
                }
            }
        }
    }
}
