//! When a note ends.

use super::*;

#[test]
fn a_released_key_is_damped_unless_the_pedal_holds_it() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        rig.set(Param::SpringMix, 0.0);
        let [held, pedalled, released] =
            [(false, false), (true, true), (false, true)].map(|(pedal, lifted)| {
                rig.pedal(pedal).on(57, 100).wait(0.1);
                if lifted {
                    rig.off(57);
                }
                rig.wait(0.4).take().level_db(0.4, 0.5)
            });
        // Under the pedal the soundboard's other strings take their share.
        let room_db = if instrument == Instrument::Soundboard {
            2.0
        } else {
            1.0
        };
        assert!(
            (held - pedalled).abs() < room_db && released < held - 30.0,
            "{instrument:?}: {held} {pedalled} {released}"
        );
    }
}

#[test]
fn a_key_pressed_twice_needs_two_releases_but_never_sticks() {
    let mut rig = Rig::new(Instrument::Yaybahar);
    let held = |rig: &mut Rig| rig.wait(0.1).scene().held_keys;
    assert_eq!(held(rig.on(60, 100).wait(0.1).on(60, 100).off(60)), 1 << 60);
    assert_eq!(held(rig.off(60)), 0);
    assert_eq!(
        held(rig.on(60, 100).on(60, 100).wait(0.5).off(60).wait(4.0)),
        0
    );
    assert_eq!(
        held(
            rig.on(60, 100)
                .wait(0.5)
                .on(60, 100)
                .wait(0.01)
                .off(60)
                .wait(6.0)
        ),
        1 << 60
    );
    rig.off(60);
    assert_eq!(
        held(rig.pedal(true).on(60, 100).send(Event::Choke(note(60)))),
        0
    );
}

#[test]
fn a_lost_release_heals() {
    let mut rig = Rig::new(Instrument::Yaybahar);
    let held = |rig: &mut Rig| rig.wait(4.1).scene().held_keys;
    assert_eq!(
        held(rig.on(60, 100).on(60, 100).wait(0.1).off(60)),
        0,
        "a doubled press"
    );
    rig.on(60, 100).wait(0.3).on(60, 100).wait(0.1).off(60);
    assert_eq!(
        held(rig.wait(1.0).on(60, 100).wait(0.1).off(60)),
        0,
        "a tap on the stuck key"
    );

    let mut rig = Rig::new(Instrument::Shamisen);
    rig.on(84, 100)
        .wait(0.3)
        .on(84, 100)
        .wait(0.1)
        .off(84)
        .wait(10.0);
    assert!(rig.engine.is_silent());
    assert_eq!(
        rig.on(84, 100).wait(0.1).off(84).scene().held_keys,
        0,
        "a tap after silence"
    );
}

#[test]
fn long_overlapping_repeats_of_one_key_all_sound() {
    for (instrument, each_s) in [(Instrument::Yaybahar, 4.5), (Instrument::Shamisen, 4.0)] {
        let mut rig = Rig::new(instrument);
        rig.on(72, 100).wait(each_s);
        for repeat in 0..4 {
            assert_eq!(
                rig.on(72, 100)
                    .wait(0.02)
                    .off(72)
                    .wait(0.2)
                    .scene()
                    .held_keys,
                1 << 72,
                "{instrument:?} {repeat}"
            );
            rig.wait(each_s);
        }
        assert_eq!(rig.off(72).scene().held_keys, 0);
    }
}

#[test]
fn a_note_is_sounding_while_it_is_held_or_its_string_rings() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        if instrument == Instrument::Yaybahar {
            // A bowed string rings for five times its Release.
            rig.set(Param::Release, 0.04);
        }
        let sounds = |rig: &mut Rig| rig.engine.is_sounding(note(57));
        assert!(!sounds(&mut rig), "{instrument:?} before the key");
        assert!(sounds(rig.on(57, 100)), "{instrument:?} at the key");
        assert!(!rig.engine.is_sounding(note(58)), "{instrument:?}");
        let other_channel = dsp_core::Note {
            channel: 1,
            key: 57,
        };
        assert!(!rig.engine.is_sounding(other_channel), "{instrument:?}");

        rig.wait(0.1).pedal(true).off(57).wait(0.5);
        assert!(sounds(&mut rig), "{instrument:?} under the pedal");
        rig.pedal(false).wait(0.02);
        assert!(sounds(&mut rig), "{instrument:?} as the damper lands");
        // Another key keeps the engine awake.
        rig.wait(0.3).on(48, 100).wait(0.4);
        assert!(!rig.engine.is_silent());
        assert!(!sounds(&mut rig), "{instrument:?} once it is damped");

        rig.on(57, 100).wait(0.1).send(Event::Silence).wait(0.05);
        assert!(!sounds(&mut rig), "{instrument:?} after a panic");
    }
}

#[test]
fn a_held_note_stops_sounding_when_the_engine_falls_silent() {
    let mut rig = Rig::new(Instrument::Shamisen);
    rig.set(Param::Damping, 100.0).on(72, 100).wait(4.0);
    assert_eq!(rig.scene().held_keys, 1 << 72);
    assert!(rig.engine.is_silent() && !rig.engine.is_sounding(note(72)));
}
