//! The chosen design. Under ringing strings one turns into the next, figure by figure.

use crate::designs::{Radiation, Waveguide};
use crate::math::Smoother;

/// Each stage's time constant for that change.
const CHANGE_S: f32 = 0.06;

#[derive(bytemuck::Zeroable)]
pub(super) struct Choice {
    pub design: Waveguide,
    /// From 0, as the design is chosen, to 1.
    progress: Smoother,
    /// The share of its remaining way that a figure goes in this tick.
    pub step: f32,
    pub is_changing: bool,
    /// The design's figures of the same names, on their way. The radiation has its level in it.
    pub radiation: Radiation,
    pub idle_per_s: f32,
}

impl Choice {
    /// Takes `design` at once.
    pub fn wake(&mut self, design: &Waveguide) {
        self.design = *design;
        self.progress = Smoother::at(1.0);
        self.tick();
    }

    /// Heads for `design`, and tells whether that is a new one.
    pub fn choose(&mut self, design: &Waveguide) -> bool {
        let is_new = *design != self.design;
        if is_new {
            self.design = *design;
            self.progress = Smoother::at(0.0);
        }
        is_new
    }

    pub fn tick(&mut self) {
        let before = self.progress.value();
        let now = self.progress.follow(1.0, CHANGE_S);
        self.is_changing = before < 1.0;
        self.step = if now < 1.0 {
            (now - before) / (1.0 - before)
        } else {
            1.0
        };
        let Waveguide {
            level,
            radiation: goal,
            ..
        } = self.design;
        self.radiation = Radiation {
            near: self.moved(self.radiation.near, level * goal.near),
            ring: self.moved(self.radiation.ring, level * goal.ring),
            dipole_hz: self.moved(self.radiation.dipole_hz, goal.dipole_hz),
            lowest_hz: self.moved(self.radiation.lowest_hz, goal.lowest_hz),
            pickup: self.moved(self.radiation.pickup, level * goal.pickup),
            coil_hz: self.moved(self.radiation.coil_hz, goal.coil_hz),
            coil_q: self.moved(self.radiation.coil_q, goal.coil_q),
            ..goal
        };
        self.idle_per_s = self.moved(self.idle_per_s, self.design.strings.idle_per_s);
    }

    /// Where a figure that heads for `goal` is after this tick.
    pub fn moved(&self, figure: f32, goal: f32) -> f32 {
        goal + (1.0 - self.step) * (figure - goal)
    }
}
