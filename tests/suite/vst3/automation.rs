//! Automation points are the corners of straight lines.

use crate::support::midi::on;
use crate::support::rig::{self, Rig};
use crate::support::sound::Sound;
use crate::support::vst3::{Cue, Plugin, RATE_HZ, note_on};
use dsp_core::Instrument::{Waveguide, Yaybahar};
use dsp_core::Param;

const BLOCK: usize = 2048;

fn time_s(frame: usize) -> f64 {
    frame as f64 / RATE_HZ
}

/// A note whose `param` has these frames and values as its points.
fn play(block: usize, param: Param, points: &[(usize, f32)]) -> Sound {
    let plugin = Plugin::of(Waveguide);
    let point = |&(frame, value): &(usize, f32)| (time_s(frame), plugin.point(param, value));
    let mut cues: Vec<_> = points.iter().map(point).collect();
    cues.push((0.0, Cue::NoteOn(note_on(72, -1))));
    plugin.start(block).play(&cues, time_s(6 * BLOCK))
}

/// The same with these `steps`, through the CLAP, where every value is one.
fn play_steps(param: Param, steps: &[(usize, f32)]) -> Sound {
    let mut clap = Rig::of(Waveguide);
    let mut cues = rig::cues(&[on(0.0, 0, 72)]);
    let step = |&(frame, value): &(usize, f32)| (time_s(frame), clap.set(param, value));
    cues.extend(steps.iter().map(step));
    clap.play(&cues, time_s(6 * BLOCK))
}

/// The most by which the pitches of two notes differ, in any quarter of a block.
fn worst_cents(one: &Sound, other: &Sound) -> f64 {
    let peak_hz = |sound: &Sound, start: usize| {
        let part = sound.mono().part(time_s(start), time_s(start + BLOCK / 2));
        part.spectrum(1.0).peak(640.0, 160.0).0
    };
    let starts = (BLOCK..5 * BLOCK).step_by(BLOCK / 4);
    let cents = starts.map(|start| 1200.0 * (peak_hz(one, start) / peak_hz(other, start)).log2());
    cents.map(f64::abs).fold(0.0, f64::max)
}

#[test]
fn a_ramp_is_the_same_however_it_is_cut_into_blocks_and_points() {
    let at = |frame: usize| (frame, 6.0 * (frame + 1 - BLOCK) as f32 / BLOCK as f32);
    let last = 2 * BLOCK - 1;
    let whole = play(BLOCK, Param::Tension, &[at(BLOCK), at(last)]);
    let at_ends: Vec<_> = (BLOCK + 31..=last).step_by(32).map(at).collect();
    let mut at_starts: Vec<_> = (BLOCK..last).step_by(32).map(at).collect();
    at_starts.push((2 * BLOCK, 6.0));
    for other in [
        play(32, Param::Tension, &at_ends),
        play(32, Param::Tension, &at_starts),
        play(BLOCK, Param::Tension, &[at(last)]),
        play_steps(Param::Tension, &at_starts),
    ] {
        let cents = worst_cents(&whole, &other);
        assert!(cents < 2.0, "{cents:.2}");
    }
    let jump = play_steps(Param::Tension, &[at(last)]);
    assert!(worst_cents(&whole, &jump) > 100.0);
}

#[test]
fn a_jump_stays_a_step() {
    let jump = BLOCK + 1000;
    let expected = play_steps(Param::Tension, &[(jump, 3.0)]);
    for before in [jump - 1, jump] {
        assert!(play(BLOCK, Param::Tension, &[(before, 0.0), (jump, 3.0)]) == expected);
    }
    let at_frame_0 = [(BLOCK, 3.0)];
    assert!(play(BLOCK, Param::Tension, &at_frame_0) == play_steps(Param::Tension, &at_frame_0));
}

#[test]
fn menus_and_switches_step_at_their_points() {
    for (param, value) in [(Param::Body, 4.0), (Param::Bypass, 1.0)] {
        let points = [(BLOCK + 1500, value)];
        assert!(play(BLOCK, param, &points) == play_steps(param, &points));
    }
}

#[test]
fn a_controller_steps_at_its_point() {
    let play = |block| {
        let plugin = Plugin::of(Yaybahar);
        let note = (0.0, Cue::NoteOn(note_on(60, -1)));
        let swell = (time_s(BLOCK + 1504), plugin.control(0, 11, 40));
        plugin.start(block).play(&[note, swell], 0.2)
    };
    assert!(play(BLOCK) == play(32));
}

#[test]
fn a_note_starts_with_the_value_that_a_line_has_at_its_frame() {
    let start = time_s(1023);
    let plugin = Plugin::of(Waveguide);
    let note = (start, Cue::NoteOn(note_on(60, -1)));
    let line = (time_s(BLOCK - 1), plugin.point(Param::Hardness, 100.0));
    let sound = plugin.start(BLOCK).play(&[note, line], 0.2);
    let halfway = Plugin::of(Waveguide);
    halfway.set(Param::Hardness, 75.0);
    assert!(sound == halfway.start(BLOCK).play(&[note], 0.2));
    assert_eq!(plugin.shown(Param::Hardness), "100.0 %");
}
