//! Files that are dragged onto the window.

use super::canvas::Canvas;
use super::controls::Controls;
use super::presets::Presets;
use super::theme::{MIST, NIGHT, PAPER, Type, VERDIGRIS};
use super::widgets::describe;
use egui::{Align2, Rect, Role, Sense, vec2};

/// Opens each file that was dropped. The first error stays in the window.
pub fn open(context: &egui::Context, presets: &mut Presets, controls: &mut Controls) {
    let mut complaint = None;
    for file in context.input(|input| input.raw.dropped_files.clone()) {
        presets.open(controls, file.path());
        complaint = complaint.or(controls.notice.take());
    }
    if complaint.is_some() {
        controls.notice = complaint;
    }
}

/// Says over the `stage` what may be dropped, while a file is held above the window.
pub fn invite(canvas: &Canvas, stage: Rect) {
    if canvas.ui.input(|input| input.raw.hovered_files.is_empty()) {
        return;
    }
    let rect = stage.shrink(12.0);
    canvas.fill(rect, 9.0, NIGHT.gamma_multiply(0.88));
    canvas.outline(rect, 9.0, VERDIGRIS);
    let title = "Drop to open";
    let response = canvas.interact(rect, "drop", Sense::hover());
    describe(&response, Role::Status, title, None);
    canvas.text(
        rect.center(),
        Align2::CENTER_BOTTOM,
        title,
        Type::TITLE,
        PAPER,
    );
    let kinds = "A preset (.toml), a scale (.scl, .ascl, .tun) or a mapping (.kbm)";
    let below = rect.center() + vec2(0.0, 10.0);
    canvas.text(below, Align2::CENTER_TOP, kinds, Type::BODY, MIST);
}
