//! A body's peaks would make some pitches much the louder. A player knows them, and bows those more
//! slowly and lightly, so that a note is about as loud as its neighbours wherever Tension takes it.
//!
//! All constants are voicing.

use crate::RATE_HZ;
use crate::math::{Smoother, pitch_hz};
use crate::params::{Param, Settings};
use crate::player::NoteState;

/// A bowed string's partials fall as 1/n, and faster above this frequency. So many of them count, at least and at most.
const CORNER_HZ: f32 = 2_000.0;
const FEWEST_PARTIALS: f32 = 4.0;
const MOST_PARTIALS: f32 = 9.0;
/// The neighbours with which a note is compared, in semitones from it.
const NEIGHBOURS_ST: [f32; 8] = [-3.5, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 3.5];
/// A note is weighed anew when it has moved by the first of these, and its neighbours are at the second.
const MOVED_ST: f32 = 0.04;
const MOVED_FAR_ST: f32 = 1.0;
/// How far the full vibrato takes a note from its pitch, for most of the time.
const SWING_ST: f32 = 0.4;
/// The most by which the bow is slowed, and hurried, in nepers.
const MOST_SLOWING: f32 = 2.0;
const MOST_HURRYING: f32 = 0.9;
/// Each stage's time constant as it does.
const FOLLOWING_S: f32 = 0.015;

/// A note as it is levelled.
#[derive(Clone, Copy)]
pub(crate) struct Levelled {
    /// What it sounds, without its vibrato.
    pitch: f32,
    swing_st: f32,
    /// The share of the way by which its neighbours are brought to a power of 1, too.
    pub evening: f32,
}

impl Levelled {
    /// A `note` that now sounds `pitch`.
    pub fn new(pitch: f32, note: &NoteState, settings: &Settings) -> Self {
        Self {
            pitch: pitch - note.vibrato_st,
            swing_st: SWING_ST * settings.share(Param::Vibrato),
            evening: 0.0,
        }
    }
}

/// The power that is heard of a bowed string at `pitch`.
fn power(pitch: f32, heard: &impl Fn(f32) -> f32) -> f32 {
    let key_hz = pitch_hz(pitch);
    let partials = (CORNER_HZ / key_hz).clamp(FEWEST_PARTIALS, MOST_PARTIALS) as usize;
    let partial = |number: usize| {
        let hz = (number as f32 * key_hz).min(0.49 * RATE_HZ);
        let height = hz / CORNER_HZ;
        heard(hz) / ((number * number) as f32 * (1.0 + height * height))
    };
    (1..=partials).map(partial).sum::<f32>() + f32::MIN_POSITIVE
}

#[derive(bytemuck::Zeroable)]
pub(crate) struct Levelling {
    /// Where the note was last weighed, and where its neighbours were.
    pitch: f32,
    neighbours_pitch: f32,
    /// The mean logarithm of their power.
    neighbours: f32,
    /// The logarithm of the factor on the bow.
    wanted: f32,
    now: Smoother,
}

impl Levelling {
    /// Forgets what it knew of the body.
    pub fn forget(&mut self) {
        self.pitch = f32::MIN;
        self.neighbours_pitch = f32::MIN;
    }

    pub fn is_due(&self, note: Levelled) -> bool {
        (note.pitch - self.pitch).abs() > MOVED_ST
    }

    /// Weighs `note` on a body of which the power `heard` at each frequency is known, to any factor.
    /// One that `is_new` has its level at once.
    pub fn weigh(&mut self, note: Levelled, is_new: bool, heard: impl Fn(f32) -> f32) {
        let at = |offset_st: f32| power(note.pitch + offset_st, &heard);
        if is_new || (note.pitch - self.neighbours_pitch).abs() > MOVED_FAR_ST {
            let logarithms = NEIGHBOURS_ST.map(|offset_st| libm::logf(at(offset_st)));
            self.neighbours = logarithms.iter().sum::<f32>() / logarithms.len() as f32;
            self.neighbours_pitch = note.pitch;
        }
        let own = match note.swing_st {
            0.0 => at(0.0),
            swing_st => (at(-swing_st) + at(0.0) + at(swing_st)) / 3.0,
        };
        let nepers = 0.5 * ((1.0 - note.evening) * self.neighbours - libm::logf(own));
        self.wanted = nepers.clamp(-MOST_SLOWING, MOST_HURRYING);
        self.pitch = note.pitch;
        if is_new {
            self.now = Smoother::at(self.wanted);
        }
    }

    pub fn tick(&mut self) {
        self.now.follow(self.wanted, FOLLOWING_S);
    }

    /// The factor on the bow's speed and force.
    pub fn factor(&self) -> f32 {
        libm::expf(self.now.value())
    }
}
