//! The plugin: a [`Player`] driven by a host.

mod formats;
mod learn;
mod shared;
mod state;
#[cfg(test)]
mod tests;

pub use learn::Learn;
pub use shared::{Shared, Tunings};

use crate::editor::{Feed, Opener};
use crate::midi::{self, Message};
use crate::player::Player;
use nice_plug::prelude::*;
use std::sync::Arc;

pub struct Tautline {
    pub(crate) shared: Arc<Shared>,
    pub(crate) player: Player,
    pub(crate) feed: Feed,
}

impl Default for Tautline {
    fn default() -> Self {
        // `activate` brings the real rate.
        Self {
            shared: Arc::default(),
            player: Player::new(44_100.0),
            feed: Feed::default(),
        }
    }
}

impl Plugin for Tautline {
    const NAME: &'static str = "Tautline";
    const VENDOR: &'static str = "Tautline";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[AudioIOLayout {
        main_output_channels: NonZeroU32::new(2),
        ..AudioIOLayout::const_default()
    }];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// Ardour opens a project with 130 controllers on each of 16 channels, all in one block.
    const INPUT_EVENT_CAPACITY: usize = 8192;

    type Editor = Opener;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.shared.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Opener> {
        Some(Opener::new(self.shared.clone(), &self.feed))
    }

    fn filter_state(state: &mut PluginState) {
        state::mend(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.player.set_rate(config.sample_rate);
        self.feed.set_rate(config.sample_rate);
        true
    }

    fn reset(&mut self) {
        self.player.set(&self.shared.params.settings());
        self.player.reset();
        self.feed.touch();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let [left, right] = buffer.as_slice() else {
            return ProcessStatus::Normal;
        };
        let is_vst3 = context.plugin_api() == PluginApi::Vst3;
        let messages = std::iter::from_fn(|| context.next_event());
        self.block(
            left,
            right,
            messages.map(|message| if is_vst3 { uncross(message) } else { message }),
        );

        // A bow or a pedal can hold a note for ever. `Normal` would let a host put the plugin to
        // sleep, which silences the editor's keys and forgets pedal and keyswitches on waking.
        if self.player.is_silent() {
            ProcessStatus::Tail(0)
        } else {
            ProcessStatus::KeepAlive
        }
    }
}

impl Tautline {
    /// Fills one block, with each message at its own frame.
    pub fn block(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        messages: impl Iterator<Item = Message>,
    ) {
        let frames = left.len().min(right.len());
        let settings = self.shared.params.settings();
        self.player.set(&settings);
        self.feed
            .play(&mut self.player, |key| self.shared.pitch(key));

        let mut done = 0;
        for message in messages {
            let frame = (message.timing() as usize).clamp(done, frames);
            self.player
                .process(&mut left[done..frame], &mut right[done..frame]);
            done = frame;
            self.feed.touch();
            self.take(message);
        }
        self.player
            .process(&mut left[done..frames], &mut right[done..frames]);
        self.feed.show(&mut self.player, &settings, left, right);
    }

    /// A learned controller moves its parameter, and loses its usual meaning.
    fn take(&mut self, message: Message) {
        if let NoteEvent::MidiCC {
            channel, cc, value, ..
        } = message
            && midi::is_real(value)
            && !self.player.is_per_note(channel)
            && let Some(param) = self.shared.learn.hear(cc)
        {
            self.shared.params.set_fraction(param, value);
            self.player.set(&self.shared.params.settings());
            return self.player.withdraw(cc);
        }
        self.player.take(message, |key| self.shared.pitch(key));
    }
}

/// nice-plug 0.4.2 hands over VST3's brightness as expression, and its expression as brightness.
fn uncross(message: Message) -> Message {
    match message {
        NoteEvent::PolyBrightness {
            timing,
            voice_id,
            channel,
            key,
            brightness,
        } => NoteEvent::PolyExpression {
            timing,
            voice_id,
            channel,
            key,
            expression: brightness,
        },
        NoteEvent::PolyExpression {
            timing,
            voice_id,
            channel,
            key,
            expression,
        } => NoteEvent::PolyBrightness {
            timing,
            voice_id,
            channel,
            key,
            brightness: expression,
        },
        other => other,
    }
}
