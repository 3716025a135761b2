//! The chosen design. Under ringing strings one turns into the next, figure by figure.

use crate::designs::Waveguide;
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
    /// The design's figures of the same names, on their way.
    pub level: f32,
    pub bass_decay: f32,
    pub treble_decay: f32,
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
        let strings = &self.design.strings;
        self.level = self.moved(self.level, self.design.level);
        self.bass_decay = self.moved(self.bass_decay, strings.bass_decay);
        self.treble_decay = self.moved(self.treble_decay, strings.treble_decay);
        self.idle_per_s = self.moved(self.idle_per_s, strings.idle_per_s);
    }

    /// Where a figure that heads for `goal` is after this tick.
    pub fn moved(&self, figure: f32, goal: f32) -> f32 {
        goal + (1.0 - self.step) * (figure - goal)
    }
}
