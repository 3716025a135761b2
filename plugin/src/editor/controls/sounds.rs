//! Changes of the whole sound or of its tuning, each of which is one step of undo.

use super::Controls;
use crate::editor::Edit;
use crate::editor::history::{History, Patch};
use crate::editor::sound::{Comparison, Sound};
use crate::editor::vary::vary;
use crate::preset::Preset;
use crate::shared::Tunings;
use crate::tuning::Tuning;
use dsp_core::{Instrument, Param, Settings};

impl Controls {
    pub fn load(&mut self, preset: &Preset) {
        self.load_on_root(preset, None);
    }

    /// The same for an entry of the set list, which may have a `root`.
    pub fn load_on_root(&mut self, preset: &Preset, root: Option<f32>) {
        self.step(|controls| {
            let mut settings = preset.settings(&controls.settings());
            root.inspect(|&root| settings.set(Param::Root, root));
            controls.shared.begin_new_sound();
            // Every one is sent: a host that is not processing may still hold an earlier window's values.
            for &param in Param::ALL {
                controls.host.edit(Edit::Begin(param));
                controls.send(param, settings.get(param));
                controls.host.edit(Edit::End(param));
            }
            controls
                .shared
                .name_sound(&preset.name, preset.tuning.clone());
        });
    }

    pub fn set_tuning(&mut self, tuning: Tuning) {
        self.step(|controls| {
            controls.shared.retune(Tunings {
                own: tuning,
                from_preset: None,
            })
        });
    }

    /// Gives `instrument` as it was last left, or plain.
    pub fn switch_to(&mut self, instrument: Instrument) {
        if instrument != self.settings().instrument() {
            let sound = self.memory().recall(instrument);
            self.step(|controls| controls.put(sound));
        }
    }

    pub fn vary(&mut self) {
        let settings = vary(&self.settings(), &mut self.random.fork());
        self.step(|controls| controls.put_values(&settings));
    }

    /// Whether B is heard, and not A.
    pub fn is_on_b(&self) -> bool {
        self.memory().comparison.is_on_b
    }

    /// Changes from A to B, or back. At first, B is a copy of A.
    pub fn compare(&mut self) {
        self.step(|controls| {
            let turned = Comparison {
                is_on_b: !controls.is_on_b(),
                other: Some(controls.sound()),
            };
            let before = std::mem::replace(&mut controls.memory().comparison, turned);
            if let Some(sound) = before.other {
                controls.put(sound);
            }
        });
    }

    /// Makes the side that is not heard a copy of the one that is.
    pub fn copy_to_other(&mut self) {
        let sound = self.sound();
        self.step(|controls| controls.memory().comparison.other = Some(sound));
    }

    /// Takes a step back or forth: [`History::undo`] or [`History::redo`].
    pub fn retrace(&mut self, step: fn(&mut History) -> Option<Patch>) {
        self.finish();
        let Some(patch) = step(&mut self.memory().history) else {
            return;
        };
        if patch.preset_name.is_some() || patch.comparison.is_some() {
            self.shared.begin_new_sound();
        }
        for (param, value) in patch.values {
            self.adjust(param, value);
            self.let_go();
        }
        for (param, binding) in patch.bindings {
            self.shared.learn.bind(param, binding);
        }
        if let Some(tunings) = patch.tunings {
            self.shared.retune(tunings);
        }
        if let Some(name) = patch.preset_name {
            self.shared.set_preset_name(&name);
        }
        if let Some(comparison) = patch.comparison {
            self.memory().comparison = comparison;
        }
        self.notice = None;
    }

    pub(super) fn sound(&self) -> Sound {
        Sound {
            settings: self.settings(),
            tuning: self.shared.tunings().from_preset,
            preset_name: self.shared.preset_name(),
        }
    }

    fn step(&mut self, change: impl FnOnce(&mut Self)) {
        self.finish();
        let before = self.everything();
        change(self);
        let after = self.everything();
        self.memory().history.record(before, after);
        self.notice = None;
    }

    fn put(&mut self, sound: Sound) {
        self.shared.begin_new_sound();
        self.put_values(&sound.settings);
        self.shared.name_sound(&sound.preset_name, sound.tuning);
    }

    /// The host hears only of those that change, and the set-up stays.
    fn put_values(&mut self, settings: &Settings) {
        for &param in Param::ALL.iter().filter(|&&param| !param.spec().is_set_up) {
            self.adjust(param, settings.get(param));
            self.let_go();
        }
    }

    fn everything(&self) -> Patch {
        let value = |&param: &Param| (param, self.value(param));
        Patch {
            values: Param::ALL.iter().map(value).collect(),
            bindings: Vec::new(),
            tunings: Some(self.shared.tunings()),
            preset_name: Some(self.shared.preset_name()),
            comparison: Some(self.memory().comparison.clone()),
        }
    }
}
