//! One step of a string's grid, in a single pass over its vectors.
//!
//! q is worked out one node ahead of those that move. So a vector needs nothing from nodes that
//! have moved already, and both shifts of q come from the same two registers.

use super::FdtdString;
use super::design::Scheme;
use super::limits::VECTORS;
use crate::math::vector::flat;
use crate::math::{LANES, Lanes, Vector};
use fearless_simd::{Simd, prelude::*};

impl FdtdString {
    /// Moves every node on by a step, as if nothing touched the string.
    #[inline(always)]
    pub(super) fn step<S: Simd>(&mut self, simd: S) {
        if !self.end.is_placed {
            self.place_end(simd);
        }
        self.sweep(simd);
        // Here, and not before the step, which would have to wait for these numbers.
        if self.cells != self.goal_cells {
            self.move_end();
        }
    }

    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S) {
        let last = self.last.min(VECTORS - 1);
        let scheme = self.scheme;
        let keep = self.keep;
        let mut before = self.q_at_bridge(simd);

        // Up to the last two vectors, all nodes are alike.
        let alike = last.saturating_sub(1);
        let usual = Stencil::new(&scheme, Vector::splat(simd, 1.0));
        for vector in 0..alike {
            let moved = self.advance(vector, &mut before, &usual, keep);
            self.move_nodes(vector, moved);
        }
        if alike < last {
            let near_end = Stencil::new(&scheme, self.bends[alike].load(simd));
            let moved = self.advance(alike, &mut before, &near_end, keep);
            self.move_nodes(alike, moved);
        }

        let at_end = Stencil::new(&scheme, self.bends[last].load(simd));
        let change = self.advance(last, &mut before, &at_end, keep - 1.0);
        let u = self.u[last].load(simd);
        let sprung = (-u).mul_add(self.end.spring.load(simd), self.v[last].load(simd));
        self.move_nodes(last, change.mul_add(self.end.response.load(simd), sprung));
    }

    /// A vector that ends with the q of nodes −1 and 0. Node 0 has half the mass and one
    /// neighbour, which is the same as a mirror there.
    #[inline(always)]
    fn q_at_bridge<S: Simd>(&self, simd: S) -> Vector<S> {
        let scheme = &self.scheme;
        let (u, v) = (&self.u[0].0, &self.v[0].0);
        let unbent = |node: usize| scheme.tension * u[node] + scheme.friction * v[node];
        let mirrored = unbent(1) - scheme.stiffness * (u[0] + u[2] - 2.0 * u[1]);
        Vector::splat(simd, mirrored).slide::<1>(Vector::splat(simd, unbent(0)))
    }

    /// Returns keep·v + δq for the nodes of `vector`. `before` holds the q up to its first node,
    /// and is moved on to the next vector.
    #[inline(always)]
    fn advance<S: Simd>(
        &self,
        vector: usize,
        before: &mut Vector<S>,
        stencil: &Stencil<S>,
        keep: f32,
    ) -> Vector<S> {
        let simd = before.simd;
        let right = stencil.q(
            ahead::<S, 1>(simd, &self.u, vector),
            self.u[vector].load(simd) + ahead::<S, 2>(simd, &self.u, vector),
            ahead::<S, 1>(simd, &self.v, vector),
        );
        let own = before.slide::<{ LANES - 1 }>(right);
        let left = before.slide::<{ LANES - 2 }>(right);
        *before = right;
        own.mul_add(-2.0, self.v[vector].load(simd).mul_add(keep, left)) + right
    }

    #[inline(always)]
    fn move_nodes<S: Simd>(&mut self, vector: usize, moved: Vector<S>) {
        let u = self.u[vector].load(moved.simd);
        self.v[vector].store(moved);
        self.u[vector].store(u + moved);
    }
}

/// The `field` so many `NODES` past those of `vector`.
#[inline(always)]
fn ahead<S: Simd, const NODES: usize>(simd: S, field: &[Lanes], vector: usize) -> Vector<S> {
    // A whole register turns faster than it loads across two cache lines; parts of one do not.
    if S::f32s::LEN == LANES {
        let next = field[vector + 1].load(simd);
        field[vector].load(simd).slide::<NODES>(next)
    } else {
        Vector::from_slice(simd, &flat(field)[vector * LANES + NODES..][..LANES])
    }
}

/// The factors in q on a node's own u, on its neighbours', and on its v.
struct Stencil<S: Simd> {
    own: Vector<S>,
    beside: Vector<S>,
    friction: f32,
}

impl<S: Simd> Stencil<S> {
    /// For nodes whose bending has this `weight`.
    #[inline(always)]
    fn new(scheme: &Scheme, weight: Vector<S>) -> Self {
        let beside = weight * -scheme.stiffness;
        Self {
            own: beside.mul_add(-2.0, scheme.tension),
            beside,
            friction: scheme.friction,
        }
    }

    #[inline(always)]
    fn q(&self, u: Vector<S>, beside: Vector<S>, v: Vector<S>) -> Vector<S> {
        beside.mul_add(self.beside, u.mul_add(self.own, v * self.friction))
    }
}
