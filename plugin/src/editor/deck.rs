//! The panels of knobs, laid out from the parameter table.

use super::canvas::{Canvas, area};
use super::controls::Controls;
use super::theme::{BRASS, NIGHT, Type};
use super::tuning_menu::TuningMenu;
use super::widgets::{Size, choice, knob};
use crate::params::{choices, groups};
use dsp_core::{Instrument, Param};
use egui::{Align2, Rect, pos2};

/// The parameters that stand on the stage and in the header.
const ELSEWHERE: [Param; 5] = [
    Param::Instrument,
    Param::Tension,
    Param::Damping,
    Param::BowForce,
    Param::BowStroke,
];
/// The groups that belong to the player and the mix more than to an instrument, from left to right.
const COMMON: [&str; 2] = ["Playing", "Output"];
/// The least width of a knob, and the width of a stack of two menus.
const KNOB_WIDTH: f32 = 58.0;
const MENU_WIDTH: f32 = 108.0;
const MARGIN: f32 = 9.0;

/// What fills half of a stack.
#[derive(Clone, Copy)]
enum Menu {
    Choice(Param, &'static [&'static str]),
    Tuning,
}

struct Panel {
    title: &'static str,
    menus: Vec<Menu>,
    /// Each with the width that its name needs.
    knobs: Vec<(Param, f32)>,
}

impl Panel {
    fn new(canvas: &Canvas, title: &'static str, params: &[Param], instrument: Instrument) -> Self {
        let shown = params
            .iter()
            .copied()
            .filter(|param| param.spec().instruments.contains(&instrument));
        let mut panel = Self {
            title,
            menus: Vec::new(),
            knobs: Vec::new(),
        };
        for param in shown.filter(|param| !ELSEWHERE.contains(param)) {
            match choices(param) {
                Some(names) => panel.menus.push(Menu::Choice(param, names)),
                None => panel.knobs.push((
                    param,
                    KNOB_WIDTH.max(canvas.text_width(param.spec().name, Type::LABEL) + 6.0),
                )),
            }
        }
        if params.contains(&Param::ReferencePitch) {
            panel.menus.insert(0, Menu::Tuning);
        }
        panel
    }

    fn columns(&self) -> usize {
        self.menus.len().div_ceil(2) + self.knobs.len()
    }

    fn width(&self) -> f32 {
        let knobs: f32 = self.knobs.iter().map(|&(_, width)| width).sum();
        knobs + self.menus.len().div_ceil(2) as f32 * (MENU_WIDTH + 8.0) + 2.0 * MARGIN
    }
}

/// Fills `parts` with the chosen instrument's own panels, and `common` with those that all have.
pub fn show(
    canvas: &mut Canvas,
    controls: &mut Controls,
    tuning: &mut TuningMenu,
    parts: Rect,
    common: Rect,
) {
    let instrument = controls.settings().instrument();
    let panels = groups().map(|(title, params)| Panel::new(canvas, title, params, instrument));
    let (mut lower, upper): (Vec<_>, Vec<_>) = panels
        .filter(|panel| panel.columns() > 0)
        .partition(|panel| COMMON.contains(&panel.title));
    lower.sort_by_key(|panel| COMMON.iter().position(|&title| title == panel.title));
    for (row, panels) in [(parts, upper), (common, lower)] {
        // Every column gets the same share of the room that is left.
        let spare = row.width() - panels.iter().map(Panel::width).sum::<f32>();
        let spare = spare / panels.iter().map(Panel::columns).sum::<usize>() as f32;
        let mut left = row.left();
        for panel in panels {
            let rect = area(
                left,
                row.top(),
                panel.width() + spare * panel.columns() as f32,
                row.height(),
            );
            heading(canvas, rect, panel.title);
            left += MARGIN;
            for stack in panel.menus.chunks(2) {
                let first_top = rect.top() + if stack.len() == 2 { 29.0 } else { 37.0 };
                for (menu, top) in stack.iter().zip([first_top, first_top + 39.0]) {
                    let rect = area(
                        left + 6.0,
                        top,
                        MENU_WIDTH + (0.4 * spare).min(16.0) - 2.0,
                        35.0,
                    );
                    match *menu {
                        Menu::Choice(param, names) => choice(canvas, controls, rect, param, names),
                        Menu::Tuning => tuning.show(canvas, controls, rect),
                    }
                }
                left += MENU_WIDTH + 8.0 + spare;
            }
            for (param, width) in panel.knobs {
                let centre = pos2(left + 0.5 * (width + spare), rect.top() + 52.0);
                knob(
                    canvas,
                    controls,
                    param,
                    centre,
                    width + spare.max(0.0),
                    Size::Small,
                );
                left += width + spare;
            }
            left = rect.right();
        }
    }
}

/// Titles a panel, and rules it off from those above it and to its left.
pub fn heading(canvas: &Canvas, rect: Rect, title: &str) {
    canvas.line([rect.left_top(), rect.right_top()], 2.0, NIGHT);
    if rect.left() > 0.0 {
        canvas.line([rect.left_top(), rect.left_bottom()], 2.0, NIGHT);
    }
    canvas.text(
        rect.min + egui::vec2(MARGIN + 6.0, 15.0),
        Align2::LEFT_CENTER,
        &title.to_uppercase(),
        Type::HEADING,
        BRASS,
    );
}
