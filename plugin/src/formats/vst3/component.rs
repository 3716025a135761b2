//! The instance's life, its buses and its state.

use super::ffi::{answer, guard, utf16, yes_or_no};
use super::instance::Instance;
use super::stream;
use crate::midi::CHANNELS;
use crate::shared::state::State;
use std::sync::atomic::Ordering::Relaxed;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

/// There is one of each.
enum Bus {
    NoteInput,
    AudioOutput,
}

impl Bus {
    fn find(media: MediaType, direction: BusDirection, index: int32) -> Option<Self> {
        let is_input = direction == BusDirections_::kInput as i32;
        let is_output = direction == BusDirections_::kOutput as i32;
        match index {
            0 if is_input && media == MediaTypes_::kEvent as i32 => Some(Self::NoteInput),
            0 if is_output && media == MediaTypes_::kAudio as i32 => Some(Self::AudioOutput),
            _ => None,
        }
    }
}

impl IPluginBaseTrait for Instance {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host's promise. The new reference keeps it alive until `terminate`.
        let context = unsafe { ComRef::from_raw(context) };
        guard(|| {
            self.host
                .set_context(context.map(|context| context.to_com_ptr()));
            self.routes.use_one_list(self.host.is_like_ardour());
            kResultOk
        })
    }

    unsafe fn terminate(&self) -> tresult {
        guard(|| {
            self.host.set_handler(None);
            self.host.set_context(None);
            kResultOk
        })
    }
}

impl IComponentTrait for Instance {
    /// There is no such class: hosts find the controller on the component itself.
    unsafe fn getControllerClassId(&self, _out: *mut TUID) -> tresult {
        kNotImplemented
    }

    unsafe fn setIoMode(&self, _mode: IoMode) -> tresult {
        kResultOk
    }

    unsafe fn getBusCount(&self, media: MediaType, direction: BusDirection) -> int32 {
        Bus::find(media, direction, 0).is_some().into()
    }

    unsafe fn getBusInfo(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: int32,
        out: *mut BusInfo,
    ) -> tresult {
        let info = || {
            let (name, channels) = match Bus::find(media, direction, index)? {
                Bus::NoteInput => ("Note Input", i32::from(CHANNELS)),
                Bus::AudioOutput if self.is_mono.load(Relaxed) => ("Output", 1),
                Bus::AudioOutput => ("Output", 2),
            };
            Some(BusInfo {
                mediaType: media,
                direction,
                channelCount: channels,
                name: utf16(name),
                busType: BusTypes_::kMain as i32,
                flags: BusInfo_::BusFlags_::kDefaultActive as u32,
            })
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, info) }
    }

    /// With one bus each way, there is no routing to tell of.
    unsafe fn getRoutingInfo(&self, _input: *mut RoutingInfo, _out: *mut RoutingInfo) -> tresult {
        kNotImplemented
    }

    /// Each block says which buffers there are, so nothing need be kept.
    unsafe fn activateBus(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: int32,
        _is_active: TBool,
    ) -> tresult {
        Bus::find(media, direction, index).map_or(kInvalidArgument, |_| kResultOk)
    }

    unsafe fn setActive(&self, is_active: TBool) -> tresult {
        if is_active == 0 {
            self.values.set_processing(false);
        } else {
            self.needs_reset.store(true, Relaxed);
        }
        kResultOk
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's promise.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else {
            return kInvalidArgument;
        };
        guard(|| {
            let state = stream::read_all(stream).and_then(|bytes| parse(&bytes));
            let is_loaded = state.is_some_and(|state| self.values.load(state));
            if is_loaded {
                self.host.announce_load();
            }
            yes_or_no(is_loaded)
        })
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's promise.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else {
            return kInvalidArgument;
        };
        guard(|| {
            let json = serde_json::to_vec(&self.values.save());
            yes_or_no(json.is_ok_and(|json| stream::write_all(stream, &json)))
        })
    }
}

/// The state at the start of `bytes`. A host's stream may go on with data of its own.
fn parse(bytes: &[u8]) -> Option<State> {
    serde_json::Deserializer::from_slice(bytes)
        .into_iter()
        .next()?
        .ok()
}
