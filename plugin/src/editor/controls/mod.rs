//! The editor's one way to change the instrument: each change is one host gesture and one step of undo.

mod sounds;

use super::history::Patch;
use super::host::{Edit, Host};
use super::memory::Memory;
use super::notice::Notice;
use crate::shared::{Binding, Shared};
use dsp_core::{Param, Settings};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A pause of the wheel that ends its gesture.
const WHEEL_REST_S: f64 = 0.5;

/// A host that is processing has taken a value, or overruled it, within this time.
const ECHO_S: f64 = 0.3;

/// What ends a gesture.
#[derive(Clone, Copy, PartialEq)]
enum End {
    MouseUp,
    /// A time on egui's clock.
    At(f64),
}

/// A value sent to the host, which does not come back while the host is not processing.
#[derive(Clone, Copy)]
struct Sent {
    value: f32,
    /// What the host had then. Once it has anything else, it has spoken.
    replaced: f32,
    /// The first pass after it was let go.
    since: Option<Moment>,
}

#[derive(Clone, Copy)]
struct Moment {
    /// The audio thread's count.
    blocks: u32,
    /// On egui's clock.
    time_s: f64,
}

pub struct Controls {
    pub shared: Arc<Shared>,
    host: Arc<dyn Host>,
    memory: Arc<Mutex<Memory>>,
    sent: Vec<Option<Sent>>,
    /// The parameters that the editor has hold of, with their values before.
    held: Vec<(Param, f32)>,
    /// Likewise for links.
    rebound: Vec<(Param, Option<Binding>)>,
    end: End,
    random: fastrand::Rng,
    pub notice: Option<Notice>,
    /// Whether the list of links is open. Any knob's menu can open it.
    pub shows_links: bool,
}

impl Controls {
    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>, memory: Arc<Mutex<Memory>>) -> Self {
        Self {
            shared,
            host,
            memory,
            sent: vec![None; Param::ALL.len()],
            held: Vec::new(),
            end: End::MouseUp,
            rebound: Vec::new(),
            random: fastrand::Rng::new(),
            notice: None,
            shows_links: false,
        }
    }

    pub fn value(&self, param: Param) -> f32 {
        self.sent[param as usize].map_or_else(|| self.shared.params.value(param), |sent| sent.value)
    }

    /// How far along its knob `param` is.
    pub fn fraction(&self, param: Param) -> f32 {
        param.spec().to_fraction(self.value(param))
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        Param::ALL
            .iter()
            .for_each(|&param| settings.set(param, self.value(param)));
        settings
    }

    /// A whole gesture.
    pub fn set(&mut self, param: Param, value: f32) {
        self.finish();
        self.adjust(param, value);
        self.finish();
        self.notice = None;
    }

    /// Part of a gesture that lasts until the mouse button comes up.
    pub fn drag(&mut self, param: Param, fraction: f32) {
        if self.end != End::MouseUp {
            self.finish();
        }
        self.adjust(param, param.spec().at_fraction(fraction.clamp(0.0, 1.0)));
    }

    /// Part of a gesture that lasts until the wheel rests.
    pub fn wheel(&mut self, param: Param, value: f32, now_s: f64) {
        if !self.holds(param) {
            self.finish();
        }
        self.adjust(param, value);
        self.end = End::At(now_s + WHEEL_REST_S);
    }

    /// Before each pass over the window: ends a gesture whose time has come, and heeds the host.
    pub fn update(&mut self, context: &egui::Context, blocks: u32) {
        let (now_s, is_down) = context.input(|input| (input.time, input.pointer.primary_down()));
        match self.end {
            End::At(end_s) if now_s < end_s => {
                context.request_repaint_after_secs((end_s - now_s) as f32)
            }
            End::MouseUp if is_down => {}
            _ => self.finish(),
        }
        for &param in Param::ALL {
            let is_held = self.holds(param);
            let in_host = self.shared.params.value(param);
            self.sent[param as usize].take_if(|sent| {
                if is_held {
                    return false;
                }
                let since = *sent.since.get_or_insert(Moment {
                    blocks,
                    time_s: now_s,
                });
                let wait_s = since.time_s + ECHO_S - now_s;
                if wait_s > 0.0 {
                    context.request_repaint_after_secs(wait_s as f32);
                }
                let is_overruled = wait_s <= 0.0 && blocks != since.blocks;
                in_host != sent.replaced || is_overruled
            });
        }
        let sound = self.sound();
        self.memory().see(sound);
    }

    /// Part of a change of a link that lasts until the mouse button comes up.
    pub fn drag_binding(&mut self, param: Param, binding: Option<Binding>) {
        if self.end != End::MouseUp {
            self.finish();
        }
        if self.rebound.iter().all(|&(other, _)| other != param) {
            self.rebound.push((param, self.shared.learn.binding(param)));
        }
        self.shared.learn.bind(param, binding);
    }

    /// Changes or removes links, as one step of undo.
    pub fn rebind(&mut self, bindings: impl IntoIterator<Item = (Param, Option<Binding>)>) {
        self.finish();
        for (param, binding) in bindings {
            self.drag_binding(param, binding);
        }
        self.finish();
    }

    pub fn complain(&mut self, error: String) {
        self.notice = Some(Notice::Error(error));
    }

    /// Shows a failure. A success ends the last message.
    pub fn report<T>(&mut self, result: anyhow::Result<T>) -> Option<T> {
        self.notice = None;
        result
            .map_err(|error| self.complain(format!("{error:#}")))
            .ok()
    }

    pub fn can_undo(&self) -> bool {
        self.memory().history.can_undo() || !self.held.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        self.memory().history.can_redo()
    }

    /// A window that goes in mid-drag must not leave the host's gesture open, nor MIDI learn
    /// waiting unseen for the next wheel or pedal.
    pub fn let_go_of_all(&mut self) {
        self.finish();
        self.shared.learn.arm(None);
    }

    fn holds(&self, param: Param) -> bool {
        self.held.iter().any(|&(held, _)| held == param)
    }

    /// A gesture begins with its first change, so a click that changes nothing tells the host nothing.
    fn adjust(&mut self, param: Param, value: f32) {
        let before = self.value(param);
        let value = param.spec().mend(value);
        if value != before {
            if !self.holds(param) {
                self.host.edit(Edit::Begin(param));
                self.held.push((param, before));
            }
            self.send(param, value);
        }
    }

    fn send(&mut self, param: Param, value: f32) {
        self.host
            .edit(Edit::Move(param, param.spec().to_fraction(value)));
        self.sent[param as usize] = Some(Sent {
            value,
            replaced: self.shared.params.value(param),
            since: None,
        });
    }

    /// Ends the gesture, and gives the values from before it.
    fn let_go(&mut self) -> Vec<(Param, f32)> {
        self.held
            .iter()
            .for_each(|&(param, _)| self.host.edit(Edit::End(param)));
        self.end = End::MouseUp;
        std::mem::take(&mut self.held)
    }

    fn finish(&mut self) {
        let before = Patch {
            values: self.let_go(),
            bindings: std::mem::take(&mut self.rebound),
            ..Patch::default()
        };
        let value = |&(param, _): &(Param, _)| (param, self.value(param));
        let binding = |&(param, _): &(Param, _)| (param, self.shared.learn.binding(param));
        let after = Patch {
            values: before.values.iter().map(value).collect(),
            bindings: before.bindings.iter().map(binding).collect(),
            ..Patch::default()
        };
        if self.memory().history.record(before, after) {
            self.notice = None;
        }
    }

    /// Only windows take this lock.
    fn memory(&self) -> MutexGuard<'_, Memory> {
        let mut memory = self.memory.lock().unwrap_or_else(PoisonError::into_inner);
        memory.follow(self.shared.loads());
        memory
    }
}

impl Drop for Controls {
    fn drop(&mut self) {
        self.let_go_of_all();
    }
}
