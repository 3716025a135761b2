//! Saving and restoring, and the values that the host and the plugin tell each other.
#![allow(unsafe_code)]

use crate::promises::stored_state;
use crate::support::rig::{LENGTH_BYTES, packed};
use crate::support::vst3::{Call, Cue, Plugin, Stream, note_on};
use dsp_core::Instrument::Waveguide;
use dsp_core::Param;
use serde_json::{Value, json};
use vst3::Steinberg::Vst::{IComponentTrait, RestartFlags_};
use vst3::Steinberg::{kResultFalse, kResultOk};

fn bytes(state: &Value) -> Vec<u8> {
    packed(state)[LENGTH_BYTES..].into()
}

#[test]
fn a_refused_state_is_reported_and_changes_nothing() {
    let plugin = Plugin::of(Waveguide);
    plugin.host.take_calls();
    let before = plugin.save();
    let mut later = stored_state();
    later["fields"]["tautline"]["format"] = 1000.into();
    let foreign = json!({ "params": { "cutoff": { "f32": 1.0 } }, "fields": {} });
    for wreck in [
        bytes(&later),
        bytes(&foreign),
        before[..99].into(),
        Vec::new(),
    ] {
        assert_eq!(plugin.restore(&wreck), kResultFalse);
        assert_eq!(plugin.save(), before);
    }
    assert_eq!(plugin.host.take_calls(), []);
}

#[test]
fn the_host_is_told_to_read_the_values_of_a_loaded_state() {
    let plugin = Plugin::new();
    assert_eq!(plugin.restore(&bytes(&stored_state())), kResultOk);
    let calls = plugin.host.take_calls();
    assert!(
        matches!(calls[..], [Call::Restart(flags)] if flags & RestartFlags_::kParamValuesChanged != 0),
        "{calls:?}"
    );
}

#[test]
fn a_state_that_is_loaded_on_another_thread_calls_no_handler_from_there() {
    let plugin = Plugin::new();
    let component = plugin.component.clone();
    let state = bytes(&stored_state());
    let load =
        move || unsafe { component.setState(Stream::pointer(&Stream::new(&state, usize::MAX))) };
    assert_eq!(std::thread::spawn(load).join().unwrap(), kResultOk);
    assert_eq!(
        (plugin.host.take_calls(), plugin.shown(Param::Instrument)),
        (vec![], "Yaybahar".into())
    );
}

#[test]
fn a_stream_may_move_a_few_bytes_at_a_time_and_go_on_after_the_state() {
    let first = Plugin::of(Waveguide);
    let second = Plugin::new();
    let saved = Stream::new(&[], 7);
    assert_eq!(
        unsafe { first.component.getState(Stream::pointer(&saved)) },
        kResultOk
    );
    let padded = Stream::new(&[&saved.bytes(), &b"\0\0the host's own"[..]].concat(), 7);
    assert_eq!(
        unsafe { second.component.setState(Stream::pointer(&padded)) },
        kResultOk
    );
    assert_eq!(second.save(), first.save());
}

#[test]
fn a_value_that_a_learned_controller_moves_is_reported_at_its_frame() {
    let plugin = Plugin::new();
    plugin.restore(&bytes(&stored_state()));
    let mut audio = plugin.start(256);
    let learned = plugin.controller_id(0, 21);
    audio.play(
        &[
            (0.001, Cue::Point(learned, 1.0)),
            (0.002, Cue::Point(learned, 0.0)),
        ],
        0.005,
    );
    let damping = plugin.id(Param::Damping);
    assert_eq!(audio.reports, [(damping, 48, 1.0), (damping, 96, 0.0)]);
}

#[test]
fn the_controllers_value_is_shown_and_saved_at_once_but_only_the_audio_threads_is_heard() {
    let plugin = Plugin::of(Waveguide);
    let mut audio = plugin.start(256);
    plugin.set(Param::Tension, 3.0);
    let other = Plugin::new();
    other.restore(&plugin.save());
    assert_eq!(
        [plugin.shown(Param::Tension), other.shown(Param::Tension)],
        ["+3.00 st"; 2]
    );
    audio
        .play(&[(0.0, Cue::NoteOn(note_on(60, -1)))], 0.5)
        .assert_pitch(0.06..0.46, 60.0);
    assert_eq!(plugin.shown(Param::Tension), "0.00 st");
}
