//! How a simply supported surface answers a steady tone, from the scheme's own modes. A player
//! needs it to place a finger, because the body pulls each partial.

use super::design::{COLUMNS, Coefficients, Line};
use super::spots::Patch;
use super::{Surface, load};
use crate::math::vector::{self, flat};
use crate::math::{LANES, Lanes, Vector};
use bytemuck::Zeroable;
use core::f32::consts::PI;
use fearless_simd::{Simd, prelude::*};
use num_complex::Complex32;

const PAIRS: usize = 5;

/// The modes along one direction, sin(π·mode·node/intervals), as a foot, the microphones and the air meet them.
#[derive(Zeroable)]
struct Axis {
    eigenvalue: Line,
    /// Products of two weights: the foot's with its own, the microphones' and the air's, and then
    /// the air's with its own and the microphones'.
    pairs: [Line; PAIRS],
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
    /// Its mean displacement then.
    pub mean_m: Complex32,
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
            let (angle, norm) = angles(simd, intervals, half);
            let foot = project(angle, first, foot);
            let microphones = project(angle, 0, microphones);
            let air = project(angle, 0, &[1.0; 2 * LANES][..intervals]);
            self.eigenvalue[half].store(eigenvalue(angle));
            let products = [
                foot * foot,
                foot * microphones,
                foot * air,
                air * air,
                air * microphones,
            ];
            for (pair, product) in self.pairs.iter_mut().zip(products) {
                pair[half].store(product * norm);
            }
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

    /// The response where `z` is exp(iωk), in `air` that answers each metre of its mean displacement
    /// with that pressure times k²/ρH.
    #[inline(always)]
    pub(crate) fn response<S: Simd>(
        &self,
        simd: S,
        surface: &Surface,
        z: Complex32,
        air: Complex32,
    ) -> Response {
        let Coefficients {
            aspect,
            keep,
            compliance,
            ..
        } = surface.coefficients;
        let eigenvalues = load(simd, &self.columns.eigenvalue);
        let zero = Vector::splat(simd, 0.0);
        // The real and imaginary parts of each pair's response, for each mode across.
        let mut totals = [[zero; 2]; PAIRS];
        for (half, &column_eigenvalue) in eigenvalues.iter().enumerate() {
            let mut sums = [[zero; 2]; PAIRS];
            for row in 1..surface.grid.rows {
                let eigenvalue = column_eigenvalue + aspect * flat(&self.rows.eigenvalue)[row];
                let [real, imaginary] = receptances(&surface.coefficients, eigenvalue, z);
                for (sum, weights) in sums.iter_mut().zip(&self.rows.pairs) {
                    let weight = flat(weights)[row];
                    *sum = [
                        real.mul_add(weight, sum[0]),
                        imaginary.mul_add(weight, sum[1]),
                    ];
                }
            }
            for pair in 0..PAIRS {
                let weights = self.columns.pairs[pair][half].load(simd);
                for part in 0..2 {
                    totals[pair][part] = sums[pair][part].mul_add(weights, totals[pair][part]);
                }
            }
        }
        // Odd modes move the feet alike, and even modes oppose them and sweep no volume.
        let sum = |total: &[Vector<S>; 2], first: usize| {
            let lanes = |part: usize| {
                total[part].as_slice()[first..]
                    .iter()
                    .step_by(2)
                    .sum::<f32>()
            };
            Complex32::new(lanes(0), lanes(1))
        };
        let [
            foot_foot,
            foot_microphone,
            foot_air,
            air_air,
            air_microphone,
        ] = &totals;
        let share = surface.grid.node_share();
        let node_n_per_m = air * (0.5 * (1.0 + keep) / compliance);
        let mean_m =
            2.0 * share * sum(foot_air, 1) / (1.0 - node_n_per_m * share * sum(air_air, 1));
        let pressed_n = node_n_per_m * mean_m;
        Response {
            together: 2.0 * sum(foot_foot, 1) + pressed_n * sum(foot_air, 1),
            opposed: 2.0 * sum(foot_foot, 0),
            heard: 2.0 * sum(foot_microphone, 1) + pressed_n * sum(air_microphone, 1),
            mean_m,
        }
    }
}

/// The modes of a surface whose edges are simply supported, between a node and what listens.
pub(crate) struct NodeModes<'a, const N: usize> {
    surface: &'a Surface,
    /// Over the columns and the rows.
    eigenvalues: [Line; 2],
    /// The products of each mode's weights at the node and at each listener.
    columns: [Line; N],
    rows: Line,
}

impl<'a, const N: usize> NodeModes<'a, N> {
    /// `listeners` gives the weights over the columns, and `rows` those over the rows, from each
    /// mode's angle and its shape at the node.
    #[inline(always)]
    fn new<S: Simd>(
        simd: S,
        surface: &'a Surface,
        node: usize,
        listeners: impl Fn(Vector<S>, Vector<S>) -> [Vector<S>; N],
        rows: impl Fn(Vector<S>, Vector<S>) -> Vector<S>,
    ) -> Self {
        let mut modes = Self {
            surface,
            eigenvalues: Zeroable::zeroed(),
            columns: [Line::zeroed(); N],
            rows: Line::zeroed(),
        };
        for half in 0..2 {
            let (angle, norm) = angles(simd, surface.grid.columns, half);
            let shape = vector::sin(angle * (node % COLUMNS) as f32);
            modes.eigenvalues[0][half].store(eigenvalue(angle));
            for (line, weight) in modes.columns.iter_mut().zip(listeners(angle, shape)) {
                line[half].store(shape * weight * norm);
            }
            let (angle, norm) = angles(simd, surface.grid.rows, half);
            let shape = vector::sin(angle * (node / COLUMNS) as f32);
            modes.eigenvalues[1][half].store(eigenvalue(angle));
            modes.rows[half].store(shape * rows(angle, shape) * norm);
        }
        modes
    }

    /// The metres at each listener for a newton of a steady tone on the node, where `z` is exp(iωk).
    #[inline(always)]
    pub(crate) fn response<S: Simd>(&self, simd: S, z: Complex32) -> [Complex32; N] {
        let scheme = &self.surface.coefficients;
        let mut totals = [Complex32::ZERO; N];
        for half in 0..2 {
            let mut sums = [Vector::splat(simd, 0.0); 2];
            for row in 1..self.surface.grid.rows {
                let eigenvalue = self.eigenvalues[0][half].load(simd)
                    + scheme.aspect * flat(&self.eigenvalues[1])[row];
                let weight = flat(&self.rows)[row];
                let [real, imaginary] = receptances(scheme, eigenvalue, z);
                sums = [
                    real.mul_add(weight, sums[0]),
                    imaginary.mul_add(weight, sums[1]),
                ];
            }
            for (total, line) in totals.iter_mut().zip(&self.columns) {
                let weights = line[half].load(simd);
                *total += Complex32::new(
                    (sums[0] * weights).reduce_sum(),
                    (sums[1] * weights).reduce_sum(),
                );
            }
        }
        totals
    }
}

impl Surface {
    /// Its modes from `node` to that node itself.
    #[inline(always)]
    pub(crate) fn modes_at<S: Simd>(&self, simd: S, node: usize) -> NodeModes<'_, 1> {
        NodeModes::new(simd, self, node, |_, shape| [shape], |_, shape| shape)
    }

    /// And from `node` to both microphones.
    #[inline(always)]
    pub(crate) fn modes_heard<S: Simd>(&self, simd: S, node: usize) -> NodeModes<'_, 2> {
        let [left, right] = &self.microphones.columns;
        NodeModes::new(
            simd,
            self,
            node,
            #[inline(always)]
            |angle, _| {
                [
                    project(angle, 0, flat(left)),
                    project(angle, 0, flat(right)),
                ]
            },
            #[inline(always)]
            |angle, _| project(angle, 0, flat(&self.microphones.rows)),
        )
    }
}

/// For sixteen of the modes along one direction: the angle from node to node, and the square of the
/// factor that gives each a unit norm, or zero if there is no such mode.
#[inline(always)]
fn angles<S: Simd>(simd: S, intervals: usize, half: usize) -> (Vector<S>, Vector<S>) {
    let mode = Lanes::INDEX.load(simd) + (half * LANES) as f32;
    let norm = mode.simd_lt(intervals as f32).select(
        Vector::splat(simd, 2.0 / intervals as f32),
        Vector::splat(simd, 0.0),
    );
    (mode * (PI / intervals as f32), norm)
}

/// Of minus the second difference.
#[inline(always)]
fn eigenvalue<S: Simd>(angle: Vector<S>) -> Vector<S> {
    vector::cos(angle).mul_add(-2.0, 2.0)
}

/// The real and imaginary parts of the receptances of modes with these eigenvalues of −Δ.
#[inline(always)]
fn receptances<S: Simd>(
    scheme: &Coefficients,
    eigenvalue: Vector<S>,
    z: Complex32,
) -> [Vector<S>; 2] {
    let backward = 1.0 - z.conj();
    let inertia = z - 1.0 - scheme.keep * backward;
    let real = eigenvalue
        .mul_add(
            scheme.stiffness,
            scheme.tension + scheme.friction * backward.re,
        )
        .mul_add(eigenvalue, inertia.re);
    let imaginary = eigenvalue.mul_add(scheme.friction * backward.im, inertia.im);
    let scale = Vector::splat(eigenvalue.simd, scheme.compliance)
        / real.mul_add(real, imaginary.mul_add(imaginary, 1e-20));
    [real * scale, -imaginary * scale]
}
