//! Slurs, double stops, and notes that meet.

use super::*;

#[test]
fn steps_are_slurred_and_chords_are_double_stops() {
    let mut rig = dry();
    let bows = |rig: &mut Rig| {
        rig.wait(0.3)
            .scene()
            .bows()
            .iter()
            .filter(|bow| bow.down)
            .count()
    };
    assert_eq!(bows(rig.on(57, 100).wait(0.4).on(59, 100)), 1);
    assert_eq!(bows(rig.off(59)), 1);
    let sound = rig.take().mono();
    let steady = sound.part(0.3, 0.4).level_db();
    assert!((38..50).all(|step| {
        sound
            .part(f64::from(step) * 0.01, f64::from(step + 1) * 0.01)
            .level_db()
            > steady - 6.0
    }));
    assert!(
        sound.part(0.5, 0.7).cents(59).abs() < 5.0 && sound.part(0.8, 1.0).cents(57).abs() < 5.0
    );

    assert_eq!(bows(rig.on(57, 100).wait(0.01).on(59, 100)), 2);
    let chord = rig.wait(0.3).take().mono().part(0.3, 0.6);
    assert!(
        [57, 59]
            .iter()
            .all(|&key| chord.partial_db(hz(key)) > chord.level_db() - 12.0)
    );
    assert_eq!(bows(rig.on(48, 100).wait(0.2).on(55, 100)), 2);
    assert_eq!(bows(rig.off(48).off(55)), 0);
}

#[test]
fn held_keys_keep_or_regain_their_strings() {
    let mut rig = dry();
    let pitches = |rig: &mut Rig| {
        let scene = rig.wait(0.3).scene();
        assert!(scene.bows().iter().all(|bow| bow.down));
        scene
            .strings()
            .iter()
            .map(|string| string.pitch as u8)
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(
        pitches(
            rig.pedal(true)
                .on(60, 100)
                .on(64, 100)
                .wait(0.3)
                .off(60)
                .off(64)
                .on(64, 100)
        ),
        [60, 64].into()
    );
    rig.take();
    assert_eq!(
        pitches(rig.on(60, 100).on(64, 100).on(67, 100).wait(0.3).off(67)),
        [60, 64].into()
    );
}

#[test]
fn a_slur_does_not_depend_on_what_the_other_string_played_before() {
    let scene = dry()
        .on(50, 100)
        .wait(0.3)
        .off(50)
        .wait(0.1)
        .on(48, 100)
        .wait(0.3)
        .on(50, 100)
        .wait(0.2)
        .scene();
    assert_eq!(scene.bows().iter().filter(|bow| bow.down).count(), 1);
}

#[test]
fn a_loud_mallet_lands_just_after_a_soft_one() {
    let alone = rig().on(27, 100).play(62, 127, 0.2).level_db(0.0, 0.2);
    let after = rig()
        .on(27, 100)
        .on(60, 30)
        .wait(0.002)
        .play(62, 127, 0.2)
        .level_db(0.0, 0.2);
    assert!((after - alone).abs() < 2.0, "{after} for {alone}");
}

#[test]
fn a_pluck_leaves_the_level_of_a_held_bow_alone() {
    let mut rig = dry();
    rig.on(43, 100)
        .express(43, |expression| expression.dynamics = 0.4)
        .wait(1.0)
        .on(25, 100);
    let sound = rig
        .on(66, 30)
        .express(66, |expression| expression.dynamics = 0.4)
        .wait(1.0)
        .take();
    assert!((sound.level_db(0.7, 1.0) - sound.level_db(1.7, 2.0)).abs() < 2.0);
}

#[test]
fn a_slurred_key_can_be_repeated_and_still_goes_back() {
    let [long, repeated] = [false, true].map(|repeats| {
        let mut rig = dry();
        rig.on(60, 100).wait(0.3).on(62, 100).wait(0.3);
        if repeats {
            rig.off(62).on(62, 100);
        }
        rig.wait(0.3).off(62).wait(0.5).take().mono()
    });
    assert!(repeated.part(0.61, 0.63).level_db() < long.part(0.61, 0.63).level_db() - 3.0);
    assert!(
        repeated.part(1.2, 1.4).level_db() > -40.0 && repeated.part(1.2, 1.4).cents(60).abs() < 5.0
    );
}
