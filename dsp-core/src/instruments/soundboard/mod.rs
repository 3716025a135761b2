//! Soundboard: Sonawane's (2019) stiff string, rigidly joined at its end to a Kirchhoff plate, with
//! the many strings that the report proposes as its next step.

mod plate;
mod string;

use super::voice::{self, Voice};
use super::{Context, Model, Note, NoteHandle, Target};
use crate::contact::Pulse;
use crate::params::Param;
use crate::scene::{MAX_STRINGS, Scene, trace};
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};
use plate::Plate;
use string::{SoundboardString, Stringing};

/// Strings that sound at once for each Quality. The rest of the courses let stolen ones die away.
const STRINGS: [usize; 3] = [16, 20, 28];
const COURSES: usize = MAX_STRINGS;
/// Under the pedal, a note's octave and twelfth answer it while fewer strings than this sound.
const ANSWERING_ST: [f32; 2] = [12.0, 19.02];
const ANSWERING_BELOW: usize = 12;
/// Full scale for each newton: at the listening points, and straight from the bridge. That near
/// sound keeps a high key alive whose one strong partial has a node at both points.
const PLATE_LEVEL: f32 = 0.27;
const BRIDGE_LEVEL: f32 = 0.195;
/// A knuckle on the plate: its greatest impulse in N·s, and its length.
const KNOCK: (f32, f32) = (4e-3, 1.2e-3);
/// What a display shows as 1: newtons of T·u/L on a string, and metres on the plate.
const DRAWN: (f32, f32) = (0.1, 6e-6);

#[derive(Zeroable)]
pub(crate) struct Soundboard {
    plate: Plate,
    courses: [SoundboardString; COURSES],
    voices: [Voice; COURSES],
    /// Each string's near sound in the left and the right side.
    pans: [[f32; 2]; COURSES],
    /// The course whose turn it is to be intoned.
    turn: usize,
}

impl Soundboard {
    /// A node for course `index` that no other sounding string stands on.
    fn node(&self, index: usize, among: usize) -> usize {
        let taken = |node: usize| {
            (0..among).any(|other| {
                other != index && self.voices[other].sounding && self.courses[other].node == node
            })
        };
        self.plate
            .node(plate::place(self.voices[index].hand.touch.key_pitch), taken)
    }

    fn sound(&mut self, context: Context<'_>, hand: NoteHandle) {
        let settings = context.settings;
        let index = voice::make_room(
            &mut self.voices,
            context,
            settings.pick(Param::Quality, &STRINGS),
        );
        self.voices[index] = Voice::new(hand);
        let node = self.node(index, COURSES);
        self.courses[index].start(
            &self.voices[index],
            settings,
            &Stringing::new(settings),
            node,
        );
        let along = plate::place(hand.touch.key_pitch)[0];
        self.pans[index] =
            [1.0 - along, along].map(|share| BRIDGE_LEVEL * libm::sqrtf(2.0 * share));
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let mut sounding = [0; COURSES];
        let mut count = 0;
        for index in (0..COURSES).filter(|&index| self.voices[index].sounding) {
            sounding[count] = index;
            count += 1;
        }
        for (left, right) in left.iter_mut().zip(right) {
            for &index in &sounding[..count] {
                self.courses[index % COURSES].step(simd);
            }
            let heard = self.plate.step(simd);
            let mut sound = [PLATE_LEVEL * heard[0], PLATE_LEVEL * heard[1]];
            for &index in &sounding[..count] {
                let force = self.courses[index % COURSES].connect(&mut self.plate.board.surface);
                let pan = self.pans[index % COURSES];
                sound = [sound[0] + pan[0] * force, sound[1] + pan[1] * force];
            }
            *left = sound[0];
            *right = sound[1];
        }
    }
}

impl Model for Soundboard {
    fn wake(&mut self, context: Context<'_>, _: u64) {
        self.voices = Zeroable::zeroed();
        self.turn = Zeroable::zeroed();
        self.plate.wake(context.settings);
    }

    fn play(&mut self, context: Context<'_>, hand: NoteHandle) {
        self.sound(context, hand);
        for pitch in ANSWERING_ST.map(|step| hand.touch.key_pitch + step) {
            let sounding = self.voices.iter().filter(|voice| voice.sounding);
            let is_there = sounding
                .clone()
                .any(|voice| (voice.hand.touch.key_pitch - pitch).abs() < 0.5);
            if context.pedal
                && !is_there
                && sounding.count() < ANSWERING_BELOW
                && pitch < plate::BRIDGE_KEYS[1]
            {
                self.sound(context, NoteHandle::open(pitch, 0.0));
            }
        }
    }

    fn strike(&mut self, _: Context<'_>, target: Target, velocity: f32) {
        if target == Target::Surface(0) {
            self.plate
                .knock
                .add(Pulse::new(KNOCK.0 * velocity, KNOCK.1, 0.0));
        }
    }

    fn tick(&mut self, context: Context<'_>) {
        if self.plate.follow(context.settings) {
            (0..COURSES).for_each(|index| self.courses[index].node = self.node(index, index));
        }
        let stringing = Stringing::new(context.settings);
        self.turn = (self.turn + 1) % (COURSES / 2);
        for (index, (course, voice)) in self
            .courses
            .iter_mut()
            .zip(&mut self.voices)
            .enumerate()
            .filter(|(_, (_, voice))| voice.sounding)
        {
            if !context.pedal && !voice.hand.is_keyed() {
                voice.steal();
            }
            voice.tick(context);
            // Two strings in a tick, which keeps the cost of a bend or a sweep even.
            if course.needs_intoning && index / 2 == self.turn {
                course.intone();
            }
            dispatch!(context.level, simd => course.tick(simd, voice, context.settings, &stringing));
        }
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        dispatch!(level, simd => self.run(simd, left, right));
    }

    fn rings(&self, note: Note) -> bool {
        self.voices.iter().any(|voice| voice.plays(note))
    }

    fn draw(&self, scene: &mut Scene) {
        for (course, voice) in self
            .courses
            .iter()
            .zip(&self.voices)
            .filter(|(_, voice)| voice.sounding)
        {
            scene.add_string(voice.hand.touch.pitch, 1.0, |along| {
                course.wire.shape(along) / DRAWN.0
            });
        }
        scene.surfaces[0] =
            trace(|along| trace(|across| self.plate.board.surface.shape(along, across) / DRAWN.1));
    }
}
