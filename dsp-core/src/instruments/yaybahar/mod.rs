//! The yaybahar of Russo, Ducceschi and Bilbao (2023): two bowed strings on a bridge, which feeds
//! two helical springs, which feed two drums. All of it is modal.

mod body;
mod bridge;
mod mallet;
mod playing;
mod resonators;
mod send;
mod string;

pub(crate) use send::SentSprings;

use super::bowed::DRAWN_SWING;
use super::model::{Model, Target};
use crate::TICK;
use crate::math::{MIDDLE_C, Ramp, Vector, interval_ratio};
use crate::modal::{Bridge, BridgeBar};
use crate::params::{Param, Settings};
use crate::player::{Context, Neck, Note, NoteState, Voice};
use crate::scene::Scene;
use body::Body;
use bytemuck::Zeroable;
use core::f32::consts::FRAC_PI_2;
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use resonators::{Part, Resonators};
use string::{STRINGS, YaybaharString};

/// Each pluck starts on a string at rest, while what that string played before dies away apart.
const VOICES_PER_STRING: usize = 3;
const VOICES: usize = VOICES_PER_STRING * STRINGS;

/// A steel bar with the length and the strings' place of the paper's. It is 10 mm thick, because
/// the paper's resonates at 1 kHz and makes wolves of the high keys. Its decay is voicing.
const BRIDGE: BridgeBar = BridgeBar {
    length_m: 0.07,
    density: 0.617,
    kappa: 12.6,
    place: 3.0 / 7.0,
    decay_per_s: 600.0,
};

#[derive(Zeroable)]
pub(crate) struct Yaybahar {
    resonators: Resonators,
    /// One for each voice.
    strings: [YaybaharString; VOICES],
    voices: [Voice; VOICES],
    /// The voice that each of the two strings now has.
    live: [usize; STRINGS],
    /// The pitches of the open strings, without Tension.
    open: [f32; STRINGS],
    neck: Neck<STRINGS>,
    bridge: Bridge,
    body: Body,
    /// It changes with every attack.
    seed: u64,
    /// The resonators run a block at a time. This is the bridge's signal in the block being gathered.
    bridge_block: [f32; TICK],
    /// The samples of it that are there so far.
    gathered: usize,
    /// The left and the right drum's answer to the block before.
    drum_blocks: [[f32; TICK]; 2],
    /// With Spring Mix at 0 they rest, and cost nothing.
    has_springs: bool,
    direct_level: Ramp,
    drum_level: Ramp,
}

fn open_pitches(settings: &Settings) -> [f32; STRINGS] {
    settings
        .yaybahar()
        .open_keys
        .map(|key| key + settings.reference_st())
}

/// The levels of the direct sound and of the drums.
fn levels(settings: &Settings) -> [f32; 2] {
    [direct_level(settings), drum_level(settings)]
}

// Spring Mix keeps the sum of the two paths' powers.
fn direct_level(settings: &Settings) -> f32 {
    settings.yaybahar().level * libm::sinf(FRAC_PI_2 * (1.0 - settings.share(Param::SpringMix)))
}

fn drum_level(settings: &Settings) -> f32 {
    settings.yaybahar().drum_level * libm::sinf(FRAC_PI_2 * settings.share(Param::SpringMix))
}

impl Yaybahar {
    /// Builds its tables, once and away from the audio thread.
    pub(crate) fn prepare(&mut self) {
        self.resonators.prepare();
        self.bridge = Bridge::new(BRIDGE);
    }

    /// Writes the next samples, which must not reach past the block being gathered.
    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let times = self.gathered..self.gathered + left.len();
        let sounding = self.voices.each_ref().map(|voice| voice.sounding);
        let strings = self
            .strings
            .iter()
            .zip(sounding)
            .filter(|(_, sounding)| *sounding);
        self.body
            .carry(strings.map(|(string, _)| string.resistance()).sum());
        let signal = &mut self.bridge_block[times.clone()];
        for sample in signal.iter_mut() {
            let mut sum = Vector::splat(simd, 0.0);
            for (string, sounding) in self.strings.iter_mut().zip(sounding) {
                if sounding {
                    sum += string.step(simd);
                }
            }
            let velocity;
            (velocity, *sample) = self.body.step(simd, sum.reduce_sum());
            for (string, sounding) in self.strings.iter_mut().zip(sounding) {
                if sounding {
                    string.yield_to(simd, velocity);
                }
            }
        }
        self.body.radiator.radiate(simd, signal, left, right);

        let [left_drum, right_drum] = &self.drum_blocks;
        for ((left, right), time) in left.iter_mut().zip(right).zip(times.clone()) {
            let direct = self.direct_level.next();
            let drum = self.drum_level.next();
            *left = direct * *left + drum * left_drum[time];
            *right = direct * *right + drum * right_drum[time];
        }
        self.gathered = times.end % TICK;
        if self.gathered == 0 && self.has_springs {
            self.resonators
                .process(simd.level(), &self.bridge_block, &mut self.drum_blocks);
        }
    }
}

impl Model for Yaybahar {
    fn wake(&mut self, context: Context<'_>, seed: u64) {
        self.voices = Zeroable::zeroed();
        self.live = core::array::from_fn(|string| string * VOICES_PER_STRING);
        self.open = open_pitches(context.settings);
        self.neck = Neck::zeroed();
        // The lower half counts the attacks.
        self.seed = seed << u32::BITS;
        self.gathered = 0;
        self.drum_blocks = Zeroable::zeroed();
        self.direct_level = Ramp::at(direct_level(context.settings));
        self.drum_level = Ramp::at(drum_level(context.settings));
        self.body.wake(context.level, context.settings.yaybahar());
        self.resonators.wake(context.level, context.settings);
        self.has_springs = context.settings.is_on(Param::SpringMix);
    }

    fn play(&mut self, context: Context<'_>, note: NoteState) {
        self.open = open_pitches(context.settings);
        self.play_key(context, note);
    }

    fn strike(&mut self, context: Context<'_>, target: Target, velocity: f32) {
        let settings = context.settings;
        let blow = NoteState::unkeyed(MIDDLE_C, velocity);
        match target {
            Target::Spring(side @ 0..=1) => self.mallet(settings, side.into(), Part::Spring, &blow),
            Target::Surface(side @ 0..=1) => self.mallet(settings, side.into(), Part::Drum, &blow),
            Target::String(string) if usize::from(string) < STRINGS => {
                let pitch = self.open[usize::from(string)];
                self.pluck(context, string.into(), NoteState::unkeyed(pitch, velocity));
            }
            _ => {}
        }
    }

    fn tick(&mut self, context: Context<'_>) {
        let settings = context.settings;
        self.open = open_pitches(settings);
        self.return_from_slurs(context, None);
        for index in 0..VOICES {
            let voice = &mut self.voices[index];
            if voice.sounding {
                voice.tick(context);
                self.tune(context, index);
            }
        }
        let has_springs = settings.is_on(Param::SpringMix);
        if core::mem::replace(&mut self.has_springs, has_springs) != has_springs {
            self.drum_blocks = Zeroable::zeroed();
            self.resonators.wake(context.level, settings);
        } else if has_springs {
            self.resonators.follow(context.level, settings);
        }
        self.direct_level.aim(direct_level(settings));
        self.drum_level.aim(drum_level(settings));
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        // The resonators' blocks need not start with the ticks.
        let split = left.len().min(TICK - self.gathered);
        let (left_now, left_next) = left.split_at_mut(split);
        let (right_now, right_next) = right.split_at_mut(split);
        for (left, right) in [(left_now, right_now), (left_next, right_next)] {
            if !left.is_empty() {
                dispatch!(level, simd => self.run(simd, left, right));
            }
        }
    }

    fn is_driven(&self) -> bool {
        let mut strings = self.strings.iter().zip(&self.voices);
        strings.any(|(string, voice)| voice.sounding && string.is_driven())
    }

    fn rings(&self, note: Note) -> bool {
        self.voices.iter().any(|voice| voice.plays(note))
    }

    fn draw(&self, scene: &mut Scene) {
        for (index, open) in self.open.into_iter().enumerate() {
            let string = &self.strings[self.live[index]];
            let voice = &self.voices[self.live[index]];
            if voice.sounding {
                let pitch = voice.note.pitch;
                let stop = interval_ratio((open - pitch).min(0.0));
                scene.add_bowed_string(
                    pitch,
                    stop,
                    |along| string.model.shape(along) / DRAWN_SWING,
                    string.picture(),
                );
            } else {
                scene.add_string(open, 1.0, |_| 0.0);
            }
        }
        self.resonators.draw(scene);
    }
}
