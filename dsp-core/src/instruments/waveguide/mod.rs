//! Waveguide: Geng's plucked string, with what his report lists as missing, on a modal body.

mod attack;
mod group;

pub(super) use attack::pluck_place;
pub(super) use group::pickup_place;

use super::model::{Model, Target};
use crate::TICK;
use crate::math::{LANES, Lanes, MIDDLE_C, Ramp, Vector, curve};
use crate::modal::Body;
use crate::params::Param;
use crate::player::{Context, Note, NoteHandle, Voice, make_room};
use crate::scene::{STRING_POINTS, Scene};
use crate::waveguide::REACH;
use attack::{Attack, FORCE_N, USUAL_PLACE};
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use group::{StringGroup, Stringing};

const POLYPHONY: usize = 32;
/// The third group of strings runs only while stolen voices die away.
const GROUPS: usize = POLYPHONY / LANES + 1;

/// Along the Body Size knob, relative to a guitar: a ukulele and a harp's soundbox.
const BODY_SIZE: [f32; 3] = [0.45, 1.0, 1.9];
/// A note this far from middle C or further stands this far to the side. Voicing.
const SPREAD_ST: f32 = 48.0;
const SPREAD: f32 = 0.7;
/// The pickup hears both waves. Voicing: this factor brings it to the body's loudness.
const PICKUP_LEVEL: f32 = 0.6;
/// Pickup Mix stops once it is this near its goal, so that at 0 the pickup costs nothing.
const MIX_ARRIVED: f32 = 1e-5;
/// Full scale for each newton on the bridge. Voicing: it matches the other instruments' loudness.
const LEVEL: f32 = 0.315;
/// What a display shows as 1, which a loud note reaches: twice T·u/L at the usual pluck.
const DRAWN_STRING_N: f32 = 2.0 * USUAL_PLACE * FORCE_N;

#[derive(Zeroable)]
pub(crate) struct Waveguide {
    groups: [StringGroup; GROUPS],
    /// One for each lane of each group.
    voices: [Voice; GROUPS * LANES],
    stringing: Stringing,
    body: Body,
    pickup_mix: Ramp,
}

fn any_sounds(voices: &[Voice]) -> bool {
    voices.iter().any(|voice| voice.sounding)
}

impl Waveguide {
    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let length = left.len().min(TICK);
        let has_pickup = self.pickup_mix != Ramp::at(0.0);
        let sounding: [bool; GROUPS] =
            core::array::from_fn(|group| any_sounds(&self.voices[group * LANES..][..LANES]));
        for (group, sounding) in self.groups.iter_mut().zip(sounding) {
            if sounding {
                group.run(simd, &self.stringing, length, has_pickup);
            }
        }
        let [left_n, right_n] = self.gather(simd, sounding, length, |group| &group.at_bridge);
        self.body.radiate(simd, 0, &left_n[..length], left);
        self.body.radiate(simd, 1, &right_n[..length], right);
        if has_pickup {
            let [left_n, right_n] = self.gather(simd, sounding, length, |group| &group.at_pickup);
            for (time, (left, right)) in left.iter_mut().zip(right).enumerate().take(length) {
                let mix = self.pickup_mix.next();
                *left += mix * (PICKUP_LEVEL * left_n[time] - *left);
                *right += mix * (PICKUP_LEVEL * right_n[time] - *right);
            }
        }
    }

    /// Sums the `waves` of every sounding string into the left and the right side.
    #[inline(always)]
    fn gather<S: Simd>(
        &self,
        simd: S,
        sounding: [bool; GROUPS],
        length: usize,
        waves: impl Fn(&StringGroup) -> &[Lanes; TICK],
    ) -> [[f32; TICK]; 2] {
        let [mut left, mut right] = [[0.0; TICK]; 2];
        for (time, (left, right)) in left.iter_mut().zip(&mut right).enumerate().take(length) {
            let mut lefts = Vector::splat(simd, 0.0);
            let mut rights = lefts;
            for (index, group) in self.groups.iter().enumerate() {
                if sounding[index] {
                    let waves = waves(group)[time].load(simd);
                    lefts = waves.mul_add(group.pans[0].load(simd), lefts);
                    rights = waves.mul_add(group.pans[1].load(simd), rights);
                }
            }
            *left = lefts.reduce_sum();
            *right = rights.reduce_sum();
        }
        [left, right]
    }

    /// The displacement of string `index` at even steps from the bridge: the integral of its slope.
    fn shape(&self, index: usize) -> [f32; STRING_POINTS] {
        let strings = &self.groups[index / LANES].model;
        let mut shape = [0.0; STRING_POINTS];
        for point in 1..STRING_POINTS {
            let along = (point as f32 - 0.5) / (STRING_POINTS - 1) as f32;
            let slope_n = strings.slope(index % LANES, along);
            shape[point] = shape[point - 1] + slope_n / (DRAWN_STRING_N * STRING_POINTS as f32);
        }
        shape
    }
}

impl Model for Waveguide {
    fn prepare(&mut self) {
        self.body.prepare();
    }

    fn wake(&mut self, context: Context<'_>, _: u64) {
        self.voices = Zeroable::zeroed();
        self.groups.iter_mut().for_each(StringGroup::forget);
        self.body.still();
        self.pickup_mix = Ramp::at(context.settings.share(Param::PickupMix));
        self.tick(context);
    }

    fn play(&mut self, context: Context<'_>, note: NoteHandle) {
        let index = make_room(&mut self.voices, context.notes, POLYPHONY);
        self.voices[index] = Voice::new(note);
        let pitch = self.voices[index].pitch_within(context.settings, REACH);
        let group = &mut self.groups[index / LANES];
        let lane = index % LANES;
        group.pluck(lane, &Attack::new(context.settings, &note.state, pitch));

        let pan = (SPREAD * (note.state.key_pitch - MIDDLE_C) / SPREAD_ST).clamp(-SPREAD, SPREAD);
        for (side, share) in group.pans.iter_mut().zip([1.0 - pan, 1.0 + pan]) {
            side.0[lane] = LEVEL * libm::sqrtf(share);
        }
    }

    fn strike(&mut self, _: Context<'_>, _: Target, _: f32) {}

    fn tick(&mut self, context: Context<'_>) {
        let settings = context.settings;
        self.stringing = Stringing::new(settings);
        for (group, voices) in self.groups.iter_mut().zip(self.voices.chunks_mut(LANES)) {
            if any_sounds(voices) {
                group.follow(voices, context);
                dispatch!(context.level, simd => group.tune(simd, &self.stringing));
            }
        }
        let size = curve(settings.share(Param::BodySize), BODY_SIZE);
        dispatch!(context.level, simd => self.body.resize(simd, size));

        let mix = settings.share(Param::PickupMix);
        if (mix - self.pickup_mix.value).abs() < MIX_ARRIVED {
            self.pickup_mix = Ramp::at(mix);
        } else {
            self.pickup_mix.aim(mix);
        }
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        dispatch!(level, simd => self.run(simd, left, right));
    }

    fn rings(&self, note: Note) -> bool {
        self.voices.iter().any(|voice| voice.plays(note))
    }

    fn draw(&self, scene: &mut Scene) {
        for (index, voice) in self.voices.iter().enumerate() {
            if voice.sounding {
                let shape = self.shape(index);
                let last = STRING_POINTS - 1;
                // Sampling the slope leaves a drift, which shows at the nut and is taken out.
                let at =
                    |along: f32| shape[(along * last as f32 + 0.5) as usize] - along * shape[last];
                scene.add_string(voice.note.state.pitch, 1.0, at);
            }
        }
    }
}
