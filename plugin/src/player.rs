//! The engine behind its MIDI translation: what the plugin and the command both play.

use crate::midi::{Engine, Message, SetUp, Translator};
use dsp_core::{Kernels, Settings};

/// All but [`new`](Self::new) and [`set_rate`](Self::set_rate) are fit for the audio thread.
pub struct Player {
    engine: Engine,
    translator: Translator,
}

/// Names a slower set of kernels than the processor's best, so that its cost can be measured.
const KERNELS_VARIABLE: &str = "TAUTLINE_KERNELS";

fn kernels() -> Kernels {
    let Ok(wanted) = std::env::var(KERNELS_VARIABLE) else {
        return Kernels::best();
    };
    if let Some((_, kernels)) = Kernels::all().find(|(name, _)| name.eq_ignore_ascii_case(&wanted))
    {
        return kernels;
    }
    let names: Vec<_> = Kernels::all().map(|(name, _)| name).collect();
    eprintln!(
        "Tautline ignores {KERNELS_VARIABLE}={wanted}: this processor has {}",
        names.join(", ")
    );
    Kernels::best()
}

impl Player {
    pub fn new(rate_hz: f32) -> Self {
        Self {
            engine: Engine::new(bytemuck::zeroed_box(), rate_hz, kernels()),
            translator: Translator::new(rate_hz),
        }
    }

    pub fn set_rate(&mut self, rate_hz: f32) {
        self.engine.set_rate(rate_hz);
        self.translator.set_rate(rate_hz);
    }

    /// Stops all sound, and forgets notes and controllers, but no set-up or tuning.
    pub fn reset(&mut self) {
        self.engine.reset();
        self.translator.reset();
    }

    pub fn set(&mut self, settings: &Settings) {
        self.translator.set(settings, &mut self.engine);
        self.engine.set(settings);
    }

    pub fn set_up(&self) -> SetUp {
        self.translator.set_up()
    }

    /// Takes the set-up that a project has kept.
    pub fn restore(&mut self, set_up: &SetUp) {
        self.translator.restore(set_up, &mut self.engine);
    }

    /// Takes a message at the next frame. `tuning` gives each key's pitch.
    pub fn take(&mut self, message: Message, tuning: impl Fn(u8) -> Option<f32>) {
        self.take_detuned(message, tuning, 0.0);
    }

    /// The same, but a note that it starts is `detune_st` off its key.
    pub fn take_detuned(
        &mut self,
        message: Message,
        tuning: impl Fn(u8) -> Option<f32>,
        detune_st: f32,
    ) {
        self.translator
            .take(message, tuning, detune_st, &mut self.engine);
    }

    /// Undoes what controller `number` has done, on every channel but MPE's members.
    pub fn withdraw(&mut self, number: u8) {
        self.translator.withdraw(number, &mut self.engine);
    }

    /// Whether `channel` carries single notes of an MPE controller.
    pub fn is_per_note(&self, channel: u8) -> bool {
        self.translator.is_per_note(channel)
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if !left.is_empty() {
            self.translator.start_notes(&mut self.engine);
            self.engine.process(left, right);
            self.translator.pass(left.len(), &self.engine);
        }
    }

    /// Whether the tail has ended.
    pub fn is_silent(&self) -> bool {
        self.engine.is_silent()
    }

    /// The engine itself, for what MIDI cannot say and for what it tells.
    pub fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }
}
