//! One note's volume is its own.

use dsp_core::{Event, Expression, Instrument, Param};
use measure::{Rig, hz, note};

/// No low partial of either lies near the other's fundamental.
const LOW: u8 = 55;
const HIGH: u8 = 70;

type Turn = fn(&mut Expression, f32);
/// Each way to give a note a gain.
const TURNS: [(&str, Turn); 2] = [
    ("volume", |own, gain| own.volume_db = 20.0 * gain.log10()),
    ("dynamics", |own, gain| own.dynamics = gain.sqrt()),
];

fn press(rig: &mut Rig, key: u8, turn: Turn, gain: f32) -> &mut Rig {
    let mut expression = Expression::default();
    turn(&mut expression, gain);
    rig.send(Event::NoteOn {
        note: note(key),
        pitch: key.into(),
        velocity: 0.7,
        expression,
    })
}

#[test]
fn a_note_fades_out_of_a_chord_and_leaves_the_other_as_it_was() {
    for (&instrument, (name, turn)) in Instrument::ALL.iter().flat_map(|i| TURNS.map(|t| (i, t))) {
        let mut rig = Rig::new(instrument);
        rig.set(Param::SpringMix, 0.0).set(Param::Damping, 20.0);
        for (kept, faded) in [(LOW, HIGH), (HIGH, LOW)] {
            let [plain, turned] = [1.0, 0.0].map(|gain| {
                rig.on(kept, 90).on(faded, 90).wait(0.2);
                rig.express(faded, |own| turn(own, gain)).wait(0.8);
                rig.take().mono().part(0.7, 1.0)
            });
            let change_db = |key| turned.partial_db(hz(key)) - plain.partial_db(hz(key));
            let [kept_db, faded_db] = [kept, faded].map(change_db);
            assert!(
                kept_db.abs() < 1.0 && faded_db < -35.0,
                "{instrument:?}, {name} of {faded}: {kept_db:.1} and {faded_db:.1} dB"
            );
        }
    }
}

#[test]
fn a_volume_of_a_half_is_6_db_down_from_the_start_or_at_once() {
    let (_, volume) = TURNS[0];
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Output, -12.0).set(Param::Room, 50.0);
        let mut level_db = |first, later| {
            press(&mut rig, LOW, volume, first).wait(0.3);
            rig.express(LOW, |own| volume(own, later)).wait(0.3);
            rig.take().level_db(0.4, 0.6)
        };
        let plain = level_db(1.0, 1.0);
        for (first, later, wanted_db) in [(0.5, 0.5, -6.0), (1.0, 0.5, -6.0), (2.0, 2.0, 6.0)] {
            let change_db = level_db(first, later) - plain;
            assert!(
                (change_db - wanted_db).abs() < 0.7,
                "{instrument:?}, {first} to {later}: {change_db:.1} dB"
            );
        }
    }
}

#[test]
fn the_only_note_fades_to_silence_with_its_tail() {
    for (&instrument, (name, turn)) in Instrument::ALL.iter().flat_map(|i| TURNS.map(|t| (i, t))) {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Room, 100.0).on(LOW, 100).wait(0.3);
        let sound = rig.express(LOW, |own| turn(own, 0.0)).wait(0.4).take();
        assert!(sound.level_db(0.5, 0.7) < -120.0, "{instrument:?}, {name}");
    }
}

#[test]
fn a_muted_note_leaves_the_tail_of_an_earlier_one() {
    let (_, volume) = TURNS[0];
    let mut rig = Rig::new(Instrument::Yaybahar);
    for key in [HIGH, LOW] {
        let [alone, followed] = [false, true].map(|is_followed| {
            rig.set(Param::SpringMix, 100.0).set(Param::Release, 0.02);
            rig.on(LOW, 100).wait(0.5).off(LOW).wait(0.3);
            if is_followed {
                press(&mut rig, key, volume, 0.0);
            }
            rig.wait(0.5).take().level_db(1.0, 1.3)
        });
        assert!((followed - alone).abs() < 0.5, "{key}: {alone} {followed}");
    }
}

#[test]
fn a_loud_note_does_not_raise_the_tail_of_a_quiet_one() {
    let (_, volume) = TURNS[0];
    let mut rig = Rig::new(Instrument::Yaybahar);
    let [alone, followed] = [false, true].map(|is_followed| {
        press(&mut rig, LOW, volume, 0.2).wait(0.8);
        if is_followed {
            rig.on(HIGH, 20);
        }
        rig.wait(0.3)
            .take()
            .mono()
            .part(0.8, 1.1)
            .partial_db(hz(LOW))
    });
    assert!((followed - alone).abs() < 1.0, "{alone} {followed}");
}

#[test]
fn the_loudest_note_fades_without_a_dip_in_a_quieter_ones_tail() {
    let (_, volume) = TURNS[0];
    for instrument in [Instrument::Yaybahar, Instrument::Waveguide] {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Room, 100.0);
        let [plain, faded] = [1.0, 0.0].map(|gain| {
            press(rig.on(HIGH, 60), LOW, volume, 0.3).wait(0.6).off(LOW);
            rig.express(HIGH, |own| volume(own, gain)).wait(0.6);
            rig.take().mono().part(0.9, 1.2).partial_db(hz(LOW))
        });
        assert!(
            (faded - plain).abs() < 1.5,
            "{instrument:?}: {plain} {faded}"
        );
    }
}

#[test]
fn muted_notes_take_no_string_from_one_that_is_heard() {
    let (_, volume) = TURNS[0];
    for instrument in [Instrument::Shamisen, Instrument::Yaybahar] {
        let mut rig = Rig::new(instrument);
        rig.set(Param::SpringMix, 0.0);
        let alone = rig.play(60, 90, 0.8).level_db(0.6, 0.8);
        rig.on(60, 90);
        for key in [62, 50, 72, 67] {
            press(rig.wait(0.1), key, volume, 0.0);
        }
        let among = rig.wait(0.4).take().level_db(0.6, 0.8);
        assert!(
            (among - alone).abs() < 2.0,
            "{instrument:?}: {alone} {among}"
        );
    }
}

#[test]
fn a_note_that_starts_muted_can_be_turned_up_later() {
    let (_, volume) = TURNS[0];
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        // What answers it in sympathy is not turned up with it.
        rig.set(Param::SpringMix, 0.0).set(Param::Sawari, 0.0);
        let [plain, raised] = [1.0, 0.0].map(|first| {
            press(&mut rig, LOW, volume, first).wait(0.7);
            rig.express(LOW, |_| {}).wait(0.5).take().level_db(1.0, 1.2)
        });
        // A muted string has lost less to the body, so it may be the louder.
        assert!(raised > plain - 1.0, "{instrument:?}: {plain} {raised}");
    }
}
