//! The window's own side: it paints the [`App`] while it can be seen, and takes the keyboard only
//! while that needs it.

use super::mailbox::{Mailbox, WantedKeys};
use super::system::NativeWindow;
use crate::editor::app::{App, is_asking};
use crate::panics::catch;
use baseview::WindowContext;
use baseview::dpi::PhysicalPosition;
use egui::{Event, Key, ViewportCommand};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// While MIDI learn waits, the window is painted this often, to find out if it has been hidden.
const LEARN_WATCH: Duration = Duration::from_millis(200);
/// A window that has not got its turn to paint for this long is hidden.
const UNSEEN: Duration = Duration::from_secs(2);
const FAILURE: &str =
    "The editor has failed. The sound goes on. Close this window and open it again.";

pub struct Guest {
    pub app: App,
    mailbox: Arc<Mailbox>,
    native: Option<NativeWindow>,
    /// Whether there is a host, whose shortcuts must go on working.
    is_hosted: bool,
    /// Whether keystrokes come to the editor.
    has_keys: bool,
    /// Whether the app has panicked.
    has_failed: bool,
    painted: Instant,
}

impl Guest {
    pub fn new(app: App, window: &WindowContext, mailbox: Arc<Mailbox>, is_hosted: bool) -> Self {
        let native = NativeWindow::new(window);
        if is_hosted && let Some(native) = &native {
            native.listen_to_keys(false);
        }
        Self {
            app,
            mailbox,
            native,
            is_hosted,
            has_keys: !is_hosted,
            has_failed: false,
            painted: Instant::now(),
        }
    }

    pub fn has_keys(&self) -> bool {
        self.has_keys
    }

    /// Where the system says that the pointer is.
    pub fn pointer(&self) -> Option<PhysicalPosition<f64>> {
        self.native.as_ref()?.pointer()
    }

    /// Takes a key at once. Returns whether the host should have it too.
    pub fn hear_key(&mut self, context: &egui::Context, event: &Event) -> bool {
        if !self.has_failed && catch(|| self.app.hear_key(context, event)).is_none() {
            self.fail();
        }
        let &Event::Key {
            key: Key::Space,
            pressed,
            repeat,
            ..
        } = event
        else {
            return false;
        };
        let is_for_host = self.is_hosted && self.has_keys && !is_asking(context);
        if is_for_host
            && !repeat
            && let Some(native) = &self.native
        {
            native.pass_space(pressed);
        }
        is_for_host
    }

    pub fn pass(&mut self, ui: &mut egui::Ui, window: &WindowContext) {
        self.painted = Instant::now();
        let native = self.native.as_mut();
        if native.is_some_and(|native| !native.begin_paint()) {
            // Once nothing asks for another pass, none comes until the system has the window painted.
            self.app.hide();
        } else if self.has_failed {
            ui.painter()
                .rect_filled(ui.clip_rect(), 0.0, egui::Color32::BLACK);
            ui.label(FAILURE);
        } else if catch(|| self.paint(ui, window)).is_none() {
            self.fail();
            ui.request_repaint();
        }
        if self.app.controls.shared.take_change() {
            self.mailbox.post_change();
        }
    }

    /// Between passes. MIDI learn must not wait unseen, and most hosts do not say that they have
    /// hidden a window. Returns whether a pass is wanted, to look.
    pub fn watch_learn(&mut self) -> bool {
        if self.app.controls.shared.learn.armed().is_none() {
            return false;
        }
        if self.painted.elapsed() > UNSEEN {
            self.app.hide();
        }
        self.painted.elapsed() > LEARN_WATCH
    }

    /// From now on the window only says that it has failed.
    fn fail(&mut self) {
        self.has_failed = true;
        self.mailbox.want_keys(WantedKeys::None);
        self.app.hide();
    }

    fn paint(&mut self, ui: &mut egui::Ui, window: &WindowContext) {
        if let Some(size) = self.app.show(ui) {
            self.mailbox.post_size(size);
        }
        if self.is_hosted {
            self.share_keyboard(ui.ctx(), window);
        }
    }

    fn share_keyboard(&mut self, context: &egui::Context, window: &WindowContext) {
        let wants_keys = self.app.wants_keys(context);
        self.mailbox.want_keys(match wants_keys {
            true if is_asking(context) => WantedKeys::All,
            true => WantedKeys::AllButSpace,
            false => WantedKeys::None,
        });
        let has_changed = std::mem::replace(&mut self.has_keys, wants_keys) != wants_keys;
        // A window manager may answer a click by giving the focus to the host's window, which then
        // takes its shortcuts out of what is typed.
        let was_used = context.input(|input| {
            let is_key = |event: &Event| matches!(event, Event::Key { pressed: true, .. });
            input.pointer.any_released() || input.events.iter().any(is_key)
        });
        if wants_keys && (has_changed || (was_used && !window.has_focus())) {
            context.send_viewport_cmd(ViewportCommand::Focus);
        }
        let Some(native) = &self.native else { return };
        if has_changed {
            native.listen_to_keys(wants_keys);
        }
        if !wants_keys && window.has_focus() {
            native.return_focus();
        }
    }
}
