//! A panel: stacks of two menus, and then a row of knobs.

use super::places::{Page, Place};
use crate::editor::canvas::{Canvas, area};
use crate::editor::controls::Controls;
use crate::editor::theme::Type;
use crate::editor::tuning_menu::TuningMenu;
use crate::editor::widgets::{Size, choice, knob};
use crate::params::choices;
use dsp_core::{Param, Settings};
use egui::{Rect, pos2};

/// The least width of a knob, and the width of a stack of two menus.
const KNOB_WIDTH: f32 = 58.0;
const STACK_WIDTH: f32 = 116.0;
const MENU_HEIGHT: f32 = 35.0;
pub const MARGIN: f32 = 9.0;

/// What fills half of a stack.
#[derive(Clone, Copy)]
enum Menu {
    Choice(Param, &'static [&'static str]),
    Tuning,
}

pub struct Panel {
    menus: Vec<Menu>,
    /// Each with the width that its name needs.
    knobs: Vec<(Param, f32)>,
}

impl Panel {
    /// The controls at `place` that act under `settings`.
    pub fn new(canvas: &Canvas, place: Place, settings: &Settings) -> Self {
        let is_shown = |&param: &Param| {
            Place::of(param, settings.instrument()) == place && settings.acts(param)
        };
        let mut params: Vec<_> = Param::ALL.iter().copied().filter(is_shown).collect();
        params.sort_by_key(|param| match param {
            // It decides what else is shown, so it keeps the first place.
            Param::Exciter => 0,
            Param::BowStroke | Param::Width | Param::Output => 2,
            _ => 1,
        });
        let mut panel = Self {
            menus: Vec::new(),
            knobs: Vec::new(),
        };
        if place == Place::Page(Page::Playing) {
            panel.menus.push(Menu::Tuning);
        }
        for param in params {
            if let Some(names) = choices(param) {
                panel.menus.push(Menu::Choice(param, names));
            } else {
                let name_width = canvas.text_width(param.spec().name, Type::LABEL);
                panel.knobs.push((param, KNOB_WIDTH.max(name_width + 6.0)));
            }
        }
        panel
    }

    pub fn columns(&self) -> usize {
        self.menus.len().div_ceil(2) + self.knobs.len()
    }

    /// With `spare` room given to each column.
    pub fn width(&self, spare: f32) -> f32 {
        let knobs: f32 = self.knobs.iter().map(|&(_, width)| width).sum();
        let stacks = self.menus.len().div_ceil(2) as f32 * STACK_WIDTH;
        knobs + stacks + spare * self.columns() as f32 + 2.0 * MARGIN
    }

    pub fn show(
        &self,
        canvas: &mut Canvas,
        controls: &mut Controls,
        tuning: &mut TuningMenu,
        rect: Rect,
        spare: f32,
    ) {
        let mut left = rect.left() + MARGIN;
        let menu_width = STACK_WIDTH - 10.0 + (0.8 * spare).min(24.0);
        for stack in self.menus.chunks(2) {
            for (menu, down) in stack.iter().zip([29.0, 68.0]) {
                let rect = area(left + 6.0, rect.top() + down, menu_width, MENU_HEIGHT);
                match *menu {
                    Menu::Choice(param, names) => choice(canvas, controls, rect, param, names),
                    Menu::Tuning => tuning.show(canvas, controls, rect),
                }
            }
            left += STACK_WIDTH + spare;
        }
        for &(param, width) in &self.knobs {
            let width = width + spare;
            let centre = pos2(left + 0.5 * width, rect.top() + 52.0);
            knob(canvas, controls, param, centre, width, Size::Small);
            left += width;
        }
    }
}
