use crate::worst;
use dsp_core::{Instrument, Kernels, Param};
use measure::{Rig, hz};

fn rig() -> Rig {
    Rig::new(Instrument::Soundboard)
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
    let mut errors = Vec::new();
    for (low_s, high_s) in [(7.0, 1.0), (2.0, 0.4), (20.0, 5.0)] {
        let mut rig = rig();
        rig.set(Param::DecayLow, low_s)
            .set(Param::DecayHigh, high_s)
            .set(Param::Hardness, 80.0);
        // Keys with a partial within a tenth of 100 Hz, or within a few per cent of 4 kHz.
        let partials = [42, 43, 44, 45]
            .map(|key| (key, hz(key), low_s))
            .into_iter()
            .chain([43, 55, 62, 76, 83, 95].map(|key| (key, 4000.0, high_s)));
        for (key, near_hz, wanted_s) in partials {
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
fn under_the_pedal_undamped_strings_answer() {
    let swing = |pedal: bool, key: u8| {
        let mut rig = rig();
        rig.pedal(pedal).on(key, 1).off(key).on(60, 120).wait(1.0);
        let looks = (0..20).map(|_| rig.wait(0.0007).scene());
        let swings = looks.filter_map(|scene| {
            Some(
                scene
                    .strings()
                    .iter()
                    .find(|string| string.pitch == f32::from(key))?
                    .shape(0.5)
                    .abs(),
            )
        });
        swings.fold(0.0, f32::max)
    };
    let octave = swing(true, 72);
    let ninth = swing(true, 73);
    let damped = swing(false, 72);
    assert!(
        octave > 4.0 * ninth && octave > 10.0 * damped,
        "{octave} {ninth} {damped}"
    );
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
