//! The yaybahar's two springs, each of which drives a drum. As in the paper, they do not act back.
//!
//! Every constant is voicing, unless its line gives another origin.

mod picture;

use crate::exciter::{Pulse, Pulses};
use crate::math::{HighPass, LN_1000, Ramp, approach, curve, power};
use crate::modal::bank::GROUP;
use crate::modal::{
    Cascade, DRUM_GROUPS, Membrane, MembraneTable, SKIN_SPEED, SPRING_GROUPS, Shape, Spring,
    SpringTable,
};
use crate::params::{Param, Settings};
use crate::{TICK, TICK_S};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::{Level, Simd, dispatch};

const SIDES: usize = 2;
/// The left and the right spring's size, and their drums' wave speeds, relative to the paper's.
const SPRING_SIZES: [f32; SIDES] = [1.0, 1.037];
const DRUM_SPEEDS: [f32; SIDES] = [1.0, 0.89];
/// Factors on those speeds along Skin Tension.
const TIGHTEST: f32 = 1.5;
const TIGHTNESS: [f32; 3] = [0.55, 1.0, TIGHTEST];
/// A frame drum's decay rate, and what the square of the wavenumber adds in m²/s.
const DRUM_DRAG_PER_S: f32 = 15.0;
const DRUM_FRICTION: f32 = 4.5e-4;
/// The factors on both along Skin Damping. The low end is about the paper's skin.
const DRUM_LOSS: [f32; 3] = [0.16, 1.0, 4.0];
/// The factor on a drum's velocity with which a steady tone passes at about the level that it had.
const DRUM_GAIN: f32 = 3.25e-4;
/// A part is driven by this power of its losses, so that the knobs change its sound and hardly its level.
const DRIVE_POWER: f32 = 0.4;
/// A small drum radiates low sound poorly: its output falls off below this.
const RADIATION_HZ: f32 = 110.0;
/// The highest mode for each Quality, and how fast that may move.
const CEILINGS_HZ: [f32; 3] = [6_000.0, 14_000.0, 19_000.0];
const CEILING_HZ_PER_S: f32 = 30_000.0;
/// The time in which a drum changes its shape.
const RESHAPE_S: f32 = 0.3;

/// What a mallet can strike.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Spring,
    Drum,
}

/// What the knobs make of a spring.
#[derive(Clone, Copy, PartialEq, Zeroable)]
struct SpringTuning {
    size: f32,
    decay_per_s: f32,
    ceiling_hz: f32,
}

/// What the knobs make of a drum.
#[derive(Clone, Copy, PartialEq, Zeroable)]
struct DrumTuning {
    squareness: f32,
    /// Of its waves, in m/s.
    speed: f32,
    /// The factor on its losses.
    loss: f32,
    ceiling_hz: f32,
}

/// What goes into a spring or a drum.
#[derive(Zeroable)]
struct Input {
    drive: Ramp,
    mallets: Pulses,
}

impl Input {
    /// `signal` times a factor that glides to `drive`, with the mallets added.
    #[inline(always)]
    fn mix(&mut self, signal: &[f32; TICK], drive: f32) -> [f32; TICK] {
        let mut mixed = *signal;
        self.drive.turn_to(drive);
        self.drive.scale(&mut mixed, 0);
        if self.mallets.is_pending() {
            mixed
                .iter_mut()
                .for_each(|sample| *sample += self.mallets.force());
        }
        mixed
    }
}

#[derive(Zeroable)]
struct Side {
    spring: Cascade<SPRING_GROUPS>,
    spring_tuning: SpringTuning,
    spring_input: Input,
    drum: Cascade<DRUM_GROUPS>,
    drum_tuning: DrumTuning,
    drum_input: Input,
    radiation: HighPass,
}

#[derive(Zeroable)]
pub(super) struct Resonators {
    springs: SpringTable,
    /// The round and the square skin.
    skins: [MembraneTable; 2],
    sides: [Side; SIDES],
    /// From 0 for round drums to 1 for square ones.
    squareness: f32,
    ceiling_hz: f32,
    /// The side whose turn it is to be tuned.
    turn: usize,
}

impl Resonators {
    pub fn prepare(&mut self) {
        let [round, square] = &mut self.skins;
        round.prepare(Shape::Round);
        square.prepare(Shape::Square);
        self.springs.prepare();
        self.prepare_sides();
    }

    /// The same with the tables of `prepared`, which take long to work out.
    pub fn prepare_like(&mut self, prepared: &Self) {
        self.skins = prepared.skins;
        self.springs = prepared.springs;
        self.prepare_sides();
    }

    fn prepare_sides(&mut self) {
        let [round, square] = &self.skins;
        let mut smallest = Settings::default();
        smallest.set(Param::SpringSize, 0.0);
        let smallest = smallest.share(Param::SpringSize);
        let last = |group: usize| (group + 1) * GROUP - 1;
        for (index, side) in self.sides.iter_mut().enumerate() {
            let least_size = smallest * SPRING_SIZES[index];
            side.spring
                .prepare(|group| self.springs.hz()[last(group)] / least_size);
            side.drum.prepare(|group| {
                let mode = last(group);
                let wavenumber = round.wavenumbers()[mode].max(square.wavenumbers()[mode]);
                wavenumber * SKIN_SPEED * DRUM_SPEEDS[index] * TIGHTEST / TAU
            });
        }
    }

    pub fn wake(&mut self, level: Level, settings: &Settings) {
        self.squareness = settings.get(Param::DrumShape);
        self.ceiling_hz = settings.pick(Param::Quality, &CEILINGS_HZ);
        self.turn = 0;
        for index in 0..SIDES {
            let side = &mut self.sides[index];
            side.spring.still();
            side.spring_tuning = SpringTuning::zeroed();
            side.spring_input = Input::zeroed();
            side.drum.still();
            side.drum_tuning = DrumTuning::zeroed();
            side.drum_input = Input::zeroed();
            side.radiation = HighPass::zeroed();
            self.follow(level, settings);
        }
    }

    /// Follows the knobs, on one side in each tick so that a sweep's cost stays even.
    pub fn follow(&mut self, level: Level, settings: &Settings) {
        let wanted_squareness = settings.get(Param::DrumShape);
        let wanted_ceiling_hz = settings.pick(Param::Quality, &CEILINGS_HZ);
        self.squareness = approach(self.squareness, wanted_squareness, TICK_S / RESHAPE_S);
        self.ceiling_hz = approach(
            self.ceiling_hz,
            wanted_ceiling_hz,
            CEILING_HZ_PER_S * TICK_S,
        );
        self.turn = (self.turn + 1) % SIDES;
        let side = &mut self.sides[self.turn];

        let tuning = SpringTuning {
            size: settings.share(Param::SpringSize) * SPRING_SIZES[self.turn],
            decay_per_s: LN_1000 / settings.get(Param::SpringDecay),
            ceiling_hz: self.ceiling_hz,
        };
        if tuning != side.spring_tuning {
            let spring = Spring {
                table: &self.springs,
                size: tuning.size,
                decay_per_s: tuning.decay_per_s,
            };
            dispatch!(level, simd => side.spring.tune(simd, &spring, tuning.ceiling_hz));
            side.spring_tuning = tuning;
        }

        let tightness = curve(settings.share(Param::SkinTension), TIGHTNESS);
        let tuning = DrumTuning {
            squareness: self.squareness,
            speed: SKIN_SPEED * DRUM_SPEEDS[self.turn] * tightness,
            loss: curve(settings.share(Param::SkinDamping), DRUM_LOSS),
            ceiling_hz: self.ceiling_hz,
        };
        if tuning != side.drum_tuning {
            let skin = Membrane {
                tables: &self.skins,
                squareness: tuning.squareness,
                speed: tuning.speed,
                drag_per_s: DRUM_DRAG_PER_S * tuning.loss,
                friction: DRUM_FRICTION * tuning.loss,
            };
            dispatch!(level, simd => side.drum.tune(simd, &skin, tuning.ceiling_hz));
            side.drum_tuning = tuning;
        }
    }

    pub fn strike(&mut self, side: usize, part: Part, blow: Pulse) {
        let side = &mut self.sides[side % SIDES];
        let input = match part {
            Part::Spring => &mut side.spring_input,
            Part::Drum => &mut side.drum_input,
        };
        input.mallets.add(blow);
    }

    /// Takes a block of the bridge's signal and of the mallets, and writes each drum's sound.
    pub fn process(
        &mut self,
        level: Level,
        bridge: &[f32; TICK],
        sounds: &mut [[f32; TICK]; SIDES],
    ) {
        dispatch!(level, simd => self.ring(simd, bridge, sounds));
    }

    #[inline(always)]
    fn ring<S: Simd>(&mut self, simd: S, bridge: &[f32; TICK], sounds: &mut [[f32; TICK]; SIDES]) {
        for (side, sound) in self.sides.iter_mut().zip(sounds) {
            let drive = power(side.spring_tuning.decay_per_s, DRIVE_POWER);
            let input = side.spring_input.mix(bridge, drive);
            let pull = side.spring.process(simd, &input);

            // A tighter skin has fewer modes in any band, and is driven harder.
            let drum = side.drum_tuning;
            let drive = power(drum.loss, DRIVE_POWER) * drum.speed / SKIN_SPEED;
            let input = side.drum_input.mix(&pull, drive);
            let velocities = side.drum.process(simd, &input);
            for (sound, velocity) in sound.iter_mut().zip(velocities) {
                *sound = side.radiation.process(DRUM_GAIN * velocity, RADIATION_HZ);
            }
        }
    }
}
