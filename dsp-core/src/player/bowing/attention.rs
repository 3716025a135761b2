//! Notices that the string whistles or scratches when it should sing.
//!
//! Either can last under a force at which the note would hold too, so a player must start it
//! again. All constants are voicing.

use crate::TICK_S;

/// The player bites again after this many periods without the note, but not within this time.
const PATIENCE_PERIODS: f32 = 3.0;
const PATIENCE_S: f32 = 0.02;
/// After so many bites in vain, the player leaves it at that until the bow next turns: the string cannot sing.
const MOST_BITES: u32 = 3;
/// Those are forgotten once the note has held for this long.
const SUCCESS_S: f32 = 0.25;
/// Slips cannot keep time with a pitch that moves by more than this share in a period, as no vibrato does. The player
/// then waits for this many periods after it has come to rest.
const FAST_MOVE: f32 = 0.04;
const WAITING_PERIODS: f32 = 2.0;

#[derive(bytemuck::Zeroable)]
pub(super) struct Attention {
    /// It rises with the time spent off the note, and sinks half as fast on it.
    lost_s: f32,
    sung_s: f32,
    bites: u32,
    /// What the string was meant to sound in the last tick.
    hz: f32,
    waiting_periods: f32,
}

impl Attention {
    /// Listens for a tick to a string that should sound `hz`. Returns whether to bite again.
    pub fn listen(&mut self, sings: bool, hz: f32) -> bool {
        let periods = hz * TICK_S;
        if (self.hz / hz - 1.0).abs() > FAST_MOVE * periods {
            self.waiting_periods = WAITING_PERIODS;
        }
        self.hz = hz;
        if self.waiting_periods > 0.0 {
            self.waiting_periods -= periods;
            return false;
        }
        if sings {
            self.lost_s = (self.lost_s - 0.5 * TICK_S).max(0.0);
            self.sung_s += TICK_S;
            if self.sung_s > SUCCESS_S {
                self.bites = 0;
            }
            return false;
        }
        self.sung_s = 0.0;
        self.lost_s += TICK_S;
        let bites = self.lost_s > PATIENCE_S.max(PATIENCE_PERIODS / hz) && self.bites < MOST_BITES;
        if bites {
            self.lost_s = 0.0;
            self.bites += 1;
        }
        bites
    }
}
