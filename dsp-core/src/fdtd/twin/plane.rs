//! The twin of a skin and of a plate.

use super::{Nodes, Spot, Terms, dot};
use crate::fdtd::{Grid, SurfaceDesign};
use std::vec;
use std::vec::Vec;

/// A skin or a plate. Node (column, row) is at row·(columns + 1) + column.
pub(crate) struct Plane {
    pub nodes: Nodes,
    grid: Grid,
    terms: Terms,
    aspect: f64,
    clamp: f64,
}

impl Plane {
    pub(crate) fn new(design: &SurfaceDesign, grid: Grid, substeps: f64) -> Self {
        let k = 1.0 / (44_100.0 * substeps);
        let size = design.size_m.map(f64::from);
        let x = size[0] / grid.columns as f64;
        let y = size[1] / grid.rows as f64;
        let terms = Terms {
            tension: (f64::from(design.speed) * k / x).powi(2),
            stiffness: (f64::from(design.kappa) * k / (x * x)).powi(2),
            friction: 2.0 * f64::from(design.friction) * k / (x * x),
            drag: f64::from(design.drag) * k,
            compliance: k * k / (f64::from(design.density) * x * y),
        };
        Self::with(
            terms,
            grid,
            f64::from(design.across) * (x / y).powi(2),
            design.clamp.into(),
        )
    }

    pub(crate) fn with(terms: Terms, grid: Grid, aspect: f64, clamp: f64) -> Self {
        let count = (grid.columns + 1) * (grid.rows + 1);
        let nodes = Nodes::new(vec![terms.compliance / (1.0 + terms.drag); count]);
        Self {
            nodes,
            grid,
            terms,
            aspect,
            clamp,
        }
    }

    /// The inner nodes, weighted by `weight` of their shares of the way over the columns and the
    /// rows, and scaled to a sum of 1.
    pub(crate) fn spot(&self, weight: impl Fn(f64, f64) -> f64) -> Spot {
        let Grid { columns, rows } = self.grid;
        let node = |(column, row): (usize, usize)| {
            (
                row * (columns + 1) + column,
                weight(column as f64 / columns as f64, row as f64 / rows as f64),
            )
        };
        let spot: Spot = (1..rows)
            .flat_map(|row| (1..columns).map(move |column| (column, row)))
            .map(node)
            .filter(|(_, weight)| *weight > 0.0)
            .collect();
        let sum: f64 = spot.iter().map(|(_, weight)| weight).sum();
        spot.into_iter()
            .map(|(node, weight)| (node, weight / sum))
            .collect()
    }

    pub(crate) fn tent(&self, centre: [f32; 2], reach: [f32; 2]) -> Spot {
        let intervals = [self.grid.columns, self.grid.rows];
        let side = |axis: usize, share: f64| {
            (1.0 - (share - f64::from(centre[axis])).abs()
                / f64::from(reach[axis]).max(1.0 / intervals[axis] as f64))
            .max(0.0)
        };
        self.spot(|x, y| side(0, x) * side(1, y))
    }

    fn laplacian(&self, u: &[f64]) -> Vec<f64> {
        let Grid { columns, rows } = self.grid;
        let mut result = vec![0.0; u.len()];
        for row in 1..rows {
            for node in row * (columns + 1) + 1..row * (columns + 1) + columns {
                result[node] = u[node - 1] + u[node + 1] - 2.0 * u[node]
                    + self.aspect * (u[node - columns - 1] + u[node + columns + 1] - 2.0 * u[node]);
            }
        }
        result
    }

    fn springs(&self, u: &[f64]) -> Vec<f64> {
        let Grid { columns, rows } = self.grid;
        let stretching = self.laplacian(u);
        // Past a clamped edge the plate is its own mirror image, so the edge has a curvature.
        let mut curvature = stretching.clone();
        for row in 1..rows {
            for (edge, inner) in [(0, 1), (columns, columns - 1)] {
                curvature[row * (columns + 1) + edge] =
                    2.0 * self.clamp * u[row * (columns + 1) + inner];
            }
        }
        for column in 1..columns {
            for (edge, inner) in [(0, 1), (rows, rows - 1)] {
                curvature[edge * (columns + 1) + column] =
                    2.0 * self.clamp * self.aspect * u[inner * (columns + 1) + column];
            }
        }
        stretching
            .iter()
            .zip(self.laplacian(&curvature))
            .map(|(stretching, bending)| {
                self.terms.tension * stretching - self.terms.stiffness * bending
            })
            .collect()
    }

    pub(crate) fn step(&mut self) {
        let friction = self.laplacian(&self.nodes.moved());
        self.nodes.age();
        let springs = self.springs(&self.nodes.now);
        let drag = self.terms.drag;
        let Nodes {
            next, now, before, ..
        } = &mut self.nodes;
        for node in 0..next.len() {
            next[node] = (2.0 * now[node] - (1.0 - drag) * before[node]
                + springs[node]
                + self.terms.friction * friction[node])
                / (1.0 + drag);
        }
    }

    /// In joules, between the last two steps.
    pub(crate) fn energy(&self) -> f64 {
        let moved = self.nodes.moved();
        let kinetic =
            dot(&moved, &moved) + 0.5 * self.terms.friction * dot(&moved, &self.laplacian(&moved));
        0.5 * (kinetic - dot(&self.nodes.next, &self.springs(&self.nodes.now)))
            / self.terms.compliance
    }
}
