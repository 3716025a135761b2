//! The ways of sounding a string, and which of them a key gets.

use crate::TICK_S;
use crate::params::{Param, Settings};
use crate::player::{CHORD_S, NoteState, Slur};

/// Alternating strokes start downward again after a pause this long. Voicing.
const PHRASE_S: f32 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Technique {
    /// Down through the string onto the skin.
    Tataki,
    /// A softer upstroke that misses the skin.
    Sukui,
    /// Those two by turns.
    Alternate,
    /// A pluck with a finger of the left hand.
    Hajiki,
    /// A finger of the left hand taps the string onto the neck.
    Uchi,
    /// A slide to the note.
    Suri,
    /// A stroke that the hand stops at once.
    Keshi,
}

impl Technique {
    /// In the order of the parameter's choices.
    const ALL: [Self; 7] = [
        Self::Tataki,
        Self::Sukui,
        Self::Alternate,
        Self::Hajiki,
        Self::Uchi,
        Self::Suri,
        Self::Keshi,
    ];

    /// How the left hand gets from one key to another that overlaps it.
    pub fn legato(from: &NoteState, to: &NoteState) -> Self {
        match Slur::between(from, to) {
            Slur::HammerOn => Self::Uchi,
            Slur::PullOff => Self::Hajiki,
            Slur::Slide => Self::Suri,
        }
    }
}

/// Keeps track of down and up strokes.
#[derive(bytemuck::Zeroable)]
pub(super) struct Alternation {
    went_down: bool,
    since_stroke_s: f32,
}

impl Alternation {
    /// Before the first stroke.
    pub const RESTED: Self = Self {
        went_down: false,
        since_stroke_s: f32::MAX,
    };

    pub fn tick(&mut self) {
        self.since_stroke_s += TICK_S;
    }

    /// The chosen technique for a stroke that starts now. A chord's strokes all go the same way.
    pub fn next(&mut self, settings: &Settings) -> Technique {
        let technique = settings.pick(Param::Technique, &Technique::ALL);
        let alternates = technique == Technique::Alternate;
        if self.since_stroke_s > CHORD_S {
            let starts_phrase = self.since_stroke_s > PHRASE_S;
            self.went_down = !alternates || !self.went_down || starts_phrase;
        }
        self.since_stroke_s = 0.0;
        if alternates && !self.went_down {
            Technique::Sukui
        } else {
            technique
        }
    }
}
