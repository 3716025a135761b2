use crate::worst;
use dsp_core::{Event, Instrument, Kernels, Param, Target};
use measure::{Rig, Signal, Timbre, hz};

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
    use Param::*;
    let mut errors = Vec::new();
    for param in [
        StringMaterial,
        StringGauge,
        BridgeMass,
        BodySize,
        OpenStrings,
        SkinTension,
        SkinDamping,
        Sawari,
    ] {
        for value in [0.0, 0.4, 0.7, 1.0].map(|fraction| param.spec().at_fraction(fraction)) {
            let mut rig = rig();
            rig.set(param, value);
            errors.extend((48..=84).step_by(3).map(|key| {
                (
                    (param, value, key),
                    rig.play(key, 100, 0.5).mono().plucked_cents(key),
                )
            }));
        }
    }
    assert!(worst("luthier's cents", errors) < 5.0);
}

#[test]
fn every_key_follows_the_recordings() {
    let mut rig = rig();
    let notes: Vec<_> = (48..=78)
        .map(|key| (key, rig.play(key, 100, 0.55).mono()))
        .map(|(key, note)| (key, Timbre::of(&note, key), note))
        .collect();
    let off = |what: &str, error: fn(&Timbre, &Timbre) -> f64| {
        worst(
            what,
            notes
                .iter()
                .map(|(key, ours, _)| (key, error(ours, &Timbre::trend(*key)))),
        )
    };
    let misses = [
        off("level at 50 ms, dB", |ours, theirs| {
            ours.level_50ms_db - theirs.level_50ms_db
        }) / 3.0,
        off("centroid, %", |ours, theirs| {
            100.0 * (ours.centroid_hz / theirs.centroid_hz - 1.0)
        }) / 25.0,
        off("above 2 kHz, dB", |ours, theirs| {
            ours.treble_db - theirs.treble_db
        }) / 4.0,
        off("non-harmonic, octaves", |ours, theirs| {
            (ours.non_harmonic / theirs.non_harmonic).log2()
        }),
        off("thump, dB over", |ours, theirs| {
            (ours.thump_db - theirs.thump_db).max(0.0)
        }) / 6.0,
        worst(
            "level at 500 ms, dB from −32.5",
            notes
                .iter()
                .map(|(key, _, note)| (key, Timbre::level_db(note, 0.5) + 32.5)),
        ) / 12.5,
        worst(
            "strike, ms",
            notes
                .iter()
                .map(|(key, _, note)| (key, 1e3 * note.onset_s(0.3))),
        ) / 15.0,
    ];
    assert!(misses.iter().all(|&miss| miss < 1.0), "{misses:.2?}");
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
fn a_stopped_note_is_shorter_and_duller_than_an_open_one() {
    let [open, stopped] = ["Niagari", "Honchoshi"].map(|tuning| {
        rig()
            .set(Param::Sawari, 0.0)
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
    assert!(soft.abs() < 2.0 && (3.0..25.0).contains(&hard));
}

#[test]
fn each_technique_has_its_mark() {
    let play = |name: &str| {
        rig()
            .set(Param::Variation, 0.0)
            .choose(Param::Technique, name)
            .play(62, 100, 0.5)
            .mono()
    };
    let [tataki, sukui, hajiki, uchi, suri, keshi] =
        ["Tataki", "Sukui", "Hajiki", "Uchi", "Suri", "Keshi"].map(play);
    let [struck, lifted, plucked] = [&tataki, &sukui, &hajiki].map(|note| Timbre::of(note, 62));
    assert!(
        sukui.level_db() < tataki.level_db() - 3.0
            && lifted.non_harmonic < 0.7 * struck.non_harmonic
    );
    assert!(plucked.treble_db < lifted.treble_db - 2.0 && hajiki.onset_s(0.3) < sukui.onset_s(0.3));
    assert!(uchi.onset_s(0.3) < 0.003 && uchi.level_db() < hajiki.level_db());
    assert!(
        suri.part(0.012, 0.045).cents(60.3).abs() < 40.0
            && suri.part(0.2, 0.5).cents(62).abs() < 5.0
    );
    assert!(keshi.part(0.2, 0.3).level_db() < tataki.part(0.2, 0.3).level_db() - 30.0);

    // By keyswitch: D1 alternates the strokes.
    let mut rig = rig();
    rig.on(26, 100).off(26);
    (0..4).for_each(|_| _ = rig.on(62, 100).wait(0.15).off(62));
    let sound = rig.take().mono();
    let levels = [0.0, 0.15, 0.3, 0.45].map(|start| sound.part(start, start + 0.05).level_db());
    assert!(
        levels[1] < levels[0] - 2.0 && levels[2] > levels[1] + 2.0 && levels[3] < levels[2] - 2.0,
        "{levels:?}"
    );
}

#[test]
fn legato_taps_up_plucks_down_and_slides_over_leaps() {
    let mut rig = rig();
    rig.choose(Param::Legato, "On");
    let mut rise = |key: u8, late_s: f64| {
        let scene = rig
            .on(64, 100)
            .wait(0.2 + late_s)
            .on(key, 100)
            .wait(0.3)
            .scene();
        assert_eq!(
            scene
                .strings()
                .iter()
                .map(|string| string.pitch as u8)
                .collect::<Vec<_>>(),
            [48, 53, key]
        );
        let sound = rig.take().mono();
        assert!(sound.part(0.35, 0.5).cents(key).abs() < 5.0);
        sound.part(0.2, 0.25).level_db() - sound.part(0.15, 0.2).level_db()
    };
    // A stroke adds to what still rings, so it is tried all through a period.
    let [tapped, plucked, slid] = [66, 62, 71].map(|key| {
        (0..8)
            .map(|step| rise(key, f64::from(step) / 8.0 / hz(64)))
            .sum::<f64>()
            / 8.0
    });
    assert!(
        slid < 3.0 && tapped > slid + 3.0 && plucked > tapped + 1.0,
        "{slid} {tapped} {plucked}"
    );
    assert_eq!(
        rig.on(64, 100)
            .wait(0.1)
            .on(66, 100)
            .wait(0.1)
            .off(66)
            .wait(0.05)
            .scene()
            .strings()[2]
            .pitch,
        64.0
    );
}

#[test]
fn a_tremolo_has_every_attack_and_no_click_or_build_up() {
    for key in [48, 55, 60, 74] {
        let mut rig = rig();
        (0..48).for_each(|_| _ = rig.on(key, 100).wait(0.05).off(key).wait(0.0125));
        let sound = rig.take().mono();
        let first = sound.part(0.0, 0.0625);
        for stroke in (1..48)
            .map(|index| f64::from(index) * 0.0625)
            .map(|start| sound.part(start, start + 0.0625))
        {
            assert!(
                stroke.part(0.009, 0.02).level_db() > stroke.part(0.003, 0.009).level_db() + 6.0,
                "key {key}"
            );
            assert!(
                (stroke.level_db() - first.level_db()).abs() < 3.0,
                "key {key}"
            );
            assert!(
                stroke.part(0.0, 0.009).click_db(0.0) < first.click_db(0.0) - 6.0,
                "key {key}"
            );
        }
    }
}

#[test]
fn strokes_differ_unless_variation_is_zero() {
    let strokes = |variation: f32| {
        let mut rig = rig();
        let sound = rig
            .set(Param::Variation, variation)
            .on(62, 100)
            .wait(0.1)
            .off(62)
            .wait(3.0)
            .on(62, 100)
            .wait(0.1)
            .take();
        sound.sides[0][..4000] != sound.sides[0][136_710..140_710]
    };
    assert!(strokes(30.0) && !strokes(0.0));
}

#[test]
fn a_line_of_slides_never_fades_out() {
    let mut rig = rig();
    rig.choose(Param::Legato, "On").on(60, 100).wait(0.4);
    for pair in [60, 67, 62, 69, 64, 71].windows(2) {
        rig.on(pair[1], 100).wait(0.03).off(pair[0]).wait(0.37);
    }
    let sound = rig.take();
    let levels = [0.4, 0.8, 1.2, 1.6, 2.0]
        .map(|start| sound.level_db(start, start + 0.3) - sound.level_db(0.0, 0.3));
    assert!(levels.iter().all(|&level| level > -20.0), "{levels:.0?}");
}

#[test]
fn a_tap_after_a_leap_is_as_loud_as_alone() {
    let mut rig = rig();
    rig.choose(Param::Technique, "Uchi");
    let gaps = [(81, 63), (63, 81), (77, 60), (84, 65), (62, 74)].map(|(from, to)| {
        let alone = rig.play(to, 100, 0.15).level_db(0.03, 0.15);
        (
            (from, to),
            rig.on(from, 100)
                .wait(0.15)
                .off(from)
                .play(to, 100, 0.15)
                .level_db(0.18, 0.3)
                - alone,
        )
    });
    assert!(worst("uchi after a leap, dB", gaps) < 6.0);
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
