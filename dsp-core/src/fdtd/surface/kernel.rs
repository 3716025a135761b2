//! One step of a surface's grid, in two passes over its rows.

use super::design::{COLUMNS, Coefficients, MAX_ROWS};
use super::{Field, Row, Surface};
use crate::math::vector::flat;
use crate::math::{LANES, Vector};
use fearless_simd::{Simd, prelude::*};

impl Surface {
    /// Moves every node. Returns each column's motion in the step before, as the microphones weigh the rows.
    #[inline(always)]
    pub(super) fn sweep<S: Simd, const CLAMPED: bool>(
        &mut self,
        simd: S,
        air: impl FnOnce(f32) -> f32,
    ) -> Row<S> {
        let [tension, stiffness, friction, keep] = self.terms;
        let Coefficients { aspect, clamp, .. } = self.coefficients;
        let rows = self.grid.rows.min(MAX_ROWS);
        let zero = Vector::splat(simd, 0.0);
        let centre = 2.0 + 2.0 * aspect;
        // q is stored over its factor on a node's own u, which saves a multiplication.
        let scale = (tension + stiffness * centre).max(f32::MIN_POSITIVE);
        let [bending, rubbing] = [stiffness / scale, friction / scale];
        let mut swept = zero;
        // Two passes over each half keep every chain of operations short and in registers.
        for half in 0..2 {
            let sideways = self.inside[half].load(simd) * -bending;
            let mut before = zero;
            let mut u = self.u[1][half].load(simd);
            for row in 1..rows {
                let after = self.u[row + 1][half].load(simd);
                let own = self.v[row][half].load(simd).mul_add(rubbing, u);
                let q = neighbours(&self.u, row, half, u)
                    .mul_add(sideways, (before + after).mul_add(-bending * aspect, own));
                self.q[row][half].store(q);
                swept += u;
                before = u;
                u = after;
            }
        }
        let pressed_m = air(self.grid.node_share() * swept.reduce_sum()) * 0.5 * (1.0 + keep);
        let mut heard = [zero; 2];
        for (half, heard) in heard.iter_mut().enumerate() {
            let inside = self.inside[half].load(simd);
            let pressed = inside * pressed_m;
            let sideways = inside * scale;
            let beside = self.beside[half].load(simd);
            let mut before = zero;
            let mut q = self.q[1][half].load(simd);
            for row in 1..rows {
                let after = self.q[row + 1][half].load(simd);
                let u = self.u[row][half].load(simd);
                let v = self.v[row][half].load(simd);
                let lengthways = (before + after).mul_add(
                    scale * aspect,
                    q.mul_add(-scale * centre, v.mul_add(keep, pressed)),
                );
                let mut moved = neighbours(&self.q, row, half, q).mul_add(sideways, lengthways);
                if CLAMPED {
                    let ends = if row == 1 || row + 1 == rows {
                        aspect * aspect
                    } else {
                        0.0
                    };
                    moved = ((beside + ends) * (-2.0 * stiffness * clamp)).mul_add(u, moved);
                }
                *heard = v.mul_add(flat(&self.microphones.rows)[row], *heard);
                self.v[row][half].store(moved);
                self.u[row][half].store(u + moved);
                before = q;
                q = after;
            }
        }
        heard
    }
}

/// The sum of each node's two neighbours in one half of a row, which is `own`. Column 0 is an edge,
/// and stands in for the far edge too.
#[inline(always)]
fn neighbours<S: Simd>(field: &Field, row: usize, half: usize, own: Vector<S>) -> Vector<S> {
    // A whole register turns faster than it loads across two cache lines; parts of one do not.
    if S::f32s::LEN == LANES {
        let other = field[row][1 - half].load(own.simd);
        other.slide::<{ LANES - 1 }>(own) + own.slide::<1>(other)
    } else {
        let nodes = &flat(field.as_flattened())[row * COLUMNS + half * LANES - 1..][..LANES + 2];
        Vector::from_slice(own.simd, &nodes[..LANES]) + Vector::from_slice(own.simd, &nodes[2..])
    }
}
