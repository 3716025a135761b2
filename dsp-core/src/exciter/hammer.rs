//! A hammer: a free mass behind a felt.

use crate::contact::Collision;
use crate::seam::{Exciter, Port, StringModel};
use fearless_simd::Simd;

/// It is caught after this long, even if it has not come away by then.
const LONGEST_FLIGHT_S: f32 = 0.1;

/// How a hammer arrives.
#[derive(Clone, Copy)]
pub(crate) struct Throw {
    pub mass_kg: f32,
    /// In m/s.
    pub speed: f32,
    /// The felt's, in N/m.
    pub stiffness: f32,
}

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Hammer {
    felt: Collision<f32>,
    /// The felt's, in N/m.
    stiffness: f32,
    /// In 1/kg.
    inverse_mass: f32,
    displacement_m: f32,
    /// In m/s, toward the string.
    velocity: f32,
    flight_left_s: f32,
}

impl Hammer {
    /// A hammer that meets a string at rest in the next step.
    pub(crate) fn thrown(throw: Throw) -> Self {
        Self {
            felt: Collision::apart(0.0),
            stiffness: throw.stiffness,
            inverse_mass: 1.0 / throw.mass_kg,
            displacement_m: 0.0,
            velocity: throw.speed,
            flight_left_s: LONGEST_FLIGHT_S,
        }
    }

    /// Moves on by a step, and returns the force on the string.
    #[inline(always)]
    fn force(&mut self, port: Port) -> f32 {
        let mobility = self.inverse_mass * port.step_s;
        let free_m = self.displacement_m + self.velocity * port.step_s;
        let force_n = self.felt.force(
            free_m - port.displacement_m,
            mobility * port.step_s + port.compliance,
            self.stiffness,
        );
        self.velocity -= mobility * force_n;
        self.displacement_m += self.velocity * port.step_s;

        // As a piano's backcheck does, catch it once it is clear of the string and falling back.
        let is_caught = force_n == 0.0 && self.velocity < 0.0;
        if is_caught {
            self.flight_left_s = 0.0;
        } else {
            self.flight_left_s -= port.step_s;
        }
        force_n
    }
}

impl Exciter for Hammer {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.flight_left_s > 0.0
    }

    #[inline(always)]
    fn excite<S: Simd>(&mut self, simd: S, string: &mut impl StringModel) {
        string.step_with(simd, |port| self.force(port));
    }
}
