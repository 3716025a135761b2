//! A short bar that is free at both ends: ρA·u_tt = −EI·u_xxxx (Lasickas 2020, section 3.4).
//!
//! A real bridge is so stiff that its finest stable grid has three intervals. The end nodes have
//! half the mass and no bending moment.

use crate::STEP_S;
use num_complex::Complex32;

pub(crate) const BAR_NODES: usize = 4;
const MASS_SHARES: [f32; BAR_NODES] = [0.5, 1.0, 1.0, 0.5];
/// The scheme's modes with their eigenvalues: rising, rocking, and the two ways of bending.
const MODES: [([f32; BAR_NODES], f32); BAR_NODES] = [
    ([1.0, 1.0, 1.0, 1.0], 0.0),
    ([-3.0, -1.0, 1.0, 3.0], 0.0),
    ([2.0, -1.0, -1.0, 2.0], 3.0),
    ([2.0, -3.0, 3.0, -2.0], 11.0),
];

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Bar {
    u: [f32; BAR_NODES],
    v: [f32; BAR_NODES],
    /// μ² = (κk/h²)².
    stiffness: f32,
    /// The bending loss, as a time in samples: the moment follows u + viscosity·v.
    viscosity: f32,
    /// The metres that a newton moves each node in a step.
    compliances: [f32; BAR_NODES],
}

impl Bar {
    /// `kappa` is √(EI/ρA) in m²/s, and is held under the stability limit.
    pub(crate) fn tune(&mut self, length_m: f32, mass_kg: f32, kappa: f32, viscosity_s: f32) {
        let intervals = (BAR_NODES - 1) as f32;
        let mu = kappa * STEP_S * intervals * intervals / (length_m * length_m);
        self.viscosity = viscosity_s / STEP_S;
        self.stiffness = (mu * mu).min(0.25 / (1.0 + 2.0 * self.viscosity));
        self.compliances = MASS_SHARES.map(|share| STEP_S * STEP_S * intervals / (mass_kg * share));
    }

    pub(crate) fn still(&mut self) {
        self.u = bytemuck::Zeroable::zeroed();
        self.v = bytemuck::Zeroable::zeroed();
    }

    /// The weights of the nodes at `along` of the way from one end to the other.
    pub(crate) fn weights(along: f32) -> [f32; BAR_NODES] {
        core::array::from_fn(|node| {
            (1.0 - (along * (BAR_NODES - 1) as f32 - node as f32).abs()).max(0.0)
        })
    }

    pub(crate) fn compliances(&self) -> [f32; BAR_NODES] {
        self.compliances
    }

    /// Moves the nodes on by a step, as if nothing touched them, and returns how far.
    #[inline(always)]
    pub(crate) fn step(&mut self) -> [f32; BAR_NODES] {
        let y: [f32; BAR_NODES] =
            core::array::from_fn(|node| self.u[node] + self.viscosity * self.v[node]);
        let [left, right] = [y[0] - 2.0 * y[1] + y[2], y[1] - 2.0 * y[2] + y[3]];
        let bending = [
            2.0 * left,
            right - 2.0 * left,
            left - 2.0 * right,
            2.0 * right,
        ];
        self.v = core::array::from_fn(|node| self.v[node] - self.stiffness * bending[node]);
        self.v
    }

    /// Ends the step: the forces on the bar have moved each node by this much more.
    #[inline(always)]
    pub(crate) fn push(&mut self, metres: [f32; BAR_NODES]) {
        self.v = core::array::from_fn(|node| self.v[node] + metres[node]);
        self.u = core::array::from_fn(|node| self.u[node] + self.v[node]);
    }

    /// The energy of its present state, by its twin's formula.
    #[cfg(test)]
    pub(crate) fn energy_j(&self) -> f64 {
        use super::twin::{Line, Terms};
        let terms = Terms {
            stiffness: self.stiffness.into(),
            friction: f64::from(self.stiffness * self.viscosity),
            compliance: self.compliances[1].into(),
            ..Terms::default()
        };
        let mut twin = Line::bar(terms, BAR_NODES - 1);
        twin.nodes.load(&self.u, &self.v);
        twin.energy()
    }

    /// The displacement at one point for each newton at another, where `z` is exp(iωk).
    pub(crate) fn receptance(&self, z: Complex32, points: [&[f32; BAR_NODES]; 2]) -> Complex32 {
        let backward = 1.0 - z.conj();
        let dot = |a: &[f32; BAR_NODES], b: &[f32; BAR_NODES]| {
            a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>()
        };
        let term = |(shape, eigenvalue): &([f32; BAR_NODES], f32)| {
            let weight = dot(shape, points[0]) * dot(shape, points[1])
                / dot(&shape.map(|x| x * x), &MASS_SHARES);
            weight * self.compliances[1]
                / (self.stiffness * eigenvalue * (1.0 + self.viscosity * backward)
                    - backward.norm_sqr())
        };
        MODES.iter().map(term).sum()
    }
}
