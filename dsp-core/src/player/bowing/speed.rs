//! How fast the bow goes. All constants are voicing.

use crate::TICK_S;
use crate::math::{MIDDLE_C, Smoother, curve, interval_ratio};
use crate::params::{Param, Settings};
use crate::player::curves::loudness;
use crate::player::note::NoteState;

/// In m/s along Bow Speed, at full velocity.
const SPEED: [f32; 3] = [0.04, 0.3, 0.9];
/// The shares of that speed that are left at no velocity and at no dynamics, so that a bow never stops.
const AT_NO_VELOCITY: f32 = 0.07;
const AT_NO_DYNAMICS: f32 = 0.01;
/// The doublings of the speed for each octave under middle C: low notes radiate less.
const BASS_DOUBLINGS: f32 = 0.32;
/// That holds for this many semitones.
const BASS_REACH_ST: f32 = 36.0;
/// Each stage's time constant as the speed follows a knob, or a slur's new velocity.
const FOLLOWING_S: f32 = 0.012;
/// The speed changes at most by this share in a period: the string cannot follow more.
const MOST_CHANGE: f32 = 0.12;

/// The speed that a note asks for at middle C and the usual place, in m/s.
pub(crate) fn asked_speed(settings: &Settings, note: &NoteState) -> f32 {
    let above = |least: f32, share: f32| least + (1.0 - least) * share;
    curve(settings.share(Param::BowSpeed), SPEED)
        * above(AT_NO_VELOCITY, loudness(note.velocity))
        * above(AT_NO_DYNAMICS, note.dynamics * note.dynamics)
}

/// The factor on that speed for a note's pitch.
pub(super) fn bass_factor(pitch: f32) -> f32 {
    let bass_st = (MIDDLE_C - pitch).clamp(0.0, BASS_REACH_ST);
    interval_ratio(BASS_DOUBLINGS * bass_st)
}

/// A speed that follows what is asked as fast as the string can.
#[derive(bytemuck::Zeroable)]
pub(super) struct Speed {
    smoothed: Smoother,
    /// In m/s.
    pub now: f32,
    /// The share by which it rose in each period of the last tick. It is negative in a fall.
    pub growth: f32,
}

impl Speed {
    pub fn at(speed: f32) -> Self {
        Self {
            smoothed: Smoother::at(speed),
            now: speed,
            growth: 0.0,
        }
    }

    /// Moves on by a tick of a string that sounds `hz`.
    pub fn follow(&mut self, asked: f32, hz: f32) {
        let periods = hz * TICK_S;
        let most = 1.0 + MOST_CHANGE * periods;
        let before = self.now;
        self.now = self
            .smoothed
            .follow(asked, FOLLOWING_S)
            .max(before / most)
            .min(before * most);
        self.growth = (self.now / before - 1.0) / periods;
    }
}
