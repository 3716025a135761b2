//! How the host sets up the audio, and calls for a block.

use super::buffers::Buffers;
use super::ffi::{answer, guard, guard_or, yes_or_no};
use super::instance::Instance;
use crate::processor::Processor;
use std::sync::atomic::Ordering::Relaxed;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

const SINGLE_PRECISION: i32 = SymbolicSampleSizes_::kSample32 as i32;

impl Instance {
    fn take_new_rate(&self, processor: &mut Processor) {
        let rate_hz = self.new_rate_hz.swap(0.0, Relaxed);
        if rate_hz > 0.0 {
            processor.set_rate(rate_hz);
        }
    }
}

impl IAudioProcessorTrait for Instance {
    unsafe fn setBusArrangements(
        &self,
        _inputs: *mut SpeakerArrangement,
        input_count: int32,
        outputs: *mut SpeakerArrangement,
        output_count: int32,
    ) -> tresult {
        if input_count < 0 || output_count < 0 || (output_count > 0 && outputs.is_null()) {
            return kInvalidArgument;
        }
        if input_count != 0 || output_count != 1 {
            return kResultFalse;
        }
        // SAFETY: the host's promise.
        let speakers = unsafe { outputs.read() }.count_ones();
        self.is_mono.store(speakers == 1, Relaxed);
        yes_or_no(matches!(speakers, 1 | 2))
    }

    unsafe fn getBusArrangement(
        &self,
        direction: BusDirection,
        index: int32,
        out: *mut SpeakerArrangement,
    ) -> tresult {
        let is_ours = direction == BusDirections_::kOutput as i32 && index == 0;
        let speakers = if self.is_mono.load(Relaxed) {
            SpeakerArr::kMono
        } else {
            SpeakerArr::kStereo
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, || is_ours.then_some(speakers)) }
    }

    unsafe fn canProcessSampleSize(&self, size: int32) -> tresult {
        yes_or_no(size == SINGLE_PRECISION)
    }

    unsafe fn getLatencySamples(&self) -> uint32 {
        0
    }

    /// A bow or a pedal can hold a note for ever.
    unsafe fn getTailSamples(&self) -> uint32 {
        kInfiniteTail
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host's promise.
        let Some(setup) = (unsafe { setup.as_ref() }) else {
            return kInvalidArgument;
        };
        if !setup.sampleRate.is_finite() || setup.sampleRate <= 0.0 {
            return kInvalidArgument;
        }
        if setup.symbolicSampleSize != SINGLE_PRECISION {
            return kResultFalse;
        }
        self.new_rate_hz.store(setup.sampleRate as f32, Relaxed);
        guard(|| {
            // Against the specification, a block may be under way. Then the next one takes the rate.
            if let Ok(mut renderer) = self.renderer.try_borrow_mut() {
                self.take_new_rate(&mut renderer.processor);
            }
            kResultOk
        })
    }

    /// It may come on the audio thread.
    unsafe fn setProcessing(&self, is_processing: TBool) -> tresult {
        self.values.set_processing(is_processing != 0);
        self.needs_reset.fetch_or(is_processing != 0, Relaxed);
        kResultOk
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the host's promise.
        let Some(data) = (unsafe { data.as_ref() }) else {
            return kInvalidArgument;
        };
        let has_wrong_samples = data.numSamples > 0 && data.symbolicSampleSize != SINGLE_PRECISION;
        if data.numSamples < 0 || has_wrong_samples {
            return kInvalidArgument;
        }
        // SAFETY: the host's promise, and the samples are of the right size.
        let mut buffers = unsafe { Buffers::new(data) };
        let is_rendered = guard_or(false, || {
            let Ok(mut renderer) = self.renderer.try_borrow_mut() else {
                return false;
            };
            self.take_new_rate(&mut renderer.processor);
            if self.needs_reset.swap(false, Relaxed) {
                renderer.processor.reset();
            }
            // SAFETY: the host's promise.
            unsafe { renderer.render(data, &self.routes, &mut buffers.output) };
            true
        });
        self.values.count_block();
        if !is_rendered {
            self.needs_reset.store(true, Relaxed);
            buffers.output.clear();
            return kInternalError;
        }
        buffers.finish();
        kResultOk
    }
}

impl IProcessContextRequirementsTrait for Instance {
    /// A tremolo can follow the tempo.
    #[allow(clippy::unnecessary_cast, reason = "the flag is signed on Windows")]
    unsafe fn getProcessContextRequirements(&self) -> uint32 {
        IProcessContextRequirements_::Flags_::kNeedTempo as uint32
    }
}
