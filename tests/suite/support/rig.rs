//! The built CLAP, loaded and processing.

use super::built::BUNDLES;
use super::midi::Timed;
use super::sound::Sound;
use dsp_core::{Instrument, Param};
use serde_json::Value;
use std::ops::Range;
use std::sync::LazyLock;
use test_host::{Audio, ClapId, Cue, Plugin, PluginEntry, TAUTLINE};

pub static ENTRY: LazyLock<PluginEntry> =
    LazyLock::new(|| test_host::load(&BUNDLES.join("Tautline.clap")).unwrap());

/// In a CLAP's state, the length of the JSON comes before it.
pub const LENGTH_BYTES: usize = size_of::<u64>();

pub struct Rig {
    pub plugin: Plugin,
    audio: Option<Audio>,
    ids: Vec<ClapId>,
    rate_hz: f64,
    /// Sent at the start of the next `play`.
    waiting: Vec<(f64, Cue)>,
}

/// When the project measures the pitch of a note that starts at `start_s`.
pub fn steady(instrument: Instrument, start_s: f64) -> Range<f64> {
    if instrument == Instrument::Yaybahar {
        start_s + 0.5..start_s + 1.5
    } else {
        start_s + 0.06..start_s + 0.46
    }
}

pub fn cues(messages: &[Timed]) -> Vec<(f64, Cue)> {
    messages
        .iter()
        .map(|&(time_s, bytes)| (time_s, Cue::Midi(bytes)))
        .collect()
}

/// A new instance of `instrument` plays `messages`.
pub fn play(instrument: Instrument, messages: &[Timed], seconds: f64) -> Sound {
    Rig::of(instrument).midi(messages, seconds)
}

impl Rig {
    pub fn of(instrument: Instrument) -> Self {
        Self::new(&ENTRY, 48_000.0, 256).with(Param::Instrument, f32::from(instrument as u8))
    }

    pub fn new(entry: &PluginEntry, rate_hz: f64, block: usize) -> Self {
        let mut plugin = Plugin::new(entry, TAUTLINE).unwrap();
        let infos = plugin.params();
        let id = |param: &Param| {
            infos
                .iter()
                .find(|info| info.name == param.spec().name)
                .unwrap()
                .id
        };
        let mut rig = Self {
            plugin,
            audio: None,
            ids: Param::ALL.iter().map(id).collect(),
            rate_hz,
            waiting: Vec::new(),
        };
        rig.restart(rate_hz, block);
        rig
    }

    pub fn restart(&mut self, rate_hz: f64, block: usize) {
        self.stop();
        self.audio = Some(self.plugin.start(rate_hz, block).unwrap());
        self.rate_hz = rate_hz;
    }

    fn stop(&mut self) {
        if let Some(audio) = self.audio.take() {
            self.plugin.stop(audio);
        }
    }

    /// The same with one output channel.
    pub fn mono(mut self) -> Self {
        self.stop();
        self.plugin.choose_mono().unwrap();
        self.restart(self.rate_hz, 256);
        self
    }

    pub fn with(mut self, param: Param, value: f32) -> Self {
        self.waiting.push((0.0, self.set(param, value)));
        self
    }

    pub fn id(&self, param: Param) -> ClapId {
        self.ids[param as usize]
    }

    /// The cue that moves `param` to `value`, in its unit. CLAP has a count of steps, or else a fraction.
    pub fn set(&self, param: Param, value: f32) -> Cue {
        Cue::Value(
            self.id(param),
            if param.spec().is_whole {
                value - param.spec().bounds().0
            } else {
                param.spec().to_fraction(value)
            }
            .into(),
        )
    }

    /// What the host shows for `param`.
    pub fn shown(&mut self, param: Param) -> String {
        let value = self.plugin.value(self.id(param)).unwrap();
        self.plugin.to_text(self.id(param), value).unwrap()
    }

    pub fn audio(&mut self) -> &mut Audio {
        self.audio.as_mut().unwrap()
    }

    /// For two threads.
    pub fn plugin_and_audio(&mut self) -> (&mut Plugin, &mut Audio) {
        (&mut self.plugin, self.audio.as_mut().unwrap())
    }

    pub fn play(&mut self, cues: &[(f64, Cue)], seconds: f64) -> Sound {
        let cues = [&std::mem::take(&mut self.waiting), cues].concat();
        Sound(measure::Sound {
            sides: self.audio().play(&cues, seconds).unwrap(),
            rate_hz: self.rate_hz,
        })
    }

    pub fn midi(&mut self, messages: &[Timed], seconds: f64) -> Sound {
        self.play(&cues(messages), seconds)
    }

    /// The state, with the plugin's own field unpacked.
    pub fn state(&mut self) -> Value {
        self.play(&[], 0.001);
        let mut state: Value =
            serde_json::from_slice(&self.plugin.save().unwrap()[LENGTH_BYTES..]).unwrap();
        state["fields"]["tautline"] = state["fields"]["tautline"]
            .as_str()
            .unwrap()
            .parse()
            .unwrap();
        state
    }

    pub fn restore(&mut self, state: &Value) {
        self.waiting.clear();
        self.plugin.restore(&packed(state)).unwrap();
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        self.stop();
    }
}

/// A [`Rig::state`] as a CLAP host stores it.
pub fn packed(state: &Value) -> Vec<u8> {
    let mut state = state.clone();
    if let Some(field) = state
        .pointer_mut("/fields/tautline")
        .filter(|field| field.is_object())
    {
        *field = field.to_string().into();
    }
    framed(state.to_string().as_bytes())
}

pub fn framed(json: &[u8]) -> Vec<u8> {
    [&(json.len() as u64).to_le_bytes(), json].concat()
}
