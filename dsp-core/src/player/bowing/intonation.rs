//! Corrects the finger by the pitch that a bowed string really has.
//!
//! A bowed string sounds flat of its own modes, and more so the harder it is bowed (the flattening
//! effect of McIntyre and Woodhouse 1979). The player allows for most of that at once, by habit.
//! No formula holds for every force and place, so the rest is mended by ear.

use super::string::BowedString;
use crate::math::{Smoother, power};
use crate::{STEP_S, TICK_S};
use core::f32::consts::TAU;

/// By habit, each period is shortened by this many times the rosin's softening time, times this power of the force's share of
/// Schelleng's maximum. They are fitted to the modal string.
const DELAY: f32 = 2.615;
const DELAY_POWER: f32 = 1.1;
/// A bow that gathers speed holds the string longer: by this share of its growth in a period.
const GROWTH_DELAY: f32 = 0.035;
/// Beyond this share there is no note to keep in tune.
const MOST_SHARE: f32 = 0.7;
/// The time constant in which an error is mended. Voicing.
const LISTENING_S: f32 = 0.05;
/// It is at least this many periods, because a low string answers the finger slowly.
const LISTENING_PERIODS: f32 = 8.0;
/// Each stage's time constant as the finger moves.
const FINGER_S: f32 = 0.002;
/// The most that the ear moves the finger, as a share of the frequency: about a semitone.
const MOST: f32 = 0.06;

#[derive(bytemuck::Zeroable)]
pub(super) struct Intonation {
    /// The fundamental's phase at the last tick, in radians.
    phase: f32,
    /// Samples since that tick.
    samples: f32,
    /// The share by which the string would be sharp by habit alone.
    error: f32,
    correction: Smoother,
}

impl Intonation {
    #[inline(always)]
    pub fn count_samples(&mut self, samples: usize) {
        self.samples += samples as f32;
    }

    /// Takes the fundamental's `phase` after a tick that was meant to sound `hz`. It counts with a
    /// `weight` from 0 to 1.
    pub fn listen(&mut self, phase: f32, hz: f32, weight: f32) {
        if weight > 0.0 {
            let expected = TAU * hz * self.samples * STEP_S;
            let ahead = libm::remainderf(phase - self.phase - expected, TAU);
            let sharp = (ahead / (TAU * hz * TICK_S)).clamp(-MOST, MOST);
            let listening_s = LISTENING_S.max(LISTENING_PERIODS / hz);
            self.error = (self.error + weight * sharp * TICK_S / listening_s).clamp(-MOST, MOST);
        }
        self.phase = phase;
        self.samples = 0.0;
    }

    /// The factor by which the finger must raise the string in the next tick, under this `share` of
    /// Schelleng's maximum and a speed with this `growth` in a period. It goes as the bow's `contact` does, so that the ring is in tune too.
    pub fn finger(&mut self, share: f32, growth: f32, contact: f32, string: BowedString) -> f32 {
        let delay_s = DELAY * string.softening_s;
        let habit =
            delay_s * string.hz * power(share.min(MOST_SHARE), DELAY_POWER) + GROWTH_DELAY * growth;
        1.0 + self
            .correction
            .follow(contact * (habit - self.error), FINGER_S)
    }
}
