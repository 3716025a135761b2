//! The four instruments, as a player meets them on a keyboard.

use super::{Param, Range};
use core::ops::RangeInclusive;

/// C1, an octave and more below the playing range of the instruments that have keyswitches.
pub(crate) const FIRST_KEYSWITCH: u8 = 24;

/// The choices of [`Param::Instrument`], in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Zeroable)]
#[non_exhaustive]
#[repr(u8)]
pub enum Instrument {
    /// Three finite-difference strings, a bridge and a skin.
    Shamisen = 0,
    /// Two modal bowed strings, two springs and two drums.
    Yaybahar,
    /// Finite-difference strings on one plate.
    Soundboard,
    /// Waveguide strings on a modal body.
    Waveguide,
}

impl Instrument {
    /// Every instrument, in the order of the parameter's choices.
    pub const ALL: &'static [Self] = &[
        Self::Shamisen,
        Self::Yaybahar,
        Self::Soundboard,
        Self::Waveguide,
    ];

    /// The name that a musician sees.
    pub fn name(self) -> &'static str {
        Param::Instrument
            .spec()
            .choice(self as usize)
            .unwrap_or_default()
    }

    /// The MIDI keys for which the instrument is voiced. Other keys get a string scaled to suit.
    pub fn keys(self) -> RangeInclusive<u8> {
        match self {
            Self::Shamisen => 48..=84,
            Self::Yaybahar => 36..=79,
            Self::Soundboard => 36..=96,
            Self::Waveguide => 28..=100,
        }
    }

    /// The name of the way of playing that `key` selects, if it is a keyswitch and makes no sound.
    pub fn keyswitch(self, key: u8) -> Option<&'static str> {
        let Range::Choice(names) = self.switched()?.spec().range else {
            return None;
        };
        names
            .get(usize::from(key.checked_sub(FIRST_KEYSWITCH)?))
            .copied()
    }

    /// The parameter that this instrument's keyswitches override.
    pub(crate) fn switched(self) -> Option<Param> {
        match self {
            Self::Shamisen => Some(Param::Technique),
            Self::Yaybahar => Some(Param::YaybaharAction),
            Self::Soundboard | Self::Waveguide => None,
        }
    }
}
