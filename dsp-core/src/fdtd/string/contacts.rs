//! What touches the string between its nodes.

use super::FdtdString;
use crate::math::vector::{flat, flat_mut};
use crate::seam::{self, Contact, Port, StringModel};
use crate::{RATE_HZ, STEP_S};
use fearless_simd::Simd;

/// A place on the grid, as the weights of two neighbouring nodes.
#[derive(Clone, Copy)]
struct Point {
    node: usize,
    weights: [f32; 2],
}

impl Point {
    #[inline(always)]
    fn read(self, field: &[f32]) -> f32 {
        self.weights[0] * field[self.node] + self.weights[1] * field[self.node + 1]
    }

    /// How far it moves when a force at `other` would move a lone node by 1.
    #[inline(always)]
    fn overlap(self, other: Self) -> f32 {
        let ([left, right], [other_left, other_right]) = (self.weights, other.weights);
        match other.node as isize - self.node as isize {
            -1 => left * other_right,
            0 => left * other_left + right * other_right,
            1 => right * other_left,
            _ => 0.0,
        }
    }
}

impl FdtdString {
    /// So many cells from the bridge, but off both end nodes, which have laws of their own.
    #[inline(always)]
    fn point(&self, cell: f32) -> Point {
        let node = (cell as i32).min(self.cells as i32 - 2).max(1);
        let right = (cell - node as f32).clamp(0.0, 1.0);
        Point {
            node: node as usize,
            weights: [1.0 - right, right],
        }
    }

    #[inline(always)]
    fn port(&self, point: Point) -> Port {
        let compliance = self.scheme.compliance * point.overlap(point);
        Port {
            displacement_m: point.read(flat(&self.u)),
            compliance,
            velocity: point.read(flat(&self.v)) * RATE_HZ,
            mobility: compliance * RATE_HZ,
            step_s: STEP_S,
        }
    }

    #[inline(always)]
    fn push(&mut self, point: Point, newtons: f32) {
        if newtons != 0.0 {
            for (node, weight) in (point.node..).zip(point.weights) {
                let metres = self.scheme.compliance * newtons * weight;
                flat_mut(&mut self.u)[node] += metres;
                flat_mut(&mut self.v)[node] += metres;
            }
        }
    }

    /// The cell at which an exciter touches it.
    #[inline(always)]
    pub(crate) fn port_cell(&self) -> f32 {
        self.port_place * self.cells
    }

    /// After a step, lets each of the `contacts` act at its cell.
    #[inline(always)]
    pub(crate) fn touch<const N: usize>(
        &mut self,
        cells: [f32; N],
        contacts: [&mut dyn Contact; N],
    ) {
        let points = cells.map(|cell| self.point(cell));
        let is_apart =
            |own: usize| (0..own).all(|other| points[own].node.abs_diff(points[other].node) > 1);
        if !(0..N).all(is_apart) {
            return self.touch_together(points, contacts);
        }
        for (point, contact) in points.into_iter().zip(contacts) {
            self.push(point, contact.force(self.port(point)));
        }
    }

    #[cold]
    fn touch_together<const N: usize>(
        &mut self,
        points: [Point; N],
        contacts: [&mut dyn Contact; N],
    ) {
        let mutual =
            points.map(|own| points.map(|other| self.scheme.compliance * own.overlap(other)));
        let forces_n = seam::together(contacts, points.map(|point| self.port(point)), mutual);
        for (point, newtons) in points.into_iter().zip(forces_n) {
            self.push(point, newtons);
        }
    }
}

impl StringModel for FdtdString {
    #[inline(always)]
    fn step_with<S: Simd>(&mut self, simd: S, mut contact: impl Contact) {
        self.step(simd);
        self.touch([self.port_cell()], [&mut contact]);
    }

    #[inline(always)]
    fn step_free<S: Simd>(&mut self, simd: S) {
        self.step(simd);
    }
}
