//! The editor as a guest in a host's window.

mod damage;
mod geometry;
mod guest;
mod host_line;
mod hosted;
mod input;
mod mailbox;
mod pace;
mod runner;
mod surface;
mod system;
mod thread_guard;

pub use hosted::HostedWindow;
#[cfg(test)]
pub use input::Dropped;
pub use system::HAS_OWN_THREAD;

use super::app::App;
use super::computer_keys::ComputerKeys;
use super::controls::Controls;
use super::host::{CallMainThread, Frame, Host};
use super::memory::Memory;
use super::notice::Notice;
use super::presets::Presets;
use crate::link::{Link, Remote};
use crate::preferences::SettingsFolder;
use crate::preset;
use crate::shared::Shared;
use baseview::dpi::NativeSize;
use geometry::Geometry;
use mailbox::MarkChanged;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, Once, OnceLock};

/// It gives what the window has to say.
type OnOpen = fn(&Arc<Shared>) -> Option<String>;

/// What the standalone program does to its instance before the window opens.
pub static ON_OPEN: OnceLock<OnOpen> = OnceLock::new();

/// baseview's errors cannot cross threads, as those of `anyhow` must.
fn plain(error: impl ToString) -> anyhow::Error {
    anyhow::Error::msg(error.to_string())
}

/// Opens windows for one instance of the plugin.
pub struct Opener {
    source: Arc<Source>,
    size_recall: Once,
}

/// What each window of an instance is made from.
struct Source {
    shared: Arc<Shared>,
    link: Arc<Link>,
    memory: Arc<Mutex<Memory>>,
    settings: SettingsFolder,
    geometry: Arc<Geometry>,
    mark_changed: MarkChanged,
    greeting: Mutex<Option<String>>,
}

impl Source {
    fn app(&self, host: Arc<dyn Host>, presets: anyhow::Result<PathBuf>) -> App {
        let controls = Controls::new(self.shared.clone(), host, self.memory.clone());
        let remote = Remote::new(self.link.clone());
        let presets = Presets::new(presets, self.settings.clone());
        App::new(controls, remote, presets, self.settings.clone())
    }

    fn app_for_window(&self, host: Arc<dyn Host>) -> App {
        let is_standalone = host.is_standalone();
        let greeting = self.greeting.lock().ok().and_then(|mut text| text.take());
        let mut app = self.app(host, preset::user_folder());
        app.controls.notice = greeting.map(Notice::Error);
        app.keyboard.computer_keys = is_standalone.then(ComputerKeys::default);
        app.sizer.room = self.geometry.room();
        app
    }
}

impl Opener {
    /// `mark_changed` is called on the host's main thread after a change that moves no parameter.
    pub fn new(
        shared: Arc<Shared>,
        link: Arc<Link>,
        settings: SettingsFolder,
        mark_changed: MarkChanged,
    ) -> Self {
        let source = Source {
            geometry: Arc::new(Geometry::new(shared.clone())),
            shared,
            link,
            memory: Arc::default(),
            settings,
            mark_changed,
            greeting: Mutex::default(),
        };
        Self {
            source: Arc::new(source),
            size_recall: Once::new(),
        }
    }

    /// A window that has yet to be opened, in a host's frame if there is one.
    pub fn window(
        &self,
        host: Arc<dyn Host>,
        frame: Option<(Box<dyn Frame>, CallMainThread)>,
    ) -> HostedWindow {
        if let (Some(on_open), Ok(mut greeting)) = (ON_OPEN.get(), self.source.greeting.lock()) {
            *greeting = on_open(&self.source.shared);
        }
        self.recall_size();
        HostedWindow::new(self.source.clone(), host, frame)
    }

    /// The editor's size, in which the host then believes.
    pub fn size(&self) -> NativeSize<u32> {
        self.recall_size();
        let size = self.source.geometry.size();
        self.source.geometry.tell(size);
        size
    }

    /// Takes the host's word for the pixels in a point, while there is no editor.
    pub fn suggest_density(&self, density: f64) {
        self.source.geometry.suggest_density(density);
    }

    /// The allowed size for a frame that the user has dragged to `size`.
    pub fn constrain(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        self.recall_size();
        self.source.geometry.constrain(size)
    }

    /// The editor's size, if the host believes in another.
    pub fn untold_size(&self) -> Option<NativeSize<u32>> {
        let geometry = &self.source.geometry;
        let told = geometry.told()?;
        Some(geometry.size()).filter(|&size| size != told)
    }

    #[cfg(test)]
    pub(super) fn app(&self, host: Arc<dyn Host>, presets: anyhow::Result<PathBuf>) -> App {
        self.recall_size();
        self.source.app(host, presets)
    }

    /// An instance whose project names no size takes the user's last, when its editor is first wanted.
    fn recall_size(&self) {
        let Source {
            shared, settings, ..
        } = &*self.source;
        self.size_recall.call_once(|| {
            if shared.editor_size().is_none()
                && let Some((width, height)) = settings.read().unwrap_or_default().window_size
            {
                shared.set_editor_size(width, height);
            }
        });
    }
}
