//! What a controller sends only once, as it is plugged in: its zone, bend ranges and tuning.

use crate::support::midi::{SHARP_C, bend, cc, on, rpn};
use crate::support::rig::Rig;
use crate::support::vst3::{Cue, Plugin, note_on};
use dsp_core::Instrument::Waveguide;
use dsp_core::Param;
use serde_json::json;
use vst3::Steinberg::Vst::NoteOnEvent;

/// A lower zone whose members bend by 12 semitones and whose master bends by 3.
fn plugged_in() -> Rig {
    let mut rig = Rig::of(Waveguide);
    rig.midi(
        &[rpn(0, 6, 7, 0), rpn(1, 0, 12, 0), rpn(0, 0, 3, 0)].concat(),
        0.01,
    );
    rig
}

/// Key 48 on a member channel, with that channel's wheel and the master's at their tops.
#[track_caller]
fn assert_bent_to(rig: &mut Rig, pitch: f64) {
    let silence = cc(0.0, 0, 120, 0);
    rig.midi(&[silence], 0.2);
    let sound = rig.midi(&[bend(0.0, 0, 1.0), bend(0.0, 3, 1.0), on(0.0, 3, 48)], 0.5);
    sound.assert_pitch(0.06..0.46, pitch);
}

#[test]
fn it_outlasts_a_reset_and_a_new_rate_but_controllers_do_not() {
    let mut rig = plugged_in();
    rig.play(&[(0.0, test_host::Cue::SysEx(SHARP_C))], 0.01);
    rig.midi(&rpn(0, 2, 65, 0), 0.01);
    let stops: [fn(&mut Rig); 2] = [|rig| rig.audio().reset(), |rig| rig.restart(96e3, 64)];
    for stop in stops {
        assert_bent_to(&mut rig, 64.0);
        rig.midi(&[cc(0.0, 0, 11, 0)], 0.01);
        stop(&mut rig);
        rig.midi(&[on(0.0, 3, 60)], 0.5)
            .assert_pitch(0.06..0.46, 61.5);
    }
    assert_bent_to(&mut rig, 64.0);
}

#[test]
fn it_outlasts_a_vst3_hosts_resume_and_is_saved() {
    let plugin = Plugin::of(Waveguide);
    let range = [(101, 0), (100, 0), (6, 7)];
    let range = range.map(|(number, value)| (0.0, plugin.control(2, number, value)));
    plugin.start(256).play(&range, 0.01);
    let reopened = Plugin::new();
    reopened.restore(&plugin.save());
    assert_eq!(reopened.save(), plugin.save());
    for plugin in [plugin, reopened] {
        let note = NoteOnEvent {
            channel: 2,
            ..note_on(60, -1)
        };
        let cues = [(0.0, plugin.control(2, 129, 127)), (0.0, Cue::NoteOn(note))];
        plugin
            .start(256)
            .play(&cues, 0.5)
            .assert_pitch(0.06..0.46, 67.0);
    }
}

#[test]
fn a_project_keeps_zone_and_ranges_until_their_parameters_move() {
    let mut rig = Rig::of(Waveguide).with(Param::Mpe, 1.0);
    rig.play(&[], 0.01);
    rig.restore(&plugged_in().state());
    assert_bent_to(&mut rig, 63.0);
    let mut rig = rig.with(Param::BendRange, 1.0);
    assert_bent_to(&mut rig, 61.0);
    let mut reopened = Rig::of(Waveguide);
    reopened.restore(&rig.state());
    assert_bent_to(&mut reopened, 61.0);
}

#[test]
fn a_state_that_has_none_leaves_the_controller_as_it_is() {
    let mut rig = plugged_in();
    rig.restore(&Rig::of(Waveguide).state());
    assert_bent_to(&mut rig, 63.0);
}

#[test]
fn a_stored_one_that_no_controller_could_send_is_held_to_its_limits() {
    let mut state = plugged_in().state();
    let stored = &mut state["fields"]["tautline"]["controller"];
    stored["lower_members"] = json!(200);
    stored["upper_members"] = json!(200);
    stored["bend_ranges_st"][0] = json!(-5);
    let mut rig = Rig::of(Waveguide);
    rig.restore(&state);
    assert_bent_to(&mut rig, 60.0);
}
