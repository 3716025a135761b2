//! One step of a string's grid, in a single pass over its vectors.

use super::FdtdString;
use super::design::Scheme;
use super::limits::VECTORS;
use crate::math::vector::{flat, flat_mut};
use crate::math::{LANES, Lanes};
use fearless_simd::{Simd, f32x8, f32x16, prelude::*};

impl FdtdString {
    /// Moves every node on by a step, as if nothing touched the string.
    #[inline(always)]
    pub(super) fn step<S: Simd>(&mut self, simd: S) {
        if !self.end.is_placed {
            self.place_end(simd);
        }
        // Sixteen nodes at a time would need more registers than a narrower processor has.
        if S::f32s::LEN == LANES {
            self.sweep::<S, f32x16<S>, 15>(simd);
        } else {
            self.sweep::<S, f32x8<S>, 7>(simd);
        }
        // Here, and not before the step, which would have to wait for these numbers.
        if self.cells != self.goal_cells {
            self.move_end();
        }
    }

    /// Takes the nodes a `V` at a time, whose last lane is `LAST`.
    #[inline(always)]
    fn sweep<S: Simd, V: SimdFloat<S, Element = f32>, const LAST: usize>(&mut self, simd: S) {
        let width = V::LEN;
        let end = self.last.min(VECTORS - 1) * LANES;
        let zero = V::splat(simd, 0.0);
        let keep = V::splat(simd, self.keep);
        let usual = Stencil::<V>::new(simd, &self.scheme, V::splat(simd, 1.0));

        let mut u = load::<S, V>(simd, &self.u, 0);
        let mut v = load::<S, V>(simd, &self.v, 0);
        let beside = zero.slide::<LAST>(u) + u.slide::<1>(load::<S, V>(simd, &self.u, width));
        let mut q = self.weighted::<S, V>(simd, 0).q(u, beside, v);
        // Node 0 has half the mass and one neighbour, which is the same as a mirror there.
        let mut q_before = V::splat(simd, q[1]);

        // Up to the last two vectors, all nodes are alike.
        let mut node = 0;
        while node + width + LANES < end {
            let [u_next, v_next, q_next] = self.next::<S, V, LAST>(simd, &usual, node + width, u);
            // The loop waits for its longest chain, so what needs the newest q is added last.
            let moved =
                q.mul_add(-2.0, v.mul_add(keep, q_before.slide::<LAST>(q))) + q.slide::<1>(q_next);
            self.advance(node, u, moved);
            (q_before, q, u, v) = (q, q_next, u_next, v_next);
            node += width;
        }
        while node < end + LANES {
            let [u_next, v_next, q_next] = if node + width < end + LANES {
                let stencil = self.weighted::<S, V>(simd, node + width);
                self.next::<S, V, LAST>(simd, &stencil, node + width, u)
            } else {
                [zero; 3]
            };
            let beside = q_before.slide::<LAST>(q) + q.slide::<1>(q_next);
            let change = q.mul_add(-2.0, v * (keep - 1.0)) + beside;
            let moved = match node.checked_sub(end) {
                None => v + change,
                Some(lane) => {
                    let response = V::from_slice(simd, &self.end.response.0[lane..][..width]);
                    let spring = V::from_slice(simd, &self.end.spring.0[lane..][..width]);
                    change.mul_add(response, (-u).mul_add(spring, v))
                }
            };
            self.advance(node, u, moved);
            (q_before, q, u, v) = (q, q_next, u_next, v_next);
            node += width;
        }
    }

    /// The stencil of the nodes from `node` on, which lie near an end.
    #[inline(always)]
    fn weighted<S: Simd, V: SimdFloat<S, Element = f32>>(
        &self,
        simd: S,
        node: usize,
    ) -> Stencil<V> {
        Stencil::new(simd, &self.scheme, load::<S, V>(simd, &self.bends, node))
    }

    /// The u, v and q of the nodes from `node` on. Those before them have `u_before`, and have yet to move.
    #[inline(always)]
    fn next<S: Simd, V: SimdFloat<S, Element = f32>, const LAST: usize>(
        &self,
        simd: S,
        stencil: &Stencil<V>,
        node: usize,
        u_before: V,
    ) -> [V; 3] {
        let u = load::<S, V>(simd, &self.u, node);
        let v = load::<S, V>(simd, &self.v, node);
        // A whole register turns faster than it loads across two cache lines; parts of one do not.
        let beside = if V::LEN == LANES {
            u_before.slide::<LAST>(u) + u.slide::<1>(load::<S, V>(simd, &self.u, node + LANES))
        } else {
            load::<S, V>(simd, &self.u, node - 1) + load::<S, V>(simd, &self.u, node + 1)
        };
        [u, v, stencil.q(u, beside, v)]
    }

    #[inline(always)]
    fn advance<S: Simd, V: SimdFloat<S, Element = f32>>(&mut self, node: usize, u: V, moved: V) {
        moved.store_slice(&mut flat_mut(&mut self.v)[node..][..V::LEN]);
        (u + moved).store_slice(&mut flat_mut(&mut self.u)[node..][..V::LEN]);
    }
}

/// The nodes of `field` from `node` on.
#[inline(always)]
fn load<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, field: &[Lanes], node: usize) -> V {
    V::from_slice(simd, &flat(field)[node..][..V::LEN])
}

/// The factors in q on a node's own u, on its neighbours', and on its v.
struct Stencil<V> {
    own: V,
    beside: V,
    friction: V,
}

impl<V> Stencil<V> {
    /// For nodes whose bending has this `weight`.
    #[inline(always)]
    fn new<S: Simd>(simd: S, scheme: &Scheme, weight: V) -> Self
    where
        V: SimdFloat<S, Element = f32>,
    {
        let beside = weight * -scheme.stiffness;
        Self {
            own: beside.mul_add(-2.0, scheme.tension),
            beside,
            friction: V::splat(simd, scheme.friction),
        }
    }

    #[inline(always)]
    fn q<S: Simd>(&self, u: V, beside: V, v: V) -> V
    where
        V: SimdFloat<S, Element = f32>,
    {
        beside.mul_add(self.beside, u.mul_add(self.own, v * self.friction))
    }
}
