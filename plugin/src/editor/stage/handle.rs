//! The points on an instrument that can be dragged: bow, pluck, bachi, pickup and ear.

use super::props::Handle;
use crate::editor::canvas::{Canvas, steps};
use crate::editor::controls::Controls;
use crate::editor::theme::{NIGHT, PAPER, Type, VERDIGRIS};
use crate::editor::widgets::{adjustable, fineness};
use egui::{Align2, Color32, CursorIcon, Id, PointerButton, Pos2, Rect, Sense, Vec2, vec2};

impl Handle {
    fn at(&self, fraction: f32) -> Pos2 {
        let place = fraction * (self.track.len() - 1) as f32;
        let index = (place as usize).min(self.track.len() - 2);
        self.track[index].lerp(self.track[index + 1], place - index as f32)
    }

    /// The fraction whose place is nearest to `point`, to a thousandth.
    fn nearest(&self, point: Pos2) -> f32 {
        steps(1000)
            .min_by(|&a, &b| {
                self.at(a)
                    .distance_sq(point)
                    .total_cmp(&self.at(b).distance_sq(point))
            })
            .unwrap_or(0.0)
    }
}

/// A ring on the instrument with a line to its name tag. Either can be dragged.
pub fn show(canvas: &Canvas, controls: &mut Controls, handle: &Handle) {
    let param = handle.param;
    let title = param.spec().name;
    let tag_size = vec2(canvas.text_width(title, Type::VALUE) + 20.0, 21.0);
    let at = handle.at(controls.fraction(param));
    let [ring, tag] = [
        (at, Vec2::splat(20.0), "ring"),
        (at + handle.tag, tag_size, "tag"),
    ]
    .map(|(centre, size, kind)| {
        canvas.interact(
            Rect::from_center_size(centre, size),
            (kind, param),
            Sense::CLICK | Sense::DRAG,
        )
    });
    let is_hot = [&ring, &tag]
        .iter()
        .any(|response| response.hovered() || response.dragged());
    for (response, name) in [(ring, "point"), (tag, "tag")] {
        if response.dragged_by(PointerButton::Primary) {
            // Where the hand has carried the ring, which may be off its track.
            let id = Id::unique("carried");
            let (from, moved) = if response.drag_started() {
                (at, response.total_drag_delta().unwrap_or_default())
            } else {
                let before = canvas.ui.data(|data| data.get_temp(id));
                (before.unwrap_or(at), response.drag_delta())
            };
            let carried = from + moved * fineness(canvas) / canvas.scale();
            canvas.ui.data_mut(|data| data.insert_temp(id, carried));
            controls.drag(param, handle.nearest(carried));
        }
        let response = response.on_hover_and_drag_cursor(CursorIcon::Grab);
        adjustable(
            canvas,
            controls,
            param,
            &format!("{title} {name}"),
            response,
        );
    }

    let at = handle.at(controls.fraction(param));
    let shade = Color32::from_black_alpha(150);
    let color = if is_hot {
        VERDIGRIS.lerp_to_gamma(PAPER, 0.5)
    } else {
        VERDIGRIS
    };
    if is_hot {
        canvas.line(handle.track.iter().copied(), 4.0, shade);
        canvas.line(handle.track.iter().copied(), 2.0, VERDIGRIS);
    }
    let tag = Rect::from_center_size(at + handle.tag, tag_size);
    canvas.line([at, tag.center()], 2.6, shade.gamma_multiply(0.6));
    canvas.line([at, tag.center()], 1.0, color);
    canvas.disc(at, 8.5, NIGHT.gamma_multiply(0.85));
    canvas.ring(at, 5.0, 1.8, color);
    canvas.disc(at, 2.0, color);
    canvas.fill(tag, 10.5, NIGHT);
    canvas.outline(tag, 10.5, color);
    canvas.text(
        tag.center(),
        Align2::CENTER_CENTER,
        title,
        Type::VALUE,
        color,
    );
}
