//! The symbol by which CLAP hosts find the plugin.
//!
//! It hands out nice-plug's wrapper, as `nice_export_clap!` would, with what `wrapper.rs` adds to that.
#![allow(unsafe_code)]

use super::host::Host;
use super::instance::Instance;
use super::{Tautline, presets, wrapper};
use crate::formats::c_text::is_text;
use clap_sys::entry::clap_plugin_entry;
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT,
};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::version::CLAP_VERSION;
use nice_plug::wrapper::clap::PluginDescriptor;
use std::ffi::{c_char, c_void};
use std::panic::catch_unwind;
use std::ptr::{self, NonNull};
use std::sync::LazyLock;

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

extern "C" fn init(_path: *const c_char) -> bool {
    set_up_logger();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    // SAFETY: CLAP's ids are C strings.
    let is = |expected| unsafe { is_text(id, expected) };
    if is(CLAP_PLUGIN_FACTORY_ID) {
        ptr::from_ref(&FACTORY).cast()
    } else if is(CLAP_PRESET_DISCOVERY_FACTORY_ID) || is(CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT) {
        ptr::from_ref(&presets::DISCOVERY).cast()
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
    let is_ours = unsafe { is_text(id, DESCRIPTOR.clap_id()) };
    let Some(host) = NonNull::new(host.cast_mut()).filter(|_| is_ours) else {
        return ptr::null();
    };
    // SAFETY: CLAP has the host outlive the instance.
    let create = || unsafe { wrapper::create(Host(host)) };
    catch_unwind(|| Instance::register(Host(host), create)).unwrap_or(ptr::null())
}

/// Sends what the libraries have to say to the standard error stream, in either format.
pub fn set_up_logger() {
    nice_plug::wrapper::setup_logger::<Tautline>();
}
