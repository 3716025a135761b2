//! Plays keys that land together one after another, down and up in turn.
//!
//! A key that comes up before its turn, or soon after, still gives a short note.

use super::controls::Way;
use super::event::{Event, NoteId, PlayedNote, mend};
use super::key::{KeyDown, MOST_RETUNED_ST};
use crate::TICK_S;
use crate::player::Note;
use bytemuck::Zeroable;

/// A chord gathers for this long after its first key.
const GATHER_S: f32 = 0.019;
/// After a rest this long, the hand starts downward again.
const PAUSE_S: f32 = 1.0;
/// A note sounds for this long, or for as long as its key was down if that is less.
const SHORTEST_S: f32 = 0.12;
/// The keys that can wait at once. A further one is played unstrummed.
const CAPACITY: usize = 32;

#[derive(Clone, Copy, Zeroable)]
struct Waiting {
    note: Note,
    press: KeyDown,
    /// As keyswitches had it when its key went down.
    way: Way,
    /// Since its key went down.
    age_s: f32,
    /// The age at which it sounds. It is infinite while its chord gathers.
    start_s: f32,
    has_started: bool,
    /// The age at which its key came up, or infinity; and how fast.
    lifted_s: f32,
    release_velocity: f32,
}

pub(super) enum Due {
    Press(Note, KeyDown, Way),
    Release(Note, NoteId, f32),
}

/// Zeroed, it has had a pause.
#[derive(Zeroable)]
pub(super) struct Strummer {
    /// The first `count` wait, oldest first.
    keys: [Waiting; CAPACITY],
    count: usize,
    goes_up: bool,
    since_strum_s: f32,
}

impl Waiting {
    fn is_gathering(&self) -> bool {
        self.start_s == f32::INFINITY
    }

    fn is_lifted(&self) -> bool {
        self.lifted_s < f32::INFINITY
    }

    fn lift(&mut self, velocity: f32) {
        self.lifted_s = self.lifted_s.min(self.age_s);
        self.release_velocity = velocity;
    }
}

impl Strummer {
    pub fn is_busy(&self) -> bool {
        self.count > 0
    }

    fn waiting(&mut self) -> &mut [Waiting] {
        &mut self.keys[..self.count.min(CAPACITY)]
    }

    /// Whether `note` has yet to sound. With no `id`, any note of that name counts.
    pub fn holds(&self, note: Note, id: Option<NoteId>) -> bool {
        let mut keys = self.keys.iter().take(self.count);
        keys.any(|key| key.note == note && id.is_none_or(|id| id == key.press.id))
    }

    /// The keys that are down and have yet to sound.
    pub fn unplayed(&self) -> impl Iterator<Item = PlayedNote> {
        let keys = self.keys.iter().take(self.count);
        keys.filter(|key| !key.has_started && !key.is_lifted())
            .map(|key| PlayedNote {
                note: key.note,
                id: key.press.id,
                is_pressed: true,
                is_held: true,
                expression: key.press.expression,
            })
    }

    /// Whether `note` sounds, and its release waits here.
    pub fn will_release(&self, note: Note, id: NoteId) -> bool {
        let mut keys = self.keys.iter().take(self.count);
        keys.any(|key| key.note == note && key.press.id == id && key.has_started)
    }

    /// Returns whether there was room for the key.
    pub fn gather(&mut self, note: Note, press: KeyDown, way: Way) -> bool {
        let Some(place) = self.keys.get_mut(self.count) else {
            return false;
        };
        *place = Waiting {
            note,
            press,
            way,
            start_s: f32::INFINITY,
            lifted_s: f32::INFINITY,
            ..Waiting::zeroed()
        };
        self.count += 1;
        true
    }

    /// Takes what `event` does to the keys that wait. Returns whether that is all that it does.
    pub fn hear(&mut self, event: Event, id: NoteId) -> bool {
        let is_named = |key: &Waiting, note: Note| key.note == note && key.press.id == id;
        let (note, velocity) = match event {
            Event::NoteOff(note) => (note, 0.0),
            Event::Release { note, velocity } => (note, velocity),
            _ => {
                self.follow(event, is_named);
                return false;
            }
        };
        let mut keys = self.waiting().iter_mut();
        let found = keys.find(|key| is_named(key, note) && !key.is_lifted());
        found.map(|key| key.lift(velocity)).is_some()
    }

    fn follow(&mut self, event: Event, is_named: impl Fn(&Waiting, Note) -> bool) {
        for index in (0..self.waiting().len()).rev() {
            let key = &mut self.keys[index];
            match event {
                Event::Express(note, own) if is_named(key, note) => {
                    key.press.expression = own.mended()
                }
                Event::Retune(note, by_st) if is_named(key, note) => {
                    key.press.pitch += mend(by_st, -MOST_RETUNED_ST, MOST_RETUNED_ST, 0.0)
                }
                Event::ReleaseAll { channel } if key.note.channel == channel => {
                    key.lift(0.0);
                    if key.has_started {
                        self.remove(index);
                    }
                }
                Event::Choke(note) if is_named(key, note) => self.remove(index),
                Event::Silence => self.remove(index),
                _ => {}
            }
        }
    }

    fn remove(&mut self, index: usize) {
        self.waiting()[index..].rotate_left(1);
        self.count -= 1;
    }

    /// Moves on by a tick. A chord that has gathered is spread over `strum_s`.
    pub fn tick(&mut self, strum_s: f32) {
        self.since_strum_s += TICK_S;
        self.goes_up &= self.since_strum_s < PAUSE_S;
        let mut has_gathered = false;
        for key in self.waiting() {
            key.age_s += TICK_S;
            has_gathered |= key.is_gathering() && key.age_s + TICK_S > GATHER_S;
        }
        if has_gathered {
            self.spread(strum_s);
        }
    }

    fn spread(&mut self, strum_s: f32) {
        let direction = if self.goes_up { -1.0 } else { 1.0 };
        let first = self.waiting().iter().position(Waiting::is_gathering);
        let chord = &mut self.waiting()[first.unwrap_or(0)..];
        chord.sort_unstable_by(|a, b| {
            (direction * a.press.pitch).total_cmp(&(direction * b.press.pitch))
        });
        let steps = chord.len().saturating_sub(1);
        for (step, key) in chord.iter_mut().enumerate() {
            key.start_s = key.age_s + strum_s * step as f32 / steps.max(1) as f32;
            key.press.is_strummed = steps > 0;
        }
        if steps > 0 {
            self.goes_up = !self.goes_up;
            self.since_strum_s = 0.0;
        }
    }

    /// All that is due now.
    pub fn take_due(&mut self) -> impl Iterator<Item = Due> + use<> {
        let mut due: [Option<Due>; CAPACITY] = [const { None }; CAPACITY];
        for (key, due) in self.waiting().iter_mut().zip(&mut due) {
            if key.has_started
                && key.age_s >= key.start_s + key.lifted_s.min(SHORTEST_S)
                && key.is_lifted()
            {
                *due = Some(Due::Release(key.note, key.press.id, key.release_velocity));
            } else if !key.has_started && key.age_s >= key.start_s {
                key.has_started = true;
                *due = Some(Due::Press(key.note, key.press, key.way));
            }
        }
        // A key that is still down after that is the keyboard's from then on.
        for index in (0..self.waiting().len()).rev() {
            let key = &self.keys[index];
            let is_handed_over =
                key.has_started && !key.is_lifted() && key.age_s >= key.start_s + SHORTEST_S;
            if is_handed_over || matches!(due[index], Some(Due::Release(..))) {
                self.remove(index);
            }
        }
        due.into_iter().flatten()
    }
}
