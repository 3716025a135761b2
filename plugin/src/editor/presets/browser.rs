//! The list of presets. It takes the stage's place, so keys and knobs stay at hand for trying them.

use super::Catalogue;
use super::command::Command;
use super::filter::{Filter, Shelf};
use super::row::{self, Row};
use super::set_list;
use crate::editor::canvas::{Canvas, area};
use crate::editor::controls::Controls;
use crate::editor::theme::{BRASS, MIST, PANEL, PAPER, RAISED, Type};
use crate::editor::widgets::{Button, Icon, Look, field, keys, list, sheet};
use crate::preset::{Preset, Program};
use dsp_core::{Instrument, Param};
use egui::{Align2, Key, Popup, Rect, Response, Role, Sense, WidgetInfo, vec2};

const ROW_HEIGHT: f32 = 27.0;
const SHELF_WIDTH: f32 = 140.0;
const SEARCH_WIDTH: f32 = 380.0;
/// The rows that Page Up and Page Down move by.
const PAGE: isize = 10;

#[derive(Default)]
pub struct Browser {
    pub filter: Filter,
    /// The preset that has been scrolled into view.
    revealed: Option<Preset>,
    /// Whether the keys were the browser's at the last pass. egui ends the focus of a field before
    /// anything sees the Escape that was meant for it.
    had_keys: bool,
}

impl Browser {
    /// It gives what the user has asked for.
    pub fn show(
        &mut self,
        canvas: &mut Canvas,
        rect: Rect,
        catalogue: &Catalogue,
        current: Option<&Preset>,
        controls: &Controls,
    ) -> Vec<Command> {
        let mut commands = Vec::new();
        let (inner, is_closed) = sheet(canvas, rect, "Presets", "Close the presets");
        commands.extend(is_closed.then_some(Command::Close));
        let rows = inner.with_min_x(inner.left() + SHELF_WIDTH + 15.0);
        let search = area(rows.left(), inner.top(), SEARCH_WIDTH, 30.0);
        self.shelves(canvas, inner);
        self.instruments(canvas, search);
        let corner = area(inner.left(), inner.bottom() - 30.0, SHELF_WIDTH, 30.0);
        let button = Button::new("Show the folder", Look::Plain).show(canvas, corner);
        let button = button.on_hover_text("Opens the folder of your presets in the file manager.");
        commands.extend(button.clicked().then_some(Command::ShowFolder));

        let listed = self.filter.apply(catalogue);
        self.hear_keys(canvas, &listed, current, &mut commands);
        self.search(canvas, search);
        let problems = match self.filter.shows_problems() {
            true => &catalogue.library.problems[..],
            false => &[],
        };
        let rows = rows.with_min_y(inner.top() + 42.0);
        let programs = match self.filter.shelf {
            Shelf::SetList => controls.shared.set_list(),
            _ => Vec::new(),
        };
        if !programs.is_empty() {
            commands.extend(show_set_list(canvas, rows, &programs, controls));
            return commands;
        }
        let count = listed.len() + problems.len();
        if count == 0 {
            let middle = rows.center() - vec2(0.0, 30.0);
            let text = self.filter.empty_message();
            canvas.text(middle, Align2::CENTER_CENTER, text, Type::BODY, MIST);
        }
        list(
            canvas,
            rows,
            "presets",
            ROW_HEIGHT,
            count,
            |canvas, index, rect| {
                let rect = rect.with_max_y(rect.bottom() - 2.0);
                let Some(&preset) = listed.get(index) else {
                    let (path, error) = &problems[index - listed.len()];
                    return commands.extend(row::problem(canvas, rect, path, error));
                };
                let row = Row {
                    preset,
                    is_current: current == Some(preset),
                    is_favourite: catalogue.is_favourite(preset),
                    is_deleted: self.filter.shelf == Shelf::Deleted,
                };
                if row.is_current && self.revealed.as_ref() != current {
                    self.revealed = Some(preset.clone());
                    canvas.ui.scroll_to_rect(canvas.to_screen * rect, None);
                }
                commands.extend(row.show(canvas, rect));
            },
        );
        commands
    }

    fn hear_keys(
        &mut self,
        canvas: &Canvas,
        listed: &[&Preset],
        current: Option<&Preset>,
        commands: &mut Vec<Command>,
    ) {
        let ui = &*canvas.ui;
        let (focus, dialog) = ui.memory(|memory| (memory.focused(), memory.top_modal_layer()));
        let is_searching = focus == Some(field::id("Search"));
        let is_free = dialog.is_none() && !Popup::is_any_open(ui.ctx());
        let has_keys = is_free && (focus.is_none() || is_searching);
        if !std::mem::replace(&mut self.had_keys, has_keys) || !has_keys {
            return;
        }
        let place = listed.iter().position(|&preset| Some(preset) == current);
        let pages =
            isize::from(keys::take(ui, Key::PageDown)) - isize::from(keys::take(ui, Key::PageUp));
        let mut next = keys::step(place, keys::rows(ui) + PAGE * pages, listed.len());
        let is_entered = keys::take(ui, Key::Enter);
        if is_entered && self.filter.is_path() {
            return commands.push(Command::Open(self.filter.search.clone()));
        }
        if is_entered && !listed.is_empty() {
            next = next.or(Some(0));
            commands.push(Command::Close);
        }
        if let Some(next) = next.filter(|_| next != place) {
            commands.push(Command::Load(listed[next].clone()));
        }
        if keys::take(ui, Key::Escape) {
            commands.push(Command::Close);
        }
    }

    fn search(&mut self, canvas: &mut Canvas, rect: Rect) {
        let response = field(canvas, rect, "Search", &mut self.filter.search, false);
        if response.changed() {
            canvas.ui.ctx().request_repaint();
        }
        if self.filter.search.is_empty() {
            let text = "Search, or type the path of a preset or a tuning";
            field::placeholder(canvas, rect, text);
            Icon::Search.draw(canvas, rect.right_center() - vec2(16.0, 0.0), MIST);
        }
    }

    fn shelves(&mut self, canvas: &Canvas, inner: Rect) {
        for (index, shelf) in Shelf::ALL.into_iter().enumerate() {
            let top = inner.top() + 42.0 + 33.0 * index as f32;
            let rect = area(inner.left(), top, SHELF_WIDTH, 30.0);
            if option(canvas, rect, shelf.name(), self.filter.shelf == shelf).clicked() {
                self.filter.shelf = shelf;
            }
        }
    }

    /// A row of them, to the right of `search`.
    fn instruments(&mut self, canvas: &Canvas, search: Rect) {
        let mut left = search.right() + 15.0;
        let each = Instrument::ALL.iter().copied().map(Some);
        for instrument in [None].into_iter().chain(each) {
            let name = instrument.map_or("Any instrument", Instrument::name);
            let width = canvas.text_width(name, Type::BODY) + 22.0;
            let rect = area(left, search.top(), width, search.height());
            if option(canvas, rect, name, self.filter.instrument == instrument).clicked() {
                self.filter.instrument = instrument;
            }
            left = rect.right() + 4.0;
        }
    }
}

fn show_set_list(
    canvas: &mut Canvas,
    rect: Rect,
    programs: &[Program],
    controls: &Controls,
) -> Option<Command> {
    let (rows, foot) = rect.split_top_bottom_at_y(rect.bottom() - ROW_HEIGHT);
    let advice = set_list::advice(controls.value(Param::ProgramChange) > 0.0);
    canvas.text_in(foot, Align2::LEFT_CENTER, advice, Type::LABEL, MIST);
    let current = controls.shared.preset_name();
    let mut command = None;
    list(
        canvas,
        rows,
        "set list",
        ROW_HEIGHT,
        programs.len(),
        |canvas, number, rect| {
            let rect = rect.with_max_y(rect.bottom() - 2.0);
            let program = &programs[number];
            let own = set_list::row(
                canvas,
                rect,
                number,
                program,
                program.preset.name == current,
            );
            command = command.take().or(own);
        },
    );
    command
}

/// One of several filters, of which one is chosen.
fn option(canvas: &Canvas, rect: Rect, name: &str, is_chosen: bool) -> Response {
    let response = canvas.interact(rect, ("filter", name), Sense::CLICK);
    let label = || format!("{name} presets");
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_chosen, label()));
    if is_chosen || response.hovered() {
        canvas.fill(rect, 5.0, if is_chosen { RAISED } else { PANEL });
    }
    let start = rect.left_center() + vec2(11.0, 0.0);
    let ink = if is_chosen { BRASS } else { PAPER };
    canvas.text(start, Align2::LEFT_CENTER, name, Type::BODY, ink);
    response
}
