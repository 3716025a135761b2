//! Wheels and controllers.

use crate::support::midi::{GM_ON, SHARP_C, bend, cc, off, on, rpn};
use crate::support::rig::{Rig, cues, play, steady};
use crate::support::sound::Sound;
use dsp_core::Instrument::{self, Waveguide, Yaybahar};
use dsp_core::Param;
use serde_json::json;
use test_host::Cue;

#[test]
fn the_wheel_bends_by_the_range_and_its_centre_is_exact() {
    for &instrument in Instrument::ALL {
        play(instrument, &[on(0.0, 0, 60), bend(0.01, 0, 1.0)], 1.6)
            .assert_pitch(steady(instrument, 0.05), 62.0);
        let mut wide = Rig::of(instrument).with(Param::BendRange, 48.0);
        wide.midi(&[bend(0.0, 0, -0.125), on(0.0, 0, 66)], 1.5)
            .assert_pitch(steady(instrument, 0.0), 60.0);
        let centred = [bend(0.0, 0, 0.0), bend(0.0, 1, 1.0), on(0.0, 0, 60)];
        assert!(play(instrument, &centred, 0.2) == play(instrument, &centred[2..], 0.2));
    }
}

#[test]
fn registered_parameters_set_range_and_tuning() {
    let nrpn = vec![
        cc(0.0, 0, 101, 0),
        cc(0.0, 0, 100, 0),
        cc(0.0, 0, 99, 1),
        cc(0.0, 0, 98, 8),
        cc(0.0, 0, 6, 9),
    ];
    let cases = [
        (rpn(0, 0, 12, 0), 72.0),
        (rpn(0, 0, 0, 50), 60.5),
        (rpn(0, 1, 96, 0), 62.5),
        (rpn(0, 2, 59, 0), 57.0),
    ];
    for (set_up, pitch) in cases
        .into_iter()
        .chain([(nrpn, 62.0), (rpn(1, 0, 12, 0), 62.0)])
    {
        let score = [set_up, vec![bend(0.0, 0, 1.0), on(0.0, 0, 60)]].concat();
        play(Waveguide, &score, 0.5).assert_pitch(0.06..0.46, pitch);
    }
}

#[test]
fn moving_bend_range_overrules_an_earlier_rpn() {
    let mut rig = Rig::of(Waveguide);
    let mut score = cues(&[rpn(0, 0, 12, 0), vec![bend(0.0, 0, 1.0), on(0.2, 0, 60)]].concat());
    score.push((0.1, rig.set(Param::BendRange, 5.0)));
    rig.play(&score, 0.7).assert_pitch(0.26..0.66, 65.0);
}

#[test]
fn the_mod_wheel_is_vibrato() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::of(instrument)
            .with(Param::VibratoRate, 2.0)
            .with(Param::SpringMix, 0.0);
        let sound = rig.midi(&[cc(0.0, 0, 1, 127), on(0.0, 0, 69)], 0.5);
        let crest = sound.pitch(0.09..0.17, 69.4);
        let trough = sound.pitch(0.34..0.42, 68.6);
        assert!(
            (0.8..1.1).contains(&(crest - trough)),
            "{instrument:?}: {crest} to {trough}"
        );
    }
}

#[test]
fn expression_and_breath_are_dynamics() {
    for &instrument in Instrument::ALL {
        let with = |number, value| {
            play(
                instrument,
                &[cc(0.0, 0, number, value), on(0.0, 0, 60)],
                0.6,
            )
        };
        assert!(
            with(11, 50).level(0.2..0.6) < with(11, 127).level(0.2..0.6) - 5.0,
            "{instrument:?}"
        );
        assert!(with(2, 50) == with(11, 50));
    }
}

#[test]
fn pressure_and_timbre_reach_the_string() {
    for &instrument in Instrument::ALL {
        let with = |bytes| play(instrument, &[(0.0, bytes), on(0.0, 0, 57)], 0.5);
        assert!(
            with([0xb0, 74, 120]).centroid_hz(0.0..0.5) > with([0xb0, 74, 8]).centroid_hz(0.0..0.5),
            "{instrument:?}"
        );
        assert!(with([0xb0, 74, 64]) == with([0xd0, 0, 0]));
        let is_hammered = instrument == Instrument::Soundboard;
        assert_eq!(with([0xd0, 127, 0]) == with([0xd0, 0, 0]), is_hammered);
        assert!(
            play(instrument, &[on(0.0, 0, 57), (0.0, [0xa0, 57, 127])], 0.5)
                == with([0xd0, 127, 0])
        );
    }
}

#[test]
fn volume_and_pan_follow_the_channel_that_plays() {
    let with = |channel, number, value| {
        play(
            Waveguide,
            &[cc(0.0, channel, number, value), on(0.0, 2, 60)],
            0.3,
        )
    };
    let plain = play(Waveguide, &[on(0.0, 2, 60)], 0.3);
    assert!(with(0, 7, 0) == plain && with(2, 7, 127) == plain && with(2, 10, 64) == plain);
    let general_midi_db = 40.0 * (64.0f64 / 127.0).log10();
    assert!((with(2, 7, 64).level(0.0..0.3) - plain.level(0.0..0.3) - general_midi_db).abs() < 0.1);
    for (value, empty) in [(0, 1), (127, 0)] {
        let silent = with(2, 10, value)
            .sides
            .each_ref()
            .map(|side| side.iter().all(|&sample| sample == 0.0));
        assert!(silent[empty] && !silent[1 - empty]);
    }
}

#[test]
fn a_quiet_channel_plays_softly_and_leaves_the_others_alone() {
    let held = [on(0.0, 0, 48)];
    let short = [on(0.2, 1, 73), off(0.3, 1, 73)];
    let alone = play(Waveguide, &held, 1.2);
    let both = play(Waveguide, &[&held[..], &short].concat(), 1.2);
    for number in [7, 11] {
        let sound = play(
            Waveguide,
            &[&[cc(0.0, 1, number, 30)][..], &held, &short].concat(),
            1.2,
        );
        assert!(
            (sound.level(0.9..1.2) - alone.level(0.9..1.2)).abs() < 0.1,
            "CC{number}"
        );
        let added = |sound: &Sound| sound.mono().part(0.2, 0.3).partial_db(measure::hz(73));
        assert!(
            (15.0..35.0).contains(&(added(&both) - added(&sound))),
            "CC{number}"
        );
    }
}

#[test]
fn a_channel_that_plays_alone_rides_the_level() {
    let score = [
        cc(0.0, 1, 7, 0),
        on(0.0, 1, 60),
        cc(0.1, 1, 7, 127),
        cc(0.7, 1, 7, 0),
    ];
    let sound = play(Yaybahar, &score, 1.2);
    assert!(sound.level(0.4..0.7) > -35.0 && sound.level(1.0..1.2) < -120.0);

    let pedalled = [
        cc(0.0, 0, 64, 127),
        on(0.0, 0, 84),
        off(0.1, 0, 84),
        cc(5.0, 0, 11, 100),
        on(5.0, 0, 48),
        cc(5.05, 0, 11, 0),
    ];
    assert!(play(Instrument::Shamisen, &pedalled, 5.5).level(5.3..5.5) < -120.0);
}

#[test]
fn all_sound_off_spares_another_channels_note_of_the_same_instant() {
    let score = [
        on(0.0, 0, 60),
        cc(0.0, 1, 121, 0),
        on(0.0, 1, 67),
        cc(0.0, 1, 120, 0),
    ];
    assert!(play(Waveguide, &score, 0.2) == play(Waveguide, &score[..1], 0.2));
}

#[test]
fn portamento_slides_for_the_time_sent() {
    let score = [
        cc(0.0, 0, 65, 127),
        cc(0.0, 0, 5, 90),
        on(0.0, 0, 60),
        off(0.2, 0, 60),
        on(0.2, 0, 64),
    ];
    let sound = play(Yaybahar, &score, 2.5);
    assert!((sound.pitch(0.67..0.75, 62.0) - 62.0).abs() < 0.5);
    sound.assert_pitch(1.5..2.5, 64.0);
    play(Yaybahar, &score[1..], 1.7).assert_pitch(0.7..1.7, 64.0);
}

#[test]
fn reset_controllers_resets_all_but_the_mix() {
    let moved = [
        cc(0.0, 0, 1, 99),
        cc(0.0, 0, 11, 9),
        cc(0.0, 0, 64, 127),
        cc(0.0, 0, 74, 0),
        bend(0.0, 0, 1.0),
    ];
    let phrase = [
        cc(0.0, 0, 7, 80),
        cc(0.05, 0, 121, 0),
        on(0.1, 0, 60),
        off(0.2, 0, 60),
    ];
    for &instrument in Instrument::ALL {
        let sound = play(instrument, &[&moved[..], &phrase].concat(), 0.4);
        assert!(sound == play(instrument, &[phrase[0], phrase[2], phrase[3]], 0.4));
    }
}

#[test]
fn sysex_resets_and_retunes() {
    let mut score = cues(&[bend(0.0, 0, 1.0), cc(0.0, 0, 7, 0), on(0.1, 0, 60)]);
    score.extend([(0.02, Cue::SysEx(GM_ON)), (0.05, Cue::SysEx(SHARP_C))]);
    Rig::of(Waveguide)
        .play(&score, 0.6)
        .assert_pitch(0.16..0.56, 60.5);
}

#[test]
fn a_learned_controller_moves_the_sound_the_host_and_the_state() {
    let mut rig = Rig::of(Waveguide);
    let mut state = rig.state();
    state["fields"]["tautline"]["learned"] =
        json!({ "tension": 1, "sawari": 64, "instrument": 20 });
    rig.restore(&state);
    let sound = rig.midi(
        &[
            cc(0.0, 5, 1, 127),
            cc(0.0, 0, 1, 127),
            cc(0.0, 0, 20, 0),
            on(0.0, 0, 60),
        ],
        0.5,
    );

    assert!(
        sound
            == Rig::of(Waveguide)
                .with(Param::Tension, 12.0)
                .midi(&[on(0.0, 0, 60)], 0.5),
        "it is not vibrato too"
    );
    assert_eq!(rig.shown(Param::Tension), "+12.00 st");
    let state = rig.state();
    assert_eq!(state["params"]["tension"]["f32"], 12.0);
    assert_eq!(
        state["fields"]["tautline"]["learned"],
        json!({ "tension": 1 })
    );
}
