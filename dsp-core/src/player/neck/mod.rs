//! The left hand on a neck of any number of strings.
//!
//! [`Style`] chooses a key's string. [`Neck`] looks after the keys that are down and have none: in a
//! trill, lifting the upper finger returns to the lower note, and a chord's outer notes get theirs back.

mod choice;
mod slur;
#[cfg(test)]
mod tests;

pub(crate) use choice::{Choice, Slurs, StringState, Style};
pub(crate) use slur::{OPEN_ST, Slur};

use super::note::{CHORD_S, MAX_NOTES, NoteState, NoteTable, OVERLAP_S};
use choice::{keeps_tune, newest, yielding};

/// A note that loses its string this young has hardly been heard.
const UNHEARD_S: f32 = 0.06;

/// A slur back to a key that is still down.
pub(crate) struct Return {
    pub string: usize,
    pub note: NoteState,
}

/// It has up to `STRINGS`.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Neck<const STRINGS: usize> {
    /// For each melody: whether a return is due when its key comes up.
    owes_return: [bool; STRINGS],
    /// Whether the keys without a string belong to a chord, and not to one melody's slurs.
    is_crowded: bool,
    /// The new notes that have no string, and have yet to be heard.
    unheard: NoteSet,
    /// The keys that are down and have no string for want of one, and not through a slur.
    left_out: NoteSet,
}

/// For each slot of the table, the serial number of a note that was there, or 0.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct NoteSet([u64; MAX_NOTES]);

impl NoteSet {
    fn of(notes: impl Iterator<Item = NoteState>) -> Self {
        let mut set = Self([0; MAX_NOTES]);
        notes.for_each(|note| set.add(&note));
        set
    }

    fn add(&mut self, note: &NoteState) {
        self.0[note.slot % MAX_NOTES] = note.serial;
    }

    fn has(&self, note: &NoteState) -> bool {
        self.0[note.slot % MAX_NOTES] == note.serial
    }

    fn is_empty(&self) -> bool {
        self.0 == [0; MAX_NOTES]
    }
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
    /// Notes that a key is about to be slurred onto `string`.
    pub(crate) fn slur(&mut self, style: &Style, strings: &[StringState], string: usize) {
        self.owes_return[style.slurs.melody_on(string)] = true;
        self.join(style, strings, string);
    }

    /// Notes that a key is about to sound `string` anew.
    pub(crate) fn stroke(&mut self, style: &Style, strings: &[StringState], string: usize) {
        let melody = style.slurs.melody_on(string);
        let is_pressed = strings[style.slurs.string_of(melody, strings)].note.pressed;
        match style.slurs {
            // The melody moves on to the stroke. It keeps only a return that is already due.
            Slurs::FromNewest => self.owes_return[melody] &= !is_pressed,
            // A stroke that takes the string from a key that is down will give it back.
            Slurs::FromNearest => self.owes_return[melody] |= is_pressed,
        }
        let displaced = &strings[string].note;
        if displaced.pressed {
            self.left_out.add(displaced);
        }
        if displaced.pressed && displaced.age_s < UNHEARD_S {
            self.unheard.add(displaced);
        }
        self.join(style, strings, string);
    }

    /// A key on `string` makes a chord with those that are down on the others.
    fn join(&mut self, style: &Style, strings: &[StringState], string: usize) {
        let is_chord =
            (0..strings.len()).any(|other| other != string && strings[other].note.pressed);
        self.is_crowded |= is_chord && style.slurs == Slurs::FromNearest;
    }

    /// Notes that a key has got no string.
    pub(crate) fn wait(&mut self, style: &Style, note: &NoteState) {
        self.unheard.add(note);
        self.left_out.add(note);
        self.is_crowded |= style.slurs == Slurs::FromNearest;
    }

    /// Notes that `string` has a note from which there is no returning.
    pub(crate) fn forget(&mut self, style: &Style, string: usize) {
        self.owes_return[style.slurs.melody_on(string)] = false;
    }

    /// Whether a return or a latecomer may be due.
    pub(crate) fn owes_any(&self) -> bool {
        self.owes_return.contains(&true) || self.is_crowded || !self.unheard.is_empty()
    }

    /// The return that `melody` must now make, if any. There are at most as many melodies as strings.
    /// A key that is just `arriving` has lost no string, and keeps the one whose note it repeats.
    pub(crate) fn take_return(
        &mut self,
        style: &Style,
        strings: &[StringState],
        melody: usize,
        notes: &NoteTable,
        arriving: Option<&NoteState>,
    ) -> Option<Return> {
        let string = style.slurs.string_of(melody, strings);
        let own = &strings[string].note;
        if arriving.is_some_and(|note| note.key_pitch == own.key_pitch) {
            return None;
        }
        let placed = strings.iter().map(|string| &string.note).chain(arriving);
        let waiting = waiting(notes, placed.clone());
        self.is_crowded &= waiting.clone().next().is_some();
        let note = if self.is_crowded {
            // A note that the pedal holds gives way to a later one, but not to the rest of its chord.
            let is_pedalled = own.held && !own.pressed;
            let rivals = waiting.filter(|note| !is_pedalled || precedes(own, note));
            let (note, is_outer) = most_missed(rivals, placed)?;
            let takes_it = is_outer && yielding(strings, &note) == Some(string);
            let is_free = !own.pressed && !keeps_tune(strings, string, &note);
            (takes_it || is_free).then_some(note)
        } else if self.owes_return[melody] && !own.pressed {
            let slurred = waiting.filter(|note| note.may_slur_from(own));
            let newest = slurred.max_by_key(|note| note.serial);
            let note = newest.filter(|note| match style.slurs {
                Slurs::FromNewest => style.sliding(strings, note.key_pitch).is_some(),
                Slurs::FromNearest => true,
            });
            // The key that it returns to may itself have displaced another.
            self.owes_return[melody] = note.is_some();
            note
        } else {
            None
        };
        note.map(|note| Return { string, note })
    }

    /// A key that must be played now, a little late: it has no string only because an earlier key,
    /// which it follows in legato, had not yet come up.
    pub(crate) fn take_latecomer(
        &mut self,
        strings: &[StringState],
        notes: &NoteTable,
    ) -> Option<NoteState> {
        let placed = strings.iter().map(|string| &string.note);
        let unheard = self.unheard;
        let fresh = waiting(notes, placed.clone())
            .filter(|note| unheard.has(note) && note.age_s < OVERLAP_S);
        self.unheard = NoteSet::of(fresh.clone());

        let (note, _) = most_missed(fresh, placed.clone())?;
        let makes_way = |string: usize| {
            let earlier = &strings[string].note;
            !earlier.pressed && precedes(earlier, &note) && !keeps_tune(strings, string, &note)
        };
        if !(0..strings.len()).any(makes_way) {
            return None;
        }
        self.unheard.0[note.slot % MAX_NOTES] = 0;
        Some(note)
    }

    pub(crate) fn has_left_out(&self) -> bool {
        !self.left_out.is_empty()
    }

    /// The most missed of the keys that were left without a string, once one is free for a bow.
    pub(crate) fn take_left_out(
        &mut self,
        strings: &[StringState],
        notes: &NoteTable,
    ) -> Option<NoteState> {
        let placed = strings.iter().map(|string| &string.note);
        let before = self.left_out;
        let left_out = waiting(notes, placed.clone()).filter(|note| before.has(note));
        self.left_out = NoteSet::of(left_out.clone());

        // The keys of a chord do not come up quite together.
        let is_long_up =
            |note: &NoteState| !note.is_keyed() || note.age_s > note.pressed_s + CHORD_S;
        if !placed.clone().any(|note| !note.held && is_long_up(note)) {
            return None;
        }
        most_missed(left_out, placed).map(|(note, _)| note)
    }
}

/// Whether `earlier` began before the chord of `later`.
fn precedes(earlier: &NoteState, later: &NoteState) -> bool {
    earlier.age_s > later.age_s + CHORD_S
}

/// The keys that are down and have no string: they are none of the `placed` notes.
fn waiting<'a>(
    notes: &NoteTable,
    placed: impl Iterator<Item = &'a NoteState> + Clone,
) -> impl Iterator<Item = NoteState> + Clone {
    let waits = move |note: &&NoteState| {
        note.pressed && placed.clone().all(|other| other.serial != note.serial)
    };
    notes.iter().filter(waits).copied()
}

/// Of the `waiting` notes, the chord's top one, or else its bass, or else the highest. It also tells
/// whether that is an outer note.
fn most_missed<'a>(
    waiting: impl Iterator<Item = NoteState> + Clone,
    placed: impl Iterator<Item = &'a NoteState> + Clone,
) -> Option<(NoteState, bool)> {
    let by_pitch = |a: &NoteState, b: &NoteState| a.key_pitch.total_cmp(&b.key_pitch);
    let highest = waiting.clone().max_by(by_pitch)?;
    let lowest = waiting.min_by(by_pitch)?;
    let mut pitches = placed
        .filter(|note| note.pressed)
        .map(|note| note.key_pitch);
    let is_top = pitches.clone().all(|pitch| pitch < highest.key_pitch);
    let is_bass = pitches.all(|pitch| pitch > lowest.key_pitch);
    let note = if is_bass && !is_top { lowest } else { highest };
    Some((note, is_top || is_bass))
}
