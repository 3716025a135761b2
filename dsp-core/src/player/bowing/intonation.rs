//! Corrects the finger by the pitch that a bowed string really has.
//!
//! A bowed string sounds flat of its own modes, and more so the harder it is bowed (the flattening
//! effect of McIntyre and Woodhouse 1979). No formula holds for every force and place.

use crate::math::Smoother;
use crate::{STEP_S, TICK_S};
use core::f32::consts::TAU;

/// The time constant in which an error is mended. Voicing.
const LISTENING_S: f32 = 0.05;
/// It is at least this many periods, because a low string answers the finger slowly.
const LISTENING_PERIODS: f32 = 8.0;
/// Each stage's time constant as the finger moves.
const FINGER_S: f32 = 0.004;
/// The most that the finger moves, as a share of the frequency: about a semitone.
const MOST: f32 = 0.06;

#[derive(bytemuck::Zeroable)]
pub(super) struct Intonation {
    /// The fundamental's phase at the last tick, in radians.
    phase: f32,
    /// Samples since that tick.
    samples: f32,
    /// The share by which the string would be sharp with no correction.
    error: f32,
    correction: Smoother,
}

impl Intonation {
    #[inline(always)]
    pub fn count_sample(&mut self) {
        self.samples += 1.0;
    }

    /// Takes the fundamental's `phase` after a tick that was meant to sound `hz`. Returns the factor
    /// by which the finger must raise the string. Unless the sound `is_a_note`, the finger stays.
    pub fn listen(&mut self, phase: f32, hz: f32, is_a_note: bool) -> f32 {
        if is_a_note {
            let expected = TAU * hz * self.samples * STEP_S;
            let ahead = libm::remainderf(phase - self.phase - expected, TAU);
            let sharp = (ahead / (TAU * hz * TICK_S)).clamp(-MOST, MOST);
            let listening_s = LISTENING_S.max(LISTENING_PERIODS / hz);
            self.error = (self.error + sharp * TICK_S / listening_s).clamp(-MOST, MOST);
        }
        self.phase = phase;
        self.samples = 0.0;
        1.0 + self.correction.follow(-self.error, FINGER_S)
    }
}
