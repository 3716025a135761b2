//! Soundboard: Sonawane's (2019) stiff string, rigidly joined at its end to a Kirchhoff plate, with
//! the many strings that the report proposes as its next step.

mod attack;
#[cfg(test)]
mod energy_tests;
mod plate;
mod plate_design;
mod string;

pub(super) use attack::strike_place;
pub(super) use plate_design::listen_place;

use super::model::{Model, Target};
use crate::exciter::Pulse;
use crate::params::Param;
use crate::player::{Context, Note, NoteHandle, Voice, make_room};
use crate::scene::{MAX_STRINGS, Scene, trace};
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};
use plate::Plate;
use plate_design::{HIGHEST_KEY, bridge_place};
use string::{SoundboardString, Stringing};

const VOICES: usize = MAX_STRINGS;
/// Notes that sound at once for each Quality. The other voices let stolen notes die away.
const POLYPHONY: [usize; 3] = [16, 20, 28];
/// Under the pedal, a note's octave and twelfth answer it while fewer strings than this sound.
const ANSWERING_ST: [f32; 2] = [12.0, 19.02];
const ANSWERING_BELOW: usize = 12;
/// A string within a quarter tone of one of them answers already.
const SAME_PITCH_ST: f32 = 0.5;
/// So many strings may be intoned in a tick, which keeps the cost of a bend or a sweep even.
const INTONED_PER_TICK: usize = 2;
/// Full scale for each newton: at the microphones, and straight from the bridge. Voicing: that near
/// sound keeps a high key alive whose one strong partial has a node under both microphones.
const PLATE_LEVEL: f32 = 0.27;
const BRIDGE_LEVEL: f32 = 0.195;
/// A knuckle on the plate: its greatest impulse in N·s, and its length. Voicing.
const KNOCK_IMPULSE: f32 = 4e-3;
const KNOCK_S: f32 = 1.2e-3;
/// What a display shows as 1, which a loud note reaches: T·u/L on a string, and the plate's displacement.
const DRAWN_STRING_N: f32 = 0.1;
const DRAWN_PLATE_M: f32 = 6e-6;

#[derive(Zeroable)]
pub(crate) struct Soundboard {
    plate: Plate,
    /// One for each voice.
    strings: [SoundboardString; VOICES],
    voices: [Voice; VOICES],
    /// Counts ticks, to give each string its turn to be intoned.
    turn: usize,
}

impl Soundboard {
    /// A node for string `index` on which none of the first `among` sounding strings stands.
    fn node(&self, index: usize, among: usize) -> usize {
        let taken = |node: usize| {
            (0..among).any(|other| {
                other != index && self.voices[other].sounding && self.strings[other].node == node
            })
        };
        let place = bridge_place(self.voices[index].note.state.key_pitch);
        self.plate.node(place, taken)
    }

    fn sound(&mut self, context: Context<'_>, note: NoteHandle) {
        let limit = context.settings.pick(Param::Quality, &POLYPHONY);
        let index = make_room(&mut self.voices, context.notes, limit);
        self.voices[index] = Voice::new(note);
        let node = self.node(index, VOICES);
        let [along, _] = bridge_place(note.state.key_pitch);

        let string = &mut self.strings[index];
        string.start(&self.voices[index], context.settings);
        string.node = node;
        string.pan = [1.0 - along, along].map(|share| BRIDGE_LEVEL * libm::sqrtf(2.0 * share));
    }

    /// Whether to add an undamped string at `pitch`, which rings in sympathy.
    fn should_answer(&self, pitch: f32) -> bool {
        let sounding = self.voices.iter().filter(|voice| voice.sounding);
        let is_at_pitch =
            |voice: &Voice| (voice.note.state.key_pitch - pitch).abs() < SAME_PITCH_ST;
        pitch < HIGHEST_KEY
            && !sounding.clone().any(is_at_pitch)
            && sounding.count() < ANSWERING_BELOW
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let mut sounding = [0; VOICES];
        let mut count = 0;
        for index in (0..VOICES).filter(|&index| self.voices[index].sounding) {
            sounding[count] = index;
            count += 1;
        }
        for (left, right) in left.iter_mut().zip(right) {
            for &index in &sounding[..count] {
                self.strings[index % VOICES].step(simd);
            }
            let heard_n = self.plate.step(simd);
            let mut sound = [PLATE_LEVEL * heard_n[0], PLATE_LEVEL * heard_n[1]];
            for &index in &sounding[..count] {
                let string = &mut self.strings[index % VOICES];
                let force_n = string.connect(&mut self.plate.model.surface);
                sound[0] += string.pan[0] * force_n;
                sound[1] += string.pan[1] * force_n;
            }
            *left = sound[0];
            *right = sound[1];
        }
    }
}

impl Model for Soundboard {
    fn wake(&mut self, context: Context<'_>, _: u64) {
        self.voices = Zeroable::zeroed();
        self.turn = 0;
        self.plate.wake(context.settings);
    }

    fn play(&mut self, context: Context<'_>, note: NoteHandle) {
        self.sound(context, note);
        for step_st in ANSWERING_ST {
            let pitch = note.state.key_pitch + step_st;
            if context.pedal && self.should_answer(pitch) {
                self.sound(context, NoteHandle::unkeyed(pitch, 0.0));
            }
        }
    }

    fn strike(&mut self, _: Context<'_>, target: Target, velocity: f32) {
        if target == Target::Surface(0) {
            let knock = Pulse::new(KNOCK_IMPULSE * velocity, KNOCK_S);
            self.plate.knocks.add(knock);
        }
    }

    fn tick(&mut self, context: Context<'_>) {
        let settings = context.settings;
        if self.plate.follow(settings) {
            for index in 0..VOICES {
                self.strings[index].node = self.node(index, index);
            }
        }
        let stringing = Stringing::new(settings);
        self.turn = (self.turn + 1) % (VOICES / INTONED_PER_TICK);
        for (index, voice) in self.voices.iter_mut().enumerate() {
            if !voice.sounding {
                continue;
            }
            // A string that only answers is damped when the pedal lifts.
            if !context.pedal && !voice.note.state.is_keyed() {
                voice.steal();
            }
            voice.tick(context);
            let string = &mut self.strings[index];
            if string.needs_intoning && index / INTONED_PER_TICK == self.turn {
                string.intone();
            }
            dispatch!(context.level, simd => string.tick(simd, voice, settings, &stringing));
        }
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        dispatch!(level, simd => self.run(simd, left, right));
    }

    fn rings(&self, note: Note) -> bool {
        self.voices.iter().any(|voice| voice.plays(note))
    }

    fn draw(&self, scene: &mut Scene) {
        for (string, voice) in self.strings.iter().zip(&self.voices) {
            if voice.sounding {
                let shape = |along| string.model.shape(along) / DRAWN_STRING_N;
                scene.add_string(voice.note.state.pitch, 1.0, shape);
            }
        }
        let plate = &self.plate.model.surface;
        scene.surfaces[0] =
            trace(|along| trace(|across| plate.shape(along, across) / DRAWN_PLATE_M));
    }
}
