//! The dialog that saves a preset, and asks before it replaces one.

use crate::editor::canvas::{Canvas, area};
use crate::editor::controls::Controls;
use crate::editor::theme::{BRASS, MIST, PANEL, PAPER, RULE, Type, VERMILION};
use crate::editor::widgets::{Button, Look, describe, field};
use crate::names::quote;
use crate::preset::{self, Preset, Saved};
use anyhow::{Result, anyhow};
use egui::{Align2, Color32, Frame, Id, Key, Modal, Role, Sense, pos2, vec2};
use std::path::PathBuf;

const WIDTH: f32 = 440.0;
const MARGIN: f32 = 22.0;

enum Step {
    Opening,
    Naming,
    /// The name is taken by this file within the folder, and the user has been asked.
    Asking(PathBuf),
    Failed(String),
}

pub struct Saver {
    name: String,
    description: String,
    step: Step,
}

impl Saver {
    pub fn new(name: String, description: String) -> Self {
        Self {
            name,
            description,
            step: Step::Opening,
        }
    }

    /// Once the dialog is over, it gives the file that was written, if any.
    pub fn show(
        &mut self,
        outer: &Canvas,
        controls: &Controls,
        folder: &Result<PathBuf>,
    ) -> Option<Option<PathBuf>> {
        let (remark, ink) = match &self.step {
            Step::Asking(file) => {
                let name = quote(self.name.trim());
                let file = file.display();
                (
                    format!("You have a preset named {name} already, in {file}. Replace it?"),
                    BRASS,
                )
            }
            Step::Failed(error) => (format!("Nothing was saved: {error}"), VERMILION),
            _ => (String::new(), MIST),
        };
        let inner = WIDTH - 2.0 * MARGIN;
        let scale = outer.scale();
        let paragraph = outer.paragraph(&remark, Type::BODY, ink, inner);
        let size = vec2(
            WIDTH,
            244.0
                + if remark.is_empty() {
                    0.0
                } else {
                    paragraph.size().y / scale + 10.0
                },
        );
        let modal = Modal::new(Id::unique("saver"))
            .frame(Frame::NONE)
            .backdrop_color(Color32::from_black_alpha(170));
        let shown = modal.show(outer.ui.ctx(), |ui| {
            let is_measuring = ui.is_sizing_pass();
            let canvas = &mut Canvas::allocate(ui, size, scale);
            canvas.fill(area(0.0, 0.0, size.x, size.y), 9.0, PANEL);
            canvas.outline(area(0.0, 0.0, size.x, size.y), 9.0, RULE);
            canvas.text(
                pos2(MARGIN, 30.0),
                Align2::LEFT_CENTER,
                "Save a preset",
                Type::TITLE,
                PAPER,
            );
            let is_opening = matches!(self.step, Step::Opening);
            let mut is_entered = false;
            let fields = [
                ("Name", &mut self.name, 74.0),
                ("Description", &mut self.description, 136.0),
            ];
            for (index, (name, text, top)) in fields.into_iter().enumerate() {
                canvas.text(
                    pos2(MARGIN, top - 4.0),
                    Align2::LEFT_BOTTOM,
                    name,
                    Type::LABEL,
                    MIST,
                );
                let response = field(
                    canvas,
                    area(MARGIN, top, inner, 32.0),
                    name,
                    text,
                    is_opening && index == 0,
                );
                is_entered |=
                    response.lost_focus() && canvas.ui.input(|input| input.key_pressed(Key::Enter));
                if response.changed() || (is_opening && !is_measuring) {
                    self.step = Step::Naming;
                }
            }
            if !remark.is_empty() {
                describe(
                    &canvas.interact(area(MARGIN, 182.0, inner, 18.0), "remark", Sense::hover()),
                    Role::Alert,
                    &remark,
                    None,
                );
                canvas.place(pos2(MARGIN, 182.0), Align2::LEFT_TOP, paragraph);
            }

            let button = |place: f32| {
                area(
                    WIDTH - MARGIN - 104.0 - 112.0 * place,
                    size.y - MARGIN - 32.0,
                    104.0,
                    32.0,
                )
            };
            if Button::new("Cancel", Look::Plain)
                .show(canvas, button(1.0))
                .clicked()
            {
                return Some(None);
            }
            let replace = matches!(self.step, Step::Asking(_));
            let is_named = !self.name.trim().is_empty();
            let main = Button::new(if replace { "Replace" } else { "Save preset" }, Look::Main)
                .enabled(is_named);
            // Only a click replaces, so that a second Enter cannot.
            let is_asked =
                main.show(canvas, button(0.0)).clicked() || (is_entered && is_named && !replace);
            is_asked
                .then(|| self.save(controls, folder, replace))
                .flatten()
                .map(Some)
        });
        shown.should_close().then_some(None).or(shown.inner)
    }

    fn save(
        &mut self,
        controls: &Controls,
        folder: &Result<PathBuf>,
        replace: bool,
    ) -> Option<PathBuf> {
        let preset = Preset::new(
            &self.name,
            &self.description,
            &controls.settings(),
            &controls.shared.tuning(),
        );
        let folder = folder.as_ref().map_err(|error| anyhow!("{error:#}"));
        self.step =
            match folder.and_then(|folder| Ok((folder, preset::save(folder, &preset, replace)?))) {
                Ok((_, Saved::Written(path))) => {
                    controls.shared.set_preset_name(&preset.name);
                    return Some(path);
                }
                Ok((folder, Saved::Exists(path))) => {
                    Step::Asking(path.strip_prefix(folder).unwrap_or(&path).into())
                }
                Err(error) => Step::Failed(format!("{error:#}")),
            };
        None
    }
}
