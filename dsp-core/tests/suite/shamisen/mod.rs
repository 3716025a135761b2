//! The shamisen's tuning, strings and timbre.

mod sawari;
mod techniques;

use crate::worst;
use dsp_core::{Event, ExciterKind, Instrument, Kernels, Param, Target};
use measure::{
    Rig, Signal, Timbre, assert_within_limits, hz, luthiers_choices, median_gap_db, shamisen_misses,
};

fn rig() -> Rig {
    Rig::new(Instrument::Shamisen)
}

#[test]
fn every_key_is_in_tune_at_every_rate_and_velocity() {
    for (rate_hz, velocity) in [(44_100.0, 100), (48_000.0, 127), (96_000.0, 30)] {
        let mut rig = Rig::with(Instrument::Shamisen, rate_hz, Kernels::best());
        assert!(
            worst(
                "shamisen cents",
                (48..=84).map(|key| (key, rig.play(key, velocity, 0.5).mono().plucked_cents(key)))
            ) < 5.0
        );
    }
}

#[test]
fn the_luthiers_choices_stay_in_tune() {
    let mut errors = Vec::new();
    for (param, value) in luthiers_choices() {
        let mut rig = rig();
        // On an undamped body, the blow's ring would pass for a partial.
        rig.set(Param::BachiHit, 0.0).set(param, value);
        errors.extend((48..=84).step_by(3).map(|key| {
            let cents = rig.play(key, 100, 0.5).mono().plucked_cents(key);
            ((param, value, key), cents)
        }));
    }
    assert!(worst("luthier's cents", errors) < 5.0);
}

#[test]
fn it_meets_the_published_figures() {
    assert_within_limits(&shamisen_misses(&mut rig()));
}

#[test]
fn the_string_speaks_within_10_ms_of_the_key() {
    let mut rig = rig();
    rig.set(Param::BachiHit, 0.0);
    for key in (48..=84).step_by(4) {
        let note = rig.play(key, 100, 0.1).mono();
        let gap_db = note.part(0.010, 0.013).level_db() - note.part(0.010, 0.030).level_db();
        assert!(gap_db > -6.0, "key {key}: {gap_db:.1} dB");
    }
}

#[test]
fn every_key_of_every_plucked_preset_is_in_tune_and_even() {
    let mut misses = Vec::new();
    for (name, mut rig) in measure::presets() {
        let settings = rig.settings;
        if settings.instrument() != Instrument::Shamisen || settings.exciter() == ExciterKind::Bow {
            continue;
        }
        // Echoes blur a pitch, and keshi ends a note before that is measured.
        rig.set(Param::Room, 0.0)
            .set(Param::SpringSend, 0.0)
            .choose(Param::Technique, "Tataki");
        let notes = (48..=84).map(|key| (key, rig.play(key, 100, 0.46)));
        let mut levels_db = Vec::new();
        for (key, note) in notes {
            let cents = note.mono().plucked_cents(key);
            misses.push(measure::Miss::within(
                format!("{name}, key {key}, cents"),
                cents,
                0.0,
                5.0,
            ));
            levels_db.push(note.level_db(0.0, 0.3));
        }
        let gap_db = median_gap_db(&levels_db);
        misses.push(measure::Miss::within(
            format!("{name}, evenness, dB"),
            gap_db,
            0.0,
            5.0,
        ));
    }
    assert_within_limits(&misses);
}

#[test]
fn any_three_keys_sound_together_and_a_fourth_takes_a_released_string_then_the_oldest() {
    let mut rig = rig();
    for keys in [[48, 49, 50], [82, 83, 84], [72, 60, 47], [36, 61, 95]] {
        keys.iter().for_each(|&key| _ = rig.on(key, 100));
        let chord = rig.wait(0.5).take().mono().part(0.05, 0.45);
        for key in keys {
            let alone = rig.play(key, 100, 0.5).mono().part(0.05, 0.45);
            let strongest = (1..8)
                .map(|n| alone.spectrum(1.0).peak(f64::from(n) * hz(key), 3.0))
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .unwrap();
            assert!(
                chord.spectrum(1.0).peak(strongest.0, 4.0).1 > 0.1 * strongest.1,
                "{key} of {keys:?}"
            );
        }
    }
    let pitches = |rig: &mut Rig| {
        rig.wait(0.02)
            .scene()
            .strings()
            .iter()
            .map(|string| string.pitch as u8)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        pitches(rig.on(64, 100).on(50, 100).on(55, 100)),
        [50, 55, 64]
    );
    assert_eq!(pitches(rig.off(55).on(70, 100)), [50, 70, 64]);
    assert_eq!(pitches(rig.on(51, 100)), [50, 70, 51]);
}

#[test]
fn each_tuning_has_its_open_strings() {
    for (name, open) in [
        ("Honchoshi", [48, 53, 60]),
        ("Niagari", [48, 55, 60]),
        ("Sansagari", [48, 53, 58]),
    ] {
        let mut rig = rig();
        rig.choose(Param::OpenStrings, name);
        open.iter().for_each(|&key| _ = rig.on(key, 100));
        assert!(
            rig.wait(0.01)
                .scene()
                .strings()
                .iter()
                .all(|string| string.stop == 1.0),
            "{name}"
        );
    }
}

#[test]
fn a_stopped_note_is_shorter_and_duller_than_an_open_one() {
    let [open, stopped] = ["Niagari", "Honchoshi"].map(|tuning| {
        rig()
            .set(Param::Sawari, 0.0)
            .set(Param::BachiHit, 0.0)
            .choose(Param::OpenStrings, tuning)
            .play(55, 100, 0.55)
            .mono()
    });
    assert!(Timbre::level_db(&stopped, 0.5) < Timbre::level_db(&open, 0.5) - 2.0);
    let treble = |note: &Signal| note.part(0.1, 0.3).spectrum(1.0).share_db(2000.0, f64::MAX);
    assert!(treble(&stopped) < treble(&open) - 3.0);
}

#[test]
fn a_hard_stroke_starts_sharp_and_settles() {
    let [soft, hard] = [40, 127].map(|velocity| {
        let note = rig().play(52, velocity, 0.7).mono();
        note.part(0.02, 0.1).cents(52) - note.part(0.45, 0.7).cents(52)
    });
    println!("glide: {soft:.1} and {hard:.1} cents");
    assert!(soft.abs() < 2.0 && (10.0..40.0).contains(&hard));
}

#[test]
fn a_string_that_is_struck_directly_rings_like_its_key() {
    for (string, key) in [(0, 48), (1, 53), (2, 60)] {
        let strike = Event::Strike {
            target: Target::String(string),
            velocity: 100.0 / 127.0,
        };
        let [struck, keyed] = [
            rig().send(strike).wait(0.5).take(),
            rig().play(key, 100, 0.5),
        ];
        assert!(
            (struck.level_db(0.3, 0.5) - keyed.level_db(0.3, 0.5)).abs() < 1.0,
            "string {string}"
        );
    }
}
