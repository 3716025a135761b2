//! When a note ends.

use super::*;
use dsp_core::NoteId;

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
fn a_key_pressed_twice_needs_two_releases_however_long_the_second_takes() {
    let mut rig = Rig::new(Instrument::Yaybahar);
    rig.on(60, 100).wait(0.5).on(60, 100).wait(0.5).off(60);
    assert_eq!(rig.wait(32.0).scene().held_keys, 1 << 60);
    assert_eq!(rig.off(60).scene().held_keys, 0);
    assert!(rig.take().level_db(32.5, 33.0) > -35.0);

    rig.pedal(true).on(60, 100).on(60, 100);
    assert_eq!(rig.send(Event::Choke(note(60))).scene().held_keys, 0);
}

#[test]
fn two_notes_of_one_key_each_answer_to_their_own_id() {
    let press = Event::NoteOn {
        note: note(60),
        pitch: 60.0,
        velocity: 0.8,
        expression: Default::default(),
    };
    let mut bent = dsp_core::Expression::default();
    bent.bend = 3.0;
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        rig.set(Param::SpringMix, 0.0).set(Param::Damping, 20.0);
        let ends = [Event::NoteOff(note(60)), Event::Choke(note(60))];
        for (end, ended) in ends.into_iter().flat_map(|end| [(end, 1), (end, 2)]) {
            rig.engine.send_with_id(press, NoteId(1));
            rig.engine.send_with_id(press, NoteId(2));
            let bend = Event::Express(note(60), bent);
            rig.wait(0.05).engine.send_with_id(bend, NoteId(1));
            rig.wait(0.15).engine.send_with_id(end, NoteId(ended));
            let sound = rig.wait(1.0).take().mono().part(0.9, 1.2);
            let (kept, gone) = if ended == 1 { (60, 63) } else { (63, 60) };
            let [kept_db, gone_db] = [kept, gone].map(|key| sound.partial_db(hz(key)));
            assert!(
                kept_db > -65.0 && gone_db < kept_db - 20.0,
                "{instrument:?}, {end:?} of {ended}: {kept_db:.0} {gone_db:.0}"
            );
        }
    }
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
