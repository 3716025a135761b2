//! The symbol by which CLAP hosts find the plugin.
//!
//! It hands out nice-plug's wrapper, as `nice_export_clap!` would, with two things that the
//! wrapper lacks: a tail that is right before the first block, and a way to mark the project
//! as changed.
#![allow(unsafe_code)]

use super::Tautline;
use crate::formats::c_text::is_text;
use clap_sys::entry::clap_plugin_entry;
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::version::CLAP_VERSION;
use nice_plug::wrapper::clap::{PluginDescriptor, Wrapper};
use std::cell::Cell;
use std::ffi::{c_char, c_void};
use std::panic::catch_unwind;
use std::ptr::{self, NonNull};
use std::sync::{Arc, LazyLock, OnceLock};

type GetExtension = unsafe extern "C" fn(*const clap_plugin, *const c_char) -> *const c_void;

/// What a CLAP host looks for in the library.
#[allow(non_upper_case_globals)]
#[unsafe(no_mangle)]
#[used]
pub static clap_entry: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(get_factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(count_plugins),
    get_plugin_descriptor: Some(describe_plugin),
    create_plugin: Some(create_plugin),
};
static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Tautline>);
static TAIL: clap_plugin_tail = clap_plugin_tail {
    get: Some(endless_tail),
};
/// The wrapper's own answer, which is the same function for every instance.
static WRAPPER_GET_EXTENSION: OnceLock<GetExtension> = OnceLock::new();

thread_local! {
    /// The host for which this thread is creating an instance. nice-plug builds the plugin by
    /// `Default`, so there is no argument to carry it.
    static CREATING_FOR: Cell<Option<Host>> = const { Cell::new(None) };
}

/// The host of one instance, which outlives that instance and its editor.
#[derive(Clone, Copy)]
pub(super) struct Host(NonNull<clap_host>);

// SAFETY: the pointer is only followed in `mark_changed`, on the host's main thread.
unsafe impl Send for Host {}
// SAFETY: likewise.
unsafe impl Sync for Host {}

impl Host {
    pub fn of_new_instance() -> Option<Self> {
        CREATING_FOR.take()
    }

    /// Tells the host that there is something to save. The editor calls it on the main thread.
    pub fn mark_changed(&self) {
        let host = self.0.as_ptr();
        // SAFETY: the host and its extensions stay valid until the instance is destroyed, and each
        // pointer is checked before it is followed.
        unsafe {
            let Some(get_extension) = (*host).get_extension else {
                return;
            };
            let state = get_extension(host, CLAP_EXT_STATE.as_ptr()).cast::<clap_host_state>();
            if let Some(mark_dirty) = state.as_ref().and_then(|state| state.mark_dirty) {
                mark_dirty(host);
            }
        }
    }
}

extern "C" fn init(_path: *const c_char) -> bool {
    set_up_logger();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    // SAFETY: CLAP's ids are C strings.
    if unsafe { is_text(id, CLAP_PLUGIN_FACTORY_ID) } {
        ptr::from_ref(&FACTORY).cast()
    } else {
        ptr::null()
    }
}

extern "C" fn count_plugins(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn describe_plugin(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    match index {
        0 => DESCRIPTOR.clap_plugin_descriptor(),
        _ => ptr::null(),
    }
}

unsafe extern "C" fn create_plugin(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: CLAP's ids are C strings.
    if host.is_null() || !unsafe { is_text(id, DESCRIPTOR.clap_id()) } {
        return ptr::null();
    }
    let created = catch_unwind(|| {
        CREATING_FOR.set(NonNull::new(host.cast_mut()).map(Host));
        // SAFETY: the host is not null, and CLAP has it outlive the instance.
        let wrapper = unsafe { Wrapper::<Tautline>::new(host) };
        let own = wrapper
            .clap_plugin
            .borrow_mut()
            .get_extension
            .replace(get_extension);
        if let Some(own) = own {
            WRAPPER_GET_EXTENSION.get_or_init(|| own);
        }
        let plugin = wrapper.clap_plugin.as_ptr().cast_const();
        // The wrapper takes this reference back when the host destroys it.
        let _ = Arc::into_raw(wrapper);
        plugin
    });
    created.unwrap_or(ptr::null())
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: CLAP's ids are C strings.
    if unsafe { is_text(id, CLAP_EXT_TAIL) } {
        return ptr::from_ref(&TAIL).cast();
    }
    match WRAPPER_GET_EXTENSION.get() {
        // SAFETY: these are the host's own arguments for that function.
        Some(own) => unsafe { own(plugin, id) },
        None => ptr::null(),
    }
}

/// A bow or a pedal can hold a note for ever.
extern "C" fn endless_tail(_: *const clap_plugin) -> u32 {
    u32::MAX
}

/// Sends what the libraries have to say to the standard error stream, in either format.
pub fn set_up_logger() {
    nice_plug::wrapper::setup_logger::<Tautline>();
}
