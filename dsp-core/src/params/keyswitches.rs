//! Keys that make no sound, and choose a way of playing instead.

use super::instrument::Instrument;
use super::settings::Settings;
use super::table::Param::{self, BowStroke, Technique, YaybaharAction};

/// C1, an octave and more below the playing range of the instruments that have keyswitches.
const C1: u8 = 24;
/// The first keyswitch for each choice of the Keyswitches parameter.
const FIRST_KEYS: [Option<u8>; 3] = [Some(C1), Some(0), None];

/// An entry of a parameter that is a choice.
type Entry = (Param, u8);
/// The entries that one key selects. The first gives the key its name.
type Keyswitch = &'static [Entry];

const SHAMISEN: &[Keyswitch] = &[
    &[(Technique, 0)],
    &[(Technique, 1)],
    &[(Technique, 2)],
    &[(Technique, 3)],
    &[(Technique, 4)],
    &[(Technique, 5)],
    &[(Technique, 6)],
];

const BOWED: Entry = (YaybaharAction, 0);
const YAYBAHAR: &[Keyswitch] = &[
    &[BOWED, (BowStroke, 0)],
    &[(YaybaharAction, 1)],
    &[(YaybaharAction, 2)],
    &[(YaybaharAction, 3)],
    &[(BowStroke, 1), BOWED],
    &[(BowStroke, 2), BOWED],
];

fn name(keyswitch: Keyswitch) -> Option<&'static str> {
    let &(param, index) = keyswitch.first()?;
    param.spec().choice(usize::from(index))
}

impl Instrument {
    /// The name of the way of playing that `key` selects while the keyswitches lie from C1, as they
    /// do by default. [`Settings::keyswitch_name`] knows where they lie.
    pub fn keyswitch(self, key: u8) -> Option<&'static str> {
        name(self.keyswitch_at(key, C1)?)
    }

    fn keyswitches(self) -> &'static [Keyswitch] {
        match self {
            Self::Shamisen => SHAMISEN,
            Self::Yaybahar => YAYBAHAR,
            Self::Soundboard | Self::Waveguide => &[],
        }
    }

    fn keyswitch_at(self, key: u8, first_key: u8) -> Option<Keyswitch> {
        let place = key.checked_sub(first_key)?;
        self.keyswitches().get(usize::from(place)).copied()
    }
}

impl Settings {
    /// The name of the way of playing that `key` selects, if it is a keyswitch and makes no sound.
    pub fn keyswitch_name(&self, key: u8) -> Option<&'static str> {
        name(self.keyswitch_at(key)?)
    }

    fn first_keyswitch(&self) -> Option<u8> {
        let first_key = self.pick(Param::Keyswitches, &FIRST_KEYS)?;
        Some(first_key + self.get(Param::KeyswitchShift) as u8)
    }

    fn keyswitch_at(&self, key: u8) -> Option<Keyswitch> {
        self.instrument().keyswitch_at(key, self.first_keyswitch()?)
    }

    /// Obeys `key` if it is a keyswitch of the instrument, and tells whether it was.
    pub(crate) fn obey_keyswitch(&mut self, key: u8) -> bool {
        let Some(entries) = self.keyswitch_at(key) else {
            return false;
        };
        for &(param, index) in entries {
            self.set(param, f32::from(index));
        }
        true
    }

    /// The keyswitch that selects the present way of playing, or zero if there is none.
    pub(crate) fn keyswitch(&self) -> u8 {
        let is_chosen = |&(param, index): &Entry| self.get(param) == f32::from(index);
        let mut keyswitches = self.instrument().keyswitches().iter();
        keyswitches
            .position(|entries| entries.iter().all(is_chosen))
            .zip(self.first_keyswitch())
            .map_or(0, |(place, first_key)| first_key + place as u8)
    }
}
