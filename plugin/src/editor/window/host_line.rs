//! The host's callbacks, which the main thread shares with baseview.

use super::geometry::Geometry;
use super::mailbox::Mailbox;
use super::system::HAS_OWN_THREAD;
use crate::editor::Frame;
use baseview::dpi::NativeSize;
use baseview::{HandlerError, WindowSize, host};
use std::cell::{Cell, RefCell};
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;

pub struct HostLine {
    callbacks: RefCell<Box<dyn Frame>>,
    geometry: Arc<Geometry>,
    /// Until a window is open, baseview's calls stop here. Some hosts are not ready for them, and
    /// a window that fails to open is followed by another.
    pub is_open: Cell<bool>,
}

impl HostLine {
    pub fn new(callbacks: Box<dyn Frame>, geometry: Arc<Geometry>) -> Rc<Self> {
        Rc::new(Self {
            callbacks: callbacks.into(),
            geometry,
            is_open: false.into(),
        })
    }

    /// What baseview gets in the host's place.
    pub fn stand_in(self: &Rc<Self>, mailbox: Arc<Mailbox>) -> host::Host {
        host::Host::new()
            .with_callbacks(Callbacks(self.clone()))
            .with_main_thread(Caller(mailbox))
    }

    /// It is an error if the host refuses.
    pub fn request_resize(&self, size: NativeSize<u32>) -> Result<(), Box<dyn Error>> {
        // A host that is in this call already is setting a size of its own.
        let Ok(mut host) = self.callbacks.try_borrow_mut() else {
            return Ok(());
        };
        let before = self.geometry.told();
        if before == Some(size) {
            return Ok(());
        }
        if !host.request_resize(size, self.geometry.density()) {
            return Err("the host refused the size".into());
        }
        // A CLAP host need not set the size that it has accepted.
        if self.geometry.told() == before {
            self.geometry.tell(size);
        }
        Ok(())
    }
}

struct Callbacks(Rc<HostLine>);

impl host::HostCallbacks for Callbacks {
    /// On X11 the window never resizes itself, so this is a late echo of what the host has done.
    /// Passed on, it would pull the frame back while the user drags it.
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        if HAS_OWN_THREAD || !self.0.is_open.get() {
            return Ok(());
        }
        let accepted = self.0.request_resize(size.into());
        accepted.map_err(HandlerError::from_boxed)
    }

    fn destroyed(&mut self) {
        if self.0.is_open.get()
            && let Ok(mut host) = self.0.callbacks.try_borrow_mut()
        {
            host.destroyed();
        }
    }
}

struct Caller(Arc<Mailbox>);

impl host::HostMainThreadCaller for Caller {
    fn call_main_thread(&mut self) {
        self.0.call_main_thread();
    }
}
