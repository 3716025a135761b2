//! Which note yields when there are too few strings, voices or places in the note table.

use super::note::{NoteState, NoteTable, PEDAL_DOWN};
use super::voice::Voice;

/// How strongly a note holds on to its string. Fields compare in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    held: bool,
    pressed: bool,
    serial: u64,
}

/// The number of the note that yields: a released one first, then one that only the pedal holds,
/// and the oldest among equals. Every instrument and the keyboard steal by this one rule.
pub(crate) fn weakest<'a>(notes: impl Iterator<Item = (usize, &'a NoteState)>) -> usize {
    let weakest = notes.min_by_key(|(_, note)| Claim {
        held: note.held || (note.pedal >= PEDAL_DOWN && !note.choked),
        pressed: note.pressed,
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
        let index = weakest(live.map(|(index, voice)| (index, &voice.note.state)));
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
