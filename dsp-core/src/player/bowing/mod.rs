//! The bowing player, who makes a plain key give a good note on any string.

mod arm;
mod intonation;
mod slips;
mod voicing;

#[cfg(feature = "bench")]
pub(crate) use arm::bow_share;
pub(crate) use arm::{BowedString, bow_place};

use super::note::NoteState;
use crate::exciter::Bow;
use crate::math::Noise;
use crate::params::{Param, Settings};
use crate::scene::BowScene;
use crate::seam::{Exciter, StringModel};
use arm::BowArm;
use bytemuck::Zeroable;
use fearless_simd::Simd;
use intonation::Intonation;
use slips::SlipTimer;

/// The share by which the grip wavers at full Rosin. Voicing.
const ROSIN: f32 = 1.2;
/// The weight of each new random number in that wavering, which puts the noise under 3 kHz.
const ROSIN_BLEND: f32 = 0.3;

/// A bow in a player's hand. Zeroed, it is off the string.
#[derive(Zeroable)]
pub(crate) struct BowPlayer {
    arm: BowArm,
    bow: Bow,
    slips: SlipTimer,
    intonation: Intonation,
    noise: Noise,
    /// The depth of the grip's wavering, and the filtered noise that it follows.
    rosin: f32,
    hiss: f32,
}

impl BowPlayer {
    /// Sets the bow on `string` for `note`.
    pub(crate) fn attack(
        settings: &Settings,
        note: &NoteState,
        string: BowedString,
        noise: Noise,
    ) -> Self {
        Self {
            arm: BowArm::attack(settings, note, string),
            noise,
            ..Self::zeroed()
        }
    }

    /// Plans the next tick, in which the string is meant to sound `hz`.
    pub(crate) fn plan(&mut self, settings: &Settings, note: &NoteState, hz: f32) {
        self.arm.plan(settings, note, hz, &mut self.noise);
        self.rosin = ROSIN * settings.share(Param::Rosin) * settings.share(Param::Rosin);
    }

    /// Where the string's port should be, as a share of it from the bridge.
    pub(crate) fn place(&self) -> f32 {
        self.arm.place()
    }

    /// How far the finger has wandered from the note.
    pub(crate) fn wander_st(&self) -> f32 {
        self.arm.wander_st
    }

    /// Takes the `phase` of the string's fundamental after a tick that was meant to sound `hz`.
    /// Returns the factor by which the finger must raise the string.
    pub(crate) fn listen(&mut self, note: &NoteState, phase: f32, hz: f32) -> f32 {
        let is_a_note = note.held && self.slips.is_steady(hz);
        self.intonation.listen(phase, hz, is_a_note)
    }

    /// What it is doing on a string that is meant to sound `hz`.
    pub(crate) fn picture(&self, hz: f32) -> BowScene {
        BowScene {
            down: self.is_active(),
            force: self.arm.force,
            position: self.arm.position,
            slips: self.slips.per_period(hz),
            roughness: self.slips.roughness(hz),
        }
    }
}

impl Exciter for BowPlayer {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.arm.is_down()
    }

    #[inline(always)]
    fn excite<S: Simd>(&mut self, simd: S, string: &mut impl StringModel) {
        self.hiss += ROSIN_BLEND * (self.noise.next() - self.hiss);
        let bowing = self.arm.next(1.0 + self.rosin * self.hiss);
        for _ in 0..self.arm.pace {
            string.step_with(
                simd,
                #[inline(always)]
                |port| self.bow.force(port, bowing),
            );
        }
        self.slips.watch(self.bow.slip, bowing.speed);
        self.intonation.count_sample();
    }
}
