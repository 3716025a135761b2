//! Which string takes a key, and what the left hand makes of overlapping keys.

use super::STRINGS;
use super::string::{OPEN_ST, ShamisenString};
use super::technique::Technique;
use crate::instruments::{CHORD_S, NoteState};

/// In legato, a step this wide or a touch this light is a slide.
const SLIDE_ST: f32 = 3.5;
const SLIDE_VELOCITY: f32 = 0.35;
/// The widest slide, in semitones.
const REACH_ST: f32 = 12.5;

/// The string for a new stroke at `pitch`. A player takes the highest string that reaches the note.
/// If that is held, another stands in, scaled to suit if need be; if all are, the weakest claim yields.
pub(super) fn choose(
    courses: &[ShamisenString; STRINGS],
    open: &[f32; STRINGS],
    pitch: f32,
) -> usize {
    let natural = open
        .iter()
        .rposition(|open| pitch > open - OPEN_ST)
        .unwrap_or(0);
    let is_free = |&string: &usize| !courses[string].voice.hand.touch.held;
    let free = (0..=natural)
        .rev()
        .chain(natural + 1..STRINGS)
        .find(is_free);
    free.or_else(|| (0..STRINGS).min_by_key(|&string| courses[string].voice.hand.claim()))
        .unwrap_or(0)
}

/// The string whose finger could move to `pitch`: that of the newest note, if it still rings,
/// is not part of the same chord, and reaches.
pub(super) fn ringing(
    courses: &[ShamisenString; STRINGS],
    open: &[f32; STRINGS],
    pitch: f32,
) -> Option<usize> {
    let string = (0..STRINGS).max_by_key(|&string| courses[string].voice.hand.touch.serial)?;
    let course = &courses[string];
    let hand = &courses[string].voice.hand;
    let step = (pitch - hand.touch.key_pitch).abs();
    let reaches = pitch > open[string] - OPEN_ST && step > OPEN_ST && step < REACH_ST;
    (hand.is_keyed() && hand.touch.age_s > CHORD_S && reaches && !course.is_silent())
        .then_some(string)
}

/// How the left hand gets from one key to another that overlaps it.
pub(super) fn legato(from: &NoteState, to: &NoteState) -> Technique {
    let step = to.key_pitch - from.key_pitch;
    if step.abs() > SLIDE_ST || to.velocity < SLIDE_VELOCITY {
        Technique::Suri
    } else if step < 0.0 {
        Technique::Hajiki
    } else {
        Technique::Uchi
    }
}
