//! Buttons with a word or a sign.

use super::Icon;
use crate::editor::canvas::Canvas;
use crate::editor::theme::{BRASS, HOVERED, MIST, NIGHT, PAPER, RAISED, RULE, Type};
use egui::{Align2, Color32, Rect, Response, Role, Sense, WidgetInfo};

#[derive(Clone, Copy)]
pub enum Look {
    /// Its name on a key cap.
    Plain,
    /// The same in brass, for what a dialog is for.
    Main,
    /// Its name alone.
    Word,
    /// A sign alone.
    Sign(Icon),
}

pub struct Button<'a> {
    name: &'a str,
    id: &'a str,
    label: &'a str,
    look: Look,
    is_enabled: bool,
}

impl<'a> Button<'a> {
    pub fn new(name: &'a str, look: Look) -> Self {
        Self {
            name,
            id: name,
            label: name,
            look,
            is_enabled: true,
        }
    }

    /// For a button whose name changes.
    pub fn id(self, id: &'a str) -> Self {
        Self { id, ..self }
    }

    /// What is seen, where that is not its name.
    pub fn label(self, label: &'a str) -> Self {
        Self { label, ..self }
    }

    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    pub fn show(self, canvas: &Canvas, rect: Rect) -> Response {
        let sense = if self.is_enabled {
            Sense::CLICK
        } else {
            Sense::hover()
        };
        let response = canvas.interact(rect, ("button", self.id), sense);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, self.is_enabled, self.name));
        let is_hot = self.is_enabled && response.hovered();
        let (ground, ink) = match (self.look, is_hot) {
            (Look::Main, false) if self.is_enabled => (BRASS, NIGHT),
            (Look::Main, true) => (BRASS.lerp_to_gamma(PAPER, 0.35), NIGHT),
            (Look::Sign(_), false) => (Color32::TRANSPARENT, PAPER),
            (Look::Word, false) => (Color32::TRANSPARENT, MIST),
            (_, false) => (RAISED, PAPER),
            (_, true) => (HOVERED, PAPER),
        };
        let ink = if self.is_enabled {
            ink
        } else {
            MIST.gamma_multiply(0.45)
        };
        canvas.fill(rect, 5.0, ground);
        if let Look::Sign(icon) = self.look {
            icon.draw(canvas, rect.center(), ink);
            return response.on_hover_text(self.label);
        }
        if ground == RAISED || ground == HOVERED {
            canvas.outline(rect, 5.0, RULE);
        }
        canvas.text_in(rect, Align2::CENTER_CENTER, self.label, Type::VALUE, ink);
        response
    }
}
