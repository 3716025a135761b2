//! A strict VST3 host for the built bundle. It fails a test on any call from a wrong thread and,
//! on Linux, on any allocation, lock or system call in `process`.
#![allow(unsafe_code, non_snake_case, clippy::unnecessary_cast)]

mod audio;
mod host;
mod lists;
mod stream;

pub use audio::{Audio, Cue, expression, note_off, note_on};
pub use host::{Call, Host};
pub use stream::Stream;

use super::built::BUNDLES;
use dsp_core::{Instrument, Param};
use libloading::Library;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::LazyLock;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper, Interface};

pub const RATE_HZ: f64 = 48_000.0;
/// Written out here, so that a change fails every test.
const CLASS_ID: TUID = vst3::uid(0x5461_7574, 0x6C69_6E65, 0x5374_7269, 0x6E67_7331);
const BINARY: &str = cfg_select! {
    windows => "x86_64-win/Tautline.vst3",
    target_os = "macos" => "MacOS/Tautline",
    target_arch = "aarch64" => "aarch64-linux/Tautline.so",
    _ => "x86_64-linux/Tautline.so",
};

static LIBRARY: LazyLock<Library> = LazyLock::new(|| unsafe {
    let library = Library::new(BUNDLES.join("Tautline.vst3/Contents").join(BINARY)).unwrap();
    let entry = if cfg!(target_os = "macos") {
        "bundleEntry"
    } else if cfg!(windows) {
        "InitDll"
    } else {
        "ModuleEntry"
    };
    let enter = library.get::<unsafe extern "C" fn(*mut c_void) -> bool>(entry.as_bytes());
    assert!(enter.unwrap()(null_mut()));
    library
});

pub fn factory() -> ComPtr<IPluginFactory> {
    unsafe {
        let get =
            LIBRARY.get::<unsafe extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory");
        ComPtr::from_raw(get.unwrap()()).unwrap()
    }
}

/// What a call writes to its last argument. The call must succeed.
#[track_caller]
pub fn ask<T>(call: impl FnOnce(*mut T) -> tresult) -> T {
    let mut answer = std::mem::MaybeUninit::zeroed();
    assert_eq!(call(answer.as_mut_ptr()), kResultOk);
    unsafe { answer.assume_init() }
}

pub fn text(units: &[TChar]) -> String {
    String::from_utf16(units.split(|&unit| unit == 0).next().unwrap()).unwrap()
}

pub fn setup(rate_hz: f64, block: usize) -> ProcessSetup {
    ProcessSetup {
        processMode: ProcessModes_::kRealtime as i32,
        symbolicSampleSize: SymbolicSampleSizes_::kSample32 as i32,
        maxSamplesPerBlock: block as i32,
        sampleRate: rate_hz,
    }
}

/// One instance. The thread that makes it is the host's UI thread.
pub struct Plugin {
    pub component: ComPtr<IComponent>,
    pub controller: ComPtr<IEditController>,
    pub processor: ComPtr<IAudioProcessor>,
    pub host: ComWrapper<Host>,
    /// One for each of `Param::ALL`, found by its name.
    ids: Vec<ParamID>,
}

impl Plugin {
    pub fn new() -> Self {
        let host = ComWrapper::new(Host::new());
        unsafe {
            let created = ask(|out| {
                factory().createInstance(CLASS_ID.as_ptr(), IComponent::IID.as_ptr().cast(), out)
            });
            let component = ComPtr::<IComponent>::from_raw(created.cast()).unwrap();
            let controller = component.cast::<IEditController>().unwrap();
            assert_eq!(
                component.initialize(host.as_com_ref::<FUnknown>().unwrap().as_ptr()),
                kResultOk
            );
            controller
                .setComponentHandler(host.as_com_ref::<IComponentHandler>().unwrap().as_ptr());
            host.echo_to(Some(controller.clone()));
            let infos: Vec<ParameterInfo> = (0..Param::ALL.len())
                .map(|index| ask(|out| controller.getParameterInfo(index as i32, out)))
                .collect();
            let id = |param: &Param| {
                infos
                    .iter()
                    .find(|info| text(&info.title) == param.spec().name)
                    .unwrap()
                    .id
            };
            Self {
                processor: component.cast().unwrap(),
                ids: Param::ALL.iter().map(id).collect(),
                component,
                controller,
                host,
            }
        }
    }

    pub fn of(instrument: Instrument) -> Self {
        let plugin = Self::new();
        plugin.set(Param::Instrument, f32::from(instrument as u8));
        plugin
    }

    pub fn info(&self, index: usize) -> ParameterInfo {
        ask(|out| unsafe { self.controller.getParameterInfo(index as i32, out) })
    }

    pub fn id(&self, param: Param) -> ParamID {
        self.ids[param as usize]
    }

    /// The id of a MIDI controller; 128 is pressure, and 129 the wheel.
    pub fn controller_id(&self, channel: i16, number: i16) -> ParamID {
        let mapping = self.controller.cast::<IMidiMapping>().unwrap();
        ask(|out| unsafe { mapping.getMidiControllerAssignment(0, channel, number, out) })
    }

    /// Tells the controller of a value, in the parameter's unit.
    pub fn set(&self, param: Param, value: f32) {
        let fraction = param.spec().to_fraction(value).into();
        assert_eq!(
            unsafe { self.controller.setParamNormalized(self.id(param), fraction) },
            kResultOk
        );
    }

    /// The point of automation that moves `param` to `value`, in its unit.
    pub fn point(&self, param: Param, value: f32) -> Cue {
        Cue::Point(self.id(param), param.spec().to_fraction(value).into())
    }

    /// The point that moves a MIDI controller of `channel` to a `value` from 0 to 127.
    pub fn control(&self, channel: i16, number: i16, value: u8) -> Cue {
        Cue::Point(
            self.controller_id(channel, number),
            f64::from(value) / 127.0,
        )
    }

    pub fn fraction(&self, param: Param) -> f64 {
        unsafe { self.controller.getParamNormalized(self.id(param)) }
    }

    /// What the host shows for `param`, with its unit.
    pub fn shown(&self, param: Param) -> String {
        let number = ask(|out| unsafe {
            self.controller
                .getParamStringByValue(self.id(param), self.fraction(param), out)
        });
        format!("{} {}", text(&number).trim(), param.spec().unit)
            .trim()
            .to_owned()
    }

    pub fn save(&self) -> Vec<u8> {
        let stream = Stream::new(&[], usize::MAX);
        assert_eq!(
            unsafe { self.component.getState(Stream::pointer(&stream)) },
            kResultOk
        );
        stream.bytes()
    }

    pub fn restore(&self, bytes: &[u8]) -> tresult {
        let stream = Stream::new(bytes, usize::MAX);
        unsafe { self.component.setState(Stream::pointer(&stream)) }
    }

    /// Starts the audio side, which takes at most `block` frames at a time.
    pub fn start(&self, block: usize) -> Audio {
        let mut setup = setup(RATE_HZ, block);
        unsafe {
            assert_eq!(self.processor.setupProcessing(&mut setup), kResultOk);
            assert_eq!(self.component.setActive(1), kResultOk);
            assert_eq!(self.processor.setProcessing(1), kResultOk);
        }
        Audio::new(self.processor.clone(), block)
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        self.host.echo_to(None);
        unsafe {
            self.processor.setProcessing(0);
            self.component.setActive(0);
            self.component.terminate();
        }
        if !std::thread::panicking() {
            self.host.assert_no_fault();
        }
    }
}
