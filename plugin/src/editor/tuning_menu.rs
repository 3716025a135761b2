//! The choice of a built-in scale, or of tuning files.

use super::canvas::Canvas;
use super::controls::Controls;
use super::file_dialog::{Answer, FileDialog};
use super::widgets::{Item, menu, selector};
use crate::files;
use crate::tuning::{SCALE_FILES, Tuning};
use anyhow::{Context, Result};
use egui::{Popup, Rect};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// Where the last file was chosen, in any instance.
static LAST_FOLDER: Mutex<Option<PathBuf>> = Mutex::new(None);

/// A kind of file that changes a tuning.
struct Kind {
    title: &'static str,
    extensions: &'static [&'static str],
    read: fn(&Tuning, &Path) -> Result<Tuning>,
}

const SCALE: Kind = Kind {
    title: "Open a scale",
    extensions: SCALE_FILES,
    read: Tuning::with_scl_file,
};
const MAPPING: Kind = Kind {
    title: "Open a Scala mapping",
    extensions: &["kbm"],
    read: Tuning::with_kbm_file,
};

enum Command {
    BuiltIn(&'static str),
    Open(Kind),
    DropMapping,
}

#[derive(Default)]
pub struct TuningMenu {
    dialog: Option<(FileDialog, Kind)>,
}

impl TuningMenu {
    pub fn show(&mut self, canvas: &Canvas, controls: &mut Controls, rect: Rect) {
        let tuning = controls.shared.tuning();
        let response = selector(canvas, rect, "Tuning", &tuning.name());
        let response = response.on_hover_text(format!("The pitch of each key: {}.", tuning.name()));
        let chosen = match menu(canvas, Popup::menu(&response), || items(&tuning)) {
            Some(Command::BuiltIn(name)) => Some(tuning.with_built_in(name)),
            Some(Command::DropMapping) => Some(Tuning::new(tuning.scl().cloned(), None)),
            Some(Command::Open(kind)) => {
                let start = LAST_FOLDER.lock().ok().and_then(|folder| folder.clone());
                let dialog = FileDialog::new(kind.title, kind.extensions, start.as_deref());
                self.dialog = Some((dialog, kind));
                None
            }
            None => self.ask_for_file(canvas, &tuning),
        };
        if let Some(tuning) = chosen {
            retune(controls, tuning);
        }
    }

    /// Shows the dialog, if it is open. Once a file is chosen, it gives `tuning` with that file.
    fn ask_for_file(&mut self, canvas: &Canvas, tuning: &Tuning) -> Option<Result<Tuning>> {
        let answer = self.dialog.as_mut()?.0.show(canvas)?;
        let (_, kind) = self.dialog.take()?;
        let Answer::Chosen(path) = answer else {
            return None;
        };
        if let Ok(mut folder) = LAST_FOLDER.lock() {
            *folder = path.parent().map(Path::to_owned);
        }
        Some((kind.read)(tuning, &path))
    }
}

/// Retunes by the file at `path`. Returns whether its name is that of one.
pub fn open(controls: &mut Controls, path: &Path) -> bool {
    let mut kinds = [SCALE, MAPPING].into_iter();
    let Some(kind) = kinds.find(|kind| files::has_any_extension(path, kind.extensions)) else {
        return false;
    };
    retune(controls, (kind.read)(&controls.shared.tuning(), path));
    true
}

fn retune(controls: &mut Controls, tuning: Result<Tuning>) {
    if let Some(tuning) = controls.report(tuning.context("The tuning is unchanged")) {
        controls.set_tuning(tuning);
    }
}

/// A built-in scale's own description, which is the first line of its file that is no comment.
fn meaning(name: &str) -> &'static str {
    let file = assets::SCALES.iter().find(|(own, _)| *own == name);
    let description = file.and_then(|(_, text)| text.lines().find(|line| !line.starts_with('!')));
    description.unwrap_or("The usual tuning: twelve equal semitones")
}

fn items(tuning: &Tuning) -> Vec<Item<Command>> {
    let built_in = |name| {
        let item = Item::new(name, Command::BuiltIn(name)).meaning(meaning(name));
        item.chosen(name == tuning.name())
    };
    let mut items: Vec<_> = Tuning::built_in_names().into_iter().map(built_in).collect();
    items.push(Item::new("Open a scale (.scl, .ascl, .tun)…", Command::Open(SCALE)).apart());
    items.push(Item::new("Open a mapping (.kbm)…", Command::Open(MAPPING)));
    if tuning.kbm().is_some() {
        items.push(Item::new("Remove the mapping", Command::DropMapping));
    }
    items
}
