//! A host that records what the editor tells it, and refuses a malformed gesture.
#![allow(unsafe_code)]

use crate::shared::Shared;
use dsp_core::Param;
use nice_plug::context::gui::GuiContextInner;
use nice_plug::prelude::{ParamPtr, PluginApi, PluginState};
use std::sync::{Arc, Mutex};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(Param),
    /// One or more changes in a row.
    Set(Param),
    End(Param),
}

impl Call {
    pub fn gesture(param: Param) -> [Self; 3] {
        [Self::Begin(param), Self::Set(param), Self::End(param)]
    }
}

#[derive(Default)]
struct Log {
    calls: Vec<Call>,
    held: Vec<Param>,
    /// The changes that wait while the host is not processing.
    waiting: Option<Vec<(Param, f32)>>,
}

pub struct Host {
    shared: Arc<Shared>,
    log: Mutex<Log>,
}

impl Host {
    pub fn new(shared: Arc<Shared>) -> Arc<Self> {
        Arc::new(Self {
            shared,
            log: Mutex::default(),
        })
    }

    pub fn take_calls(&self) -> Vec<Call> {
        let mut calls = std::mem::take(&mut self.log.lock().unwrap().calls);
        calls.dedup();
        calls
    }

    pub fn automate(&self, param: Param, value: f32) {
        self.shared
            .params
            .set_fraction(param, param.spec().to_fraction(value));
    }

    pub fn suspend(&self) {
        self.log.lock().unwrap().waiting = Some(Vec::new());
    }

    pub fn resume(&self) {
        let waiting = self.log.lock().unwrap().waiting.take().unwrap();
        waiting
            .into_iter()
            .for_each(|(param, fraction)| self.shared.params.set_fraction(param, fraction));
    }

    /// Logs a call, which must find its parameter held or not.
    fn hear(&self, pointer: ParamPtr, call: fn(Param) -> Call, is_held: bool) -> Param {
        let param = self.shared.params.param_at(pointer).unwrap();
        let mut log = self.log.lock().unwrap();
        assert_eq!(
            log.held.contains(&param),
            is_held,
            "{:?} after {:?}",
            call(param),
            log.calls
        );
        log.calls.push(call(param));
        param
    }
}

impl GuiContextInner for Host {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Vst3
    }

    unsafe fn raw_begin_set_parameter(&self, pointer: ParamPtr) {
        let param = self.hear(pointer, Call::Begin, false);
        self.log.lock().unwrap().held.push(param);
    }

    unsafe fn raw_set_parameter_normalized(&self, pointer: ParamPtr, fraction: f32) {
        let param = self.hear(pointer, Call::Set, true);
        match &mut self.log.lock().unwrap().waiting {
            Some(waiting) => waiting.push((param, fraction)),
            None => self.shared.params.set_fraction(param, fraction),
        }
    }

    unsafe fn raw_end_set_parameter(&self, pointer: ParamPtr) {
        let param = self.hear(pointer, Call::End, true);
        self.log.lock().unwrap().held.retain(|&held| held != param);
    }

    fn get_state(&self) -> PluginState {
        panic!("the editor has no need of the whole state")
    }

    fn set_state(&self, _: PluginState) {
        panic!("this hangs an editor whose host is not processing")
    }

    fn request_restart(&self) {
        panic!("nothing in the editor needs a restart")
    }
}
