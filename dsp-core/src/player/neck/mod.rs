//! The left hand on a neck of any number of strings.
//!
//! [`Style`] chooses a key's string. [`Neck`] remembers which notes have displaced a key that may
//! still be down, so that in a trill, lifting the upper finger returns to the lower note.

mod choice;
#[cfg(test)]
mod tests;

pub(crate) use choice::{Choice, Slurs, StringState, Style};

use super::note::{NoteHandle, NoteState, NoteTable};
use choice::newest;

/// A slur back to a key that is still down.
pub(crate) struct Return {
    pub string: usize,
    pub note: NoteHandle,
}

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Neck<const STRINGS: usize> {
    /// For each melody: whether a return is due when its key comes up.
    owes_return: [bool; STRINGS],
}

impl Slurs {
    /// The melody that a note on `string` belongs to.
    fn melody_on(self, string: usize) -> usize {
        match self {
            Self::FromNewest => 0,
            Self::FromNearest => string,
        }
    }

    /// The string that now carries `melody`.
    fn string_of(self, melody: usize, strings: &[StringState]) -> usize {
        match self {
            Self::FromNewest => newest(strings),
            Self::FromNearest => melody,
        }
    }
}

impl<const STRINGS: usize> Neck<STRINGS> {
    /// Notes that a key has been slurred onto `string`.
    pub(crate) fn slur(&mut self, style: &Style, string: usize) {
        self.owes_return[style.slurs.melody_on(string)] = true;
    }

    /// Notes that a key is about to sound `string` anew.
    pub(crate) fn stroke(
        &mut self,
        style: &Style,
        strings: &[StringState; STRINGS],
        string: usize,
    ) {
        let melody = style.slurs.melody_on(string);
        let is_pressed = strings[style.slurs.string_of(melody, strings)].note.pressed;
        match style.slurs {
            // The melody moves on to the stroke. It keeps only a return that is already due.
            Slurs::FromNewest => self.owes_return[melody] &= !is_pressed,
            // A stroke that takes the string from a key that is down will give it back.
            Slurs::FromNearest => self.owes_return[melody] |= is_pressed,
        }
    }

    /// Notes that `string` has a note from which there is no returning.
    pub(crate) fn forget(&mut self, style: &Style, string: usize) {
        self.owes_return[style.slurs.melody_on(string)] = false;
    }

    /// Whether any melody may ask for a return.
    pub(crate) fn owes_any(&self) -> bool {
        self.owes_return.contains(&true)
    }

    /// The return that `melody` must now make, if any. There are at most as many melodies as strings.
    /// A key that is just `arriving` has lost no string, and keeps the one whose note it repeats.
    pub(crate) fn take_return(
        &mut self,
        style: &Style,
        strings: &[StringState; STRINGS],
        melody: usize,
        notes: &NoteTable,
        arriving: Option<&NoteState>,
    ) -> Option<Return> {
        let string = style.slurs.string_of(melody, strings);
        let own = &strings[string].note;
        let is_repeated = arriving.is_some_and(|note| note.key_pitch == own.key_pitch);
        if !self.owes_return[melody] || own.pressed || is_repeated {
            return None;
        }
        let placed = strings.iter().map(|string| &string.note).chain(arriving);
        let note = waiting(notes, placed).filter(|note| match style.slurs {
            Slurs::FromNewest => style.sliding(strings, note.state.key_pitch).is_some(),
            Slurs::FromNearest => true,
        });
        // The key that it returns to may itself have displaced another.
        self.owes_return[melody] = note.is_some();
        note.map(|note| Return { string, note })
    }
}

/// The newest key that is still down but has lost its string: it is none of the `placed` notes.
fn waiting<'a>(
    notes: &NoteTable,
    placed: impl Iterator<Item = &'a NoteState> + Clone,
) -> Option<NoteHandle> {
    let waits =
        |note: &NoteState| note.pressed && placed.clone().all(|other| other.serial != note.serial);
    let slot = (0..notes.len())
        .filter(|&slot| waits(&notes[slot]))
        .max_by_key(|&slot| notes[slot].serial)?;
    Some(NoteHandle::new(slot, notes))
}
