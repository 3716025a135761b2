//! The editor inside a host's frame: opening, closing and resizing, all on the host's UI thread.
//!
//! A host often calls back from within a call, so no cell here stays borrowed during one.

use super::host::{Host, Route};
use super::timer::Timer;
use crate::editor::{Frame, HAS_OWN_THREAD, HostedWindow, Opener};
use baseview::dpi::NativeSize;
use keyboard_types::KeyboardEvent;
use raw_window_handle::WindowHandle;
use std::cell::{Cell, RefCell};
use std::ptr;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use vst3::Steinberg::Linux::IRunLoop;
use vst3::Steinberg::{IPlugFrame, IPlugFrameTrait, IPlugView, ViewRect, kResultOk};
use vst3::{ComPtr, ComRef};

pub struct Embedding {
    pub opener: Arc<Opener>,
    host: Arc<Host>,
    /// The view that owns this, without a reference of its own; null once that is being dropped.
    view: Cell<*mut IPlugView>,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
    editor: RefCell<Option<Rc<HostedWindow>>>,
    timer: RefCell<Option<Timer>>,
    is_newly_open: Cell<bool>,
    /// Set while Ardour is told the least size, which is not a size to take.
    is_telling_least_size: Cell<bool>,
}

pub fn rect(size: NativeSize<u32>) -> ViewRect {
    ViewRect {
        left: 0,
        top: 0,
        right: size.width as i32,
        bottom: size.height as i32,
    }
}

impl Embedding {
    pub fn new(opener: Arc<Opener>, host: Arc<Host>) -> Rc<Self> {
        Rc::new(Self {
            opener,
            host,
            view: Cell::new(ptr::null_mut()),
            frame: RefCell::default(),
            editor: RefCell::default(),
            timer: RefCell::default(),
            is_newly_open: Cell::default(),
            is_telling_least_size: Cell::default(),
        })
    }

    /// # Safety
    /// `view` is null, or stays alive until this is called again.
    pub unsafe fn set_view(&self, view: *mut IPlugView) {
        self.view.set(view);
    }

    pub fn set_frame(self: &Rc<Self>, frame: Option<ComPtr<IPlugFrame>>) {
        self.timer.take();
        self.frame.replace(frame);
        if self.editor().is_some() {
            self.choose_route();
        }
    }

    /// Returns whether a window opened.
    pub fn open(self: &Rc<Self>, parent: WindowHandle<'_>) -> bool {
        if self.editor().is_some() {
            return false;
        }
        self.choose_route();
        let frame = Box::new(Rc::downgrade(self));
        // The timer's next tick serves as the callback, so there is nothing to ask for.
        let editor = Rc::new(
            self.opener
                .window(self.host.clone(), Some((frame, Box::new(|| {})))),
        );
        let is_open = editor.open(Some(parent)).is_ok();
        self.editor.replace(Some(editor.clone()));
        let is_shown = is_open && editor.show().is_ok();
        if !is_shown {
            self.close();
        }
        self.is_newly_open.set(is_shown);
        is_shown
    }

    /// A gesture that the closing cuts short still reaches the host whole.
    pub fn close(&self) {
        self.timer.take();
        if self.editor.take().is_some() {
            self.host.deliver();
        }
    }

    /// Takes a key from the host, and returns whether it is the editor's.
    pub fn offer_key(&self, event: KeyboardEvent) -> bool {
        self.editor().is_some_and(|editor| editor.offer_key(event))
    }

    pub fn can_resize(&self) -> bool {
        !self.is_telling_least_size.get()
    }

    /// Takes the size that the host has given its frame.
    pub fn resize(&self, size: NativeSize<u32>) -> bool {
        if self.is_telling_least_size.get() {
            return true;
        }
        self.editor()
            .is_none_or(|editor| editor.set_size(size).is_ok())
    }

    pub fn suggest_density(&self, density: f64) {
        let Some(editor) = self.editor() else {
            return self.opener.suggest_density(density);
        };
        // A window that refuses its new size stays as it is.
        let _ = editor.suggest_density(density);
        self.correct_known_size();
    }

    fn editor(&self) -> Option<Rc<HostedWindow>> {
        self.editor.borrow().clone()
    }

    fn choose_route(self: &Rc<Self>) {
        if !HAS_OWN_THREAD {
            return self.host.set_route(Route::Direct);
        }
        let frame = self.frame.borrow().clone();
        let run_loop = frame
            .and_then(|frame| frame.cast::<IRunLoop>())
            .or_else(|| self.host.context()?.cast());
        let embedding = Rc::downgrade(self);
        let tick = move || {
            embedding
                .upgrade()
                .iter()
                .for_each(|embedding| embedding.tick())
        };
        let timer = run_loop.and_then(|run_loop| Timer::start(run_loop, tick));
        self.host.set_route(if timer.is_some() {
            Route::Timer
        } else {
            Route::Late
        });
        self.timer.replace(timer);
    }

    fn tick(&self) {
        if self.is_newly_open.take() {
            self.tell_least_size();
            self.correct_known_size();
        }
        if let Some(editor) = self.editor() {
            editor.on_main_thread();
        }
        self.host.deliver();
    }

    /// Ardour takes a size as its least if it comes from an editor that cannot be resized.
    fn tell_least_size(&self) {
        if self.host.is_like_ardour() {
            self.is_telling_least_size.set(true);
            self.request_size(self.opener.constrain(NativeSize::new(0, 0)));
            self.is_telling_least_size.set(false);
        }
    }

    /// The density may have changed since the host asked for the size.
    fn correct_known_size(&self) {
        if let Some(size) = self.opener.untold_size() {
            self.request_size(size);
        }
    }

    /// Returns whether the host has accepted `size`.
    fn request_size(&self, size: NativeSize<u32>) -> bool {
        let frame = self.frame.borrow().clone();
        // SAFETY: by the promise made to `set_view`. The new reference outlasts the host's call.
        let view = unsafe { ComRef::from_raw(self.view.get()) }.map(|view| view.to_com_ptr());
        let (Some(frame), Some(view)) = (frame, view) else {
            return false;
        };
        // SAFETY: the references keep both objects alive.
        unsafe { frame.resizeView(view.as_ptr(), &mut rect(size)) == kResultOk }
    }
}

impl Frame for Weak<Embedding> {
    fn request_resize(&mut self, size: NativeSize<u32>, _: f64) -> bool {
        self.upgrade()
            .is_some_and(|embedding| embedding.request_size(size))
    }
}
