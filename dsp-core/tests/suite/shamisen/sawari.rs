//! The ridge.

use super::*;

/// How much the default sawari lifts the sound above 2 kHz, 200 to 600 ms after the strike.
fn buzz_db(play: impl Fn(&mut Rig) -> &mut Rig) -> f64 {
    let treble = |rig: &mut Rig| {
        play(rig)
            .wait(0.62)
            .take()
            .mono()
            .part(0.21, 0.61)
            .treble_db(2000.0)
    };
    treble(&mut rig()) - treble(rig().set(Param::Sawari, 0.0))
}

#[test]
fn sawari_buzzes_on_the_open_low_string_and_in_sympathy() {
    let [open, octave, fifth, off_key, fingered] =
        [48, 60, 67, 61, 50].map(|key| buzz_db(|rig| rig.on(key, 100)));
    let stopped = buzz_db(|rig| rig.on(50, 1).on(60, 100));
    println!(
        "sawari: open {open:.1}, C4 {octave:.1}, G4 {fifth:.1}, C♯4 {off_key:.1}, D3 {fingered:.1}, C4 over a finger {stopped:.1} dB"
    );
    assert!(open > 10.0 && octave > 4.0 && fifth > 4.0);
    assert!(off_key < octave.min(fifth) - 6.0 && fingered.abs() < 0.5 && stopped.abs() < 0.5);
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
