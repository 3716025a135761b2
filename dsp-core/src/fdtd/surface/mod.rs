//! A skin or a plate on a rectangular grid with fixed edges.
//!
//! With Δ the five-point Laplacian, the scheme has the same form as a string's:
//!
//! ```text
//! q = λ²·u + friction·v − μ²·Δu,   (1 + σ0k)·v ← (1 − σ0k)·v + Δq,   u ← u + v
//! ```
//!
//! q = 0 on the edges supports them simply. Clamping mirrors u there, which is the same as a
//! spring of 2μ² on each node beside an edge.

mod design;
#[cfg(test)]
mod energy;
mod fading;
mod kernel;
mod modes;
mod spots;

pub(crate) use design::{COLUMNS, Grid, SurfaceDesign};
pub(crate) use fading::FadingSurface;
pub(crate) use modes::FootModes;
pub(crate) use spots::{Bell, Microphones, Patch};

use crate::TICK;
use crate::math::Vector;
use crate::math::vector::{flat, flat_mut};
use bytemuck::Zeroable;
use design::{Coefficients, Line, MAX_ROWS};
use fearless_simd::{Simd, prelude::*};
use spots::PATCH_ROWS;

/// One number for each node. Edges and all beyond them are zero, including a spare row.
type Field = [Line; MAX_ROWS + 2];
type Row<S> = [Vector<S>; 2];

#[derive(Zeroable)]
pub(crate) struct Surface {
    u: Field,
    v: Field,
    q: Field,
    /// 1 on the columns that move.
    inside: Line,
    /// 1 on the columns beside an edge.
    beside: Line,
    microphones: Microphones,
    microphone_slopes: Microphones,
    /// Samples for which the microphones still move.
    microphones_moving: usize,
    grid: Grid,
    coefficients: Coefficients,
    /// Tension, stiffness, friction and keep as they move toward those coefficients, their steps, and
    /// the samples left. A jump in them would be a jump in the skin's acceleration, and be heard.
    terms: [f32; 4],
    term_slopes: [f32; 4],
    terms_moving: usize,
}

impl Surface {
    /// Lays out `grid`, at rest.
    fn lay(&mut self, grid: Grid, microphones: &Microphones) {
        bytemuck::write_zeroes(self);
        self.grid = Grid {
            columns: grid.columns.clamp(3, COLUMNS),
            rows: grid.rows.clamp(3, MAX_ROWS),
        };
        flat_mut(&mut self.inside)[1..self.grid.columns].fill(1.0);
        for column in [1, self.grid.columns - 1] {
            flat_mut(&mut self.beside)[column] = 1.0;
        }
        self.microphones = *microphones;
    }

    pub(crate) fn grid(&self) -> Grid {
        self.grid
    }

    /// Becomes `design`: over the next tick, or at once if it has just been laid.
    pub(crate) fn tune(&mut self, design: &SurfaceDesign) {
        let new = design.coefficients(self.grid);
        let terms = new.terms();
        if self.coefficients.compliance == 0.0 {
            self.terms = terms;
        } else if new != self.coefficients {
            self.term_slopes =
                core::array::from_fn(|term| (terms[term] - self.terms[term]) / TICK as f32);
            self.terms_moving = TICK;
        }
        self.coefficients = new;
    }

    /// Moves the microphones there over the next tick.
    pub(crate) fn listen(&mut self, microphones: &Microphones) {
        self.microphone_slopes = *microphones;
        for (slope, now) in self.microphone_slopes.lines().zip(self.microphones.lines()) {
            slope.0 = core::array::from_fn(|lane| (slope.0[lane] - now.0[lane]) / TICK as f32);
        }
        self.microphones_moving = TICK;
    }

    /// Moves every node on by a step, as if nothing touched it. Returns what each microphone hears of the
    /// step before, which contacts have completed, in metres a sample.
    ///
    /// `air` is told the surface's mean displacement, and returns the pressure on it times k²/ρH.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, air: impl FnOnce(f32) -> f32) -> [f32; 2] {
        if self.terms_moving > 0 {
            self.terms_moving -= 1;
            let goals = self.coefficients.terms();
            let left = self.terms_moving as f32;
            self.terms = core::array::from_fn(|term| goals[term] - left * self.term_slopes[term]);
        }
        if self.microphones_moving > 0 {
            self.microphones_moving -= 1;
            for (now, slope) in self.microphones.lines().zip(self.microphone_slopes.lines()) {
                now.store(now.load(simd) + slope.load(simd));
            }
        }
        let heard = if self.coefficients.clamp > 0.0 {
            self.sweep::<S, true>(simd, air)
        } else {
            self.sweep::<S, false>(simd, air)
        };
        let [left, right] = [
            load(simd, &self.microphones.columns[0]),
            load(simd, &self.microphones.columns[1]),
        ];
        [
            heard[0].mul_add(left[0], heard[1] * left[1]).reduce_sum(),
            heard[0].mul_add(right[0], heard[1] * right[1]).reduce_sum(),
        ]
    }

    /// Its mean displacement.
    #[cfg(test)]
    pub(crate) fn mean_m(&self) -> f32 {
        self.grid.node_share() * flat(self.u.as_flattened()).iter().sum::<f32>()
    }

    /// The metres that a newton moves `patch` in a step.
    pub(crate) fn patch_compliance(&self, patch: &Patch) -> f32 {
        self.coefficients.compliance * patch.norm
    }

    /// How far `patch` has moved in this step.
    #[inline(always)]
    pub(crate) fn patch_moved<S: Simd>(&self, simd: S, patch: &Patch) -> f32 {
        let mut sum = Vector::splat(simd, 0.0);
        for (row, &weight) in self.v[patch.first_row..][..PATCH_ROWS]
            .iter()
            .zip(&patch.rows)
        {
            sum = row[patch.half % 2].load(simd).mul_add(weight, sum);
        }
        (sum * patch.columns.load(simd)).reduce_sum()
    }

    #[inline(always)]
    pub(crate) fn push_patch<S: Simd>(&mut self, simd: S, patch: &Patch, newtons: f32) {
        let metres = patch.columns.load(simd) * (self.coefficients.compliance * newtons);
        for field in [&mut self.u, &mut self.v] {
            for (row, &weight) in field[patch.first_row..][..PATCH_ROWS]
                .iter_mut()
                .zip(&patch.rows)
            {
                let lanes = &mut row[patch.half % 2];
                lanes.store(metres.mul_add(weight, lanes.load(simd)));
            }
        }
    }

    /// The metres that a newton moves a node in a step.
    #[inline(always)]
    pub(crate) fn node_compliance(&self) -> f32 {
        self.coefficients.compliance
    }

    /// How far a node, given as row·[`COLUMNS`] + column, has moved in this step.
    #[inline(always)]
    pub(crate) fn node_moved_m(&self, node: usize) -> f32 {
        flat(self.v.as_flattened())[node % (COLUMNS * MAX_ROWS)]
    }

    #[inline(always)]
    pub(crate) fn push_node(&mut self, node: usize, newtons: f32) {
        let metres = self.coefficients.compliance * newtons;
        for field in [&mut self.u, &mut self.v] {
            flat_mut(field.as_flattened_mut())[node % (COLUMNS * MAX_ROWS)] += metres;
        }
    }

    /// The displacement in metres at shares of the way over the columns and the rows.
    pub(crate) fn shape(&self, column: f32, row: f32) -> f32 {
        let x = column * self.grid.columns as f32;
        let y = row * self.grid.rows as f32;
        let along = |line: &Line| {
            let at = |node: usize| flat(line).get(node).copied().unwrap_or(0.0);
            at(x as usize) + (at(x as usize + 1) - at(x as usize)) * (x % 1.0)
        };
        let near = along(&self.u[y as usize]);
        let far = along(&self.u[y as usize + 1]);
        near + (far - near) * (y % 1.0)
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, line: &Line) -> Row<S> {
    [line[0].load(simd), line[1].load(simd)]
}
