//! A line of text that can be typed in.

use crate::editor::canvas::Canvas;
use crate::editor::theme::{BRASS, MIST, NIGHT, RULE, Type};
use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Frame, Id, Rect, Response, TextEdit, UiBuilder, vec2};

/// Longer than any name or path that people type.
const MAX_CHARS: usize = 1000;

/// That of the field with this name.
pub fn id(name: &str) -> Id {
    Id::unique(("field", name))
}

/// Says in the empty field at `rect` what may be typed there.
pub fn placeholder(canvas: &Canvas, rect: Rect, text: &str) {
    let start = rect.left_center() + vec2(10.0, 0.0);
    canvas.text(start, Align2::LEFT_CENTER, text, Type::BODY, MIST);
}

/// Edits `text` within `rect`. With `begin`, it takes the keyboard and selects all.
pub fn field(
    canvas: &mut Canvas,
    rect: Rect,
    name: &str,
    text: &mut String,
    begin: bool,
) -> Response {
    let id = id(name);
    let scale = canvas.scale();
    canvas.fill(rect, 5.0, NIGHT);
    let inner = canvas.to_screen * rect.shrink2(vec2(0.3 * rect.height(), 0.0));
    let edit = TextEdit::singleline(text)
        .id(id)
        .font(Type::BODY.font(scale))
        .frame(Frame::NONE)
        .char_limit(MAX_CHARS);
    let edit = edit
        .margin(0.0)
        .align(Align2::LEFT_CENTER)
        .desired_width(inner.width())
        .min_size(inner.size());
    let mut output = edit.show(&mut canvas.ui.new_child(UiBuilder::new().max_rect(inner)));
    let response = output.response.response.clone().accessible_name(name);
    if begin {
        response.request_focus();
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
        output.state.cursor.set_char_range(Some(all));
        output.state.store(canvas.ui.ctx(), id);
    }
    canvas.outline(rect, 5.0, if response.has_focus() { BRASS } else { RULE });
    response
}
