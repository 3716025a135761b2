//! The parameters as the models see them: smoothed, and overridden by keyswitches.

use crate::math::Smoother;
use crate::params::{Param, Range, Settings};
use bytemuck::Zeroable;

/// Each stage's time constant: a jump arrives in about 50 ms, and a swing at audio rates is lost.
const SMOOTHING_S: f32 = 0.010;
/// Tension and Stiffness take longer, as a peg does: they change the length of a string's grid.
const TENSION_S: f32 = 0.02;

#[derive(Zeroable)]
pub(super) struct Controls {
    /// What the models read.
    pub now: Settings,
    /// What was last asked for.
    target: Settings,
    smoothers: [Smoother; Param::ALL.len()],
    moving: bool,
}

impl Controls {
    /// Takes new targets. A choice acts at once, and overrides its keyswitch.
    pub fn set(&mut self, settings: &Settings) {
        if *settings == self.target {
            return;
        }
        for &param in Param::ALL {
            if !is_smoothed(param) && settings.get(param) != self.target.get(param) {
                self.now.set(param, settings.get(param));
            }
        }
        let keyswitches_move =
            settings.get(Param::Keyswitches) != self.target.get(Param::Keyswitches);
        self.target = *settings;
        self.moving = true;
        if keyswitches_move {
            self.forget_keyswitches();
        }
    }

    /// Obeys `key` if it is a keyswitch of the instrument, and tells whether it was.
    pub fn switch(&mut self, key: u8) -> bool {
        self.now.obey_keyswitch(key)
    }

    /// Returns to the ways of playing that the parameters choose.
    pub fn forget_keyswitches(&mut self) {
        for &param in Param::ALL.iter().filter(|&&param| !is_smoothed(param)) {
            self.now.set(param, self.target.get(param));
        }
    }

    /// Forgets the keyswitches and ends all smoothing.
    pub fn reset(&mut self) {
        self.now = self.target;
        self.settle();
    }

    /// Ends all smoothing, for when nothing sounds.
    pub fn settle(&mut self) {
        for &param in Param::ALL.iter().filter(|&&param| is_smoothed(param)) {
            self.smoothers[param as usize] = Smoother::at(self.target.get(param));
            self.now.set(param, self.target.get(param));
        }
        self.moving = false;
    }

    pub fn tick(&mut self) {
        if !self.moving {
            return;
        }
        self.moving = false;
        for &param in Param::ALL.iter().filter(|&&param| is_smoothed(param)) {
            let smoother = &mut self.smoothers[param as usize];
            let target = self.target.get(param);
            let time_s = if matches!(param, Param::Tension | Param::Stiffness) {
                TENSION_S
            } else {
                SMOOTHING_S
            };
            self.now.put(param, smoother.follow(target, time_s));
            self.moving |= *smoother != Smoother::at(target);
        }
    }
}

/// Choices are not smoothed. Nor is what a note reads only as it starts, so that a note gets a value
/// that was set at the same instant.
fn is_smoothed(param: Param) -> bool {
    use Param::{BachiHit, BachiPlace, Glide, Hardness, PluckPosition, VelocityCurve};
    !matches!(param.spec().range, Range::Choice(_))
        && !matches!(
            param,
            Hardness | PluckPosition | BachiHit | BachiPlace | Glide | VelocityCurve
        )
}
