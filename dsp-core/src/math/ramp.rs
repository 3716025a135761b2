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

    /// Ends its tick, and heads for `goal` through the next. It is for one that only scales whole runs of samples.
    pub(crate) fn turn_to(&mut self, goal: f32) {
        self.arrive();
        // Rounding must not keep it from coming to rest.
        if (goal - self.value).abs() <= 1e-6 {
            self.value = goal;
        }
        self.aim(goal);
    }

    /// Scales `samples`, which begin `start` samples into the tick, and does not move on.
    #[inline(always)]
    pub(crate) fn scale(self, samples: &mut [f32], start: usize) {
        // By way of `i32`, the conversion is one vector instruction.
        for (time, sample) in (start as i32..).zip(samples) {
            *sample *= self.value + self.slope * time as f32;
        }
    }

    /// Moves on by a sample.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> f32 {
        self.value += self.slope;
        self.value
    }
}
