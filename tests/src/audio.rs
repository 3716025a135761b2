//! The host's audio thread.

use crate::Cue;
use anyhow::Result;
use clack_extensions::tail::PluginTail;
use clack_host::prelude::*;
use std::cell::Cell;

/// The left samples and the right.
pub type Stereo = [Vec<f32>; 2];

thread_local! {
    static PROCESSING: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is inside a plugin's `process` or `reset`, for an allocator that watches.
pub fn is_processing() -> bool {
    PROCESSING.get()
}

fn watched<T>(call: impl FnOnce() -> T) -> T {
    PROCESSING.set(true);
    let result = call();
    PROCESSING.set(false);
    result
}

/// A plugin that is processing.
pub struct Audio {
    processor: StartedPluginAudioProcessor<()>,
    rate_hz: f64,
    block: usize,
}

impl Audio {
    pub(crate) fn new(
        processor: StartedPluginAudioProcessor<()>,
        rate_hz: f64,
        block: usize,
    ) -> Self {
        Self {
            processor,
            rate_hz,
            block,
        }
    }

    pub(crate) fn stop(self) -> StoppedPluginAudioProcessor<()> {
        self.processor.stop_processing()
    }

    /// Plays on for `seconds`. The cues' times are in seconds from now.
    pub fn play(&mut self, cues: &[(f64, Cue)], seconds: f64) -> Result<Stereo> {
        let frame = |time_s: f64| (time_s * self.rate_hz).round() as usize;
        let mut cues: Vec<_> = cues
            .iter()
            .map(|&(time_s, cue)| (frame(time_s), cue))
            .collect();
        cues.sort_by_key(|&(frame, _)| frame);
        let mut cues = cues.into_iter().peekable();
        // A sample that the plugin fails to write stays plain to see.
        let [mut left, mut right] = [(); 2].map(|()| vec![f32::NAN; frame(seconds)]);
        let (mut ports, mut events) = (AudioPorts::with_capacity(2, 1), EventBuffer::new());

        let blocks = left
            .chunks_mut(self.block)
            .zip(right.chunks_mut(self.block));
        for (start, (left, right)) in (0..).step_by(self.block).zip(blocks) {
            events.clear();
            while let Some((frame, cue)) = cues.next_if(|&(frame, _)| frame < start + left.len()) {
                cue.add_to(&mut events, (frame - start) as u32);
            }
            let channels = AudioPortBufferType::f32_output_only([left, right].into_iter());
            let mut outputs = ports.with_output_buffers([AudioPortBuffer {
                latency: 0,
                channels,
            }]);
            let (inputs, events, mut replies) = (
                InputAudioBuffers::empty(),
                events.as_input(),
                OutputEvents::void(),
            );
            watched(|| {
                self.processor
                    .process(&inputs, &mut outputs, &events, &mut replies, None, None)
            })?;
        }
        Ok([left, right])
    }

    pub fn reset(&mut self) {
        watched(|| self.processor.reset());
    }

    /// Whether the plugin says that it may sound on without more input.
    pub fn has_tail(&mut self) -> bool {
        let handle = self.processor.plugin_handle();
        handle
            .get_extension::<PluginTail>()
            .is_some_and(|tail| tail.get(&handle).has_tail())
    }
}
