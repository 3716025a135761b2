//! The preset bar, with its browser and its dialog for saving.

mod browser;
mod saver;

use super::canvas::{Canvas, area};
use super::controls::Controls;
use super::theme::{BRASS, HOVERED, NIGHT, PAPER, RULE, Type};
use super::widgets::{Button, Icon, Look, describe};
use crate::preset::{Library, Preset};
use browser::Browser;
use dsp_core::{Param, Settings};
use egui::{Align2, Rect, Role, Sense, vec2};
use saver::Saver;
use std::path::PathBuf;

/// Stands for the name of a sound that no preset has given.
const UNNAMED: &str = "Default";
/// Less than this share of a knob is the rounding of a file or a host, and no edit.
const SAME: f32 = 2e-4;

pub struct Presets {
    folder: anyhow::Result<PathBuf>,
    library: Library,
    /// The file of the preset last loaded, which tells a user's from the factory's of the same name.
    loaded: Option<PathBuf>,
    browser: Option<Browser>,
    saver: Option<Saver>,
}

fn is_same(one: &Settings, other: &Settings) -> bool {
    let apart = |param: Param| {
        param.spec().to_fraction(one.get(param)) - param.spec().to_fraction(other.get(param))
    };
    Param::ALL.iter().all(|&param| apart(param).abs() < SAME)
}

impl Presets {
    pub fn new(folder: anyhow::Result<PathBuf>) -> Self {
        Self {
            library: Library::scan(folder.as_deref().ok()),
            folder,
            loaded: None,
            browser: None,
            saver: None,
        }
    }

    fn rescan(&mut self) {
        self.library = Library::scan(self.folder.as_deref().ok());
    }

    /// The place in the library of the preset that the sound came from.
    fn current(&self, controls: &Controls) -> Option<usize> {
        let name = controls.shared.preset_name();
        let namesakes = self
            .library
            .presets
            .iter()
            .enumerate()
            .filter(|(_, preset)| preset.name == name);
        namesakes
            .max_by_key(|(_, preset)| {
                (
                    Self::is_intact(controls, preset),
                    preset.path == self.loaded,
                )
            })
            .map(|(place, _)| place)
    }

    /// Whether loading `preset` would change nothing.
    fn is_intact(controls: &Controls, preset: &Preset) -> bool {
        let settings = controls.settings();
        is_same(&preset.settings(&settings), &settings)
            && preset
                .tuning
                .iter()
                .all(|tuning| *tuning == controls.shared.tuning())
    }

    fn is_edited(&self, controls: &Controls) -> bool {
        if let Some(place) = self.current(controls) {
            return !Self::is_intact(controls, &self.library.presets[place]);
        }
        let mut plain = Settings::default();
        plain.set(Param::Instrument, controls.value(Param::Instrument));
        !controls.shared.preset_name().is_empty() || !is_same(&plain, &controls.settings())
    }

    fn load(&mut self, controls: &mut Controls, place: usize) {
        let listed = &self.library.presets[place];
        // The file may have changed since it was listed.
        match listed
            .path
            .as_deref()
            .map_or_else(|| Ok(listed.clone()), Preset::open)
        {
            Ok(preset) => {
                controls.load(&preset);
                self.loaded.clone_from(&preset.path);
                self.library.presets[place] = preset;
            }
            Err(error) => {
                controls.notice = Some(format!("The preset did not load: {error:#}"));
                self.rescan();
            }
        }
    }

    /// Loads the next preset or the one before, among those that the browser shows if it is open.
    fn step(&mut self, controls: &mut Controls, is_forward: bool) {
        let presets = &self.library.presets;
        let is_listed = |&place: &usize| {
            self.browser
                .as_ref()
                .is_none_or(|browser| browser.lists(&presets[place]))
        };
        let mut places: Vec<_> = (0..presets.len()).filter(is_listed).collect();
        if !is_forward {
            places.reverse();
        }
        let current = self.current(controls);
        let instrument = controls.settings().instrument();
        let next = match places.iter().position(|&place| Some(place) == current) {
            Some(index) => (index + 1) % places.len(),
            None => places
                .iter()
                .position(|&place| presets[place].instrument() == instrument)
                .unwrap_or(0),
        };
        if let Some(&place) = places.get(next) {
            self.load(controls, place);
        }
    }

    /// The bar in the header: previous, name, next and save.
    pub fn bar(&mut self, canvas: &Canvas, controls: &mut Controls, rect: Rect) {
        let well = rect.with_max_x(rect.right() - 64.0);
        canvas.fill(well, 5.0, NIGHT);
        canvas.outline(well, 5.0, if self.browser.is_some() { BRASS } else { RULE });
        let ends = [
            ("Previous preset", Icon::Previous, well.left()),
            ("Next preset", Icon::Next, well.right() - 30.0),
        ];
        for (is_forward, (name, icon, left)) in [false, true].into_iter().zip(ends) {
            if Button::new(name, Look::Sign(icon))
                .show(
                    canvas,
                    area(left, well.top(), 30.0, well.height()).shrink(2.0),
                )
                .clicked()
            {
                self.step(controls, is_forward);
            }
        }
        let middle = well.shrink2(vec2(30.0, 2.0));
        let response = canvas.interact(middle, "preset", Sense::CLICK);
        if response.clicked() && self.browser.take().is_none() {
            self.rescan();
            self.browser = Some(Browser::default());
        }
        if response.hovered() {
            canvas.fill(middle, 4.0, HOVERED);
        }
        let name = controls.shared.preset_name();
        let is_edited = self.is_edited(controls);
        let shown = if name.is_empty() { UNNAMED } else { &name };
        let mark = if is_edited { 44.0 } else { 0.0 };
        let width = canvas
            .text_width(shown, Type::BODY)
            .min(middle.width() - 12.0 - mark)
            + 1.0;
        let text = Rect::from_center_size(
            middle.center() - vec2(0.5 * mark, 0.0),
            vec2(width, middle.height()),
        );
        canvas.text_in(text, Align2::LEFT_CENTER, shown, Type::BODY, PAPER);
        if is_edited {
            canvas.text(
                text.right_center() + vec2(mark, 0.7),
                Align2::RIGHT_CENTER,
                "• edited",
                Type::SMALL,
                BRASS,
            );
        }
        describe(
            &response,
            Role::ComboBox,
            "Preset",
            Some(&format!(
                "{shown}{}",
                if is_edited { ", edited" } else { "" }
            )),
        );
        response.on_hover_text("Browse and search the presets.");

        if Button::new("Save", Look::Plain)
            .show(canvas, rect.with_min_x(well.right() + 8.0))
            .clicked()
        {
            let current = self
                .current(controls)
                .map(|place| &self.library.presets[place]);
            self.saver = Some(Saver::new(
                name,
                current
                    .map(|preset| preset.description.clone())
                    .unwrap_or_default(),
            ));
        }
        if let Some(saver) = &mut self.saver
            && let Some(written) = saver.show(canvas, controls, &self.folder)
        {
            self.saver = None;
            self.loaded = written.or(self.loaded.take());
            self.rescan();
        }
    }

    /// Shows the browser in `rect` if it is open, and returns whether it is.
    pub fn browse(&mut self, canvas: &mut Canvas, controls: &mut Controls, rect: Rect) -> bool {
        let current = self.current(controls);
        let Some(browser) = &mut self.browser else {
            return false;
        };
        let outcome = browser.show(canvas, rect, &self.library, current);
        if let Some(place) = outcome.picked {
            self.load(controls, place);
        }
        controls.notice = outcome.complaint.or(controls.notice.take());
        self.browser.take_if(|_| outcome.is_done);
        true
    }
}
