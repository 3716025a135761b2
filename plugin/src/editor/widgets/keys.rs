//! The keys that work lists, menus and prompts. Each is taken before a text field can see it.

use egui::{Key, Modifiers, Ui};

/// Whether `key` was pressed.
pub fn take(ui: &Ui, key: Key) -> bool {
    count(ui, key) > 0
}

/// The rows by which the arrow keys have moved down.
pub fn rows(ui: &Ui) -> isize {
    count(ui, Key::ArrowDown) - count(ui, Key::ArrowUp)
}

/// The place `rows` on from `place` in a list of `length`, whose ends stop it. From nowhere, down
/// leads to the first and up to the last.
pub fn step(place: Option<usize>, rows: isize, length: usize) -> Option<usize> {
    let last = length.checked_sub(1)?;
    match place {
        Some(place) => Some(place.saturating_add_signed(rows).min(last)),
        None if rows == 0 => None,
        None => Some(if rows > 0 { 0 } else { last }),
    }
}

fn count(ui: &Ui, key: Key) -> isize {
    ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as isize
}
