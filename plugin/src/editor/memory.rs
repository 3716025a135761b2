//! What an instance's editor remembers while its window is closed. A project stores none of it.

use super::history::History;
use super::sound::{Comparison, Sound};
use dsp_core::Instrument;

#[derive(Default)]
pub struct Memory {
    pub history: History,
    pub comparison: Comparison,
    /// The sound of each instrument that has been left.
    last_sounds: Vec<Sound>,
    /// The sound at the last pass.
    seen: Option<Sound>,
    /// How many states the host had loaded when all this began.
    loads: u64,
}

impl Memory {
    /// Forgets everything if the host has loaded another state, to which it does not belong.
    pub fn follow(&mut self, loads: u64) {
        if loads != self.loads {
            *self = Self {
                loads,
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
            self.last_sounds
                .retain(|last| last.settings.instrument() != was);
            self.last_sounds.push(before);
        }
    }

    /// `instrument` as it was last left, or else plain.
    pub fn recall(&self, instrument: Instrument) -> Sound {
        let mut sounds = self.last_sounds.iter();
        sounds
            .find(|sound| sound.settings.instrument() == instrument)
            .map_or_else(|| Sound::plain(instrument), Sound::clone)
    }
}
