//! Sawari: the lowest string misses the nut and grazes a ridge just in front of it.
//!
//! The ridge touches the string at rest, so the string lies on it for half of every swing, however
//! small. That is why it buzzes to the end of a note, and in sympathy.

use crate::contact::Collision;
use crate::fdtd::{Scheme, Wire};
use crate::math::approach;

/// The ridge's distance from the end in cells, which are 4.6 mm, and what the full knob adds.
const NEAREST_CELLS: f32 = 2.0;
const FURTHER_CELLS: f32 = 3.0;
/// Its stiffness at the full knob, relative to that of the string between it and the end.
const HARDNESS: f32 = 25.6;
/// The share of the ridge's shortening that reaches the pitch. A string that swings in sympathy lies
/// on it half the time. A stroke's sharp pulse lifts away from it, and the share is measured.
const SYMPATHETIC_SHARE: f32 = 0.5;
const STRUCK_SHARE: f32 = 0.11;
/// The most that the knob's share changes in a tick, so that a finger lifts the string off in 6 ms.
const LIFT: f32 = 0.25;
/// A string shorter than this many cells has no room for a ridge.
const SHORTEST_CELLS: f32 = 32.0;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Sawari {
    collision: Collision<f32>,
    amount: f32,
    /// In N/m.
    stiffness: f32,
}

impl Sawari {
    /// Moves toward `amount`, from 0 to 1, or jumps there if the string is silent.
    pub fn follow(&mut self, amount: f32, wire: &Wire, scheme: &Scheme, jump: bool) {
        let amount = if wire.cells() < SHORTEST_CELLS { 0.0 } else { amount };
        if self.amount == 0.0 {
            self.collision = Collision::apart(0.0);
        }
        self.amount = if jump { amount } else { approach(self.amount, amount, LIFT) };
        self.stiffness = self.hardness() * scheme.newtons_per_metre() / self.distance();
    }

    fn distance(&self) -> f32 {
        NEAREST_CELLS + FURTHER_CELLS * self.amount * self.amount
    }

    fn hardness(&self) -> f32 {
        HARDNESS * self.amount * self.amount
    }

    /// The cells by which the ridge shortens the string on average.
    pub fn shortening(&self, struck: bool) -> f32 {
        (if struck { STRUCK_SHARE } else { SYMPATHETIC_SHARE }) * self.distance() * self.hardness()
            / (1.0 + self.hardness())
    }

    #[inline(always)]
    pub fn touch(&mut self, wire: &mut Wire) {
        if self.amount > 0.0 {
            wire.touch(wire.cells() - self.distance(), |point| {
                -self.collision.force(point.place, point.give, self.stiffness)
            });
        }
    }
}
