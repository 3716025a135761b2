//! The four instruments, as a player meets them on a keyboard.

use core::ops::RangeInclusive;

/// The choices of [`Param::Instrument`](crate::Param::Instrument), in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Zeroable)]
#[non_exhaustive]
#[repr(u8)]
pub enum Instrument {
    /// Three finite-difference strings, a bridge and a skin.
    Shamisen = 0,
    /// Two modal bowed strings, two springs and two drums.
    Yaybahar,
    /// Modal strings in unisons, on one finite-difference plate.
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
        let names = super::Param::Instrument.spec();
        names.choice(self as usize).unwrap_or_default()
    }

    /// The MIDI keys for which the instrument is voiced. Other keys get a string scaled to suit.
    pub fn keys(self) -> RangeInclusive<u8> {
        match self {
            Self::Shamisen => 48..=84,
            Self::Yaybahar => 36..=79,
            Self::Soundboard => 21..=108,
            Self::Waveguide => 28..=100,
        }
    }
}
