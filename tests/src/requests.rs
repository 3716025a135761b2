//! What a plugin may ask of the host.

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_host::prelude::*;
use std::sync::{Mutex, PoisonError};
use std::thread::{self, ThreadId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    /// The host accepts it, and sets no size in return.
    Resize([u32; 2]),
    /// The editor has closed by itself.
    Closed,
    MarkDirty {
        is_on_main_thread: bool,
    },
}

pub(crate) struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = MainThread<'a>;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Requests) {
        builder.register::<HostGui>().register::<HostState>();
    }
}

pub(crate) struct Requests {
    main_thread: ThreadId,
    log: Mutex<Vec<Request>>,
}

impl Default for Requests {
    fn default() -> Self {
        Self {
            main_thread: thread::current().id(),
            log: Mutex::default(),
        }
    }
}

impl Requests {
    pub fn take(&self) -> Vec<Request> {
        std::mem::take(&mut self.log.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn add(&self, request: Request) {
        self.log
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(request);
    }
}

/// The caller decides when the plugin processes and is called back.
impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {}

    fn request_process(&self) {}

    fn request_callback(&self) {}
}

impl HostGuiImpl for Requests {
    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        self.add(Request::Resize([size.width, size.height]));
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn resize_hints_changed(&self) {}

    fn closed(&self, _was_destroyed: bool) {
        self.add(Request::Closed);
    }
}

pub(crate) struct MainThread<'a>(pub &'a Requests);

impl<'a> MainThreadHandler<'a> for MainThread<'a> {}

impl HostStateImpl for MainThread<'_> {
    fn mark_dirty(&self) {
        let is_on_main_thread = thread::current().id() == self.0.main_thread;
        self.0.add(Request::MarkDirty { is_on_main_thread });
    }
}
