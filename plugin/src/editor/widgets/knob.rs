//! Knobs, and what they have in common with the handles on the stage.

use super::{Item, describe, field, menu};
use crate::editor::canvas::Canvas;
use crate::editor::controls::Controls;
use crate::editor::theme::{BRASS, MIST, NIGHT, PAPER, Type, VERDIGRIS};
use crate::params::{is_logarithmic, text};
use dsp_core::Param;
use egui::accesskit::{Action, ActionData};
use egui::{
    Align2, CursorIcon, Event, Id, Key, MouseWheelUnit, PointerButton, Popup, Pos2, Rect, Response,
};
use egui::{Role, Sense, vec2};

/// The drag that turns a knob from end to end, in design units.
const TRAVEL: f32 = 220.0;
/// How much slower a fine adjustment is.
const FINE: f32 = 0.1;
/// The points of a touchpad's scroll that count as one notch of a wheel.
const NOTCH_POINTS: f32 = 30.0;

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
    let (radius, faces, line) = match size {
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
    let dial = canvas.interact(area, ("knob", param), Sense::CLICK | Sense::DRAG);
    let readout = canvas.interact(row(1.0), ("readout", param), Sense::CLICK | Sense::DRAG);
    for (response, speed) in [(&dial, fineness(canvas)), (&readout, FINE)] {
        if response.dragged_by(PointerButton::Primary) {
            let moved = response.drag_delta() / canvas.scale();
            controls.drag(
                param,
                controls.fraction(param) + speed * (moved.x - moved.y) / TRAVEL,
            );
        }
    }
    let is_hot = [&dial, &readout]
        .iter()
        .any(|response| response.hovered() || response.dragged());
    adjustable(
        canvas,
        controls,
        param,
        param.spec().name,
        dial.on_hover_and_drag_cursor(CursorIcon::ResizeVertical),
    );

    let fraction = controls.fraction(param);
    canvas.still(param, (fraction, centre, is_hot), || {
        super::dial::dial(canvas, param, fraction, centre, radius, is_hot)
    });
    let learn = &controls.shared.learn;
    let prompt = (learn.armed() == Some(param)).then_some("Move a CC");
    let ink = if is_hot || size == Size::Large {
        PAPER
    } else {
        MIST
    };
    let (name, ink) = prompt.map_or((param.spec().name, ink), |prompt| (prompt, VERDIGRIS));
    canvas.text_in(row(0.0), Align2::CENTER_CENTER, name, faces[0], ink);
    let badge = Rect::from_center_size(centre + radius * vec2(0.75, -0.85), vec2(38.0, 14.0));
    let controller = learn.controller(param).map(|number| format!("CC {number}"));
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
    let shown = text::show(param, controls.value(param));
    describe(
        &readout,
        Role::Button,
        &format!("Type {}", param.spec().name),
        Some(&shown),
    );
    if !type_in(
        canvas,
        controls,
        param,
        row(1.0),
        readout.clicked().then(|| shown.clone()),
    ) {
        canvas.text_in(
            row(1.0),
            Align2::CENTER_CENTER,
            &shown,
            faces[1],
            if size == Size::Large { BRASS } else { PAPER },
        );
        readout
            .on_hover_cursor(CursorIcon::Text)
            .on_hover_text("Click to type a value, or drag here for fine steps.");
    }
}

/// 1, or less while Shift is down.
pub fn fineness(canvas: &Canvas) -> f32 {
    if canvas.ui.input(|input| input.modifiers.shift) {
        FINE
    } else {
        1.0
    }
}

/// Gives a control of `param` its wheel, double-click, menu, tooltip and screen reader's actions.
pub fn adjustable(
    canvas: &Canvas,
    controls: &mut Controls,
    param: Param,
    name: &str,
    response: Response,
) {
    let spec = param.spec();
    let id = response.id;
    let (min, max) = spec.bounds();
    let mut notches = 0.0;
    let mut wanted = response.double_clicked().then_some(spec.default);
    let now_s = canvas.ui.input(|input| {
        for event in &input.events {
            match event {
                // With Shift down, some systems turn the wheel sideways.
                Event::MouseWheel { unit, delta, .. } if response.hovered() => {
                    notches += (delta.x + delta.y)
                        / if *unit == MouseWheelUnit::Point {
                            NOTCH_POINTS
                        } else {
                            1.0
                        };
                }
                _ => {}
            }
        }
        notches += input.num_accesskit_action_requests(id, Action::Increment) as f32;
        notches -= input.num_accesskit_action_requests(id, Action::Decrement) as f32;
        for request in input.accesskit_action_requests(id, Action::SetValue) {
            if let Some(ActionData::NumericValue(value)) = request.data {
                wanted = Some(value as f32);
            }
        }
        input.time
    });
    if notches != 0.0 {
        let notches = notches * fineness(canvas);
        // A notch is a power of ten in the parameter's unit, so round values stay round.
        let linear =
            controls.value(param) + notches * 10f32.powf(((max - min) / 200.0).log10().ceil());
        let value = if is_logarithmic(param) {
            spec.at_fraction(controls.fraction(param) + 0.01 * notches)
        } else {
            linear
        };
        controls.wheel(param, value, now_s);
        canvas.ui.ctx().request_repaint();
    }

    enum Command {
        Arm(Option<Param>),
        Forget,
        Reset,
    }
    let learn = &controls.shared.learn;
    let command = menu(canvas, Popup::context_menu(&response), || {
        let mut items = vec![match learn.armed() == Some(param) {
            true => Item::new("Cancel MIDI learn", Command::Arm(None)),
            false => Item::new("MIDI learn", Command::Arm(Some(param))),
        }];
        items.extend(
            learn
                .controller(param)
                .map(|number| Item::new(format!("Forget CC {number}"), Command::Forget)),
        );
        items.push(
            Item::new(
                format!("Reset to {}", text::show(param, spec.default)),
                Command::Reset,
            )
            .apart(),
        );
        items
    });
    match command {
        Some(Command::Arm(param)) => learn.arm(param),
        Some(Command::Forget) => learn.forget(param),
        Some(Command::Reset) => wanted = Some(spec.default),
        None => {}
    }
    if let Some(value) = wanted {
        controls.set(param, value);
    }

    describe(
        &response,
        Role::Slider,
        name,
        Some(&text::show(param, controls.value(param))),
    );
    canvas.ui.ctx().accesskit_node_builder(id, |node| {
        node.set_description(spec.help);
        node.set_numeric_value(controls.value(param).into());
        node.set_min_numeric_value(min.into());
        node.set_max_numeric_value(max.into());
        [Action::SetValue, Action::Increment, Action::Decrement]
            .into_iter()
            .for_each(|action| node.add_action(action));
    });
    response.on_hover_text(spec.help);
}

/// Shows a field over the value from when `start` gives its text until it is left. Returns whether it shows.
fn type_in(
    canvas: &mut Canvas,
    controls: &mut Controls,
    param: Param,
    rect: Rect,
    start: Option<String>,
) -> bool {
    let id = Id::unique(("typed", param));
    let begin = start.is_some();
    let Some(mut typed) = start.or_else(|| canvas.ui.data_mut(|data| data.remove_temp(id))) else {
        return false;
    };
    let rect = Rect::from_center_size(rect.center() + vec2(0.0, 2.0), vec2(80.0, 22.0));
    let response = field(
        canvas,
        rect,
        &format!("{} value", param.spec().name),
        &mut typed,
        begin,
    );
    if begin || response.has_focus() {
        canvas.ui.data_mut(|data| data.insert_temp(id, typed));
        return true;
    }
    let is_changed = typed != text::show(param, controls.value(param)) && !typed.trim().is_empty();
    if response.lost_focus()
        && is_changed
        && !canvas.ui.input(|input| input.key_pressed(Key::Escape))
    {
        match text::parse(param, &typed) {
            Ok(value) => controls.set(param, value),
            Err(error) => {
                controls.notice = Some(format!("{} is unchanged: {error:#}.", param.spec().name))
            }
        }
    }
    canvas.ui.ctx().request_repaint();
    true
}
