//! A small dialog that asks for some lines of text, of which the first must be given.

use super::dialog::{MARGIN, dialog};
use super::{Button, Look, describe, field, keys};
use crate::editor::canvas::{Canvas, area};
use crate::editor::theme::{BRASS, MIST, PAPER, Type, VERMILION};
use egui::{Align2, Key, Role, Sense, pos2, vec2};

const WIDTH: f32 = 440.0;
/// The top of the first field, and the way to the next.
const FIELDS_TOP: f32 = 74.0;
const FIELD_STEP: f32 = 62.0;

pub enum Reply {
    Accepted,
    Cancelled,
}

enum Remark {
    Question(String),
    Error(String),
}

/// What the arrow keys have reached.
#[derive(Clone, Copy, PartialEq)]
enum Cursor {
    Field(usize),
    Cancel,
    Accept,
}

pub struct Prompt {
    title: &'static str,
    /// Each with its name.
    fields: Vec<(&'static str, String)>,
    /// It goes when a text changes.
    remark: Option<Remark>,
    cursor: Cursor,
    /// Whether the keyboard has yet to follow the cursor.
    has_moved: bool,
}

impl Prompt {
    pub fn new(title: &'static str, fields: Vec<(&'static str, String)>) -> Self {
        Self {
            title,
            fields,
            remark: None,
            cursor: Cursor::Field(0),
            has_moved: true,
        }
    }

    pub fn text(&self, index: usize) -> &str {
        self.fields[index].1.trim()
    }

    /// Asks whether to go on, and puts the cursor on Cancel, so that a held Enter does not say yes.
    pub fn ask(&mut self, question: String) {
        self.remark = Some(Remark::Question(question));
        self.go(Cursor::Cancel);
    }

    pub fn is_asking(&self) -> bool {
        matches!(self.remark, Some(Remark::Question(_)))
    }

    pub fn refuse(&mut self, error: String) {
        self.remark = Some(Remark::Error(error));
        self.go(Cursor::Field(0));
    }

    /// `verb` is on the button that accepts.
    pub fn show(&mut self, outer: &Canvas, verb: &str) -> Option<Reply> {
        let (remark, ink) = match &self.remark {
            Some(Remark::Question(text)) => (text.clone(), BRASS),
            Some(Remark::Error(text)) => (text.clone(), VERMILION),
            None => (String::new(), MIST),
        };
        let paragraph = outer.paragraph(&remark, Type::BODY, ink, WIDTH - 2.0 * MARGIN);
        let remark_top = FIELDS_TOP + FIELD_STEP * self.fields.len() as f32 - 16.0;
        let remark_height = match self.remark {
            Some(_) => paragraph.size().y / outer.scale() + 10.0,
            None => 0.0,
        };
        let size = vec2(WIDTH, remark_top + remark_height + 62.0);
        let (reply, is_dismissed) = dialog(outer, self.title, size, |canvas| {
            let is_entered = self.hear_keys(canvas);
            self.fields(canvas);
            if !remark.is_empty() {
                let rect = area(MARGIN, remark_top, WIDTH - 2.0 * MARGIN, remark_height);
                let response = canvas.interact(rect, "remark", Sense::hover());
                describe(&response, Role::Alert, &remark, None);
                canvas.place(rect.min, Align2::LEFT_TOP, paragraph);
            }
            self.buttons(canvas, size.y, verb, is_entered)
        });
        is_dismissed.then_some(Reply::Cancelled).or(reply)
    }

    fn go(&mut self, cursor: Cursor) {
        self.has_moved |= std::mem::replace(&mut self.cursor, cursor) != cursor;
    }

    /// Up and down lead through the fields to the buttons, and left and right between those.
    /// Returns whether Enter was pressed.
    fn hear_keys(&mut self, canvas: &Canvas) -> bool {
        let count = self.fields.len();
        let row = match self.cursor {
            Cursor::Field(index) => index,
            _ => count,
        };
        match keys::step(Some(row), keys::rows(canvas.ui), count + 1) {
            Some(next) if next < count => self.go(Cursor::Field(next)),
            _ if row < count || keys::take(canvas.ui, Key::ArrowRight) => self.go(Cursor::Accept),
            _ if keys::take(canvas.ui, Key::ArrowLeft) => self.go(Cursor::Cancel),
            _ => {}
        }
        keys::take(canvas.ui, Key::Enter)
    }

    fn fields(&mut self, canvas: &mut Canvas) {
        let has_moved = !canvas.ui.is_sizing_pass() && std::mem::take(&mut self.has_moved);
        for (index, (name, text)) in self.fields.iter_mut().enumerate() {
            let top = FIELDS_TOP + FIELD_STEP * index as f32;
            let above = pos2(MARGIN, top - 4.0);
            canvas.text(above, Align2::LEFT_BOTTOM, name, Type::LABEL, MIST);
            let rect = area(MARGIN, top, WIDTH - 2.0 * MARGIN, 32.0);
            let is_at_cursor = self.cursor == Cursor::Field(index);
            let response = field(canvas, rect, name, text, has_moved && is_at_cursor);
            if has_moved && !is_at_cursor {
                response.surrender_focus();
            } else if response.has_focus() {
                self.cursor = Cursor::Field(index);
            }
            if response.changed() {
                self.remark = None;
            }
        }
    }

    fn buttons(&self, canvas: &Canvas, bottom: f32, verb: &str, is_entered: bool) -> Option<Reply> {
        let accept = area(WIDTH - MARGIN - 104.0, bottom - MARGIN - 32.0, 104.0, 32.0);
        let cancel = accept.translate(vec2(-112.0, 0.0));
        let is_on_cancel = self.cursor == Cursor::Cancel;
        if !matches!(self.cursor, Cursor::Field(_)) {
            let reached = if is_on_cancel { cancel } else { accept };
            canvas.outline(reached.expand(3.0), 7.0, PAPER);
        }
        let can_accept = !self.text(0).is_empty();
        let main = Button::new(verb, Look::Main).enabled(can_accept);
        let is_accepted = main.show(canvas, accept).clicked();
        let other = Button::new("Cancel", Look::Plain).show(canvas, cancel);
        if other.clicked() || (is_entered && is_on_cancel) {
            return Some(Reply::Cancelled);
        }
        (is_accepted || (is_entered && can_accept)).then_some(Reply::Accepted)
    }
}
