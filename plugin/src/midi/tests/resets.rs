//! CC121, MPE's set-up, and the resets by SysEx.

use super::*;
use dsp_core::Instrument::{Shamisen, Waveguide, Yaybahar};

const RESETS: [&[u8]; 5] = [
    GM_ON,
    &[0xf0, 0x7e, 0x10, 9, 3, 0xf7],
    &[0xf0, 0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7f, 0, 0x41, 0xf7],
    &[0xf0, 0x41, 0x10, 0x42, 0x12, 0, 0, 0x7f, 0, 1, 0xf7],
    &[0xf0, 0x43, 0x10, 0x4c, 0, 0, 0x7e, 0, 0xf7],
];

/// Moves much that a channel remembers.
fn spoil(rig: &mut Rig, channel: u8) -> &mut Rig {
    rig.wheel_up(channel).rpn(channel, 0, 7).rpn(channel, 2, 66);
    for (number, value) in [(1, 90), (7, 20), (10, 0), (11, 50), (64, 127), (74, 0)] {
        rig.cc(channel, number, value);
    }
    rig
}

fn short_note(rig: &mut Rig, channel: u8) -> Sound {
    rig.wait(0.01).on(channel, 60).wait(0.1).off(channel, 60);
    rig.wait(0.1).take()
}

#[test]
fn each_system_reset_forgets_all_that_came_by_midi() {
    let mut rig = Rig::new(Shamisen);
    let fresh = short_note(&mut rig, 3);
    for reset in RESETS {
        spoil(rig.rpn(0, 6, 15), 3).on(0, 26).on(0, 25);
        rig.midi(&[0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 60, 61, 0, 0, 0xf7]);
        rig.wait(0.01).sides = Default::default();
        assert!(short_note(rig.midi(reset), 3) == fresh, "{reset:x?}");
    }
}

#[test]
fn other_messages_of_the_same_makers_are_no_resets() {
    let others: [&[u8]; 4] = [
        &[0xf0, 0x7e, 0x7f, 6, 1, 0xf7],
        &[0xf0, 0x41, 0x10, 0x42, 0x12, 0x40, 1, 0x30, 0, 0x0f, 0xf7],
        &[0xf0, 0x43, 0x10, 0x4c, 0, 0, 4, 0, 0xf7],
        &[0xf0, 0xf7],
    ];
    assert!(
        others
            .iter()
            .all(|bytes| Message::from_midi(bytes).is_none())
    );
}

#[test]
fn a_system_reset_ends_old_notes_and_spares_those_of_its_instant() {
    let mut rig = Rig::new(Yaybahar);
    rig.cc(0, 64, 127).on(0, 50).wait(0.1).on(1, 70).midi(GM_ON);
    assert_eq!(rig.held_keys(), 1 << 70);
    assert_eq!(rig.off(1, 70).held_keys(), 0);
}

#[test]
fn reset_controllers_undoes_a_keyswitch_unless_another_channel_has_just_sent_it() {
    for instrument in [Shamisen, Yaybahar] {
        let mut rig = Rig::new(instrument);
        for (channel, gap_s, key) in [(0, 0.0, 24), (0, 0.01, 24), (1, 0.01, 24), (1, 0.0, 26)] {
            rig.on(0, 26).wait(gap_s).cc(channel, 121, 0);
            assert_eq!(rig.scene().keyswitch, key, "{instrument:?}");
        }
    }
}

#[test]
fn a_bass_note_is_a_note_once_keyswitches_are_off() {
    let mut rig = Rig::new(Yaybahar);
    rig.set(Param::Keyswitches, 2.0);
    let alone = rig.wait(0.5).on(0, 60).wait(1.0).take();
    rig.on(1, 26).wait(0.4).off(1, 26).wait(0.1);
    let sound = rig.on(0, 60).wait(1.0).take();
    assert!(sound.level_db(0.2, 0.4) > -50.0);
    assert!((sound.level_db(1.2, 1.5) - alone.level_db(1.2, 1.5)).abs() < 1.5);
}

#[test]
fn setting_up_a_zone_resets_its_channels() {
    let mut rig = Rig::new(Waveguide);
    let fresh = short_note(&mut rig, 3);
    for (master, members) in [(0, 3), (15, 12)] {
        spoil(spoil(&mut rig, 3), master).rpn(master, 6, members);
        assert!(short_note(&mut rig, 3) == fresh, "entering");
        spoil(rig.rpn(master, 6, members), 3).rpn(master, 6, members);
        assert!(short_note(&mut rig, 3) == fresh, "again");
        spoil(rig.rpn(master, 6, members), 3).rpn(master, 6, 0);
        assert!(short_note(&mut rig, 3) == fresh, "leaving");
    }
    spoil(&mut rig, 3).set(Param::Mpe, 1.0);
    assert!(short_note(&mut rig, 3) == fresh, "by the parameter");
}

#[test]
fn setting_up_a_zone_restores_its_bend_ranges_and_leaves_other_channels() {
    let mut rig = Rig::new(Waveguide);
    rig.set(Param::BendRange, 5.0);
    for (bent, played, pitch) in [(0, 1, 38.0), (1, 1, 84.0), (9, 9, 48.0)] {
        rig.rpn(bent, 0, 12).rpn(0, 6, 4).wheel_up(bent);
        rig.on(played, 36).wait(0.3);
        let found = rig.scene().strings()[0].pitch;
        assert!((found - pitch).abs() < 0.05, "{bent}: {found}");
        rig.take();
    }
}

#[test]
fn notes_end_on_the_channels_that_enter_a_zone() {
    let mut rig = Rig::new(Waveguide);
    rig.on(1, 60).on(9, 62).wait(0.05).rpn(0, 6, 4);
    assert_eq!(rig.held_keys(), 1 << 62);
}

#[test]
fn reset_controllers_does_not_bring_back_a_faded_tail() {
    let mut rig = Rig::new(Yaybahar);
    rig.set(Param::SpringMix, 60.0).set(Param::Room, 60.0);
    rig.on(0, 60).wait(0.3).cc(0, 11, 0).wait(0.2).off(0, 60);
    let sound = rig
        .wait(0.1)
        .cc(0, 121, 0)
        .wait(0.2)
        .on(0, 67)
        .wait(0.3)
        .take();
    assert!(sound.level_db(0.6, 0.79) < -120.0);
    assert!(sound.level_db(1.0, 1.1) > -45.0);
}
