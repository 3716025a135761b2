//! What nice-plug's wrapper lacks, laid over each instance: a tail that is right before the first
//! block, the loading of presets, and word of a new sound for the audio thread and for the host.
#![allow(unsafe_code)]

use super::host::Host;
use super::instance::Instance;
use super::{Tautline, presets};
use crate::formats::c_text::is_text;
use crate::panics::catch;
use clap_sys::ext::preset_load::{CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::plugin::clap_plugin;
use clap_sys::stream::{clap_istream, clap_ostream};
use nice_plug::wrapper::clap::Wrapper;
use std::ffi::{c_char, c_void};
use std::ptr;
use std::sync::{Arc, OnceLock};

static TAIL: clap_plugin_tail = clap_plugin_tail {
    get: Some(endless_tail),
};
static STATE: clap_plugin_state = clap_plugin_state {
    save: Some(save_state),
    load: Some(load_state),
};
/// The wrapper's own functions, which are the same for every instance.
static WRAPPED: OnceLock<clap_plugin> = OnceLock::new();

/// # Safety
/// `host` outlives the instance.
pub(super) unsafe fn create(host: Host) -> *const clap_plugin {
    // SAFETY: the caller's promise.
    let wrapper = unsafe { Wrapper::<Tautline>::new(host.0.as_ptr()) };
    let plugin = wrapper.clap_plugin.as_ptr().cast_const();
    {
        let mut functions = wrapper.clap_plugin.borrow_mut();
        WRAPPED.get_or_init(|| *functions);
        functions.get_extension = Some(get_extension);
        functions.on_main_thread = Some(on_main_thread);
        functions.destroy = Some(destroy);
    }
    // The wrapper takes this reference back when the host destroys it.
    let _ = Arc::into_raw(wrapper);
    plugin
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    Instance::forget(plugin);
    if let Some(own) = WRAPPED.get().and_then(|wrapped| wrapped.destroy) {
        // SAFETY: this is the host's own argument for that function.
        unsafe { own(plugin) };
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    if let Some(own) = WRAPPED.get().and_then(|wrapped| wrapped.on_main_thread) {
        // SAFETY: this is the host's own argument for that function.
        unsafe { own(plugin) };
    }
    catch(|| Instance::of(plugin).inspect(|instance| instance.announce_owed_values()));
}

/// # Safety
/// The arguments are the host's for `get_extension`.
unsafe fn wrapped_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    let own = WRAPPED.get().and_then(|wrapped| wrapped.get_extension);
    // SAFETY: the caller's promise.
    own.map_or(ptr::null(), |own| unsafe { own(plugin, id) })
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: CLAP's ids are C strings.
    let is = |expected| unsafe { is_text(id, expected) };
    if is(CLAP_EXT_TAIL) {
        ptr::from_ref(&TAIL).cast()
    } else if is(CLAP_EXT_STATE) {
        ptr::from_ref(&STATE).cast()
    } else if is(CLAP_EXT_PRESET_LOAD) || is(CLAP_EXT_PRESET_LOAD_COMPAT) {
        ptr::from_ref(&presets::LOAD).cast()
    } else {
        // SAFETY: these are the host's own arguments.
        unsafe { wrapped_extension(plugin, id) }
    }
}

/// A bow or a pedal can hold a note for ever.
extern "C" fn endless_tail(_: *const clap_plugin) -> u32 {
    u32::MAX
}

/// # Safety
/// `plugin` is the host's own argument.
unsafe fn wrapped_state(plugin: *const clap_plugin) -> Option<clap_plugin_state> {
    // SAFETY: the caller's promise, and the type goes with the id.
    unsafe {
        let state = wrapped_extension(plugin, CLAP_EXT_STATE.as_ptr());
        state.cast::<clap_plugin_state>().as_ref().copied()
    }
}

unsafe extern "C" fn save_state(plugin: *const clap_plugin, stream: *const clap_ostream) -> bool {
    // SAFETY: these are the host's own arguments.
    unsafe {
        wrapped_state(plugin)
            .and_then(|state| state.save)
            .is_some_and(|save| save(plugin, stream))
    }
}

unsafe extern "C" fn load_state(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    Instance::of(plugin).inspect(|instance| instance.shared.begin_new_sound());
    // SAFETY: these are the host's own arguments.
    unsafe {
        wrapped_state(plugin)
            .and_then(|state| state.load)
            .is_some_and(|load| load(plugin, stream))
    }
}
