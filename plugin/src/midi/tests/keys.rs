//! Which press a release ends.

use super::*;
use dsp_core::Instrument::{Shamisen, Waveguide, Yaybahar};

const C: u128 = 1 << 60;

#[test]
fn abutting_notes_sound_the_same_in_either_order() {
    for (&instrument, next) in Instrument::ALL.iter().flat_map(|i| [(i, 62), (i, 60)]) {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Legato, 1.0);
        let off_first = rig
            .on(0, 60)
            .wait(0.2)
            .off(0, 60)
            .on(0, next)
            .wait(0.2)
            .take();
        let on_first = rig
            .on(0, 60)
            .wait(0.2)
            .on(0, next)
            .off(0, 60)
            .wait(0.2)
            .take();
        assert!(on_first == off_first, "{instrument:?}, {next}");
    }
}

#[test]
fn a_note_of_no_length_is_struck_and_released_in_either_order() {
    let mut rig = Rig::new(Shamisen);
    assert_eq!(rig.on(0, 60).off(0, 60).held_keys(), 0);
    let on_first = rig.wait(0.1).take();
    assert_eq!(rig.off(0, 60).on(0, 60).held_keys(), 0);
    assert!(rig.wait(0.1).take() == on_first && on_first.peak_db() > -40.0);
}

#[test]
fn releases_that_belong_to_the_past_do_not_cut_a_new_note() {
    let ends: [fn(&mut Rig); 4] = [
        |rig| _ = rig.cc(0, 123, 0),
        |rig| _ = rig.cc(0, 120, 0),
        |rig| rig.player.reset(),
        |rig| _ = rig.send(named(60, -1).choke()),
    ];
    let mut rig = Rig::new(Waveguide);
    for end in ends {
        end(rig.on(0, 60).wait(0.05));
        assert_eq!(rig.off(0, 60).on(0, 60).held_keys(), C);
        assert_eq!(rig.off(0, 60).held_keys(), 0);
        end(rig.on(0, 60).wait(0.05));
        assert_eq!(rig.on(0, 60).off(0, 60).held_keys(), C);
        assert_eq!(rig.off(0, 60).held_keys(), 0);
        // A release that has not come by the next press is awaited no longer.
        end(rig.on(0, 60).wait(0.05));
        rig.on(0, 60).wait(0.05).off(0, 60).wait(0.05);
        assert_eq!(rig.off(0, 60).on(0, 60).held_keys(), 0);
    }
    (0..128).for_each(|key| _ = rig.off(0, key));
    assert_eq!(rig.on(0, 60).held_keys(), C, "after a sweep");
    assert_eq!(rig.off(0, 61).wait(0.01).on(0, 61).held_keys(), 3 * C);
}

#[test]
fn without_ids_a_key_sounds_until_its_last_release() {
    let mut rig = Rig::new(Yaybahar);
    rig.on(0, 60)
        .wait(0.5)
        .on(0, 60)
        .wait(0.5)
        .off(0, 60)
        .wait(7.0);
    assert_eq!(rig.off(0, 60).held_keys(), 0);
    let sound = rig.take();
    assert!((sound.level_db(7.5, 8.0) - sound.level_db(1.5, 2.0)).abs() < 2.0);
}

#[test]
fn a_release_ends_only_the_note_of_its_id() {
    let mut rig = Rig::new(Waveguide);
    rig.send(named(60, 1).on())
        .wait(0.01)
        .send(named(60, 2).on());
    for stray in [
        named(60, 3),
        named(61, 1),
        named(-1, 3),
        named(60, 2),
        named(-1, 2),
    ] {
        assert_eq!(rig.wait(0.01).send(stray.off()).held_keys(), C, "{stray:?}");
    }
    assert_eq!(rig.send(named(-1, 1).off()).held_keys(), 0);
}

#[test]
fn a_wildcard_reaches_every_note_that_it_matches() {
    for end in [Named::off, Named::choke] {
        let mut rig = Rig::new(Waveguide);
        for note in [named(60, 1), named(60, 2), named(61, 3), named(62, -1)] {
            rig.send(note.on()).on(1, 63).wait(0.01);
        }
        assert_eq!(rig.send(end(named(60, -1))).held_keys(), 0b1110 * C);
        assert_eq!(rig.send(end(named(-1, -1))).held_keys(), 0b1000 * C);
    }
}

#[test]
fn expression_reaches_the_earlier_of_two_notes_on_one_key() {
    let mut rig = Rig::new(Waveguide);
    rig.send(named(60, 1).on())
        .wait(0.05)
        .send(named(60, 2).on());
    rig.send(named(-1, 1).express(NoteExpression::Tuning, 3.0));
    rig.wait(0.05).send(named(60, 2).choke()).assert_pitch(63.0);
}

#[test]
fn more_keys_than_are_remembered_all_come_up_by_their_ids() {
    let mut rig = Rig::new(Waveguide);
    for gap_s in [0.0, 0.001] {
        for id in 0..300 {
            rig.send(named(40 + id as i16 % 50, id).on()).wait(gap_s);
        }
        assert_ne!(rig.held_keys(), 0);
        (0..300).for_each(|id| _ = rig.send(named(-1, id).off()));
        assert_eq!(rig.held_keys(), 0);
    }
}

#[test]
fn a_note_gets_a_body_that_is_chosen_just_after_it_in_the_same_instant() {
    let mut rig = Rig::new(Waveguide);
    let early = rig.set(Param::Body, 3.0).on(0, 60).wait(0.1).take();
    rig.set(Param::Body, 0.0).on(0, 60).set(Param::Body, 3.0);
    assert!(rig.wait(0.1).take() == early);
}
