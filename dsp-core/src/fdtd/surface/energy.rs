//! The energy of the surface that ships, for tests.

use super::Surface;
use crate::fdtd::twin::{Plane, Terms};
use crate::math::vector::flat;
use std::vec::Vec;

impl Surface {
    /// The energy of its present state, by its twin's formula.
    pub(crate) fn energy_j(&self) -> f64 {
        let own = self.coefficients;
        let keep = f64::from(own.keep);
        let terms = Terms {
            tension: own.tension.into(),
            stiffness: own.stiffness.into(),
            friction: own.friction.into(),
            drag: (1.0 - keep) / (1.0 + keep),
            compliance: own.compliance.into(),
        };
        let mut twin = Plane::with(
            terms.undivided(),
            self.grid,
            own.aspect.into(),
            own.clamp.into(),
        );
        // The twin stores the far edge too.
        let nodes = |field: &super::Field| -> Vec<f32> {
            let rows = field[..=self.grid.rows].iter();
            rows.flat_map(|row| flat(row)[..self.grid.columns].iter().copied().chain([0.0]))
                .collect()
        };
        twin.nodes.load(&nodes(&self.u), &nodes(&self.v));
        twin.energy()
    }
}
