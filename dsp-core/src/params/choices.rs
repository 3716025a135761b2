//! What the table of parameters says of an instrument: its name and its keyswitches.

use super::instrument::Instrument;
use super::spec::Range;
use super::table::Param;

/// C1, an octave and more below the playing range of the instruments that have keyswitches.
pub(crate) const FIRST_KEYSWITCH: u8 = 24;

impl Instrument {
    /// The name that a musician sees.
    pub fn name(self) -> &'static str {
        Param::Instrument
            .spec()
            .choice(self as usize)
            .unwrap_or_default()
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
