//! Waveguide: Geng's plucked string, with what his report lists as missing, on a modal body.

mod group;

use super::voice::{self, Voice};
use super::{Context, Model, Note, NoteHandle, Target};
use crate::math::{LANES, Lanes, MIDDLE_C_HZ, Vector, curve, pitch_hz, power};
use crate::modal::Body;
use crate::params::Param;
use crate::scene::{STRING_POINTS, Scene};
use crate::waveguide::{Pluck, REACH};
use crate::{RATE_HZ, TICK};
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use group::{StringGroup, Stringing};

const VOICES: usize = 32;
/// The third set of strings runs only while stolen voices die away.
const SETS: usize = VOICES / LANES + 1;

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
    sets: [StringGroup; SETS],
    voices: [Voice; SETS * LANES],
    stringing: Stringing,
    body: Body,
    /// Pickup Mix, and its change in each sample.
    pickup_mix: [f32; 2],
    /// What each set has just given at the bridge and at the pickup.
    waves: [[[Lanes; TICK]; SETS]; 2],
}

fn any_sounds(voices: &[Voice]) -> bool {
    voices.iter().any(|voice| voice.sounding)
}

impl Waveguide {
    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let length = left.len().min(TICK);
        let has_pickup = self.pickup_mix != [0.0; 2];
        let sounding: [bool; SETS] =
            core::array::from_fn(|set| any_sounds(&self.voices[set * LANES..][..LANES]));
        let [bridges, pickups] = &mut self.waves;
        for (index, set) in self
            .sets
            .iter_mut()
            .enumerate()
            .filter(|&(index, _)| sounding[index])
        {
            set.land_plucks(simd, &self.stringing);
            let bridge = &mut bridges[index][..length];
            let pickup = &mut pickups[index][..length];
            if has_pickup {
                set.rails.run::<S, true>(simd, bridge, pickup);
            } else {
                set.rails.run::<S, false>(simd, bridge, pickup);
            }
        }
        let forces = self.gather(simd, 0, sounding, length);
        self.body.radiate(simd, 0, &forces[0][..length], left);
        self.body.radiate(simd, 1, &forces[1][..length], right);
        if has_pickup {
            let [mut mix, slope] = self.pickup_mix;
            let pickups = self.gather(simd, 1, sounding, length);
            for (time, (left, right)) in left.iter_mut().zip(right).enumerate().take(length) {
                mix += slope;
                *left += mix * (PICKUP_LEVEL * pickups[0][time] - *left);
                *right += mix * (PICKUP_LEVEL * pickups[1][time] - *right);
            }
            self.pickup_mix[0] = mix;
        }
    }

    /// Sums every string's share in each side, at the bridge (`place` 0) or at the pickup (1).
    #[inline(always)]
    fn gather<S: Simd>(
        &self,
        simd: S,
        place: usize,
        sounding: [bool; SETS],
        length: usize,
    ) -> [[f32; TICK]; 2] {
        let [mut left, mut right] = [[0.0; TICK]; 2];
        for (time, (left, right)) in left.iter_mut().zip(&mut right).enumerate().take(length) {
            let mut totals = [Vector::splat(simd, 0.0); 2];
            for (index, set) in self.sets.iter().enumerate() {
                if sounding[index] {
                    let waves = self.waves[place][index][time].load(simd);
                    totals = [
                        waves.mul_add(set.pans[0].load(simd), totals[0]),
                        waves.mul_add(set.pans[1].load(simd), totals[1]),
                    ];
                }
            }
            *left = totals[0].reduce_sum();
            *right = totals[1].reduce_sum();
        }
        [left, right]
    }
}

impl Model for Waveguide {
    fn prepare(&mut self) {
        self.body.prepare();
    }

    fn wake(&mut self, context: Context<'_>, _: u64) {
        self.voices = Zeroable::zeroed();
        self.sets.iter_mut().for_each(StringGroup::forget);
        self.body.still();
        self.pickup_mix = [context.settings.share(Param::PickupMix), 0.0];
        self.tick(context);
    }

    fn play(&mut self, context: Context<'_>, hand: NoteHandle) {
        let settings = context.settings;
        let index = voice::make_room(&mut self.voices, context, VOICES);
        let set = &mut self.sets[index / LANES];
        let lane = index % LANES;
        let voice = &mut self.voices[index];
        *voice = Voice::new(hand);
        let pitch = voice.pitch_within(settings, REACH);
        let place = voice.pluck_place(settings, PLUCK_PLACE);
        let period = RATE_HZ / pitch_hz(pitch);

        let velocity = hand.touch.velocity;
        let rounding_s = curve(settings.share(Param::Hardness), ROUNDING_S)
            * power(SOFT_ROUNDING, 1.0 - velocity);
        // A corner wider than the string would leave no note.
        let rounding = (rounding_s * RATE_HZ).max(2.0).min(0.4 * period);
        let treble = power((RATE_HZ / (period * MIDDLE_C_HZ)).max(1.0), TREBLE_FORCE);
        let force =
            voice::loudness(velocity) * treble * voice::place_compensation(place, PLUCK_PLACE[1]);
        set.pluck(lane, pitch, period, place, Pluck { force, rounding });

        let pan = (SPREAD * (hand.touch.key_pitch - 60.0) / 48.0).clamp(-SPREAD, SPREAD);
        for (side, share) in set.pans.iter_mut().zip([1.0 - pan, 1.0 + pan]) {
            side.0[lane] = LEVEL * libm::sqrtf(share);
        }
    }

    fn strike(&mut self, _: Context<'_>, _: Target, _: f32) {}

    fn tick(&mut self, context: Context<'_>) {
        let settings = context.settings;
        self.stringing = Stringing::new(settings);
        for (set, voices) in self.sets.iter_mut().zip(self.voices.chunks_mut(LANES)) {
            if !any_sounds(voices) {
                continue;
            }
            for (lane, (voice, peak)) in voices.iter_mut().zip(set.rails.take_peaks()).enumerate() {
                if !voice.sounding {
                    set.pans.iter_mut().for_each(|side| side.0[lane] = 0.0);
                    continue;
                }
                voice.tick(context);
                voice.hear(peak);
                set.dampers.0[lane] = voice.damper();
                if !voice.is_choked() {
                    set.pitches.0[lane] = voice.pitch_within(settings, REACH);
                }
            }
            dispatch!(context.level, simd => set.tune(simd, &self.stringing));
        }
        let size = curve(settings.share(Param::BodySize), BODY_SIZE);
        dispatch!(context.level, simd => self.body.resize(simd, size));
        let mix = settings.share(Param::PickupMix);
        let gap = settings.share(Param::PickupMix) - self.pickup_mix[0];
        self.pickup_mix = if gap.abs() < 1e-5 {
            [mix, 0.0]
        } else {
            [self.pickup_mix[0], gap / TICK as f32]
        };
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        dispatch!(level, simd => self.run(simd, left, right));
    }

    fn rings(&self, note: Note) -> bool {
        self.voices.iter().any(|voice| voice.plays(note))
    }

    fn draw(&self, scene: &mut Scene) {
        for (index, voice) in self
            .voices
            .iter()
            .enumerate()
            .filter(|(_, voice)| voice.sounding)
        {
            // The displacement is the integral of the slope, less the drift that sampling it leaves.
            let mut shape = [0.0; STRING_POINTS];
            for point in 1..STRING_POINTS {
                let slope = self.sets[index / LANES].rails.slope(
                    index % LANES,
                    (point as f32 - 0.5) / (STRING_POINTS - 1) as f32,
                );
                shape[point] =
                    shape[point - 1] + slope / (PLUCK_PLACE[1] * 2.0 * STRING_POINTS as f32);
            }
            let at = |along: f32| {
                shape[(along * (STRING_POINTS - 1) as f32 + 0.5) as usize]
                    - along * shape[STRING_POINTS - 1]
            };
            scene.add_string(voice.hand.touch.pitch, 1.0, at);
        }
    }
}
