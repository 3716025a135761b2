//! The built CLAP, played as a host plays it.

use crate::timing::{Blocks, clock};
use dsp_core::{Param, Settings};
use std::path::PathBuf;
use test_host::{Audio, ClapId, Cue, Plugin, PluginEntry, TAUTLINE};

thread_local! {
    static ENTRY: PluginEntry = {
        let path = std::env::var_os("TAUTLINE_CLAP").expect("`cargo xtask bench` names the plugin");
        test_host::load(&PathBuf::from(path)).expect("the plugin loads")
    };
}

/// How a host runs it.
#[derive(Clone, Copy)]
pub struct Stream {
    pub rate_hz: f64,
    pub block: usize,
}

pub const USUAL: Stream = Stream {
    rate_hz: 44_100.0,
    block: 128,
};

pub struct Instance {
    plugin: Plugin,
    audio: Option<Audio>,
    /// Of each parameter, in the order of [`Param::ALL`].
    ids: Vec<ClapId>,
}

pub fn press(key: u8, velocity: u8) -> Cue {
    Cue::Midi([0x90, key, velocity])
}

pub fn release(key: u8) -> Cue {
    Cue::Midi([0x80, key, 0])
}

impl Instance {
    pub fn new(settings: &Settings, stream: Stream) -> Self {
        let mut plugin = ENTRY
            .with(|entry| Plugin::new(entry, TAUTLINE))
            .expect("an instance");
        let listed = plugin.params();
        let id = |param: &Param| {
            let info = listed.iter().find(|info| info.name == param.spec().name);
            info.expect("the plugin has each parameter").id
        };
        let mut audio = plugin
            .start(stream.rate_hz, stream.block)
            .expect("it starts");
        audio.clock = Some(clock);
        let mut instance = Self {
            ids: Param::ALL.iter().map(id).collect(),
            audio: Some(audio),
            plugin,
        };
        let set = |&param: &Param| (0.0, instance.set(param, settings.get(param)));
        let cues: Vec<_> = Param::ALL.iter().map(set).collect();
        instance.play(&cues, 0.01);
        instance
    }

    /// The cue that moves `param` to `value`, in its unit.
    pub fn set(&self, param: Param, value: f32) -> Cue {
        let spec = param.spec();
        let is_choice = spec.choice(0).is_some();
        let value = if is_choice {
            value
        } else {
            spec.to_fraction(value)
        };
        Cue::Value(self.ids[param as usize], value.into())
    }

    /// Plays on, and returns the time that the plugin took for each block.
    pub fn play(&mut self, cues: &[(f64, Cue)], seconds: f64) -> Blocks {
        let audio = self.audio.as_mut().expect("it runs until it is dropped");
        audio.play(cues, seconds).expect("it plays");
        std::mem::take(&mut audio.block_times_s)
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        if let Some(audio) = self.audio.take() {
            self.plugin.stop(audio);
        }
    }
}
