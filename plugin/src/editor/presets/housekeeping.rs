//! What changes the user's files: saving, renaming, deleting and favourites.

use super::Presets;
use crate::editor::canvas::Canvas;
use crate::editor::controls::Controls;
use crate::editor::notice::Notice;
use crate::editor::widgets::{Prompt, Reply};
use crate::names::quote;
use crate::preset::{self, Preset, Saved};
use anyhow::{Context, Result};
use std::fs;
use std::path::Path;

/// A prompt that is open.
pub struct Question {
    prompt: Prompt,
    /// The preset to rename. Without one, the sound is to be saved.
    renamed: Option<Preset>,
}

impl Question {
    pub fn save(name: &str, description: String) -> Self {
        let fields = vec![("Name", name.into()), ("Description", description)];
        Self {
            prompt: Prompt::new("Save a preset", fields),
            renamed: None,
        }
    }

    pub fn rename(preset: Preset) -> Self {
        Self {
            prompt: Prompt::new("Rename a preset", vec![("Name", preset.name.clone())]),
            renamed: Some(preset),
        }
    }
}

impl Presets {
    /// Shows the prompt, if one is open. It stays until its work is done or given up.
    pub(super) fn ask(&mut self, canvas: &Canvas, controls: &mut Controls) {
        let Some(mut question) = self.question.take() else {
            return;
        };
        let Question { prompt, renamed } = &mut question;
        let verb = match renamed {
            Some(_) => "Rename",
            None if prompt.is_asking() => "Replace",
            None => "Save preset",
        };
        let Some(reply) = prompt.show(canvas, verb) else {
            self.question = Some(question);
            return;
        };
        canvas.ui.ctx().request_repaint();
        let is_over = match (reply, renamed) {
            (Reply::Cancelled, _) => return,
            (Reply::Accepted, Some(preset)) => self
                .rename(controls, preset, prompt.text(0))
                .map(|()| true)
                .context("Nothing was renamed"),
            (Reply::Accepted, None) => self.save(controls, prompt).context("Nothing was saved"),
        };
        match is_over {
            Ok(true) => {
                controls.notice = None;
                return self.rescan();
            }
            Ok(false) => {}
            Err(error) => prompt.refuse(format!("{error:#}")),
        }
        self.question = Some(question);
    }

    /// Returns whether it was saved. If the name is taken, the prompt asks first.
    fn save(&mut self, controls: &Controls, prompt: &mut Prompt) -> Result<bool> {
        let folder = self.folder()?;
        let settings = controls.settings();
        let tuning = controls.shared.tuning();
        let preset = Preset::new(prompt.text(0), prompt.text(1), &settings, &tuning);
        match preset::save(folder, &preset, prompt.is_asking())? {
            Saved::Written(path) => {
                controls.shared.set_preset_name(&preset.name);
                self.loaded = Preset::open(&path).ok();
                Ok(true)
            }
            Saved::Exists(path) => {
                let file = path.strip_prefix(folder).unwrap_or(&path).display();
                prompt.ask(format!(
                    "You have a preset named {} already, in {file}. Replace it? \
                     The old one then waits under Deleted.",
                    quote(&preset.name)
                ));
                Ok(false)
            }
        }
    }

    fn rename(&mut self, controls: &Controls, preset: &Preset, name: &str) -> Result<()> {
        let path = preset::rename(self.folder()?, file_of(preset)?, name)?;
        if self.current(controls) == Some(preset) {
            controls.shared.set_preset_name(name);
            self.loaded = Preset::open(&path).ok();
        }
        if self.catalogue.is_favourite(preset) {
            // The preset has its name, even if its star cannot follow.
            let _ = self.settings.update(|preferences| {
                preferences.own_favourites.remove(&preset.name);
                preferences.own_favourites.insert(name.into());
            });
        }
        Ok(())
    }

    pub(super) fn delete(&mut self, controls: &mut Controls, preset: &Preset) {
        let delete = || preset::delete(self.folder()?, file_of(preset)?);
        controls.notice = Some(match delete() {
            Ok(path) => Notice::Deleted(format!("{} is deleted.", quote(&preset.name)), path),
            Err(error) => Notice::Error(format!("Nothing was deleted: {error:#}")),
        });
        // The sound is no longer safe in a file, which its mark must say.
        self.loaded.take_if(|loaded| loaded.path == preset.path);
        self.rescan();
    }

    /// Brings back the deleted preset at `path`.
    pub fn restore(&mut self, controls: &mut Controls, path: &Path) {
        let restored = self
            .folder()
            .and_then(|folder| preset::restore(folder, path));
        controls.report(restored.context("Nothing was restored"));
        self.loaded
            .take_if(|loaded| loaded.path.as_deref() == Some(path));
        self.rescan();
    }

    pub(super) fn star(&mut self, controls: &mut Controls, preset: &Preset) {
        let was_favourite = self.catalogue.is_favourite(preset);
        let updated = self.settings.update(|preferences| {
            let names = match preset.path {
                Some(_) => &mut preferences.own_favourites,
                None => &mut preferences.favourites,
            };
            match was_favourite {
                true => names.remove(&preset.name),
                false => names.insert(preset.name.clone()),
            };
        });
        if let Some(preferences) = controls.report(updated.context("The favourites are unchanged"))
        {
            self.catalogue.preferences = preferences;
        }
    }

    pub(super) fn show_folder(&self, controls: &mut Controls) {
        let shown = self.folder().and_then(|folder| {
            fs::create_dir_all(folder)
                .and_then(|()| (self.reveal)(folder))
                .with_context(|| {
                    format!(
                        "Your presets are in {}, which did not open",
                        folder.display()
                    )
                })
        });
        controls.report(shown);
    }
}

fn file_of(preset: &Preset) -> Result<&Path> {
    preset.path.as_deref().context("it is a factory preset")
}
