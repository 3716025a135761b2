//! The finger that stops a string on the neck (Lasickas 2020, section 5.2.3).
//!
//! The string ends where the finger holds it down, so all that the finger does is to move that end.
//! In a tap, a mass m behind a pad meets the string, which resists as 2Z until it lands on the neck:
//!
//! ```text
//! m·v' = −F,   F = K·η = 2Z·y',   η' = v − y'
//! ```
//!
//! In a slide, the twist of the string passes under the fingertip and shakes the end.

use crate::STEP_S;
use crate::designs;
use crate::math::{Noise, curve};
use crate::params::{Param, Settings};
use crate::player::{NoteState, curves};
use bytemuck::Zeroable;

/// A slow finger starts lower, so that it lands within this time.
const LONGEST_FALL_S: f32 = 0.004;
/// The string has landed when this share of the cushion is left.
const LANDED: f32 = 1e-3;
/// The share by which a tap's speed strays at full Variation. Voicing.
const VARIATION: f32 = 0.3;

#[derive(Clone, Copy, Zeroable)]
struct Tap {
    waiting_s: f32,
    /// v and η.
    speed: f32,
    squeeze_m: f32,
    /// The string's, over the neck.
    height_m: f32,
    /// Over this last part of the way, the pad closes around the string and slows it.
    cushion_m: f32,
    /// The factor on what it does to the string.
    scale: f32,
}

impl Tap {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.height_m > LANDED * self.cushion_m
    }

    /// Moves on by a step, and returns y'.
    #[inline(always)]
    fn step(&mut self, design: &designs::Finger) -> f32 {
        if self.waiting_s > 0.0 {
            self.waiting_s -= STEP_S;
            return 0.0;
        }
        let yielding_per_s = design.pad_n_m / (2.0 * design.impedance);
        self.squeeze_m = (self.squeeze_m + self.speed * STEP_S) / (1.0 + yielding_per_s * STEP_S);
        let cushioned = (self.height_m / self.cushion_m).min(1.0);
        let string_speed = yielding_per_s * self.squeeze_m * cushioned;
        self.speed -= 2.0 * design.impedance * string_speed * STEP_S / design.mass_kg;
        self.height_m -= string_speed * STEP_S;
        self.scale * string_speed
    }
}

/// The string's twist, as slopes at even steps along it with straight lines between them.
#[derive(Clone, Copy, Zeroable)]
struct Twist {
    noise: Noise,
    slopes: [f32; 2],
    /// The share of the way from the first to the second.
    along: f32,
}

impl Twist {
    /// Moves on by so many `turns`, and returns the slope there, from −1 to 1.
    #[inline(always)]
    fn pass(&mut self, turns: f32) -> f32 {
        self.along += 2.0 * turns;
        if self.along >= 1.0 {
            self.along %= 1.0;
            let [_, last] = self.slopes;
            self.slopes = [last, self.noise.next().copysign(-last)];
        }
        self.slopes[0] + self.along * (self.slopes[1] - self.slopes[0])
    }
}

#[derive(Zeroable)]
pub(super) struct Finger {
    design: designs::Finger,
    tap: Tap,
    twist: Twist,
    /// Along the string in this tick, in m/s, and the factor on the shaking that this makes.
    sliding_speed: f32,
    rubbing: f32,
    /// The end's in the last step, toward the neck.
    end_speed: f32,
}

impl Finger {
    pub fn new(design: designs::Finger) -> Self {
        Self {
            design,
            ..Self::zeroed()
        }
    }

    /// Taps a string of `impedance` onto the neck for `note`.
    pub fn tap(
        &mut self,
        note: &NoteState,
        impedance: f32,
        settings: &Settings,
        noise: &mut Noise,
    ) {
        let design = &self.design;
        let stray = 1.0 + VARIATION * settings.share(Param::Variation) * noise.next();
        let speed = design.tap_speed * curves::loudness(note.velocity) * stray;
        let cushion_m = curve(settings.share(Param::Hardness), design.cushion_m);
        let height_m = design.action_m.min(speed * LONGEST_FALL_S);
        self.tap = Tap {
            waiting_s: 0.0,
            speed,
            squeeze_m: 0.0,
            height_m,
            cushion_m: cushion_m * height_m / design.action_m,
            scale: note.volume * design.impedance / impedance,
        };
    }

    /// Holds a tap that has just started back for `time_s`.
    pub fn wait_for(&mut self, time_s: f32) {
        self.tap.waiting_s = time_s;
    }

    /// Slides at `speed` through the next tick, for a note with this `volume`.
    pub fn slide(&mut self, speed: f32, volume: f32) {
        self.sliding_speed = speed;
        self.rubbing = self.design.twist_slope * speed * volume;
    }

    #[inline(always)]
    pub fn is_moving(&self) -> bool {
        self.tap.is_active() || self.rubbing != 0.0 || self.end_speed != 0.0
    }

    /// Moves on by a step. Returns the change in the speed of the string's end, in m/s.
    #[inline(always)]
    pub fn step(&mut self) -> f32 {
        let turns = self.sliding_speed * STEP_S / self.design.twist_m;
        let mut speed = self.rubbing * self.twist.pass(turns);
        if self.tap.is_active() {
            speed += self.tap.step(&self.design);
        }
        speed - core::mem::replace(&mut self.end_speed, speed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tap_takes_the_string_down_to_the_neck_and_leaves_it_there() {
        let design = designs::SHAMISEN.finger;
        for velocity in [0.01, 0.2, 0.6, 1.0] {
            for hardness in [0.0, 50.0, 100.0] {
                let mut settings = Settings::default();
                settings.set(Param::Hardness, hardness);
                let mut finger = Finger::new(design);
                let note = NoteState::unkeyed(60.0, velocity);
                finger.tap(&note, design.impedance, &settings, &mut Noise::seeded(1));
                let (height_m, first_speed) = (finger.tap.height_m, finger.tap.speed);
                let (mut speed, mut fallen_m) = (0.0, 0.0);
                for _ in 0..4_000 {
                    speed += finger.step();
                    fallen_m += speed * STEP_S;
                    assert!(speed <= first_speed);
                }
                assert!(!finger.is_moving(), "{velocity} at {hardness}");
                assert!((fallen_m / height_m - 1.0).abs() < 0.01 && speed.abs() < 1e-5);
            }
        }
    }
}
