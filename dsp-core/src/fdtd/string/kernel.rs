//! One step of a string's grid, in a single pass over its vectors.

use super::FdtdString;
use super::design::Scheme;
use super::limits::VECTORS;
use crate::math::vector::flat;
use crate::math::{LANES, Vector};
use fearless_simd::{Simd, prelude::*};

/// The q of the vector of nodes that moves next, and of the one before it.
struct Window<S: Simd> {
    before: Vector<S>,
    own: Vector<S>,
}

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

    /// Works out q one vector ahead of the nodes that it moves, so that neither waits for the other.
    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S) {
        let last = self.last.min(VECTORS - 1);
        let scheme = self.scheme;
        let keep = self.keep;
        let zero = Vector::splat(simd, 0.0);

        let u = self.u[0].load(simd);
        let beside = neighbours(zero, u, self.u[1].load(simd));
        let first =
            Stencil::new(&scheme, self.bends[0].load(simd)).q(u, beside, self.v[0].load(simd));
        let mut window = Window {
            // Node 0 has half the mass and one neighbour, which is the same as a mirror there.
            before: Vector::splat(simd, first[1]),
            own: first,
        };

        // Up to the last two vectors, all nodes are alike.
        let alike = last.saturating_sub(2);
        let usual = Stencil::new(&scheme, zero + 1.0);
        for vector in 0..alike {
            self.advance(vector, &mut window, &usual, keep);
        }
        for vector in alike..last {
            let near_end = Stencil::new(&scheme, self.bends[vector + 1].load(simd));
            self.advance(vector, &mut window, &near_end, keep);
        }

        let u = self.u[last].load(simd);
        let v = self.v[last].load(simd);
        let change = window.own.mul_add(-2.0, v * (keep - 1.0))
            + neighbours(window.before, window.own, zero);
        let sprung = (-u).mul_add(self.end.spring.load(simd), v);
        self.move_nodes(last, change.mul_add(self.end.response.load(simd), sprung));
    }

    /// Moves a `vector` that is not the last, and `window` on to the next, which has `next_stencil`.
    #[inline(always)]
    fn advance<S: Simd>(
        &mut self,
        vector: usize,
        window: &mut Window<S>,
        next_stencil: &Stencil<S>,
        keep: f32,
    ) {
        let Window { before, own } = *window;
        let after = self.q(vector + 1, next_stencil);
        let kept = self.v[vector]
            .load(own.simd)
            .mul_add(keep, before.slide::<{ LANES - 1 }>(own));
        self.move_nodes(vector, own.mul_add(-2.0, kept) + own.slide::<1>(after));
        *window = Window {
            before: own,
            own: after,
        };
    }

    /// The q of a `vector` that is not the first. The one before it must not have moved yet.
    #[inline(always)]
    fn q<S: Simd>(&self, vector: usize, stencil: &Stencil<S>) -> Vector<S> {
        let simd = stencil.own.simd;
        let u = self.u[vector].load(simd);
        // A whole register turns faster than it loads across two cache lines; parts of one do not.
        let beside = if S::f32s::LEN == LANES {
            neighbours(
                self.u[vector - 1].load(simd),
                u,
                self.u[vector + 1].load(simd),
            )
        } else {
            let nodes = &flat(&self.u)[vector * LANES - 1..][..LANES + 2];
            Vector::from_slice(simd, &nodes[..LANES]) + Vector::from_slice(simd, &nodes[2..])
        };
        stencil.q(u, beside, self.v[vector].load(simd))
    }

    #[inline(always)]
    fn move_nodes<S: Simd>(&mut self, vector: usize, moved: Vector<S>) {
        let u = self.u[vector].load(moved.simd);
        self.v[vector].store(moved);
        self.u[vector].store(u + moved);
    }
}

/// The sum of each node's two neighbours, for the nodes `own`.
#[inline(always)]
fn neighbours<S: Simd>(before: Vector<S>, own: Vector<S>, after: Vector<S>) -> Vector<S> {
    before.slide::<{ LANES - 1 }>(own) + own.slide::<1>(after)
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
