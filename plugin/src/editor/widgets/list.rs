//! Lists that scroll, and the sheet on which one takes the stage's place.

use super::{Button, Icon, Look};
use crate::editor::canvas::{Canvas, area};
use crate::editor::theme::{NIGHT, PAPER, Type};
use egui::{Align2, Rect, ScrollArea, UiBuilder, vec2};

/// Room for the scroll bar.
const BAR_WIDTH: f32 = 14.0;

/// Scrolls `count` rows of this height within `rect`. `row` draws each, given its index and place.
pub fn list(
    canvas: &mut Canvas,
    rect: Rect,
    name: impl std::hash::Hash + std::fmt::Debug,
    height: f32,
    count: usize,
    mut row: impl FnMut(&mut Canvas, usize, Rect),
) {
    let scale = canvas.scale();
    let width = rect.width() - BAR_WIDTH;
    let within = UiBuilder::new().max_rect(canvas.to_screen * rect);
    let scroll = ScrollArea::vertical().id_salt(name).auto_shrink(false);
    scroll.show(&mut canvas.ui.new_child(within), |ui| {
        let canvas = &mut Canvas::allocate(ui, vec2(width, height * count as f32), scale);
        for index in 0..count {
            row(
                canvas,
                index,
                area(0.0, height * index as f32, width, height),
            );
        }
    });
}

/// Covers `rect` with a sheet that has a title and a button to `close` it. It gives the room
/// within its margin, and whether that button was clicked.
pub fn sheet(canvas: &Canvas, rect: Rect, title: &str, close: &str) -> (Rect, bool) {
    canvas.fill(rect, 0.0, NIGHT);
    let inner = rect.shrink(15.0);
    let start = inner.min + vec2(0.0, 15.0);
    canvas.text(start, Align2::LEFT_CENTER, title, Type::TITLE, PAPER);
    let corner = area(inner.right() - 30.0, inner.top(), 30.0, 30.0);
    let response = Button::new(close, Look::Sign(Icon::Close)).show(canvas, corner);
    (inner, response.clicked())
}
