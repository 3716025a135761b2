//! All that the plugin tells the host.
//!
//! The specification allows that on the host's UI thread only, and Ardour crashes otherwise. On
//! X11 the editor has a thread of its own, so its edits wait here for the host's timer.

use super::ffi::from_string128;
use super::ids;
use super::values::Values;
use crate::editor::{self, Edit};
use dsp_core::Settings;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use vst3::ComPtr;
use vst3::Steinberg::Vst::RestartFlags_::{kKeyswitchChanged, kParamValuesChanged};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{FUnknown, kResultOk};

/// Hosts that share Ardour's code, and so its ways.
const ARDOUR_FAMILY: [&str; 3] = ["Ardour", "Mixbus", "LiveTrax"];

#[derive(Clone, Copy)]
enum Notice {
    Edit(Edit),
    /// Some of `RestartFlags`.
    Restart(i32),
}

/// How the editor's edits get to the UI thread.
#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    /// The editor runs on it.
    Direct,
    /// A timer of the host's calls [`Host::deliver`].
    Timer,
    /// There is no timer. Edits act at once, and the host hears of them when the window closes.
    Late,
}

struct Inner {
    context: Option<ComPtr<FUnknown>>,
    handler: Option<ComPtr<IComponentHandler>>,
    /// The thread that gave the handler.
    ui_thread: Option<ThreadId>,
    route: Route,
    notices: VecDeque<Notice>,
    /// Whether a notice is with the host. What the host does in answer must not send the next.
    is_delivering: bool,
    /// Whether a state was loaded, whose values the host has yet to be asked to read.
    owes_new_values: bool,
    /// The keyswitches that the host knows.
    announced: Settings,
}

pub struct Host {
    values: Arc<Values>,
    /// It is never held during a call to the host, which may call back.
    inner: Mutex<Inner>,
}

impl Host {
    pub fn new(values: Arc<Values>) -> Self {
        let inner = Inner {
            context: None,
            handler: None,
            ui_thread: None,
            route: Route::Late,
            notices: VecDeque::new(),
            is_delivering: false,
            owes_new_values: false,
            announced: values.keyswitches(),
        };
        Self {
            values,
            inner: Mutex::new(inner),
        }
    }

    pub fn set_context(&self, context: Option<ComPtr<FUnknown>>) {
        let released = std::mem::replace(&mut self.inner().context, context);
        drop(released);
    }

    pub fn context(&self) -> Option<ComPtr<FUnknown>> {
        self.inner().context.clone()
    }

    pub fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        self.inner().ui_thread = Some(thread::current().id());
        let released = std::mem::replace(&mut self.inner().handler, handler);
        drop(released);
    }

    pub fn set_route(&self, route: Route) {
        self.inner().route = route;
    }

    pub fn is_like_ardour(&self) -> bool {
        let name = self.name().unwrap_or_default();
        ARDOUR_FAMILY.iter().any(|family| name.starts_with(family))
    }

    fn name(&self) -> Option<String> {
        let application = self.context()?.cast::<IHostApplication>()?;
        let mut name = [0; 128];
        // SAFETY: the reference keeps the host's object alive, and it only fills `name`.
        let result = unsafe { application.getName(&mut name) };
        (result == kResultOk).then(|| from_string128(&name))
    }

    /// Marks the project as changed. For the UI thread.
    pub fn mark_changed(&self) {
        let handler = self.inner().handler.clone();
        if let Some(handler) = handler.and_then(|handler| handler.cast::<IComponentHandler2>()) {
            // SAFETY: the reference keeps the host's object alive.
            unsafe { handler.setDirty(1) };
        }
    }

    /// Has the host read all values again. Edits that it has yet to hear of are void.
    pub fn announce_load(&self) {
        // Ardour reads them unasked. Asked while it loads a preset, 7.3 waits for its own lock for ever.
        let must_be_asked = !self.is_like_ardour();
        let mut inner = self.inner();
        inner
            .notices
            .retain(|notice| !matches!(notice, Notice::Edit(Edit::Move(..))));
        inner.owes_new_values = must_be_asked;
        drop(inner);
        self.deliver_if_on_ui_thread();
    }

    /// For calls that some hosts make from other threads, against the specification.
    pub fn deliver_if_on_ui_thread(&self) {
        let is_on_ui_thread = self.inner().ui_thread == Some(thread::current().id());
        if is_on_ui_thread {
            self.deliver();
        }
    }

    /// Tells the host all that has waited. For the UI thread.
    pub fn deliver(&self) {
        if std::mem::replace(&mut self.inner().is_delivering, true) {
            return;
        }
        let handler = self.inner().handler.clone();
        while let Some(notice) = self.next_notice() {
            if let Some(handler) = &handler {
                tell(handler, notice);
            }
            match notice {
                Notice::Edit(Edit::Begin(param)) => self.values.hold(param, true),
                Notice::Edit(Edit::End(param)) => self.values.hold(param, false),
                _ => {}
            }
        }
        self.inner().is_delivering = false;
    }

    fn next_notice(&self) -> Option<Notice> {
        let keyswitches = self.values.keyswitches();
        let mut inner = self.inner();
        if let Some(notice) = inner.notices.pop_front() {
            return Some(notice);
        }
        let mut flags = 0;
        if std::mem::take(&mut inner.owes_new_values) {
            flags |= kParamValuesChanged as i32;
        }
        if std::mem::replace(&mut inner.announced, keyswitches) != keyswitches {
            flags |= kKeyswitchChanged as i32;
        }
        (flags != 0).then_some(Notice::Restart(flags))
    }

    fn inner(&self) -> MutexGuard<'_, Inner> {
        self.inner.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn tell(handler: &ComPtr<IComponentHandler>, notice: Notice) {
    // SAFETY: the reference keeps the host's object alive, and the arguments are plain numbers.
    unsafe {
        match notice {
            Notice::Edit(Edit::Begin(param)) => handler.beginEdit(ids::of(param)),
            Notice::Edit(Edit::Move(param, fraction)) => {
                handler.performEdit(ids::of(param), fraction.into())
            }
            Notice::Edit(Edit::End(param)) => handler.endEdit(ids::of(param)),
            Notice::Restart(flags) => handler.restartComponent(flags),
        };
    }
}

impl editor::Host for Host {
    fn edit(&self, edit: Edit) {
        let mut inner = self.inner();
        let route = inner.route;
        let will_come_back = route != Route::Late && inner.handler.is_some();
        // A host has no use for a value that is overtaken before it hears of it.
        if let Edit::Move(param, _) = edit {
            let is_overtaken = |last: &mut Notice| matches!(*last, Notice::Edit(Edit::Move(old, _)) if old == param);
            inner.notices.pop_back_if(is_overtaken);
        }
        inner.notices.push_back(Notice::Edit(edit));
        drop(inner);

        match edit {
            Edit::Begin(param) => self.values.hold(param, true),
            Edit::Move(param, fraction) if will_come_back => self.values.set(param, fraction),
            Edit::Move(param, fraction) => self.values.set_at_once(param, fraction),
            Edit::End(param) if !will_come_back => self.values.hold(param, false),
            Edit::End(_) => {}
        }
        if route == Route::Direct {
            self.deliver();
        }
    }
}
