//! The frame of a modal dialog.

use crate::editor::canvas::Canvas;
use crate::editor::theme::{PANEL, PAPER, RULE, Type};
use egui::{Align2, Color32, Frame, Id, Modal, Rect, pos2};

/// Between its edge and all that it holds.
pub const MARGIN: f32 = 22.0;

/// A titled dialog of `size` over the whole window. It gives what `draw` does, and whether Escape
/// or a click beside it has dismissed it.
pub fn dialog<T>(
    outer: &Canvas,
    title: &str,
    size: egui::Vec2,
    draw: impl FnOnce(&mut Canvas) -> T,
) -> (T, bool) {
    let modal = Modal::new(Id::unique(("dialog", title)))
        .frame(Frame::NONE)
        .backdrop_color(Color32::from_black_alpha(170));
    let shown = modal.show(outer.ui.ctx(), |ui| {
        let canvas = &mut Canvas::allocate(ui, size, outer.scale());
        let whole = Rect::from_min_size(pos2(0.0, 0.0), size);
        canvas.fill(whole, 9.0, PANEL);
        canvas.outline(whole, 9.0, RULE);
        canvas.text(
            pos2(MARGIN, 30.0),
            Align2::LEFT_CENTER,
            title,
            Type::TITLE,
            PAPER,
        );
        draw(canvas)
    });
    let is_dismissed = shown.should_close();
    (shown.inner, is_dismissed)
}
