//! The ways of sounding a string.

use super::*;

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
    // The body rings on for a moment after the hand has stopped the string.
    assert!(keshi.part(0.3, 0.4).level_db() < tataki.part(0.3, 0.4).level_db() - 30.0);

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
