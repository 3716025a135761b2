//! The player's ear: it tells whether the string sings, and corrects the finger when it does.
//!
//! A bowed string sounds flat of its own modes, and more so the harder it is bowed (the flattening
//! effect of McIntyre and Woodhouse 1979). No formula holds for every force and place, so the finger
//! follows the pitch that the string really has.

use crate::math::Smoother;
use crate::{RATE_HZ, STEP_S, TICK_S};
use core::f32::consts::TAU;

/// The time constant in which an error is mended, and each stage's as the finger moves.
const LISTENING_S: f32 = 0.05;
const FINGER_S: f32 = 0.004;
/// The most that the finger moves: about a semitone.
const MOST: f32 = 0.06;
/// Slips that keep time to this share of a period are a note.
const STEADY: f32 = 0.1;
/// A slip begins when the hair outruns the string this many times its own speed, so that the
/// string runs backward; and ends when the string goes forward again at half the bow's speed.
const SLIP_BEGINS: f32 = 2.0;
const SLIP_ENDS: f32 = 0.5;

#[derive(bytemuck::Zeroable)]
pub(super) struct Ear {
    slipping: bool,
    /// Samples since a slip last began, and between the last three.
    since: f32,
    intervals: [f32; 2],
    /// The lowest mode's phase at the last tick, and the samples since.
    phase: f32,
    samples: f32,
    error: f32,
    correction: Smoother,
}

impl Ear {
    /// Takes one sample's slip and bow speed.
    #[inline(always)]
    pub fn watch(&mut self, slip: f32, speed: f32) {
        self.since = (self.since + 1.0).min(RATE_HZ);
        self.samples += 1.0;
        if self.slipping {
            self.slipping = slip > SLIP_ENDS * speed;
        } else if slip > SLIP_BEGINS * speed {
            self.slipping = true;
            self.intervals = [self.since, self.intervals[0]];
            self.since = 0.0;
        }
    }

    /// Slips in a period of `hz`, and how far their spacing strays from one, as a share of it.
    pub fn verdict(&self, hz: f32) -> (f32, f32) {
        let [last, before] = [self.intervals[0].max(self.since), self.intervals[1]]
            .map(|samples| samples * hz * STEP_S);
        let slips = if before == 0.0 || last > 4.0 {
            0.0
        } else {
            2.0 / (last + before)
        };
        (slips, (last - 1.0).abs().max((before - 1.0).abs()).min(1.0))
    }

    /// Takes the lowest mode's `phase` after a tick that was meant to sound `hz`. Returns the factor
    /// by which the finger must raise the string. Without a bow on the string, it stays.
    pub fn listen(&mut self, phase: f32, hz: f32, bowed: bool) -> f32 {
        let expected = TAU * hz * self.samples * STEP_S;
        if bowed && self.verdict(hz).1 < STEADY {
            let ahead = libm::remainderf(phase - self.phase - expected, TAU) / (TAU * hz * TICK_S);
            self.error = (self.error
                + ahead.clamp(-MOST, MOST) * TICK_S / LISTENING_S.max(8.0 / hz))
            .clamp(-MOST, MOST);
        }
        self.phase = phase;
        self.samples = 0.0;
        1.0 + self.correction.follow(-self.error, FINGER_S)
    }
}
