//! The twin of a string and of a bar.

use super::{Nodes, Spot, Terms, dot};
use crate::fdtd::string::END_SHARE;
use std::vec;
use std::vec::Vec;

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
