//! The parameters as the models see them: smoothed, and overridden by keyswitches.

use crate::math::Smoother;
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// The parameters that keyswitches choose.
const SWITCHED: [Param; 3] = [Param::Technique, Param::YaybaharAction, Param::BowStroke];

/// A way of playing: their values.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Way([f32; SWITCHED.len()]);

#[derive(Zeroable)]
pub(super) struct Controls {
    /// What the models read.
    pub now: Settings,
    /// What was last asked for.
    pub target: Settings,
    smoothers: [Smoother; Param::ALL.len()],
    moving: bool,
    /// For each key, the presses of its keyswitch that await their release.
    held_switches: [u8; 128],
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
        let keyswitches_move = [
            Param::Keyswitches,
            Param::KeyswitchShift,
            Param::KeyswitchMode,
        ]
        .iter()
        .any(|&param| settings.get(param) != self.target.get(param));
        self.target = *settings;
        self.moving = true;
        if keyswitches_move {
            self.forget_keyswitches();
        }
    }

    /// Obeys `key` if it is a keyswitch of the instrument, and tells whether it was.
    pub fn switch(&mut self, key: u8) -> bool {
        let is_switch = self.now.obey_keyswitch(key);
        if is_switch && self.now.is_on(Param::KeyswitchMode) {
            let presses = &mut self.held_switches[usize::from(key) % 128];
            *presses = presses.saturating_add(1);
        }
        is_switch
    }

    /// A keyswitch that acts only while it is held gives way to the others that are.
    pub fn lift_switch(&mut self, key: u8) {
        let mut held = self.held_switches;
        let Some(presses) = held
            .get_mut(usize::from(key))
            .filter(|presses| **presses > 0)
        else {
            return;
        };
        *presses -= 1;
        self.forget_keyswitches();
        for (key, _) in (0..).zip(held).filter(|&(_, presses)| presses > 0) {
            self.now.obey_keyswitch(key);
        }
        self.held_switches = held;
    }

    /// Lifts all such keyswitches.
    pub fn lift_switches(&mut self) {
        if self.held_switches != [0; 128] {
            self.forget_keyswitches();
        }
    }

    pub fn way(&self) -> Way {
        Way(SWITCHED.map(|param| self.now.get(param)))
    }

    /// Takes `way`, and returns the one that it had.
    pub fn swap_way(&mut self, way: Way) -> Way {
        let before = self.way();
        for (param, value) in SWITCHED.into_iter().zip(way.0) {
            self.now.put(param, value);
        }
        before
    }

    /// Returns to the ways of playing that the parameters choose.
    pub fn forget_keyswitches(&mut self) {
        self.held_switches = [0; 128];
        for &param in Param::ALL.iter().filter(|&&param| !is_smoothed(param)) {
            self.now.set(param, self.target.get(param));
        }
    }

    /// Forgets the keyswitches and ends all smoothing.
    pub fn reset(&mut self) {
        self.now = self.target;
        self.held_switches = [0; 128];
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
            self.now
                .put(param, smoother.follow(target, param.spec().smoothing_s));
            self.moving |= *smoother != Smoother::at(target);
        }
    }
}

fn is_smoothed(param: Param) -> bool {
    param.spec().smoothing_s > 0.0
}
