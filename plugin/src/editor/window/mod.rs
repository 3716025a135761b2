//! The editor as a guest in a host's window.

mod damage;
mod geometry;
mod guest;
mod handle;
mod input;
mod mailbox;
mod pace;
mod runner;
mod surface;
mod system;
mod thread_guard;

pub use handle::Handle;
#[cfg(test)]
pub use input::Dropped;
pub use system::HAS_OWN_THREAD;

use super::app::App;
use super::computer_keys::ComputerKeys;
use super::controls::Controls;
use super::memory::Memory;
use super::notice::Notice;
use super::presets::Presets;
use super::size::{LARGEST, SMALLEST};
use crate::link::{Link, Remote};
use crate::preferences::SettingsFolder;
use crate::preset;
use crate::shared::Shared;
use baseview::gl::GlConfig;
use baseview::{Window, WindowSettings};
use geometry::{Geometry, logical};
use guest::Guest;
use handle::HostedWindow;
use mailbox::{Mailbox, MarkChanged};
use nice_plug::context::{PluginApi, gui::GuiContext};
use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{
    Editor, EditorHandle, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor,
};
use runner::Runner;
use std::error::Error;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, Once, OnceLock};
use thread_guard::ThreadGuard;

/// It gives what the window has to say.
type OnOpen = fn(&Arc<Shared>) -> Option<String>;

/// What the standalone program does to its instance before the window opens.
pub static ON_OPEN: OnceLock<OnOpen> = OnceLock::new();

/// Opens windows for one instance of the plugin.
pub struct Opener {
    shared: Arc<Shared>,
    link: Arc<Link>,
    memory: Arc<Mutex<Memory>>,
    pub(super) settings: SettingsFolder,
    size_recall: Once,
    geometry: Arc<Geometry>,
    mark_changed: MarkChanged,
}

impl Opener {
    /// `mark_changed` is called on the host's main thread after a change that moves no parameter.
    pub fn new(shared: Arc<Shared>, link: Arc<Link>, mark_changed: MarkChanged) -> Self {
        Self {
            geometry: Arc::new(Geometry::new(shared.clone())),
            shared,
            link,
            memory: Arc::default(),
            settings: SettingsFolder::of_user(),
            size_recall: Once::new(),
            mark_changed,
        }
    }

    /// Takes the host's word for the pixels in a point, which counts where the system has none.
    pub fn suggest_density(&self, density: f64) {
        self.geometry.suggest_density(density);
    }

    /// The allowed size that is nearest to `size`.
    pub fn constrain(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        self.geometry.constrain(size)
    }

    pub(super) fn app(&self, host: GuiContext, presets: anyhow::Result<PathBuf>) -> App {
        self.recall_size();
        let controls = Controls::new(self.shared.clone(), host, self.memory.clone());
        let remote = Remote::new(self.link.clone());
        let presets = Presets::new(presets, self.settings.clone());
        App::new(controls, remote, presets, self.settings.clone())
    }

    /// An instance whose project names no size takes the user's last, when its editor is first wanted.
    fn recall_size(&self) {
        self.size_recall.call_once(|| {
            if self.shared.editor_size().is_none()
                && let Some((width, height)) = self.settings.read().unwrap_or_default().window_size
            {
                self.shared.set_editor_size(width, height);
            }
        });
    }
}

impl Editor for Opener {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        suggested_density: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        if let Some(density) = suggested_density {
            self.suggest_density(density);
        }
        let is_standalone = context.plugin_api() == PluginApi::Standalone;
        let (mailbox, host_line, host) = Mailbox::between(host, self.mark_changed.clone());
        let (thread_guard, thread_token) = ThreadGuard::new();
        let greeting = ON_OPEN.get().and_then(|on_open| on_open(&self.shared));
        let mut app = self.app(context, preset::user_folder());
        app.controls.notice = greeting.map(Notice::Error);
        app.keyboard.computer_keys = is_standalone.then(ComputerKeys::default);
        app.sizer.room = self.geometry.room();
        let build = {
            let mailbox = mailbox.clone();
            let geometry = self.geometry.clone();
            let link = self.link.clone();
            move |window| {
                thread_token.tie();
                let guest = Guest::new(app, &window, mailbox, !is_standalone);
                Runner::new(window, guest, geometry, link)
            }
        };
        // Given a density here, baseview would scale the picture and not the window.
        let settings = WindowSettings::new()
            .with_title("Tautline")
            .with_size(logical(self.geometry.opening_size()))
            .with_min_size::<Size>(Some(logical(SMALLEST).into()))
            .with_max_size::<Size>(Some(logical(LARGEST).into()))
            .with_resizable(true)
            .with_parent(parent.as_ref())
            .with_wait_for_parent(wait_for_parent)
            .with_gl_config(GlConfig::default());
        let spawned = Window::create_with_host(settings, build, host);
        if is_standalone && let Err(error) = &spawned {
            // nice-plug would wait for ever, and say nothing.
            eprintln!(
                "error: no window opened: {error}. It needs a display, X11 or XWayland on Linux, with OpenGL 3.2."
            );
            std::process::exit(1);
        }
        let spawned = spawned?;
        if HAS_OWN_THREAD && !is_standalone {
            // Closed before its thread's loop has begun, baseview would wait for that thread for ever.
            // The window is hidden anyway, so this only waits for the loop to answer.
            let _ = spawned.hide();
        }
        let handle = Handle::new(self.shared.clone(), self.link.clone());
        let window = HostedWindow::new(
            spawned,
            thread_guard,
            mailbox,
            host_line,
            self.geometry.clone(),
        );
        if let Some(density) = self.geometry.suggested_density() {
            // A window that refuses it has a density of its own.
            let _ = handle.set_fallback_scale_factor(density, &window);
        }
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        self.recall_size();
        self.geometry.size()
    }

    fn resize_hint(&self) -> ResizeHint {
        geometry::resize_hint()
    }
}
