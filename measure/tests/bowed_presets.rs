//! Every key of every bowed preset.

use dsp_core::Param;
use measure::{Line, Miss, Rig, Signal, assert_within_limits, presets};

/// These are meant to scratch or to whistle.
const UNPITCHED: [&str; 2] = ["Horror Scratch", "Sul Ponticello"];

/// Each has no room, no swell and a quick attack, so that levels can be compared.
fn bowed_presets() -> impl Iterator<Item = (String, Rig)> {
    let sings = |(name, rig): &(String, Rig)| {
        rig.settings.is_bowed() && !UNPITCHED.contains(&name.as_str())
    };
    presets().filter(sings).map(|(name, mut rig)| {
        rig.set(Param::Room, 0.0)
            .set(Param::Phrasing, 0.0)
            .set(Param::Attack, 30.0);
        (name, rig)
    })
}

fn stroke(rig: &Rig) -> &'static str {
    let index = rig.settings.get(Param::BowStroke) as usize;
    Param::BowStroke.spec().choice(index).unwrap()
}

fn cents(rig: &Rig, note: &Signal, pitch: f64) -> f64 {
    match stroke(rig) {
        "Sustained" => Line::of(note, pitch).cents(),
        _ => note.periodic_cents(pitch),
    }
}

#[test]
fn each_key_is_in_tune_and_as_loud_as_those_within_two_semitones() {
    let mut misses = Vec::new();
    for (name, mut rig) in bowed_presets() {
        let bounces = stroke(&rig) == "Spiccato";
        let (from_s, to_s) = if bounces { (0.06, 0.46) } else { (0.5, 1.5) };
        let mut levels_db: Vec<f64> = Vec::new();
        for key in rig.settings.instrument().keys() {
            let note = rig.play(key, 110, to_s);
            let pitch = rig.pitch(key) + f64::from(rig.settings.get(Param::Tension));
            let cents = cents(&rig, &note.mono().part(from_s, to_s), pitch);
            misses.push(Miss::within(
                format!("{name}, key {key}, cents"),
                cents,
                0.0,
                5.0,
            ));
            let level_db = note.level_db(from_s, to_s);
            for (lower_db, steps) in levels_db.iter().rev().zip(1..=2) {
                let what = format!("{name}, key {key} beside that {steps} lower, dB");
                misses.push(Miss::within(what, level_db - lower_db, 0.0, 5.0));
            }
            levels_db.push(level_db);
        }
    }
    assert_within_limits(&misses);
}

fn assert_they_hold(is_played: impl Fn(u8) -> bool) {
    let mut misses = Vec::new();
    for (name, mut rig) in bowed_presets() {
        if stroke(&rig) == "Spiccato" {
            continue;
        }
        for key in rig
            .settings
            .instrument()
            .keys()
            .filter(|&key| is_played(key))
        {
            let note = rig.play(key, 90, 20.0);
            let pitch = rig.pitch(key) + f64::from(rig.settings.get(Param::Tension));
            for from_s in [3.5, 8.0, 13.0, 18.0] {
                let what = format!("{name}, key {key} after {from_s} s");
                let sag_db = note.level_db(from_s, from_s + 2.0) - note.level_db(1.0, 3.0);
                let cents = cents(&rig, &note.mono().part(from_s, from_s + 2.0), pitch);
                // Long springs go on filling for some seconds.
                misses.push(Miss::between(
                    format!("{what}, dB"),
                    sag_db,
                    0.0,
                    [-3.0, 5.0],
                ));
                misses.push(Miss::within(format!("{what}, cents"), cents, 0.0, 5.0));
            }
        }
    }
    assert_within_limits(&misses);
}

#[test]
fn a_note_holds_for_20_s() {
    assert_they_hold(|key| [48, 77].contains(&key));
}

#[test]
#[ignore = "slow"]
fn every_key_holds_for_20_s() {
    assert_they_hold(|_| true);
}
