//! The schemes in their plain textbook form, in `f64`, with their discrete energies. The vector
//! kernels are tested against these, and these against the energy balance.

use super::string::END_SHARE;
use super::{Grid, Scheme, SurfaceDesign};
use crate::math::Point;
use std::vec;
use std::vec::Vec;

/// Nodes and their weights.
pub(crate) type Spot = Vec<(usize, f64)>;

/// Displacements at three times, and the metres that a newton moves each node in a step.
#[derive(Clone)]
pub(crate) struct Nodes {
    pub next: Vec<f64>,
    pub now: Vec<f64>,
    pub before: Vec<f64>,
    pub compliances: Vec<f64>,
}

impl Nodes {
    fn new(compliances: Vec<f64>) -> Self {
        let zeroes = vec![0.0; compliances.len()];
        Self {
            next: zeroes.clone(),
            now: zeroes.clone(),
            before: zeroes,
            compliances,
        }
    }

    fn age(&mut self) {
        core::mem::swap(&mut self.before, &mut self.now);
        core::mem::swap(&mut self.now, &mut self.next);
    }

    pub(crate) fn moved(&self) -> Vec<f64> {
        self.next
            .iter()
            .zip(&self.now)
            .map(|(next, now)| next - now)
            .collect()
    }

    pub(crate) fn point(&self, spot: &Spot) -> Point<f64> {
        let sum = |value: &dyn Fn(usize, f64) -> f64| {
            spot.iter()
                .map(|&(node, weight)| weight * value(node, weight))
                .sum()
        };
        Point {
            place: sum(&|node, _| self.next[node]),
            moved: sum(&|node, _| self.next[node] - self.now[node]),
            compliance: sum(&|node, weight| weight * self.compliances[node]),
        }
    }

    pub(crate) fn push(&mut self, spot: &Spot, newtons: f64) {
        spot.iter().for_each(|&(node, weight)| {
            self.next[node] += weight * self.compliances[node] * newtons
        });
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// λ², μ², friction, σ0·k and compliance, as in [`Scheme`].
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub tension: f64,
    pub stiffness: f64,
    pub friction: f64,
    pub drag: f64,
    pub compliance: f64,
}

impl Terms {
    pub(crate) fn of(scheme: &Scheme) -> Self {
        let [tension, stiffness, friction, drag, compliance] = [
            scheme.tension,
            scheme.stiffness,
            scheme.friction,
            scheme.drag,
            scheme.compliance,
        ]
        .map(f64::from);
        Self {
            tension,
            stiffness,
            friction,
            drag,
            compliance,
        }
    }

    /// The same equation with `substeps` steps in a sample.
    pub(crate) fn oversampled(self, substeps: f64) -> Self {
        let square = substeps * substeps;
        Self {
            tension: self.tension / square,
            stiffness: self.stiffness / square,
            friction: self.friction / substeps,
            drag: self.drag / substeps,
            compliance: self.compliance / square,
        }
    }

    pub(crate) fn lossless(self) -> Self {
        Self {
            friction: 0.0,
            drag: 0.0,
            ..self
        }
    }
}

/// A string that is free at node 0 and fixed after `cells`; or, with both ends free, a bar.
#[derive(Clone)]
pub(crate) struct Line {
    pub nodes: Nodes,
    terms: Terms,
    masses: Vec<f64>,
    /// The weight of each node's bending, and the spring on the last node.
    bends: Vec<f64>,
    end_spring: f64,
    is_bar: bool,
}

impl Line {
    pub(crate) fn string(terms: Terms, cells: f64) -> Self {
        let last = cells.ceil() as usize - 1;
        let part = cells - last as f64;
        let end_spring = terms.tension * (1.0 - part) / part;
        let mut masses = vec![1.0; last + 1];
        let mut bends = vec![1.0; last + 1];
        masses[0] = 0.5;
        bends[0] = 0.0;
        masses[last] = 1.0 + f64::from(END_SHARE) * end_spring / (1.0 + terms.drag);
        bends[last - 1] = part;
        bends[last] = 0.0;
        Self::new(terms, masses, bends, end_spring, false)
    }

    pub(crate) fn bar(terms: Terms, intervals: usize) -> Self {
        let mut masses = vec![1.0; intervals + 1];
        let mut bends = vec![1.0; intervals + 1];
        masses[0] = 0.5;
        bends[0] = 0.0;
        masses[intervals] = 0.5;
        bends[intervals] = 0.0;
        Self::new(terms, masses, bends, 0.0, true)
    }

    fn new(terms: Terms, masses: Vec<f64>, bends: Vec<f64>, end_spring: f64, is_bar: bool) -> Self {
        let nodes = Nodes::new(
            masses
                .iter()
                .map(|mass| terms.compliance / (mass * (1.0 + terms.drag)))
                .collect(),
        );
        Self {
            nodes,
            terms,
            masses,
            bends,
            end_spring,
            is_bar,
        }
    }

    pub(crate) fn spot(&self, cell: f64) -> Spot {
        vec![
            (cell as usize, 1.0 - cell.fract()),
            (cell as usize + 1, cell.fract()),
        ]
    }

    fn slopes(&self, u: &[f64]) -> Vec<f64> {
        (0..u.len() - usize::from(self.is_bar))
            .map(|node| u.get(node + 1).unwrap_or(&0.0) - u[node])
            .collect()
    }

    /// The net force on each node from a force across each interval.
    fn net(&self, across: &[f64]) -> Vec<f64> {
        let at = |interval: usize| across.get(interval).copied().unwrap_or(0.0);
        (0..self.masses.len())
            .map(|node| at(node) - at(node.wrapping_sub(1)))
            .collect()
    }

    fn moments(&self, u: &[f64]) -> Vec<f64> {
        self.net(&self.slopes(u))
            .iter()
            .zip(&self.bends)
            .map(|(curvature, weight)| curvature * weight)
            .collect()
    }

    /// The forces of tension and stiffness, and of friction, for a unit displacement `u`.
    fn forces(&self, u: &[f64]) -> [Vec<f64>; 2] {
        let stretching = self.net(&self.slopes(u));
        let bending = self.net(&self.slopes(&self.moments(u)));
        let mut springs: Vec<f64> = (0..u.len())
            .map(|node| {
                self.terms.tension * stretching[node] - self.terms.stiffness * bending[node]
            })
            .collect();
        springs[u.len() - 1] -= self.end_spring * u[u.len() - 1];
        // A bar's loss lies in its bending.
        let friction = |node: usize| {
            self.terms.friction
                * if self.is_bar {
                    -bending[node]
                } else {
                    stretching[node]
                }
        };
        [springs, (0..u.len()).map(friction).collect()]
    }

    pub(crate) fn step(&mut self) {
        let moved = self.nodes.moved();
        self.nodes.age();
        let [springs, _] = self.forces(&self.nodes.now);
        let [_, friction] = self.forces(&moved);
        let drag = self.terms.drag;
        for node in 0..moved.len() {
            let force = springs[node] + friction[node]
                - 2.0 * drag * self.masses[node].min(1.0) * moved[node];
            self.nodes.next[node] = 2.0 * self.nodes.now[node] - self.nodes.before[node]
                + force / (self.masses[node] * (1.0 + drag));
        }
    }

    /// In joules, between the last two steps.
    pub(crate) fn energy(&self) -> f64 {
        let moved = self.nodes.moved();
        let inertia = |(mass, moved): (&f64, &f64)| {
            (mass + (mass - 1.0).max(0.0) * self.terms.drag) * moved * moved
        };
        let kinetic = self.masses.iter().zip(&moved).map(inertia).sum::<f64>()
            + 0.5 * dot(&moved, &self.forces(&moved)[1]);
        // By slopes and moments rather than by forces, which would round away a drifting bar's energy.
        let next = &self.nodes.next;
        let now = &self.nodes.now;
        let potential = self.terms.tension * dot(&self.slopes(next), &self.slopes(now))
            + self.terms.stiffness * dot(&self.moments(next), &self.net(&self.slopes(now)))
            + self.end_spring * next[now.len() - 1] * now[now.len() - 1];
        0.5 * (kinetic + potential) / self.terms.compliance
    }
}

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
        let nodes = Nodes::new(vec![
            terms.compliance / (1.0 + terms.drag);
            (grid.columns + 1) * (grid.rows + 1)
        ]);
        Self {
            nodes,
            grid,
            terms,
            aspect: (x / y).powi(2),
            clamp: design.clamp.into(),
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

/// A raised cosine of 1 N that lasts `length` steps.
pub(crate) fn blow(step: usize, length: usize) -> f64 {
    if step < length {
        (core::f64::consts::PI * step as f64 / length as f64)
            .sin()
            .powi(2)
    } else {
        0.0
    }
}
