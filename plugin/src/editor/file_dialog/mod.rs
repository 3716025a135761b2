//! The dialog that chooses a file.
//!
//! It is drawn in the editor's window, and so ends with it. A system's dialog waits on a thread
//! that cannot be stopped, which crashes a host that unloads the plugin meanwhile.

mod folder;

use super::canvas::{Canvas, area};
use super::theme::{BRASS, HOVERED, MIST, NIGHT, PAPER, Type, VERMILION};
use super::widgets::dialog::{MARGIN, dialog};
use super::widgets::{Button, Icon, Look, describe, field, keys, list};
use crate::files;
use crate::names::quote;
use egui::{Align2, Key, Rect, Role, Sense, vec2};
use folder::{Entry, Folder};
use std::path::{Path, PathBuf};

const WHOLE: Rect = area(0.0, 0.0, 700.0, 520.0);
const PLACES: Rect = area(MARGIN, 58.0, 130.0, 396.0);
const UP: Rect = area(166.0, 58.0, 52.0, 30.0);
const LOCATION: Rect = area(228.0, 58.0, 450.0, 30.0);
const SEARCH: Rect = area(166.0, 96.0, 512.0, 30.0);
const LIST: Rect = area(166.0, 134.0, 512.0, 320.0);
const REMARK: Rect = area(MARGIN, 466.0, 540.0, 32.0);
const CANCEL: Rect = area(574.0, 466.0, 104.0, 32.0);
const ROW_HEIGHT: f32 = 27.0;

pub enum Answer {
    Chosen(PathBuf),
    Cancelled,
}

pub struct FileDialog {
    title: &'static str,
    extensions: &'static [&'static str],
    places: Vec<Entry>,
    folder: Folder,
    /// Part of a name, or a path.
    typed: String,
    /// Whether the field is to take the keyboard.
    wants_focus: bool,
    /// The row that the arrow keys have reached.
    cursor: Option<usize>,
    error: Option<String>,
}

impl FileDialog {
    /// It starts in `start`, or else in the first of its places.
    pub fn new(
        title: &'static str,
        extensions: &'static [&'static str],
        start: Option<&Path>,
    ) -> Self {
        let places = folder::places();
        let mut starts = start
            .into_iter()
            .chain(places.iter().map(|place| place.path.as_path()));
        let folder = starts.find_map(|path| Folder::read(path, extensions).ok());
        Self {
            title,
            extensions,
            folder: folder.unwrap_or(Folder {
                path: PathBuf::new(),
                entries: Vec::new(),
            }),
            places,
            typed: String::new(),
            wants_focus: true,
            cursor: None,
            error: None,
        }
    }

    /// Gives an answer once the dialog is over.
    pub fn show(&mut self, outer: &Canvas) -> Option<Answer> {
        let (answer, is_dismissed) = dialog(outer, self.title, WHOLE.size(), |canvas| {
            let rows = keys::rows(canvas.ui);
            self.cursor = keys::step(self.cursor, rows, self.listed().len());
            let asked = [
                self.places(canvas),
                self.location(canvas),
                self.search(canvas),
                self.list(canvas, rows != 0),
            ];
            self.remark(canvas);
            if Button::new("Cancel", Look::Plain)
                .show(canvas, CANCEL)
                .clicked()
            {
                return Some(Answer::Cancelled);
            }
            self.open(asked.into_iter().flatten().next()?)
        });
        is_dismissed.then_some(Answer::Cancelled).or(answer)
    }

    /// Enters a folder, or answers with a file.
    fn open(&mut self, path: PathBuf) -> Option<Answer> {
        self.wants_focus = true;
        if path.is_file() {
            return Some(Answer::Chosen(path));
        }
        if !path.exists() {
            self.error = Some(format!(
                "There is no file or folder {}.",
                quote(self.typed.trim())
            ));
            return None;
        }
        match Folder::read(&path, self.extensions) {
            Ok(folder) => {
                self.folder = folder;
                self.typed.clear();
                self.cursor = None;
                self.error = None;
            }
            Err(error) => self.error = Some(format!("{error:#}")),
        }
        None
    }

    /// The entries whose names hold what was typed.
    fn listed(&self) -> Vec<&Entry> {
        let part = self.typed.trim().to_lowercase();
        let holds_part =
            |entry: &&Entry| part.is_empty() || entry.name.to_lowercase().contains(&part);
        self.folder.entries.iter().filter(holds_part).collect()
    }

    fn places(&self, canvas: &Canvas) -> Option<PathBuf> {
        let mut clicked = None;
        for (index, place) in self.places.iter().enumerate() {
            let rect = area(
                PLACES.left(),
                PLACES.top() + 33.0 * index as f32,
                PLACES.width(),
                30.0,
            );
            if PLACES.contains_rect(rect)
                && Button::new(&place.name, Look::Plain)
                    .show(canvas, rect)
                    .clicked()
            {
                clicked = Some(place.path.clone());
            }
        }
        clicked
    }

    fn location(&self, canvas: &Canvas) -> Option<PathBuf> {
        let path = self.folder.path.to_string_lossy();
        canvas.text_in(LOCATION, Align2::LEFT_CENTER, &path, Type::BODY, MIST);
        let response = canvas.interact(LOCATION, "location", Sense::hover());
        describe(&response, Role::Status, "Folder", Some(&path));
        response.on_hover_text(path);
        let parent = self.folder.path.parent();
        let up = Button::new("Up", Look::Plain)
            .enabled(parent.is_some())
            .show(canvas, UP);
        parent.filter(|_| up.clicked()).map(Path::to_owned)
    }

    /// Enter opens the row that the arrow keys have reached, or the path that was typed, or else the
    /// only entry that is left in the list.
    fn search(&mut self, canvas: &mut Canvas) -> Option<PathBuf> {
        let takes_focus = !canvas.ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus);
        let is_entered = keys::take(canvas.ui, Key::Enter);
        if field(canvas, SEARCH, "Name or path", &mut self.typed, takes_focus).changed() {
            self.cursor = None;
            self.error = None;
        }
        if self.typed.is_empty() {
            field::placeholder(canvas, SEARCH, "Search this folder, or type a path");
        }
        if !is_entered {
            return None;
        }
        let typed = files::typed_path(&self.folder.path, &self.typed);
        let listed = self.listed();
        match (self.cursor, &listed[..]) {
            (Some(row), _) => Some(listed.get(row)?.path.clone()),
            (None, [only]) if !typed.exists() => Some(only.path.clone()),
            _ => Some(typed),
        }
    }

    fn list(&self, canvas: &mut Canvas, has_cursor_moved: bool) -> Option<PathBuf> {
        canvas.fill(LIST, 5.0, NIGHT);
        let listed = self.listed();
        if listed.is_empty() && self.typed.is_empty() {
            let text = format!("There is no .{} file here.", self.extensions.join(" or ."));
            canvas.text(
                LIST.center(),
                Align2::CENTER_CENTER,
                &text,
                Type::BODY,
                MIST,
            );
        }
        let mut clicked = None;
        let name = &self.folder.path;
        list(
            canvas,
            LIST.shrink(4.0),
            name,
            ROW_HEIGHT,
            listed.len(),
            |canvas, index, rect| {
                let on_screen = canvas.to_screen * rect;
                if canvas.ui.is_rect_visible(on_screen) && row(canvas, rect, listed[index]) {
                    clicked = Some(listed[index].path.clone());
                }
                if self.cursor == Some(index) {
                    canvas.outline(rect, 4.0, BRASS);
                    if has_cursor_moved {
                        canvas.ui.scroll_to_rect(on_screen, None);
                    }
                }
            },
        );
        clicked
    }

    fn remark(&self, canvas: &Canvas) {
        if let Some(error) = &self.error {
            canvas.text_in(REMARK, Align2::LEFT_CENTER, error, Type::BODY, VERMILION);
            let response = canvas.interact(REMARK, "remark", Sense::hover());
            describe(&response, Role::Alert, error, None);
            response.on_hover_text(error);
        }
    }
}

/// Returns whether it was clicked. The second click of a double one would hit the next folder's row.
fn row(canvas: &Canvas, rect: Rect, entry: &Entry) -> bool {
    let response = canvas.interact(rect, ("file", &entry.path), Sense::CLICK);
    describe(&response, Role::ListBoxOption, &entry.name, None);
    if response.hovered() {
        canvas.fill(rect, 4.0, HOVERED);
    }
    if entry.is_folder {
        Icon::Folder.draw(canvas, rect.left_center() + vec2(15.0, 0.0), MIST);
    }
    canvas.text_in(
        rect.with_min_x(rect.left() + 31.0),
        Align2::LEFT_CENTER,
        &entry.name,
        Type::BODY,
        PAPER,
    );
    response.clicked() && !response.double_clicked()
}
