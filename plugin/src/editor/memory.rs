//! What an instance's editor remembers while its window is closed. A project stores none of it.

use super::history::History;
use crate::preset::plain_name;
use crate::tuning::Tuning;
use dsp_core::{Instrument, Param, Settings};

/// What a preset gives, as it stands after any edits. Its set-up parameters do not count.
#[derive(Clone, PartialEq)]
pub struct Sound {
    pub settings: Settings,
    /// The one that its preset has laid over the player's own.
    pub tuning: Option<Tuning>,
    pub preset_name: String,
}

impl Sound {
    /// What a new instance plays once `instrument` is chosen.
    pub fn plain(instrument: Instrument) -> Self {
        let mut settings = Settings::default();
        settings.set(Param::Instrument, f32::from(instrument as u8));
        Self {
            settings,
            tuning: None,
            preset_name: plain_name(instrument),
        }
    }
}

/// Two sounds, A and B, of which one is heard.
#[derive(Clone, Default, PartialEq)]
pub struct Comparison {
    pub is_on_b: bool,
    /// The one that is not heard. There is none until the first switch or copy.
    pub other: Option<Sound>,
}

#[derive(Default)]
pub struct Memory {
    pub history: History,
    pub comparison: Comparison,
    /// The sound of each instrument that has been left.
    left: Vec<Sound>,
    /// The sound at the last pass.
    seen: Option<Sound>,
    /// The number of the host's state on which all this builds.
    state: u64,
}

impl Memory {
    /// Forgets everything if the host has loaded another state, to which it does not belong.
    pub fn follow(&mut self, state: u64) {
        if state != self.state {
            *self = Self {
                state,
                ..Self::default()
            };
        }
    }

    /// Notes the present sound. Whatever has changed the instrument, the one before is kept.
    pub fn see(&mut self, sound: Sound) {
        let instrument = sound.settings.instrument();
        let before = self.seen.replace(sound);
        if let Some(before) = before.filter(|before| before.settings.instrument() != instrument) {
            let was = before.settings.instrument();
            self.left.retain(|left| left.settings.instrument() != was);
            self.left.push(before);
        }
    }

    /// `instrument` as it was last left, or else plain.
    pub fn recall(&self, instrument: Instrument) -> Sound {
        let mut left = self.left.iter();
        left.find(|sound| sound.settings.instrument() == instrument)
            .map_or_else(|| Sound::plain(instrument), Sound::clone)
    }
}
