//! The string's far end, which glides between the nodes and uncovers or hides them.

use super::FdtdString;
use super::design::Scheme;
use super::limits::{END_SHARE, MAX_CELLS, MIN_CELLS, VECTORS};
use crate::math::vector::{self, flat, flat_mut};
use crate::math::{LANES, Lanes, Vector, approach};
use crate::{STEP_S, TICK};
use fearless_simd::{Simd, prelude::*};

/// The end moves at most at this share of the waves' speed.
const MAX_GLIDE: f32 = 0.35;
/// For that limit, waves count as at least this fast, in cells a sample, or a finger would crawl
/// along a low string's coarse grid.
const SLOWEST_WAVES: f32 = 0.3;
/// It moves at least this many cells in a sample, which `f32` can still add to the longest string.
const MIN_GLIDE: f32 = 1e-4;
/// The end stays where it is for a change of less than this share of the length: 0.1 cent.
const DEAD_BAND: f32 = 6e-5;

impl FdtdString {
    /// Sends the end toward `cells`. Returns the share by which the string shortens in each sample.
    pub(super) fn aim_end(&mut self, scheme: &Scheme, cells: f32) -> f32 {
        if (cells - self.goal_cells).abs() > DEAD_BAND * cells {
            self.goal_cells = cells.clamp(MIN_CELLS, MAX_CELLS);
        }
        let gap = self.goal_cells - self.cells;
        let wave_speed = libm::sqrtf(scheme.tension).max(SLOWEST_WAVES);
        let pace = (gap.abs() / TICK as f32).min(MAX_GLIDE * wave_speed);
        self.glide = pace.max(MIN_GLIDE);
        if gap == 0.0 {
            0.0
        } else {
            -pace.copysign(gap) / self.cells
        }
    }

    /// Takes `cells` at once, for a string that is silent. It must then be tuned.
    pub(crate) fn jump(&mut self, cells: f32) {
        self.cells = cells.clamp(MIN_CELLS, MAX_CELLS);
        self.goal_cells = self.cells;
        self.end.is_placed = false;
        let end = libm::ceilf(self.cells) as usize;
        flat_mut(&mut self.u)[end..].fill(0.0);
        flat_mut(&mut self.v)[end..].fill(0.0);
    }

    pub(crate) fn cells(&self) -> f32 {
        self.cells
    }

    /// The time until the end arrives, at its present pace.
    pub(crate) fn travel_s(&self) -> f32 {
        (self.goal_cells - self.cells).abs() / self.glide * STEP_S
    }

    /// After a step, changes the sideways speed of the end by `change`, in m/s.
    ///
    /// The grid holds the displacement from the straight line between the bridge and the end. So the
    /// end stays at zero, and each node is left behind by as much as that line has sped up there.
    #[inline(always)]
    pub(crate) fn jolt_end<S: Simd>(&mut self, simd: S, change: f32) {
        let last = self.last.min(VECTORS - 1);
        let each_cell_m = -change * STEP_S / self.cells;
        for vector in 0..=last {
            let mut behind_m = (Lanes::INDEX.load(simd) + (vector * LANES) as f32) * each_cell_m;
            if vector == last {
                behind_m *= self.end.response.load(simd);
            }
            for field in [&mut self.u, &mut self.v] {
                field[vector].store(field[vector].load(simd) + behind_m);
            }
        }
    }

    /// Glides for a sample. Within a cell, that changes just three factors.
    #[inline(always)]
    pub(super) fn move_end(&mut self) {
        let before = self.cells;
        self.cells = approach(before, self.goal_cells, self.glide);
        let node = self.cells as i32;
        let part = self.cells - node as f32;
        let part_before = before - node as f32;
        if part > 0.0 && part_before > 0.0 && part_before < 1.0 {
            let node = node as usize;
            let spring = (1.0 - part) * self.scheme.tension;
            let lightness = 1.0 / (spring * END_SHARE + part);
            self.end.response.0[node % LANES] = part * lightness;
            self.end.spring.0[node % LANES] = spring * lightness;
            flat_mut(&mut self.bends)[node - 2] = part;
        } else {
            self.pass_node(before);
        }
    }

    /// A node that the end uncovers starts on the string's slope, and moving as that slope does.
    fn pass_node(&mut self, cells_before: f32) {
        let node = self.cells as i32 as usize;
        if node as f32 >= cells_before && self.cells > node as f32 && node > 0 {
            let part = self.cells - node as f32;
            let [slope, change] =
                [&self.u, &self.v].map(|field| flat(field)[node - 1] / (1.0 + part));
            flat_mut(&mut self.u)[node] = slope * part;
            flat_mut(&mut self.v)[node] =
                change * part + slope * (self.cells - cells_before) / (1.0 + part);
        }
        self.end.is_placed = false;
    }

    /// Works out the last vector's factors for the present length and scheme.
    #[inline(always)]
    pub(super) fn place_end<S: Simd>(&mut self, simd: S) {
        self.last = (self.cells as i32 as usize / LANES).min(VECTORS - 1);
        // α at the last node, 1 before it and 0 after.
        let inside = vector::clamp(
            -Lanes::INDEX.load(simd) + (self.cells - (self.last * LANES) as f32),
            0.0,
            1.0,
        );
        let spring = (-inside + 1.0) * self.scheme.tension;
        let lightness = Vector::splat(simd, 1.0) / spring.mul_add(END_SHARE, inside);
        let exists = inside.simd_gt(0.0);
        let zero = Vector::splat(simd, 0.0);
        for vector in self.last.saturating_sub(1)..=self.last {
            let node = Lanes::INDEX.load(simd) + (vector * LANES + 1) as f32;
            self.bends[vector].store(vector::clamp(-node + (self.cells - 1.0), 0.0, 1.0));
        }
        self.end.response.store(inside * lightness);
        self.end.spring.store(spring * lightness);
        for field in [&mut self.u, &mut self.v] {
            field[self.last].store(exists.select(field[self.last].load(simd), zero));
            field[self.last + 1].store(zero);
        }
        self.end.is_placed = true;
    }
}
