//! The computer's keyboard as a piano's, for the standalone program. Keys count by their place, so
//! any layout plays alike.

use crate::link::Remote;
use egui::{Event, Key};

/// From C up: the home row is the white keys, and the row above it the black.
const NOTES: [Key; 17] = {
    use Key::*;
    [A, W, S, E, D, F, T, G, Y, H, U, J, K, O, L, P, Semicolon]
};
/// The MIDI key of the first of them: at the start, and at its lowest and highest.
const START: u8 = 48;
const LOWEST: u8 = 12;
const HIGHEST: u8 = 96;
/// The velocity goes in eighths.
const LEVELS: u8 = 8;

struct Held {
    key: Key,
    /// The MIDI key that it has pressed, which a change of octave leaves alone.
    note: u8,
    is_down: bool,
}

pub struct ComputerKeys {
    first: u8,
    level: u8,
    held: Vec<Held>,
}

impl Default for ComputerKeys {
    fn default() -> Self {
        Self {
            first: START,
            level: 6,
            held: Vec::new(),
        }
    }
}

/// The place of the key in `event` and whether it went down. A shortcut presses nothing.
fn stroke(event: &Event) -> Option<(Key, bool)> {
    let &Event::Key {
        key,
        physical_key,
        pressed,
        modifiers,
        ..
    } = event
    else {
        return None;
    };
    let is_shortcut = modifiers.command || modifiers.ctrl || modifiers.alt;
    (!pressed || !is_shortcut).then_some((physical_key.unwrap_or(key), pressed))
}

impl ComputerKeys {
    /// Starts the note of a key that has just gone down, unless it sounds already.
    pub fn press(&mut self, event: &Event, remote: &Remote) {
        let Some((key, true)) = stroke(event) else {
            return;
        };
        if let Some(held) = self.held.iter_mut().find(|held| held.key == key) {
            held.is_down = true;
        } else if let Some(step) = NOTES.iter().position(|&own| own == key) {
            let note = self.first + step as u8;
            remote.press(note, f32::from(self.level) / f32::from(LEVELS));
            self.held.push(Held {
                key,
                note,
                is_down: true,
            });
        }
    }

    /// Takes a pass's events. X11 repeats a held key as a release and a press, so a note ends only
    /// if its key is up after them all.
    pub fn follow(&mut self, events: &[Event], is_typing: bool, remote: &Remote) {
        for event in events {
            match stroke(event) {
                Some((key, false)) => self.lift(|held| held.key == key),
                Some(_) if is_typing => {}
                Some((Key::Z, _)) => self.first = (self.first - 12).max(LOWEST),
                Some((Key::X, _)) => self.first = (self.first + 12).min(HIGHEST),
                Some((Key::C, _)) => self.level = (self.level - 1).max(1),
                Some((Key::V, _)) => self.level = (self.level + 1).min(LEVELS),
                Some(_) => self.press(event, remote),
                // The releases will go to another window.
                None if *event == Event::WindowFocused(false) => self.lift(|_| true),
                None => {}
            }
        }
        for held in self.held.extract_if(.., |held| !held.is_down) {
            remote.release(held.note);
        }
    }

    fn lift(&mut self, is_up: impl Fn(&Held) -> bool) {
        for held in &mut self.held {
            held.is_down &= !is_up(held);
        }
    }

    /// The letter that plays a MIDI key now, on a QWERTY keyboard.
    pub fn letter(&self, note: u8) -> Option<&'static str> {
        let key = NOTES.get(usize::from(note.checked_sub(self.first)?))?;
        Some(key.symbol_or_name())
    }

    pub fn legend(&self) -> String {
        let velocity = (127 * u32::from(self.level)).div_ceil(LEVELS.into());
        format!("Z, X: octave    C, V: velocity {velocity}")
    }
}
