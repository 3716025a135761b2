mod fretted;

use crate::worst;
use dsp_core::{Instrument, Kernels, Param};
use measure::{Rig, hz, median_gap_db};

#[test]
fn every_key_is_within_2_cents_at_any_rate_and_damping() {
    for (rate_hz, damping) in [
        (44_100.0, 50.0),
        (48_000.0, 0.0),
        (96_000.0, 100.0),
        (192_000.0, 25.0),
        (88_200.0, 75.0),
    ] {
        let mut rig = Rig::with(Instrument::Waveguide, rate_hz, Kernels::best());
        rig.set(Param::Damping, damping);
        assert!(
            worst(
                "waveguide cents",
                (28..=100).map(|key| (key, rig.play(key, 100, 0.5).mono().plucked_cents(key)))
            ) < 2.0
        );
    }
}

#[test]
fn no_body_has_a_dead_key_or_a_wolf() {
    for body in [
        "Classical Guitar",
        "Steel Guitar",
        "Harp",
        "Koto",
        "Solid Body",
    ] {
        let mut rig = Rig::new(Instrument::Waveguide);
        rig.choose(Param::Body, body);
        let notes: Vec<_> = (28..=100)
            .map(|key| (key, rig.play(key, 100, 0.5)))
            .collect();
        let cents = worst(
            body,
            notes
                .iter()
                .map(|(key, note)| (key, note.mono().plucked_cents(*key))),
        );
        let levels: Vec<f64> = notes
            .iter()
            .map(|(_, note)| note.level_db(0.0, 0.3))
            .collect();
        let gap_db = median_gap_db(&levels);
        assert!(
            cents < 2.0 && gap_db < 6.0,
            "{body}: {cents:.1} cents, {gap_db:.1} dB"
        );
    }
}

#[test]
fn a_silently_held_string_answers_through_the_bridge() {
    let [twelfth, beside] = [73, 74].map(|held| {
        let mut rig = Rig::new(Instrument::Waveguide);
        rig.set(Param::Release, 0.05)
            .on(held, 1)
            .on(54, 100)
            .wait(0.3)
            .off(54);
        rig.wait(0.6)
            .take()
            .mono()
            .part(0.6, 0.9)
            .partial_db(hz(held))
    });
    assert!(
        twelfth > -70.0 && twelfth > beside + 10.0,
        "{twelfth} {beside}"
    );
}

#[test]
fn repeated_notes_differ_by_variation_alone() {
    let distance_db = |variation: f32| {
        let mut rig = Rig::new(Instrument::Waveguide);
        rig.set(Param::Variation, variation)
            .set(Param::Release, 0.03);
        (0..2).for_each(|_| _ = rig.on(57, 100).wait(0.3).off(57).wait(0.3));
        let sound = rig.take().mono();
        let level = |start_s: f64, number: u8| {
            sound
                .part(start_s, start_s + 0.3)
                .partial_db(f64::from(number) * hz(57))
        };
        (1..=20)
            .map(|number| (level(0.0, number) - level(0.6, number)).abs())
            .sum::<f64>()
            / 20.0
    };
    let [alike, usual] = [0.0, 30.0].map(distance_db);
    assert!(
        alike < 0.3 && (0.4..12.0).contains(&usual),
        "{alike} {usual}"
    );
}

/// The highest correlation of two notes, with either up to a millisecond late.
fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let at = |lag: usize| dot(&a[lag..], b).max(dot(a, &b[lag..]));
    (0..44).map(at).fold(0.0, f64::max) / (dot(a, a) * dot(b, b)).sqrt()
}

#[test]
fn two_strokes_on_a_guitar_differ_and_are_as_loud() {
    for name in ["Nylon Guitar", "Steel Guitar"] {
        let mut rig = measure::preset(name);
        let mut alike = Vec::new();
        let mut louder_db = Vec::new();
        for key in (40..=76).step_by(4) {
            (0..5).for_each(|_| _ = rig.on(key, 100).wait(1.0).off(key).wait(0.25));
            let sound = rig.take().mono();
            let strokes =
                [0.0, 1.25, 2.5, 3.75, 5.0].map(|start_s| sound.part(start_s, start_s + 1.0));
            for pair in strokes.windows(2) {
                alike.push(correlation(&pair[0].samples, &pair[1].samples));
                let [first, second] = [0, 1].map(|index| pair[index].part(0.0, 0.5).level_db());
                louder_db.push((key, second - first));
            }
        }
        let most = alike.iter().copied().fold(0.0, f64::max);
        let usual = measure::median(alike);
        println!("{name}: strokes correlate at {usual:.3}, and {most:.3} at most");
        assert!(usual < 0.95 && most < 0.98);
        assert!(worst("dB between strokes", louder_db) < 1.5);
    }
}

#[test]
fn the_damper_is_heard_to_land() {
    let sound = Rig::new(Instrument::Waveguide)
        .on(76, 100)
        .wait(1.0)
        .off(76)
        .wait(0.1)
        .take()
        .mono();
    let thump_db = |from_s: f64| {
        measure::db(
            sound
                .part(from_s, from_s + 0.06)
                .spectrum(1.0)
                .power(70.0, 300.0),
        )
    };
    let stroke_db = sound.part(0.0, 0.06).level_db();
    println!(
        "the damper lands {:.0} dB under the stroke",
        stroke_db - thump_db(0.98)
    );
    assert!(thump_db(0.98) > thump_db(0.9) + 10.0 && thump_db(0.98) < stroke_db - 20.0);
}

#[test]
fn high_partials_die_sooner_and_stiffness_stretches_them() {
    let mut rig = Rig::new(Instrument::Waveguide);
    rig.choose(Param::Body, "Solid Body");
    let [pure, stiff] = [0.0, 70.0].map(|stiffness| {
        rig.set(Param::Stiffness, stiffness)
            .play(57, 100, 0.9)
            .mono()
    });
    assert!(pure.t60_s(12.0 * hz(57)) < 0.3 * pure.t60_s(hz(57)));
    let stretch = |note: &measure::Signal| {
        note.spectrum(1.0).peak(6.0 * hz(57), 60.0).0
            / note.spectrum(1.0).peak(hz(57), 20.0).0
            / 6.0
    };
    assert!(
        (stretch(&pure) - 1.0).abs() < 1e-3 && stretch(&stiff) > 1.005,
        "{} {}",
        stretch(&pure),
        stretch(&stiff)
    );
}

#[test]
fn a_bend_is_smooth() {
    for key in [28, 52, 76] {
        let mut rig = Rig::new(Instrument::Waveguide);
        rig.set(Param::Hardness, 20.0).on(key, 100).wait(0.2);
        (0..100).for_each(|step| {
            _ = rig
                .express(key, |expression| expression.bend = 0.12 * step as f32)
                .wait(0.004)
        });
        let sound = rig.take().mono();
        assert!(
            sound
                .part(0.2, 0.6)
                .click_db(sound.part(0.1, 0.2).level_db())
                < -60.0,
            "key {key}"
        );
    }
}

#[test]
fn the_highest_keys_follow_tension_to_its_end() {
    let mut rig = Rig::new(Instrument::Waveguide);
    rig.set(Param::Tension, 12.0);
    let errors = (96..=100).map(|key| {
        (
            key,
            rig.play(key, 100, 0.2)
                .mono()
                .part(0.01, 0.2)
                .cents(key + 12),
        )
    });
    assert!(worst("waveguide cents at the top", errors) < 5.0);
}
