//! The editor as nice-plug takes it.

use crate::editor::{
    self, CallMainThread, DESIGN, Edit, Frame, HostedWindow, LARGEST, Opener, SMALLEST,
};
use crate::link::Link;
use crate::shared::Shared;
use nice_plug::context::{PluginApi, gui::GuiContext};
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{
    Editor, EditorHandle, HostCallbacks, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor,
};
use raw_window_handle::HasWindowHandle;
use std::error::Error;
use std::io;
use std::sync::Arc;

#[derive(Clone)]
pub struct ClapEditor {
    pub opener: Arc<Opener>,
    pub shared: Arc<Shared>,
    pub link: Arc<Link>,
}

fn ours(size: NativeSize<u32>) -> baseview::dpi::NativeSize<u32> {
    baseview::dpi::NativeSize::new(size.width, size.height)
}

fn theirs(size: baseview::dpi::NativeSize<u32>) -> NativeSize<u32> {
    NativeSize::new(size.width, size.height)
}

struct Host {
    context: GuiContext,
    shared: Arc<Shared>,
}

impl editor::Host for Host {
    #[allow(unsafe_code)]
    fn edit(&self, edit: Edit) {
        let pointer = |param| self.shared.params.pointer(param);
        // SAFETY: `shared` keeps the parameters alive.
        unsafe {
            match edit {
                Edit::Begin(param) => self.context.raw_begin_set_parameter(pointer(param)),
                Edit::Move(param, to) => self
                    .context
                    .raw_set_parameter_normalized(pointer(param), to),
                Edit::End(param) => self.context.raw_end_set_parameter(pointer(param)),
            }
        }
    }

    fn is_standalone(&self) -> bool {
        self.context.plugin_api() == PluginApi::Standalone
    }
}

impl Frame for Box<dyn HostCallbacks> {
    fn request_resize(&mut self, size: baseview::dpi::NativeSize<u32>, density: f64) -> bool {
        self.as_mut().request_resize(size.into(), density).is_ok()
    }

    fn destroyed(&mut self) {
        self.as_mut().destroyed();
    }
}

impl Editor for ClapEditor {
    type Handle = Self;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        suggested_density: Option<f64>,
        context: GuiContext,
        methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self>, Box<dyn Error>> {
        if let Some(density) = suggested_density {
            self.opener.suggest_density(density);
        }
        let is_standalone = context.plugin_api() == PluginApi::Standalone;
        let frame = methods.map(|mut methods| -> (Box<dyn Frame>, CallMainThread) {
            let call = move || methods.main_thread_caller.call_main_thread();
            (Box::new(methods.callbacks), Box::new(call))
        });
        let shared = self.shared.clone();
        let window = self
            .opener
            .window(Arc::new(Host { context, shared }), frame);
        let parent = parent
            .as_ref()
            .map(HasWindowHandle::window_handle)
            .transpose()?;
        if !wait_for_parent && let Err(error) = window.open(parent) {
            if is_standalone {
                // nice-plug would wait for ever, and say nothing.
                eprintln!(
                    "error: no window opened: {error}. On Linux it needs a display, X11 or XWayland."
                );
                std::process::exit(1);
            }
            return Err(error.into());
        }
        Ok(SpawnedEditor {
            handle: self.clone(),
            window,
        })
    }

    fn size(&self) -> NativeSize<u32> {
        theirs(self.opener.size())
    }

    fn resize_hint(&self) -> ResizeHint {
        let [least, most] = [SMALLEST, LARGEST].map(|size| Some(LogicalSize::new(size.x, size.y)));
        ResizeHint::resizable()
            .with_aspect_ratio(DESIGN.x as u32, DESIGN.y as u32)
            .with_min_max_logical_size(least, most)
    }
}

impl EditorHandle for ClapEditor {
    type Window = HostedWindow;
    type Error = io::Error;

    fn host_main_thread_callback(&self, window: &HostedWindow) {
        window.on_main_thread();
    }

    fn run_until_closed(window: HostedWindow) -> io::Result<()> {
        window.run_until_closed().map_err(io::Error::other)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &HostedWindow) -> io::Result<()> {
        let parent = parent.window_handle().map_err(io::Error::other)?;
        window.set_parent(parent).map_err(io::Error::other)
    }

    fn show(&self, window: &HostedWindow) -> io::Result<()> {
        window.show().map_err(io::Error::other)
    }

    fn hide(&self, window: &HostedWindow) -> io::Result<()> {
        window.hide().map_err(io::Error::other)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &HostedWindow) -> io::Result<()> {
        window.set_size(ours(size)).map_err(io::Error::other)
    }

    fn adjust_size(&self, size: NativeSize<u32>, _: &HostedWindow) -> Option<NativeSize<u32>> {
        Some(theirs(self.opener.constrain(ours(size))))
    }

    fn set_fallback_scale_factor(&self, density: f64, window: &HostedWindow) -> io::Result<()> {
        window.suggest_density(density).map_err(io::Error::other)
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
