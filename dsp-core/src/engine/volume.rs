//! The notes' volumes.
//!
//! A move that all notes share is the fader's, so that it takes the tails with it. What is left of a
//! note's gain is its own *volume*, which scales its string's motion: see [`Voice`](crate::player::Voice).

use crate::math::Smoother;
use crate::player::MUTED;
use bytemuck::Zeroable;

/// Each stage's time constant for a note's gain, whose steps are easily heard.
const GAIN_S: f32 = 0.008;
/// A gain goes no lower than this, −140 dB, so that the ratio of any two is known.
const LEAST_GAIN: f32 = 1e-7;
/// Nor a volume than this, −80 dB, so that a muted bow still has a note to bring back.
const LEAST_VOLUME: f32 = 1e-4;
/// A first note's string takes no less than this, from which it can still be turned up.
const LEAST_FIRST_VOLUME: f32 = 0.05;
/// The share of its way that the fader goes in a tick, toward a note that needs it higher.
const RISE: f32 = 0.12;

/// One note's.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Gain {
    now: Smoother,
    asked: f32,
    /// The factor by which it moved in the last tick.
    moved: f32,
}

impl Gain {
    pub fn at(gain: f32) -> Self {
        let asked = gain.max(LEAST_GAIN);
        Self {
            now: Smoother::at(asked),
            asked,
            moved: 1.0,
        }
    }

    pub fn ask(&mut self, gain: f32) {
        self.asked = gain.max(LEAST_GAIN);
    }

    pub fn tick(&mut self) {
        let before = self.now.value();
        self.moved = self.now.follow(self.asked, GAIN_S) / before;
    }

    /// Whether it is off, and stays so. It then has no say in what the others do.
    fn is_off(&self) -> bool {
        self.asked == LEAST_GAIN && self.moved == 1.0
    }
}

/// The part of every note's gain that the fader takes.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct SharedGain(pub f32);

impl SharedGain {
    /// For a note that starts from silence. Its string takes as much as it can, and leaves room for a louder one.
    pub fn for_first(gain: &Gain) -> Self {
        Self(gain.asked / gain.asked.clamp(LEAST_FIRST_VOLUME, 1.0))
    }

    /// Whether it hides all sound, which a note of `gain` would bring back.
    pub fn would_unmute(self, gain: &Gain) -> bool {
        self.0 < MUTED && gain.asked >= MUTED
    }

    /// Moves on by a tick with the `gains` of the notes that are heard.
    pub fn follow<'a>(&mut self, gains: impl Iterator<Item = &'a Gain>) {
        let mut loudest = 0.0_f32;
        let mut least_moved = f32::INFINITY;
        let mut most_moved = 0.0_f32;
        for gain in gains.filter(|gain| !gain.is_off()) {
            loudest = loudest.max(gain.now.value());
            least_moved = least_moved.min(gain.moved);
            most_moved = most_moved.max(gain.moved);
        }
        if loudest == 0.0 {
            return;
        }
        let shared_move = least_moved.max(1.0) * most_moved.min(1.0);
        // The fader goes past 1 only as far as it must, or later notes would be played too softly.
        let highest = self.0.max(loudest).max(1.0);
        self.0 = (self.0 * shared_move).clamp(LEAST_GAIN, highest);
        self.0 += RISE * (loudest - self.0).max(0.0);
    }

    /// As the fader applies it: the least gain is silence, even under a first note.
    pub fn heard(self) -> f32 {
        if self.0 < 2.0 * LEAST_GAIN / LEAST_FIRST_VOLUME {
            0.0
        } else {
            self.0
        }
    }

    /// The volume of a note that has `gain`, and an `own` one besides.
    pub fn volume(self, gain: &Gain, own: &Gain) -> f32 {
        ((gain.now.value() / self.0).min(1.0) * own.now.value()).max(LEAST_VOLUME)
    }
}
