//! A damped stiff string whose length is any real number of cells.
//!
//! Node 0 lies on the bridge. It has half a node's mass and no bending moment, and is free until a
//! joint holds it. With δ the second difference, the scheme of Lasickas (2020, section 3.3) is
//!
//! ```text
//! q = λ²·u + friction·v − μ²·δu,   (1 + σ0k)·v ← (1 − σ0k)·v + δq,   u ← u + v
//! ```
//!
//! The string ends a share α of a cell past its last node, which therefore hangs on a spring of
//! λ²/α instead of λ². The excess acts on a weighted mean of that node's past, present and next
//! place, and so is stable however small α gets. At α = 0 it pins the node and at α = 1 it vanishes,
//! so that nodes come and go unheard. Finger, slide, bend and tension are all this one mechanism.

mod design;

pub(crate) use design::{REACH, Scheme, StringDesign};

use crate::TICK;
use crate::math::vector::{self, flat, flat_mut};
use crate::math::{LANES, Lanes, Point, Vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};

/// Room for C2 at the stability limit. Lower strings get a coarser grid.
const VECTORS: usize = 23;
pub(super) const MAX_CELLS: f32 = (VECTORS * LANES - 1) as f32;
pub(super) const MIN_CELLS: f32 = 3.0;
/// The weight of the past and of the next place in the end spring's mean. It is stable from ¼ up.
pub(super) const END_SHARE: f32 = 0.3;
/// The end moves at most this many cells in a sample, well under the speed of the waves.
const MAX_GLIDE: f32 = 0.35;
/// And at least this many, which `f32` can still add to the longest string.
const MIN_GLIDE: f32 = 1e-4;
/// A change of T/h by more than this share in one tick is a leap: no knob moves it so fast.
const LEAP: f32 = 0.1;
/// The share of a slide's change of force that is evened out, so that the move itself hardly changes
/// the level; and the most gain in a step that this may take.
const SLIDE_COMPENSATION: f32 = 0.85;
const MOST_GAIN: f32 = 1e-3;
/// The end stays where it is for a change of less than this share of the length: 0.1 cent.
const DEAD_BAND: f32 = 6e-5;

#[derive(Zeroable)]
pub(crate) struct FdtdString {
    /// Everything past the last node is zero, including a whole spare vector.
    u: [Lanes; VECTORS + 1],
    v: [Lanes; VECTORS + 1],
    /// The weight of each node's bending: none at the two end nodes, and α at the last but one.
    /// It is kept for the first vector and the last two.
    bends: [Lanes; VECTORS],
    /// The scheme, divided by 1 + σ0k.
    scheme: Scheme,
    /// (1 − σ0k)/(1 + σ0k).
    keep: f32,
    cells: f32,
    goal_cells: f32,
    glide: f32,
    /// The vector that holds the last node.
    last: usize,
    end: End,
}

/// For the nodes of the last vector: how far the usual force and the end spring move them.
#[derive(Zeroable)]
struct End {
    response: Lanes,
    spring: Lanes,
    /// Whether these are up to date.
    is_placed: bool,
}

impl FdtdString {
    /// Takes `scheme`, with `damper_per_s` of further loss, and glides toward `cells` over a tick.
    pub(crate) fn tune(&mut self, scheme: &Scheme, damper_per_s: f32, cells: f32) {
        let tension_before = self.scheme.tension;
        self.carry_over(scheme);
        if (cells - self.goal_cells).abs() > DEAD_BAND * cells {
            self.goal_cells = cells.clamp(MIN_CELLS, MAX_CELLS);
        }
        let gap = self.goal_cells - self.cells;
        let pace = (gap.abs() / TICK as f32).min(MAX_GLIDE * libm::sqrtf(scheme.tension).max(0.3));
        self.glide = pace.max(MIN_GLIDE);
        // A moving end squeezes or stretches the waves, and their force goes as 1/length.
        let squeeze = if gap == 0.0 {
            0.0
        } else {
            -pace.copysign(gap) / self.cells
        };

        let drag = scheme.drag
            + damper_per_s * crate::STEP_S
            + (SLIDE_COMPENSATION * squeeze).max(-MOST_GAIN);
        let scale = 1.0 / (1.0 + drag);
        self.scheme = Scheme {
            tension: scheme.tension * scale,
            stiffness: scheme.stiffness * scale,
            friction: scheme.friction * scale,
            drag,
            compliance: scheme.compliance * scale,
        };
        self.keep = 1.0 - 2.0 * drag * scale;
        self.end.is_placed &= tension_before == self.scheme.tension;
    }

    /// Fits the present motion to `scheme`. When the grid's wave speed changes, the forces in the
    /// string must not jump with it. In a leap it is the energy that must not rise, or a run of
    /// leaps would pump the string.
    fn carry_over(&mut self, scheme: &Scheme) {
        let slower = self.scheme.newtons_per_metre() / scheme.newtons_per_metre();
        let change = (slower - 1.0).abs();
        let scale = |field: &mut [Lanes], factor: f32| {
            flat_mut(&mut field[..=self.last])
                .iter_mut()
                .for_each(|x| *x *= factor)
        };
        if change > LEAP {
            let factor = slower
                .min(scheme.compliance / self.scheme.compliance)
                .min(1.0);
            scale(&mut self.u, factor);
            scale(&mut self.v, factor);
        } else if change > 1e-6 {
            scale(&mut self.u, slower);
        }
    }

    /// Takes `cells` at once, for a string that is silent. It must then be tuned.
    pub(crate) fn jump(&mut self, cells: f32) {
        self.cells = cells.clamp(MIN_CELLS, MAX_CELLS);
        self.goal_cells = self.cells;
        self.end.is_placed = false;
        flat_mut(&mut self.bends)[1..LANES].fill(1.0);
        let end = libm::ceilf(self.cells) as usize;
        flat_mut(&mut self.u)[end..].fill(0.0);
        flat_mut(&mut self.v)[end..].fill(0.0);
    }

    pub(crate) fn cells(&self) -> f32 {
        self.cells
    }

    /// The time until the end arrives, at its present pace.
    pub(crate) fn travel_s(&self) -> f32 {
        (self.goal_cells - self.cells).abs() / self.glide * crate::STEP_S
    }

    /// Glides for a sample. Within a cell, that changes just three factors.
    #[inline(always)]
    fn move_end(&mut self) {
        let before = self.cells;
        self.cells = crate::math::approach(before, self.goal_cells, self.glide);
        let node = self.cells as i32;
        let part = self.cells - node as f32;
        let part_before = before - node as f32;
        if part > 0.0 && part_before > 0.0 && part_before < 1.0 {
            let node = node as usize;
            let spring = (1.0 - part) * self.scheme.tension;
            let lightness = 1.0 / (spring * END_SHARE + part);
            self.end.response.0[node % LANES] = part * lightness;
            self.end.spring.0[node % LANES] = spring * lightness;
            flat_mut(&mut self.bends)[node - 1] = part;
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
    fn place_end<S: Simd>(&mut self, simd: S) {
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
            let node = Lanes::INDEX.load(simd) + (vector * LANES) as f32;
            self.bends[vector].store(vector::clamp(
                (-node + (self.cells - 1.0)).min(node),
                0.0,
                1.0,
            ));
        }
        self.end.response.store(inside * lightness);
        self.end.spring.store(spring * lightness);
        for field in [&mut self.u, &mut self.v] {
            field[self.last].store(exists.select(field[self.last].load(simd), zero));
            field[self.last + 1].store(zero);
        }
        self.end.is_placed = true;
    }

    /// Moves every node on by a step, as if nothing touched the string.
    #[inline(always)]
    pub(crate) fn step<S: Simd>(&mut self, simd: S) {
        if !self.end.is_placed {
            self.place_end(simd);
        }
        let last = self.last.min(VECTORS - 1);
        let zero = Vector::splat(simd, 0.0);
        let Scheme {
            tension,
            stiffness,
            friction,
            ..
        } = self.scheme;
        let stencil = Stencil {
            tension: zero + tension,
            friction: zero + friction,
        };
        let keep = zero + self.keep;
        let bending = zero - stiffness;

        let mut u = self.u[0].load(simd);
        let mut v = self.v[0].load(simd);
        let mut u_next = self.u[1].load(simd);
        let mut q = stencil.q([zero, u, u_next], v, self.bends[0].load(simd) * bending);
        // Node 0 has half the mass and one neighbour, which is the same as a mirror there.
        let mut q_before = Vector::splat(simd, q[1]);
        for vector in 0..last {
            let u_after = self.u[vector + 2].load(simd);
            let v_next = self.v[vector + 1].load(simd);
            // Only the last two vectors have weights other than 1. Not loading the rest spares the cache.
            let bending = if vector + 2 < last {
                bending
            } else {
                self.bends[vector + 1].load(simd) * bending
            };
            let q_next = stencil.q([u, u_next, u_after], v_next, bending);
            // The loop waits for its longest chain, so what needs the newest q is added last.
            let moved = q.mul_add(-2.0, v.mul_add(keep, q_before.slide::<{ LANES - 1 }>(q)))
                + q.slide::<1>(q_next);
            self.v[vector].store(moved);
            self.u[vector].store(u + moved);
            q_before = q;
            q = q_next;
            u = u_next;
            u_next = u_after;
            v = v_next;
        }
        let change = q.mul_add(-2.0, v * (keep - 1.0)) + neighbours([q_before, q, zero]);
        let moved = change.mul_add(
            self.end.response.load(simd),
            (-u).mul_add(self.end.spring.load(simd), v),
        );
        self.v[last].store(moved);
        self.u[last].store(u + moved);
        // Here, and not before the step, which would have to wait for these numbers.
        if self.cells != self.goal_cells {
            self.move_end();
        }
    }

    /// The end on the bridge: how far it has moved in this step, and how far a newton moves it.
    #[inline(always)]
    pub(crate) fn end(&self) -> (f32, f32) {
        (self.v[0].0[0], 2.0 * self.scheme.compliance)
    }

    #[inline(always)]
    pub(crate) fn push_end(&mut self, newtons: f32) {
        let metres = 2.0 * self.scheme.compliance * newtons;
        self.v[0].0[0] += metres;
        self.u[0].0[0] += metres;
    }

    /// Lets `contact` act at `cell` cells from the bridge: it is given that point and returns a
    /// force. The place is kept off both end nodes, which have laws of their own.
    #[inline(always)]
    pub(crate) fn touch(&mut self, cell: f32, contact: impl FnOnce(Point<f32>) -> f32) {
        let whole = self.cells as i32;
        let node = (cell as i32).min(whole - 2).max(1);
        let right = (cell - node as f32).clamp(0.0, 1.0);
        let node = node as usize;
        let weights = [1.0 - right, right];
        let u = &mut flat_mut(&mut self.u)[node..node + 2];
        let v = &mut flat_mut(&mut self.v)[node..node + 2];
        let at = |values: &[f32]| weights[0] * values[0] + weights[1] * values[1];
        let newtons = contact(Point {
            place: at(u),
            moved: at(v),
            compliance: self.scheme.compliance * at(&weights),
        });
        if newtons != 0.0 {
            for side in 0..2 {
                let metres = self.scheme.compliance * newtons * weights[side];
                u[side] += metres;
                v[side] += metres;
            }
        }
    }

    /// The mean square along the string of the sideways force that its motion stands for, and of
    /// the one that its slope makes, in N². Their sum is in proportion to its energy.
    #[inline(always)]
    pub(crate) fn force_squares<S: Simd>(&self, simd: S) -> [f32; 2] {
        let mut sums = [Vector::splat(simd, 0.0); 2];
        for vector in 0..=self.last.min(VECTORS - 1) {
            let u = self.u[vector].load(simd);
            let v = self.v[vector].load(simd);
            let slope = u.slide::<1>(self.u[vector + 1].load(simd)) - u;
            sums = [v.mul_add(v, sums[0]), slope.mul_add(slope, sums[1])];
        }
        let scale =
            self.scheme.tension / (self.scheme.compliance * self.scheme.compliance * self.cells);
        [
            sums[0].reduce_sum() * scale,
            sums[1].reduce_sum() * scale * self.scheme.tension,
        ]
    }

    /// The displacement at `along` of the way from the bridge, as the force T·u/L that holds it.
    pub(crate) fn shape(&self, along: f32) -> f32 {
        let cell = along * self.cells;
        let node = cell as usize;
        let u = flat(&self.u);
        (u[node] + (u[node + 1] - u[node]) * (cell - node as f32)) * self.scheme.newtons_per_metre()
            / self.cells
    }
}

struct Stencil<S: Simd> {
    tension: Vector<S>,
    friction: Vector<S>,
}

impl<S: Simd> Stencil<S> {
    /// q on the middle of three vectors; `bending` is −μ², weighted at the ends.
    #[inline(always)]
    fn q(&self, u: [Vector<S>; 3], v: Vector<S>, bending: Vector<S>) -> Vector<S> {
        neighbours(u).mul_add(
            bending,
            u[1].mul_add(bending.mul_add(-2.0, self.tension), v * self.friction),
        )
    }
}

#[inline(always)]
fn neighbours<S: Simd>([before, here, after]: [Vector<S>; 3]) -> Vector<S> {
    before.slide::<{ LANES - 1 }>(here) + here.slide::<1>(after)
}
