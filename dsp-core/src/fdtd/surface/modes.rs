//! How a simply supported surface answers a steady tone, from the scheme's own modes. A player
//! needs it to place a finger, because the body pulls each partial.

use super::design::{Coefficients, Line};
use super::spots::Patch;
use super::{Surface, load};
use crate::math::vector::{self, flat};
use crate::math::{LANES, Lanes, Vector};
use bytemuck::Zeroable;
use core::f32::consts::PI;
use fearless_simd::{Simd, prelude::*};
use num_complex::Complex32;

/// The modes along one direction, sin(π·mode·node/intervals), as a foot and the microphones meet them.
#[derive(Zeroable)]
struct Axis {
    eigenvalue: Line,
    /// The foot's weight squared.
    own: Line,
    /// The foot's weight times the microphones'.
    heard: Line,
}

/// The modes of a surface under two feet that mirror each other over the middle column.
#[derive(Zeroable)]
pub(crate) struct FootModes {
    columns: Axis,
    rows: Axis,
}

/// Metres for each newton on both feet.
#[derive(Clone, Copy)]
pub(crate) struct Response {
    /// At each foot, when the two forces are alike.
    pub together: Complex32,
    /// At each foot, when they are opposed.
    pub opposed: Complex32,
    /// At the microphones, when they are alike.
    pub heard: Complex32,
}

impl Axis {
    #[inline(always)]
    fn measure<S: Simd>(
        &mut self,
        simd: S,
        intervals: usize,
        first: usize,
        foot: &[f32],
        microphones: &[f32],
    ) {
        for half in 0..2 {
            let mode = Lanes::INDEX.load(simd) + (half * LANES) as f32;
            let angle = mode * (PI / intervals as f32);
            let norm = mode.simd_lt(intervals as f32).select(
                Vector::splat(simd, 2.0 / intervals as f32),
                Vector::splat(simd, 0.0),
            );
            let foot = project(angle, first, foot);
            let microphones = project(angle, 0, microphones);
            self.eigenvalue[half].store(vector::cos(angle).mul_add(-2.0, 2.0));
            self.own[half].store(foot * foot * norm);
            self.heard[half].store(foot * microphones * norm);
        }
    }
}

/// Each mode's share in `weights`, which start at node `first`.
#[inline(always)]
fn project<S: Simd>(angle: Vector<S>, first: usize, weights: &[f32]) -> Vector<S> {
    let mut sum = Vector::splat(angle.simd, 0.0);
    let mut before = vector::sin(angle * (first as f32 - 1.0));
    let mut sine = vector::sin(angle * first as f32);
    let twice_cosine = vector::cos(angle) * 2.0;
    for &weight in weights {
        sum = sine.mul_add(weight, sum);
        let next = sine.mul_sub(twice_cosine, before);
        before = sine;
        sine = next;
    }
    sum
}

impl FootModes {
    /// Takes the modes' weights for `foot`, one of the two.
    #[inline(always)]
    pub(crate) fn measure<S: Simd>(&mut self, simd: S, surface: &Surface, foot: &Patch) {
        let grid = surface.grid;
        let microphones = &surface.microphones;
        self.columns.measure(
            simd,
            grid.columns,
            foot.half * LANES,
            &foot.columns.0,
            flat(&microphones.columns[0]),
        );
        self.rows.measure(
            simd,
            grid.rows,
            foot.first_row,
            &foot.rows,
            flat(&microphones.rows),
        );
    }

    /// The response where `z` is exp(iωk).
    #[inline(always)]
    pub(crate) fn response<S: Simd>(&self, simd: S, surface: &Surface, z: Complex32) -> Response {
        let Coefficients {
            tension,
            stiffness,
            friction,
            keep,
            compliance,
            aspect,
            ..
        } = surface.coefficients;
        let backward = 1.0 - z.conj();
        let inertia = z - 1.0 - keep * backward;
        let eigenvalues = load(simd, &self.columns.eigenvalue);
        let zero = Vector::splat(simd, 0.0);
        // The real and imaginary parts of the own and the heard response, for each mode across.
        let mut totals = [zero; 4];
        for half in 0..2 {
            let mut sums = [zero; 4];
            for row in 1..surface.grid.rows {
                let eigenvalue = eigenvalues[half] + aspect * flat(&self.rows.eigenvalue)[row];
                let real = eigenvalue
                    .mul_add(stiffness, tension + friction * backward.re)
                    .mul_add(eigenvalue, inertia.re);
                let imaginary = eigenvalue.mul_add(friction * backward.im, inertia.im);
                let scale = Vector::splat(simd, compliance)
                    / real.mul_add(real, imaginary.mul_add(imaginary, 1e-20));
                let real = real * scale;
                let imaginary = -imaginary * scale;
                let own = flat(&self.rows.own)[row];
                let heard = flat(&self.rows.heard)[row];
                sums = [
                    real.mul_add(own, sums[0]),
                    imaginary.mul_add(own, sums[1]),
                    real.mul_add(heard, sums[2]),
                    imaginary.mul_add(heard, sums[3]),
                ];
            }
            for (part, total) in totals.iter_mut().enumerate() {
                let weights = if part < 2 {
                    &self.columns.own
                } else {
                    &self.columns.heard
                };
                *total = sums[part].mul_add(weights[half].load(simd), *total);
            }
        }
        // Odd modes move the feet alike and even modes oppose them; each counts both feet.
        let sum = |part: usize, first: usize| {
            let lanes = |part: usize| {
                totals[part].as_slice()[first..]
                    .iter()
                    .step_by(2)
                    .sum::<f32>()
            };
            2.0 * Complex32::new(lanes(part), lanes(part + 1))
        };
        Response {
            together: sum(0, 1),
            opposed: sum(0, 0),
            heard: sum(2, 1),
        }
    }
}
