//! Soundboard: Sonawane's (2019) stiff string, joined at its end to a Kirchhoff plate, with the many
//! strings that the report proposes as its next step. The plate is his grid; the strings are sums of modes.

mod answering;
mod attack;
mod bridge;
mod case;
#[cfg(test)]
mod energy_tests;
mod lengthwise;
mod plate;
mod plate_design;
mod scale;
mod string;
mod tuner;

pub(super) use plate_design::listen_place;

use super::bowed::{BowedNote, Ensemble, Levelled};
use super::model::{Model, Target};
use crate::exciter::Pulse;
use crate::math::Noise;
use crate::player::{Context, Note, NoteState, Voice, VoiceList, make_room, next_turn};
use crate::scene::{Scene, trace};
use crate::seam::Exciter;
use answering::Answering;
use bridge::Bridge;
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};
use plate::{Change, Plate};
use scale::Stringing;
use string::KeyStrings;

/// Keys that sound at once. The further voices let stolen notes die away.
const POLYPHONY: usize = 60;
const VOICES: usize = 72;
/// A knuckle on the plate: its greatest impulse in N·s, and its length. Voicing.
const KNOCK_IMPULSE: f32 = 0.03;
const KNOCK_S: f32 = 1.2e-3;
/// What a display shows as 1, which a loud note reaches: T·u/L on a string, and the plate's displacement.
const DRAWN_STRING_N: f32 = 2.0;
const DRAWN_PLATE_M: f32 = 3e-5;

#[derive(Zeroable)]
pub(crate) struct Soundboard {
    plate: Plate,
    bridge: Bridge,
    voices: [Voice; VOICES],
    /// Those of each voice.
    strings: [KeyStrings; VOICES],
    /// A voice has either its strings or its bow.
    bows: [BowedNote; VOICES],
    ensemble: Ensemble,
    noise: Noise,
    answering: Answering,
    stringing: Stringing,
    /// The voice that was last intoned or levelled.
    turn: usize,
}

impl Soundboard {
    /// The voice whose strings `note` sounds again, if they still ring. Under MPE they may have
    /// been played on another channel.
    fn ringing(&self, note: &NoteState, is_bowed: bool) -> Option<usize> {
        let new = note;
        (0..VOICES).find(|&index| {
            let voice = &self.voices[index];
            let old = &voice.note;
            let is_same_key = voice.sounding
                && old.key_pitch == new.key_pitch
                && (note.repeats(&voice.note) || !old.pressed);
            let suits = self.bows[index].is_bowed() == is_bowed
                && (is_bowed || self.strings[index].suits(new.key_pitch, &self.stringing));
            is_same_key && !voice.is_choked() && suits
        })
    }

    fn is_struck(&self, index: usize) -> bool {
        self.voices[index].sounding && !self.bows[index].is_bowed()
    }

    fn has_bow(&self, index: usize) -> bool {
        self.voices[index].sounding && self.bows[index].is_bowed()
    }

    fn levelled(&self, context: Context<'_>, index: usize) -> Levelled {
        let voice = &self.voices[index];
        Levelled::new(
            string::pitch(voice, context.settings),
            &voice.note,
            context.settings,
        )
    }

    /// Levels the bowed note of the voice `index`: at once if it `is_new`.
    fn even_out(&mut self, context: Context<'_>, index: usize, is_new: bool) {
        let note = self.levelled(context, index);
        let station = self.strings[index].station;
        let heard = self.plate.heard(
            context.level,
            self.bridge.node(station),
            self.bridge.pans(station),
        );
        self.bows[index]
            .levelling
            .weigh(note, is_new, |hz| heard(hz).power());
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let struck = VoiceList::<VOICES>::of(|index| self.is_struck(index));
        let bowed = VoiceList::<VOICES>::of(|index| self.has_bow(index));
        let answering = &mut self.answering.strings;
        let joined = VoiceList::<{ Answering::STRINGS }>::of(|index| answering[index].is_joined());

        // Each sample begins with the strings' pulls on the bridge, which a step leaves for the next.
        let bridge = &mut self.bridge;
        bridge.clear();
        for &index in &*struck {
            let strings = &mut self.strings[index];
            bridge.carry(strings.station, strings.model.resistance());
            strings.striker.play(simd, &mut strings.model);
            bridge.pull(strings.station, strings.model.pull(simd));
        }
        for &index in &*joined {
            let string = &mut answering[index];
            bridge.carry(string.station, string.model.resistance());
            bridge.pull(string.station, string.model.pull(simd));
        }
        self.ensemble.take(&self.bows, &bowed);
        let length = left.len();
        for (time, (left, right)) in left.iter_mut().zip(right.iter_mut()).enumerate() {
            self.ensemble.step(simd, &mut self.bows);
            for &index in &*bowed {
                bridge.push(
                    self.strings[index].station,
                    self.bows[index].end_stand_in_sample(simd),
                );
            }
            let (far, knock_n) = self.plate.step(simd);
            let yielding = self.plate.yielding() * self.plate.model.presence();
            let mut force_n = bridge.connect(simd, &mut self.plate.model.surface, yielding);
            for &index in &*struck {
                let strings = &mut self.strings[index];
                let mut pull = strings.model.step(simd, bridge.velocity(strings.station));
                if strings.lengthwise.is_heard() {
                    let along_n = strings.lengthwise.step(strings.model.low_forces(simd));
                    for (force_n, pan) in force_n.iter_mut().zip(bridge.pans(strings.station)) {
                        *force_n += pan * along_n;
                    }
                }
                if strings.striker.is_active() && time + 1 < length {
                    strings.striker.excite(simd, &mut strings.model);
                    pull = strings.model.pull(simd);
                }
                bridge.pull(strings.station, pull);
            }
            for &index in &*joined {
                let string = &mut answering[index];
                let pull = string.model.step(simd, bridge.velocity(string.station));
                bridge.pull(string.station, pull);
            }
            let near = self.plate.radiate_near(time, force_n, knock_n);
            *left = far[0] + near[0];
            *right = far[1] + near[1];
        }
        self.plate.radiate(simd, left, right);
        self.ensemble.give_back(&mut self.bows, length);
    }

    /// Follows the notes and the knobs through the next tick.
    fn tune(&mut self, context: Context<'_>) {
        if let Some(index) = next_turn::<VOICES>(self.turn, |index| {
            (self.is_struck(index) && self.strings[index].needs_intoning)
                || (self.has_bow(index)
                    && self.bows[index].needs_levelling(self.levelled(context, index)))
        }) {
            self.turn = index;
            if self.has_bow(index) {
                self.even_out(context, index, false);
            } else {
                self.strings[index].intone(context.level, &self.plate, &self.bridge);
            }
        }
        let settings = context.settings;
        for (index, voice) in self
            .voices
            .iter_mut()
            .enumerate()
            .filter(|(_, voice)| voice.sounding)
        {
            voice.tick(context);
            let bow = &mut self.bows[index];
            if bow.is_bowed() {
                bow.tick(
                    context,
                    voice,
                    string::for_bow(voice, settings, &self.stringing),
                );
                if !bow.player.is_active() {
                    voice.report_level(bow.stand_in_level(context.level));
                }
            } else {
                let strings = &mut self.strings[index];
                let fall = dispatch!(context.level, simd => strings.tick(simd, voice, settings, &self.stringing));
                if let Some(fall) = fall {
                    self.plate.falls.add(fall);
                }
            }
        }
        dispatch!(context.level, simd => self.answering.tick(simd, context, &self.voices, &self.stringing));
    }
}

impl Model for Soundboard {
    fn wake(&mut self, context: Context<'_>, seed: u64) {
        self.noise = Noise::seeded(seed);
        self.voices = Zeroable::zeroed();
        self.turn = 0;
        self.stringing = Stringing::new(context.settings);
        self.plate.wake(context.level, context.settings);
        self.bridge.stand(&self.plate);
        self.answering.wake(context.settings.soundboard());
        self.tune(context);
    }

    fn play(&mut self, context: Context<'_>, note: NoteState) {
        self.stringing = Stringing::new(context.settings);
        let is_bowed = note.bowed;
        let index = if let Some(index) = self.ringing(&note, is_bowed) {
            self.voices[index].take_note(note);
            index
        } else {
            let index = make_room(&mut self.voices, context.notes, POLYPHONY);
            self.voices[index] = Voice::new(note);
            self.strings[index].string(&self.voices[index], &self.stringing);
            self.bows[index].still();
            index
        };
        if is_bowed {
            self.even_out(context, index, true);
            let (voice, bow) = (&self.voices[index], &mut self.bows[index]);
            let wanted = string::for_bow(voice, context.settings, &self.stringing);
            bow.take_up(
                &context.settings.soundboard().bow,
                wanted.pitch,
                &mut self.noise,
            );
            return bow.attack(context, voice, wanted, false);
        }
        let (voice, strings) = (&self.voices[index], &mut self.strings[index]);
        strings.sound(voice, context.settings, &self.stringing, &mut self.noise);
        dispatch!(context.level, simd => strings.stand(simd, voice, context.settings, &self.plate));
        strings.intone(context.level, &self.plate, &self.bridge);
        dispatch!(context.level, simd => strings.meet_stroke(simd, voice));
        let design = context.settings.soundboard();
        let knock = design.knock.pulse(&design.scale, context.settings, &note);
        self.plate.knocks.add(knock);
    }

    fn strike(&mut self, _: Context<'_>, target: Target, velocity: f32) {
        if target == Target::Surface(0) {
            let knock = Pulse::new(KNOCK_IMPULSE * velocity, KNOCK_S);
            self.plate.knocks.add(knock);
        }
    }

    fn tick(&mut self, context: Context<'_>) {
        let change = self.plate.follow(context.level, context.settings);
        if change == Change::Grid {
            self.bridge.stand(&self.plate);
        }
        if change != Change::None {
            self.strings
                .iter_mut()
                .for_each(|strings| strings.needs_intoning = true);
            self.bows.iter_mut().for_each(|bow| bow.levelling.forget());
        }
        self.stringing = Stringing::new(context.settings);
        self.tune(context);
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
            let pitch = voice.note.pitch;
            if self.is_struck(index) {
                let model = &self.strings[index].model;
                scene.add_string(pitch, 1.0, |along| model.shape(along) / DRAWN_STRING_N);
            } else if voice.sounding {
                let bow = &self.bows[index];
                scene.add_bowed_string(
                    pitch,
                    1.0,
                    |along| bow.stand_in_shape(along),
                    bow.picture(),
                );
            }
        }
        let plate = &self.plate.model.surface;
        scene.surfaces[0] =
            trace(|along| trace(|across| plate.shape(along, across) / DRAWN_PLATE_M));
    }
}
