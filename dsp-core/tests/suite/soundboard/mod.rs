//! The soundboard's tuning, strings and plate.

mod pedals;

use crate::worst;
use dsp_core::bench::{Design, design, try_design};
use dsp_core::{Instrument, Kernels, Param};
use measure::{PluckedTone, Rig, Signal, hz, median, note, preset};

fn rig() -> Rig {
    Rig::new(Instrument::Soundboard)
}

/// Takes the case, the pins and the lengthwise motion out of the design of `rig`. Each adds decays of its own.
fn leave_strings_and_plate(rig: &mut Rig) {
    let Design::Soundboard(&(mut table)) = design(&rig.settings) else {
        panic!("another instrument");
    };
    table.lengthwise.share = 0.0;
    table.board.case = 0.0;
    table.pins.admittance = [0.0; 3];
    let changed = Design::Soundboard(Box::leak(Box::new(table)));
    let mut settings = rig.settings;
    try_design(&mut settings, Box::leak(Box::new(changed)));
    rig.restart(settings);
}

#[test]
fn every_key_is_in_tune_struck_or_plucked_on_any_plate() {
    for (rate_hz, action, material) in [
        (44_100.0, "Hammer", "Wood"),
        (48_000.0, "Pluck", "Wood"),
        (96_000.0, "Hammer", "Steel"),
    ] {
        let mut rig = Rig::with(Instrument::Soundboard, rate_hz, Kernels::best());
        rig.choose(Param::SoundboardAction, action)
            .choose(Param::PlateMaterial, material);
        assert!(
            worst(
                "soundboard cents",
                (36..=96).map(|key| (key, rig.play(key, 100, 0.5).mono().plucked_cents(key)))
            ) < 5.0
        );
    }
}

#[test]
fn the_two_decay_times_are_those_asked_for() {
    // They are the strings' own, so the strings are in unison on a plate that takes almost nothing.
    const LEAST_DAMPING: f32 = 0.15;
    let mut errors = Vec::new();
    for (low_s, high_s) in [(7.0, 1.0), (2.0, 0.4), (20.0, 5.0)] {
        let mut rig = rig();
        leave_strings_and_plate(&mut rig);
        rig.set(Param::DecayLow, LEAST_DAMPING * low_s)
            .set(Param::DecayHigh, LEAST_DAMPING * high_s)
            .set(Param::Hardness, 80.0)
            .set(Param::Detune, 0.0)
            .set(Param::Damping, 0.0)
            .set(Param::PlateSize, 0.4)
            .set(Param::PlateThickness, 8.0);
        // Keys with a partial within a tenth of 100 Hz, or within a few per cent of 4 kHz.
        let partials = [42, 43, 44, 45]
            .map(|key| (key, hz(key), low_s))
            .into_iter()
            .chain([43, 55, 62, 76, 83, 95].map(|key| (key, 4000.0, high_s)));
        for (key, near_hz, wanted_s) in partials {
            // Wood would drain a long decay, and steel would outlast a short one.
            rig.choose(
                Param::PlateMaterial,
                if wanted_s >= 2.0 { "Steel" } else { "Wood" },
            );
            let seconds = f64::from(0.4 * wanted_s).min(2.5);
            let note = rig
                .play(key, 110, 0.2 + seconds)
                .mono()
                .part(0.2, 0.2 + seconds);
            let partial_hz = note
                .spectrum(1.0)
                .peak(near_hz, (0.52 * hz(key)).min(150.0))
                .0;
            errors.push((
                (key, wanted_s),
                100.0 * (note.t60_s(partial_hz) / f64::from(wanted_s) - 1.0),
            ));
        }
    }
    assert!(worst("T60, %", errors) < 10.0);
}

#[test]
fn the_ends_of_the_keyboard_are_stretched_smoothly() {
    let mut rig = rig();
    // Lighter strings are pulled less by the board, and show the tuner's own curve.
    rig.set(Param::Damping, 0.0).set(Param::Detune, 0.0);
    let mut cents = |key: u8| rig.play(key, 100, 1.0).mono().part(0.06, 1.0).cents(key);
    let bass: Vec<f64> = (21..=36).map(&mut cents).collect();
    let treble: Vec<f64> = (96..=108).map(&mut cents).collect();
    println!("stretch: {bass:.1?} {treble:.1?}");
    assert!((-20.0..-8.0).contains(&bass[0]) && (12.0..30.0).contains(&treble[12]));
    let steps = bass
        .windows(2)
        .chain(treble.windows(2))
        .map(|pair| pair[1] - pair[0]);
    assert!(steps.into_iter().all(|step| (-1.5..5.0).contains(&step)));
}

#[test]
fn the_highest_keys_follow_tension_to_its_end() {
    for (quality, exciter) in [
        ("Eco", "Own"),
        ("Standard", "Own"),
        ("Standard", "Plectrum"),
        ("Standard", "Bow"),
    ] {
        let mut rig = rig();
        rig.as_old_work().choose(Param::Exciter, exciter);
        let errors = (98..=108).map(|key| {
            let [rest, raised] = [(0, "Standard"), (12, quality)].map(|(tension, quality)| {
                let note = rig
                    .choose(Param::Quality, quality)
                    .set(Param::Tension, tension.into())
                    .play(key, 100, 0.3)
                    .mono();
                let wanted_hz = hz(key + tension);
                note.part(0.02, 0.3)
                    .blackman_spectrum()
                    .peak(wanted_hz, 0.4 * wanted_hz)
                    .0
            });
            (key, 1200.0 * (raised / rest).log2() - 1200.0)
        });
        assert!(worst(exciter, errors) < 10.0);
    }
}

#[test]
fn the_grand_rises_from_p_to_f_as_its_recordings_do() {
    let mut piano = preset("Grand Piano");
    for key in (24..=96).step_by(12) {
        let [soft, loud] =
            [40, 105].map(|velocity| piano.play(key, velocity, 0.5).level_db(0.0, 0.5));
        println!("key {key} rises by {:.1} dB", loud - soft);
        assert!((12.0..19.0).contains(&(loud - soft)));
    }
}

#[test]
fn a_harder_blow_is_brighter() {
    let mut piano = preset("Parlour Piano");
    let growth = median((21..=96).step_by(3).map(|key| {
        let [soft, hard] = [40, 105]
            .map(|velocity| PluckedTone::early_octaves(&piano.play(key, velocity, 0.15).left()));
        hard - soft
    }));
    println!("the piano's attack grows {growth:.2} octave brighter");
    assert!(growth > 0.45);
}

#[test]
fn a_unison_gives_a_prompt_sound_and_an_aftersound_and_beats_by_its_detuning() {
    let fall_db = |note: &Signal, from_s: f64, to_s: f64| {
        let level = |time_s: f64| note.part(time_s, time_s + 0.2).partial_db(hz(72));
        (level(from_s) - level(to_s)) / (to_s - from_s)
    };
    let note = rig().set(Param::Detune, 0.8).play(72, 100, 4.0).mono();
    let [prompt, after] = [fall_db(&note, 0.02, 0.5), fall_db(&note, 1.5, 3.5)];
    println!("prompt sound {prompt:.1} dB/s, aftersound {after:.1} dB/s");
    assert!(prompt > 1.5 * after);

    let [still, wide] = [0.0, 12.0].map(|detune| {
        let note = rig()
            .set(Param::Detune, detune)
            .play(60, 100, PluckedTone::HELD_S);
        PluckedTone::of(&note.left(), 60).beating_db
    });
    // Without any, the bridge still parts them a little.
    assert!(still < 0.5 * wide && wide > 2.5, "{still} {wide}");
}

#[test]
fn a_silently_held_octave_answers_and_its_neighbour_does_not() {
    let mut piano = preset("Parlour Piano");
    for key in (48..=72).step_by(3) {
        let [octave, beside] = [key, key + 1].map(|held| {
            let sound = piano
                .on(held, 1)
                .wait(0.1)
                .on(key - 12, 100)
                .wait(0.2)
                .off(key - 12)
                .wait(1.1)
                .take();
            sound.level_db(1.2, 1.4) - sound.level_db(0.1, 0.3)
        });
        println!("key {key} answers at {octave:.1} dB, and the next at {beside:.1}");
        assert!(octave > -40.0 && beside < octave - 10.0);
    }
}

#[test]
fn a_key_still_answers_after_its_own_note_has_died() {
    let mut piano = preset("Parlour Piano");
    assert!(piano.on(60, 1).wait(12.0).engine.is_silent());
    let sound = piano.on(48, 100).wait(0.2).off(48).wait(1.1).take();
    assert!(sound.level_db(13.1, 13.3) - sound.level_db(12.0, 12.2) > -40.0);
}

#[test]
fn on_a_dulcimer_every_string_answers_always() {
    let late_db = |release_s: f32| {
        let mut dulcimer = preset("Hammered Dulcimer");
        leave_strings_and_plate(&mut dulcimer);
        dulcimer
            .set(Param::Release, release_s)
            .on(60, 100)
            .wait(0.3);
        let sound = dulcimer
            .send(dsp_core::Event::Choke(note(60)))
            .wait(0.7)
            .take();
        sound.level_db(0.8, 1.0) - sound.level_db(0.0, 0.2)
    };
    let [undamped, damped] = [9.0, 0.2].map(late_db);
    assert!(
        undamped > -45.0 && undamped > damped + 15.0,
        "{undamped} {damped}"
    );
}

#[test]
fn sixty_keys_sound_at_once_and_one_more_takes_a_released_one() {
    for quality in ["Eco", "High"] {
        let mut rig = rig();
        rig.choose(Param::Quality, quality)
            .set(Param::Release, 30.0)
            .set(Param::Output, -20.0);
        (30..90).for_each(|key| _ = rig.on(key, 80));
        (30..90)
            .filter(|&key| key != 31)
            .for_each(|key| _ = rig.off(key));
        let silent = |rig: &mut Rig| {
            let engine = &rig.wait(0.2).engine;
            (30..90)
                .filter(|&key| !engine.is_sounding(note(key)))
                .collect::<Vec<_>>()
        };
        assert_eq!(silent(&mut rig), []);
        assert_eq!(silent(rig.on(95, 80).on(96, 80)), [30, 32]);
    }
}

#[test]
fn a_repeated_key_strikes_the_strings_that_ring() {
    let mut rig = rig();
    rig.pedal(true);
    (0..12).for_each(|_| _ = rig.on(60, 100).wait(0.05).off(60).wait(0.043));
    assert_eq!(rig.scene().strings().len(), 1);
    let sound = rig.take();
    assert!((sound.level_db(0.6, 1.1) - sound.level_db(0.0, 0.09)).abs() < 8.0);
}

#[test]
fn the_bass_is_on_the_left_and_the_treble_on_the_right() {
    let balance = |keys: std::ops::Range<u8>| {
        let mut rig = rig();
        keys.for_each(|key| _ = rig.on(key, 60).wait(0.1).off(key));
        let power = rig.take().sides.map(|side| {
            side.iter()
                .map(|&sample| f64::from(sample * sample))
                .sum::<f64>()
        });
        measure::db(power[0] / power[1])
    };
    assert!(balance(36..50) > balance(82..96) + 2.0);
}

#[test]
fn the_plate_changes_size_under_ringing_notes_without_a_gap_or_a_click() {
    let mut rig = rig();
    rig.set(Param::DecayLow, 40.0)
        .set(Param::Damping, 0.0)
        .set(Param::Detune, 0.0)
        .set(Param::Hardness, 20.0)
        .on(48, 100)
        .on(64, 100)
        .on(67, 100)
        .wait(0.4);
    let sound = rig
        .sweep(Param::PlateSize, 0.3, 0.5)
        .sweep(Param::PlateSize, 1.5, 0.5)
        .take();
    let before = sound.level_db(0.3, 0.4);
    assert!(sound.mono().part(0.4, 1.4).click_db(before) < -70.0);
    assert!((40..138).all(|step| {
        (sound.level_db(f64::from(step) * 0.01, f64::from(step + 2) * 0.01) - before).abs() < 12.0
    }));
}

#[test]
fn the_softest_hammer_leaves_a_low_string_without_a_click() {
    for key in [21, 24, 36] {
        let sound = Rig::new(Instrument::Soundboard)
            .set(Param::Hardness, 0.0)
            .play(key, 40, 0.2)
            .mono();
        let click = sound.part(0.015, 0.2).click_db(sound.level_db());
        assert!(click < -60.0, "key {key}: {click:.0} dB");
    }
}
