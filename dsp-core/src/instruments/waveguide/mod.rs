//! Waveguide: Geng's plucked string, with what his report lists as missing. Each string swings in
//! two planes, and all end on the bridge of one body, which acts back.

mod body;
mod bowing;
mod choice;
mod fingers;
mod fretting;
mod group;
mod idle;
mod plucking;
mod string;
mod stringing;
#[cfg(test)]
mod tests;

pub(super) use stringing::pickup_place;

use super::bowed::{BowedNote, Ensemble};
use super::model::{Model, Target};
use crate::TICK;
use crate::math::{LANES, Noise, Ramp, Resonance, Vector};
use crate::modal::Symmetric;
use crate::params::{Param, Settings};
use crate::player::{Attack, Context, Note, NoteState, Voice, VoiceList, make_room, next_turn};
use crate::scene::{STRING_POINTS, Scene};
use crate::seam::Exciter;
use body::Body;
use bytemuck::Zeroable;
use choice::Choice;
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use fingers::Fingers;
use fretting::{Fretboard, is_fretted};
use group::{LoopGroup, Mounting};
use idle::IdleStrings;
use plucking::FORCE_N;
use string::{Ear, WaveguideString};
use stringing::Stringing;

const POLYPHONY: usize = 32;
/// The further voices let stolen notes die away.
const VOICES: usize = 40;
const VOICES_IN_GROUP: usize = LANES / 2;
/// The groups of the voices, and then that of the idle strings.
const IDLE: usize = VOICES / VOICES_IN_GROUP;
const GROUPS: usize = IDLE + 1;
/// Pickup Mix stops once it is this near its goal, so that at 0 the pickup costs nothing.
const MIX_ARRIVED: f32 = 1e-5;
/// What a display shows as 1, which a loud note reaches: twice T·u/L in one plane at the usual pluck.
const DRAWN_STRING_N: f32 = 0.196 * FORCE_N;

#[derive(Zeroable)]
pub(crate) struct Waveguide {
    groups: [LoopGroup; GROUPS],
    /// Whether each group has a string on the bridge.
    in_use: [bool; GROUPS],
    voices: [Voice; VOICES],
    /// One for each voice.
    strings: [WaveguideString; VOICES],
    bows: [BowedNote; VOICES],
    ensemble: Ensemble,
    idle: IdleStrings,
    fretboard: Fretboard,
    fingers: Fingers,
    choice: Choice,
    stringing: Stringing,
    body: Body,
    pickup_mix: Ramp,
    /// The pickup's, with its cable.
    coil: Resonance,
    noise: Noise,
    /// The voice that was last intoned or levelled.
    turn: usize,
}

/// The group of a voice, and the lanes of its two planes.
fn lanes_of(voice: usize) -> (usize, [usize; 2]) {
    let first = 2 * (voice % VOICES_IN_GROUP);
    (voice / VOICES_IN_GROUP, [first, first + 1])
}

fn used<'a>(
    groups: &'a mut [LoopGroup],
    in_use: &'a [bool],
) -> impl Iterator<Item = &'a mut LoopGroup> {
    groups
        .iter_mut()
        .zip(in_use)
        .filter_map(|(group, &is_used)| is_used.then_some(group))
}

impl Waveguide {
    fn has_bow(&self, index: usize) -> bool {
        self.voices[index].sounding && self.bows[index].is_bowed()
    }

    fn choose(&mut self, settings: &Settings) {
        if self.choice.choose(settings.waveguide()) {
            self.body.choose(&self.choice.design);
        }
    }

    /// Finds a voice for `note`.
    fn new_voice(&mut self, context: Context<'_>, note: NoteState) -> usize {
        let index = make_room(&mut self.voices, context.notes, POLYPHONY);
        self.voices[index] = Voice::new(note);
        self.bows[index].still();
        index
    }

    /// Gives `note` a string of its own.
    fn play_free(&mut self, context: Context<'_>, note: NoteState) {
        let index = self.new_voice(context, note);
        if note.bowed {
            self.bow(context, index);
        } else {
            let gauge = self.stringing.gauge(&self.choice.design, note.key_pitch);
            self.pluck(context, index, gauge);
        }
    }

    fn tune_coil(&mut self) {
        let radiation = &self.choice.radiation;
        self.coil.tune(radiation.coil_hz, radiation.coil_q);
    }

    fn has_pickup(&self) -> bool {
        self.pickup_mix != Ramp::at(0.0)
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let has_pickup = self.has_pickup();
        let mut load = Symmetric::default();
        for group in used(&mut self.groups, &self.in_use) {
            group.lay(simd, &self.stringing, &mut self.body);
            group.add_load(simd, &mut load);
        }
        self.body.modes.carry(load);
        let bowed = VoiceList::<VOICES>::of(|index| self.has_bow(index));
        self.place_bows(&bowed);
        self.ensemble.take(&self.bows, &bowed);

        let mut pickup = [[0.0; 2]; TICK];
        let zeros = [Vector::splat(simd, 0.0); 2];
        for (time, (left, right)) in left.iter_mut().zip(right.iter_mut()).enumerate() {
            if !bowed.is_empty() {
                self.draw_bows(simd, &bowed);
            }
            let mut pull_n = zeros;
            for group in used(&mut self.groups, &self.in_use) {
                group.arrive(simd, &mut pull_n);
            }
            let pull_n = [pull_n[0].reduce_sum(), pull_n[1].reduce_sum()];
            let (velocity, sound) = self.body.step(simd, time, pull_n);
            for group in used(&mut self.groups, &self.in_use) {
                group.leave(simd, velocity);
            }
            if has_pickup {
                let mut picked = zeros;
                for group in used(&mut self.groups, &self.in_use) {
                    group.pick_up(simd, &mut picked);
                }
                pickup[time % TICK] = [picked[0].reduce_sum(), picked[1].reduce_sum()];
            }
            [*left, *right] = sound;
        }
        self.body.radiate(simd, left, right);
        if has_pickup {
            self.mix_pickup(&pickup, left, right);
        }
        self.ensemble.give_back(&mut self.bows, left.len());
    }

    /// Turns the body's sound toward the `waves` at the pickup.
    fn mix_pickup(&mut self, waves: &[[f32; 2]], left: &mut [f32], right: &mut [f32]) {
        for ((left, right), waves) in left.iter_mut().zip(right).zip(waves) {
            let mix = self.pickup_mix.next();
            for (side, sound) in [left, right].into_iter().enumerate() {
                let picked = self
                    .coil
                    .low_pass(side, self.stringing.pickup_level * waves[side]);
                *sound += mix * (picked - *sound);
            }
        }
    }

    /// Moves the voices of a group on by a tick, and hands their pitches and dampers to its loops.
    fn follow_voices(&mut self, context: Context<'_>, group: usize) {
        let peaks_n = self.groups[group].loops.take_peaks();
        self.in_use[group] = false;
        for index in (0..VOICES_IN_GROUP).map(|offset| group * VOICES_IN_GROUP + offset) {
            if !self.voices[index].sounding {
                continue;
            }
            let (_, lanes) = lanes_of(index);
            let peak_n = peaks_n[lanes[0]].max(peaks_n[lanes[1]]);
            if self.bows[index].is_bowed() {
                self.follow_bow(context, index, peak_n / FORCE_N);
            } else {
                self.follow_pluck(context, index, peak_n);
            }
            self.mount(index);
            self.in_use[group] |= self.voices[index].sounding;
        }
    }

    /// Puts a voice's loops on the bridge, or takes them off if it has ended.
    fn mount(&mut self, index: usize) {
        let voice = &self.voices[index];
        let (group, lanes) = lanes_of(index);
        for (lane, mounting) in lanes.into_iter().zip(self.strings[index].mountings) {
            let mounting = if voice.sounding {
                mounting
            } else {
                Mounting::zeroed()
            };
            self.groups[group].mount(lane, mounting);
        }
    }

    /// Starts the loops of a voice that has just been strung.
    fn start_loops(&mut self, index: usize, attacks: [Attack; 2]) {
        let (group, lanes) = lanes_of(index);
        if !core::mem::replace(&mut self.in_use[group], true) {
            self.groups[group].forget();
        }
        self.mount(index);
        let pitches = self.strings[index].pitches();
        for (plane, lane) in lanes.into_iter().enumerate() {
            self.groups[group].wind(
                lane,
                self.strings[index].wire,
                self.strings[index].pickup_factor,
            );
            self.groups[group].start(lane, pitches[plane], attacks[plane]);
        }
    }

    /// Follows the body and the knobs through the next tick.
    fn tune(&mut self, level: Level, settings: &Settings) {
        if self.body.follow(level, &self.choice, settings) {
            self.strings
                .iter_mut()
                .for_each(|string| string.needs_intoning = true);
            self.bows.iter_mut().for_each(|bow| bow.levelling.forget());
        }
        let is_plucked = |index: usize| self.voices[index].sounding && !self.has_bow(index);
        if let Some(index) = next_turn::<VOICES>(self.turn, |index| {
            (is_plucked(index) && self.strings[index].needs_intoning)
                || (self.has_bow(index)
                    && self.bows[index].needs_levelling(self.levelled(settings, index)))
        }) {
            self.turn = index;
            if self.has_bow(index) {
                self.even_out(level, settings, index, false);
            } else {
                let string = &mut self.strings[index];
                let mix = self.pickup_mix.value;
                string.intone(&Ear::new(
                    level,
                    string.pitch,
                    &self.body,
                    &self.stringing,
                    mix,
                ));
            }
        }
        let has_pickup = self.has_pickup();
        for group in used(&mut self.groups, &self.in_use) {
            group.tune(level, &self.stringing, has_pickup);
        }
    }

    /// The displacement of a voice's first plane at even steps from the bridge: the integral of its slope.
    fn shape(&self, voice: usize) -> [f32; STRING_POINTS] {
        let (group, [lane, _]) = lanes_of(voice);
        let mut shape = [0.0; STRING_POINTS];
        for point in 1..STRING_POINTS {
            let along = (point as f32 - 0.5) / (STRING_POINTS - 1) as f32;
            let slope_n = self.groups[group].loops.slope(lane, along);
            shape[point] = shape[point - 1] + slope_n / (DRAWN_STRING_N * STRING_POINTS as f32);
        }
        shape
    }
}

impl Model for Waveguide {
    fn wake(&mut self, context: Context<'_>, seed: u64) {
        let settings = context.settings;
        self.voices = Zeroable::zeroed();
        self.in_use = core::array::from_fn(|group| group == IDLE);
        self.choice.wake(settings.waveguide());
        self.stringing = Stringing::new(settings, &self.choice);
        self.body.wake(&self.choice, settings);
        self.idle.wake(
            &mut self.groups[IDLE],
            settings,
            &self.choice,
            &self.stringing,
        );
        self.pickup_mix = Ramp::at(settings.share(Param::PickupMix));
        self.coil = Resonance::zeroed();
        self.tune_coil();
        self.noise = Noise::seeded(seed);
        self.fingers = Fingers::new(seed);
        self.fretboard = Fretboard::zeroed();
        self.turn = 0;
        self.body.follow(context.level, &self.choice, settings);
    }

    fn play(&mut self, context: Context<'_>, note: NoteState) {
        self.choose(context.settings);
        if is_fretted(context.settings) && !note.bowed {
            self.play_fretted(context, note);
        } else {
            self.play_free(context, note);
        }
    }

    fn strike(&mut self, _: Context<'_>, _: Target, _: f32) {}

    fn tick(&mut self, context: Context<'_>) {
        let settings = context.settings;
        self.choose(settings);
        self.choice.tick();
        if self.choice.is_changing {
            self.tune_coil();
        }
        self.stringing = Stringing::new(settings, &self.choice);
        self.play_owed(context);
        for group in 0..IDLE {
            if self.in_use[group] {
                self.follow_voices(context, group);
            }
        }
        let stopped = self.stopped_strings();
        self.idle.follow(
            &mut self.groups[IDLE],
            settings,
            &self.choice,
            &self.stringing,
            &self.voices,
            stopped,
        );
        self.tune(context.level, settings);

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

    fn is_driven(&self) -> bool {
        (0..VOICES).any(|index| self.has_bow(index) && self.bows[index].player.is_active())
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
                scene.add_bowed_string(voice.note.pitch, 1.0, at, self.bows[index].picture());
            }
        }
    }
}
