//! What an instrument or an effect sounds through: it wakes, fades and sleeps, and is guarded.

use crate::math::{HighPass, smoothstep};
use crate::{STEP_S, TICK, TICK_S};
use bytemuck::Zeroable;

/// Keeps DC out: two octaves under the lowest key for which any instrument is voiced.
const DC_CORNER_HZ: f32 = 10.0;
/// A sound that stays under this level, −100 dBFS, has finished.
pub(super) const QUIET: f32 = 1e-5;
/// For this long: more than sound takes to cross the largest spring.
const QUIET_S: f32 = 0.4;
/// The fade when it is silenced.
const FADE_S: f32 = 0.025;
/// Where a fade ends. It is not 0, which means that there is none.
const FADED: f32 = f32::MIN_POSITIVE;
/// No playing reaches this level, +80 dBFS. A model that does has failed.
const FAILED: f32 = 1e4;
/// What is left of a cut-off sample after each step: it dies in a few milliseconds.
const REMNANT_DECAY: f32 = 0.985;

#[derive(Zeroable)]
pub(super) struct Gate {
    awake: bool,
    /// From 1 down to [`FADED`] while it fades; 0 otherwise.
    fade: f32,
    quiet_s: f32,
    /// The highest level since the last tick.
    peak: f32,
    dc: [HighPass; 2],
    last: [f32; 2],
    /// The last sample of a sound that was cut off, which dies away instead of clicking.
    remnant: [f32; 2],
}

impl Gate {
    pub fn is_awake(&self) -> bool {
        self.awake
    }

    fn is_fading(&self) -> bool {
        self.fade > 0.0
    }

    /// Opens for a new sound. Returns whether the source must start from rest: it slept or was fading.
    pub fn wake(&mut self) -> bool {
        let is_from_rest = !self.awake || self.is_fading();
        if is_from_rest {
            let remnant = if self.awake { self.last } else { [0.0; 2] };
            *self = Self {
                awake: true,
                remnant,
                last: remnant,
                ..Self::zeroed()
            };
        }
        self.quiet_s = 0.0;
        is_from_rest
    }

    pub fn fade_out(&mut self) {
        if self.awake && !self.is_fading() {
            self.fade = 1.0;
        }
    }

    /// Falls asleep after a long quiet, unless the source `is_driven`.
    pub fn tick(&mut self, is_driven: bool) {
        self.quiet_s = if self.peak < QUIET && !is_driven {
            self.quiet_s + TICK_S
        } else {
            0.0
        };
        self.peak = 0.0;
        self.awake &= self.quiet_s < QUIET_S;
    }

    /// Adds the samples that `source` writes to the buffers. If it has failed, it adds none, sleeps so
    /// that the source wakes at rest, and returns false.
    pub fn render(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        source: impl FnOnce(&mut [f32], &mut [f32]),
    ) -> bool {
        if !self.awake {
            return true;
        }
        let mut own = [[0.0; TICK]; 2];
        let [own_left, own_right] = own.each_mut().map(|side| &mut side[..left.len()]);
        source(own_left, own_right);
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
        if self.fade > 0.0 || self.remnant != [0.0; 2] {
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
                self.fade = (self.fade - STEP_S / FADE_S).max(FADED);
                gain = smoothstep(self.fade);
            }
            for (side, remnant) in own.iter_mut().zip(&mut self.remnant) {
                *remnant = if remnant.abs() > QUIET {
                    *remnant * REMNANT_DECAY
                } else {
                    0.0
                };
                side[index] = (side[index] + *remnant) * gain;
            }
        }
        self.awake = self.fade != FADED;
    }
}
