//! A small CLAP host. The tests play the built plugin with it, and `cargo xtask install` the
//! installed one. It serves this workspace only.

mod audio;
mod cue;
mod editor;
mod requests;

pub use audio::{Audio, Stereo, is_processing};
pub use clack_host::events::event_types::NoteExpressionType;
pub use clack_host::prelude::{ClapId, Pckn, PluginEntry};
pub use cue::Cue;
pub use editor::Editor;
pub use requests::Request;

use anyhow::{Context, Result};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::preset_discovery::{PluginPresetLoad, preset_data::Location};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::state::PluginState;
use clack_extensions::voice_info::{PluginVoiceInfo, VoiceInfo};
use clack_host::prelude::*;
use requests::{Host, MainThread, Requests};
use std::ffi::CString;
use std::path::Path;

/// One instance of a plugin, as the host's main thread sees it.
pub struct Plugin {
    instance: PluginInstance<Host>,
    params: PluginParams,
    state: PluginState,
    channels: usize,
}

pub struct ParamInfo {
    pub id: ClapId,
    pub name: String,
    pub group: String,
    pub max: f64,
    pub default: f64,
    pub is_bypass: bool,
}

/// Loads a `.clap` file, whose code then runs in this process.
#[allow(unsafe_code)]
pub fn load(path: &Path) -> Result<PluginEntry> {
    // SAFETY: callers only name the plugin that this workspace built.
    unsafe { PluginEntry::load(path) }.with_context(|| format!("cannot load {}", path.display()))
}

fn string(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

impl Plugin {
    /// Creates the plugin whose id is `id`.
    pub fn new(entry: &PluginEntry, id: &str) -> Result<Self> {
        let host = HostInfo::new(
            "Tautline's test host",
            "Tautline",
            "",
            env!("CARGO_PKG_VERSION"),
        )?;
        let mut instance = PluginInstance::<Host>::new(
            |_| Requests::default(),
            |requests| MainThread(requests),
            entry,
            &CString::new(id)?,
            &host,
        )?;
        let params = instance
            .plugin_handle()
            .get_extension()
            .context("the plugin has no parameters")?;
        let state = instance
            .plugin_handle()
            .get_extension()
            .context("the plugin has no state")?;
        Ok(Self {
            instance,
            params,
            state,
            channels: 2,
        })
    }

    /// Chooses the plugin's output of one channel, while the audio side is stopped.
    pub fn choose_mono(&mut self) -> Result<()> {
        let handle = self.instance.plugin_handle();
        let configs: PluginAudioPortsConfig = handle
            .get_extension()
            .context("the plugin has one layout")?;
        let mut buffer = AudioPortsConfigBuffer::new();
        let mono = (0..configs.count(&handle)).find_map(|index| {
            let config = configs.get(&handle, index, &mut buffer)?;
            (config.main_output?.channel_count == 1).then_some(config.id)
        });
        configs.select(&handle, mono.context("the plugin has no mono output")?)?;
        self.channels = 1;
        Ok(())
    }

    pub fn voice_info(&mut self) -> Option<VoiceInfo> {
        let handle = self.instance.plugin_handle();
        handle.get_extension::<PluginVoiceInfo>()?.get(&handle)
    }

    /// What the plugin has asked of the host since this was last called.
    pub fn take_requests(&mut self) -> Vec<Request> {
        self.instance.access_shared_handler(Requests::take)
    }

    pub fn editor(&mut self) -> Result<Editor<'_>> {
        Editor::new(self.instance.plugin_handle())
    }

    /// Starts the audio side, which takes at most `block` frames at a time.
    pub fn start(&mut self, rate_hz: f64, block: usize) -> Result<Audio> {
        let config = PluginAudioConfiguration {
            sample_rate: rate_hz,
            min_frames_count: 1,
            max_frames_count: block as u32,
        };
        let started = self
            .instance
            .activate(|_, _| (), config)?
            .start_processing();
        Ok(Audio::new(
            started.ok().context("the plugin does not start")?,
            rate_hz,
            block,
            self.channels,
        ))
    }

    pub fn stop(&mut self, audio: Audio) {
        self.instance.deactivate(audio.stop());
    }

    /// Lets the plugin do what its audio thread has left for the main one.
    pub fn idle(&mut self) {
        self.instance.call_on_main_thread_callback();
    }

    pub fn save(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.state
            .save(&self.instance.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    pub fn restore(&mut self, mut bytes: &[u8]) -> Result<()> {
        Ok(self
            .state
            .load(&self.instance.plugin_handle(), &mut bytes)?)
    }

    pub fn load_factory_preset(&mut self, name: &str) -> Result<()> {
        let handle = self.instance.plugin_handle();
        let loader: PluginPresetLoad = handle
            .get_extension()
            .context("the plugin loads no presets")?;
        let loaded =
            loader.load_from_location(&handle, Location::Plugin, Some(&CString::new(name)?));
        loaded.ok().context("the plugin refuses the preset")
    }

    pub fn params(&mut self) -> Vec<ParamInfo> {
        let handle = self.instance.plugin_handle();
        let mut buffer = ParamInfoBuffer::new();
        let info = |index| {
            let info = self.params.get_info(&handle, index, &mut buffer)?;
            let name = string(info.name);
            let group = string(info.module);
            Some(ParamInfo {
                id: info.id,
                name,
                group,
                max: info.max_value,
                default: info.default_value,
                is_bypass: info.flags.contains(ParamInfoFlags::IS_BYPASS),
            })
        };
        (0..self.params.count(&handle)).filter_map(info).collect()
    }

    pub fn value(&mut self, id: ClapId) -> Option<f64> {
        self.params.get_value(&self.instance.plugin_handle(), id)
    }

    pub fn to_text(&mut self, id: ClapId, value: f64) -> Option<String> {
        self.params
            .value_to_text(&self.instance.plugin_handle(), id, value, &mut [0; 256])
            .ok()
            .map(|text| string(text))
    }

    pub fn to_value(&mut self, id: ClapId, text: &str) -> Option<f64> {
        self.params.text_to_value(
            &self.instance.plugin_handle(),
            id,
            &CString::new(text).ok()?,
        )
    }

    /// The name and the parameters of each page for a hardware controller.
    pub fn pages(&mut self) -> Vec<(String, Vec<ClapId>)> {
        let handle = self.instance.plugin_handle();
        let mut buffer = RemoteControlsPageBuffer::new();
        let Some(controls) = handle.get_extension::<PluginRemoteControls>() else {
            return Vec::new();
        };
        let page = |index| {
            let page = controls.get(&handle, index, &mut buffer)?;
            Some((
                string(page.page_name),
                page.param_ids.into_iter().flatten().collect(),
            ))
        };
        (0..controls.count(&handle)).filter_map(page).collect()
    }
}

/// The id by which projects find Tautline. It is written out here so that a change fails every test.
pub const TAUTLINE: &str = "tautline.tautline";
