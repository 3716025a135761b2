//! The panels of knobs: a row that is always in sight, and a row of pages. Both show only the
//! controls that can change the sound.

mod panel;
mod places;

use super::canvas::{Canvas, area};
use super::controls::Controls;
use super::theme::{BRASS, MIST, NIGHT, PAPER, Type};
use super::tuning_menu::TuningMenu;
use dsp_core::{Instrument, Param, Settings};
use egui::{Align2, Rect, Role, Sense, WidgetInfo, vec2};
use panel::{MARGIN, Panel};
use places::{Page, Place};

const FIRST: Rect = area(0.0, 450.0, 850.0, 113.0);
const MIX: Rect = area(850.0, 450.0, 350.0, 113.0);
const PAGES: Rect = area(0.0, 563.0, 850.0, 113.0);
/// The most that a page adds to each column, so that a few knobs stay together.
const MOST_SPARE: f32 = 34.0;

#[derive(Default)]
pub struct Deck {
    page: Page,
    tuning: TuningMenu,
    /// What the page is laid out for. It stands still while the mouse holds a knob on it, whatever
    /// a host or a controller moves meanwhile.
    page_settings: Settings,
}

impl Deck {
    pub fn show(&mut self, canvas: &mut Canvas, controls: &mut Controls) {
        let settings = controls.settings();
        let first = [("Stroke", Place::Stroke), ("Tone", Place::Tone)];
        self.row(canvas, controls, FIRST, &first);
        self.row(canvas, controls, MIX, &[("Mix", Place::Mix)]);

        let origin = canvas.ui.input(|input| input.pointer.press_origin());
        if !origin.is_some_and(|at| (canvas.to_screen * PAGES).contains(at)) {
            self.page_settings = settings;
        }
        heading(canvas, PAGES, "");
        let page = self.tabs(canvas, settings.instrument());
        let panel = Panel::new(canvas, Place::Page(page), &self.page_settings);
        let spare = (PAGES.width() - panel.width(0.0)) / panel.columns().max(1) as f32;
        let spare = spare.min(MOST_SPARE);
        panel.show(canvas, controls, &mut self.tuning, PAGES, spare);
        if page == Page::Space {
            let free = PAGES.with_min_x(PAGES.left() + panel.width(spare));
            advise(canvas, free, &self.page_settings);
        }
    }

    /// Fills `row` with panels. Every column gets the same share of the room that is left.
    fn row(
        &mut self,
        canvas: &mut Canvas,
        controls: &mut Controls,
        row: Rect,
        places: &[(&str, Place)],
    ) {
        let settings = controls.settings();
        let panel = |&(_, place): &(&str, Place)| Panel::new(canvas, place, &settings);
        let panels: Vec<_> = places.iter().map(panel).collect();
        let needed: f32 = panels.iter().map(|panel| panel.width(0.0)).sum();
        let columns: usize = panels.iter().map(Panel::columns).sum();
        let spare = (row.width() - needed) / columns as f32;
        let mut left = row.left();
        for (panel, (title, _)) in panels.iter().zip(places) {
            let rect = area(left, row.top(), panel.width(spare), row.height());
            heading(canvas, rect, title);
            panel.show(canvas, controls, &mut self.tuning, rect, spare);
            left = rect.right();
        }
    }

    /// It gives the page to show.
    fn tabs(&mut self, canvas: &Canvas, instrument: Instrument) -> Page {
        let shown = Some(self.page).filter(|page| page.serves(instrument));
        let shown = shown.unwrap_or_default();
        let mut left = PAGES.left() + 3.0;
        for page in Page::ALL.into_iter().filter(|page| page.serves(instrument)) {
            let title = page.title().to_uppercase();
            let width = canvas.text_width(&title, Type::HEADING) + 24.0;
            let tab = area(left, PAGES.top() + 1.0, width, 26.0);
            let response = canvas.interact(tab, ("page", page), Sense::CLICK);
            let is_shown = page == shown;
            response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_shown, page.title()));
            if response.clicked() {
                self.page = page;
                canvas.ui.ctx().request_repaint();
            }
            let ink = match (is_shown, response.hovered()) {
                (true, _) => BRASS,
                (_, true) => PAPER,
                _ => MIST,
            };
            let middle = tab.center() + vec2(0.0, 1.0);
            canvas.text(middle, Align2::CENTER_CENTER, &title, Type::HEADING, ink);
            if is_shown {
                let mark = area(left + 12.0, tab.top() + 22.0, width - 25.0, 1.5);
                canvas.fill(mark, 0.0, BRASS);
            }
            left = tab.right();
        }
        shown
    }
}

/// Says in the `free` part of their page why the springs' or the room's controls are missing.
fn advise(canvas: &Canvas, free: Rect, settings: &Settings) {
    let advice = [
        (
            Param::SpringSize,
            "Turn up Spring Send to shape the springs and their drums.",
        ),
        (Param::RoomSize, "Turn up Room to set its size."),
    ];
    let missing = advice.iter().filter(|(param, _)| !settings.acts(*param));
    for (line, (_, text)) in missing.enumerate() {
        let top = free.top() + 46.0 + 20.0 * line as f32;
        let rect = area(free.left() - 3.0, top, free.width(), 20.0);
        canvas.text_in(rect, Align2::LEFT_CENTER, text, Type::LABEL, MIST);
    }
}

/// Titles a panel, and rules it off from those above it and to its left.
pub fn heading(canvas: &Canvas, rect: Rect, title: &str) {
    canvas.line([rect.left_top(), rect.right_top()], 2.0, NIGHT);
    if rect.left() > 0.0 {
        canvas.line([rect.left_top(), rect.left_bottom()], 2.0, NIGHT);
    }
    canvas.text(
        rect.min + vec2(MARGIN + 6.0, 15.0),
        Align2::LEFT_CENTER,
        &title.to_uppercase(),
        Type::HEADING,
        BRASS,
    );
}
