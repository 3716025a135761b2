//! The dialog that chooses a file.
//!
//! It is drawn in the editor's window, and so ends with it. A system's dialog waits on a thread
//! that cannot be stopped, which crashes a host that unloads the plugin meanwhile.

mod folder;

use super::canvas::{Canvas, area};
use super::theme::{HOVERED, MIST, NIGHT, PANEL, PAPER, RULE, Type, VERMILION};
use super::widgets::{Button, Icon, Look, describe, field};
use crate::names::quote;
use egui::{
    Align2, Color32, Frame, Id, Key, Modal, Rect, Role, ScrollArea, Sense, UiBuilder, pos2, vec2,
};
use folder::{Entry, Folder};
use std::path::{Path, PathBuf};

const WHOLE: Rect = area(0.0, 0.0, 700.0, 520.0);
const MARGIN: f32 = 22.0;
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
    extension: &'static str,
    places: Vec<Entry>,
    folder: Folder,
    /// Part of a name, or a path.
    typed: String,
    /// Whether the field is to take the keyboard.
    wants_focus: bool,
    error: Option<String>,
}

impl FileDialog {
    /// It starts in `start`, or else in the first of its places.
    pub fn new(title: &'static str, extension: &'static str, start: Option<&Path>) -> Self {
        let places = folder::places();
        let starts = start
            .into_iter()
            .chain(places.iter().map(|place| place.path.as_path()));
        let folder = starts
            .into_iter()
            .find_map(|path| Folder::read(path, extension).ok());
        Self {
            title,
            extension,
            folder: folder.unwrap_or(Folder {
                path: PathBuf::new(),
                entries: Vec::new(),
            }),
            places,
            typed: String::new(),
            wants_focus: true,
            error: None,
        }
    }

    /// Gives an answer once the dialog is over.
    pub fn show(&mut self, outer: &Canvas) -> Option<Answer> {
        let modal = Modal::new(Id::unique("file dialog"))
            .frame(Frame::NONE)
            .backdrop_color(Color32::from_black_alpha(170));
        let shown = modal.show(outer.ui.ctx(), |ui| {
            let canvas = &mut Canvas::allocate(ui, WHOLE.size(), outer.scale());
            canvas.fill(WHOLE, 9.0, PANEL);
            canvas.outline(WHOLE, 9.0, RULE);
            canvas.text(
                pos2(MARGIN, 30.0),
                Align2::LEFT_CENTER,
                self.title,
                Type::TITLE,
                PAPER,
            );
            let asked = [
                self.places(canvas),
                self.location(canvas),
                self.search(canvas),
                self.list(canvas),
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
        shown
            .should_close()
            .then_some(Answer::Cancelled)
            .or(shown.inner)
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
        match Folder::read(&path, self.extension) {
            Ok(folder) => {
                self.folder = folder;
                self.typed.clear();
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

    /// Enter opens the path that was typed, or else the only entry that is left in the list.
    fn search(&mut self, canvas: &mut Canvas) -> Option<PathBuf> {
        let takes_focus = !canvas.ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus);
        let response = field(canvas, SEARCH, "Name or path", &mut self.typed, takes_focus);
        if self.typed.is_empty() {
            let start = SEARCH.left_center() + vec2(10.0, 0.0);
            canvas.text(
                start,
                Align2::LEFT_CENTER,
                "Search this folder, or type a path",
                Type::BODY,
                MIST,
            );
        }
        if !response.lost_focus() || !canvas.ui.input(|input| input.key_pressed(Key::Enter)) {
            return None;
        }
        let typed = self.folder.resolve(&self.typed);
        match self.listed()[..] {
            [only] if !typed.exists() => Some(only.path.clone()),
            _ => Some(typed),
        }
    }

    fn list(&self, canvas: &mut Canvas) -> Option<PathBuf> {
        canvas.fill(LIST, 5.0, NIGHT);
        let listed = self.listed();
        if listed.is_empty() && self.typed.is_empty() {
            let text = format!("There is no .{} file here.", self.extension);
            canvas.text(
                LIST.center(),
                Align2::CENTER_CENTER,
                &text,
                Type::BODY,
                MIST,
            );
        }
        let inner = LIST.shrink(4.0);
        let scale = canvas.scale();
        let mut ui = canvas
            .ui
            .new_child(UiBuilder::new().max_rect(canvas.to_screen * inner));
        let mut clicked = None;
        ScrollArea::vertical()
            .id_salt(&self.folder.path)
            .auto_shrink(false)
            .show(&mut ui, |ui| {
                let size = vec2(inner.width() - 14.0, ROW_HEIGHT * listed.len() as f32);
                let canvas = Canvas::allocate(ui, size, scale);
                for (index, entry) in listed.iter().enumerate() {
                    let rect = area(0.0, ROW_HEIGHT * index as f32, size.x, ROW_HEIGHT);
                    if canvas.ui.is_rect_visible(canvas.to_screen * rect)
                        && row(&canvas, rect, entry)
                    {
                        clicked = Some(entry.path.clone());
                    }
                }
            });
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
