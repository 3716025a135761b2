//! The list of presets. It takes the stage's place, so keys and knobs stay at hand for trying them.

use crate::editor::canvas::{Canvas, area};
use crate::editor::theme::{BRASS, HOVERED, MIST, NIGHT, PANEL, PAPER, RAISED, Type, VERMILION};
use crate::editor::widgets::{Button, Icon, Look, describe, field};
use crate::preset::{Library, Preset};
use dsp_core::Instrument;
use egui::{
    Align2, Color32, Key, Rect, Response, Role, ScrollArea, Sense, UiBuilder, WidgetInfo, vec2,
};

const ROW_HEIGHT: f32 = 27.0;
/// The columns before the description, which gets the rest of a row.
const NAME_WIDTH: f32 = 200.0;
const ORIGIN_WIDTH: f32 = 124.0;
const SHELF_WIDTH: f32 = 164.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Shelf {
    #[default]
    All,
    Of(Instrument),
    Yours,
}

#[derive(Default)]
pub struct Browser {
    search: String,
    shelf: Shelf,
    /// The preset that has been scrolled into view.
    revealed: Option<usize>,
}

#[derive(Default)]
pub struct Outcome {
    /// A place in the library.
    pub picked: Option<usize>,
    /// Why a file that was clicked cannot be read.
    pub complaint: Option<String>,
    pub is_done: bool,
}

impl Browser {
    /// Whether `preset` is on the chosen shelf and has every word of the search.
    pub fn lists(&self, preset: &Preset) -> bool {
        let text = format!(
            "{} {} {}",
            preset.name,
            preset.description,
            preset.instrument().name()
        )
        .to_lowercase();
        let is_shelved = match self.shelf {
            Shelf::All => true,
            Shelf::Of(instrument) => preset.instrument() == instrument,
            Shelf::Yours => preset.path.is_some(),
        };
        is_shelved
            && self
                .search
                .to_lowercase()
                .split_whitespace()
                .all(|word| text.contains(word))
    }

    pub fn show(
        &mut self,
        canvas: &mut Canvas,
        rect: Rect,
        library: &Library,
        current: Option<usize>,
    ) -> Outcome {
        canvas.fill(rect, 0.0, NIGHT);
        let inner = rect.shrink(15.0);
        canvas.text(
            inner.min + vec2(0.0, 15.0),
            Align2::LEFT_CENTER,
            "Presets",
            Type::TITLE,
            PAPER,
        );
        self.shelves(canvas, inner);
        let list = Rect::from_min_max(inner.min + vec2(SHELF_WIDTH + 15.0, 42.0), inner.max);
        let search = area(list.left(), inner.top(), 330.0, 30.0);
        field(canvas, search, "Search", &mut self.search, false);
        if self.search.is_empty() {
            canvas.text(
                search.left_center() + vec2(10.0, 0.0),
                Align2::LEFT_CENTER,
                "Search",
                Type::BODY,
                MIST,
            );
            Icon::Search.draw(canvas, search.right_center() - vec2(16.0, 0.0), MIST);
        }
        let close = Button::new("Close the presets", Look::Sign(Icon::Close))
            .show(canvas, area(inner.right() - 30.0, inner.top(), 30.0, 30.0));
        let is_done = close.clicked() || canvas.ui.input(|input| input.key_pressed(Key::Escape));
        let mut outcome = Outcome {
            is_done,
            ..Outcome::default()
        };

        let listed: Vec<_> = library
            .presets
            .iter()
            .enumerate()
            .filter(|(_, preset)| self.lists(preset))
            .collect();
        let shows_problems =
            self.search.is_empty() && matches!(self.shelf, Shelf::All | Shelf::Yours);
        let problems = if shows_problems {
            &library.problems[..]
        } else {
            &[]
        };
        if listed.is_empty() && problems.is_empty() {
            let text = if self.search.is_empty() {
                "Presets that you save appear here."
            } else {
                "No preset matches."
            };
            canvas.text(
                list.center() - vec2(0.0, 30.0),
                Align2::CENTER_CENTER,
                text,
                Type::BODY,
                MIST,
            );
        }
        let scale = canvas.scale();
        let width = list.width() - 14.0;
        let mut ui = canvas
            .ui
            .new_child(UiBuilder::new().max_rect(canvas.to_screen * list));
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut ui, |ui| {
                let canvas = Canvas::allocate(
                    ui,
                    vec2(width, ROW_HEIGHT * (listed.len() + problems.len()) as f32),
                    scale,
                );
                let cell =
                    |index: usize| area(0.0, ROW_HEIGHT * index as f32, width, ROW_HEIGHT - 2.0);
                for (index, &(place, preset)) in listed.iter().enumerate() {
                    let origin = format!(
                        "{}{}",
                        preset.instrument().name(),
                        if preset.path.is_some() {
                            " · yours"
                        } else {
                            ""
                        }
                    );
                    let is_current = current == Some(place);
                    let response = entry(
                        &canvas,
                        cell(index),
                        [&preset.name, &origin, &preset.description],
                        PAPER,
                        is_current,
                    );
                    if is_current && self.revealed.replace(place) != Some(place) {
                        response.scroll_to_me(None);
                    }
                    outcome.picked = outcome.picked.or(response.clicked().then_some(place));
                    outcome.is_done |= response.double_clicked();
                }
                for (index, (path, error)) in problems.iter().enumerate() {
                    let name = path.file_name().unwrap_or_default().to_string_lossy();
                    let texts = [&name, "Unreadable", "Click to see why."];
                    if entry(&canvas, cell(listed.len() + index), texts, VERMILION, false).clicked()
                    {
                        outcome.complaint = Some(format!("{error:#}"));
                    }
                }
            });
        outcome
    }

    fn shelves(&mut self, canvas: &Canvas, inner: Rect) {
        let instruments = Instrument::ALL
            .iter()
            .map(|&instrument| (instrument.name(), Shelf::Of(instrument)));
        for (index, (name, shelf)) in [("All", Shelf::All)]
            .into_iter()
            .chain(instruments)
            .chain([("Yours", Shelf::Yours)])
            .enumerate()
        {
            let row = area(
                inner.left(),
                inner.top() + 42.0 + 33.0 * index as f32,
                SHELF_WIDTH,
                30.0,
            );
            let response = canvas.interact(row, ("shelf", name), Sense::CLICK);
            if response.clicked() {
                self.shelf = shelf;
            }
            let is_chosen = self.shelf == shelf;
            response.widget_info(|| {
                WidgetInfo::selected(
                    Role::RadioButton,
                    true,
                    is_chosen,
                    format!("{name} presets"),
                )
            });
            if is_chosen || response.hovered() {
                canvas.fill(row, 5.0, if is_chosen { RAISED } else { PANEL });
            }
            canvas.text(
                row.left_center() + vec2(11.0, 0.0),
                Align2::LEFT_CENTER,
                name,
                Type::BODY,
                if is_chosen { BRASS } else { PAPER },
            );
        }
    }
}

fn entry(
    canvas: &Canvas,
    rect: Rect,
    [name, origin, description]: [&str; 3],
    ink: Color32,
    is_current: bool,
) -> Response {
    let response = canvas.interact(rect, ("entry", rect.top() as i32), Sense::CLICK);
    describe(&response, Role::ListBoxOption, name, Some(origin));
    if !canvas.ui.is_rect_visible(response.rect) {
        return response;
    }
    canvas.fill(rect, 5.0, if response.hovered() { HOVERED } else { PANEL });
    if is_current {
        canvas.outline(rect, 5.0, BRASS);
    }
    let inner = rect.shrink2(vec2(11.0, 0.0));
    let (title, rest) = inner.split_left_right_at_x(inner.left() + NAME_WIDTH);
    let (source, words) = rest.split_left_right_at_x(rest.left() + ORIGIN_WIDTH);
    let title = title.with_max_x(title.right() - 11.0);
    canvas.text_in(
        title,
        Align2::LEFT_CENTER,
        name,
        Type::BODY,
        if is_current { BRASS } else { ink },
    );
    canvas.text_in(source, Align2::LEFT_CENTER, origin, Type::LABEL, MIST);
    canvas.text_in(words, Align2::LEFT_CENTER, description, Type::LABEL, MIST);
    let is_cut = canvas.text_width(name, Type::BODY) > title.width()
        || canvas.text_width(description, Type::LABEL) > words.width();
    if is_cut {
        response.on_hover_text(format!("{name}\n{description}").trim_end())
    } else {
        response
    }
}
