//! The message at the foot of the stage. It stays until it is dismissed, or something succeeds.

use super::canvas::{Canvas, area};
use super::theme::{NIGHT, PAPER, RAISED, Type, VERDIGRIS, VERMILION};
use super::widgets::{Button, Icon, Look, describe};
use egui::{Align2, Color32, Rect, Role, Sense, pos2, vec2};
use std::path::PathBuf;

const UNDO_WIDTH: f32 = 104.0;

pub enum Notice {
    Error(String),
    Done(String),
    /// A preset was deleted, and lies at this path now.
    Deleted(String, PathBuf),
}

/// Shows `notice`, if there is one. It gives the path of a deleted preset that is wanted back.
pub fn show(canvas: &Canvas, notice: &mut Option<Notice>, stage: Rect) -> Option<PathBuf> {
    let (text, color, deleted) = match notice.as_ref()? {
        Notice::Error(text) => (text, VERMILION, None),
        Notice::Done(text) => (text, VERDIGRIS, None),
        Notice::Deleted(text, path) => (text, VERDIGRIS, Some(path.clone())),
    };
    let paragraph = canvas.paragraph(text, Type::BODY, PAPER, 680.0);
    let buttons = if deleted.is_some() {
        UNDO_WIDTH + 8.0
    } else {
        0.0
    };
    let size = paragraph.size() / canvas.scale() + vec2(84.0 + buttons, 22.0);
    let corner = stage.center_bottom() - vec2(0.5 * size.x, size.y + 8.0);
    let rect = Rect::from_min_size(corner, size);
    let response = canvas.interact(rect, "notice", Sense::CLICK);
    describe(&response, Role::Alert, text, None);
    let shade = Color32::from_black_alpha(170);
    canvas.blurred(rect.translate(vec2(0.0, 5.0)), 8.0, 20.0, shade);
    canvas.fill(rect, 7.0, RAISED);
    canvas.outline(rect, 7.0, color);
    let sign = rect.min + vec2(21.0, 19.5);
    canvas.disc(sign, 9.0, color);
    match color == VERDIGRIS {
        true => Icon::Check.draw(canvas, sign, NIGHT),
        false => canvas.text(sign, Align2::CENTER_CENTER, "!", Type::LARGE, NIGHT),
    }
    let start = pos2(rect.left() + 40.0, rect.top() + 11.0);
    canvas.place(start, Align2::LEFT_TOP, paragraph);

    let close = area(rect.right() - 34.0, rect.top() + 5.5, 28.0, 28.0);
    let undo = area(close.left() - buttons + 4.0, close.top(), UNDO_WIDTH, 28.0);
    let is_clicked = |name, look, rect| Button::new(name, look).show(canvas, rect).clicked();
    let wanted = deleted.filter(|_| is_clicked("Undo delete", Look::Main, undo));
    if is_clicked("Dismiss", Look::Sign(Icon::Close), close) {
        *notice = None;
    }
    wanted
}
