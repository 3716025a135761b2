//! Runs what the instruments' sound passes through: the springs, or the room.
//!
//! Either works on a whole tick, and is heard in the next. It sleeps unless it is fed or still rings.

use super::gate::{Gate, QUIET};
use crate::instruments::{Effect, Stereo};
use crate::math::Ramp;
use crate::params::Settings;
use bytemuck::Zeroable;
use fearless_simd::Level;

#[derive(Zeroable)]
pub(super) struct Bus<E> {
    pub effect: E,
    gate: Gate,
    /// Whether it takes no input until the next note, because all sound is being ended.
    is_muted: bool,
    send: Ramp,
    direct: Ramp,
    input: Stereo,
    output: Stereo,
}

impl<E: Effect> Bus<E> {
    pub fn reset(&mut self) {
        self.gate = Gate::zeroed();
    }

    pub fn is_awake(&self) -> bool {
        self.gate.is_awake()
    }

    /// Takes its gains at once, for when nothing sounds.
    pub fn settle(&mut self, settings: &Settings) {
        self.send = Ramp::at(E::send(settings));
        self.direct = Ramp::at(E::direct(settings));
    }

    /// Ends its tail, and takes nothing more until it is unmuted.
    pub fn mute(&mut self) {
        self.is_muted = true;
        self.gate.fade_out();
    }

    pub fn unmute(&mut self) {
        self.is_muted = false;
    }

    /// Takes the samples that begin `start` samples into the tick, and mixes its own with them.
    /// Returns false if the effect has failed.
    pub fn render(&mut self, start: usize, left: &mut [f32], right: &mut [f32]) -> bool {
        let times = start..start + left.len();
        for (samples, input) in [&mut *left, &mut *right].into_iter().zip(&mut self.input) {
            input[times.clone()].copy_from_slice(samples);
            if self.direct != Ramp::at(1.0) {
                self.direct.scale(samples, start);
            }
        }
        self.gate.render(left, right, |left, right| {
            left.copy_from_slice(&self.output[0][times.clone()]);
            right.copy_from_slice(&self.output[1][times]);
        })
    }

    pub fn tick(&mut self, level: Level, settings: &Settings) {
        let send = if self.is_muted {
            Ramp::at(0.0)
        } else {
            self.send
        };
        self.send.turn_to(E::send(settings));
        self.direct.turn_to(E::direct(settings));
        if send == Ramp::at(0.0) && !self.is_awake() {
            return;
        }
        self.input.iter_mut().for_each(|side| send.scale(side, 0));
        self.gate.tick(false);
        let is_fed = self
            .input
            .as_flattened()
            .iter()
            .any(|sample| sample.abs() > QUIET);
        if is_fed && self.gate.wake() {
            self.effect.wake(level, settings);
        }
        if self.is_awake() {
            self.effect
                .process(level, settings, &self.input, &mut self.output);
        }
    }
}
