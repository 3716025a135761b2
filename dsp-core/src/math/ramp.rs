//! A straight line from one tick to the next.

use crate::TICK;

/// A value that is updated once a tick and read in every sample, so that it never jumps.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(crate) struct Ramp {
    pub value: f32,
    /// Its change in each sample.
    slope: f32,
}

impl Ramp {
    pub(crate) fn at(value: f32) -> Self {
        Self { value, slope: 0.0 }
    }

    /// Heads for `goal`, to arrive after a tick.
    pub(crate) fn aim(&mut self, goal: f32) {
        self.slope = (goal - self.value) / TICK as f32;
    }

    /// Jumps to where it was heading.
    pub(crate) fn arrive(&mut self) {
        *self = Self::at(self.value + self.slope * TICK as f32);
    }

    /// Moves on by a sample.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> f32 {
        self.value += self.slope;
        self.value
    }
}
