//! Sawari: the lowest string misses the nut and grazes a ridge just in front of it.
//!
//! The ridge touches the string at rest, so the string lies on it for half of every swing, however
//! small. That is why it buzzes to the end of a note, and in sympathy.

use crate::contact::Collision;
use crate::designs::Ridge;
use crate::fdtd::{FdtdString, Scheme};
use crate::math::approach;
use crate::seam::{Contact, Law, Port, StringModel};
use fearless_simd::Simd;

/// The ridge's least distance from the end, in cells.
const NEAREST_CELLS: f32 = 2.0;
/// The share of the ridge's shortening that reaches the pitch. A string that swings in sympathy lies
/// on it half the time. A stroke's sharp pulse lifts away from it, less so the further from the end
/// it starts: its share at the end, and for the square of that distance, are measured on rendered notes.
const SYMPATHETIC_SHARE: f32 = 0.5;
const STRUCK_SHARE_AT_END: f32 = 0.087;
const STRUCK_SHARE_GROWTH: f32 = 2.1;
/// The most that the knob's share changes in a tick, so that a finger lifts the string off in 6 ms.
const LIFT: f32 = 0.25;
/// Tension and bend reach this far, 15 semitones up. Beyond it a finger is sliding, and lifts the string off.
const LEAST_SLACKNESS: f32 = 0.42;
/// A string shorter than this many cells has no room for a ridge.
const SHORTEST_CELLS: f32 = 32.0;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Sawari {
    design: Ridge,
    collision: Collision<f32>,
    amount: f32,
    /// From the end, in cells.
    distance: f32,
    /// In N/m.
    stiffness: f32,
}

impl Sawari {
    pub fn new(design: Ridge) -> Self {
        Self {
            design,
            ..bytemuck::Zeroable::zeroed()
        }
    }

    /// Moves toward `amount`, from 0 to 1, or jumps there if the string is silent.
    /// `slackness` is the open string's usual frequency over its present one.
    pub fn follow(
        &mut self,
        amount: f32,
        string: &FdtdString,
        scheme: &Scheme,
        slackness: f32,
        jump: bool,
    ) {
        let amount = if string.cells() < SHORTEST_CELLS || slackness < LEAST_SLACKNESS {
            0.0
        } else {
            amount
        };
        if self.amount == 0.0 {
            self.collision = Collision::apart(0.0);
        }
        self.amount = if jump {
            amount
        } else {
            approach(self.amount, amount, LIFT)
        };
        // A tighter string has fewer and longer cells, and the ridge stays where it is.
        let distance = (NEAREST_CELLS + self.design.further_cells * self.amount * self.amount)
            * slackness.min(1.0);
        self.distance = distance.max(NEAREST_CELLS);
        self.stiffness = self.hardness() * scheme.newtons_per_metre() / self.distance;
    }

    /// How firmly the ridge holds the string, from 0 to 1.
    pub fn contact(&self) -> f32 {
        self.hardness() / (1.0 + self.hardness())
    }

    fn hardness(&self) -> f32 {
        self.design.hardness * self.amount * self.amount
    }

    /// The cells by which the ridge shortens the string on average, if it was `struck_at` a share of its
    /// length, or else is bowed or swings in sympathy.
    pub fn shortening(&self, struck_at: Option<f32>) -> f32 {
        let struck = |place: f32| {
            let from_end = place.min(1.0 - place);
            STRUCK_SHARE_AT_END + STRUCK_SHARE_GROWTH * from_end * from_end
        };
        let share = struck_at
            .map_or(SYMPATHETIC_SHARE, struck)
            .min(SYMPATHETIC_SHARE);
        share * self.distance * self.contact()
    }

    #[cfg(test)]
    pub fn energy_j(&self) -> f64 {
        self.collision.energy(self.stiffness).into()
    }

    #[inline(always)]
    fn force(&mut self, port: Port) -> f32 {
        -self
            .collision
            .force(port.displacement_m, port.compliance, self.stiffness)
    }
}

/// A string with the ridge under it.
pub(super) struct OnRidge<'a> {
    pub string: &'a mut FdtdString,
    pub ridge: &'a mut Sawari,
}

impl StringModel for OnRidge<'_> {
    #[inline(always)]
    fn step_with<S: Simd>(&mut self, simd: S, mut contact: impl Contact) {
        if self.ridge.amount == 0.0 {
            return self.string.step_with(simd, contact);
        }
        self.string.step_free(simd);
        let cells = [
            self.string.port_cell(),
            self.string.cells() - self.ridge.distance,
        ];
        self.string
            .touch(cells, [&mut contact, &mut Law(self.ridge, Sawari::force)]);
    }

    #[inline(always)]
    fn step_free<S: Simd>(&mut self, simd: S) {
        self.string.step_free(simd);
        if self.ridge.amount > 0.0 {
            let cell = self.string.cells() - self.ridge.distance;
            self.string
                .touch([cell], [&mut Law(self.ridge, Sawari::force)]);
        }
    }
}
