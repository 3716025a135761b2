//! The editor's controls. None takes the keyboard's focus but a text field, so the host keeps its shortcuts.

mod adjustable;
mod button;
mod choice;
mod dial;
pub mod dialog;
pub mod field;
mod icon;
pub mod keys;
mod knob;
mod list;
mod menu;
mod prompt;
mod readout;

pub use adjustable::{adjustable, fineness};
pub use button::{Button, Look};
pub use choice::{choice, selector, switch};
pub use field::field;
pub use icon::Icon;
pub use knob::{Size, knob};
pub use list::{list, sheet};
pub use menu::{Item, menu};
pub use prompt::{Prompt, Reply};
pub use readout::Readout;

use egui::{Response, Role, WidgetInfo};

/// Names a widget for screen readers.
pub fn describe(response: &Response, role: Role, name: &str, value: Option<&str>) {
    response.widget_info(|| WidgetInfo {
        current_text_value: value.map(Into::into),
        ..WidgetInfo::labeled(role, true, name)
    });
}
