//! A picture of the simulation's state, for a display.

use crate::params::Instrument;
use bytemuck::Zeroable;
use core::ops::Range;

/// What the chosen instrument is doing at one instant; see [`Engine::draw`](crate::Engine::draw).
///
/// Displacements are scaled so that a loud note reaches about ±1, and are not clipped.
#[derive(Clone, Copy, Debug, Zeroable)]
#[non_exhaustive]
pub struct Scene {
    /// The instrument in the picture.
    pub instrument: Instrument,
    /// The keyswitch in force, as a MIDI key: the last one pressed, or the one that the parameter
    /// selects. Zero on an instrument that has none.
    pub keyswitch: u8,
    /// Bit `n` is set while key `n` is held, by a finger or by the pedal.
    pub held_keys: u128,
    pub(crate) bows: [BowScene; MAX_STRINGS],
    pub(crate) strings: [StringScene; MAX_STRINGS],
    pub(crate) string_count: usize,
    pub(crate) surfaces: [[[f32; SURFACE_POINTS]; SURFACE_POINTS]; 2],
    pub(crate) springs: [[f32; SPRING_POINTS]; 2],
}

const MAX_STRINGS: usize = 32;
pub(crate) const STRING_POINTS: usize = 48;
pub(crate) const SURFACE_POINTS: usize = 24;
pub(crate) const SPRING_POINTS: usize = 96;
/// Beyond these, a string no longer slips once in every period.
const SINGING_SLIPS: Range<f32> = 0.5..1.5;
const SINGING_ROUGHNESS: f32 = 0.05;

/// One string.
#[derive(Clone, Copy, Debug, Zeroable)]
#[non_exhaustive]
pub struct StringScene {
    /// The pitch to which it is tuned or stopped, as a MIDI key with a fraction.
    pub pitch: f32,
    /// The vibrating share of its length, from the bridge to the finger: 1 for an open string.
    pub stop: f32,
    pub(crate) shape: [f32; STRING_POINTS],
}

/// One bow.
#[derive(Clone, Copy, Debug, Zeroable)]
#[non_exhaustive]
pub struct BowScene {
    /// Whether it is on its string.
    pub down: bool,
    /// Bow Force for this note with its pressure, from 0 to 1.
    pub force: f32,
    /// Bow Position for this note with its timbre, from 0 to 1.
    pub position: f32,
    /// How often the string slips in a period, averaged over the last few: 1 when it sings, 2 or
    /// more when it whistles, 0 when it never sticks.
    pub slips: f32,
    /// How far the time between slips strays from a period, as a share of one, averaged likewise:
    /// under 0.05 when it sings.
    pub roughness: f32,
}

impl Default for Scene {
    fn default() -> Self {
        Self::zeroed()
    }
}

impl Scene {
    /// The strings, lowest first on the shamisen (three) and the yaybahar (two). The other
    /// instruments list those that sound.
    pub fn strings(&self) -> &[StringScene] {
        &self.strings[..self.string_count]
    }

    /// The bows, one for each of the [`strings`](Self::strings), and never fewer than two.
    pub fn bows(&self) -> &[BowScene] {
        &self.bows[..self.string_count.max(2)]
    }

    /// The displacement of a skin or plate at `along` and `across`, each from 0 to 1.
    ///
    /// Surface 0 is the shamisen's skin, with `along` from the tail to the neck; the plate, with
    /// `along` from bass to treble; or the left drum. Surface 1 is the right drum. A round drum
    /// fills the circle within this square.
    pub fn surface(&self, index: usize, along: f32, across: f32) -> f32 {
        self.surfaces.get(index).map_or(0.0, |rows| {
            let (row, rest) = locate(along, SURFACE_POINTS);
            sample(&rows[row], across) * (1.0 - rest) + sample(&rows[row + 1], across) * rest
        })
    }

    /// The displacement of spring 0 (left) or 1 at `along`, from 0 at the bridge to 1 at the drum.
    pub fn spring(&self, index: usize, along: f32) -> f32 {
        self.springs
            .get(index)
            .map_or(0.0, |points| sample(points, along))
    }

    /// Adds a string whose displacement is `shape`, if there is room.
    pub(crate) fn add_string(&mut self, pitch: f32, stop: f32, shape: impl Fn(f32) -> f32) {
        if let Some(string) = self.strings.get_mut(self.string_count) {
            *string = StringScene {
                pitch,
                stop,
                shape: trace(shape),
            };
            self.string_count += 1;
        }
    }

    /// The same for a string that has a `bow`.
    pub(crate) fn add_bowed_string(
        &mut self,
        pitch: f32,
        stop: f32,
        shape: impl Fn(f32) -> f32,
        bow: BowScene,
    ) {
        if let Some(place) = self.bows.get_mut(self.string_count) {
            *place = bow;
        }
        self.add_string(pitch, stop, shape);
    }
}

impl BowScene {
    /// The shares of Bow Force between which a bowed string sings, as measured. The player keeps
    /// within Schelleng's limits there, so they are the same at every speed and position.
    pub const SINGING_FORCES: Range<f32> = 0.24..0.84;

    /// Whether the string slips once in every period, and in time.
    pub fn sings(&self) -> bool {
        SINGING_SLIPS.contains(&self.slips) && self.roughness < SINGING_ROUGHNESS
    }
}

impl StringScene {
    /// The even steps from bridge to finger between which its shape is straight.
    pub const PIECES: usize = STRING_POINTS - 1;

    /// The displacement at `along`, from 0 at the bridge to 1 at the finger or nut.
    pub fn shape(&self, along: f32) -> f32 {
        sample(&self.shape, along)
    }
}

/// `shape` at `N` even steps from 0 to 1.
pub(crate) fn trace<T, const N: usize>(shape: impl Fn(f32) -> T) -> [T; N] {
    core::array::from_fn(|point| shape(point as f32 / (N - 1) as f32))
}

/// The interval among `points` in which `share` lies, and how far into it.
fn locate(share: f32, points: usize) -> (usize, f32) {
    let place = share.clamp(0.0, 1.0) * (points - 1) as f32;
    let index = (place as usize).min(points - 2);
    (index, place - index as f32)
}

fn sample(points: &[f32], share: f32) -> f32 {
    let (index, rest) = locate(share, points.len());
    points[index] * (1.0 - rest) + points[index + 1] * rest
}
