//! What plays the strings.

use super::instrument::Instrument::Yaybahar;
use super::settings::Settings;
use super::table::Param;

/// What sets a string in motion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Zeroable)]
#[non_exhaustive]
#[repr(u8)]
pub enum ExciterKind {
    /// The instrument's own: a bachi, or whatever its own parameters choose.
    Own = 0,
    /// A bow.
    Bow,
    /// A thin, hard pick.
    Plectrum,
    /// The pad of a finger.
    Finger,
    /// A felt hammer.
    Hammer,
}

/// How the bow is drawn.
#[derive(Clone, Copy, PartialEq, bytemuck::Zeroable)]
#[repr(u8)]
pub(crate) enum Articulation {
    Sustained = 0,
    Tremolo,
    Spiccato,
}

impl Settings {
    /// The choice of [`Param::BowStroke`].
    pub(crate) fn articulation(&self) -> Articulation {
        use Articulation::{Spiccato, Sustained, Tremolo};
        self.pick(Param::BowStroke, &[Sustained, Tremolo, Spiccato])
    }

    /// The choice of [`Param::Exciter`].
    pub fn exciter(&self) -> ExciterKind {
        use ExciterKind::{Bow, Finger, Hammer, Own, Plectrum};
        self.pick(Param::Exciter, &[Own, Bow, Plectrum, Finger, Hammer])
    }

    /// Whether a key now starts a bow.
    pub fn is_bowed(&self) -> bool {
        match self.exciter() {
            ExciterKind::Own => self.instrument() == Yaybahar && !self.is_on(Param::YaybaharAction),
            kind => kind == ExciterKind::Bow,
        }
    }
}
