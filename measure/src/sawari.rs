//! The shamisen's sawari, beside its limits.

use crate::math::mean;
use crate::{Miss, Rig};
use dsp_core::Param;
use std::ops::RangeInclusive;

/// How much sawari lifts the sound above 2 kHz, 200 to 600 ms after `play`.
pub fn buzz_db(rig: &mut Rig, play: impl Fn(&mut Rig) -> &mut Rig) -> f64 {
    let sawari = rig.settings.get(Param::Sawari);
    let [free, grazing] = [0.0, sawari].map(|amount| {
        let note = play(rig.set(Param::Sawari, amount)).wait(0.62).take();
        note.mono().part(0.21, 0.61).treble_db(2000.0)
    });
    grazing - free
}

/// The ridge must buzz on the open low string and under its octave and fifth, and not beside them.
pub fn sawari_misses(rig: &mut Rig) -> Vec<Miss> {
    let [open, octave, fifth, off_key] =
        [48, 60, 67, 61].map(|key| buzz_db(rig, |rig| rig.on(key, 100)));
    vec![
        Miss::at_least("buzz of C3, dB", open, 10.0, 18.0),
        Miss::at_least("buzz of C4, dB", octave, 4.0, 10.0),
        Miss::at_least("buzz of G4, dB", fifth, 4.0, 10.0),
        Miss::at_most(
            "buzz of C♯4 beside those, dB",
            off_key - octave.min(fifth),
            -6.0,
            -10.0,
        ),
    ]
}

/// The keys that Root can give the lowest string.
pub const ROOTS: RangeInclusive<u8> = 45..=56;

/// The mean lift of a tune's notes over `tonic`, with the strings tuned to `root`.
pub fn tune_buzz_db(rig: &mut Rig, root: u8, tonic: u8) -> f64 {
    const DEGREES: [u8; 7] = [0, 5, 7, 12, 13, 17, 19];
    rig.set(Param::Root, f32::from(root - ROOTS.start()));
    mean(&DEGREES.map(|degree| buzz_db(rig, |rig| rig.on(tonic + degree, 100))))
}
