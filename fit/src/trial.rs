//! The plan's preset, played on one draft of the design.

use crate::design::Draft;
use crate::plan::Plan;
use anyhow::Result;
use dsp_core::bench::{Design, try_design};
use dsp_core::{Param, Settings};
use measure::{Line, Rig, Signal};
use std::cell::RefCell;
use std::sync::OnceLock;

/// A draft may be far too loud, and the limiter must not shape it.
const TURNED_DOWN_DB: f32 = 24.0;
/// The velocities at which the keys are checked.
pub const VELOCITIES: [u8; 2] = [100, 127];

/// A key without the room.
#[derive(Clone, Copy)]
pub struct Key {
    pub cents: f64,
    pub level_db: f64,
}

#[derive(Clone, Copy)]
pub struct Phrase {
    pub lufs: f64,
    pub peak_db: f64,
}

/// It plays each key and the phrase only once, and only if they are asked for.
pub struct Trial {
    design: &'static Design,
    preset: Settings,
    keys: [[OnceLock<Key>; 128]; VELOCITIES.len()],
    phrase: OnceLock<Phrase>,
}

impl Trial {
    pub fn new(plan: &Plan, draft: &Draft) -> Result<Self> {
        Ok(Self {
            design: draft.build()?,
            preset: plan.settings,
            keys: VELOCITIES.map(|_| std::array::from_fn(|_| OnceLock::new())),
            phrase: OnceLock::new(),
        })
    }

    /// Lets `play` use a rig with these `settings`.
    fn with<T>(&self, mut settings: Settings, play: impl FnOnce(&mut Rig) -> T) -> T {
        thread_local!(static RIG: RefCell<Rig> = RefCell::new(Rig::of(Settings::default())));
        try_design(&mut settings, self.design);
        settings.set(Param::Output, settings.get(Param::Output) - TURNED_DOWN_DB);
        RIG.with_borrow_mut(|rig| play(rig.restart(settings)))
    }

    /// The same with the preset, without its room.
    pub fn dry<T>(&self, play: impl FnOnce(&mut Rig) -> T) -> T {
        let mut settings = self.preset;
        settings.set(Param::Room, 0.0);
        self.with(settings, play)
    }

    /// A note as the preset ships, but for its vibrato.
    pub fn play(&self, key: u8, velocity: u8, seconds: f64) -> Signal {
        let mut settings = self.preset;
        settings.set(Param::Vibrato, 0.0);
        self.with(settings, |rig| rig.play(key, velocity, seconds).left())
    }

    /// `key` at one of [`VELOCITIES`], by its place there.
    pub fn key(&self, key: u8, stroke: usize) -> Key {
        *self.keys[stroke][usize::from(key)].get_or_init(|| {
            if self.preset.is_bowed() {
                // The hand's moves would not average out in so short a note.
                let sound = self.dry(|rig| {
                    rig.as_old_work()
                        .set(Param::Variation, 0.0)
                        .set(Param::Vibrato, 0.0);
                    rig.play(key, VELOCITIES[stroke], 0.7)
                });
                return Key {
                    cents: Line::of(&sound.mono().part(0.3, 0.7), key).cents(),
                    level_db: sound.level_db(0.3, 0.7),
                };
            }
            let sound = self.dry(|rig| rig.play(key, VELOCITIES[stroke], 0.46));
            Key {
                cents: sound.mono().plucked_cents(key),
                level_db: sound.level_db(0.0, 0.3),
            }
        })
    }

    pub fn phrase_with(&self, settings: Settings) -> Phrase {
        let sound = self.with(settings, Rig::phrase);
        Phrase {
            lufs: sound.lufs() + f64::from(TURNED_DOWN_DB),
            peak_db: sound.peak_db() + f64::from(TURNED_DOWN_DB),
        }
    }

    pub fn phrase(&self) -> Phrase {
        *self.phrase.get_or_init(|| self.phrase_with(self.preset))
    }
}
