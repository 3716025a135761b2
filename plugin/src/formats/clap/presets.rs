//! The presets in a CLAP host's own browser: their discovery, and their loading.
//!
//! The factory's lie in the plugin, with their names as their keys. The user's are files.
#![allow(unsafe_code)]

use super::Tautline;
use super::instance::Instance;
use crate::formats::c_text::{is_text, read_text, to_text};
use crate::panics::catch;
use crate::preset::{self, FACTORY_PROGRAMS, Library, Preset};
use anyhow::{Context, Result};
use clap_sys::ext::preset_load::*;
use clap_sys::factory::preset_discovery::*;
use clap_sys::plugin::clap_plugin;
use clap_sys::universal_plugin_id::clap_universal_plugin_id;
use clap_sys::version::CLAP_VERSION;
use nice_plug::prelude::ClapPlugin;
use std::ffi::{CStr, c_char, c_void};
use std::path::Path;
use std::ptr;

type Provider = clap_preset_discovery_provider;
type Receiver = clap_preset_discovery_metadata_receiver;
type Indexer = clap_preset_discovery_indexer;

const IN_PLUGIN: u32 = CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN;
const ID: &CStr = c"tautline.presets";

pub(super) static DISCOVERY: clap_preset_discovery_factory = clap_preset_discovery_factory {
    count: Some(count_providers),
    get_descriptor: Some(describe_provider),
    create: Some(create_provider),
};
pub(super) static LOAD: clap_plugin_preset_load = clap_plugin_preset_load {
    from_location: Some(load),
};
static DESCRIPTOR: clap_preset_discovery_provider_descriptor =
    clap_preset_discovery_provider_descriptor {
        clap_version: CLAP_VERSION,
        id: ID.as_ptr(),
        name: c"Tautline's presets".as_ptr(),
        vendor: c"Tautline".as_ptr(),
    };

extern "C" fn count_providers(_: *const clap_preset_discovery_factory) -> u32 {
    1
}

extern "C" fn describe_provider(
    _: *const clap_preset_discovery_factory,
    index: u32,
) -> *const clap_preset_discovery_provider_descriptor {
    match index {
        0 => &DESCRIPTOR,
        _ => ptr::null(),
    }
}

unsafe extern "C" fn create_provider(
    _: *const clap_preset_discovery_factory,
    indexer: *const Indexer,
    id: *const c_char,
) -> *const Provider {
    // SAFETY: CLAP's ids are C strings.
    if indexer.is_null() || !unsafe { is_text(id, ID) } {
        return ptr::null();
    }
    Box::into_raw(Box::new(Provider {
        desc: &DESCRIPTOR,
        provider_data: indexer.cast_mut().cast(),
        init: Some(declare_locations),
        destroy: Some(destroy_provider),
        get_metadata: Some(describe_presets),
        get_extension: Some(no_extension),
    }))
}

unsafe extern "C" fn destroy_provider(provider: *const Provider) {
    // SAFETY: the host gives back what `create_provider` gave it, once.
    drop(unsafe { Box::from_raw(provider.cast_mut()) });
}

extern "C" fn no_extension(_: *const Provider, _: *const c_char) -> *const c_void {
    ptr::null()
}

unsafe extern "C" fn declare_locations(provider: *const Provider) -> bool {
    // SAFETY: the provider is ours, and CLAP has its indexer outlive it.
    let indexer = unsafe { &*(*provider).provider_data.cast::<Indexer>() };
    let (Some(declare_filetype), Some(declare)) =
        (indexer.declare_filetype, indexer.declare_location)
    else {
        return false;
    };
    let filetype = clap_preset_discovery_filetype {
        name: c"Tautline preset".as_ptr(),
        description: c"".as_ptr(),
        file_extension: c"toml".as_ptr(),
    };
    let factory = clap_preset_discovery_location {
        flags: CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT,
        name: c"Factory presets".as_ptr(),
        kind: IN_PLUGIN,
        location: ptr::null(),
    };
    let folder = preset::user_folder().ok().filter(|folder| folder.is_dir());
    let folder =
        folder.and_then(|folder| Some(to_text(std::path::absolute(folder).ok()?.to_str()?)));
    let own = folder
        .as_ref()
        .map(|folder| clap_preset_discovery_location {
            flags: CLAP_PRESET_DISCOVERY_IS_USER_CONTENT,
            name: c"Your presets".as_ptr(),
            kind: CLAP_PRESET_DISCOVERY_LOCATION_FILE,
            location: folder.as_ptr(),
        });
    // SAFETY: all that the arguments point to outlives the calls.
    unsafe {
        declare_filetype(indexer, &filetype);
        own.inspect(|own| _ = declare(indexer, own));
        declare(indexer, &factory)
    }
}

/// # Safety
/// `location` is null or a C string.
unsafe fn open(location: *const c_char) -> Result<Preset> {
    // SAFETY: the caller's promise.
    let path = unsafe { read_text(location) }.context("the host names no preset file")?;
    Preset::open(Path::new(&path))
}

/// Returns whether the host wants more.
fn describe(receiver: &Receiver, preset: &Preset) -> bool {
    let name = to_text(&preset.name);
    let plugin = to_text(Tautline::CLAP_ID);
    let id = clap_universal_plugin_id {
        abi: c"clap".as_ptr(),
        id: plugin.as_ptr(),
    };
    // A file holds one preset, and CLAP gives such a one neither a name nor a key.
    let key = preset.path.as_ref().map_or(name.as_ptr(), |_| ptr::null());
    // SAFETY: the receiver is the host's, and all that the arguments point to outlives the calls.
    unsafe {
        if !receiver
            .begin_preset
            .is_some_and(|begin| begin(receiver, key, key))
        {
            return false;
        }
        receiver.add_plugin_id.inspect(|add| add(receiver, &id));
        receiver
            .add_feature
            .inspect(|add| add(receiver, c"instrument".as_ptr()));
        receiver
            .set_description
            .inspect(|set| set(receiver, to_text(&preset.description).as_ptr()));
    }
    true
}

unsafe extern "C" fn describe_presets(
    _: *const Provider,
    kind: u32,
    location: *const c_char,
    receiver: *const Receiver,
) -> bool {
    // SAFETY: the host's pointers are null or valid.
    let Some(receiver) = (unsafe { receiver.as_ref() }) else {
        return false;
    };
    let described = catch(|| {
        if kind == IN_PLUGIN {
            return FACTORY_PROGRAMS
                .iter()
                .all(|program| describe(receiver, &program.preset));
        }
        // SAFETY: likewise.
        match unsafe { open(location) } {
            Ok(preset) => describe(receiver, &preset),
            Err(error) => {
                let cause = to_text(&format!("{error:#}"));
                // SAFETY: the text outlives the call.
                receiver
                    .on_error
                    .inspect(|tell| unsafe { tell(receiver, 0, cause.as_ptr()) });
                false
            }
        }
    });
    described.unwrap_or(false)
}

unsafe extern "C" fn load(
    plugin: *const clap_plugin,
    kind: u32,
    location: *const c_char,
    key: *const c_char,
) -> bool {
    // SAFETY: the host's texts are null or C strings, and its extension has the type that goes with the id.
    let loaded = catch(|| unsafe {
        let instance = Instance::of(plugin)?;
        let preset = match kind {
            IN_PLUGIN => Library::scan(None).find(&read_text(key).unwrap_or_default()),
            _ => open(location),
        };
        let host = &instance.host;
        let listener = host.extension::<clap_host_preset_load>(CLAP_EXT_PRESET_LOAD);
        match &preset {
            Ok(preset) => {
                instance.shared.load_preset(preset);
                instance.link.request_repaint();
                host.announce_values();
                let loaded = listener.and_then(|listener| listener.loaded);
                loaded.inspect(|tell| tell(host.0.as_ptr(), kind, location, key));
            }
            Err(error) => {
                let cause = to_text(&format!("{error:#}"));
                let on_error = listener.and_then(|listener| listener.on_error);
                on_error
                    .inspect(|tell| tell(host.0.as_ptr(), kind, location, key, 0, cause.as_ptr()));
            }
        }
        preset.ok()
    });
    loaded.flatten().is_some()
}
