//! What happens between the hair and the string in each step.

use super::slips::SlipTimer;
use crate::exciter::{Bow, Bowing};
use crate::seam::Port;
use bytemuck::{Pod, Zeroable};

/// The weight of each new random number in the friction's wavering, which puts the noise under 3 kHz. Voicing.
const ROSIN_BLEND: f32 = 0.3;

#[derive(Clone, Copy, Zeroable, Pod)]
#[repr(C)]
pub(super) struct Hair {
    bow: Bow,
    pub slips: SlipTimer,
    /// The depth of the friction's wavering, and the filtered noise that it follows.
    pub rosin: f32,
    hiss: f32,
}

impl Hair {
    /// Moves on by a sample with a new `random` number. Returns the [roughness](Bowing::roughness).
    #[inline(always)]
    pub fn next_roughness(&mut self, random: f32) -> f32 {
        self.hiss += ROSIN_BLEND * (random - self.hiss);
        self.rosin * self.hiss
    }

    /// Moves on by a step, and returns the force on the string.
    #[inline(always)]
    pub fn force(&mut self, port: Port, bowing: Bowing, samples_per_s: f32) -> f32 {
        let force_n = self.bow.force(port, bowing);
        self.slips
            .watch(self.bow.slip, bowing.speed, port.step_s * samples_per_s);
        force_n
    }
}
