//! Every input acts at its own frame, and none costs an allocation, a lock or a system call.

use crate::support::midi::{self, on};
use crate::support::rig::{self, Rig};
use crate::support::sound::Sound;
use crate::support::vst3::{Cue, Plugin, RATE_HZ, note_off, note_on};
use dsp_core::Instrument::{Waveguide, Yaybahar};
use dsp_core::Param;
use std::thread;

const WHEEL: i16 = 129;

#[test]
fn every_point_of_a_queue_acts_at_its_own_frame() {
    let plugin = Plugin::of(Yaybahar);
    let mut clap = Rig::of(Yaybahar);
    let mut cues = vec![(0.0, Cue::NoteOn(note_on(60, -1)))];
    let mut expected = rig::cues(&[on(0.0, 0, 60)]);
    // A point on every frame, in three queues, and thousands in one block.
    for frame in 0..9000 {
        let time_s = f64::from(frame) / RATE_HZ;
        let swing = (0.002 * frame as f32).sin();
        let dynamics = (90.0 + 30.0 * swing) as u8;
        for (param, value) in [
            (Param::Tension, 2.0 * swing),
            (Param::BowForce, 50.0 - 10.0 * swing),
        ] {
            cues.push((time_s, plugin.point(param, value)));
            expected.push((time_s, clap.set(param, value)));
        }
        if frame % 7 == 1 {
            cues.push((time_s, plugin.control(0, 11, dynamics)));
            expected.extend(rig::cues(&[midi::cc(time_s, 0, 11, dynamics)]));
        }
    }
    assert!(plugin.start(4096).play(&cues, 0.25) == clap.play(&expected, 0.25));
}

#[test]
fn an_rpn_and_its_null_arrive_whole_within_one_frame() {
    let plugin = Plugin::of(Waveguide);
    let control = |(number, value): (i16, u8)| (0.0, plugin.control(0, number, value));
    let mut cues = Vec::from([(101, 0), (100, 0), (6, 7), (101, 127), (100, 127)].map(control));
    cues.push((0.0, Cue::NoteOn(note_on(60, -1))));
    cues.push((0.001, Cue::Point(plugin.controller_id(0, WHEEL), 1.0)));
    plugin
        .start(256)
        .play(&cues, 0.5)
        .assert_pitch(0.1..0.5, 67.0);
}

#[test]
fn a_call_of_no_frames_still_takes_its_events() {
    let plugin = Plugin::of(Waveguide);
    let mut audio = plugin.start(256);
    audio.process(
        &[
            (0, Cue::NoteOn(note_on(60, -1))),
            (0, plugin.point(Param::Tension, 2.0)),
        ],
        0,
        None,
    );
    audio.play(&[], 0.5).assert_pitch(0.06..0.46, 62.0);
    audio.process(&[(0, note_off(60, -1))], 0, None);
    assert!(audio.play(&[], 2.0).level(1.9..2.0) < -90.0);
}

#[test]
fn events_may_come_unsorted_and_in_any_number() {
    let play =
        |cues: &[(f64, Cue)]| -> Sound { Plugin::of(Waveguide).start(8192).play(cues, 0.15) };
    let notes = [48, 55, 64].map(|key| (0.001 * f64::from(key), Cue::NoteOn(note_on(key, -1))));
    let expected = play(&notes);
    assert!(play(&[notes[2], notes[0], notes[1]]) == expected);
    let flood = vec![(0.0, note_off(100, -1)); 20_000];
    assert!(play(&[&flood[..], &notes].concat()) == expected);
}

#[test]
fn the_burst_with_which_ardour_opens_a_project_changes_nothing() {
    let note = (0.0, Cue::NoteOn(note_on(60, -1)));
    let plugin = Plugin::of(Waveguide);
    let burst = (0..2080).map(|place| {
        (
            0.0,
            Cue::Point(plugin.controller_id(place / 130, place % 130), 0.5),
        )
    });
    let cues: Vec<_> = burst.chain([note]).collect();
    assert!(
        plugin.start(256).play(&cues, 0.1) == Plugin::of(Waveguide).start(256).play(&[note], 0.1)
    );
}

#[test]
fn a_host_that_sends_every_controllers_default_changes_nothing() {
    let note = (0.0, Cue::NoteOn(note_on(60, -1)));
    let lift = (0.1, note_off(60, -1));
    let plugin = Plugin::of(Yaybahar);
    let infos = (0..2080).map(|place| plugin.info(Param::ALL.len() + place));
    let defaults = infos.map(|info| (0.05, Cue::Point(info.id, info.defaultNormalizedValue)));
    let cues: Vec<_> = defaults.chain([note, lift]).collect();
    let expected = Plugin::of(Yaybahar).start(256).play(&[note, lift], 0.3);
    assert!(plugin.start(256).play(&cues, 0.3) == expected);
}

#[test]
fn automated_instances_come_and_go_with_audio_on_other_threads() {
    let staying = Plugin::new();
    for _ in 0..30 {
        let plugin = Plugin::new();
        let mut audio = plugin.start(64);
        let mut cues: Vec<_> = (0..150)
            .map(|step| {
                (
                    step as f64 / 750.0,
                    plugin.point(Param::Tension, 0.01 * step as f32),
                )
            })
            .collect();
        cues.push((0.0, Cue::NoteOn(note_on(60, -1))));
        let sound = thread::spawn(move || audio.play(&cues, 0.2))
            .join()
            .unwrap();
        assert!(sound.onset().is_some());
        assert_eq!(plugin.shown(Param::Tension), "+1.49 st");
    }
    assert_eq!(staying.shown(Param::Tension), "0.00 st");
}
