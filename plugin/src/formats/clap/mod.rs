//! The plugin as nice-plug runs it: as a CLAP, and in the standalone program.

mod editor;
pub mod entry;
mod events;
mod host;
mod instance;
mod pages;
mod presets;
mod state;
mod voices;
mod wrapper;

use crate::editor::Opener;
use crate::midi::{NOTE_CAPACITY, SysEx};
use crate::preferences::SettingsFolder;
use crate::processor::{Output, Processor};
use editor::ClapEditor;
use instance::Instance;
use nice_plug::prelude::*;
use std::sync::Arc;
use voices::Voices;

pub struct Tautline {
    processor: Processor,
    voices: Voices,
    /// The standalone program has none.
    instance: Option<Arc<Instance>>,
}

impl Default for Tautline {
    fn default() -> Self {
        let processor = Processor::default();
        Self {
            instance: Instance::join(&processor.shared, &processor.link),
            processor,
            voices: Voices::new(),
        }
    }
}

impl Plugin for Tautline {
    const NAME: &'static str = super::NAME;
    const VENDOR: &'static str = super::VENDOR;
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = super::VERSION;

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[
        AudioIOLayout {
            main_output_channels: NonZeroU32::new(2),
            ..AudioIOLayout::const_default()
        },
        AudioIOLayout {
            main_output_channels: NonZeroU32::new(1),
            ..AudioIOLayout::const_default()
        },
    ];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// A host may open a project with every controller of all 16 channels in one block.
    const INPUT_EVENT_CAPACITY: usize = 8192;

    type Editor = ClapEditor;
    type SysExMessage = SysEx;
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.processor.shared.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<ClapEditor> {
        let host = self.instance.as_ref().map(|instance| instance.host);
        let mark_changed = move || host.iter().for_each(host::Host::mark_changed);
        let Processor { shared, link, .. } = &self.processor;
        let opener = Opener::new(
            shared.clone(),
            link.clone(),
            SettingsFolder::of_user(),
            Arc::new(mark_changed),
        );
        Some(ClapEditor {
            opener: Arc::new(opener),
            shared: shared.clone(),
            link: link.clone(),
        })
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
        self.processor.set_rate(config.sample_rate);
        true
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let is_clap = context.plugin_api() == PluginApi::Clap;
        // These go out at the block's first frame, where nice-plug puts the editor's changes
        // afterwards: CLAP wants events in the order of their times.
        self.voices.report_ends(
            |note, id| self.processor.is_sounding(note, id),
            |end| _ = context.try_send_event(end),
        );

        if let Some(bpm) = context.transport().tempo {
            self.processor.set_tempo(bpm);
        }
        let frames = buffer.samples();
        let mut output = match buffer.as_slice() {
            [left, right] => Output::Stereo { left, right },
            [mono] => Output::Mono(mono),
            _ => Output::Nowhere { frames },
        };
        let messages = std::iter::from_fn(|| context.next_event()).filter_map(|event| {
            if is_clap {
                self.voices.hear(&event);
            }
            Some((event.timing() as usize, events::message(event)?))
        });
        let has_program = self.processor.block(&mut output, messages);
        if let (true, Some(instance)) = (has_program, &self.instance) {
            instance.owe_values();
        }

        // A bow or a pedal can hold a note for ever, and a host that put the plugin to sleep would
        // silence the editor's keys.
        ProcessStatus::KeepAlive
    }
}

impl ClapPlugin for Tautline {
    /// Projects find the plugin by it, so it never changes.
    const CLAP_ID: &'static str = "tautline.tautline";
    const CLAP_DESCRIPTION: Option<&'static str> = Some(
        "Physical models of a shamisen, a yaybahar, strings on a soundboard and a waveguide string",
    );
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::Instrument,
        ClapFeature::Synthesizer,
        ClapFeature::Stereo,
        ClapFeature::Mono,
    ];
    /// nice-plug makes the voice info from this. No parameter is modulated for single notes.
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> = Some(PolyModulationConfig {
        max_voice_capacity: NOTE_CAPACITY as u32,
        supports_overlapping_voices: true,
    });

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        pages::add(&self.processor.shared.params, context);
    }
}
