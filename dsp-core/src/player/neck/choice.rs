//! Which string takes a key, and whether it is slurred onto it.

use crate::player::note::{CHORD_S, NoteState, OVERLAP_S};
use crate::player::stealing::{pedalled_tune, weakest};

/// A string, as the player sees it. An instrument lists its strings lowest first.
#[derive(Clone, Copy)]
pub(crate) struct StringState {
    /// The note that it was last given.
    pub note: NoteState,
    pub open_pitch: f32,
    /// Whether it can still be heard.
    pub rings: bool,
}

/// Which notes a new key may be slurred from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Slurs {
    /// There is one melody, on the string of the newest note. A key is slurred if that note's key
    /// is still down and the finger can reach.
    FromNewest,
    /// Each string has a melody of its own. A key is slurred from the nearest held note, and by any
    /// step from one that must yield to it.
    FromNearest,
}

/// How an instrument's strings are played.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub slurs: Slurs,
    /// Only a narrower step is slurred by choice; zero is never.
    pub widest_slur_st: f32,
    /// Pitches this near count as the same, so a key this far under an open string is played on it.
    pub tolerance_st: f32,
    /// Whether a repeated key goes back to its own string, though a better one is free.
    pub repeats_on_same_string: bool,
}

/// What a key does, and on which string.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choice {
    /// The string is sounded anew.
    Stroke(usize),
    /// The finger moves, and the string carries on.
    Slur(usize),
    /// It is an inner note, and every string has one that would be missed more.
    Wait,
}

impl StringState {
    fn step_st(&self, pitch: f32) -> f32 {
        (self.note.key_pitch - pitch).abs()
    }

    /// Whether its note is too old to be part of a chord with one that starts now.
    fn is_settled(&self) -> bool {
        self.note.age_s > CHORD_S
    }
}

/// The string of the newest note.
pub(super) fn newest(strings: &[StringState]) -> usize {
    let newest = (0..strings.len()).max_by_key(|&string| strings[string].note.serial);
    newest.unwrap_or(0)
}

/// The string whose released note `pitch` repeats, unless another has taken the tune since.
fn repeated(strings: &[StringState], pitch: f32) -> Option<usize> {
    strings.iter().position(|own| {
        let has_taken_over =
            |other: &StringState| other.note.held && other.note.age_s + CHORD_S < own.note.age_s;
        own.note.key_pitch == pitch && !own.note.held && !strings.iter().any(has_taken_over)
    })
}

/// The string whose note yields to `note`, unless that itself is the one to yield.
pub(super) fn yielding(strings: &[StringState], note: &NoteState) -> Option<usize> {
    let notes = strings.iter().map(|string| &string.note).chain([note]);
    Some(weakest(notes.enumerate())).filter(|&string| string < strings.len())
}

/// Whether `string` has the tune under the pedal, and `note` only accompanies it.
pub(super) fn keeps_tune(strings: &[StringState], string: usize, note: &NoteState) -> bool {
    let notes = strings.iter().map(|string| &string.note).chain([note]);
    pedalled_tune(notes) == Some(strings[string].note.serial)
}

/// Whether a slur to `pitch` would take the top note or the bass from a chord whose key is down.
fn is_outer(strings: &[StringState], string: usize, pitch: f32) -> bool {
    let own = &strings[string].note;
    let mut others = (0..strings.len())
        .filter(|&other| other != string)
        .map(|other| &strings[other].note);
    if !own.pressed {
        return false;
    }
    if pitch >= own.key_pitch {
        return others.all(|other| other.pressed && other.key_pitch > pitch);
    }
    // A lower note that came first, and was only overlapped in passing, is part of the same melody.
    let is_lower = |other: &NoteState| other.is_keyed() && other.key_pitch < own.key_pitch;
    let lead_s = |other: &NoteState| other.age_s - own.age_s;
    let has_joined = |other| is_lower(other) && lead_s(other) < CHORD_S;
    let has_stayed = |other: &NoteState| {
        is_lower(other) && (other.held || other.pressed_s - lead_s(other) > OVERLAP_S)
    };
    others.clone().any(has_joined) || others.all(has_stayed)
}

impl Style {
    /// What the key of `note` does.
    pub(crate) fn choose(&self, strings: &[StringState], note: &NoteState) -> Choice {
        let pitch = note.key_pitch;
        if self.repeats_on_same_string
            && let Some(string) = repeated(strings, pitch)
        {
            return Choice::Stroke(string);
        }
        // A finger that stays where it is would not be heard.
        let slur = |string: usize| match strings[string].step_st(pitch) {
            step_st if step_st > 0.0 && note.may_slur_from(&strings[string].note) => {
                Choice::Slur(string)
            }
            _ => Choice::Stroke(string),
        };
        if let Some(string) = self.slurred(strings, note)
            && (strings[string].note.is_muted() || !note.is_muted())
            && !keeps_tune(strings, string, note)
        {
            return slur(string);
        }
        if let Some(string) = self.free(strings, pitch) {
            return Choice::Stroke(string);
        }
        match yielding(strings, note) {
            Some(string) if self.slurs == Slurs::FromNearest && strings[string].is_settled() => {
                slur(string)
            }
            Some(string) => Choice::Stroke(string),
            None => Choice::Wait,
        }
    }

    /// The string from which `note` is slurred by choice.
    fn slurred(&self, strings: &[StringState], note: &NoteState) -> Option<usize> {
        let pitch = note.key_pitch;
        if note.keeps_to_channel {
            return strings.iter().position(|own| {
                let is_near = match self.slurs {
                    Slurs::FromNewest => self.slides(own, pitch),
                    Slurs::FromNearest => true,
                };
                is_near && own.note.pressed && note.may_slur_from(&own.note)
            });
        }
        let string = match self.slurs {
            Slurs::FromNewest => self
                .sliding(strings, pitch)
                .filter(|&string| strings[string].note.pressed),
            Slurs::FromNearest => nearest_held(strings, pitch)
                .filter(|&string| strings[string].step_st(pitch) < self.widest_slur_st),
        };
        string.filter(|&string| {
            note.may_slur_from(&strings[string].note) && !is_outer(strings, string, pitch)
        })
    }

    /// The string of the newest note, if it still rings and its finger could move to `pitch`.
    pub(crate) fn sliding(&self, strings: &[StringState], pitch: f32) -> Option<usize> {
        let index = newest(strings);
        self.slides(strings.get(index)?, pitch).then_some(index)
    }

    fn slides(&self, string: &StringState, pitch: f32) -> bool {
        let step_st = string.step_st(pitch);
        let is_a_step = step_st > self.tolerance_st && step_st < self.widest_slur_st;
        let carries = string.note.is_keyed() && string.is_settled() && string.rings;
        carries && is_a_step && self.reaches(string, pitch)
    }

    fn reaches(&self, string: &StringState, pitch: f32) -> bool {
        pitch > string.open_pitch - self.tolerance_st
    }

    /// A player takes the highest string that reaches the note. If that is held, a lower one stands
    /// in; failing that a higher one, scaled to suit.
    fn free(&self, strings: &[StringState], pitch: f32) -> Option<usize> {
        let natural = strings
            .iter()
            .rposition(|string| self.reaches(string, pitch));
        let above = natural.map_or(0, |string| string + 1);
        let mut by_preference = (0..above).rev().chain(above..strings.len());
        by_preference.find(|&string| !strings[string].note.held)
    }
}

/// The string whose held note is nearest to `pitch`, and is not part of the same chord.
fn nearest_held(strings: &[StringState], pitch: f32) -> Option<usize> {
    let step_st = |string: usize| strings[string].step_st(pitch);
    (0..strings.len())
        .filter(|&string| strings[string].note.held && strings[string].is_settled())
        .min_by(|&a, &b| step_st(a).total_cmp(&step_st(b)))
}
