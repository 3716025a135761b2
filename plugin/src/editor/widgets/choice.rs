//! Parameters that choose among names.

use super::{Icon, Item, describe, menu};
use crate::editor::canvas::Canvas;
use crate::editor::controls::Controls;
use crate::editor::theme::{BRASS, HOVERED, MIST, NIGHT, PAPER, RAISED, Type};
use dsp_core::Param;
use egui::{Align2, Popup, Pos2, Rect, Response, Role, Sense, WidgetInfo, vec2};

/// A menu of `names`, or a switch if they are Off and On.
pub fn choice(canvas: &Canvas, controls: &mut Controls, rect: Rect, param: Param, names: &[&str]) {
    let spec = param.spec();
    let index = Some(controls.value(param) as usize).filter(|&index| index < names.len());
    let index = index.unwrap_or(0);
    let meaning = |at: usize| spec.meanings.get(at).copied().unwrap_or_default();
    let explained = |at: usize| format!("{}: {}.", names[at], meaning(at));
    let picked = if names == ["Off", "On"] {
        let response = plate(canvas, rect, spec.name, names[index]);
        let middle = rect.right_bottom() - vec2(21.0, 10.0);
        switch(canvas, &response, spec.name, middle, index == 1);
        let hint = format!("{}\n{}", explained(0), explained(1));
        response.on_hover_text(hint).clicked().then_some(1 - index)
    } else {
        let hint = format!("{}\n{}", spec.help, explained(index));
        let response = selector(canvas, rect, spec.name, names[index]).on_hover_text(hint);
        let item = |at: usize| {
            let item = Item::new(names[at], at).meaning(meaning(at));
            item.chosen(at == index)
        };
        let settings = controls.settings();
        let offered = (0..names.len()).filter(|&at| settings.offers(param, at));
        let items = || offered.map(item).collect();
        menu(canvas, Popup::menu(&response), items)
    };
    if let Some(index) = picked {
        controls.set(param, index as f32);
    }
}

/// Makes `response` a switch, and draws that about `middle`.
pub fn switch(canvas: &Canvas, response: &Response, name: &str, middle: Pos2, is_on: bool) {
    response.widget_info(|| WidgetInfo::selected(Role::Switch, true, is_on, name));
    let (ground, thumb, shift) = match is_on {
        true => (BRASS, NIGHT, 6.0),
        false => (NIGHT, MIST, -6.0),
    };
    let slot = Rect::from_center_size(middle, vec2(26.0, 14.0));
    canvas.fill(slot, 7.0, ground);
    canvas.disc(middle + vec2(shift, 0.0), 4.5, thumb);
}

/// The closed face of a menu.
pub fn selector(canvas: &Canvas, rect: Rect, name: &str, value: &str) -> Response {
    let response = plate(canvas, rect, name, value);
    describe(&response, Role::ComboBox, name, Some(value));
    Icon::Open.draw(canvas, rect.right_bottom() - vec2(12.0, 11.5), MIST);
    response
}

fn plate(canvas: &Canvas, rect: Rect, name: &str, value: &str) -> Response {
    let response = canvas.interact(rect, ("choice", name), Sense::CLICK);
    canvas.fill(rect, 5.0, if response.hovered() { HOVERED } else { RAISED });
    let inner = rect.shrink2(vec2(8.0, 3.5));
    canvas.text_in(inner, Align2::LEFT_TOP, name, Type::SMALL, MIST);
    canvas.text_in(
        inner.with_max_x(inner.right() - 10.0),
        Align2::LEFT_BOTTOM,
        value,
        Type::VALUE,
        PAPER,
    );
    response
}
