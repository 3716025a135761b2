//! The window's own side: it paints the [`App`] while it can be seen, and takes the keyboard only
//! while that needs it.

use super::geometry::{Geometry, logical};
use super::mailbox::Mailbox;
use super::system::NativeWindow;
use super::thread_guard::Token;
use crate::editor::app::App;
use crate::editor::theme;
use egui::{Event, Modifiers, ViewportCommand};
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, KeyCapture, NiceEguiApp};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

/// While MIDI learn waits, the window is painted this often, to find out if it has been hidden.
const LEARN_WATCH: Duration = Duration::from_millis(200);
const FAILURE: &str =
    "The editor has failed. The sound goes on. Close this window and open it again.";

pub struct Guest {
    app: App,
    geometry: Arc<Geometry>,
    mailbox: Arc<Mailbox>,
    thread_token: Option<Token>,
    native: Option<NativeWindow>,
    /// Whether there is a host, whose shortcuts must go on working.
    is_hosted: bool,
    /// Whether keystrokes come to the editor.
    has_keys: bool,
    modifiers: Modifiers,
    /// Whether a pass has panicked.
    has_failed: bool,
}

impl Guest {
    pub fn new(
        app: App,
        geometry: Arc<Geometry>,
        mailbox: Arc<Mailbox>,
        thread_token: Token,
        is_hosted: bool,
    ) -> Self {
        Self {
            app,
            geometry,
            mailbox,
            thread_token: Some(thread_token),
            native: None,
            is_hosted,
            has_keys: false,
            modifiers: Modifiers::NONE,
            has_failed: false,
        }
    }

    fn paint(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        self.keep_modifiers(ui.ctx());
        if let Some(size) = self.app.show(ui)
            && !self.mailbox.post_size(logical(size))
        {
            ui.send_viewport_cmd(ViewportCommand::InnerSize(size));
        }
        if self.app.controls.shared.learn.armed().is_some() {
            ui.request_repaint_after(LEARN_WATCH);
        }
        self.share_keyboard(ui.ctx(), frame);
    }

    /// egui forgets Shift and its like when the focus leaves, though the mouse still reports them.
    fn keep_modifiers(&mut self, context: &egui::Context) {
        context.input_mut(|input| {
            for event in &input.events {
                if let Event::ModifiersChanged(modifiers) = event {
                    self.modifiers = *modifiers;
                }
            }
            input.modifiers = self.modifiers;
        });
    }

    /// egui-baseview takes the focus at every click, and only macOS passes unused keys on.
    fn share_keyboard(&mut self, context: &egui::Context, frame: &mut Frame) {
        let wants_keys = App::wants_keys(context);
        frame.set_key_capture(if wants_keys {
            KeyCapture::CaptureAll
        } else {
            KeyCapture::IgnoreAll
        });
        let Some(native) = self.native.as_ref().filter(|_| self.is_hosted) else {
            return;
        };
        if std::mem::replace(&mut self.has_keys, wants_keys) != wants_keys {
            native.listen_to_keys(wants_keys);
            if wants_keys {
                context.send_viewport_cmd(ViewportCommand::Focus);
            }
        }
        if !wants_keys && frame.baseview_window().has_focus() {
            native.return_focus();
        }
    }
}

impl NiceEguiApp for Guest {
    fn build(
        &mut self,
        context: egui::Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        if let Some(token) = self.thread_token.take() {
            token.tie();
        }
        theme::install(&context);
        self.native = NativeWindow::new(frame.baseview_window());
        if self.is_hosted
            && let Some(native) = &self.native
        {
            native.listen_to_keys(false);
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        if self
            .native
            .as_mut()
            .is_some_and(|native| !native.begin_paint())
        {
            // Once nothing asks for another pass, none comes until the system has the window painted.
            self.app.hide();
        } else if self.has_failed {
            ui.label(FAILURE);
        } else if catch_unwind(AssertUnwindSafe(|| self.paint(ui, frame))).is_err() {
            // Uncaught, it would abort the host.
            self.has_failed = true;
            self.app.hide();
            ui.request_repaint();
        }
        if self.app.controls.shared.take_change() {
            self.mailbox.post_change();
        }
    }

    fn resized(&mut self, size: WindowSize) {
        self.geometry.hear(size);
    }
}
