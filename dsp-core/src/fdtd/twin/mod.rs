//! The schemes in their plain textbook form, in `f64`, with their discrete energies. The vector
//! kernels are tested against these, and these against the energy balance.

mod line;
mod plane;

pub(crate) use line::Line;
pub(crate) use plane::Plane;

use super::Scheme;
use crate::seam::JointSide;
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

    /// Takes a kernel's state: its displacements, and their changes in the last step.
    pub(crate) fn load(&mut self, u: &[f32], v: &[f32]) {
        for node in 0..self.next.len() {
            self.next[node] = u[node].into();
            self.now[node] = f64::from(u[node]) - f64::from(v[node]);
        }
    }

    pub(crate) fn displacement_m(&self, spot: &Spot) -> f64 {
        spot.iter()
            .map(|&(node, weight)| weight * self.next[node])
            .sum()
    }

    pub(crate) fn side(&self, spot: &Spot) -> JointSide<f64> {
        let mut side = JointSide {
            moved_m: 0.0,
            compliance: 0.0,
        };
        for &(node, weight) in spot {
            side.moved_m += weight * (self.next[node] - self.now[node]);
            side.compliance += weight * weight * self.compliances[node];
        }
        side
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
#[derive(Clone, Copy, Default)]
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

    /// The terms that a kernel's stand for, which are divided by 1 + σ0k.
    pub(crate) fn undivided(self) -> Self {
        let scale = 1.0 + self.drag;
        Self {
            tension: self.tension * scale,
            stiffness: self.stiffness * scale,
            friction: self.friction * scale,
            drag: self.drag,
            compliance: self.compliance * scale,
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
