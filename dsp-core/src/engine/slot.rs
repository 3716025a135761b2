//! Runs one instrument for the engine: it wakes, sounds, fades and sleeps, and is guarded.

use crate::instruments::Model;
use crate::math::{HighPass, smoothstep};
use crate::params::Settings;
use crate::player::Context;
use crate::{STEP_S, TICK, TICK_S};
use bytemuck::Zeroable;
use fearless_simd::Level;

/// Keeps DC out: two octaves under the lowest key for which any instrument is voiced.
const DC_CORNER_HZ: f32 = 10.0;
/// An instrument that stays under this level, −100 dBFS, has finished.
const QUIET: f32 = 1e-5;
/// For this long: more than sound takes to cross the largest spring.
const QUIET_S: f32 = 0.4;
/// The fade when the instrument changes or is silenced.
const FADE_S: f32 = 0.025;
/// No playing reaches this level, +80 dBFS. A model that does has failed.
const FAILED: f32 = 1e4;
/// What is left of a cut-off sample after each step: it dies in a few milliseconds.
const ECHO_DECAY: f32 = 0.985;

#[derive(Zeroable)]
pub(super) struct InstrumentSlot {
    awake: bool,
    /// How often it has woken.
    wakings: u64,
    /// From 1 down to 0 while it fades; 0 otherwise.
    fade: f32,
    /// A fading model keeps the settings that it had: the new ones are meant for another.
    settings: Settings,
    quiet_s: f32,
    /// The highest level since the last tick.
    peak: f32,
    dc: [HighPass; 2],
    last: [f32; 2],
    /// The last sample of a sound that was cut off, which dies away instead of clicking.
    echo: [f32; 2],
}

impl InstrumentSlot {
    pub fn is_awake(&self) -> bool {
        self.awake
    }

    /// Makes `model` ready for a note. One that is fading starts again from rest.
    pub fn wake(&mut self, model: &mut dyn Model, context: Context<'_>) {
        if !self.awake || self.fade > 0.0 {
            let echo = if self.awake { self.last } else { [0.0; 2] };
            *self = Self {
                awake: true,
                wakings: self.wakings + 1,
                settings: *context.settings,
                echo,
                last: echo,
                ..Self::zeroed()
            };
            model.wake(context, self.wakings);
        }
        self.quiet_s = 0.0;
    }

    pub fn fade_out(&mut self) {
        if self.awake && self.fade == 0.0 {
            self.fade = 1.0;
        }
    }

    pub fn tick(&mut self, model: &mut dyn Model, context: Context<'_>) {
        if !self.awake {
            return;
        }
        self.quiet_s = if self.peak < QUIET && !model.is_driven() {
            self.quiet_s + TICK_S
        } else {
            0.0
        };
        self.peak = 0.0;
        self.awake = self.quiet_s < QUIET_S;
        if self.fade == 0.0 {
            self.settings = *context.settings;
        }
        model.tick(Context {
            settings: &self.settings,
            ..context
        });
    }

    /// Adds the model's next samples to the buffers. If it has failed, it adds none, puts the model
    /// to sleep so that it wakes at rest, and returns false.
    pub fn render(
        &mut self,
        model: &mut dyn Model,
        level: Level,
        left: &mut [f32],
        right: &mut [f32],
    ) -> bool {
        if !self.awake {
            return true;
        }
        let mut own = [[0.0; TICK]; 2];
        let [own_left, own_right] = own.each_mut().map(|side| &mut side[..left.len()]);
        model.render(level, own_left, own_right);
        for (left, right) in own_left.iter_mut().zip(own_right) {
            *left = self.dc[0].process(*left, DC_CORNER_HZ);
            *right = self.dc[1].process(*right, DC_CORNER_HZ);
        }
        // As integers, magnitudes keep their order and NaN is the greatest.
        let peak = own
            .as_flattened()
            .iter()
            .fold(0, |peak, sample| peak.max(sample.abs().to_bits()));
        if peak > FAILED.to_bits() {
            self.awake = false;
            return false;
        }
        self.peak = self.peak.max(f32::from_bits(peak));
        if self.fade > 0.0 || self.echo != [0.0; 2] {
            self.soften(&mut own, left.len());
        }
        for ((mix, own), last) in [left, right].into_iter().zip(&own).zip(&mut self.last) {
            mix.iter_mut().zip(own).for_each(|(mix, own)| *mix += own);
            *last = own[mix.len() - 1];
        }
        true
    }

    fn soften(&mut self, own: &mut [[f32; TICK]; 2], length: usize) {
        for index in 0..length {
            let mut gain = 1.0;
            if self.fade > 0.0 {
                self.fade = (self.fade - STEP_S / FADE_S).max(f32::MIN_POSITIVE);
                gain = smoothstep(self.fade);
            }
            for (side, echo) in own.iter_mut().zip(&mut self.echo) {
                *echo = if echo.abs() > QUIET {
                    *echo * ECHO_DECAY
                } else {
                    0.0
                };
                side[index] = (side[index] + *echo) * gain;
            }
        }
        self.awake = self.fade != f32::MIN_POSITIVE;
    }
}
