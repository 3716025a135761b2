//! The instruments: their parts in SI units, how those connect, and which string takes a key.

mod note;
mod shamisen;
mod soundboard;
mod voice;
mod waveguide;
mod yaybahar;

pub use note::Note;
pub(crate) use note::{MAX_NOTES, NoteHandle, NoteState, NoteTable};

#[cfg(feature = "bench")]
pub(crate) use yaybahar::{bow_place, bow_share};

use crate::params::{Instrument, Settings};
use crate::scene::Scene;
use fearless_simd::Level;

/// Keys that come within this time of each other are a chord.
pub(crate) const CHORD_S: f32 = 0.035;

/// A part of an instrument that can be struck.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A skin, drum or plate, numbered as in [`Scene::surface`](crate::Scene::surface).
    Surface(u8),
    /// A spring, numbered as in [`Scene::spring`](crate::Scene::spring).
    Spring(u8),
    /// An open string of the shamisen or the yaybahar, from 0 for the lowest. It is plucked.
    String(u8),
}

/// What an instrument reads when it is played or updated.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The vector kernels to use.
    pub level: Level,
    /// The smoothed parameters.
    pub settings: &'a Settings,
    /// Every note's present state.
    pub touches: &'a NoteTable,
    /// Whether any sustain pedal is down.
    pub pedal: bool,
}

/// An instrument as the engine drives it. It starts as zeroed memory, and nothing here allocates.
pub(crate) trait Model {
    /// Builds its tables. Called once, away from the audio thread.
    fn prepare(&mut self) {}

    /// Brings every part to rest with these settings, ready for a note after silence. `seed`
    /// counts the silences since the engine was reset.
    fn wake(&mut self, context: Context<'_>, seed: u64);

    /// Starts a note at the next sample.
    fn play(&mut self, context: Context<'_>, hand: NoteHandle);

    /// Strikes a part at the next sample.
    fn strike(&mut self, context: Context<'_>, target: Target, velocity: f32);

    /// Follows the settings and the notes. Called every [`TICK`](crate::TICK) samples.
    fn tick(&mut self, context: Context<'_>);

    /// Writes the next samples, which never reach past the next tick.
    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]);

    /// Whether a player's dynamics reach the model itself. Otherwise they set its level.
    fn takes_dynamics(&self) -> bool {
        false
    }

    /// Whether it is bowed, so that a player's pressure reaches the model itself.
    fn is_bowed(&self, _settings: &Settings) -> bool {
        false
    }

    /// Whether a player still feeds it, so that it must stay awake even if it is silent.
    fn is_driven(&self) -> bool {
        false
    }

    /// Whether a string still rings as `note`.
    fn rings(&self, note: Note) -> bool;

    /// Pictures its state.
    fn draw(&self, scene: &mut Scene);
}

/// Every instrument.
#[derive(bytemuck::Zeroable)]
pub(crate) struct Models {
    shamisen: shamisen::Shamisen,
    yaybahar: yaybahar::Yaybahar,
    soundboard: soundboard::Soundboard,
    waveguide: waveguide::Waveguide,
}

impl Models {
    pub(crate) fn get(&self, instrument: Instrument) -> &dyn Model {
        match instrument {
            Instrument::Shamisen => &self.shamisen,
            Instrument::Yaybahar => &self.yaybahar,
            Instrument::Soundboard => &self.soundboard,
            Instrument::Waveguide => &self.waveguide,
        }
    }

    pub(crate) fn get_mut(&mut self, instrument: Instrument) -> &mut dyn Model {
        match instrument {
            Instrument::Shamisen => &mut self.shamisen,
            Instrument::Yaybahar => &mut self.yaybahar,
            Instrument::Soundboard => &mut self.soundboard,
            Instrument::Waveguide => &mut self.waveguide,
        }
    }
}

/// The pitches of the strings that the chosen instrument shows at rest.
pub(crate) fn open_strings(settings: &Settings) -> &'static [f32] {
    match settings.instrument() {
        Instrument::Shamisen => shamisen::open_keys(settings),
        Instrument::Yaybahar => &yaybahar::OPEN_KEYS,
        Instrument::Soundboard | Instrument::Waveguide => &[],
    }
}
