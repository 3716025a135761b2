//! One step of a string's grid, in a single pass over its vectors.

use super::FdtdString;
use super::design::Scheme;
use super::limits::VECTORS;
use crate::math::{LANES, Vector};
use fearless_simd::{Simd, prelude::*};

impl FdtdString {
    /// Moves every node on by a step, as if nothing touched the string.
    #[inline(always)]
    pub(super) fn step<S: Simd>(&mut self, simd: S) {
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
