//! Rigid connections (Lasickas 2020, section 3.6).
//!
//! A joint's force makes both sides move equally far in each step, so it does no work. Joining the
//! movement rather than the place lets a joint be made or moved without a jolt.

#[cfg(test)]
use crate::seam::JointSide;
use num_traits::Float;

/// The force on `second`, and against `first`, that makes them move alike.
#[cfg(test)]
pub(crate) fn pin<T: Float>(first: JointSide<T>, second: JointSide<T>) -> T {
    (first.moved_m - second.moved_m) / (first.compliance + second.compliance)
}

/// `N` separate points joined to one body of `M` nodes. They share its nodes, so their forces are
/// solved together.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Joints<T, const N: usize, const M: usize> {
    /// The weights of the body's nodes at each joint.
    weights: [[T; M]; N],
    /// The inverse of the matrix of how far each force closes each gap.
    stiffness: [[T; N]; N],
    compliances: [T; M],
}

impl<T: Float, const N: usize, const M: usize> Joints<T, N, M> {
    /// `point_compliances` and `node_compliances` say how far a newton moves each point and each node.
    pub(crate) fn new(
        weights: [[T; M]; N],
        point_compliances: [T; N],
        node_compliances: [T; M],
    ) -> Self {
        let mut matrix: [[T; N]; N] = core::array::from_fn(|row| {
            core::array::from_fn(|column| {
                let own = if row == column {
                    point_compliances[row]
                } else {
                    T::zero()
                };
                (0..M).fold(own, |sum, node| {
                    sum + weights[row][node] * node_compliances[node] * weights[column][node]
                })
            })
        });
        // Gauss–Jordan in place. The matrix is positive definite, so it needs no pivoting.
        for pivot in 0..N {
            let scale = core::mem::replace(&mut matrix[pivot][pivot], T::one()).recip();
            let pivot_row = matrix[pivot].map(|entry| entry * scale);
            for row in &mut matrix {
                let factor = core::mem::replace(&mut row[pivot], T::zero());
                *row = core::array::from_fn(|column| row[column] - factor * pivot_row[column]);
            }
            matrix[pivot] = pivot_row;
        }
        Self {
            weights,
            stiffness: matrix,
            compliances: node_compliances,
        }
    }

    /// From how far the points and the nodes have moved: the forces on the points, and how much
    /// further the nodes move.
    #[inline(always)]
    pub(crate) fn solve(&self, points: [T; N], nodes: [T; M]) -> ([T; N], [T; M]) {
        let mut forces = [T::zero(); N];
        let mut pushed = [T::zero(); M];
        for (joint, &point) in points.iter().enumerate() {
            let gap = (0..M).fold(-point, |sum, node| {
                sum + self.weights[joint][node] * nodes[node]
            });
            for (force, &stiffness) in forces.iter_mut().zip(&self.stiffness[joint]) {
                *force = *force + stiffness * gap;
            }
        }
        for (weights, &force) in self.weights.iter().zip(&forces) {
            for node in 0..M {
                pushed[node] = pushed[node] - weights[node] * self.compliances[node] * force;
            }
        }
        (forces, pushed)
    }
}
