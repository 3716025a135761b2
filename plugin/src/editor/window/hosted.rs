//! The window as the host's main thread holds it.
//!
//! A CLAP host creates an editor first, and names its parent later. The window opens only then, so
//! that it opens in the same way in both formats.

use super::geometry::{Geometry, logical};
use super::guest::Guest;
use super::host_line::HostLine;
use super::mailbox::Mailbox;
use super::runner::Runner;
use super::surface::Renderer;
#[cfg(target_os = "macos")]
use super::system;
use super::system::HAS_OWN_THREAD;
use super::thread_guard::ThreadGuard;
use super::{Source, plain};
use crate::editor::size::{LARGEST, SMALLEST};
use crate::editor::{CallMainThread, Frame, Host};
use crate::panics::catch;
use anyhow::{Result, anyhow};
use baseview::dpi::{NativeSize, Size};
use baseview::gl::GlConfig;
use baseview::{Window, WindowSettings};
use keyboard_types::KeyboardEvent;
use raw_window_handle::WindowHandle;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

/// Set to `off`, it keeps the editor away from a graphics driver that crashes.
const OPENGL_VARIABLE: &str = "TAUTLINE_OPENGL";

/// Dropping it closes the window.
pub struct HostedWindow {
    content: OnceCell<Content>,
    source: Arc<Source>,
    host: Arc<dyn Host>,
    host_line: Option<Rc<HostLine>>,
    mailbox: Arc<Mailbox>,
}

enum Content {
    /// The fields are dropped in this order.
    Editor {
        window: Window,
        _thread_guard: ThreadGuard,
    },
    /// It says why there is no editor.
    #[cfg(target_os = "macos")]
    Excuse { _label: system::Label },
}

impl Drop for HostedWindow {
    fn drop(&mut self) {
        self.content.take();
        self.geometry().close();
        self.mailbox.deliver_change();
    }
}

impl HostedWindow {
    pub(super) fn new(
        source: Arc<Source>,
        host: Arc<dyn Host>,
        frame: Option<(Box<dyn Frame>, CallMainThread)>,
    ) -> Self {
        let (frame, caller) = frame.unzip();
        Self {
            content: OnceCell::new(),
            host_line: frame.map(|frame| HostLine::new(frame, source.geometry.clone())),
            mailbox: Arc::new(Mailbox::new(caller, source.mark_changed.clone())),
            source,
            host,
        }
    }

    fn geometry(&self) -> &Geometry {
        &self.source.geometry
    }

    fn window(&self) -> Option<&Window> {
        match self.content.get()? {
            Content::Editor { window, .. } => Some(window),
            #[cfg(target_os = "macos")]
            Content::Excuse { .. } => None,
        }
    }

    /// Without a `parent`, the window stands by itself.
    pub fn open(&self, parent: Option<WindowHandle<'_>>) -> Result<()> {
        let size = self.geometry().size();
        let points = self.geometry().to_points(size);
        self.geometry().open(size);
        let opened = self.open_with_any_renderer(parent, size);
        #[cfg(target_os = "macos")]
        let opened = opened.or_else(|cause| excuse(parent, size, cause));
        let _ = self.content.set(opened?);

        // The window may have found another density than was foreseen. Some hosts cannot resize
        // from within this call, so the window takes the size that they know, and asks later.
        if let Some(window) = self.window().filter(|_| !HAS_OWN_THREAD) {
            self.geometry().hear(window.size());
            let told = self.geometry().told().unwrap_or(size);
            if told != self.geometry().to_native(points) {
                self.resize(told)?;
                self.mailbox.post_size(points);
            }
        }
        if let Some(host_line) = &self.host_line {
            host_line.is_open.set(true);
        }
        Ok(())
    }

    fn open_with_any_renderer(
        &self,
        parent: Option<WindowHandle<'_>>,
        size: NativeSize<u32>,
    ) -> Result<Content> {
        #[cfg(target_os = "macos")]
        system::check_version()?;
        let open = |renderer: Renderer| {
            let opened = catch(|| self.open_with(renderer, parent, size));
            opened.unwrap_or_else(|| Err(anyhow!("its window has failed")))
        };
        let is_off = |value: String| value.eq_ignore_ascii_case("off");
        if std::env::var(OPENGL_VARIABLE).is_ok_and(is_off) {
            return open(Renderer::Software);
        }
        open(Renderer::OpenGl).or_else(|_| open(Renderer::Software))
    }

    fn open_with(
        &self,
        renderer: Renderer,
        parent: Option<WindowHandle<'_>>,
        size: NativeSize<u32>,
    ) -> Result<Content> {
        let is_hosted = !self.host.is_standalone();
        let (thread_guard, thread_token) = ThreadGuard::new();
        let build = {
            let source = self.source.clone();
            let host = self.host.clone();
            let mailbox = self.mailbox.clone();
            move |window| {
                thread_token.tie();
                let guest = |window: &_| {
                    let app = source.app_for_window(host);
                    Guest::new(app, window, mailbox.clone(), is_hosted)
                };
                Runner::new(window, renderer, &source, mailbox.clone(), guest)
            }
        };
        // A host asks `Geometry::constrain` for the limits, which baseview would scale wrongly.
        let limit = |points| (!is_hosted).then(|| Size::from(logical(points)));
        let settings = WindowSettings::new()
            .with_title("Tautline")
            .with_size(size)
            .with_min_size::<Size>(limit(SMALLEST))
            .with_max_size::<Size>(limit(LARGEST))
            .with_resizable(true)
            .with_parent(parent.as_ref())
            .with_gl_config((renderer == Renderer::OpenGl).then(GlConfig::default));
        let host_line = self.host_line.as_ref();
        let host = host_line.map(|line| line.stand_in(self.mailbox.clone()));
        let window = Window::create_with_host(settings, build, host).map_err(plain)?;
        if HAS_OWN_THREAD && is_hosted {
            // Closed before its thread's loop has begun, baseview would wait for that thread for ever.
            // The window is hidden anyway, so this only waits for the loop to answer.
            let _ = window.hide();
        }
        Ok(Content::Editor {
            window,
            _thread_guard: thread_guard,
        })
    }

    /// Gives `size` to the window, or keeps it for the one to come.
    fn resize(&self, size: NativeSize<u32>) -> Result<()> {
        if let Some(window) = self.window() {
            window.resize(size).map_err(plain)?;
        }
        self.geometry().set_size(size);
        Ok(())
    }

    /// Passes on the size that the editor wants, if any. If the host refuses, nothing changes.
    fn ask_for_size(&self) {
        let Some(host_line) = self.host_line.as_ref() else {
            return;
        };
        let Some(points) = self.mailbox.take_size() else {
            return;
        };
        let size = self.geometry().to_native(points);
        let before = self.geometry().size();
        // A CLAP host need not set the size that it has accepted.
        if host_line.request_resize(size).is_ok() && self.geometry().size() == before {
            let _ = self.resize(size);
        }
    }

    /// Opens in `parent`, or moves there. Some hosts show the editor before this, and some never do.
    pub fn set_parent(&self, parent: WindowHandle<'_>) -> Result<()> {
        if let Some(window) = self.window() {
            return window.set_parent(&parent).map_err(plain);
        }
        self.open(Some(parent))?;
        self.show()
    }

    pub fn show(&self) -> Result<()> {
        self.source.link.force_repaint();
        self.window().map_or(Ok(()), Window::show).map_err(plain)
    }

    pub fn hide(&self) -> Result<()> {
        self.source.shared.learn.arm(None);
        self.window().map_or(Ok(()), Window::hide).map_err(plain)
    }

    /// Takes the size that the host has given its frame.
    pub fn set_size(&self, size: NativeSize<u32>) -> Result<()> {
        self.geometry().tell(size);
        self.resize(size)
    }

    /// Takes the host's word for the pixels in a point.
    pub fn suggest_density(&self, density: f64) -> Result<()> {
        let before = self.geometry().density();
        self.geometry().suggest_density(density);
        if self.geometry().density() == before {
            return Ok(());
        }
        // At its new density, the window may no longer fit the screen.
        self.resize(self.geometry().opening_size())
    }

    /// Takes a key that has come through the host, and returns whether it is the editor's.
    pub fn offer_key(&self, event: KeyboardEvent) -> bool {
        self.mailbox.post_key(event)
    }

    /// Does what has waited for the host's main thread.
    pub fn on_main_thread(&self) {
        if let Some(window) = self.window() {
            window.host_main_thread_callback();
        }
        self.mailbox.deliver_change();
        if self.mailbox.asks_host_first() {
            self.ask_for_size();
        }
    }

    pub fn run_until_closed(mut self) -> Result<()> {
        match self.content.take() {
            Some(Content::Editor {
                window,
                _thread_guard,
            }) => window.run_until_closed().map_err(plain),
            _ => Ok(()),
        }
    }
}

/// Says in `parent` why there is no editor.
#[cfg(target_os = "macos")]
fn excuse(
    parent: Option<WindowHandle<'_>>,
    size: NativeSize<u32>,
    cause: anyhow::Error,
) -> Result<Content> {
    let text = format!(
        "Tautline cannot show its editor: {cause}.\n\n\
        The sound plays all the same, and your host's own list of parameters has every control."
    );
    let label = parent.and_then(|parent| system::Label::new(parent, size, &text));
    Ok(Content::Excuse {
        _label: label.ok_or(cause)?,
    })
}
