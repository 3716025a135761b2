//! Menus that drop from a control.

use super::Icon;
use crate::editor::canvas::Canvas;
use crate::editor::theme::{BRASS, HOVERED, PAPER, RULE, Type};
use egui::{Align2, Popup, Rect, Role, Sense, WidgetInfo, pos2, vec2};

const ROW_HEIGHT: f32 = 27.0;
/// Room for the check mark.
const INDENT: f32 = 28.0;

pub struct Item<T> {
    name: String,
    value: T,
    is_chosen: bool,
    starts_group: bool,
}

impl<T> Item<T> {
    pub fn new(name: impl Into<String>, value: T) -> Self {
        Self {
            name: name.into(),
            value,
            is_chosen: false,
            starts_group: false,
        }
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
}

/// Shows `popup` if it is open, and gives the value of the item that is clicked.
pub fn menu<T>(canvas: &Canvas, popup: Popup, items: impl FnOnce() -> Vec<Item<T>>) -> Option<T> {
    let scale = canvas.scale();
    let id = popup.get_id();
    let shown = popup.gap(3.0 * scale).show(|ui| {
        let items = items();
        let width = items
            .iter()
            .map(|item| canvas.text_width(&item.name, Type::BODY))
            .fold(70.0, f32::max)
            + INDENT
            + 16.0;
        let canvas = Canvas::allocate(ui, vec2(width, ROW_HEIGHT * items.len() as f32), scale);
        let mut picked = None;
        for (index, item) in items.into_iter().enumerate() {
            let row = Rect::from_min_size(
                pos2(0.0, ROW_HEIGHT * index as f32),
                vec2(width, ROW_HEIGHT),
            );
            let response = canvas.interact(row, (id, index), Sense::CLICK);
            response.widget_info(|| {
                WidgetInfo::selected(Role::MenuItem, true, item.is_chosen, &item.name)
            });
            if response.hovered() {
                canvas.fill(row, 4.0, HOVERED);
            }
            if item.starts_group {
                canvas.line([row.left_top(), row.right_top()], 1.0, RULE);
            }
            if item.is_chosen {
                Icon::Check.draw(&canvas, row.left_center() + vec2(13.0, 0.0), BRASS);
            }
            let ink = if item.is_chosen { BRASS } else { PAPER };
            canvas.text(
                row.left_center() + vec2(INDENT, 0.0),
                Align2::LEFT_CENTER,
                &item.name,
                Type::BODY,
                ink,
            );
            if response.clicked() {
                picked = Some(item.value);
            }
        }
        picked
    });
    shown?.inner
}
