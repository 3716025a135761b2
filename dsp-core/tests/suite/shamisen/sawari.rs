//! The ridge.

use super::*;
use measure::{PluckedTone, ROOTS, buzz_db, sawari_misses, tune_buzz_db};

#[test]
fn sawari_buzzes_on_the_open_low_string_and_in_sympathy() {
    assert_within_limits(&sawari_misses(&mut rig()));
}

#[test]
fn a_finger_on_the_low_string_stops_the_buzz() {
    let fingered = buzz_db(&mut rig(), |rig| rig.on(50, 100));
    let stopped = buzz_db(&mut rig(), |rig| rig.on(50, 1).on(60, 100));
    assert!(
        fingered.abs() < 0.5 && stopped.abs() < 0.5,
        "{fingered} {stopped}"
    );
}

/// The recorded sitar has a beating of 4.1 dB and a ripple of 3 dB, and stays bright.
#[test]
fn sawari_stirs_the_low_string_as_a_sitars_bridge_does() {
    let [free, grazing] = [0.0, 50.0].map(|sawari| {
        let note = rig()
            .set(Param::Sawari, sawari)
            .play(48, 95, PluckedTone::HELD_S);
        PluckedTone::of(&note.left(), 48)
    });
    println!("with sawari: {grazing:.2?}, and without: {free:.2?}");
    assert!((2.0..8.0).contains(&grazing.beating_db) && grazing.ripple_db < 6.0);
    assert!(grazing.late_octaves > free.late_octaves + 0.5);
}

#[test]
fn the_ridge_leaves_a_tightened_string_in_tune() {
    let mut rig = rig();
    let errors = [40, 80, 100]
        .into_iter()
        .flat_map(|sawari| [-12, -5, 4, 7, 9, 12].map(|tension| (sawari, tension)));
    let errors = errors.map(|(sawari, tension): (i8, i8)| {
        rig.set(Param::Sawari, sawari.into())
            .set(Param::Tension, tension.into());
        (
            (sawari, tension),
            rig.play(48, 100, 0.5).mono().plucked_cents(48 + tension),
        )
    });
    assert!(worst("cents with sawari and Tension", errors) < 10.0);
}

#[test]
fn the_ridge_adds_little_to_the_pitch_wherever_the_string_is_plucked() {
    let gaps = [0.0, 25.0, 70.0, 92.0, 100.0].map(|position| {
        let mut rig = rig();
        rig.set(Param::PluckPosition, position);
        let [free, grazing] = [0.0, 50.0].map(|sawari| {
            rig.set(Param::Sawari, sawari)
                .play(48, 100, 0.5)
                .mono()
                .plucked_cents(48)
        });
        (position, grazing - free)
    });
    assert!(worst("cents that sawari adds", gaps) < 3.0);
}

#[test]
fn the_ridge_does_not_swallow_a_long_glide() {
    let [free, grazing] = [0.0, 50.0].map(|sawari| {
        let mut rig = rig();
        rig.set(Param::Sawari, sawari)
            .set(Param::Glide, 250.0)
            .on(72, 1)
            .off(72)
            .wait(0.05);
        rig.play(48, 100, 0.5).level_db(0.35, 0.55)
    });
    assert!(grazing > free - 3.0, "{grazing} with it and {free} without");
}

#[test]
fn root_takes_the_buzz_to_the_key_of_the_tune() {
    let mut rig = rig();
    let on_c_db = tune_buzz_db(&mut rig, 48, 48);
    let [on_c_strings_db, on_d_strings_db] = [48, 50].map(|root| tune_buzz_db(&mut rig, root, 50));
    assert!(on_d_strings_db > on_c_strings_db + 3.0, "a tune in D");
    let gaps = ROOTS.map(|tonic| (tonic, tune_buzz_db(&mut rig, tonic, tonic) - on_c_db));
    assert!(worst("the lift beside that on C, dB", gaps) < 3.0);
}
