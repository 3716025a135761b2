//! What knobs have in common with the handles on the stage.

use super::{Item, describe, menu};
use crate::editor::canvas::Canvas;
use crate::editor::controls::Controls;
use crate::params::{is_logarithmic, text};
use crate::shared::Binding;
use dsp_core::Param;
use egui::accesskit::{Action, ActionData};
use egui::{Event, MouseWheelUnit, Popup, Response, Role};

/// How much slower a fine adjustment is.
pub(super) const FINE: f32 = 0.1;
/// The points of a touchpad's scroll that count as one notch of a wheel.
const NOTCH_POINTS: f32 = 30.0;
/// The share of a logarithmic knob that one notch moves.
const NOTCH_FRACTION: f32 = 0.01;
/// The most notches from one end of a linear knob to the other.
const MOST_NOTCHES: f32 = 200.0;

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
            if let Event::MouseWheel { unit, delta, .. } = event
                && response.hovered()
            {
                let notch = match unit {
                    MouseWheelUnit::Point => NOTCH_POINTS,
                    _ => 1.0,
                };
                // With Shift down, some systems turn the wheel sideways.
                notches += (delta.x + delta.y) / notch;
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
        let notches = whole_if_snapped(canvas, param, notches) * fineness(canvas);
        let value = if is_logarithmic(param) {
            spec.at_fraction(controls.fraction(param) + NOTCH_FRACTION * notches)
        } else {
            // A notch is a power of ten in the parameter's unit, so round values stay round.
            let notch = 10f32.powf(((max - min) / MOST_NOTCHES).log10().ceil());
            controls.value(param) + notches * notch
        };
        controls.wheel(param, snapped(canvas, param, value), now_s);
        canvas.ui.ctx().request_repaint();
    }

    context_menu(canvas, controls, param, &response);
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

/// `value`, or the nearest whole semitone where nothing else is usual. Shift gives those between.
pub(super) fn snapped(canvas: &Canvas, param: Param, value: f32) -> f32 {
    match snaps(canvas, param) {
        true => value.round(),
        false => value,
    }
}

/// The whole `notches` for a parameter that snaps. A touchpad gives small parts of one, which are saved up.
fn whole_if_snapped(canvas: &Canvas, param: Param, notches: f32) -> f32 {
    if !snaps(canvas, param) {
        return notches;
    }
    canvas.ui.data_mut(|data| {
        let saved = data.get_temp_mut_or_default::<f32>(egui::Id::unique("saved notches"));
        let all = *saved + notches;
        *saved = all.fract();
        all.trunc()
    })
}

fn snaps(canvas: &Canvas, param: Param) -> bool {
    param == Param::BendRange && fineness(canvas) == 1.0
}

/// The menu of a right click.
fn context_menu(canvas: &Canvas, controls: &mut Controls, param: Param, response: &Response) {
    enum Command {
        Arm(Option<Param>),
        ShowLinks,
        Forget,
        Reset,
    }
    let default = param.spec().default;
    let learn = &controls.shared.learn;
    let command = menu(canvas, Popup::context_menu(response), || {
        let mut items = vec![match learn.armed() == Some(param) {
            true => Item::new("Cancel MIDI learn", Command::Arm(None)),
            false => Item::new("MIDI learn", Command::Arm(Some(param))),
        }];
        if let Some(Binding { controller, .. }) = learn.binding(param) {
            items.push(Item::new(
                format!("Range of CC {controller}…"),
                Command::ShowLinks,
            ));
            items.push(Item::new(
                format!("Forget CC {controller}"),
                Command::Forget,
            ));
        }
        let reset = format!("Reset to {}", text::show(param, default));
        items.push(Item::new(reset, Command::Reset).apart());
        items
    });
    match command {
        Some(Command::Arm(param)) => learn.arm(param),
        Some(Command::ShowLinks) => controls.shows_links = true,
        Some(Command::Forget) => controls.rebind([(param, None)]),
        Some(Command::Reset) => controls.set(param, default),
        None => {}
    }
}
