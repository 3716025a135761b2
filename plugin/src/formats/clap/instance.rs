//! One CLAP instance, as the functions that a host calls find it by its pointer.

use super::host::Host;
use crate::link::Link;
use crate::shared::Shared;
use clap_sys::plugin::clap_plugin;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// By the addresses of their `clap_plugin`. The audio thread never takes this lock.
static INSTANCES: Mutex<BTreeMap<usize, Arc<Instance>>> = Mutex::new(BTreeMap::new());

thread_local! {
    /// nice-plug builds the plugin by `Default`, so no argument can carry its host in, and no result its instance out.
    static CREATING_FOR: Cell<Option<Host>> = const { Cell::new(None) };
    static CREATED: Cell<Option<Arc<Instance>>> = const { Cell::new(None) };
}

pub(super) struct Instance {
    pub host: Host,
    pub shared: Arc<Shared>,
    pub link: Arc<Link>,
    /// Whether a program has set values that the host has yet to read.
    owes_values: AtomicBool,
}

fn instances() -> MutexGuard<'static, BTreeMap<usize, Arc<Instance>>> {
    INSTANCES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Instance {
    /// Lets `create` build a plugin for `host`, and keeps the instance that joins meanwhile.
    pub fn register(host: Host, create: impl FnOnce() -> *const clap_plugin) -> *const clap_plugin {
        CREATING_FOR.set(Some(host));
        let plugin = create();
        instances().extend(CREATED.take().map(|instance| (plugin.addr(), instance)));
        plugin
    }

    pub fn forget(plugin: *const clap_plugin) {
        instances().remove(&plugin.addr());
    }

    /// For the plugin that is being created on this thread. The standalone program has none.
    pub fn join(shared: &Arc<Shared>, link: &Arc<Link>) -> Option<Arc<Self>> {
        let instance = Arc::new(Self {
            host: CREATING_FOR.take()?,
            shared: shared.clone(),
            link: link.clone(),
            owes_values: AtomicBool::new(false),
        });
        CREATED.set(Some(instance.clone()));
        Some(instance)
    }

    /// For the main thread.
    pub fn of(plugin: *const clap_plugin) -> Option<Arc<Self>> {
        instances().get(&plugin.addr()).cloned()
    }

    /// Has the host read all values again soon. It is fit for the audio thread.
    pub fn owe_values(&self) {
        self.owes_values.store(true, Relaxed);
        self.host.request_callback();
    }

    /// For the main thread.
    pub fn announce_owed_values(&self) {
        if self.owes_values.swap(false, Relaxed) {
            self.host.announce_values();
        }
    }
}
