//! A value that is shown as text, and typed after a click.

use super::{describe, field};
use crate::editor::canvas::Canvas;
use crate::editor::controls::Controls;
use crate::editor::theme::Type;
use crate::params::text;
use dsp_core::Param;
use egui::{Align2, Color32, CursorIcon, Id, Key, Rect, Response, Role, vec2};

pub struct Readout<'a> {
    /// Whose unit and range it has.
    pub param: Param,
    pub name: &'a str,
    pub value: f32,
    pub face: Type,
    pub ink: Color32,
}

impl Readout<'_> {
    /// Shows the value, or a field from a click on `response` until it is left. It gives a new value.
    pub fn show(
        &self,
        canvas: &mut Canvas,
        controls: &mut Controls,
        rect: Rect,
        response: Response,
    ) -> Option<f32> {
        let name = self.name;
        let shown = text::show(self.param, self.value);
        describe(
            &response,
            Role::Button,
            &format!("Type {name}"),
            Some(&shown),
        );
        let id = Id::unique(("typed", name));
        let begin = response.clicked();
        let earlier = canvas.ui.data_mut(|data| data.remove_temp(id));
        let Some(mut typed) = begin.then(|| shown.clone()).or(earlier) else {
            canvas.text_in(rect, Align2::CENTER_CENTER, &shown, self.face, self.ink);
            let hint = match response.sense.senses_drag() {
                true => "Click to type a value, or drag here for fine steps.",
                false => "Click to type a value.",
            };
            response
                .on_hover_cursor(CursorIcon::Text)
                .on_hover_text(hint);
            return None;
        };

        let rect = Rect::from_center_size(rect.center() + vec2(0.0, 2.0), vec2(80.0, 22.0));
        let response = field(canvas, rect, &format!("{name} value"), &mut typed, begin);
        if begin || response.has_focus() {
            canvas.ui.data_mut(|data| data.insert_temp(id, typed));
            return None;
        }
        canvas.ui.ctx().request_repaint();
        let is_escaped = canvas.ui.input(|input| input.key_pressed(Key::Escape));
        if !response.lost_focus() || is_escaped || typed == shown || typed.trim().is_empty() {
            return None;
        }
        text::parse(self.param, &typed)
            .inspect_err(|error| controls.complain(format!("{name} is unchanged: {error:#}.")))
            .ok()
    }
}
