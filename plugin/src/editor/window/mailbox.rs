//! The way from the window to the host's main thread. The audio thread has no part in it.
//!
//! On X11 the window has a thread of its own, from which the host must not be called. So a request
//! waits here, and the host is asked for a callback. Elsewhere the window runs on the main thread.

use super::system::HAS_OWN_THREAD;
use baseview::host::{self, Host};
use baseview::{HandlerError, WindowSize};
use nice_plug::editor::dpi::LogicalSize;
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

/// Tells the host that the project has changed. Only the main thread may call it.
pub type MarkChanged = Arc<dyn Fn() + Send + Sync>;

pub struct Mailbox {
    /// There is none where the window runs on the main thread, or has no host.
    caller: Option<Mutex<Box<dyn HostMainThreadCaller>>>,
    wanted_size: Mutex<Option<LogicalSize<f32>>>,
    has_changed: AtomicBool,
    mark_changed: MarkChanged,
}

/// The host's callbacks, shared with baseview on the main thread.
#[derive(Clone)]
pub struct HostLine(Rc<RefCell<Box<dyn HostCallbacks>>>);

/// Asks for a callback on baseview's behalf.
struct Caller(Arc<Mailbox>);

impl Mailbox {
    /// Puts a mailbox between a window and `host`. It also gives the line by which the main thread
    /// passes requests on, and what baseview gets in the host's place.
    pub fn between(
        host: Option<HostMethods>,
        mark_changed: MarkChanged,
    ) -> (Arc<Self>, Option<HostLine>, Option<Host>) {
        let mut mailbox = Self {
            caller: None,
            wanted_size: Mutex::default(),
            has_changed: AtomicBool::new(false),
            mark_changed,
        };
        let Some(host) = host else {
            return (Arc::new(mailbox), None, None);
        };
        mailbox.caller = HAS_OWN_THREAD.then(|| Mutex::new(host.main_thread_caller));
        let mailbox = Arc::new(mailbox);
        let line = HostLine(Rc::new(RefCell::new(host.callbacks)));
        let stand_in = Host::new()
            .with_callbacks(line.clone())
            .with_main_thread(Caller(mailbox.clone()));
        (mailbox, HAS_OWN_THREAD.then_some(line), Some(stand_in))
    }

    /// Has the host asked for a size. Returns false where the window must resize itself.
    ///
    /// baseview resizes its window and then tells the host. On X11, JUCE hosts put an embedded
    /// window back as soon as it changes, and the two then fight. So there the host is asked first.
    pub fn post_size(&self, size: LogicalSize<f32>) -> bool {
        if let Ok(mut wanted) = self.wanted_size.lock() {
            *wanted = Some(size);
        }
        self.call_main_thread()
    }

    /// Has the host told that the project has changed.
    pub fn post_change(&self) {
        self.has_changed.store(true, Relaxed);
        if !self.call_main_thread() {
            self.deliver_change();
        }
    }

    /// For the main thread.
    pub fn take_size(&self) -> Option<LogicalSize<f32>> {
        self.wanted_size.lock().ok()?.take()
    }

    /// For the main thread.
    pub fn deliver_change(&self) {
        if self.has_changed.swap(false, Relaxed) {
            (self.mark_changed)();
        }
    }

    /// Returns whether a callback will come.
    fn call_main_thread(&self) -> bool {
        let Some(caller) = &self.caller else {
            return false;
        };
        if let Ok(mut caller) = caller.lock() {
            caller.call_main_thread();
        }
        true
    }
}

impl host::HostMainThreadCaller for Caller {
    fn call_main_thread(&mut self) {
        self.0.call_main_thread();
    }
}

impl HostLine {
    /// Returns whether the host accepts `size`.
    pub fn request_resize(&self, size: LogicalSize<f32>, density: f64) -> bool {
        self.0
            .try_borrow_mut()
            .is_ok_and(|mut host| host.request_resize(size.into(), density).is_ok())
    }
}

impl host::HostCallbacks for HostLine {
    /// On X11 the window never resizes itself, so this is a late echo of what the host has done.
    /// Passed on, it would pull the frame back while the user drags it.
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        match self.0.try_borrow_mut() {
            Ok(mut host) if !HAS_OWN_THREAD => host
                .request_resize(size.physical.into(), size.scale_factor)
                .map_err(HandlerError::from_boxed),
            _ => Ok(()),
        }
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.0.try_borrow_mut() {
            host.destroyed();
        }
    }
}
