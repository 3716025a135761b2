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

impl Settings {
    /// The choice of [`Param::Exciter`].
    pub fn exciter(&self) -> ExciterKind {
        use ExciterKind::{Bow, Finger, Hammer, Own, Plectrum};
        self.pick(Param::Exciter, &[Own, Bow, Plectrum, Finger, Hammer])
    }

    /// Whether a key now starts a bow.
    pub(crate) fn is_bowed(&self) -> bool {
        match self.exciter() {
            ExciterKind::Own => self.instrument() == Yaybahar && !self.is_on(Param::YaybaharAction),
            kind => kind == ExciterKind::Bow,
        }
    }
}
