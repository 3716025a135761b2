//! A hammer: a free mass behind a felt.

use super::Collision;
use crate::math::Point;
use crate::{RATE_HZ, STEP_S};

/// It is caught after this long, even if it has not come away by then.
const LONGEST_FLIGHT_S: f32 = 0.1;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Hammer {
    felt: Collision<f32>,
    stiffness: f32,
    /// Where it is, how far it moves in a step, and how much further a newton moves it.
    place: f32,
    moved: f32,
    compliance: f32,
    samples_left: u32,
}

impl Hammer {
    /// A hammer that meets a string at rest in the next step. `stiffness` is the felt's, in N/m.
    pub(crate) fn thrown(mass_kg: f32, speed: f32, stiffness: f32) -> Self {
        Self {
            felt: Collision::apart(0.0),
            stiffness,
            place: 0.0,
            moved: speed * STEP_S,
            compliance: STEP_S * STEP_S / mass_kg,
            samples_left: (LONGEST_FLIGHT_S * RATE_HZ) as u32,
        }
    }

    #[inline(always)]
    pub(crate) fn is_flying(&self) -> bool {
        self.samples_left > 0
    }

    /// Moves on by a step, and returns the force on the string.
    #[inline(always)]
    pub(crate) fn force(&mut self, string: Point<f32>) -> f32 {
        let force = self.felt.force(
            self.place + self.moved - string.place,
            self.compliance + string.compliance,
            self.stiffness,
        );
        self.moved -= self.compliance * force;
        self.place += self.moved;
        // The check catches it as soon as it is clear of the string and falling back.
        self.samples_left = if force == 0.0 && self.moved < 0.0 {
            0
        } else {
            self.samples_left.saturating_sub(1)
        };
        force
    }
}
