//! The list of learned controllers, with the range over which each moves its knob. It takes the
//! stage's place, so that the knobs stay at hand.

use super::canvas::{Canvas, area};
use super::controls::Controls;
use super::theme::{BRASS, MIST, NIGHT, PANEL, PAPER, RULE, Type, VERDIGRIS};
use super::widgets::{Button, Icon, Look, Readout, describe, list, sheet, switch};
use crate::midi::cc;
use crate::params::text;
use crate::shared::Binding;
use dsp_core::Param;
use egui::{Align2, CursorIcon, Rect, Role, Sense, pos2, vec2};
use std::ops::Range;

const ROW_HEIGHT: f32 = 36.0;
// The columns of a row.
const CONTROLLER: Range<f32> = 14.0..190.0;
const KNOB: Range<f32> = 190.0..400.0;
const LEAST: Range<f32> = 400.0..490.0;
const TRACK: Range<f32> = 510.0..860.0;
const MOST: Range<f32> = 880.0..970.0;
const INVERTED: Range<f32> = 1000.0..1080.0;
const REMOVE: Range<f32> = 1120.0..1150.0;

const HOW: &str =
    "Right-click a knob, choose MIDI learn and move a controller. One can move several knobs.";

#[derive(Clone, Copy, Debug, Hash)]
enum End {
    Least,
    Most,
}

impl End {
    fn of(self, binding: Binding) -> f32 {
        match self {
            Self::Least => binding.least,
            Self::Most => binding.most,
        }
    }

    /// `binding` with this end at `fraction`. It pushes the other end along.
    fn moved(self, binding: Binding, fraction: f32) -> Binding {
        let fraction = fraction.clamp(0.0, 1.0);
        let (least, most) = match self {
            Self::Least => (fraction, binding.most.max(fraction)),
            Self::Most => (binding.least.min(fraction), fraction),
        };
        Binding {
            least,
            most,
            ..binding
        }
    }

    fn name(self, param: Param) -> String {
        match self {
            Self::Least => format!("{} least", param.spec().name),
            Self::Most => format!("{} most", param.spec().name),
        }
    }
}

/// The button that opens and closes the list.
pub fn button(canvas: &Canvas, controls: &mut Controls, rect: Rect) {
    let label = match controls.shared.learn.bindings().count() {
        0 => "Controllers".into(),
        count => format!("Controllers · {count}"),
    };
    let look = if controls.shows_links {
        Look::Main
    } else {
        Look::Plain
    };
    let button = Button::new("Controllers", look).label(&label);
    let response = button.show(canvas, rect);
    let hint = "The MIDI controllers that you have linked to knobs, and their ranges.";
    controls.shows_links ^= response.on_hover_text(hint).clicked();
}

pub fn show(canvas: &mut Canvas, controls: &mut Controls, rect: Rect) {
    let (inner, is_closed) = sheet(canvas, rect, "Controllers", "Close the controllers");
    if is_closed {
        controls.shows_links = false;
    }
    let mut links: Vec<_> = controls.shared.learn.bindings().collect();
    links.sort_by_key(|(_, binding)| binding.controller);
    if links.is_empty() {
        let middle = inner.center();
        let title = "No controller is linked yet.";
        canvas.text(middle, Align2::CENTER_BOTTOM, title, Type::TITLE, PAPER);
        let below = middle + vec2(0.0, 10.0);
        return canvas.text(below, Align2::CENTER_TOP, HOW, Type::BODY, MIST);
    }

    let beside_title = inner.min + vec2(KNOB.start, 15.0);
    canvas.text(beside_title, Align2::LEFT_CENTER, HOW, Type::LABEL, MIST);
    let remove_all = area(inner.right() - 144.0, inner.top(), 104.0, 30.0);
    let response = Button::new("Remove all", Look::Plain).show(canvas, remove_all);
    if response.clicked() {
        controls.rebind(links.iter().map(|&(param, _)| (param, None)));
    }
    let headings = [
        (CONTROLLER, "CONTROLLER", Align2::LEFT_CENTER),
        (KNOB, "KNOB", Align2::LEFT_CENTER),
        (LEAST, "LEAST", Align2::CENTER_CENTER),
        (MOST, "MOST", Align2::CENTER_CENTER),
        (INVERTED, "INVERTED", Align2::CENTER_CENTER),
    ];
    let top = area(inner.left(), inner.top() + 42.0, inner.width(), 22.0);
    for (column, title, anchor) in headings {
        canvas.text_in(cell(top, column), anchor, title, Type::HEADING, BRASS);
    }
    let rows = inner.with_min_y(top.bottom());
    list(
        canvas,
        rows,
        "links",
        ROW_HEIGHT,
        links.len(),
        |canvas, index, rect| {
            let (param, binding) = links[index];
            row(
                canvas,
                controls,
                rect.with_max_y(rect.bottom() - 3.0),
                param,
                binding,
            );
        },
    );
}

fn cell(row: Rect, column: Range<f32>) -> Rect {
    let across = row.left() + column.start..=row.left() + column.end;
    Rect::from_x_y_ranges(across, row.y_range())
}

fn row(canvas: &mut Canvas, controls: &mut Controls, rect: Rect, param: Param, binding: Binding) {
    let spec = param.spec();
    canvas.fill(rect, 5.0, PANEL);
    let controller = controller_name(binding.controller);
    let first = cell(rect, CONTROLLER);
    canvas.text_in(
        first,
        Align2::LEFT_CENTER,
        &controller,
        Type::BODY,
        VERDIGRIS,
    );
    let node = canvas.interact(first, ("link", param), Sense::hover());
    let name = format!("{} link", spec.name);
    describe(&node, Role::ListItem, &name, Some(&controller));
    let (title, ink) = match controls.settings().acts(param) {
        true => (spec.name.to_owned(), PAPER),
        false => (format!("{} (not in use now)", spec.name), MIST),
    };
    canvas.text_in(
        cell(rect, KNOB),
        Align2::LEFT_CENTER,
        &title,
        Type::BODY,
        ink,
    );

    for (end, column) in [(End::Least, LEAST), (End::Most, MOST)] {
        let name = end.name(param);
        let rect = cell(rect, column);
        let response = canvas.interact(rect, ("readout", &name), Sense::CLICK);
        let readout = Readout {
            param,
            name: &name,
            value: spec.at_fraction(end.of(binding)),
            face: Type::VALUE,
            ink: PAPER,
        };
        if let Some(value) = readout.show(canvas, controls, rect, response) {
            controls.rebind([(param, Some(end.moved(binding, spec.to_fraction(value))))]);
        }
    }
    track(canvas, controls, cell(rect, TRACK), param, binding);

    let slot = cell(rect, INVERTED);
    let response = canvas.interact(slot, ("invert", param), Sense::CLICK);
    let name = format!("Invert {}", spec.name);
    switch(canvas, &response, &name, slot.center(), binding.is_inverted);
    let hint = "Inverted, the knob goes down as the controller goes up.";
    if response.on_hover_text(hint).clicked() {
        let turned = Binding {
            is_inverted: !binding.is_inverted,
            ..binding
        };
        controls.rebind([(param, Some(turned))]);
    }
    let name = format!("Remove the link to {}", spec.name);
    let remove = Button::new(&name, Look::Sign(Icon::Close));
    if remove
        .show(canvas, cell(rect, REMOVE).shrink(2.0))
        .clicked()
    {
        controls.rebind([(param, None)]);
    }
}

/// The knob's whole travel, with a thumb at each end of the range and a mark where the knob stands.
fn track(canvas: &Canvas, controls: &mut Controls, rect: Rect, param: Param, binding: Binding) {
    let at = |fraction: f32| pos2(egui::lerp(rect.x_range(), fraction), rect.center().y);
    canvas.line([at(0.0), at(1.0)], 3.0, RULE);
    canvas.line([at(binding.least), at(binding.most)], 3.0, VERDIGRIS);
    // Each thumb lies outside the range, so both can be reached when it is empty.
    for (end, out) in [(End::Least, -5.0), (End::Most, 5.0)] {
        let middle = at(end.of(binding)) + vec2(out, 0.0);
        let reach = Rect::from_center_size(middle + vec2(out, 0.0), vec2(20.0, rect.height()));
        let response = canvas
            .interact(reach, ("thumb", param, end), Sense::DRAG)
            .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        let shown = text::show(param, param.spec().at_fraction(end.of(binding)));
        describe(&response, Role::Slider, &end.name(param), Some(&shown));
        if let Some(pointer) = canvas.pointer(&response).filter(|_| response.dragged()) {
            let fraction = (pointer.x - 2.0 * out - rect.left()) / rect.width();
            controls.drag_binding(param, Some(end.moved(binding, fraction)));
            canvas.ui.ctx().request_repaint();
        }
        let is_hot = response.hovered() || response.dragged();
        let thumb = Rect::from_center_size(middle, vec2(10.0, 18.0));
        canvas.fill(thumb, 3.0, if is_hot { PAPER } else { VERDIGRIS });
    }
    let now = at(controls.fraction(param));
    canvas.disc(now, 5.0, NIGHT);
    canvas.disc(now, 3.5, BRASS);
}

fn controller_name(number: u8) -> String {
    let usual = match number {
        cc::MOD_WHEEL => " · Mod wheel",
        cc::BREATH => " · Breath",
        cc::VOLUME => " · Volume",
        cc::PAN => " · Pan",
        cc::EXPRESSION => " · Expression",
        _ => "",
    };
    format!("CC {number}{usual}")
}
