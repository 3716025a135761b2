//! A bow on one string of a key. The soundboard's strings are sums of modes already, so it is always
//! the stand-in that it plays.

use super::scale::{Stringing, along_keys};
use super::string::REACH;
use crate::instruments::bowed::Wanted;
use crate::math::{curve, pitch_hz};
use crate::params::Settings;
use crate::player::{Habit, Voice};
use bytemuck::Zeroable;

/// From A0 to C8, in kg/s. Voicing: a bowed note is then as loud as a struck one.
const HEFT: [f32; 6] = [4.6, 4.4, 5.2, 4.8, 3.8, 4.2];

/// The string that the note of `voice` asks for. No tuner has stretched it, as its partials are harmonic.
pub(super) fn wanted(voice: &Voice, settings: &Settings, stringing: &Stringing) -> Wanted {
    let note = &voice.note;
    let pitch = voice.pitch_within(settings, REACH);
    let design = stringing.design(pitch_hz(pitch), 1.0);
    Wanted {
        pitch,
        impedance: design.impedance,
        heft: curve(along_keys(note.key_pitch), HEFT),
        inharmonicity: design.inharmonicity,
        habit: Habit::zeroed(),
    }
}
