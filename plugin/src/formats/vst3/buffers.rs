//! The host's output for one block.

use crate::processor::Output;
use std::slice;
use vst3::Steinberg::Vst::ProcessData;

/// As many as a bus has flags for.
const MAX_CHANNELS: i32 = 64;

pub struct Buffers<'a> {
    pub output: Output<'a>,
    /// All of the bus's channels. Any may be null.
    channels: &'a [*mut f32],
    silence_flags: Option<&'a mut u64>,
}

impl<'a> Buffers<'a> {
    /// A bus that is not active may come without channels, or with null ones.
    ///
    /// # Safety
    /// Each pointer in `data` is null or valid, and each channel has `numSamples` of `f32`.
    pub unsafe fn new(data: &'a ProcessData) -> Self {
        let frames = data.numSamples.max(0) as usize;
        let mut buffers = Self {
            output: Output::Nowhere { frames },
            channels: &[],
            silence_flags: None,
        };
        if frames == 0 || data.numOutputs < 1 {
            return buffers;
        }
        // SAFETY: the caller's promise. No channel is borrowed twice, even if the host gives the
        // same one for both sides.
        unsafe {
            let Some(bus) = data.outputs.as_mut() else {
                return buffers;
            };
            let channels = bus.__field0.channelBuffers32;
            if channels.is_null() {
                return buffers;
            }
            buffers.channels =
                slice::from_raw_parts(channels, bus.numChannels.clamp(0, MAX_CHANNELS) as usize);
            buffers.silence_flags = Some(&mut bus.silenceFlags);
            let side = |index: usize| {
                buffers
                    .channels
                    .get(index)
                    .copied()
                    .filter(|side| !side.is_null())
            };
            let samples = |side: *mut f32| slice::from_raw_parts_mut(side, frames);
            buffers.output = match (side(0), side(1)) {
                (Some(left), Some(right)) if left != right => Output::Stereo {
                    left: samples(left),
                    right: samples(right),
                },
                (Some(only), _) | (None, Some(only)) => Output::Mono(samples(only)),
                (None, None) => Output::Nowhere { frames },
            };
        }
        buffers
    }

    /// Clears any channels beyond the two, and tells the host whether all is silent.
    pub fn finish(self) {
        let frames = self.output.frames();
        let is_silent = self.output.is_silent();
        let (sides, others) = self.channels.split_at(self.channels.len().min(2));
        for other in others
            .iter()
            .filter(|other| !other.is_null() && !sides.contains(other))
        {
            // SAFETY: by the promise made to `new`. It is none of the channels that `output` holds.
            unsafe { other.write_bytes(0, frames) };
        }
        if let Some(flags) = self.silence_flags {
            let all_channels = u64::MAX.unbounded_shr(u64::BITS - self.channels.len() as u32);
            *flags = if is_silent { all_channels } else { 0 };
        }
    }
}
