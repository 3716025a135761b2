//! The top of the window: the name, the instruments, A and B, Vary, undo and redo.

use super::canvas::{Canvas, area, steps};
use super::controls::Controls;
use super::history::History;
use super::theme::{BRASS, MIST, NIGHT, PANEL, PAPER, RULE, Type, rgb};
use super::widgets::{Button, Icon, Look};
use dsp_core::{Instrument, Param};
use egui::{Align2, Color32, Rect, Role, Sense, WidgetInfo, vec2};
use std::f32::consts::PI;

const HEADER: Rect = area(0.0, 0.0, 1200.0, 54.0);
/// Where the first instrument's tab begins.
const TABS_LEFT: f32 = 198.0;
pub const PRESET_BAR: Rect = area(628.0, 12.0, 298.0, 30.0);
const COMPARE: Rect = area(936.0, 12.0, 74.0, 30.0);
const VARY: Rect = area(1016.0, 12.0, 46.0, 30.0);
const UNDO: Rect = area(1067.0, 12.0, 28.0, 30.0);
const REDO: Rect = area(1095.0, 12.0, 28.0, 30.0);
pub const SIZE: Rect = area(1128.0, 12.0, 57.0, 30.0);

pub fn show(canvas: &Canvas, controls: &mut Controls) {
    canvas.gradient(HEADER, rgb(0x1f2229), PANEL);
    canvas.line([HEADER.left_bottom(), HEADER.right_bottom()], 2.0, NIGHT);
    wordmark(canvas);
    tabs(canvas, controls);
    compare(canvas, controls);
    let vary = Button::new("Vary", Look::Plain).show(canvas, VARY);
    let hint = "Moves the sound a little at random, and keeps it in tune. Undo takes it back.";
    if vary.on_hover_text(hint).clicked() {
        controls.vary();
    }
    let undo = Button::new("Undo", Look::Sign(Icon::Undo)).enabled(controls.can_undo());
    if undo.show(canvas, UNDO).clicked() {
        controls.retrace(History::undo);
    }
    let redo = Button::new("Redo", Look::Sign(Icon::Redo)).enabled(controls.can_redo());
    if redo.show(canvas, REDO).clicked() {
        controls.retrace(History::redo);
    }
}

/// The mark is a string at rest, within the envelope of its first mode.
fn wordmark(canvas: &Canvas) {
    let middle = HEADER.left_center() + vec2(32.0, 0.0);
    for (swing, strength) in [(0.0, 1.0), (0.5, 0.5), (-0.5, 0.5), (1.0, 0.9), (-1.0, 0.9)] {
        let point =
            |along: f32| middle + vec2(34.0 * (along - 0.5), 9.0 * swing * (PI * along).sin());
        canvas.line(steps(16).map(point), 1.1, BRASS.gamma_multiply(strength));
    }
    let start = middle + vec2(27.0, 0.0);
    canvas.text(
        start,
        Align2::LEFT_CENTER,
        "TAUTLINE",
        Type::WORDMARK,
        PAPER,
    );
}

fn tabs(canvas: &Canvas, controls: &mut Controls) {
    let mut left = TABS_LEFT;
    for (&instrument, meaning) in Instrument::ALL
        .iter()
        .zip(Param::Instrument.spec().meanings)
    {
        let name = instrument.name();
        let width = canvas.text_width(name, Type::TITLE) + 23.0;
        let tab = area(left, HEADER.top(), width, HEADER.height());
        let response = canvas.interact(tab, ("tab", name), Sense::CLICK);
        if response.clicked() {
            controls.switch_to(instrument);
        }
        let is_chosen = controls.value(Param::Instrument) == f32::from(instrument as u8);
        response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_chosen, name));
        if is_chosen {
            let glow = tab.with_min_y(tab.center().y - 10.0);
            canvas.gradient(glow, Color32::TRANSPARENT, BRASS.gamma_multiply(0.13));
            canvas.fill(tab.with_min_y(tab.bottom() - 2.5), 0.0, BRASS);
        }
        let is_lit = is_chosen || response.hovered();
        let ink = if is_lit { PAPER } else { MIST };
        let middle = tab.center() + vec2(0.0, 1.0);
        canvas.text(middle, Align2::CENTER_CENTER, name, Type::TITLE, ink);
        response.on_hover_text(format!("{meaning}."));
        left = tab.right();
    }
}

/// A, an arrow that copies the side that is heard to the other, and B.
fn compare(canvas: &Canvas, controls: &mut Controls) {
    canvas.fill(COMPARE, 5.0, NIGHT);
    canvas.outline(COMPARE, 5.0, RULE);
    let inner = COMPARE.shrink(3.0);
    let third = |index: f32| {
        let width = inner.width() / 3.0;
        area(
            inner.left() + index * width,
            inner.top(),
            width,
            inner.height(),
        )
    };
    let is_on_b = controls.is_on_b();
    for (name, rect, is_heard) in [("A", third(0.0), !is_on_b), ("B", third(2.0), is_on_b)] {
        let look = if is_heard { Look::Main } else { Look::Word };
        let response = Button::new(name, look).show(canvas, rect);
        response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_heard, name));
        let hint = "A and B each hold a sound, so that you can compare the two.";
        if response.on_hover_text(hint).clicked() && !is_heard {
            controls.compare();
        }
    }
    let (name, icon) = match is_on_b {
        true => ("Copy B to A", Icon::Left),
        false => ("Copy A to B", Icon::Right),
    };
    let copy = Button::new(name, Look::Sign(icon)).id("copy");
    if copy.show(canvas, third(1.0)).clicked() {
        controls.copy_to_other();
    }
}
