//! What the player's hands take from a string, besides the release of its key. All is voicing.

use crate::TICK_S;
use crate::math::curve;

/// A damped string is opened again, and held at this decay rate for this long while the finger leaves.
const LIFTING_PER_S: f32 = 200.0;
const LIFTING_S: f32 = 0.04;
/// The hand leaves an idle string on the ridge nearly free: with this decay rate, from this share of Sawari up.
const FREE_PER_S: f32 = 0.2;
const FREE_FROM: f32 = 0.4;
/// Keshi: this long after the key, the hand comes down with this decay rate.
const KESHI_S: f32 = 0.045;
const KESHI_PER_S: f32 = 90.0;

/// The hand on one string, from the start of a note.
#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(super) struct Muting {
    age_s: f32,
    pub is_keshi: bool,
    /// The time that the finger still needs to leave.
    lifting_s: f32,
}

impl Muting {
    /// For a note that the hand will stop at once.
    pub fn keshi() -> Self {
        Self {
            is_keshi: true,
            ..Self::default()
        }
    }

    /// For a string whose note has ended, and whose finger now leaves.
    pub fn lifting() -> Self {
        Self {
            lifting_s: LIFTING_S,
            ..Self::default()
        }
    }

    pub fn tick(&mut self) {
        self.age_s += TICK_S;
        self.lifting_s = (self.lifting_s - TICK_S).max(0.0);
    }

    fn is_lifting(&self) -> bool {
        self.lifting_s > 0.0
    }

    /// The decay rate with which keshi stops the string.
    pub fn keshi_per_s(&self) -> f32 {
        if self.is_keshi && self.age_s > KESHI_S {
            KESHI_PER_S
        } else {
            0.0
        }
    }

    /// The decay rate that the hand adds. `sawari` is this string's, from 0 to 1.
    pub fn decay_per_s(&self, is_played: bool, sawari: f32, resting_per_s: f32) -> f32 {
        if self.is_lifting() {
            return LIFTING_PER_S;
        }
        let mut decay_per_s = self.keshi_per_s();
        if !is_played {
            decay_per_s += curve(sawari / FREE_FROM, [resting_per_s, FREE_PER_S]);
        }
        decay_per_s
    }
}
