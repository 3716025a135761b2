//! Knobs.

use super::adjustable::{FINE, adjustable, fineness, snapped};
use super::dial::{dial, mark_range};
use super::{Readout, describe};
use crate::editor::canvas::Canvas;
use crate::editor::controls::Controls;
use crate::editor::theme::{BRASS, MIST, NIGHT, PAPER, Type, VERDIGRIS};
use dsp_core::Param;
use egui::{Align2, CursorIcon, Id, PointerButton, Pos2, Rect, Response, Role, Sense, vec2};

/// The drag that turns a knob from end to end, in design units.
const TRAVEL: f32 = 220.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Small,
    Large,
}

/// A knob about `centre`, with its name and value below it, all within `width`.
pub fn knob(
    canvas: &mut Canvas,
    controls: &mut Controls,
    param: Param,
    centre: Pos2,
    width: f32,
    size: Size,
) {
    let (radius, [name_face, value_face], line) = match size {
        Size::Small => (21.0, [Type::LABEL, Type::VALUE], 16.0),
        Size::Large => (46.0, [Type::TITLE, Type::LARGE], 21.0),
    };
    let row = |index: f32| {
        Rect::from_center_size(
            centre + vec2(0.0, radius + line * (index + 0.55)),
            vec2(width, line),
        )
    };
    let area = Rect::from_x_y_ranges(
        row(0.0).x_range(),
        centre.y - radius - 3.0..=row(1.0).bottom(),
    );
    let grip = canvas.interact(area, ("knob", param), Sense::CLICK | Sense::DRAG);
    let readout = canvas.interact(row(1.0), ("readout", param), Sense::CLICK | Sense::DRAG);
    for (response, speed) in [(&grip, fineness(canvas)), (&readout, FINE)] {
        if response.dragged_by(PointerButton::Primary) {
            turn(canvas, controls, param, response, speed);
        }
    }
    let is_hot = [&grip, &readout]
        .iter()
        .any(|response| response.hovered() || response.dragged());
    adjustable(
        canvas,
        controls,
        param,
        param.spec().name,
        grip.on_hover_and_drag_cursor(CursorIcon::ResizeVertical),
    );

    let fraction = controls.fraction(param);
    let binding = controls.shared.learn.binding(param);
    canvas.cached(param, (fraction, centre, is_hot, binding), || {
        dial(canvas, param, fraction, centre, radius, is_hot);
        if let Some(binding) = binding {
            mark_range(canvas, binding.least..=binding.most, centre, radius);
        }
    });
    let learn = &controls.shared.learn;
    let prompt = (learn.armed() == Some(param)).then_some("Move a CC");
    let ink = if is_hot || size == Size::Large {
        PAPER
    } else {
        MIST
    };
    let (name, ink) = prompt.map_or((param.spec().name, ink), |prompt| (prompt, VERDIGRIS));
    canvas.text_in(row(0.0), Align2::CENTER_CENTER, name, name_face, ink);
    let badge = Rect::from_center_size(centre + radius * vec2(0.75, -0.85), vec2(38.0, 14.0));
    let controller = binding.map(|binding| format!("CC {}", binding.controller));
    if let Some(controller) = &controller {
        canvas.fill(badge, 7.0, VERDIGRIS);
        canvas.text(
            badge.center(),
            Align2::CENTER_CENTER,
            controller,
            Type::FINGER,
            NIGHT,
        );
    }
    if let Some(state) = prompt.or(controller.as_deref()) {
        let node = canvas.interact(badge, ("badge", param), Sense::hover());
        describe(
            &node,
            Role::Status,
            &format!("{} controller", param.spec().name),
            Some(state),
        );
    }
    let value = Readout {
        param,
        name: param.spec().name,
        value: controls.value(param),
        face: value_face,
        ink: if size == Size::Large { BRASS } else { PAPER },
    };
    if let Some(typed) = value.show(canvas, controls, row(1.0), readout) {
        controls.set(param, typed);
    }
}

/// Turns a knob that is dragged. What snapping holds back is carried on to the next pass.
fn turn(canvas: &Canvas, controls: &mut Controls, param: Param, response: &Response, speed: f32) {
    let spec = param.spec();
    let id = Id::unique("held back");
    let held_back: Option<f32> = canvas.ui.data(|data| data.get_temp(id));
    let held_back = held_back
        .filter(|_| !response.drag_started())
        .unwrap_or(0.0);
    let moved = response.drag_delta() / canvas.scale();
    let fraction = controls.fraction(param) + held_back + speed * (moved.x - moved.y) / TRAVEL;
    let free = spec.at_fraction(fraction.clamp(0.0, 1.0));
    let reached = spec.to_fraction(snapped(canvas, param, free));
    canvas
        .ui
        .data_mut(|data| data.insert_temp(id, spec.to_fraction(free) - reached));
    controls.drag(param, reached);
}
