//! The editor's controls. None takes the keyboard's focus but a text field, so the host keeps its shortcuts.

mod button;
mod choice;
mod dial;
mod field;
mod icon;
mod knob;
mod menu;

pub use button::{Button, Look};
pub use choice::{choice, selector};
pub use field::field;
pub use icon::Icon;
pub use knob::{Size, adjustable, fineness, knob};
pub use menu::{Item, menu};

use egui::{Response, Role, WidgetInfo};

/// Names a widget for screen readers.
pub fn describe(response: &Response, role: Role, name: &str, value: Option<&str>) {
    response.widget_info(|| WidgetInfo {
        current_text_value: value.map(Into::into),
        ..WidgetInfo::labeled(role, true, name)
    });
}
