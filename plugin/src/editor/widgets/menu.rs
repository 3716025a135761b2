//! Menus that drop from a control.

use super::{Icon, keys};
use crate::editor::canvas::{Canvas, area};
use crate::editor::theme::{BRASS, HOVERED, MIST, PAPER, RULE, Type};
use egui::{Align2, Key, Popup, Rect, Response, Role, Sense, WidgetInfo, vec2};

const ROW_HEIGHT: f32 = 27.0;
/// Room for the check mark.
const INDENT: f32 = 28.0;
/// After a name, and after a meaning.
const GAP: f32 = 16.0;

pub struct Item<T> {
    name: String,
    meaning: String,
    value: T,
    is_chosen: bool,
    starts_group: bool,
}

impl<T> Item<T> {
    pub fn new(name: impl Into<String>, value: T) -> Self {
        Self {
            name: name.into(),
            meaning: String::new(),
            value,
            is_chosen: false,
            starts_group: false,
        }
    }

    /// Explains it, beside its name.
    pub fn meaning(self, meaning: impl Into<String>) -> Self {
        let meaning = meaning.into();
        Self { meaning, ..self }
    }

    pub fn chosen(self, is_chosen: bool) -> Self {
        Self { is_chosen, ..self }
    }

    /// Puts a rule above it.
    pub fn apart(self) -> Self {
        Self {
            starts_group: true,
            ..self
        }
    }

    /// Its meaning begins at `column`.
    fn paint(&self, canvas: &Canvas, response: &Response, row: Rect, column: f32) {
        response
            .widget_info(|| WidgetInfo::selected(Role::MenuItem, true, self.is_chosen, &self.name));
        let context = canvas.ui.ctx();
        context.accesskit_node_builder(response.id, |node| node.set_description(&*self.meaning));
        if self.starts_group {
            canvas.line([row.left_top(), row.right_top()], 1.0, RULE);
        }
        let at = |right: f32| row.left_center() + vec2(right, 0.0);
        if self.is_chosen {
            Icon::Check.draw(canvas, at(13.0), BRASS);
        }
        let ink = if self.is_chosen { BRASS } else { PAPER };
        canvas.text(at(INDENT), Align2::LEFT_CENTER, &self.name, Type::BODY, ink);
        canvas.text(
            at(column),
            Align2::LEFT_CENTER,
            &self.meaning,
            Type::LABEL,
            MIST,
        );
    }
}

/// Shows `popup` if it is open, and gives the value of the item that is clicked or entered.
pub fn menu<T>(canvas: &Canvas, popup: Popup, items: impl FnOnce() -> Vec<Item<T>>) -> Option<T> {
    let scale = canvas.scale();
    let id = popup.get_id();
    let shown = popup.gap(3.0 * scale).show(|ui| {
        let items = items();
        let end = |start: f32, text: &str, face| start + canvas.text_width(text, face) + GAP;
        let name_end = |item: &Item<T>| end(INDENT, &item.name, Type::BODY);
        let explained = || items.iter().filter(|item| !item.meaning.is_empty());
        let column = explained().map(name_end).fold(0.0, f32::max);
        let width = explained()
            .map(|item| end(column, &item.meaning, Type::LABEL))
            .chain(items.iter().map(name_end))
            .fold(114.0, f32::max);

        // The item that the arrow keys have reached. It lasts for as long as the menu is shown.
        let cursor_id = id.with("cursor");
        let pass = ui.ctx().cumulative_pass_nr();
        let kept: Option<(u64, Option<usize>)> = ui.data(|data| data.get_temp(cursor_id));
        let mut cursor = kept.and_then(|(then, cursor)| cursor.filter(|_| then + 1 == pass));
        let rows = keys::rows(ui);
        if rows != 0 {
            let chosen = items.iter().position(|item| item.is_chosen);
            cursor = keys::step(cursor.or(chosen), rows, items.len());
        }
        ui.data_mut(|data| data.insert_temp(cursor_id, (pass, cursor)));
        let is_entered = keys::take(ui, Key::Enter);
        if is_entered {
            ui.close();
        }

        let canvas = Canvas::allocate(ui, vec2(width, ROW_HEIGHT * items.len() as f32), scale);
        let mut picked = None;
        for (index, item) in items.into_iter().enumerate() {
            let row = area(0.0, ROW_HEIGHT * index as f32, width, ROW_HEIGHT);
            let response = canvas.interact(row, (id, index), Sense::CLICK);
            let is_reached = cursor == Some(index);
            if response.hovered() || is_reached {
                canvas.fill(row, 4.0, HOVERED);
            }
            item.paint(&canvas, &response, row, column);
            if response.clicked() || (is_entered && is_reached) {
                picked = Some(item.value);
            }
        }
        picked
    });
    shown?.inner
}
