//! The shamisen's attack and its sawari, beside their limits.

use crate::{Miss, RECORDED, Rig, Signal, Timbre};
use dsp_core::Param;

/// The keys that are compared with the recordings' trend.
const KEYS: std::ops::RangeInclusive<u8> = 48..=78;
/// The mean shares of the recordings' first 55 ms, in half octaves from 2 kHz up.
const BANDS_DB: [f64; 4] = [-10.6, -15.9, -20.4, -23.5];

/// Plays every `step`th key, and compares it with the recorded attacks.
pub fn attack_misses(rig: &mut Rig, step: usize) -> Vec<Miss> {
    let mut misses = Vec::new();
    for key in KEYS.step_by(step) {
        let note = rig.play(key, 100, 0.55).mono();
        let mut own = key_misses(&note, rig.pitch(key));
        own.iter_mut()
            .for_each(|miss| miss.what = format!("{}, key {key}", miss.what));
        misses.append(&mut own);
    }
    let mut bands_db = [0.0; BANDS_DB.len()];
    for (key, real) in RECORDED {
        let note = rig.play(key, 100, 0.55).mono();
        let strike_s = note.onset_s(0.3);
        let spectrum = note.part(strike_s, strike_s + 0.055).spectrum(0.05);
        for (band, sum) in bands_db.iter_mut().enumerate() {
            *sum += spectrum.share_db(band_hz(band), band_hz(band + 1)) / RECORDED.len() as f64;
        }
        let ours = Timbre::of(&note, rig.pitch(key));
        let what = |figure: &str| format!("{figure}, key {key}");
        misses.extend([
            Miss::within(
                what("above 4 kHz, dB"),
                ours.ring_treble_db,
                real.ring_treble_db,
                4.0,
            ),
            Miss::within(what("crest factor, dB"), ours.crest_db, real.crest_db, 2.0),
        ]);
    }
    for (band, (ours, real)) in bands_db.into_iter().zip(BANDS_DB).enumerate() {
        let what = format!("half octave from {:.0} Hz, dB", band_hz(band));
        misses.push(Miss::within(what, ours, real, 5.0));
    }
    misses
}

fn band_hz(band: usize) -> f64 {
    2000.0 * (0.5 * band as f64).exp2()
}

fn key_misses(note: &Signal, pitch: f64) -> Vec<Miss> {
    let ours = Timbre::of(note, pitch);
    let real = Timbre::trend(pitch);
    let non_harmonic_octaves = (ours.non_harmonic / real.non_harmonic).log2();
    let centroid_percent = 100.0 * (ours.centroid_hz / real.centroid_hz - 1.0);
    let strike_ms = 1e3 * note.onset_s(0.3);
    vec![
        Miss::within("pitch, cents", note.plucked_cents(pitch), 0.0, 5.0),
        Miss::within(
            "level at 50 ms, dB",
            ours.level_50ms_db - real.level_50ms_db,
            0.0,
            3.0,
        ),
        Miss::within("centroid, %", centroid_percent, 0.0, 25.0),
        Miss::within("above 2 kHz, dB", ours.treble_db - real.treble_db, 0.0, 4.0),
        Miss::within("non-harmonic, octaves", non_harmonic_octaves, 0.0, 1.0),
        Miss::at_most("thump, dB", ours.thump_db - real.thump_db, 6.0, 0.0),
        Miss::between(
            "level at 500 ms, dB",
            Timbre::level_db(note, 0.5),
            -28.0,
            [-45.0, -20.0],
        ),
        // An earlier one is the click of the bachi's edge, which has grown too loud.
        Miss::between("strike, ms", strike_ms, 11.0, [5.0, 15.0]),
    ]
}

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
