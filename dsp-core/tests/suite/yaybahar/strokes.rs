//! How a stroke begins and ends, and how the player finds a lost note again.

use super::*;
use dsp_core::Note;
use measure::Sound;

const BOW: u8 = 24;
const PLUCK: u8 = 25;
const TREMOLO: u8 = 28;
const SPICCATO: u8 = 29;

fn is_down(rig: &Rig) -> bool {
    rig.scene().bows().iter().any(|bow| bow.down)
}

/// How often the level dips by `depth_db` under its mean, between two times.
fn dips(sound: &Sound, from_s: f64, to_s: f64, depth_db: f64) -> usize {
    let floor_db = sound.level_db(from_s, to_s) - depth_db;
    let is_low = |step: usize| {
        let time_s = from_s + 0.002 * step as f64;
        sound.level_db(time_s, time_s + 0.01) < floor_db
    };
    let lows: Vec<bool> = (0..((to_s - from_s) / 0.002) as usize)
        .map(is_low)
        .collect();
    lows.windows(2)
        .filter(|pair| pair == &[false, true])
        .count()
}

#[test]
fn the_note_returns_within_200_ms_from_a_whistle_and_from_a_scratch() {
    let mut rig = dry();
    let mut times_ms = Vec::new();
    for key in 36..=79 {
        for (from, to) in [
            (0.0, 35.0),
            (0.0, 70.0),
            (15.0, 50.0),
            (100.0, 35.0),
            (100.0, 70.0),
        ] {
            rig.set(Param::BowForce, from).on(key, 100).wait(0.4);
            assert!(
                settling_s(&mut rig, 0.1) > 0.0,
                "key {key} sings at {from} %"
            );
            times_ms.push((
                (key, from, to),
                1e3 * settling_s(rig.set(Param::BowForce, to), 0.4),
            ));
            rig.take();
        }
    }
    assert!(worst("back to the note, ms", times_ms) < 200.0);
}

#[test]
fn a_slow_turn_of_bow_force_finds_the_note_too() {
    let mut rig = dry();
    for key in (36..=79).step_by(4) {
        for (from, to) in [(0.0, 35.0), (100.0, 70.0)] {
            rig.set(Param::BowForce, from).on(key, 100).wait(0.3);
            let time_s = settling_s(rig.sweep(Param::BowForce, to, 1.0), 0.4);
            assert!(time_s < 0.2, "key {key}, from {from} %: {time_s} s");
            rig.take();
        }
    }
}

#[test]
fn a_soft_key_starts_gently_and_a_hard_one_bites() {
    let [soft, hard] =
        [30, 127].map(|velocity| dry().set(Param::Attack, 0.0).play(57, velocity, 0.6));
    let start_db = |note: &Sound| note.level_db(0.03, 0.05) - note.level_db(0.4, 0.6);
    assert!(start_db(&soft) < -6.0, "{} dB", start_db(&soft));
    assert!(start_db(&hard) > 0.0, "{} dB", start_db(&hard));
    let treble_db = |from_s: f64| hard.mono().part(from_s, from_s + 0.04).treble_db(3000.0);
    assert!(treble_db(0.025) > treble_db(0.5) + 2.0);
}

#[test]
fn a_repeated_note_changes_bow_on_the_ringing_string() {
    let mut rig = dry();
    rig.set(Param::Rosin, 0.0).set(Param::Variation, 0.0);
    let sound = rig
        .on(55, 100)
        .wait(0.5)
        .off(55)
        .wait(0.02)
        .on(55, 100)
        .wait(0.5)
        .take();
    assert_eq!(dips(&sound, 0.3, 0.9, 4.0), 1);
    assert_eq!(dips(&sound, 0.3, 0.9, 25.0), 0);
    // The sawtooth leans the other way.
    let skew = |from_s: f64| {
        sound
            .mono()
            .part(from_s, from_s + 0.2)
            .samples
            .iter()
            .map(|sample| sample.powi(3))
            .sum::<f64>()
    };
    assert!((skew(0.8) / skew(0.3) + 1.0).abs() < 0.2);
}

#[test]
fn notes_that_follow_one_another_speak_within_100_ms() {
    let mut rig = dry();
    let mut times_ms = Vec::new();
    for position in [0.0, 50.0, 100.0] {
        rig.set(Param::BowPosition, position);
        for step in 0..88 {
            let key = 36 + (step * 3 % 44) as u8;
            let velocity = [120, 35, 80][step % 3];
            times_ms.push((
                (position, key, velocity),
                1e3 * settling_s(rig.on(key, velocity), 0.25),
            ));
            rig.off(key).wait([0.0, 0.02, 0.06, 0.15][step % 4]);
        }
    }
    assert!(worst("detached notes, ms", times_ms) < 100.0);
}

#[test]
fn a_lifted_bow_leaves_the_string_to_ring_and_a_fast_release_stops_it() {
    let fall_db = |velocity: f32, pedal: bool| {
        let mut rig = dry();
        rig.pedal(pedal).on(50, 100).wait(0.5);
        rig.send(Event::Release {
            note: Note {
                channel: 0,
                key: 50,
            },
            velocity,
        });
        let sound = rig.pedal(false).wait(0.3).take();
        sound.level_db(0.4, 0.5) - sound.level_db(0.7, 0.8)
    };
    assert!((10.0..30.0).contains(&fall_db(0.0, false)));
    assert_eq!(fall_db(0.5, false), fall_db(0.0, false));
    assert!(fall_db(1.0, false) > 35.0);
    assert_eq!(fall_db(1.0, true), fall_db(0.0, false));
}

#[test]
fn a_tremolo_turns_the_bow_about_twelve_times_a_second_and_keeps_the_note() {
    for key in [55, 64, 76] {
        let mut rig = dry();
        rig.choose(Param::BowStroke, "Tremolo").on(key, 100);
        let singing = (0..1100)
            .filter(|_| settling_s(&mut rig, 0.001) == 0.0)
            .count();
        let turns = dips(&rig.take(), 0.05, 1.05, 3.0);
        assert!(
            (10..=15).contains(&turns) && singing > 700,
            "key {key}: {turns} turns, sang {singing} ms"
        );
    }
}

#[test]
fn a_tremolo_is_in_tune() {
    let mut rig = dry();
    rig.choose(Param::BowStroke, "Tremolo");
    let cents = |key: u8| {
        let note = rig.play(key, 100, 1.5).mono();
        (key, note.part(0.5, 1.5).periodic_cents(key))
    };
    assert!(worst("tremolo cents", (36..=79).step_by(3).map(cents)) < 5.0);
}

#[test]
fn a_slur_still_goes_back_after_spiccato_is_chosen() {
    let mut rig = dry();
    rig.on(60, 100).wait(0.3).on(62, 100).wait(0.3);
    let end = rig
        .on(SPICCATO, 100)
        .off(62)
        .wait(0.8)
        .take()
        .mono()
        .part(1.0, 1.4);
    assert!(end.level_db() > -40.0 && end.cents(60).abs() < 5.0);
}

#[test]
fn the_note_returns_under_the_fastest_vibrato() {
    let mut rig = dry();
    rig.set(Param::VibratoRate, 12.0).set(Param::BowForce, 0.0);
    rig.on(38, 100)
        .express(38, |expression| expression.vibrato = 1.0)
        .wait(0.4);
    assert!(settling_s(rig.set(Param::BowForce, 50.0), 0.6) < 0.2);
}

#[test]
fn a_spiccato_bounces_once_and_rings_in_tune() {
    let mut rig = dry();
    rig.choose(Param::BowStroke, "Spiccato");
    for key in (36..=79).step_by(3) {
        assert!(
            is_down(rig.on(key, 100).wait(0.02)) && !is_down(rig.wait(0.3)),
            "key {key}"
        );
        let sound = rig.wait(0.3).take();
        assert!(
            sound.level_db(0.5, 0.6) < sound.level_db(0.0, 0.2) - 3.0,
            "key {key}"
        );
        assert!(sound.mono().plucked_cents(key).abs() < 5.0, "key {key}");
    }
    // An overlapping key is a new bounce, and no slur.
    assert!(is_down(rig.on(60, 100).wait(0.4).on(62, 100).wait(0.02)));
}

#[test]
fn keyswitches_choose_the_stroke_and_bring_back_the_bow() {
    for (key, stroke) in [
        (BOW, "Sustained"),
        (TREMOLO, "Tremolo"),
        (SPICCATO, "Spiccato"),
    ] {
        let mut switched = dry();
        switched.on(TREMOLO, 100).on(PLUCK, 100).on(key, 100);
        assert_eq!(switched.scene().keyswitch, key);
        let mut chosen = dry();
        chosen.choose(Param::BowStroke, stroke);
        assert_eq!(chosen.scene().keyswitch, key);
        assert!(
            switched.play(60, 100, 0.3) == chosen.play(60, 100, 0.3),
            "{stroke}"
        );
    }
}

#[test]
fn a_held_note_goes_from_a_long_bow_to_a_tremolo_and_back() {
    let mut rig = dry();
    rig.on(64, 100)
        .wait(0.5)
        .on(TREMOLO, 100)
        .wait(0.5)
        .on(BOW, 100)
        .wait(0.6);
    let sound = rig.take();
    assert!(dips(&sound, 0.5, 1.0, 3.0) >= 5);
    assert_eq!(
        dips(&sound, 0.2, 0.48, 3.0) + dips(&sound, 1.2, 1.55, 3.0),
        0
    );
}
