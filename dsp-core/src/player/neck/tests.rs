//! The same rules on a neck that no instrument has: a guitar's six strings.

use super::*;
use bytemuck::Zeroable;

const OPEN: [f32; 6] = [40.0, 45.0, 50.0, 55.0, 59.0, 64.0];

struct Guitar {
    style: Style,
    neck: Neck<6>,
    notes: NoteTable,
    on_strings: [NoteState; 6],
    count: usize,
}

impl Guitar {
    fn new(slurs: Slurs, widest_slur_st: f32) -> Self {
        Self {
            style: Style {
                slurs,
                widest_slur_st,
                tolerance_st: 0.5,
                repeats_on_same_string: true,
            },
            neck: Neck::zeroed(),
            notes: Zeroable::zeroed(),
            on_strings: Zeroable::zeroed(),
            count: 0,
        }
    }

    fn strings(&mut self) -> [StringState; 6] {
        core::array::from_fn(|string| {
            self.on_strings[string].follow(&self.notes);
            StringState {
                note: self.on_strings[string],
                open_pitch: OPEN[string],
                rings: true,
            }
        })
    }

    fn press(&mut self, pitch: f32) -> Choice {
        self.count += 1;
        self.notes[self.count] = NoteState {
            slot: self.count,
            serial: self.count as u64,
            held: true,
            pressed: true,
            ..NoteState::unkeyed(pitch, 1.0)
        };
        let strings = self.strings();
        let note = self.notes[self.count];
        let choice = self.style.choose(&strings, &note);
        match choice {
            Choice::Slur(string) => self.neck.slur(&self.style, &strings, string),
            Choice::Stroke(string) => self.neck.stroke(&self.style, &strings, string),
            Choice::Wait => self.neck.wait(&self.style, &note),
        }
        if let Choice::Slur(string) | Choice::Stroke(string) = choice {
            self.on_strings[string] = note;
        }
        choice
    }

    fn wait(&mut self) {
        self.notes.iter_mut().for_each(|note| note.age_s += 0.1);
    }

    /// Lifts a key. Returns the string and the pitch of the return that follows.
    fn lift(&mut self, pitch: f32) -> Option<(usize, f32)> {
        for note in self.notes.iter_mut().filter(|note| note.key_pitch == pitch) {
            note.held = false;
            note.pressed = false;
            note.damper = 1.0;
        }
        let strings = self.strings();
        let back = (0..6).find_map(|melody| {
            self.neck
                .take_return(&self.style, &strings, melody, &self.notes, None)
        })?;
        self.on_strings[back.string] = back.note;
        Some((back.string, back.note.key_pitch))
    }
}

#[test]
fn a_chord_fills_the_strings_and_then_its_oldest_inner_note_yields() {
    for slurs in [Slurs::FromNewest, Slurs::FromNearest] {
        let mut guitar = Guitar::new(slurs, 5.5);
        let choices = [57.0, 56.0, 41.0, 42.0, 70.0, 43.0, 71.0].map(|pitch| guitar.press(pitch));
        assert_eq!(choices, [3, 2, 0, 1, 5, 4, 3].map(Choice::Stroke));
    }
}

#[test]
fn slurs_return_through_every_key_that_is_still_down() {
    for slurs in [Slurs::FromNewest, Slurs::FromNearest] {
        let mut guitar = Guitar::new(slurs, 5.5);
        assert_eq!(guitar.press(56.0), Choice::Stroke(3));
        for pitch in [58.0, 60.0] {
            guitar.wait();
            assert_eq!(guitar.press(pitch), Choice::Slur(3));
        }
        guitar.wait();
        assert_eq!(guitar.lift(60.0), Some((3, 58.0)));
        assert_eq!(guitar.lift(58.0), Some((3, 56.0)));
        assert_eq!(guitar.lift(56.0), None);
        assert!(!guitar.neck.owes_any());
    }
}

#[test]
fn a_step_from_an_older_note_is_a_slur_only_where_each_string_has_a_melody() {
    for (slurs, wanted) in [
        (Slurs::FromNewest, Choice::Stroke(0)),
        (Slurs::FromNearest, Choice::Slur(1)),
    ] {
        let mut guitar = Guitar::new(slurs, 5.5);
        guitar.press(46.0);
        guitar.wait();
        assert_eq!(guitar.press(67.0), Choice::Stroke(5));
        guitar.wait();
        assert_eq!(guitar.press(48.0), wanted);
    }
}

#[test]
fn a_repeated_key_keeps_its_string_though_a_better_one_is_free() {
    let mut guitar = Guitar::new(Slurs::FromNearest, 0.0);
    guitar.press(65.0);
    assert_eq!(guitar.press(66.0), Choice::Stroke(4));
    guitar.wait();
    guitar.lift(65.0);
    guitar.lift(66.0);
    assert_eq!(guitar.press(66.0), Choice::Stroke(4));
}

#[test]
fn a_key_that_was_left_out_is_not_taken_for_one_64_notes_later() {
    let mut guitar = Guitar::new(Slurs::FromNewest, 0.0);
    guitar.press(50.0);
    let first = guitar.notes[1];
    guitar.neck.wait(&guitar.style, &first);
    guitar.notes[2] = NoteState {
        slot: 2,
        serial: first.serial + 64,
        ..first
    };
    let strings = guitar.strings();
    assert!(guitar.neck.take_left_out(&strings, &guitar.notes).is_none());
}
