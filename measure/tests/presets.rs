//! The factory presets, as they sound.

use dsp_core::{Instrument, Param};
use measure::{Miss, Rig, assert_within_limits, median_gap_db};

#[test]
fn there_are_at_least_32_and_no_two_are_alike() {
    let settings: Vec<_> = measure::presets()
        .map(|(_, mut rig)| rig.set(Param::Output, 0.0).settings)
        .collect();
    assert!(settings.len() >= 32);
    assert!(
        settings
            .iter()
            .enumerate()
            .all(|(index, own)| !settings[..index].contains(own))
    );
}

#[test]
fn each_has_a_little_room() {
    for (name, rig) in measure::presets() {
        assert!(
            (5.0..=50.0).contains(&rig.settings.get(Param::Room)),
            "{name}"
        );
    }
}

#[test]
fn they_are_matched_in_level() {
    for (name, mut rig) in measure::presets() {
        // The phrase is too quick for a slow Attack, whose held notes would then be too loud.
        let attack_ms = rig.settings.get(Param::Attack).min(30.0);
        let phrase = rig.set(Param::Attack, attack_ms).phrase();
        let lufs = phrase.lufs();
        let peak_db = phrase.peak_db();
        // A plain sound cannot trim its Output. The engine's tests match those four with each other.
        let is_matched = name.starts_with("Plain ") || (lufs + 24.0).abs() < 1.5;
        assert!(
            is_matched && peak_db < -2.0,
            "{name}: {lufs:.1} LUFS, peak {peak_db:.1} dBFS"
        );
    }
}

#[test]
fn the_pitched_ones_are_in_tune() {
    for (name, mut rig) in measure::presets() {
        let settings = rig.settings;
        let is_yaybahar = settings.instrument() == Instrument::Yaybahar;
        // A mallet has no pitch, and the bowed presets have tests of their own.
        if settings.is_bowed() || (is_yaybahar && settings.get(Param::YaybaharAction) > 1.0) {
            continue;
        }
        rig.set(Param::Room, 0.0);
        for key in [48, 55, 62, 69, 76] {
            let note = rig.play(key, 100, 1.5).mono();
            let cents = if Param::Technique
                .spec()
                .choice(settings.get(Param::Technique) as usize)
                == Some("Keshi")
            {
                note.part(0.015, 0.09).cents(key)
            } else if settings.get(Param::Stiffness) > 70.0 {
                // A bell's pitch is that of its lowest partial.
                1200.0
                    * (note.spectrum(1.0).peak(measure::hz(key), 10.0).0 / measure::hz(key)).log2()
            } else {
                note.plucked_cents(key)
            };
            assert!(cents.abs() < 5.0, "{name}, key {key}: {cents:.1} cents");
        }
    }
}

/// Those of the two instruments that have a string for every key, unless they are bowed.
fn plucked_and_struck() -> impl Iterator<Item = (String, Rig)> {
    measure::presets().filter(|(_, rig)| {
        let has_many =
            [Instrument::Soundboard, Instrument::Waveguide].contains(&rig.settings.instrument());
        has_many && !rig.settings.is_bowed()
    })
}

#[test]
fn on_the_soundboard_and_the_waveguide_no_key_is_dead_or_a_wolf() {
    let mut misses = Vec::new();
    for (name, mut rig) in plucked_and_struck() {
        rig.set(Param::Room, 0.0).set(Param::SpringSend, 0.0);
        let keys = rig.settings.instrument().keys();
        let levels_db: Vec<f64> = keys
            .map(|key| rig.play(key, 100, 0.3).level_db(0.0, 0.3))
            .collect();
        misses.push(Miss::at_most(
            format!("{name}: evenness, dB"),
            median_gap_db(&levels_db),
            6.0,
            0.0,
        ));
    }
    assert_within_limits(&misses);
}

#[test]
fn there_a_triad_stays_clear_of_the_limiter() {
    let mut misses = Vec::new();
    for (name, mut rig) in plucked_and_struck() {
        let mut peak_db = |root: u8| {
            rig.on(root, 100).on(root + 4, 100);
            rig.play(root + 7, 100, 0.2).peak_db()
        };
        let highest_db = (36..=84)
            .step_by(2)
            .map(&mut peak_db)
            .fold(f64::MIN, f64::max);
        misses.push(Miss::at_most(
            format!("{name}: a triad's peak, dBFS"),
            highest_db,
            -2.0,
            -6.0,
        ));
    }
    assert_within_limits(&misses);
}
