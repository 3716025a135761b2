//! Waveguide: Geng's plucked string, with what his report lists as missing, on a modal body.

use super::voice::{self, Voice};
use super::{Context, Hand, Model, Target};
use crate::math::{LANES, Lanes, MIDDLE_C_HZ, Vector, curve, pitch_hz};
use crate::modal::Body;
use crate::params::{Param, Settings};
use crate::scene::{STRING_POINTS, Scene};
use crate::waveguide::{Design, Pluck, REACH, Rails};
use crate::{RATE_HZ, STEP_S, TICK};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::{Level, Simd, dispatch, prelude::*};

const VOICES: usize = 32;
/// The third set of strings runs only while stolen voices die away.
const SETS: usize = VOICES / LANES + 1;

/// A guitar string's decay rate at key 43, a T60 of 7 s, and the power of pitch with which it rises.
const DECAY_PER_S: f32 = 1.0;
const DECAY_SLOPE: f32 = 0.4;
/// Times the square of the frequency, it adds a T60 of 0.5 s at 4 kHz.
const TREBLE_DECAY_S: f32 = 0.85e-6;
/// B along the Stiffness knob: gut, a guitar's steel at 30 %, and a bar.
const INHARMONICITY: [f32; 3] = [1e-6, 1.2e-4, 8e-3];
/// Shares of the string along the Pluck Position knob.
const PLUCK_PLACE: [f32; 3] = [0.03, 0.14, 0.5];
/// The time that the pluck's corner takes to pass along the Hardness knob, at full velocity: a
/// thumb, a nail and a hard pick.
const ROUNDING_S: [f32; 3] = [1.2e-3, 0.14e-3, 0.05e-3];
/// The power of the frequency, above middle C, by which a pluck is stronger: high notes die sooner.
const TREBLE_FORCE: f32 = 0.4;
/// The softest pluck is this many times rounder.
const SOFT_ROUNDING: f32 = 5.0;
/// Along the Body Size knob, relative to a guitar: a ukulele and a harp's soundbox.
const BODY_SIZE: [f32; 3] = [0.45, 1.0, 1.9];
/// How far to the side a note four octaves from middle C stands.
const SPREAD: f32 = 0.7;
/// The pickup hears both rails; this brings it to the body's loudness.
const PICKUP_LEVEL: f32 = 0.6;
/// Full scale for each unit of pluck force, which matches the other instruments' loudness.
const LEVEL: f32 = 0.315;

#[derive(Zeroable)]
pub(crate) struct Waveguide {
    rails: [Rails; SETS],
    designs: [Design; SETS],
    /// Each string's share in the left and the right side.
    pans: [[Lanes; 2]; SETS],
    voices: [Voice; SETS * LANES],
    /// The pitch that each voice was last tuned to, and its decay rate there in 1/s.
    tuned: [[f32; 2]; SETS * LANES],
    body: Body,
    /// Pickup Mix, and its change in each sample.
    pickup_mix: [f32; 2],
}

impl Waveguide {
    /// Brings one voice's lane of its design up to date.
    fn design(&mut self, index: usize, settings: &Settings, damping: f32) {
        let (voice, design, lane) = (&self.voices[index], &mut self.designs[index / LANES], index % LANES);
        let [pitch, decay] = &mut self.tuned[index];
        let wanted = voice.pitch_within(settings, REACH);
        if *pitch != wanted && !voice.is_choked() {
            (*pitch, *decay) = (wanted, DECAY_PER_S * libm::exp2f(DECAY_SLOPE * (wanted - 43.0) / 12.0));
            design.period.0[lane] = RATE_HZ / pitch_hz(wanted);
        }
        design.decay.0[lane] = (*decay * damping + voice.damper()) * STEP_S;
    }

    /// Brings what all strings share up to date, and returns Damping's factor.
    fn design_all(&mut self, settings: &Settings) -> f32 {
        let (damping, inharmonicity) =
            (voice::damping(settings), curve(settings.share(Param::Stiffness), INHARMONICITY));
        for design in &mut self.designs {
            design.treble_decay = damping * TREBLE_DECAY_S * RATE_HZ / (TAU * TAU);
            design.inharmonicity = inharmonicity;
        }
        damping
    }

    fn is_sounding(&self, set: usize) -> bool {
        self.voices[set * LANES..][..LANES].iter().any(|voice| voice.sounding)
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let (length, zero) = (left.len(), Vector::splat(simd, 0.0));
        let has_pickup = self.pickup_mix != [0.0; 2];
        let (mut bridge, mut pickup) = ([[zero; TICK]; SETS], [[zero; TICK]; SETS]);
        let mut sets = 0;
        for set in 0..SETS {
            if self.is_sounding(set) {
                sets = set + 1;
                let (bridge, pickup) = (&mut bridge[set][..length], &mut pickup[set][..length]);
                if has_pickup {
                    self.rails[set].run::<S, true>(simd, bridge, pickup);
                } else {
                    self.rails[set].run::<S, false>(simd, bridge, pickup);
                }
            }
        }
        let [mix_before, slope] = self.pickup_mix;
        for (side, output) in [left, right].into_iter().enumerate() {
            let mut force = [0.0; TICK];
            self.gather(simd, &bridge[..sets], side, &mut force[..length]);
            self.body.radiate(simd, side, &force[..length], output);
            if has_pickup {
                self.gather(simd, &pickup[..sets], side, &mut force[..length]);
                self.pickup_mix[0] = mix_before;
                for (output, pickup) in output.iter_mut().zip(force) {
                    self.pickup_mix[0] += slope;
                    *output += self.pickup_mix[0] * (PICKUP_LEVEL * pickup - *output);
                }
            }
        }
    }

    /// Sums every string's share in one side.
    #[inline(always)]
    fn gather<S: Simd>(&self, simd: S, sets: &[[Vector<S>; TICK]], side: usize, sums: &mut [f32]) {
        for (time, sum) in sums.iter_mut().enumerate() {
            let mut total = Vector::splat(simd, 0.0);
            for (waves, pans) in sets.iter().zip(&self.pans) {
                total = waves[time % TICK].mul_add(pans[side].load(simd), total);
            }
            *sum = total.reduce_sum();
        }
    }
}

impl Model for Waveguide {
    fn prepare(&mut self) {
        self.body.prepare();
    }

    fn wake(&mut self, context: Context<'_>, _: u64) {
        (self.voices, self.pans, self.designs) = Zeroable::zeroed();
        self.rails.iter_mut().for_each(Rails::forget);
        self.body.still();
        self.pickup_mix = [context.settings.share(Param::PickupMix), 0.0];
        self.tick(context);
    }

    fn play(&mut self, context: Context<'_>, hand: Hand) {
        let settings = context.settings;
        let index = voice::make_room(&mut self.voices, context, VOICES);
        let (set, lane) = (index / LANES, index % LANES);
        self.voices[index] = Voice::new(hand);
        self.tuned[index][0] = f32::NAN;
        let damping = self.design_all(settings);
        self.design(index, settings, damping);
        let design = &mut self.designs[set];
        let period = design.period.0[lane];
        design.plucked_period.0[lane] = period;
        design.pluck_place.0[lane] = self.voices[index].pluck_place(settings, PLUCK_PLACE);

        let velocity = hand.touch.velocity;
        let rounding_s = curve(settings.share(Param::Hardness), ROUNDING_S) * libm::powf(SOFT_ROUNDING, 1.0 - velocity);
        // A corner wider than the string would leave no note. The force keeps a pluck near the
        // bridge, whose fundamental is weak, from being much quieter.
        let rounding = (rounding_s * RATE_HZ).max(2.0).min(0.4 * period);
        let treble = libm::powf((RATE_HZ / (period * MIDDLE_C_HZ)).max(1.0), TREBLE_FORCE);
        let force = voice::loudness(velocity) * treble * libm::powf(PLUCK_PLACE[1] / design.pluck_place.0[lane], 0.3);
        let (rails, pickup_place) = (&mut self.rails[set], settings.share(Param::PickupPosition));
        dispatch!(context.level, simd => rails.pluck(simd, lane, design, pickup_place, Pluck { force, rounding }));

        let pan = (SPREAD * (hand.touch.key_pitch - 60.0) / 48.0).clamp(-SPREAD, SPREAD);
        for (side, share) in self.pans[set].iter_mut().zip([1.0 - pan, 1.0 + pan]) {
            side.0[lane] = LEVEL * libm::sqrtf(share);
        }
    }

    fn strike(&mut self, _: Context<'_>, _: Target, _: f32) {}

    fn tick(&mut self, context: Context<'_>) {
        let settings = context.settings;
        let damping = self.design_all(settings);
        for set in 0..SETS {
            if !self.is_sounding(set) {
                continue;
            }
            for (lane, peak) in self.rails[set].take_peaks().into_iter().enumerate() {
                let index = set * LANES + lane;
                if self.voices[index].sounding {
                    self.voices[index].tick(context);
                    self.voices[index].hear(peak);
                    self.design(index, settings, damping);
                } else {
                    self.pans[set].iter_mut().for_each(|side| side.0[lane] = 0.0);
                }
            }
            let (rails, design) = (&mut self.rails[set], &self.designs[set]);
            dispatch!(context.level, simd => rails.tune(simd, design, settings.share(Param::PickupPosition)));
        }
        let size = curve(settings.share(Param::BodySize), BODY_SIZE);
        dispatch!(context.level, simd => self.body.resize(simd, size));
        let (mix, gap) = (settings.share(Param::PickupMix), settings.share(Param::PickupMix) - self.pickup_mix[0]);
        self.pickup_mix = if gap.abs() < 1e-5 { [mix, 0.0] } else { [self.pickup_mix[0], gap / TICK as f32] };
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        dispatch!(level, simd => self.run(simd, left, right));
    }

    fn draw(&self, scene: &mut Scene) {
        for (index, voice) in self.voices.iter().enumerate().filter(|(_, voice)| voice.sounding) {
            // The displacement is the integral of the slope, less the drift that sampling it leaves.
            let mut shape = [0.0; STRING_POINTS];
            for point in 1..STRING_POINTS {
                let slope =
                    self.rails[index / LANES].slope(index % LANES, (point as f32 - 0.5) / (STRING_POINTS - 1) as f32);
                shape[point] = shape[point - 1] + slope / (PLUCK_PLACE[1] * 2.0 * STRING_POINTS as f32);
            }
            let at = |along: f32| {
                shape[(along * (STRING_POINTS - 1) as f32 + 0.5) as usize] - along * shape[STRING_POINTS - 1]
            };
            scene.add_string(voice.hand.touch.pitch, 1.0, at);
        }
    }
}
