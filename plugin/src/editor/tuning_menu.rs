//! The choice of a built-in scale, or of Scala files through the system's own dialog.

use super::canvas::Canvas;
use super::controls::Controls;
use super::widgets::{Item, menu, selector};
use crate::tuning::Tuning;
use egui::{Popup, Rect};
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

/// How often an open dialog is asked for its answer.
const POLL: Duration = Duration::from_millis(100);
/// No one cancels a dialog sooner than this, so an empty answer within it means that none opened.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

pub type Answer = Pin<Box<dyn Future<Output = Option<PathBuf>> + Send>>;
/// Opens a dialog for files of this kind and extension.
pub type Dialog = Box<dyn Fn(&str, &str) -> Answer + Send>;
type Reader = fn(&Tuning, &Path) -> anyhow::Result<Tuning>;

#[derive(Clone, Copy)]
enum Command {
    BuiltIn(&'static str),
    Open(&'static str, &'static str, Reader),
    DropMapping,
}

pub struct TuningMenu {
    pub dialog: Dialog,
    /// The dialog that is open. The window goes on painting meanwhile.
    open: Option<(Answer, Reader, Instant)>,
}

impl Default for TuningMenu {
    fn default() -> Self {
        let dialog = |kind: &str, extension: &str| -> Answer {
            let extensions = [extension.to_owned(), extension.to_uppercase()];
            let dialog = rfd::AsyncFileDialog::new()
                .set_title(format!("Open a {kind}"))
                .add_filter(kind, &extensions);
            let file = dialog.pick_file();
            Box::pin(async { Some(file.await?.path().to_owned()) })
        };
        Self {
            dialog: Box::new(dialog),
            open: None,
        }
    }
}

impl TuningMenu {
    pub fn show(&mut self, canvas: &Canvas, controls: &mut Controls, rect: Rect) {
        let tuning = controls.shared.tuning();
        let response = selector(canvas, rect, "Tuning", &tuning.name());
        let response = response.on_hover_text(format!("The pitch of each key: {}.", tuning.name()));
        let command = menu(canvas, Popup::menu(&response), || {
            let built_in =
                |name| Item::new(name, Command::BuiltIn(name)).chosen(name == tuning.name());
            let mut items: Vec<_> = Tuning::built_in_names().into_iter().map(built_in).collect();
            items.push(
                Item::new(
                    "Open a scale (.scl)…",
                    Command::Open("Scala scale", "scl", Tuning::with_scl_file),
                )
                .apart(),
            );
            items.push(Item::new(
                "Open a mapping (.kbm)…",
                Command::Open("Scala mapping", "kbm", Tuning::with_kbm_file),
            ));
            items.extend(
                tuning
                    .kbm()
                    .map(|_| Item::new("Remove the mapping", Command::DropMapping)),
            );
            items
        });
        let mut chosen = match command {
            Some(Command::BuiltIn(name)) => Some(tuning.with_built_in(name)),
            Some(Command::DropMapping) => Some(Tuning::new(tuning.scl().cloned(), None)),
            Some(Command::Open(kind, extension, reader)) if self.open.is_none() => {
                self.open = Some(((self.dialog)(kind, extension), reader, Instant::now()));
                None
            }
            _ => None,
        };
        if let Some((mut answer, reader, opened)) = self.open.take() {
            match answer
                .as_mut()
                .poll(&mut Context::from_waker(Waker::noop()))
            {
                Poll::Pending => self.open = Some((answer, reader, opened)),
                Poll::Ready(Some(path)) => chosen = Some(reader(&tuning, &path)),
                Poll::Ready(None) if opened.elapsed() < QUICKEST_CANCEL => {
                    controls.notice = Some(
                        "No file dialog opened. On Linux, install xdg-desktop-portal or zenity."
                            .into(),
                    );
                }
                Poll::Ready(None) => {}
            }
            canvas.ui.ctx().request_repaint_after(POLL);
        }
        match chosen {
            Some(Ok(tuning)) => {
                controls.set_tuning(tuning);
                controls.notice = None;
            }
            Some(Err(error)) => {
                controls.notice = Some(format!("The tuning is unchanged: {error:#}"))
            }
            None => {}
        }
    }
}
