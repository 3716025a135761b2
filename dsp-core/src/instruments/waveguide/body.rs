//! The waveguide's body: the modes of the chosen design, and the sound that they radiate.

use super::choice::Choice;
use crate::designs::Waveguide;
use crate::math::vector::{self, flat, flat_mut};
use crate::math::{HighPass, Lanes, Ramp, Smoother, curve};
use crate::modal::{self, BODY_MODES, BODY_PARTS, Modes, Response, Symmetric, body_modes};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use num_complex::Complex32;

/// Factors on a body's measures along Body Size. From a guitar they lead to a ukulele and a guitarrón.
const SIZE: [f32; 3] = [0.45, 1.0, 1.9];
/// Each stage's time constant as that changes. Faster steps of the modes would be heard.
const RESIZING_S: f32 = 0.05;
/// A mode that a small body lifts toward this ωk fades out.
const HIGHEST_ANGLE: f32 = 2.6;
const FADING_ANGLE: f32 = 0.5;
/// Near its driving point a plate radiates the force itself, which is the smooth part of the sound.
/// Below this frequency a box with a hole in it cancels that. Voicing.
const LOWEST_RADIATED_HZ: f32 = 110.0;

/// The modes of a design at its own size, as in [`Modes`]: angles, decays, two shapes and two gains.
#[derive(Zeroable)]
struct Table([[Lanes; BODY_PARTS]; 6]);

#[derive(Zeroable)]
pub(super) struct Body {
    pub modes: modal::Body,
    /// Those of the chosen design, and those that it has on its way there.
    chosen: Table,
    now: Table,
    /// What the modes were tuned for.
    size: f32,
    growth: Smoother,
    /// The level of the smooth part of the sound, and its filter.
    smooth_level: Ramp,
    smooth: HighPass,
}

fn size(settings: &Settings) -> f32 {
    curve(settings.share(Param::BodySize), SIZE)
}

impl Body {
    pub fn choose(&mut self, design: &Waveguide) {
        for (index, mode) in body_modes(&design.body, BODY_MODES).enumerate() {
            let [normal, along] = mode.shapes;
            let [left, right] = mode.gains.map(|gain| design.level * gain);
            let row = [mode.angle, mode.decay, normal, along, left, right];
            for (column, value) in self.chosen.0.iter_mut().zip(row) {
                flat_mut(column)[index] = value;
            }
        }
    }

    /// Comes to rest. It must then follow a choice.
    pub fn wake(&mut self, choice: &Choice, settings: &Settings) {
        self.choose(&choice.design);
        self.size = 0.0;
        self.growth = Smoother::at(size(settings));
        self.modes.still();
        self.modes.carry(Symmetric::default());
        self.smooth_level = Ramp::at(choice.level);
        self.smooth = HighPass::zeroed();
    }

    /// Follows `choice` and Body Size, and tells whether the body has changed.
    pub fn follow(&mut self, level: Level, choice: &Choice, settings: &Settings) -> bool {
        self.smooth_level.aim(choice.level);
        let size = self.growth.follow(size(settings), RESIZING_S);
        if size == self.size && !choice.is_changing {
            return false;
        }
        self.size = size;
        dispatch!(level, simd => self.tune(simd, choice));
        true
    }

    #[inline(always)]
    fn tune<S: Simd>(&mut self, simd: S, choice: &Choice) {
        for (now, &goal) in flat_mut(self.now.0.as_flattened_mut())
            .iter_mut()
            .zip(flat(self.chosen.0.as_flattened()))
        {
            *now = choice.moved(*now, goal);
        }
        let (size, table) = (self.size, &self.now.0);
        // The masses grow with the size, so that the peaks keep their heights.
        let scale = 1.0 / libm::sqrtf(size);
        self.modes.tune(
            simd,
            #[inline(always)]
            |part| {
                let [angle, decay, normal, along, left, right] =
                    table.each_ref().map(|column| column[part].load(simd));
                let angle = (angle / size).min(HIGHEST_ANGLE);
                let fade = vector::smoothstep((-angle + HIGHEST_ANGLE) / FADING_ANGLE) * scale;
                Modes {
                    angle,
                    decay: decay / size,
                    shapes: [normal * fade, along * fade],
                    gains: [left * fade, right * fade],
                }
            },
        );
    }

    /// Takes the steady force of a string that has been drawn aside.
    #[inline(always)]
    pub fn bend<S: Simd>(&mut self, simd: S, force_n: [f32; 2]) {
        self.modes.bend(simd, force_n);
        self.smooth.settle(force_n[0]);
    }

    /// Moves on by a step under the strings' pull. Returns the bridge's velocity, and the sound.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, pull_n: [f32; 2]) -> ([f32; 2], [f32; 2]) {
        let motion = self.modes.step(simd, pull_n);
        let smooth =
            self.smooth_level.next() * self.smooth.process(motion.force_n[0], LOWEST_RADIATED_HZ);
        (motion.velocity, motion.sound.map(|sound| sound + smooth))
    }

    /// The mean power at the microphones, for a steady newton in `direction`.
    pub fn power(&self, level: Level, z: Complex32, direction: [f32; 2]) -> f32 {
        let smooth =
            direction[0] * self.smooth_level.value * HighPass::response(z, LOWEST_RADIATED_HZ);
        let [left, right] = dispatch!(level, simd => self.modes.heard(simd, z, direction));
        0.5 * ((left + smooth).norm_sqr() + (right + smooth).norm_sqr())
    }

    /// The answer to a steady tone, where `z` is exp(iωk).
    pub fn response(&self, level: Level, z: Complex32) -> Response {
        let mut response = dispatch!(level, simd => self.modes.response(simd, z));
        response.heard[0] += self.smooth_level.value * HighPass::response(z, LOWEST_RADIATED_HZ);
        response
    }
}
