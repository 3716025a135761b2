//! Soundboard: Sonawane's (2019) stiff string, joined at its end to a Kirchhoff plate, with the many
//! strings that the report proposes as its next step. The plate is his grid; the strings are sums of modes.

mod answering;
mod attack;
mod bridge;
#[cfg(test)]
mod energy_tests;
mod plate;
mod plate_design;
mod scale;
mod string;
mod tuner;

pub(super) use attack::strike_place;
pub(super) use plate_design::listen_place;

use super::model::{Model, Target};
use crate::exciter::Pulse;
use crate::player::{Context, Note, NoteHandle, Voice, make_room};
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
/// Full scale for each newton: at the microphones, and straight from the bridge. Voicing: near its
/// driving point a plate radiates the force itself, which keeps a high key alive whose one strong
/// partial has a node under both microphones.
const PLATE_LEVEL: f32 = 0.00613;
const BRIDGE_LEVEL: f32 = 0.00459;
/// A knuckle on the plate: its greatest impulse in N·s, and its length. Voicing.
const KNOCK_IMPULSE: f32 = 0.08;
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
    answering: Answering,
    stringing: Stringing,
    /// The voice that was last intoned. One is in each tick, which keeps the cost of a bend even.
    turn: usize,
}

/// The numbers of the entries that are true, and how many those are.
fn numbers<const N: usize>(is_true: impl Fn(usize) -> bool) -> ([usize; N], usize) {
    let mut numbers = [0; N];
    let mut count = 0;
    for index in (0..N).filter(|&index| is_true(index)) {
        numbers[count] = index;
        count += 1;
    }
    (numbers, count)
}

impl Soundboard {
    /// The voice whose strings `note` strikes again, if they still ring. Under MPE they may have
    /// been played on another channel.
    fn ringing(&self, note: &NoteHandle) -> Option<usize> {
        let new = &note.state;
        self.voices
            .iter()
            .zip(&self.strings)
            .position(|(voice, strings)| {
                let old = &voice.note.state;
                let is_same_key = voice.sounding
                    && old.key_pitch == new.key_pitch
                    && (old.name == new.name || !old.pressed);
                is_same_key && !voice.is_choked() && strings.suits(new.key_pitch, &self.stringing)
            })
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let (sounding, count) = numbers::<VOICES>(|index| self.voices[index].sounding);
        let sounding = &sounding[..count];
        let answering = &mut self.answering.strings;
        let (joined, count) =
            numbers::<{ Answering::STRINGS }>(|index| answering[index].is_joined());
        let joined = &joined[..count];

        // Each sample begins with the strings' pulls on the bridge, which a step leaves for the next.
        let bridge = &mut self.bridge;
        bridge.clear();
        for &index in sounding {
            let strings = &mut self.strings[index];
            bridge.carry(strings.station, strings.model.resistance());
            strings.attack.play(simd, &mut strings.model);
            bridge.pull(strings.station, strings.model.pull(simd));
        }
        for &index in joined {
            let string = &mut answering[index];
            bridge.carry(string.station, string.model.resistance());
            bridge.pull(string.station, string.model.pull(simd));
        }
        let length = left.len();
        for (time, (left, right)) in left.iter_mut().zip(right).enumerate() {
            let heard_n = self.plate.step(simd);
            let yielding = self.plate.yielding() * self.plate.model.presence();
            let force_n = bridge.connect(simd, &mut self.plate.model.surface, yielding);
            for &index in sounding {
                let strings = &mut self.strings[index];
                let mut pull = strings.model.step(simd, bridge.velocity(strings.station));
                if strings.attack.is_active() && time + 1 < length {
                    strings.attack.excite(simd, &mut strings.model);
                    pull = strings.model.pull(simd);
                }
                bridge.pull(strings.station, pull);
            }
            for &index in joined {
                let string = &mut answering[index];
                let pull = string.model.step(simd, bridge.velocity(string.station));
                bridge.pull(string.station, pull);
            }
            let near_n = self.plate.radiate_near(force_n);
            *left = PLATE_LEVEL * heard_n[0] + BRIDGE_LEVEL * near_n[0];
            *right = PLATE_LEVEL * heard_n[1] + BRIDGE_LEVEL * near_n[1];
        }
    }

    /// Follows the notes and the knobs through the next tick.
    #[inline(always)]
    fn tune<S: Simd>(&mut self, simd: S, context: Context<'_>) {
        let mut turns = (1..=VOICES).map(|step| (self.turn + step) % VOICES);
        if let Some(index) =
            turns.find(|&index| self.voices[index].sounding && self.strings[index].needs_intoning)
        {
            self.turn = index;
            self.strings[index].intone(simd, &self.plate, &self.bridge);
        }
        for (voice, strings) in self.voices.iter_mut().zip(&mut self.strings) {
            if voice.sounding {
                voice.tick_with_half_pedal(context);
                strings.tick(simd, voice, context.settings, &self.stringing);
            }
        }
        self.answering
            .tick(simd, context, &self.voices, &self.stringing);
    }
}

impl Model for Soundboard {
    fn prepare(&mut self) {
        self.answering.prepare();
    }

    fn wake(&mut self, context: Context<'_>, _: u64) {
        self.voices = Zeroable::zeroed();
        self.turn = 0;
        self.stringing = Stringing::new(context.settings);
        self.plate.wake(context.settings);
        self.bridge.stand(&self.plate);
        self.answering.wake();
        dispatch!(context.level, simd => self.tune(simd, context));
    }

    fn play(&mut self, context: Context<'_>, note: NoteHandle) {
        self.stringing = Stringing::new(context.settings);
        let index = if let Some(index) = self.ringing(&note) {
            self.voices[index].take_note(note);
            index
        } else {
            let index = make_room(&mut self.voices, context.notes, POLYPHONY);
            self.voices[index] = Voice::new(note);
            self.strings[index].string(&self.voices[index], &self.stringing);
            index
        };
        let (voice, strings) = (&self.voices[index], &mut self.strings[index]);
        strings.sound(voice, context.settings, &self.stringing);
        dispatch!(context.level, simd => {
            strings.intone(simd, &self.plate, &self.bridge);
            strings.meet_stroke(simd, voice);
        });
        self.plate
            .knocks
            .add(attack::knock(context.settings, &note.state));
    }

    fn strike(&mut self, _: Context<'_>, target: Target, velocity: f32) {
        if target == Target::Surface(0) {
            let knock = Pulse::new(KNOCK_IMPULSE * velocity, KNOCK_S);
            self.plate.knocks.add(knock);
        }
    }

    fn tick(&mut self, context: Context<'_>) {
        let change = self.plate.follow(context.settings);
        if change == Change::Grid {
            self.bridge.stand(&self.plate);
        }
        if change != Change::None {
            self.strings
                .iter_mut()
                .for_each(|strings| strings.needs_intoning = true);
        }
        self.stringing = Stringing::new(context.settings);
        dispatch!(context.level, simd => self.tune(simd, context));
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        dispatch!(level, simd => self.run(simd, left, right));
    }

    fn rings(&self, note: Note) -> bool {
        self.voices.iter().any(|voice| voice.plays(note))
    }

    fn draw(&self, scene: &mut Scene) {
        for (strings, voice) in self.strings.iter().zip(&self.voices) {
            if voice.sounding {
                let shape = |along| strings.model.shape(along) / DRAWN_STRING_N;
                scene.add_string(voice.note.state.pitch, 1.0, shape);
            }
        }
        let plate = &self.plate.model.surface;
        scene.surfaces[0] =
            trace(|along| trace(|across| plate.shape(along, across) / DRAWN_PLATE_M));
    }
}
