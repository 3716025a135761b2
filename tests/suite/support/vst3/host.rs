//! The host as a plugin calls it: the handler, the editor's frame, and the run loop.

use std::sync::{Mutex, MutexGuard};
use std::thread::{self, ThreadId};
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(ParamID),
    Edit(ParamID, ParamValue),
    End(ParamID),
    Restart(i32),
    Dirty,
    Resize([u32; 2]),
}

#[derive(Default)]
struct Log {
    calls: Vec<Call>,
    /// A panic cannot pass back through the plugin, so faults are kept for later.
    faults: Vec<String>,
    held: Vec<ParamID>,
    /// It is given each edit back before `performEdit` returns, as in JUCE's hosts.
    echoed: Option<ComPtr<IEditController>>,
    is_echoing: bool,
    timers: Vec<ComPtr<ITimerHandler>>,
    readers: Vec<(ComPtr<IEventHandler>, FileDescriptor)>,
}

pub struct Host {
    ui_thread: ThreadId,
    log: Mutex<Log>,
}

impl Class for Host {
    type Interfaces = (IComponentHandler, IComponentHandler2, IPlugFrame, IRunLoop);
}

impl Host {
    pub(super) fn new() -> Self {
        Self {
            ui_thread: thread::current().id(),
            log: Mutex::default(),
        }
    }

    pub fn take_calls(&self) -> Vec<Call> {
        std::mem::take(&mut self.log.lock().unwrap().calls)
    }

    pub(super) fn echo_to(&self, controller: Option<ComPtr<IEditController>>) {
        self.log.lock().unwrap().echoed = controller;
    }

    /// One turn of the UI thread's loop.
    #[cfg_attr(target_os = "macos", expect(dead_code))]
    pub fn run_loop(&self) {
        let (timers, readers) = {
            let log = self.log.lock().unwrap();
            (log.timers.clone(), log.readers.clone())
        };
        timers.iter().for_each(|timer| unsafe { timer.onTimer() });
        readers
            .iter()
            .for_each(|(reader, file)| unsafe { reader.onFDIsSet(*file) });
    }

    /// For when the plugin has ended.
    pub(super) fn assert_no_fault(&self) {
        let log = self.log.lock().unwrap();
        assert_eq!(log.faults, [""; 0]);
        assert_eq!(log.held, [0; 0], "a gesture never ended");
        assert!(log.timers.is_empty(), "a timer outlives the plugin");
        assert!(log.readers.is_empty(), "a watched file outlives the plugin");
    }

    /// The log, after the check that `method` came on the UI thread.
    fn enter(&self, method: &str) -> MutexGuard<'_, Log> {
        let mut log = self.log.lock().unwrap();
        if thread::current().id() != self.ui_thread {
            log.faults
                .push(format!("{method} came from the wrong thread"));
        }
        log
    }

    fn record(&self, call: Call) -> tresult {
        let mut log = self.enter(&format!("{call:?}"));
        let is_in_order = match call {
            Call::Begin(id) => !log.held.contains(&id),
            Call::Edit(id, _) | Call::End(id) => log.held.contains(&id),
            _ => true,
        };
        if !is_in_order || log.is_echoing {
            log.faults
                .push(format!("{call:?} breaks the order of a gesture"));
        }
        match call {
            Call::Begin(id) => log.held.push(id),
            Call::End(id) => log.held.retain(|&held| held != id),
            _ => {}
        }
        log.calls.push(call);
        kResultOk
    }
}

impl IComponentHandlerTrait for Host {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.record(Call::Begin(id))
    }

    unsafe fn performEdit(&self, id: ParamID, value: ParamValue) -> tresult {
        let result = self.record(Call::Edit(id, value));
        let echoed = self.log.lock().unwrap().echoed.clone();
        if let Some(controller) = echoed {
            self.log.lock().unwrap().is_echoing = true;
            unsafe { controller.setParamNormalized(id, value) };
            self.log.lock().unwrap().is_echoing = false;
        }
        result
    }

    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.record(Call::End(id))
    }

    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        self.record(Call::Restart(flags))
    }
}

impl IComponentHandler2Trait for Host {
    unsafe fn setDirty(&self, _is_dirty: TBool) -> tresult {
        self.record(Call::Dirty)
    }

    unsafe fn requestOpenEditor(&self, _name: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}

impl IPlugFrameTrait for Host {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        unsafe {
            let ViewRect {
                left,
                top,
                right,
                bottom,
            } = *size;
            self.record(Call::Resize([(right - left) as u32, (bottom - top) as u32]));
            ComRef::from_raw(view).unwrap().onSize(size)
        }
    }
}

impl IRunLoopTrait for Host {
    unsafe fn registerTimer(
        &self,
        timer: *mut ITimerHandler,
        _interval_ms: TimerInterval,
    ) -> tresult {
        let timer = unsafe { ComRef::from_raw(timer) }.unwrap().to_com_ptr();
        self.enter("registerTimer").timers.push(timer);
        kResultOk
    }

    unsafe fn unregisterTimer(&self, timer: *mut ITimerHandler) -> tresult {
        self.enter("unregisterTimer")
            .timers
            .retain(|known| known.as_ptr() != timer);
        kResultOk
    }

    unsafe fn registerEventHandler(
        &self,
        reader: *mut IEventHandler,
        file: FileDescriptor,
    ) -> tresult {
        let reader = unsafe { ComRef::from_raw(reader) }.unwrap().to_com_ptr();
        self.enter("registerEventHandler")
            .readers
            .push((reader, file));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, reader: *mut IEventHandler) -> tresult {
        self.enter("unregisterEventHandler")
            .readers
            .retain(|(known, _)| known.as_ptr() != reader);
        kResultOk
    }
}
