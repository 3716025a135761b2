//! The editor's one way to change the instrument: each change is one host gesture and one step of undo.

use super::history::{History, Patch};
use crate::preset::Preset;
use crate::shared::{Shared, Tunings};
use crate::tuning::Tuning;
use dsp_core::{Param, Settings};
use nice_plug::context::gui::GuiContext;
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
    over: f32,
    /// The audio thread's pulse and egui's clock, at the first pass after it was let go.
    since: Option<(u32, f64)>,
}

pub struct Controls {
    pub shared: Arc<Shared>,
    host: GuiContext,
    history: Arc<Mutex<History>>,
    sent: Vec<Option<Sent>>,
    /// The parameters that the editor has hold of, with their values before.
    held: Vec<(Param, f32)>,
    end: End,
    /// An error or advice that the window shows until it is dismissed.
    pub notice: Option<String>,
}

impl Controls {
    pub fn new(shared: Arc<Shared>, host: GuiContext, history: Arc<Mutex<History>>) -> Self {
        Self {
            shared,
            host,
            history,
            sent: vec![None; Param::ALL.len()],
            held: Vec::new(),
            end: End::MouseUp,
            notice: None,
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
    pub fn update(&mut self, context: &egui::Context, pulse: u32) {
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
            let hosts = self.shared.params.value(param);
            self.sent[param as usize].take_if(|sent| {
                if is_held {
                    return false;
                }
                let (pulse_then, then_s) = *sent.since.get_or_insert((pulse, now_s));
                let wait_s = then_s + ECHO_S - now_s;
                if wait_s > 0.0 {
                    context.request_repaint_after_secs(wait_s as f32);
                }
                hosts != sent.over || (wait_s <= 0.0 && pulse != pulse_then)
            });
        }
    }

    pub fn load(&mut self, preset: &Preset) {
        self.finish();
        let before = self.everything();
        let settings = preset.settings(&self.settings());
        // Every one is sent: a host that is not processing may still hold an earlier window's values.
        for &param in Param::ALL {
            let params = &self.shared.params;
            let setter = self.host.param_setter();
            params.begin(&setter, param);
            params.set(&setter, param, settings.get(param));
            params.end(&setter, param);
            self.remember(param, settings.get(param));
        }
        self.shared.retune(Tunings {
            from_preset: preset.tuning.clone(),
            ..self.shared.tunings()
        });
        self.shared.set_preset_name(&preset.name);
        let after = self.everything();
        self.history().record(before, after);
    }

    pub fn set_tuning(&mut self, tuning: Tuning) {
        self.finish();
        let before = self.tunings();
        self.shared.retune(Tunings {
            own: tuning,
            from_preset: None,
        });
        self.history().record(before, self.tunings());
    }

    pub fn can_undo(&self) -> bool {
        self.history().can_undo() || !self.held.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        self.history().can_redo()
    }

    /// Takes a step back or forth: [`History::undo`] or [`History::redo`].
    pub fn retrace(&mut self, step: fn(&mut History) -> Option<Patch>) {
        self.finish();
        let Some(patch) = step(&mut self.history()) else {
            return;
        };
        for (param, value) in patch.values {
            self.adjust(param, value);
            self.let_go();
        }
        if let Some(tunings) = patch.tunings {
            self.shared.retune(tunings);
        }
        if let Some(name) = patch.preset_name {
            self.shared.set_preset_name(&name);
        }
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
                self.shared.params.begin(&self.host.param_setter(), param);
                self.held.push((param, before));
            }
            self.shared
                .params
                .set(&self.host.param_setter(), param, value);
            self.remember(param, value);
        }
    }

    fn remember(&mut self, param: Param, value: f32) {
        self.sent[param as usize] = Some(Sent {
            value,
            over: self.shared.params.value(param),
            since: None,
        });
    }

    /// Ends the gesture, and gives the values from before it.
    fn let_go(&mut self) -> Vec<(Param, f32)> {
        self.held
            .iter()
            .for_each(|&(param, _)| self.shared.params.end(&self.host.param_setter(), param));
        self.end = End::MouseUp;
        std::mem::take(&mut self.held)
    }

    fn finish(&mut self) {
        let before = self.let_go();
        let after = before
            .iter()
            .map(|&(param, _)| (param, self.value(param)))
            .collect();
        self.history().record(
            Patch {
                values: before,
                ..Patch::default()
            },
            Patch {
                values: after,
                ..Patch::default()
            },
        );
    }

    fn tunings(&self) -> Patch {
        Patch {
            tunings: Some(self.shared.tunings()),
            ..Patch::default()
        }
    }

    fn everything(&self) -> Patch {
        let values = Param::ALL
            .iter()
            .map(|&param| (param, self.value(param)))
            .collect();
        Patch {
            values,
            preset_name: Some(self.shared.preset_name()),
            ..self.tunings()
        }
    }

    /// Only windows take this lock.
    fn history(&self) -> MutexGuard<'_, History> {
        let mut history = self.history.lock().unwrap_or_else(PoisonError::into_inner);
        history.follow(self.shared.loads());
        history
    }
}

impl Drop for Controls {
    fn drop(&mut self) {
        self.let_go_of_all();
    }
}
