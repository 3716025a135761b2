//! The top of the window: the name, the instruments, undo and redo. And the notice, for errors.

use super::canvas::{Canvas, area, steps};
use super::controls::Controls;
use super::history::History;
use super::theme::{BRASS, MIST, NIGHT, PANEL, PAPER, RAISED, Type, VERMILION, rgb};
use super::widgets::{Button, Icon, Look, describe};
use dsp_core::{Instrument, Param};
use egui::{Align2, Color32, Rect, Role, Sense, WidgetInfo, pos2, vec2};
use std::f32::consts::PI;

/// Where the first instrument's tab begins.
const TABS_LEFT: f32 = 214.0;

/// `undo` is the place of the undo button, with redo to its right.
pub fn show(canvas: &Canvas, controls: &mut Controls, rect: Rect, undo: Rect) {
    canvas.gradient(rect, rgb(0x1f2229), PANEL);
    canvas.line([rect.left_bottom(), rect.right_bottom()], 2.0, NIGHT);
    // The mark: a string at rest, within the envelope of its first mode.
    let middle = rect.left_center() + vec2(32.0, 0.0);
    for (swing, strength) in [(0.0, 1.0), (0.5, 0.5), (-0.5, 0.5), (1.0, 0.9), (-1.0, 0.9)] {
        let point =
            |along: f32| middle + vec2(34.0 * (along - 0.5), 9.0 * swing * (PI * along).sin());
        canvas.line(steps(16).map(point), 1.1, BRASS.gamma_multiply(strength));
    }
    canvas.text(
        middle + vec2(27.0, 0.0),
        Align2::LEFT_CENTER,
        "TAUTLINE",
        Type::WORDMARK,
        PAPER,
    );

    let mut left = TABS_LEFT;
    for (index, instrument) in Instrument::ALL.iter().enumerate() {
        let tab = area(
            left,
            rect.top(),
            canvas.text_width(instrument.name(), Type::TITLE) + 28.0,
            rect.height(),
        );
        let response = canvas.interact(tab, ("tab", index), Sense::CLICK);
        if response.clicked() {
            controls.set(Param::Instrument, index as f32);
        }
        let is_chosen = controls.value(Param::Instrument) == index as f32;
        response
            .widget_info(|| WidgetInfo::selected(Role::Tab, true, is_chosen, instrument.name()));
        if is_chosen {
            canvas.gradient(
                tab.with_min_y(tab.center().y - 10.0),
                Color32::TRANSPARENT,
                BRASS.gamma_multiply(0.13),
            );
            canvas.fill(tab.with_min_y(tab.bottom() - 2.5), 0.0, BRASS);
        }
        let ink = if is_chosen || response.hovered() {
            PAPER
        } else {
            MIST
        };
        canvas.text(
            tab.center() + vec2(0.0, 1.0),
            Align2::CENTER_CENTER,
            instrument.name(),
            Type::TITLE,
            ink,
        );
        left = tab.right();
    }

    if Button::new("Undo", Look::Sign(Icon::Undo))
        .enabled(controls.can_undo())
        .show(canvas, undo)
        .clicked()
    {
        controls.retrace(History::undo);
    }
    let redo = undo.translate(vec2(undo.width(), 0.0));
    if Button::new("Redo", Look::Sign(Icon::Redo))
        .enabled(controls.can_redo())
        .show(canvas, redo)
        .clicked()
    {
        controls.retrace(History::redo);
    }
}

/// Shows the notice, if there is one, at the foot of `stage`.
pub fn notice(canvas: &Canvas, controls: &mut Controls, stage: Rect) {
    let Some(text) = &controls.notice else { return };
    let paragraph = canvas.paragraph(text, Type::BODY, PAPER, 680.0);
    let size = paragraph.size() / canvas.scale() + vec2(84.0, 22.0);
    let rect = area(
        stage.center().x - 0.5 * size.x,
        stage.bottom() - 8.0 - size.y,
        size.x,
        size.y,
    );
    describe(
        &canvas.interact(rect, "notice", Sense::CLICK),
        Role::Alert,
        text,
        None,
    );
    canvas.haze(
        rect.translate(vec2(0.0, 5.0)),
        8.0,
        20.0,
        Color32::from_black_alpha(170),
    );
    canvas.fill(rect, 7.0, RAISED);
    canvas.outline(rect, 7.0, VERMILION);
    canvas.disc(rect.min + vec2(21.0, 19.5), 9.0, VERMILION);
    canvas.text(
        rect.min + vec2(21.0, 19.0),
        Align2::CENTER_CENTER,
        "!",
        Type::LARGE,
        NIGHT,
    );
    canvas.place(
        pos2(rect.left() + 40.0, rect.top() + 11.0),
        Align2::LEFT_TOP,
        paragraph,
    );
    if Button::new("Dismiss", Look::Sign(Icon::Close))
        .show(
            canvas,
            area(rect.right() - 34.0, rect.top() + 5.5, 28.0, 28.0),
        )
        .clicked()
    {
        controls.notice = None;
    }
}
