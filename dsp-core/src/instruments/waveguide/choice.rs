//! The chosen body. Under ringing strings one body turns into the next, mode by mode.

use super::bodies::{BODIES, BODY_COUNT, BodyDesign};
use crate::math::Smoother;
use crate::params::{Param, Settings};

/// Each stage's time constant for that change.
const CHANGE_S: f32 = 0.06;

/// Each design's share in the body.
#[derive(Clone, Copy, PartialEq, bytemuck::Zeroable)]
pub(super) struct Choice([Smoother; BODY_COUNT]);

fn wanted(settings: &Settings, index: usize) -> f32 {
    f32::from(settings.get(Param::Body) as usize == index)
}

impl Choice {
    pub fn new(settings: &Settings) -> Self {
        Self(core::array::from_fn(|index| {
            Smoother::at(wanted(settings, index))
        }))
    }

    /// Moves on by a tick.
    pub fn follow(&mut self, settings: &Settings) {
        for (index, share) in self.0.iter_mut().enumerate() {
            share.follow(wanted(settings, index), CHANGE_S);
        }
    }

    pub fn shares(&self) -> [f32; BODY_COUNT] {
        self.0.map(|share| share.value())
    }

    /// The present value of a `figure` of the designs.
    pub fn mix(&self, figure: impl Fn(&BodyDesign) -> f32) -> f32 {
        let part = |(design, share): (&BodyDesign, f32)| share * figure(design);
        BODIES.iter().zip(self.shares()).map(part).sum()
    }
}
