//! A host that records what the editor tells it, and refuses a malformed gesture.

use crate::editor::{self, Edit};
use crate::shared::Shared;
use dsp_core::Param;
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
}

impl editor::Host for Host {
    fn edit(&self, edit: Edit) {
        let mut log = self.log.lock().unwrap();
        let (call, param, must_be_held) = match edit {
            Edit::Begin(param) => (Call::Begin(param), param, false),
            Edit::Move(param, _) => (Call::Set(param), param, true),
            Edit::End(param) => (Call::End(param), param, true),
        };
        assert_eq!(
            log.held.contains(&param),
            must_be_held,
            "{call:?} after {:?}",
            log.calls
        );
        log.calls.push(call);
        match (edit, &mut log.waiting) {
            (Edit::Begin(_), _) => log.held.push(param),
            (Edit::Move(_, fraction), Some(waiting)) => waiting.push((param, fraction)),
            (Edit::Move(_, fraction), None) => self.shared.params.set_fraction(param, fraction),
            (Edit::End(_), _) => log.held.retain(|&held| held != param),
        }
    }
}
