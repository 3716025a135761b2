//! The symbols by which VST3 hosts find the plugin. Each system has its own pair for loading and
//! unloading.

use super::factory::Factory;
use super::ffi::guard_or;
use crate::formats::clap::entry::set_up_logger;
use std::ffi::c_void;
use std::ptr;
use vst3::ComWrapper;
use vst3::Steinberg::IPluginFactory;

/// A new `IPluginFactory`, which the caller releases.
#[unsafe(no_mangle)]
pub extern "system" fn GetPluginFactory() -> *mut c_void {
    match ComWrapper::new(Factory).to_com_ptr::<IPluginFactory>() {
        Some(factory) => factory.into_raw().cast(),
        None => ptr::null_mut(),
    }
}

/// Has the window's libraries log their errors.
fn load() -> bool {
    guard_or(false, || {
        set_up_logger();
        true
    })
}

/// The host has loaded the library.
#[cfg(not(any(windows, target_os = "macos")))]
#[unsafe(no_mangle)]
pub extern "C" fn ModuleEntry(_library: *mut c_void) -> bool {
    load()
}

/// The host is about to unload the library.
#[cfg(not(any(windows, target_os = "macos")))]
#[unsafe(no_mangle)]
pub extern "C" fn ModuleExit() -> bool {
    true
}

/// The host has loaded the bundle.
#[cfg(target_os = "macos")]
#[unsafe(no_mangle)]
pub extern "C" fn bundleEntry(_bundle: *mut c_void) -> bool {
    load()
}

/// The host is about to unload the bundle.
#[cfg(target_os = "macos")]
#[unsafe(no_mangle)]
pub extern "C" fn bundleExit() -> bool {
    true
}

/// The host has loaded the library.
#[cfg(windows)]
#[unsafe(no_mangle)]
pub extern "system" fn InitDll() -> bool {
    load()
}

/// The host is about to unload the library.
#[cfg(windows)]
#[unsafe(no_mangle)]
pub extern "system" fn ExitDll() -> bool {
    true
}
