//! The window as the host's main thread holds it.

use super::geometry::{Geometry, logical};
use super::mailbox::{HostLine, Mailbox};
use super::system::HAS_OWN_THREAD;
use super::thread_guard::ThreadGuard;
use crate::link::Link;
use crate::shared::Shared;
use baseview::WindowSize;
use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{EditorHandle, ParentWindowHandle};
use std::sync::Arc;

/// Dropping it closes the window. The fields go in this order.
pub struct HostedWindow {
    window: baseview::Window,
    _thread_guard: ThreadGuard,
    host_line: Option<HostLine>,
    close_guard: CloseGuard,
}

/// What lasts for as long as the window does, and is settled once it has gone.
struct CloseGuard {
    mailbox: Arc<Mailbox>,
    geometry: Arc<Geometry>,
}

impl Drop for CloseGuard {
    fn drop(&mut self) {
        self.geometry.track(None);
        self.mailbox.deliver_change();
    }
}

impl HostedWindow {
    pub(super) fn new(
        window: baseview::Window,
        thread_guard: ThreadGuard,
        mailbox: Arc<Mailbox>,
        host_line: Option<HostLine>,
        geometry: Arc<Geometry>,
    ) -> Self {
        geometry.track(Some(window.size()));
        Self {
            window,
            _thread_guard: thread_guard,
            host_line,
            close_guard: CloseGuard { mailbox, geometry },
        }
    }

    fn geometry(&self) -> &Geometry {
        &self.close_guard.geometry
    }

    fn resize(&self, size: Size) -> Result<(), baseview::Error> {
        self.window.resize(size)?;
        let density = self.geometry().density();
        self.geometry().track(Some(WindowSize::from_physical(
            size.to_physical(density),
            density,
        )));
        self.geometry().hear(self.window.size());
        Ok(())
    }

    /// Passes on the size that the editor wants, if any. If the host refuses, nothing changes.
    fn ask_for_size(&self) {
        let (Some(size), Some(host)) = (self.close_guard.mailbox.take_size(), &self.host_line)
        else {
            return;
        };
        let before = self.geometry().size();
        let is_accepted = host.request_resize(size, self.geometry().density());
        // A CLAP host need not set the size that it has accepted.
        if is_accepted && self.geometry().size() == before {
            let _ = self.resize(size.into());
        }
    }
}

/// What a host may do to the window. It keeps the [`Geometry`] true, and spares a hidden window.
pub struct Handle {
    shared: Arc<Shared>,
    link: Arc<Link>,
}

impl Handle {
    pub(super) fn new(shared: Arc<Shared>, link: Arc<Link>) -> Self {
        Self { shared, link }
    }
}

impl EditorHandle for Handle {
    type Window = HostedWindow;
    type Error = baseview::Error;

    fn host_main_thread_callback(&self, hosted: &HostedWindow) {
        hosted.window.host_main_thread_callback();
        hosted.close_guard.mailbox.deliver_change();
        hosted.ask_for_size();
    }

    fn run_until_closed(hosted: HostedWindow) -> Result<(), Self::Error> {
        hosted.window.run_until_closed()
    }

    fn set_parent(
        &self,
        parent: ParentWindowHandle,
        hosted: &HostedWindow,
    ) -> Result<(), Self::Error> {
        hosted.window.set_parent(&parent)?;
        hosted.geometry().hear(hosted.window.size());
        Ok(())
    }

    fn show(&self, hosted: &HostedWindow) -> Result<(), Self::Error> {
        hosted.window.show()?;
        self.link.force_repaint();
        hosted.geometry().hear(hosted.window.size());
        Ok(())
    }

    fn hide(&self, hosted: &HostedWindow) -> Result<(), Self::Error> {
        self.shared.learn.arm(None);
        hosted.window.hide()
    }

    fn set_size(&self, size: NativeSize<u32>, hosted: &HostedWindow) -> Result<(), Self::Error> {
        hosted.resize(size.into())
    }

    fn adjust_size(&self, size: NativeSize<u32>, hosted: &HostedWindow) -> Option<NativeSize<u32>> {
        Some(hosted.geometry().constrain(size))
    }

    fn set_fallback_scale_factor(
        &self,
        density: f64,
        hosted: &HostedWindow,
    ) -> Result<(), Self::Error> {
        let geometry = hosted.geometry();
        let before = geometry.density();
        geometry.suggest_density(density);
        let density = geometry.suggested_density().unwrap_or(before);
        hosted.window.suggest_fallback_scale_factor(density)?;
        let size = hosted.window.size();
        // On X11, baseview goes on telling this thread the density with which it opened.
        let now = if HAS_OWN_THREAD {
            geometry.foreseen_density()
        } else {
            size.scale_factor
        };
        if now == before {
            return Ok(());
        }
        geometry.track(Some(WindowSize::from_physical(size.physical, now)));
        // At its new density, the window may no longer fit the screen.
        hosted.resize(logical(geometry.opening_size()).into())
    }

    fn state_changed(&self) {
        self.link.request_repaint();
    }

    fn param_value_changed(&self, _id: &str, _fraction: f32) {
        self.link.request_repaint();
    }

    fn param_modulation_changed(&self, _id: &str, _offset: f32) {
        self.link.request_repaint();
    }
}
