//! The window's mouse, keys and dropped files, gathered for egui's next pass.

use baseview::dpi::PhysicalPosition;
use baseview::{DropData, MouseButton, MouseEvent, ScrollDelta};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{
    DroppedFile, Event, HoveredFile, Key, Modifiers, MouseWheelSource, MouseWheelUnit,
    PointerButton, Pos2, RawInput, TouchPhase, pos2, vec2,
};
use keyboard_types::{KeyState, KeyboardEvent};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file that was dropped on the window.
#[derive(Debug)]
pub struct Dropped(pub PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

pub struct Input {
    raw: RawInput,
    /// Where the pointer is, while it is over the window or holds something in it.
    pointer: Option<Pos2>,
    /// As egui knows them.
    modifiers: Modifiers,
    /// What the left button counts as, from its last press.
    left_button: PointerButton,
    /// Whether it has macOS's ways with modifiers.
    is_macos: bool,
    clipboard: Option<ClipboardContext>,
}

impl Input {
    pub fn new() -> Self {
        Self {
            raw: RawInput::default(),
            pointer: None,
            modifiers: Modifiers::NONE,
            left_button: PointerButton::Primary,
            is_macos: cfg!(target_os = "macos"),
            clipboard: ClipboardContext::new().ok(),
        }
    }

    /// All that has happened since the last pass.
    pub fn take(&mut self) -> RawInput {
        self.raw.take()
    }

    pub fn copy(&mut self, text: String) {
        if let Some(clipboard) = &mut self.clipboard {
            // The text is still in its field, and there is nobody to tell.
            let _ = clipboard.set_contents(text);
        }
    }

    pub fn focus(&mut self, has_focus: bool) {
        self.raw.events.push(Event::WindowFocused(has_focus));
        // egui forgets Shift and its like with the focus. The mouse will report them again.
        if !has_focus {
            self.modifiers = Modifiers::NONE;
        }
    }

    /// `density` is the pixels in a point, and `locate` asks the system where the pointer is.
    pub fn mouse(
        &mut self,
        event: MouseEvent,
        density: f64,
        locate: impl FnOnce() -> Option<PhysicalPosition<f64>>,
    ) {
        // baseview gives a click no place. An inactive window on macOS hears of no moves, so there
        // the last one may be long past.
        let needs_place = match event {
            MouseEvent::ButtonPressed { .. } => self.pointer.is_none() || self.is_macos,
            MouseEvent::ButtonReleased { .. } => self.pointer.is_none(),
            _ => false,
        };
        if needs_place && let Some(position) = locate() {
            self.move_to(position, density);
        }
        match event {
            MouseEvent::CursorMoved {
                position,
                modifiers,
            } => {
                self.set_modifiers(modifiers);
                self.move_to(position, density);
            }
            MouseEvent::CursorLeft => {
                self.pointer = None;
                self.raw.events.push(Event::PointerGone);
            }
            MouseEvent::ButtonPressed { button, modifiers } => {
                self.set_modifiers(modifiers);
                self.button(button, true);
            }
            MouseEvent::ButtonReleased { button, modifiers } => {
                self.set_modifiers(modifiers);
                self.button(button, false);
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                self.set_modifiers(modifiers);
                self.wheel(delta);
            }
            MouseEvent::DragEntered { data, .. } => {
                let hovered = |path| HoveredFile {
                    path: Some(path),
                    ..HoveredFile::default()
                };
                self.raw.hovered_files = paths(data).into_iter().map(hovered).collect();
            }
            MouseEvent::DragLeft => self.raw.hovered_files.clear(),
            MouseEvent::DragDropped { data, .. } => {
                self.raw.hovered_files.clear();
                for path in paths(data) {
                    self.raw.dropped_files.push(Arc::new(Dropped(path)));
                }
            }
            _ => {}
        }
    }

    /// It gives the key's own event, if egui has a name for the key.
    pub fn key(&mut self, event: &KeyboardEvent) -> Option<Event> {
        self.set_modifiers(event.modifiers);
        let pressed = event.state == KeyState::Down;
        let physical_key = Key::from_name(&event.code.to_string());
        let key = Key::from_name(&event.key.to_string()).or(physical_key);
        let stroke = key.map(|key| Event::Key {
            key,
            physical_key,
            pressed,
            repeat: event.repeat,
            modifiers: self.modifiers,
        });
        self.raw.events.extend(stroke.clone());
        if pressed {
            let edit = self.edit(key, &event.key);
            self.raw.events.extend(edit);
        }
        stroke
    }

    /// What a key that goes down does to a text.
    fn edit(&mut self, key: Option<Key>, written: &keyboard_types::Key) -> Option<Event> {
        // Windows reports AltGr, with which many keyboards type a backslash, as Ctrl and Alt.
        let is_shortcut = (self.modifiers.command || self.modifiers.ctrl) && !self.modifiers.alt;
        match (is_shortcut, key, written) {
            (true, Some(Key::X), _) => Some(Event::Cut),
            (true, Some(Key::C), _) => Some(Event::Copy),
            (true, Some(Key::V), _) => {
                let text = self.clipboard.as_mut()?.get_contents().ok()?;
                Some(Event::Paste(text))
            }
            (false, _, keyboard_types::Key::Character(text)) => Some(Event::Text(text.clone())),
            _ => None,
        }
    }

    fn set_modifiers(&mut self, held: keyboard_types::Modifiers) {
        let modifiers = Modifiers {
            alt: held.alt(),
            ctrl: held.ctrl(),
            shift: held.shift(),
            mac_cmd: self.is_macos && held.meta(),
            command: if self.is_macos {
                held.meta()
            } else {
                held.ctrl()
            },
        };
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.raw.events.push(Event::ModifiersChanged(modifiers));
        }
    }

    fn move_to(&mut self, position: PhysicalPosition<f64>, density: f64) {
        let points = position.to_logical(density);
        let at = *self.pointer.insert(pos2(points.x, points.y));
        self.raw.events.push(Event::PointerMoved(at));
    }

    fn button(&mut self, button: MouseButton, pressed: bool) {
        if button == MouseButton::Left && pressed {
            self.left_button = match self.is_macos && self.modifiers.ctrl {
                true => PointerButton::Secondary,
                false => PointerButton::Primary,
            };
        }
        let button = match button {
            MouseButton::Left => self.left_button,
            MouseButton::Right => PointerButton::Secondary,
            _ => return,
        };
        let event = self.pointer.map(|pos| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: self.modifiers,
        });
        self.raw.events.extend(event);
    }

    fn wheel(&mut self, delta: ScrollDelta) {
        let (unit, x, y) = match delta {
            ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, x, y),
            ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, x, y),
        };
        self.raw.events.push(Event::MouseWheel {
            unit,
            delta: vec2(x, y),
            modifiers: self.modifiers,
            phase: TouchPhase::Move,
            source: MouseWheelSource::Unknown,
        });
    }
}

fn paths(data: DropData) -> Vec<PathBuf> {
    match data {
        DropData::Files(paths) => paths,
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use keyboard_types::Modifiers as Held;

    /// Clicks at 80, 40 pixels, and gives the buttons that egui hears of, with their places.
    fn click(input: &mut Input, at_press: Held) -> Vec<(PointerButton, Pos2)> {
        let button = MouseButton::Left;
        let press = MouseEvent::ButtonPressed {
            button,
            modifiers: at_press,
        };
        let release = MouseEvent::ButtonReleased {
            button,
            modifiers: Held::empty(),
        };
        for event in [press, release] {
            input.mouse(event, 2.0, || Some(PhysicalPosition::new(80.0, 40.0)));
        }
        let heard = |event: Event| match event {
            Event::PointerButton { button, pos, .. } => Some((button, pos)),
            _ => None,
        };
        input.take().events.into_iter().filter_map(heard).collect()
    }

    fn input(is_macos: bool) -> Input {
        Input {
            is_macos,
            ..Input::new()
        }
    }

    #[test]
    fn on_macos_a_click_acts_where_it_is_whatever_the_last_move_was() {
        let expected = [(PointerButton::Primary, pos2(40.0, 20.0)); 2];
        let mut input = input(true);
        assert_eq!(click(&mut input, Held::empty()), expected);
        input.move_to(PhysicalPosition::new(500.0, 500.0), 2.0);
        assert_eq!(click(&mut input, Held::empty()), expected);
    }

    #[test]
    fn only_on_macos_is_a_ctrl_click_secondary_and_so_is_its_release() {
        let buttons = |is_macos| click(&mut input(is_macos), Held::CONTROL);
        let at = pos2(40.0, 20.0);
        assert_eq!(buttons(true), [(PointerButton::Secondary, at); 2]);
        assert_eq!(buttons(false), [(PointerButton::Primary, at); 2]);
    }
}
