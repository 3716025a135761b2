//! The window as its host holds it, with a way to have the host resize it.
//!
//! baseview resizes its own window and then tells the host. On X11, JUCE hosts put an embedded
//! window back as soon as it changes, and the two then fight. So there the host is asked first, and
//! the window follows. Only the main thread may ask, so the request waits here for its callback.

use super::farewell::Farewell;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, Size};
use nice_plug::editor::{
    EditorHandle, HostCallbacks, HostMainThreadCaller, HostMethods, ParentWindowHandle,
    SpawnedEditor,
};
use nice_plug_egui::{EguiEditorHandle, baseview};
use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

/// The way from a window's thread to the host's main thread. The audio thread has no part in it.
#[derive(Clone)]
pub struct Courier(Arc<Errand>);

struct Errand {
    size: Mutex<Option<LogicalSize<f32>>>,
    caller: Mutex<Box<dyn HostMainThreadCaller>>,
}

impl Courier {
    pub fn ask_for(&mut self, size: LogicalSize<f32>) {
        if let Ok(mut wanted) = self.0.size.lock() {
            *wanted = Some(size);
        }
        self.call_main_thread();
    }
}

impl HostMainThreadCaller for Courier {
    fn call_main_thread(&mut self) {
        if let Ok(mut caller) = self.0.caller.lock() {
            caller.call_main_thread();
        }
    }
}

#[derive(Clone)]
struct Callbacks(Rc<RefCell<Box<dyn HostCallbacks>>>);

impl HostCallbacks for Callbacks {
    fn request_resize(&mut self, size: Size, density: f64) -> Result<(), Box<dyn Error>> {
        self.0.try_borrow_mut()?.request_resize(size, density)
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.0.try_borrow_mut() {
            host.destroyed();
        }
    }
}

/// A second line to the host, beside baseview's.
pub struct Line {
    pub courier: Courier,
    callbacks: Callbacks,
}

impl Line {
    /// Shares `host` between baseview and a line, where one is needed.
    pub fn split(host: Option<HostMethods>) -> (Option<HostMethods>, Option<Self>) {
        match host {
            Some(host) if !cfg!(any(windows, target_os = "macos")) => {
                let courier = Courier(Arc::new(Errand {
                    size: Mutex::default(),
                    caller: Mutex::new(host.main_thread_caller),
                }));
                let callbacks = Callbacks(Rc::new(RefCell::new(host.callbacks)));
                let host = HostMethods {
                    callbacks: Box::new(callbacks.clone()),
                    main_thread_caller: Box::new(courier.clone()),
                };
                (Some(host), Some(Self { courier, callbacks }))
            }
            host => (host, None),
        }
    }
}

/// nice-plug's own handle, whose window carries a [`Line`] and, to be dropped last, a [`Farewell`].
pub struct Handle(EguiEditorHandle);

impl Handle {
    pub fn wrap(
        spawned: SpawnedEditor<EguiEditorHandle>,
        line: Option<Line>,
        farewell: Farewell,
    ) -> SpawnedEditor<Self> {
        SpawnedEditor {
            handle: Self(spawned.handle),
            window: (spawned.window, line, farewell),
        }
    }
}

impl EditorHandle for Handle {
    type Window = (baseview::Window, Option<Line>, Farewell);
    type Error = baseview::Error;

    fn host_main_thread_callback(&self, (window, line, _): &Self::Window) {
        self.0.host_main_thread_callback(window);
        if let Some(line) = line
            && let Some(size) = line
                .courier
                .0
                .size
                .lock()
                .ok()
                .and_then(|mut wanted| wanted.take())
        {
            // If the host refuses, the window stays as it is.
            let _ = line
                .callbacks
                .clone()
                .request_resize(size.into(), window.size().scale_factor);
        }
    }

    fn run_until_closed(window: Self::Window) -> Result<(), Self::Error> {
        EguiEditorHandle::run_until_closed(window.0)
    }

    fn set_parent(
        &self,
        parent: ParentWindowHandle,
        window: &Self::Window,
    ) -> Result<(), Self::Error> {
        self.0.set_parent(parent, &window.0)
    }

    fn show(&self, window: &Self::Window) -> Result<(), Self::Error> {
        self.0.show(&window.0)
    }

    fn hide(&self, window: &Self::Window) -> Result<(), Self::Error> {
        self.0.hide(&window.0)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Self::Window) -> Result<(), Self::Error> {
        self.0.set_size(size, &window.0)
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Self::Window) -> Option<NativeSize<u32>> {
        self.0.adjust_size(size, &window.0)
    }

    fn set_fallback_scale_factor(
        &self,
        density: f64,
        window: &Self::Window,
    ) -> Result<(), Self::Error> {
        self.0.set_fallback_scale_factor(density, &window.0)
    }

    fn state_changed(&self) {
        self.0.state_changed();
    }

    fn param_value_changed(&self, id: &str, fraction: f32) {
        self.0.param_value_changed(id, fraction);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.0.param_modulation_changed(id, offset);
    }
}
