//! The strings that only answer: those of every key whose damper is up, and the lengths behind the bridge.
//!
//! A bridge moves the strings of a unison alike, so one string stands for
//! them. It has only the low partials, which are all that answer for long.

use super::bridge::{self, STATIONS};
use super::scale::{self, LOWEST_KEY, Stringing};
use super::string::{LOUD_N2, REACH};
use crate::TICK_S;
use crate::designs::{Soundboard, Wire};
use crate::math::{LN_1000, approach, pitch_hz};
use crate::modal::{Member, Unison};
use crate::params::Param;
use crate::player::{Context, Voice, curves};
use bytemuck::Zeroable;
use fearless_simd::Simd;

const KEYS: usize = 88;
const PARTS: usize = 2;
const HIGHEST_HZ: f32 = 7_000.0;
/// Real strings lie a little apart, and so answer any one partial less than their joint impedance would.
/// Voicing: this share of it counts.
const UNISON_SHARE: f32 = 0.5;
/// A damper that adds a faster decay than this lets a string answer too little to be worked out.
const FREE_UNDER_PER_S: f32 = 4.0;
/// The decay rate that ends a string which the instrument does not have.
const ABSENT_PER_S: f32 = 20.0;
/// They are dropped once their dampers have taken this much off.
const DAMPED_NEPERS: f32 = 8.0;
/// The time in which one is joined to the bridge or taken off it, so that the change is not heard.
const JOINING_S: f32 = 0.03;

// The lengths behind the bridge are voicing.
/// The pitch of those of the first station, and the step to the next, which is in no tuning.
const BACK_PITCH: f32 = 58.3;
const BACK_STEP_ST: f32 = 2.37;
/// The impedance of all those of one station, in kg/s, and the decay rate that their cloth adds.
const BACK_IMPEDANCE: f32 = 8.0;
const BACK_DECAY_PER_S: f32 = 5.0;

#[derive(Zeroable)]
pub(super) struct AnsweringString {
    pub model: Unison<1, PARTS>,
    pub station: usize,
    /// Without Tension and the Reference Pitch. A key's string keeps the pitch that the key last
    /// had, and so learns the scale in use.
    open_pitch: f32,
    /// What it was last tuned for.
    tuning: Tuning,
}

#[derive(Clone, Copy, PartialEq, Zeroable)]
struct Tuning {
    pitch: f32,
    impedance: f32,
    wire: Wire,
    damper_per_s: f32,
    stringing: Stringing,
}

impl AnsweringString {
    fn rest(&mut self, station: usize, open_pitch: f32, coupling: f32) {
        self.model.still();
        self.model.members = [Member {
            tightness: 1.0,
            coupling,
            touch: 0.0,
        }];
        self.model.member_count = 1;
        self.station = station;
        self.open_pitch = open_pitch;
        self.tuning = Tuning::zeroed();
    }

    pub fn is_joined(&self) -> bool {
        self.model.members[0].coupling > 0.0
    }

    /// Moves toward being joined or not.
    fn join(&mut self, is_wanted: bool) {
        if is_wanted && !self.is_joined() {
            self.rest(self.station, self.open_pitch, 0.0);
        }
        let coupling = &mut self.model.members[0].coupling;
        *coupling = approach(*coupling, f32::from(is_wanted), TICK_S / JOINING_S);
    }

    #[inline(always)]
    fn tune<S: Simd>(&mut self, simd: S, mut tuning: Tuning) {
        tuning.damper_per_s += curves::overload(self.model.force_square(simd) / LOUD_N2);
        if core::mem::replace(&mut self.tuning, tuning) == tuning {
            return;
        }
        let hz = pitch_hz(tuning.pitch.clamp(REACH[0], REACH[1]));
        let mut design = tuning.stringing.design(hz, tuning.impedance, tuning.wire);
        design.decay_per_s += tuning.damper_per_s;
        design.highest_hz = HIGHEST_HZ;
        self.model.tune(simd, &design);
    }
}

#[derive(Zeroable)]
pub(super) struct Answering {
    /// Those behind the bridge, and then those of the keys.
    pub strings: [AnsweringString; Answering::STRINGS],
    /// Of each key's one string, in kg/s.
    impedances: [f32; KEYS],
    wires: [Wire; KEYS],
    /// Whether the instrument has a string for each key. Any other is there only while its key is held.
    is_strung: [bool; KEYS],
    /// What each key's damper has taken off since it was last clear of the string.
    damped_nepers: [f32; KEYS],
}

/// The key nearest to a pitch, if there is one.
fn key_index(pitch: f32) -> Option<usize> {
    let index = pitch - LOWEST_KEY + 0.5;
    (0.0..KEYS as f32)
        .contains(&index)
        .then_some(index as usize)
}

impl Answering {
    pub const STRINGS: usize = STATIONS + KEYS;

    pub fn wake(&mut self, design: &Soundboard) {
        self.impedances =
            core::array::from_fn(|index| scale::impedance(design, LOWEST_KEY + index as f32));
        self.wires = core::array::from_fn(|index| design.scale.wire(LOWEST_KEY + index as f32));
        self.is_strung = core::array::from_fn(|index| {
            let key = LOWEST_KEY + index as f32;
            let [lowest, highest] = design.scale.compass;
            (lowest..=highest).contains(&key)
                && design.answering[key as usize % design.answering.len()]
        });
        let (backs, keys) = self.strings.split_at_mut(STATIONS);
        for (station, string) in backs.iter_mut().enumerate() {
            string.rest(station, BACK_PITCH + BACK_STEP_ST * station as f32, 1.0);
        }
        for (index, string) in keys.iter_mut().enumerate() {
            let key = LOWEST_KEY + index as f32;
            string.rest(bridge::station(key), key, 0.0);
        }
        self.damped_nepers = [DAMPED_NEPERS; KEYS];
    }

    /// Moves on by a tick. A key that one of the `voices` plays has no other strings.
    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        simd: S,
        context: Context<'_>,
        voices: &[Voice],
        stringing: &Stringing,
    ) {
        let settings = context.settings;
        let reference_st = settings.reference_st();
        let raised_st = settings.get(Param::Tension) + reference_st;
        let (backs, keys) = self.strings.split_at_mut(STATIONS);
        for string in backs {
            let tuning = Tuning {
                pitch: string.open_pitch + raised_st,
                impedance: BACK_IMPEDANCE,
                wire: self.wires[KEYS / 2],
                damper_per_s: BACK_DECAY_PER_S,
                stringing: *stringing,
            };
            string.tune(simd, tuning);
        }

        let pedalled_per_s = context.dampers * LN_1000 / settings.get(Param::Release);
        let mut dampers_per_s = self.is_strung.map(|is_strung| {
            if is_strung {
                pedalled_per_s
            } else {
                ABSENT_PER_S
            }
        });
        // A key that is held after its own note has died still holds its damper up.
        for note in context
            .notes
            .iter()
            .filter(|note| note.held && note.damper == 0.0)
        {
            if let Some(index) = key_index(note.key_pitch - reference_st) {
                dampers_per_s[index] = 0.0;
            }
        }
        let mut are_played = [false; KEYS];
        for voice in voices.iter().filter(|voice| voice.sounding) {
            let pitch = voice.note.key_pitch - reference_st;
            if let Some(index) = key_index(pitch) {
                are_played[index] = true;
                if !keys[index].is_joined() {
                    keys[index].open_pitch = pitch;
                }
            }
        }
        for (index, string) in keys.iter_mut().enumerate() {
            let damper_per_s = dampers_per_s[index];
            let damped_nepers = &mut self.damped_nepers[index];
            *damped_nepers = if are_played[index] {
                DAMPED_NEPERS
            } else if damper_per_s < FREE_UNDER_PER_S {
                0.0
            } else {
                *damped_nepers + damper_per_s * TICK_S
            };
            string.join(*damped_nepers < DAMPED_NEPERS);
            if string.is_joined() {
                let pitch = string.open_pitch;
                let tuning = Tuning {
                    pitch: pitch + stringing.stretch_st(pitch) + raised_st,
                    impedance: UNISON_SHARE
                        * self.impedances[index]
                        * stringing.string_count(pitch) as f32,
                    wire: self.wires[index],
                    damper_per_s,
                    stringing: *stringing,
                };
                string.tune(simd, tuning);
            }
        }
    }
}
