//! The yaybahar of Russo, Ducceschi and Bilbao (2023): two bowed strings on a bridge, which feeds
//! two helical springs, which feed two drums. All of it is modal.

mod arm;
mod ear;
mod resonators;
mod string;

#[cfg(feature = "bench")]
pub(crate) use arm::{bow_place, bow_share};
pub(super) use string::OPEN_KEYS;

use super::voice::{self, Voice};
use super::{CHORD_S, Context, Model, Note, NoteHandle, NoteState, Target};
use crate::TICK;
use crate::contact::Pulse;
use crate::math::{HighPass, Noise, Vector, curve, power};
use crate::modal::{Body, Bridge};
use crate::params::{Param, Settings};
use crate::scene::Scene;
use bytemuck::Zeroable;
use core::f32::consts::FRAC_PI_2;
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use resonators::Resonators;
use string::YaybaharString;

const STRINGS: usize = 2;
/// Each attack starts on a string at rest, while what that string played before dies away apart.
const CORDS: usize = 3 * STRINGS;
/// With Overlap on Auto, a step up to a fourth is slurred.
const SLUR_ST: f32 = 5.5;

/// The bridge: a steel bar as long as the paper's, with the strings at 3/7 of it. It is 10 mm
/// thick, because the paper's resonates at 1 kHz and makes wolves of the high keys.
const BRIDGE_M: f32 = 0.07;
const BRIDGE_DENSITY: f32 = 0.617;
const BRIDGE_KAPPA: f32 = 12.6;
const BRIDGE_PLACE: f32 = 3.0 / 7.0;
const BRIDGE_DECAY_PER_S: f32 = 600.0;
/// Below this frequency the neck moves as a whole, and passes on less and less of the force.
const MOUNTING_HZ: f32 = 350.0;
/// The neck and frame radiate as a wooden box of this size.
const FRAME_SIZE: f32 = 1.15;
/// Full scale for each unit of the bridge's force, heard directly and through the drums.
const DIRECT_LEVEL: f32 = 0.182;
const DRUM_LEVEL: f32 = 0.182;

/// The lowest mode's swing that a display shows as 1, in m/s.
const DRAWN_SWING: f32 = 1.2;

/// The hardest mallet's impulse on a spring and on a drum.
const MALLET_IMPULSES: [f32; 2] = [19e-3, 10e-3];
/// The share of a blow that the frame carries to the other side.
const FRAME_SHARE: f32 = 0.35;
/// A blow's length along Hardness, at middle C.
const MALLET_S: [f32; 3] = [4e-3, 1e-3, 0.2e-3];

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Bow,
    Pluck,
    /// On a spring (0) or a drum (1).
    Mallet(usize),
}

/// In the order of the parameter's choices.
const ACTIONS: [Action; 4] = [
    Action::Bow,
    Action::Pluck,
    Action::Mallet(0),
    Action::Mallet(1),
];

#[derive(Clone, Copy, PartialEq)]
enum Overlap {
    Auto,
    Slur,
    DoubleStop,
}

#[derive(Zeroable)]
pub(crate) struct Yaybahar {
    resonators: Resonators,
    cords: [YaybaharString; CORDS],
    voices: [Voice; CORDS],
    /// The cord that each string is now.
    live: [usize; STRINGS],
    /// Whether each string's note has taken the place of another, to which it may go back.
    slurred: [bool; STRINGS],
    bridge: Bridge,
    frame: Body,
    mounting: HighPass,
    seed: u64,
    /// The bridge's force in the block being gathered, the drums' answer to the one before, and
    /// the place in both.
    force: [f32; TICK],
    drums: [[f32; TICK]; 2],
    place: usize,
    /// The levels of the direct sound and of the drums, and their change in each sample.
    levels: [f32; 2],
    slopes: [f32; 2],
}

fn levels(settings: &Settings) -> [f32; 2] {
    let mix = settings.share(Param::SpringMix);
    [
        DIRECT_LEVEL * libm::sinf(FRAC_PI_2 * (1.0 - mix)),
        DRUM_LEVEL * libm::sinf(FRAC_PI_2 * mix),
    ]
}

impl Yaybahar {
    fn hand(&self, string: usize) -> NoteHandle {
        self.voices[self.live[string]].hand
    }

    /// The string for `hand`, and whether the note is slurred onto it.
    fn choose(&self, hand: &NoteHandle, overlap: Overlap) -> (usize, bool) {
        let pitch = hand.touch.key_pitch;
        let distance = |string: usize| (self.hand(string).touch.key_pitch - pitch).abs();
        // A repeated key is a new stroke on its own string, unless the other has taken the tune since.
        let is_repeated = |&string: &usize| {
            let [own, other] = [string, 1 - string].map(|string| self.hand(string).touch);
            distance(string) == 0.0
                && !own.held
                && !(other.held && other.age_s + CHORD_S < own.age_s)
        };
        if let Some(string) = (0..STRINGS).find(is_repeated) {
            return (string, false);
        }
        let natural = usize::from(pitch > OPEN_KEYS[1] - 0.5);
        let free = [natural, 1 - natural]
            .into_iter()
            .find(|&string| !self.hand(string).touch.held);
        let settled = (0..STRINGS).filter(|&string| {
            self.hand(string).touch.held && self.hand(string).touch.age_s > CHORD_S
        });
        let nearest = settled.min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        match (nearest, free) {
            (Some(string), None) => (string, true),
            (Some(string), _)
                if overlap == Overlap::Slur
                    || overlap == Overlap::Auto && distance(string) < SLUR_ST =>
            {
                (string, true)
            }
            (_, Some(string)) => (string, false),
            (None, None) => (
                usize::from(self.hand(1).claim() < self.hand(0).claim()),
                false,
            ),
        }
    }

    fn slur(&mut self, string: usize, hand: NoteHandle) {
        let cord = &mut self.cords[self.live[string]];
        let voice = &mut self.voices[self.live[string]];
        cord.slur(voice.hand.touch.pitch - hand.touch.pitch);
        voice.hand_over(hand);
        self.slurred[string] = true;
    }

    /// In a trill, lifting the upper finger goes back to the key that is still down. A key that is
    /// just `arriving` has lost no string, and keeps the one that it repeats.
    fn go_back(&mut self, context: Context<'_>, arriving: Option<NoteHandle>) {
        for string in 0..STRINGS {
            self.voices[self.live[string]].hand.follow(context.touches);
            let is_repeated = arriving
                .is_some_and(|hand| hand.touch.key_pitch == self.hand(string).touch.key_pitch);
            if self.slurred[string] && !self.hand(string).touch.pressed && !is_repeated {
                self.slurred[string] = false;
                let placed = [self.hand(0), self.hand(1), arriving.unwrap_or(self.hand(0))];
                if let Some(hand) = NoteHandle::waiting(context.touches, &placed) {
                    self.slur(string, hand);
                }
            }
        }
    }

    fn attack(&mut self, context: Context<'_>, string: usize, hand: NoteHandle, bowed: bool) {
        let displaces = bowed && (self.hand(string).touch.pressed || self.slurred[string]);
        self.voices[self.live[string]].steal();
        // Each string has its own cords.
        let first = string * CORDS / STRINGS;
        let index =
            first + voice::make_room(&mut self.voices[first..][..CORDS / STRINGS], context, 1);
        self.live[string] = index;
        self.voices[index] = Voice::new(hand);
        self.slurred[string] = displaces;
        self.seed += 1;
        let cord = &mut self.cords[index];
        let voice = &mut self.voices[index];
        cord.start(
            voice,
            context.settings,
            string,
            bowed,
            Noise::seeded(self.seed),
        );
        dispatch!(context.level, simd => cord.tick(simd, voice, context, self.bridge));
    }

    /// Higher keys strike with a smaller and harder head.
    fn mallet(&mut self, settings: &Settings, side: usize, part: usize, touch: &NoteState) {
        let length_s = curve(settings.share(Param::Hardness), MALLET_S)
            * (2.0 - touch.velocity)
            * libm::exp2f((60.0 - touch.key_pitch.clamp(24.0, 96.0)) / 24.0);
        // A short blow reaches more modes, and needs less impulse for the same loudness.
        let impulse =
            MALLET_IMPULSES[part] * string::strength(touch) * power(length_s / MALLET_S[1], 0.8);
        for (side, share) in [(side, 1.0), (side + 1, FRAME_SHARE)] {
            self.resonators.strike(
                side,
                part,
                Pulse::new(share * impulse, length_s, self.place as f32 * crate::STEP_S),
            );
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let range = self.place..self.place + left.len();
        let sounding = self.voices.each_ref().map(|voice| voice.sounding);
        for force in &mut self.force[range.clone()] {
            let mut sum = Vector::splat(simd, 0.0);
            for (cord, sounding) in self.cords.iter_mut().zip(sounding) {
                if sounding {
                    sum += cord.step(simd);
                }
            }
            *force = self.mounting.process(sum.reduce_sum(), MOUNTING_HZ);
        }
        self.frame
            .radiate(simd, 0, &self.force[range.clone()], left);
        self.frame
            .radiate(simd, 1, &self.force[range.clone()], right);
        for ((left, right), time) in left.iter_mut().zip(right).zip(range.clone()) {
            self.levels = [
                self.levels[0] + self.slopes[0],
                self.levels[1] + self.slopes[1],
            ];
            *left = self.levels[0] * *left + self.levels[1] * self.drums[0][time];
            *right = self.levels[0] * *right + self.levels[1] * self.drums[1][time];
        }
        self.place = range.end % TICK;
        if self.place == 0 {
            self.resonators.process(simd, &self.force, &mut self.drums);
        }
    }
}

impl Model for Yaybahar {
    fn prepare(&mut self) {
        self.resonators.prepare();
        self.frame.prepare();
        self.bridge = Bridge::new(
            BRIDGE_M,
            BRIDGE_DENSITY,
            BRIDGE_KAPPA,
            BRIDGE_PLACE,
            BRIDGE_DECAY_PER_S,
        );
    }

    fn wake(&mut self, context: Context<'_>, seed: u64) {
        self.voices = Zeroable::zeroed();
        self.slurred = Zeroable::zeroed();
        self.drums = Zeroable::zeroed();
        self.place = Zeroable::zeroed();
        self.slopes = Zeroable::zeroed();
        self.mounting = Zeroable::zeroed();
        self.live = [0, CORDS / STRINGS];
        self.seed = seed << 32;
        self.levels = levels(context.settings);
        self.frame.still();
        dispatch!(context.level, simd => {
            self.frame.resize(simd, FRAME_SIZE);
            self.resonators.wake(simd, context.settings);
        });
    }

    fn play(&mut self, context: Context<'_>, hand: NoteHandle) {
        let settings = context.settings;
        self.voices
            .iter_mut()
            .for_each(|voice| voice.hand.follow(context.touches));
        self.go_back(context, Some(hand));
        match settings.pick(Param::YaybaharAction, &ACTIONS) {
            Action::Bow => match self.choose(
                &hand,
                settings.pick(
                    Param::Overlap,
                    &[Overlap::Auto, Overlap::Slur, Overlap::DoubleStop],
                ),
            ) {
                (string, true) if self.cords[self.live[string]].bowed => self.slur(string, hand),
                (string, _) => self.attack(context, string, hand, true),
            },
            Action::Pluck => self.attack(
                context,
                self.choose(&hand, Overlap::DoubleStop).0,
                hand,
                false,
            ),
            // Neighbouring keys strike opposite sides.
            Action::Mallet(part) => self.mallet(
                settings,
                libm::roundf(hand.touch.key_pitch) as usize,
                part,
                &hand.touch,
            ),
        }
    }

    fn strike(&mut self, context: Context<'_>, target: Target, velocity: f32) {
        let touch = NoteHandle::open(60.0, velocity).touch;
        match target {
            Target::Spring(side @ 0..=1) => self.mallet(context.settings, side.into(), 0, &touch),
            Target::Surface(side @ 0..=1) => self.mallet(context.settings, side.into(), 1, &touch),
            Target::String(string @ 0..=1) => {
                let pitch = OPEN_KEYS[usize::from(string)] + context.settings.reference_st();
                self.attack(
                    context,
                    string.into(),
                    NoteHandle::open(pitch, velocity),
                    false,
                );
            }
            _ => {}
        }
    }

    fn tick(&mut self, context: Context<'_>) {
        self.go_back(context, None);
        for (cord, voice) in self
            .cords
            .iter_mut()
            .zip(&mut self.voices)
            .filter(|(_, voice)| voice.sounding)
        {
            voice.tick(context);
            dispatch!(context.level, simd => cord.tick(simd, voice, context, self.bridge));
        }
        dispatch!(context.level, simd => self.resonators.follow(simd, context.settings));
        let goals = levels(context.settings);
        self.slopes = core::array::from_fn(|path| (goals[path] - self.levels[path]) / TICK as f32);
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        // The springs' blocks need not start with the ticks.
        let split = left.len().min(TICK - self.place);
        let left = left.split_at_mut(split);
        let right = right.split_at_mut(split);
        for (left, right) in [(left.0, right.0), (left.1, right.1)]
            .into_iter()
            .filter(|(left, _)| !left.is_empty())
        {
            dispatch!(level, simd => self.run(simd, left, right));
        }
    }

    fn takes_dynamics(&self) -> bool {
        true
    }

    fn is_bowed(&self, settings: &Settings) -> bool {
        settings.pick(Param::YaybaharAction, &ACTIONS) == Action::Bow
    }

    fn is_driven(&self) -> bool {
        self.cords
            .iter()
            .zip(&self.voices)
            .any(|(cord, voice)| voice.sounding && cord.is_driven())
    }

    fn rings(&self, note: Note) -> bool {
        self.voices.iter().any(|voice| voice.plays(note))
    }

    fn draw(&self, scene: &mut Scene) {
        for (string, open) in OPEN_KEYS.into_iter().enumerate() {
            let cord = &self.cords[self.live[string]];
            let voice = &self.voices[self.live[string]];
            if voice.sounding {
                let stop = libm::exp2f((open - voice.hand.touch.pitch).min(0.0) / 12.0);
                scene.add_string(voice.hand.touch.pitch, stop, |along| {
                    cord.modes.shape(along) / DRAWN_SWING
                });
                scene.bows[string] = cord.picture();
            } else {
                scene.add_string(open, 1.0, |_| 0.0);
            }
        }
        self.resonators.draw(scene);
    }
}
