//! What plays the strings, and which parameters act under it.

use super::instrument::Instrument::{Shamisen, Soundboard, Waveguide, Yaybahar};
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

    /// Whether `param` can change the sound while the other parameters are as they are.
    pub fn acts(&self, param: Param) -> bool {
        use Param::*;
        let instrument = self.instrument();
        let is_own = self.exciter() == ExciterKind::Own;
        let is_bow = self.exciter() == ExciterKind::Bow;
        let is_yaybahar = instrument == Yaybahar;
        let has_springs = is_yaybahar || self.get(SpringSend) > 0.0;
        let is_needed = match param {
            // A keyswitch can take up the yaybahar's bow at any time.
            BowForce | BowSpeed | BowPosition | Rosin | BowStroke | Overlap => {
                is_bow || (is_own && is_yaybahar)
            }
            PluckPosition | Hardness | Unison | Detune | DecayLow | DecayHigh => !is_bow,
            Technique | BachiHit | BachiPlace | YaybaharAction | SoundboardAction => is_own,
            Variation => is_bow || instrument != Soundboard,
            SpringSize | SpringDecay | DrumShape => has_springs,
            SkinTension | SkinDamping => has_springs || instrument == Shamisen,
            Quality => has_springs || instrument != Waveguide,
            RoomSize => self.get(Room) > 0.0,
            _ => true,
        };
        is_needed && param.spec().instruments.contains(&instrument)
    }
}
