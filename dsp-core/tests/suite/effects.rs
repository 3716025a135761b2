//! The springs that any instrument can feed, and the room.

use dsp_core::{Event, Instrument, Param};
use measure::Rig;

const SENDERS: [Instrument; 3] = [
    Instrument::Shamisen,
    Instrument::Soundboard,
    Instrument::Waveguide,
];

/// A short note, and the time after it.
fn staccato(rig: &mut Rig, seconds: f64) -> &mut Rig {
    rig.on(60, 110).wait(0.15).off(60).wait(seconds)
}

#[test]
fn sent_springs_ring_on_as_their_controls_say_and_show_in_the_scene() {
    for instrument in SENDERS {
        let [dry, short, long] = [(0.0, 8.0), (80.0, 1.0), (80.0, 8.0)].map(|(send, decay_s)| {
            let mut rig = Rig::new(instrument);
            rig.set(Param::SpringSend, send)
                .set(Param::SpringDecay, decay_s);
            let scene = staccato(&mut rig, 0.3).scene();
            assert_eq!(scene.spring(1, 0.4) != 0.0, send > 0.0);
            rig.wait(0.8).take().level_db(0.9, 1.2)
        });
        assert!(
            long > -55.0 && short < long - 20.0 && dry < short,
            "{instrument:?}: {dry} {short} {long}"
        );
    }
}

#[test]
fn the_yaybahar_has_no_send() {
    let [without, with] = [0.0, 100.0].map(|send| {
        Rig::new(Instrument::Yaybahar)
            .set(Param::SpringSend, send)
            .play(50, 100, 0.3)
    });
    assert!(without == with);
}

#[test]
fn the_room_leaves_the_loudness_and_falls_as_it_says() {
    for &instrument in Instrument::ALL {
        let dry = Rig::new(instrument).phrase().lufs();
        for amount in [20.0, 100.0] {
            let lufs = Rig::new(instrument)
                .set(Param::Room, amount)
                .phrase()
                .lufs();
            assert!((lufs - dry).abs() < 1.5, "{instrument:?} at {amount}");
        }
    }
    let mut rig = Rig::new(Instrument::Shamisen);
    rig.set(Param::Room, 50.0)
        .set(Param::RoomSize, 3.0)
        .set(Param::Release, 0.03);
    let sound = staccato(&mut rig, 2.5).take();
    let fall_db = sound.level_db(0.5, 1.0) - sound.level_db(2.0, 2.5);
    assert!((fall_db / 30.0 - 1.0).abs() < 0.15, "{fall_db}");
}

#[test]
fn a_panic_silences_both_and_they_end_in_exact_zero() {
    for instrument in SENDERS {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Room, 100.0)
            .set(Param::RoomSize, 6.0)
            .set(Param::SpringSend, 100.0);
        let sound = staccato(&mut rig, 0.35)
            .send(Event::Silence)
            .wait(0.3)
            .take();
        assert!(sound.level_db(0.45, 0.5) > -50.0);
        assert!(
            sound
                .sides
                .iter()
                .all(|side| side[23_500..].iter().all(|&sample| sample == 0.0))
        );

        rig.set(Param::RoomSize, 1.0).set(Param::SpringDecay, 1.0);
        assert!(staccato(&mut rig, 3.0).engine.is_silent());
    }
}

#[test]
fn neither_clicks_as_it_is_turned_or_resized_under_a_tail() {
    let mut rig = Rig::new(Instrument::Waveguide);
    rig.set(Param::Hardness, 10.0).set(Param::Output, -12.0);
    for (param, from, to) in [
        (Param::Room, 0.0, 100.0),
        (Param::Room, 100.0, 0.0),
        (Param::RoomSize, 0.3, 6.0),
        (Param::RoomSize, 6.0, 0.3),
        (Param::SpringSend, 0.0, 100.0),
        (Param::SpringSend, 100.0, 0.0),
    ] {
        rig.set(Param::Room, 70.0)
            .set(param, from)
            .on(52, 100)
            .wait(0.5);
        let sound = rig.set(param, to).wait(0.5).take().mono();
        let click_db = sound
            .part(0.45, 1.0)
            .click_db(sound.part(0.4, 0.5).level_db());
        assert!(click_db < -60.0, "{param:?} to {to}: {click_db:.0} dB");
    }
}

#[test]
fn their_samples_do_not_depend_on_the_block_size() {
    let [small, large] = [7, 1000].map(|block| {
        let mut rig = Rig::new(Instrument::Shamisen);
        rig.block = block;
        staccato(rig.set(Param::Room, 40.0).set(Param::SpringSend, 40.0), 0.3).take()
    });
    assert!(small == large);
}
