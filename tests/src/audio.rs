//! The host's audio thread.

use crate::Cue;
use crate::requests::Host;
use anyhow::Result;
use clack_extensions::tail::PluginTail;
use clack_host::events::event_types::NoteEndEvent;
use clack_host::prelude::*;
use std::cell::Cell;

/// More events than the plugin sends in any block, so that taking them allocates nothing.
const REPLIES: usize = 4096;

/// The left samples and the right. A mono output gives the same for both.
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
    processor: StartedPluginAudioProcessor<Host>,
    rate_hz: f64,
    block: usize,
    channels: usize,
    /// The notes that ended during the last [`play`](Self::play), with their times in it.
    pub ended: Vec<(f64, Pckn)>,
    /// If it has a clock in seconds, the time that the plugin takes for each block is added to the list.
    pub clock: Option<fn() -> f64>,
    pub block_times_s: Vec<f64>,
}

impl Audio {
    pub(crate) fn new(
        processor: StartedPluginAudioProcessor<Host>,
        rate_hz: f64,
        block: usize,
        channels: usize,
    ) -> Self {
        Self {
            processor,
            rate_hz,
            block,
            channels,
            ended: Vec::new(),
            clock: None,
            block_times_s: Vec::new(),
        }
    }

    pub(crate) fn stop(self) -> StoppedPluginAudioProcessor<Host> {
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
        let mut ports = AudioPorts::with_capacity(2, 1);
        let mut events = EventBuffer::new();

        let mut replies = EventBuffer::with_capacity(REPLIES);
        self.ended.clear();
        let blocks = left
            .chunks_mut(self.block)
            .zip(right.chunks_mut(self.block));
        for (start, (left, right)) in (0..).step_by(self.block).zip(blocks) {
            events.clear();
            while let Some((frame, cue)) = cues.next_if(|&(frame, _)| frame < start + left.len()) {
                cue.add_to(&mut events, (frame - start) as u32);
            }
            let channels =
                AudioPortBufferType::f32_output_only([left, right].into_iter().take(self.channels));
            let mut outputs = ports.with_output_buffers([AudioPortBuffer {
                latency: 0,
                channels,
            }]);
            let inputs = InputAudioBuffers::empty();
            replies.clear();
            let start_s = self.clock.map(|clock| clock());
            watched(|| {
                self.processor.process(
                    &inputs,
                    &mut outputs,
                    &events.as_input(),
                    &mut replies.as_output(),
                    None,
                    None,
                )
            })?;
            let timed = self.clock.zip(start_s);
            self.block_times_s
                .extend(timed.map(|(clock, start_s)| clock() - start_s));
            for end in replies
                .iter()
                .filter_map(|reply| reply.as_event::<NoteEndEvent>())
            {
                let frame = start + end.header().time() as usize;
                self.ended.push((frame as f64 / self.rate_hz, end.pckn()));
            }
        }
        if self.channels == 1 {
            right.clone_from(&left);
        }
        Ok([left, right])
    }

    pub fn reset(&mut self) {
        watched(|| self.processor.reset());
    }

    /// Whether the plugin says that it may sound for ever without more input.
    pub fn has_endless_tail(&mut self) -> bool {
        let handle = self.processor.plugin_handle();
        handle
            .get_extension::<PluginTail>()
            .is_some_and(|tail| tail.get(&handle).is_infinite())
    }
}
