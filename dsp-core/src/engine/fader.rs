//! Level, pan, width and bypass.

use crate::math::{Ramp, Smoother, from_db};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// Each stage's time constant for a mixer's controllers, which come in coarse steps.
const MIX_S: f32 = 0.008;
/// The same for Bypass, which takes 60 dB off in about 30 ms.
const BYPASS_S: f32 = 0.0025;

/// A mixer's gain and pan; see [`Event::Mix`](crate::Event::Mix).
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Mix {
    pub gain: f32,
    pub pan: f32,
}

impl Mix {
    pub const NEUTRAL: Self = Self {
        gain: 1.0,
        pan: 0.0,
    };
}

#[derive(Zeroable)]
pub(super) struct Fader {
    /// What was last asked for.
    pub asked: Mix,
    gain: Smoother,
    pan: Smoother,
    /// From 0, heard, to 1.
    bypass: Smoother,
    /// Left from left, left from right, right from left, and right from right.
    matrix: [Ramp; 4],
}

impl Fader {
    /// Jumps to its targets, for when nothing sounds. `volume` is the gain that all notes have in common.
    pub fn settle(&mut self, settings: &Settings, volume: f32) {
        self.gain = Smoother::at(self.asked.gain);
        self.pan = Smoother::at(self.asked.pan);
        self.bypass = Smoother::at(settings.get(Param::Bypass));
        self.matrix = self.goals(settings, volume).map(Ramp::at);
    }

    pub fn tick(&mut self, settings: &Settings, volume: f32) {
        self.gain.follow(self.asked.gain, MIX_S);
        self.pan.follow(self.asked.pan, MIX_S);
        self.bypass.follow(settings.get(Param::Bypass), BYPASS_S);
        let goals = self.goals(settings, volume);
        for (entry, goal) in self.matrix.iter_mut().zip(goals) {
            entry.aim(goal);
        }
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut matrix = self.matrix;
        let [left_own, left_other, right_other, right_own] = &mut matrix;
        for (left, right) in left.iter_mut().zip(right) {
            let new_left = left_own.next() * *left + left_other.next() * *right;
            *right = right_other.next() * *left + right_own.next() * *right;
            *left = new_left;
        }
        self.matrix = matrix;
    }

    /// The matrix for the present gain and pan.
    fn goals(&self, settings: &Settings, volume: f32) -> [f32; 4] {
        let pan = self.pan.value();
        let gain = self.gain.value() * volume * from_db(settings.get(Param::Output));
        let gain = gain * (1.0 - self.bypass.value());
        // A pan narrows the image as it moves it, so that neither side's sound is lost.
        let width = settings.share(Param::Width) * (1.0 - pan.abs());
        let own = 0.5 * gain * (1.0 + width);
        let other = 0.5 * gain * (1.0 - width);
        let left = libm::sqrtf(1.0 - pan);
        let right = libm::sqrtf(1.0 + pan);
        [left * own, left * other, right * other, right * own]
    }
}
