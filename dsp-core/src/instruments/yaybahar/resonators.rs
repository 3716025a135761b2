//! The yaybahar's two springs, each of which drives a drum. As in the paper, they do not act back.

use crate::contact::{Pulse, Pulses};
use crate::math::{HighPass, LN_1000, approach, curve, power};
use crate::modal::bank::GROUP;
use crate::modal::{
    Cascade, DRUM_GROUPS, Membrane, MembraneTable, SKIN_SPEED, SPRING_GROUPS, Shape, Spring,
    SpringTable,
};
use crate::params::{Param, Settings};
use crate::scene::{SPRING_POINTS, Scene};
use crate::{TICK, TICK_S};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::Simd;

/// The left and the right spring's size, and their drums' wave speeds, relative to the paper's.
const SPRING_SIZES: [f32; 2] = [1.0, 1.037];
const DRUM_SPEEDS: [f32; 2] = [1.0, 0.89];
/// Factors on those speeds along Skin Tension.
const TIGHTNESS: [f32; 3] = [0.55, 1.0, 1.5];
/// A frame drum's decay rate in 1/s, what the square of the wavenumber adds in m²/s, and the factors
/// along Skin Damping. The low end is about the paper's skin.
const DRUM_LOSSES: [f32; 2] = [28.0, 1.6e-4];
const DRUM_LOSS: [f32; 3] = [0.16, 1.0, 4.0];
/// A drum's velocity for a unit force, which passes a steady tone at about the level that it had.
const DRUM_GAIN: f32 = 0.4e-3;
/// A small drum radiates low sound poorly: its output falls off below this.
const RADIATION_HZ: f32 = 110.0;
/// The highest mode for each Quality, and how fast that and the drums' shape may move.
const CEILINGS_HZ: [f32; 3] = [6_000.0, 14_000.0, 19_000.0];
const CEILING_HZ_PER_S: f32 = 30_000.0;
const RESHAPE_S: f32 = 0.3;
/// The modes of a spring that a display shows, and the velocities that it shows as 1.
const DRAWN_MODES: usize = 1536;
const DRAWN: (f32, f32) = (4000.0, 400.0);

/// What the knobs make of one side.
#[derive(Clone, Copy, PartialEq, Zeroable)]
struct Tuning {
    /// Size, decay rate in 1/s, and ceiling in Hz.
    spring: [f32; 3],
    /// Squareness, wave speed, the factor on the losses, and the ceiling.
    drum: [f32; 4],
}

#[derive(Zeroable)]
struct Side {
    spring: Cascade<SPRING_GROUPS>,
    drum: Cascade<DRUM_GROUPS>,
    tuning: Tuning,
    /// Mallets on the spring and on the drum.
    blows: [Pulses; 2],
    /// How hard the spring and the drum were driven in the last tick.
    drives: [f32; 2],
    radiation: HighPass,
}

#[derive(Zeroable)]
pub(super) struct Resonators {
    springs: SpringTable,
    skins: [MembraneTable; 2],
    sides: [Side; 2],
    squareness: f32,
    ceiling_hz: f32,
    /// The side whose turn it is to be tuned.
    turn: usize,
}

impl Resonators {
    pub fn prepare(&mut self) {
        self.springs.prepare();
        self.skins[0].prepare(Shape::Round);
        self.skins[1].prepare(Shape::Square);
        let (smallest, _) = Param::SpringSize.spec().bounds();
        let last = |group: usize| (group + 1) * GROUP - 1;
        for (index, side) in self.sides.iter_mut().enumerate() {
            side.spring.prepare(|group| {
                self.springs.hz()[last(group)] / (0.01 * smallest * SPRING_SIZES[index])
            });
            let wavenumber = |group: usize| {
                self.skins[0].wavenumbers()[last(group)]
                    .max(self.skins[1].wavenumbers()[last(group)])
            };
            side.drum.prepare(|group| {
                wavenumber(group) * SKIN_SPEED * DRUM_SPEEDS[index] * TIGHTNESS[2] / TAU
            });
        }
    }

    #[inline(always)]
    pub fn wake<S: Simd>(&mut self, simd: S, settings: &Settings) {
        self.squareness = settings.get(Param::DrumShape);
        self.ceiling_hz = settings.pick(Param::Quality, &CEILINGS_HZ);
        self.turn = 0;
        for index in 0..2 {
            let side = &mut self.sides[index];
            side.spring.still();
            side.drum.still();
            side.tuning = Zeroable::zeroed();
            side.blows = Zeroable::zeroed();
            side.drives = Zeroable::zeroed();
            side.radiation = Zeroable::zeroed();
            self.follow(simd, settings);
        }
    }

    /// Follows the knobs, on one side in each tick so that a sweep's cost stays even.
    #[inline(always)]
    pub fn follow<S: Simd>(&mut self, simd: S, settings: &Settings) {
        self.squareness = approach(
            self.squareness,
            settings.get(Param::DrumShape),
            TICK_S / RESHAPE_S,
        );
        self.ceiling_hz = approach(
            self.ceiling_hz,
            settings.pick(Param::Quality, &CEILINGS_HZ),
            CEILING_HZ_PER_S * TICK_S,
        );
        self.turn = (self.turn + 1) % 2;
        let side = &mut self.sides[self.turn];
        let ceiling_hz = self.ceiling_hz;
        let size = settings.share(Param::SpringSize) * SPRING_SIZES[self.turn];
        let decay_per_s = LN_1000 / settings.get(Param::SpringDecay);
        let speed = SKIN_SPEED
            * DRUM_SPEEDS[self.turn]
            * curve(settings.share(Param::SkinTension), TIGHTNESS);
        let loss = curve(settings.share(Param::SkinDamping), DRUM_LOSS);
        let tuning = Tuning {
            spring: [size, decay_per_s, ceiling_hz],
            drum: [self.squareness, speed, loss, ceiling_hz],
        };
        if tuning.spring != side.tuning.spring {
            side.spring.tune(
                simd,
                &Spring {
                    table: &self.springs,
                    size,
                    decay_per_s,
                },
                ceiling_hz,
            );
        }
        if tuning.drum != side.tuning.drum {
            let losses = DRUM_LOSSES.map(|rate| rate * loss);
            side.drum.tune(
                simd,
                &Membrane {
                    tables: &self.skins,
                    squareness: self.squareness,
                    speed,
                    losses,
                },
                ceiling_hz,
            );
        }
        side.tuning = tuning;
    }

    /// Lets a mallet land on one side's spring (`part` 0) or drum (1).
    pub fn strike(&mut self, side: usize, part: usize, blow: Pulse) {
        self.sides[side % 2].blows[part % 2].add(blow);
    }

    /// Takes a tick of the bridge's force and of the mallets, and returns each drum's sound.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        bridge: &[f32; TICK],
        sound: &mut [[f32; TICK]; 2],
    ) {
        for (side, sound) in self.sides.iter_mut().zip(sound) {
            // A part that rings longer, or has more modes, is driven less: the knobs change the
            // sound and hardly its level.
            let [_, decay_per_s, _] = side.tuning.spring;
            let [_, speed, loss, _] = side.tuning.drum;
            let drives = [
                power(decay_per_s, 0.4),
                power(loss, 0.4) * speed / SKIN_SPEED,
            ];
            let mut signal = *bridge;
            for (part, blow) in side.blows.iter_mut().enumerate() {
                let before = core::mem::replace(&mut side.drives[part], drives[part]);
                let slope = (drives[part] - before) / TICK as f32;
                signal = core::array::from_fn(|time| {
                    signal[time] * (before + slope * time as i32 as f32)
                });
                if blow.is_pending() {
                    signal = signal.map(|force| force + blow.force());
                }
                signal = if part == 0 {
                    side.spring.process(simd, &signal)
                } else {
                    side.drum.process(simd, &signal)
                };
            }
            for (sound, velocity) in sound.iter_mut().zip(signal) {
                *sound = side.radiation.process(DRUM_GAIN * velocity, RADIATION_HZ);
            }
        }
    }

    pub fn draw(&self, scene: &mut Scene) {
        for (index, side) in self.sides.iter().enumerate() {
            let skin = &self.skins[usize::from(self.squareness > 0.5)];
            skin.draw(&mut scene.surfaces[index], |mode| {
                side.drum.velocity(mode) / DRAWN.1
            });

            // At so few points, high orders look like low ones, so they are summed first.
            let mut orders = [0.0; SPRING_POINTS];
            let period = 2 * (SPRING_POINTS - 1);
            for mode in 0..DRAWN_MODES {
                let order = self.springs.order(mode) % period;
                orders[order.min(period - order)] += side.spring.velocity(mode) / DRAWN.0;
            }
            let cosines: [f32; SPRING_POINTS] = crate::scene::trace(|along| libm::cosf(PI * along));
            // Clenshaw's recurrence for the sum of a·cos(nπx), at all the points together.
            let mut next = [0.0; SPRING_POINTS];
            let mut after = [0.0; SPRING_POINTS];
            for amplitude in orders.iter().rev() {
                (next, after) = (
                    core::array::from_fn(|point| {
                        amplitude + 2.0 * cosines[point] * next[point] - after[point]
                    }),
                    next,
                );
            }
            scene.springs[index] =
                core::array::from_fn(|point| next[point] - cosines[point] * after[point]);
        }
    }
}
