//! Which note yields when there are too few strings, voices or places in the note table.

use super::note::{CHORD_S, NoteState, NoteTable, OVERLAP_S};
use super::voice::Voice;
use core::cmp::Ordering;

/// For this long a top note that only the pedal holds is still the tune.
const TUNE_S: f32 = 1.0;
/// The tune may fall by an octave to a note that is as loud, and by a tone to any. Accompaniment is softer.
const WIDEST_FALL_ST: f32 = 12.5;
const STEP_ST: f32 = 2.5;

/// What keeps a note sounding, from the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Hold {
    Nothing,
    /// It is held, but its volume is off.
    Muted,
    Pedal,
    Key,
}

/// A note's place in the harmony, from the least missed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Inner,
    /// A new note just under an older top one. It is the tune's next note if that is about to end.
    Heir,
    Bass,
    Top,
}

/// How strongly a note holds on to its string. Fields compare in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    hold: Hold,
    part: Part,
    serial: u64,
}

impl Hold {
    fn of(note: &NoteState) -> Self {
        if note.choked || !note.is_sustained() {
            Self::Nothing
        } else if note.is_muted() {
            Self::Muted
        } else if note.pressed {
            Self::Key
        } else {
            Self::Pedal
        }
    }
}

const UP: f32 = 1.0;
const DOWN: f32 = -1.0;

/// Orders notes by how far they lie in `direction`. Of two at one pitch, the newer is the further.
fn furthest(direction: f32) -> impl Fn(&&NoteState, &&NoteState) -> Ordering {
    move |a, b| {
        let by_pitch = (direction * a.key_pitch).total_cmp(&(direction * b.key_pitch));
        by_pitch.then(a.serial.cmp(&b.serial))
    }
}

/// The serial numbers of the notes that are no inner parts.
struct OuterParts {
    top: u64,
    bass: u64,
    heir: Option<u64>,
}

impl OuterParts {
    fn of<'a>(notes: impl Iterator<Item = &'a NoteState> + Clone) -> Option<Self> {
        let top = notes.clone().max_by(furthest(UP))?;
        let bass = notes.clone().max_by(furthest(DOWN))?;
        let heir = notes
            .filter(|note| note.serial != top.serial)
            .max_by(furthest(UP))
            .filter(|note| note.age_s < OVERLAP_S && note.age_s + CHORD_S < top.age_s);
        Some(Self {
            top: top.serial,
            bass: bass.serial,
            heir: heir.map(|note| note.serial),
        })
    }

    fn part(&self, note: &NoteState) -> Part {
        match note.serial {
            serial if serial == self.top => Part::Top,
            serial if serial == self.bass => Part::Bass,
            serial if Some(serial) == self.heir => Part::Heir,
            _ => Part::Inner,
        }
    }
}

/// Whether `next` takes the tune down from `top`.
fn carries_on(top: &NoteState, next: &NoteState) -> bool {
    let share = (next.velocity / top.velocity).min(1.0);
    let reach_st = (WIDEST_FALL_ST * share * share * share).max(STEP_ST);
    let is_near = (0.0..reach_st).contains(&(top.key_pitch - next.key_pitch));
    is_near && next.age_s + CHORD_S < top.age_s
}

/// The serial number of the tune's note, if only a pedal holds it.
pub(super) fn pedalled_tune<'a>(notes: impl Iterator<Item = &'a NoteState> + Clone) -> Option<u64> {
    let heard = notes.filter(|note| Hold::of(note) >= Hold::Pedal);
    let is_past =
        |note: &NoteState| note.age_s > TUNE_S || heard.clone().any(|next| carries_on(note, next));
    let present = heard.clone().filter(|note| note.pressed || !is_past(note));
    let top = present.max_by(furthest(UP))?;
    (!top.pressed).then_some(top.serial)
}

/// The number of the note that yields: a released one first, then a muted one, and then one that only a pedal holds.
/// The [`pedalled_tune`] counts as if its key were down.
/// Among held notes it is an inner one, the oldest first; then the bass, and the top note last.
/// Every instrument and the keyboard steal by this one rule.
pub(crate) fn weakest<'a>(notes: impl Iterator<Item = (usize, &'a NoteState)> + Clone) -> usize {
    let holds = notes.clone().map(|(_, note)| Hold::of(note));
    let least = holds.min().unwrap_or(Hold::Nothing);
    let outer = (least > Hold::Nothing)
        .then(|| OuterParts::of(notes.clone().map(|(_, note)| note)))
        .flatten();
    let tune = (least == Hold::Pedal)
        .then(|| pedalled_tune(notes.clone().map(|(_, note)| note)))
        .flatten();
    let weakest = notes.min_by_key(|(_, note)| Claim {
        hold: if tune == Some(note.serial) {
            Hold::Key
        } else {
            Hold::of(note)
        },
        part: outer.as_ref().map_or(Part::Inner, |all| all.part(note)),
        serial: note.serial,
    });
    weakest.map_or(0, |(index, _)| index)
}

fn is_live(voice: &Voice) -> bool {
    voice.sounding && !voice.stolen
}

/// Finds a voice for a new note. Past `limit` sounding voices, the weakest is choked, and dies away
/// while the new note takes one of the spare voices that `voices` has besides.
pub(crate) fn make_room(voices: &mut [Voice], notes: &NoteTable, limit: usize) -> usize {
    // Keys may have come up since the last tick.
    for voice in voices.iter_mut().filter(|voice| is_live(voice)) {
        voice.note.follow(notes);
    }
    let live = voices
        .iter()
        .enumerate()
        .filter(|(_, voice)| is_live(voice));
    if live.clone().count() >= limit {
        let index = weakest(live.map(|(index, voice)| (index, &voice.note)));
        voices[index].steal();
    }
    let free = voices.iter().position(|voice| !voice.sounding);
    free.unwrap_or_else(|| most_faded(voices))
}

/// The stolen voice that has died furthest, and so clicks least if it is cut off.
fn most_faded(voices: &[Voice]) -> usize {
    let stolen = voices.iter().enumerate().filter(|(_, voice)| voice.stolen);
    let faded = stolen.max_by(|(_, a), (_, b)| a.damped_nepers.total_cmp(&b.damped_nepers));
    faded.map_or(0, |(index, _)| index)
}
