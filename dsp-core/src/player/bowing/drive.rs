//! What the arm asks of the bow through a tick.

use crate::exciter::Bowing;
use crate::math::Ramp;
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Zeroable, Pod)]
#[repr(C)]
pub(super) struct Drive {
    /// See [`Bowing`] for these three.
    pub speed: Ramp,
    pub grip_n: Ramp,
    pub knee: Ramp,
    /// The part of its bowing that depends on the string alone.
    pub of_string: Bowing,
    /// The samples that pass in a second of the string's own time.
    pub samples_per_s: f32,
}

impl Drive {
    /// Moves on by a sample.
    #[inline(always)]
    pub fn next(&mut self, roughness: f32) -> Bowing {
        Bowing {
            speed: self.speed.next(),
            grip_n: self.grip_n.next(),
            knee: self.knee.next(),
            roughness,
            ..self.of_string
        }
    }
}
