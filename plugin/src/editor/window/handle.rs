//! What a host may do to the window.

use super::hosted::HostedWindow;
use super::{Source, plain};
use baseview::Window;
use keyboard_types::KeyboardEvent;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, ParentWindowHandle};
use std::sync::Arc;
use std::{error, fmt};

/// It keeps the window's geometry true, and spares a hidden window.
pub struct Handle(pub(super) Arc<Source>);

/// Why the window has not done as it was asked.
#[derive(Debug)]
pub struct Refusal(anyhow::Error);

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl error::Error for Refusal {}

/// Runs `call` on the window, if one has opened.
fn on_window(
    hosted: &HostedWindow,
    call: impl FnOnce(&Window) -> Result<(), baseview::Error>,
) -> Result<(), Refusal> {
    let result = hosted.window().map_or(Ok(()), call);
    result.map_err(|error| Refusal(plain(error)))
}

impl Handle {
    /// Takes a key that has come through the host, and returns whether it is the editor's.
    pub fn offer_key(&self, event: KeyboardEvent, hosted: &HostedWindow) -> bool {
        hosted.mailbox.post_key(event)
    }
}

impl EditorHandle for Handle {
    type Window = HostedWindow;
    type Error = Refusal;

    fn host_main_thread_callback(&self, hosted: &HostedWindow) {
        if let Some(window) = hosted.window() {
            window.host_main_thread_callback();
        }
        hosted.mailbox.deliver_change();
        if hosted.mailbox.asks_host_first() {
            hosted.ask_for_size();
        }
    }

    fn run_until_closed(hosted: HostedWindow) -> Result<(), Refusal> {
        hosted.run_until_closed().map_err(Refusal)
    }

    fn set_parent(&self, parent: ParentWindowHandle, hosted: &HostedWindow) -> Result<(), Refusal> {
        if hosted.window().is_some() {
            return on_window(hosted, |window| window.set_parent(&parent));
        }
        hosted.open(Some(parent)).map_err(Refusal)?;
        // Some hosts show the editor before they name its parent, and some never do.
        self.show(hosted)
    }

    fn show(&self, hosted: &HostedWindow) -> Result<(), Refusal> {
        self.0.link.force_repaint();
        on_window(hosted, Window::show)
    }

    fn hide(&self, hosted: &HostedWindow) -> Result<(), Refusal> {
        self.0.shared.learn.arm(None);
        on_window(hosted, Window::hide)
    }

    fn set_size(&self, size: NativeSize<u32>, hosted: &HostedWindow) -> Result<(), Refusal> {
        hosted.geometry().tell(size);
        hosted.resize(size).map_err(Refusal)
    }

    fn adjust_size(&self, size: NativeSize<u32>, hosted: &HostedWindow) -> Option<NativeSize<u32>> {
        Some(hosted.geometry().constrain(size))
    }

    fn set_fallback_scale_factor(
        &self,
        density: f64,
        hosted: &HostedWindow,
    ) -> Result<(), Refusal> {
        let geometry = hosted.geometry();
        let before = geometry.density();
        geometry.suggest_density(density);
        if geometry.density() == before {
            return Ok(());
        }
        // At its new density, the window may no longer fit the screen.
        hosted.resize(geometry.opening_size()).map_err(Refusal)
    }

    fn state_changed(&self) {
        self.0.link.request_repaint();
    }

    fn param_value_changed(&self, _id: &str, _fraction: f32) {
        self.0.link.request_repaint();
    }

    fn param_modulation_changed(&self, _id: &str, _offset: f32) {
        self.0.link.request_repaint();
    }
}
