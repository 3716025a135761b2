//! The waveguide's body: the modes of the chosen design, and the sound that they radiate.

use super::choice::Choice;
use crate::STEP_S;
use crate::designs::{Mode, Waveguide};
use crate::math::vector::{self, flat, flat_mut};
use crate::math::{HighPass, Lanes, Noise, Ramp, Smoother, curve};
use crate::modal::{self, BODY_MODES, BODY_PARTS, Modes, Response, Symmetric};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use num_complex::Complex32;

/// Factors on a body's measures along Body Size. From a guitar they lead to a ukulele and a guitarrón.
const SIZE: [f32; 3] = [0.45, 1.0, 1.9];
/// Each stage's time constant as that changes. Faster steps of the modes would be heard.
const RESIZING_S: f32 = 0.05;
/// The last of the dense modes.
const TOP_HZ: f32 = 11_000.0;
/// A mode that a small body lifts toward this ωk fades out.
const HIGHEST_ANGLE: f32 = 2.6;
const FADING_ANGLE: f32 = 0.5;
/// The share of each dense mode's power that both microphones have in common. Voicing.
const COMMON: f32 = 0.6;
/// Near its driving point a plate radiates the force itself, which is the smooth part of the sound.
/// Below this frequency a box with a hole in it cancels that. Voicing.
const LOWEST_RADIATED_HZ: f32 = 110.0;

/// The modes of a design at its own size, as in [`Modes`]: angles, decays, two shapes and two gains.
#[derive(Zeroable)]
struct Table([[Lanes; BODY_PARTS]; 6]);

impl Table {
    fn fill(&mut self, design: &Waveguide) {
        for (index, signature) in design.body.signature.iter().enumerate() {
            let Mode {
                hz,
                q,
                mass_kg,
                rocking,
                peak,
            } = *signature;
            let shape = libm::sqrtf(STEP_S / mass_kg);
            let gain = design.level * peak / shape;
            self.put(index, hz, q, [shape, rocking * shape], [gain; 2]);
        }
        let dense = &design.body;
        let known = dense.signature.len();
        let count = (BODY_MODES - known) as f32;
        let even_hz = dense.spacing_hz * count;
        let thinned_hz = TOP_HZ - dense.from_hz - even_hz;
        let mut noise = Noise::seeded(dense.seed);
        for index in known..BODY_MODES {
            let along = ((index - known) as f32 + 0.5 + 0.5 * noise.next()) / count;
            let hz = dense.from_hz + along * (even_hz + thinned_hz * along * along);
            let spacing_hz = (even_hz + 3.0 * thinned_hz * along * along) / count;
            // Modes of mass m that lie Δf apart give a mean admittance of 1/4mΔf.
            let shape = libm::sqrtf(4.0 * STEP_S * spacing_hz * dense.admittance);
            let shapes = [
                shape * noise.next_unit(),
                dense.rocking * shape * noise.next_unit(),
            ];
            // Peaks of this height pass white noise at its own level.
            let even = libm::sqrtf(2.0 * spacing_hz * dense.q / (PI * hz));
            let common = libm::sqrtf(COMMON) * noise.next_unit();
            let gains = [(); 2].map(|()| {
                let share = common + libm::sqrtf(1.0 - COMMON) * noise.next_unit();
                design.level * dense.level * even * share / shape
            });
            self.put(index, hz, dense.q, shapes, gains);
        }
    }

    /// `peaks` are heights in the sound, for each unit of shape.
    fn put(&mut self, index: usize, hz: f32, q: f32, shapes: [f32; 2], peaks: [f32; 2]) {
        let decay = PI * hz / q * STEP_S;
        // A mode of unit gain peaks at 1/2σk.
        let [left, right] = peaks.map(|peak| 2.0 * decay * peak);
        let row = [TAU * hz * STEP_S, decay, shapes[0], shapes[1], left, right];
        for (column, value) in self.0.iter_mut().zip(row) {
            flat_mut(column)[index] = value;
        }
    }
}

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
        self.chosen.fill(design);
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

    /// The answer to a steady tone, where `z` is exp(iωk).
    pub fn response(&self, level: Level, z: Complex32) -> Response {
        let mut response = dispatch!(level, simd => self.modes.response(simd, z));
        response.heard[0] += self.smooth_level.value * HighPass::response(z, LOWEST_RADIATED_HZ);
        response
    }
}
