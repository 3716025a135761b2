//! What the engine asks of an instrument, and of an effect.

use crate::TICK;
use crate::params::Settings;
use crate::player::{Context, Note, NoteState};
use crate::scene::Scene;
use fearless_simd::Level;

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

/// An instrument as the engine drives it. It starts as zeroed memory, and nothing here allocates.
pub(crate) trait Model {
    /// Brings every part to rest with these settings, ready for a note after silence. `seed`
    /// counts the silences since the engine was reset.
    fn wake(&mut self, context: Context<'_>, seed: u64);

    /// Starts a note at the next sample.
    fn play(&mut self, context: Context<'_>, note: NoteState);

    /// Strikes a part at the next sample.
    fn strike(&mut self, context: Context<'_>, target: Target, velocity: f32);

    /// Follows the settings and the notes. Called every [`TICK`](crate::TICK) samples.
    fn tick(&mut self, context: Context<'_>);

    /// Writes the next samples, which never reach past the next tick.
    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]);

    /// Whether a player still feeds it, so that it must stay awake even if it is silent.
    fn is_driven(&self) -> bool {
        false
    }

    /// Whether a string still rings as `note`.
    fn rings(&self, note: Note) -> bool;

    /// Pictures its state.
    fn draw(&self, scene: &mut Scene);
}

/// A tick of the left and the right sound.
pub(crate) type Stereo = [[f32; TICK]; 2];

/// What the instruments' sound can pass through.
pub(crate) trait Effect {
    /// The factor on its input.
    fn send(settings: &Settings) -> f32;

    /// The factor on the sound that passes it by.
    fn direct(_: &Settings) -> f32 {
        1.0
    }

    /// Comes to rest with these settings.
    fn wake(&mut self, level: Level, settings: &Settings);

    /// Takes a tick, and writes its own sound in the next.
    fn process(&mut self, level: Level, settings: &Settings, input: &Stereo, output: &mut Stereo);
}
