//! Matches releases to presses when one key is pressed again before it has come up.
//!
//! That happens when notes on one key overlap, and also when a release has been lost. The two look
//! alike, so a key that may still be down is held *in doubt*, and let go if nothing more is heard.

use crate::TICK_S;
use crate::player::CHORD_S;

/// A release this soon after a second press is taken for the end of the first, overlapping note.
const OVERLAP_S: f32 = 0.25;
/// The same limit on a key whose last release seems to have been lost. There a second press and a
/// quick release are more likely a short note, so only a release quicker than a tap is an overlap.
const CLOSE_OVERLAP_S: f32 = 0.06;
/// How long a key stays in doubt after an overlap, when it very likely is still down.
const TRUST_S: f32 = 30.0;
/// How long it stays in doubt otherwise.
const DOUBT_S: f32 = 4.0;

#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(super) struct Presses {
    /// Presses that still await their release.
    count: u8,
    /// Time left before the key counts as released; zero while nothing is in doubt.
    doubt_s: f32,
    /// Whether a press was given up on, whose release may yet come.
    is_owed_release: bool,
    /// A release this soon after the last press ends an earlier note.
    overlap_s: f32,
}

impl Presses {
    /// The key goes down, `since_s` after it last did.
    pub fn press(&mut self, since_s: f32) {
        self.overlap_s = if since_s < CHORD_S {
            0.0
        } else if self.is_owed_release || self.is_in_doubt() {
            CLOSE_OVERLAP_S
        } else {
            OVERLAP_S
        };
        self.count = self.count.saturating_add(1);
        self.doubt_s = 0.0;
    }

    /// A release comes `since_s` after the last press. Tells whether the key is now up.
    pub fn release(&mut self, since_s: f32) -> bool {
        let overlaps = since_s < self.overlap_s;
        let is_the_owed_one = self.count == 1 && self.is_owed_release && overlaps;
        let stays_down = self.count > 1 || is_the_owed_one;
        if stays_down {
            self.count = (self.count - 1).max(1);
            self.is_owed_release = false;
            self.doubt_s = if overlaps { TRUST_S } else { DOUBT_S };
        }
        !stays_down
    }

    pub fn is_in_doubt(&self) -> bool {
        self.doubt_s > 0.0
    }

    /// Moves on by a tick, and tells whether a doubt has just run out.
    pub fn tick(&mut self) -> bool {
        if !self.is_in_doubt() {
            return false;
        }
        self.doubt_s -= TICK_S;
        !self.is_in_doubt()
    }

    /// The key is up, and no release is awaited.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Remembers that a press was given up on.
    pub fn owe_release(&mut self) {
        self.is_owed_release = true;
    }
}
