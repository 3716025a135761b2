//! The editor: a window in which the instrument is seen to vibrate. `docs/editor.md` is its manual.

mod app;
mod bow_map;
mod canvas;
mod controls;
mod deck;
mod farewell;
mod header;
mod history;
mod hosted;
mod keyboard;
mod link;
mod presets;
mod scope;
mod size;
mod stage;
#[cfg(target_os = "linux")]
mod starter;
#[cfg(test)]
mod tests;
mod theme;
mod tuning_menu;
mod widgets;

use hosted::{Handle, Line};
pub use link::Feed;

use crate::plugin::Shared;
use crate::preset;
use app::App;
use atomic_float::AtomicF64;
use controls::Controls;
use farewell::{Farewell, Token};
use history::History;
use link::{Link, Remote};
use nice_plug::context::{PluginApi, gui::GuiContext};
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, Frame, KeyCapture, NiceEguiApp};
use presets::Presets;
use size::logical;
use std::error::Error;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock};

/// What a window shows when it opens. The standalone program says here that it has no sound.
pub static GREETING: OnceLock<String> = OnceLock::new();

/// Opens windows for one instance of the plugin.
///
/// nice-plug's egui editor fixes its size before a project is loaded and is not told when its
/// window closes. So each window gets a new one, of the saved size, which ends with the window.
pub struct Opener {
    shared: Arc<Shared>,
    link: Arc<Link>,
    history: Arc<Mutex<History>>,
    /// The screen's pixels for each point, as the last window found them.
    density: Arc<AtomicF64>,
}

impl Opener {
    pub fn new(shared: Arc<Shared>, feed: &Feed) -> Self {
        Self {
            shared,
            link: feed.link(),
            history: Arc::default(),
            density: Arc::new(AtomicF64::new(1.0)),
        }
    }

    fn app(&self, host: GuiContext, presets: Presets) -> App {
        let mut controls = Controls::new(self.shared.clone(), host, self.history.clone());
        controls.notice = GREETING.get().cloned();
        App::new(controls, Remote::new(self.link.clone()), presets)
    }
}

impl Editor for Opener {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_density: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        let (host, line) = Line::split(host);
        let mut app = self.app(context.clone(), Presets::new(preset::user_folder()));
        app.sizer.courier = line.as_ref().map(|line| line.courier.clone());
        let (farewell, token) = Farewell::new();
        let window = Window {
            app,
            density: self.density.clone(),
            starter: None,
            token: Some(token),
        };
        let state = EguiEditorState::from_size(logical(size::saved(&self.shared)), 1.0);
        let settings = EguiNiceSettings::new()
            .with_tile("Tautline")
            .with_resize_hint(self.resize_hint());
        let editor =
            nice_plug_egui::create_egui_editor(state, self.link.repaint.clone(), settings, window);
        let is_standalone = context.plugin_api() == PluginApi::Standalone;
        let spawned = editor.ok_or("egui made no editor")?.spawn(
            parent,
            wait_for_parent,
            fallback_density,
            context,
            host,
        );
        if let (Err(error), true) = (&spawned, is_standalone) {
            // nice-plug would wait for ever, and say nothing.
            eprintln!(
                "error: no window opened: {error}. It needs a display, X11 or XWayland on Linux, with OpenGL 3.2."
            );
            std::process::exit(1);
        }
        Ok(Handle::wrap(spawned?, line, farewell))
    }

    fn size(&self) -> NativeSize<u32> {
        NativeSize::from_size(
            logical(size::saved(&self.shared)).into(),
            self.density.load(Relaxed),
        )
    }

    fn resize_hint(&self) -> ResizeHint {
        let hint = ResizeHint::resizable()
            .with_aspect_ratio(canvas::DESIGN.x as u32, canvas::DESIGN.y as u32);
        hint.with_min_max_logical_size(Some(logical(size::SMALLEST)), Some(logical(size::LARGEST)))
    }
}

struct Window {
    app: App,
    density: Arc<AtomicF64>,
    /// What must live until the first picture.
    starter: Option<Box<dyn Send>>,
    token: Option<Token>,
}

impl NiceEguiApp for Window {
    fn build(
        &mut self,
        context: egui::Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        if let Some(token) = self.token.take() {
            token.tie();
        }
        theme::install(&context);
        self.density
            .store(frame.baseview_window().scale_factor(), Relaxed);
        #[cfg(target_os = "linux")]
        self.starter.replace(Box::new(starter::Starter::new(frame)));
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        self.starter.take();
        self.app.show(ui);
        frame.set_key_capture(if ui.ctx().text_edit_focused() {
            KeyCapture::CaptureAll
        } else {
            KeyCapture::IgnoreAll
        });
    }

    fn resized(&mut self, size: WindowSize) {
        self.density.store(size.scale_factor, Relaxed);
    }
}
