//! The pedals, as controllers in a MIDI file.

use crate::support::built::Workspace;
use crate::support::midi::{self, Timed, cc, off, on};
use crate::support::sound::Sound;

const SUSTAIN: u8 = 64;
const SOSTENUTO: u8 = 66;
const SOFT: u8 = 67;

/// Middle C from 0.1 to 0.6 s on the piano, with these `controllers`, in a file of 2 s.
fn render(controllers: &[Timed]) -> Sound {
    let mut messages = vec![on(0.1, 0, 60), off(0.6, 0, 60), cc(2.0, 0, 1, 0)];
    messages.extend_from_slice(controllers);
    messages.sort_by(|a, b| a.0.total_cmp(&b.0));
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&messages));
    workspace.render("in.mid --instrument soundboard")
}

fn late_db(controllers: &[Timed]) -> f64 {
    render(controllers).level(1.0..1.5)
}

#[test]
fn a_pedal_just_after_the_key_holds_as_one_just_before() {
    let [before, after] = [0.595, 0.605].map(|time_s| late_db(&[cc(time_s, 0, SUSTAIN, 127)]));
    assert!(
        before > -55.0 && (after - before).abs() < 2.0,
        "{before} {after}"
    );
}

#[test]
fn half_a_pedal_lies_between_none_and_all() {
    let [up, half, down] = [0, 56, 127].map(|value| late_db(&[cc(0.0, 0, SUSTAIN, value)]));
    assert!(up + 10.0 < half && half + 5.0 < down, "{up} {half} {down}");
}

#[test]
fn sostenuto_holds_as_the_sustain_pedal_does_until_the_file_ends() {
    let sustained = late_db(&[cc(0.3, 0, SUSTAIN, 127)]);
    // The second comes in the key's own frame.
    for time_s in [0.3, 0.1] {
        let caught = render(&[cc(time_s, 0, SOSTENUTO, 127)]);
        assert!((caught.level(1.0..1.5) - sustained).abs() < 4.0 && caught.seconds() < 5.0);
    }
    assert!(late_db(&[cc(0.0, 0, SOSTENUTO, 127)]) < sustained - 30.0);
}

#[test]
fn the_soft_pedal_is_softer_and_darker() {
    let [plain, soft] = [0, 127].map(|value| render(&[cc(0.0, 0, SOFT, value)]));
    assert!(soft.level(0.1..0.4) < plain.level(0.1..0.4) - 2.0);
    assert!(soft.centroid_hz(0.1..0.2) < 0.95 * plain.centroid_hz(0.1..0.2));
}
