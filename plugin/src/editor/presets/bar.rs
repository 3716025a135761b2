//! The preset bar in the header: previous, name, next and save.

use super::browser::Browser;
use super::housekeeping::Question;
use super::{Presets, current_name, is_intact};
use crate::editor::canvas::{Canvas, area};
use crate::editor::controls::Controls;
use crate::editor::theme::{BRASS, HOVERED, NIGHT, PAPER, RULE, Type};
use crate::editor::widgets::{Button, Icon, Look, describe};
use egui::{Align2, Rect, Response, Role, Sense, vec2};

const SAVE_WIDTH: f32 = 48.0;
const ARROW_WIDTH: f32 = 26.0;
/// Of the mark of an edited sound.
const MARK_WIDTH: f32 = 44.0;

impl Presets {
    pub fn bar(&mut self, canvas: &Canvas, controls: &mut Controls, rect: Rect) {
        let well = rect.with_max_x(rect.right() - SAVE_WIDTH - 6.0);
        canvas.fill(well, 5.0, NIGHT);
        canvas.outline(well, 5.0, if self.is_browsing() { BRASS } else { RULE });
        let ends = [
            ("Previous preset", Icon::Previous, well.left()),
            ("Next preset", Icon::Next, well.right() - ARROW_WIDTH),
        ];
        for (name, icon, left) in ends {
            let end = area(left, well.top(), ARROW_WIDTH, well.height()).shrink(2.0);
            let button = Button::new(name, Look::Sign(icon));
            if button.show(canvas, end).clicked() {
                self.step(controls, matches!(icon, Icon::Next));
            }
        }

        let name = current_name(controls);
        let current = self.current(controls);
        let is_edited = current.is_none_or(|preset| !is_intact(controls, preset));
        let save = rect.with_min_x(rect.right() - SAVE_WIDTH);
        if Button::new("Save", Look::Plain)
            .show(canvas, save)
            .clicked()
        {
            // The factory's words would not fit what the user has made of its sound.
            let own = current.filter(|preset| preset.path.is_some());
            let description = own.map(|preset| preset.description.clone());
            self.question = Some(Question::save(&name, description.unwrap_or_default()));
        }
        let middle = well.shrink2(vec2(ARROW_WIDTH - 2.0, 2.0));
        if title(canvas, middle, &name, is_edited).clicked() && self.browser.take().is_none() {
            self.rescan();
            self.browser = Some(Browser::default());
            controls.shows_links = false;
        }
        self.ask(canvas, controls);
    }

    /// Loads the next preset or the one before, among those that the browser shows if it is open.
    fn step(&mut self, controls: &mut Controls, is_forward: bool) {
        let mut listed = match &self.browser {
            Some(browser) => browser.filter.apply(&self.catalogue),
            None => self.catalogue.library.presets.iter().collect(),
        };
        if !is_forward {
            listed.reverse();
        }
        let current = self.current(controls);
        let instrument = controls.settings().instrument();
        let next = match listed.iter().position(|&preset| Some(preset) == current) {
            Some(index) => Some((index + 1) % listed.len()),
            None => listed
                .iter()
                .position(|preset| preset.instrument() == instrument),
        };
        if let Some(&preset) = listed.get(next.unwrap_or(0)) {
            self.load(controls, preset.clone());
        }
    }
}

fn title(canvas: &Canvas, rect: Rect, name: &str, is_edited: bool) -> Response {
    let response = canvas.interact(rect, "preset", Sense::CLICK);
    if response.hovered() {
        canvas.fill(rect, 4.0, HOVERED);
    }
    let mark = if is_edited { MARK_WIDTH } else { 0.0 };
    let room = rect.width() - 4.0 - mark;
    let width = canvas.text_width(name, Type::BODY).min(room) + 1.0;
    let middle = rect.center() - vec2(0.5 * mark, 0.0);
    let text = Rect::from_center_size(middle, vec2(width, rect.height()));
    canvas.text_in(text, Align2::LEFT_CENTER, name, Type::BODY, PAPER);
    if is_edited {
        let end = text.right_center() + vec2(mark, 0.7);
        canvas.text(end, Align2::RIGHT_CENTER, "• edited", Type::SMALL, BRASS);
    }
    let value = format!("{name}{}", if is_edited { ", edited" } else { "" });
    describe(&response, Role::ComboBox, "Preset", Some(&value));
    response.on_hover_text(format!("{value}. Click to browse the presets."))
}
