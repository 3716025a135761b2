//! One line of the browser.

use super::command::Command;
use crate::editor::canvas::{Canvas, area};
use crate::editor::theme::{BRASS, HOVERED, MIST, PANEL, PAPER, Type, VERMILION};
use crate::editor::widgets::{Button, Icon, Look, describe};
use crate::preset::Preset;
use egui::{Align2, Color32, Rect, Response, Role, Sense, WidgetInfo};
use std::path::Path;

/// The columns before the description, which gets the rest of a row.
const STAR_WIDTH: f32 = 30.0;
const NAME_WIDTH: f32 = 200.0;
const ORIGIN_WIDTH: f32 = 124.0;
/// Each of the buttons at its end. A user's preset has three.
const BUTTON_WIDTH: f32 = 32.0;

pub struct Row<'a> {
    pub preset: &'a Preset,
    pub is_current: bool,
    pub is_favourite: bool,
    pub is_deleted: bool,
}

impl Row<'_> {
    pub fn show(&self, canvas: &Canvas, rect: Rect) -> Vec<Command> {
        let preset = self.preset;
        let (owner, buttons) = match preset.path {
            Some(_) => (" · yours", 3.0 * BUTTON_WIDTH),
            None => ("", BUTTON_WIDTH),
        };
        let origin = format!("{}{owner}", preset.instrument().name());
        let texts = [&preset.name, &origin, &preset.description].map(String::as_str);
        let ink = if self.is_current { BRASS } else { PAPER };
        let response = entry(canvas, rect, texts, ink, buttons);
        if self.is_current {
            canvas.outline(rect, 5.0, BRASS);
        }
        let mut commands = Vec::new();
        commands.extend(response.clicked().then(|| Command::Load(preset.clone())));
        commands.extend(response.double_clicked().then_some(Command::Close));
        if canvas.ui.is_rect_visible(response.rect) {
            commands.extend(self.buttons(canvas, rect));
        }
        commands
    }

    fn buttons(&self, canvas: &Canvas, rect: Rect) -> Option<Command> {
        let preset = self.preset;
        let is_clicked = |verb: &str, look: Look, right: f32, width: f32| {
            let name = format!("{verb} {}", preset.name);
            let id = format!("{verb} {}", rect.top());
            let place = area(right - width, rect.top(), width, rect.height()).shrink(1.0);
            let button = Button::new(&name, look).id(&id).label(verb);
            let response = button.show(canvas, place);
            // After the first click of a double one, another preset has moved under the pointer.
            response.clicked() && !response.double_clicked() && !response.triple_clicked()
        };
        if self.is_deleted {
            let is_wanted = is_clicked(
                "Restore",
                Look::Plain,
                rect.right(),
                2.0 * BUTTON_WIDTH + 4.0,
            );
            return preset
                .path
                .clone()
                .filter(|_| is_wanted)
                .map(Command::Restore);
        }
        let mut command = self
            .star(canvas, rect)
            .then(|| Command::Star(preset.clone()));
        let is_signed = |verb: &str, icon: Icon, from_right: f32| {
            let right = rect.right() - from_right * BUTTON_WIDTH;
            is_clicked(verb, Look::Sign(icon), right, BUTTON_WIDTH)
        };
        if is_signed("Add to the set list", Icon::Plus, 0.0) {
            command = Some(Command::Enlist(preset.clone()));
        }
        if preset.path.is_some() {
            if is_signed("Rename", Icon::Pencil, 2.0) {
                command = Some(Command::Rename(preset.clone()));
            }
            if is_signed("Delete", Icon::Bin, 1.0) {
                command = Some(Command::Delete(preset.clone()));
            }
        }
        command
    }

    /// Returns whether it was clicked.
    fn star(&self, canvas: &Canvas, row: Rect) -> bool {
        let rect = row.with_max_x(row.left() + STAR_WIDTH);
        let response = canvas.interact(rect, ("star", row.top() as i32), Sense::CLICK);
        let name = || format!("Favourite {}", self.preset.name);
        response
            .widget_info(|| WidgetInfo::selected(Role::CheckBox, true, self.is_favourite, name()));
        let (icon, color) = match (self.is_favourite, response.hovered()) {
            (true, _) => (Icon::FullStar, BRASS),
            (_, true) => (Icon::Star, PAPER),
            _ => (Icon::Star, MIST.gamma_multiply(0.45)),
        };
        icon.draw(canvas, rect.center(), color);
        response.on_hover_text("Favourite").clicked()
    }
}

/// A file that cannot be read. A click tells why.
pub fn problem(canvas: &Canvas, rect: Rect, path: &Path, error: &anyhow::Error) -> Option<Command> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let texts = [&name, "Unreadable", "Click to see why."];
    let response = entry(canvas, rect, texts, VERMILION, 0.0);
    response
        .clicked()
        .then(|| Command::Complain(format!("{error:#}")))
}

/// `buttons` is the width that is kept free at its end.
fn entry(
    canvas: &Canvas,
    rect: Rect,
    [name, origin, description]: [&str; 3],
    ink: Color32,
    buttons: f32,
) -> Response {
    let response = canvas.interact(rect, ("entry", rect.top() as i32), Sense::CLICK);
    describe(&response, Role::ListBoxOption, name, Some(origin));
    if !canvas.ui.is_rect_visible(response.rect) {
        return response;
    }
    let is_hot = response.contains_pointer();
    canvas.fill(rect, 5.0, if is_hot { HOVERED } else { PANEL });
    let inner = rect
        .with_min_x(rect.left() + STAR_WIDTH)
        .with_max_x(rect.right() - 11.0 - buttons);
    let (title, rest) = inner.split_left_right_at_x(inner.left() + NAME_WIDTH);
    let (source, words) = rest.split_left_right_at_x(rest.left() + ORIGIN_WIDTH);
    let title = title.with_max_x(title.right() - 11.0);
    canvas.text_in(title, Align2::LEFT_CENTER, name, Type::BODY, ink);
    canvas.text_in(source, Align2::LEFT_CENTER, origin, Type::LABEL, MIST);
    canvas.text_in(words, Align2::LEFT_CENTER, description, Type::LABEL, MIST);
    let is_cut = || {
        canvas.text_width(name, Type::BODY) > title.width()
            || canvas.text_width(description, Type::LABEL) > words.width()
    };
    match response.hovered() && is_cut() {
        true => response.on_hover_text(format!("{name}\n{description}").trim_end()),
        false => response,
    }
}
