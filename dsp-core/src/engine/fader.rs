//! Level, pan and width.

use crate::TICK;
use crate::math::{Smoother, from_db};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// Each stage's time constant for a mixer's controllers, which come in coarse steps.
const MIX_S: f32 = 0.008;

#[derive(Zeroable)]
pub(super) struct Fader {
    /// The gain and pan that were last asked for.
    pub asked: [f32; 2],
    /// Gain, pan and the player's dynamics.
    smoothed: [Smoother; 3],
    /// Left from left, left from right, right from left, right from right; and their steps.
    matrix: [f32; 4],
    slopes: [f32; 4],
}

impl Fader {
    /// Jumps to its targets, for when nothing sounds.
    pub fn settle(&mut self, settings: &Settings, dynamics: f32) {
        let targets = [self.asked[0], self.asked[1], dynamics];
        self.smoothed = targets.map(Smoother::at);
        self.matrix = matrix(settings, targets);
        self.slopes = [0.0; 4];
    }

    pub fn tick(&mut self, settings: &Settings, dynamics: f32) {
        let targets = [self.asked[0], self.asked[1], dynamics];
        let next = matrix(
            settings,
            core::array::from_fn(|index| self.smoothed[index].follow(targets[index], MIX_S)),
        );
        self.slopes =
            core::array::from_fn(|index| (next[index] - self.matrix[index]) / TICK as f32);
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut matrix = self.matrix;
        for (left, right) in left.iter_mut().zip(right) {
            matrix = core::array::from_fn(|index| matrix[index] + self.slopes[index]);
            (*left, *right) = (
                matrix[0] * *left + matrix[1] * *right,
                matrix[2] * *left + matrix[3] * *right,
            );
        }
        self.matrix = matrix;
    }
}

fn matrix(settings: &Settings, [gain, pan, dynamics]: [f32; 3]) -> [f32; 4] {
    // Squared, as General MIDI asks of the expression controller.
    let gain = gain * dynamics * dynamics * from_db(settings.get(Param::Output));
    // A pan narrows the image as it moves it, so that neither side's sound is lost.
    let width = settings.share(Param::Width) * (1.0 - pan.abs());
    let own = 0.5 * gain * (1.0 + width);
    let other = 0.5 * gain * (1.0 - width);
    let left = libm::sqrtf(1.0 - pan);
    let right = libm::sqrtf(1.0 + pan);
    [left * own, left * other, right * other, right * own]
}
