//! Notes and their expressions. The CLAP, which has another wrapper, gives the right samples.

use crate::support::midi::{GM_ON, SHARP_C};
use crate::support::rig::Rig;
use crate::support::vst3::{Cue, Plugin, expression, note_off, note_on};
use dsp_core::Instrument::{Waveguide, Yaybahar};
use test_host::{NoteExpressionType as Kind, Pckn};
use vst3::Steinberg::Vst::NoteExpressionTypeIDs_::*;
use vst3::Steinberg::Vst::NoteOnEvent;

#[test]
fn a_note_on_sounds_at_its_own_tuning() {
    let detuned = Cue::NoteOn(NoteOnEvent {
        tuning: 40.0,
        ..note_on(60, 1)
    });
    let sound = Plugin::of(Waveguide).start(256).play(
        &[
            (0.0, detuned),
            (0.5, expression(1, kTuningTypeID, 0.5 + 2.0 / 240.0)),
        ],
        1.0,
    );
    sound.assert_pitch(0.06..0.46, 60.4);
    sound.assert_pitch(0.6..1.0, 62.4);
}

#[test]
fn sysex_retunes_a_note_beside_its_own_tuning_until_a_reset() {
    let detuned = Cue::NoteOn(NoteOnEvent {
        tuning: 20.0,
        ..note_on(60, 1)
    });
    let cues = [
        (0.0, Cue::SysEx(SHARP_C)),
        (0.0, detuned),
        (0.5, Cue::SysEx(GM_ON)),
        (1.0, Cue::NoteOn(note_on(60, 2))),
    ];
    let sound = Plugin::of(Waveguide).start(256).play(&cues, 1.5);
    sound.assert_pitch(0.06..0.46, 60.7);
    sound.assert_pitch(1.06..1.46, 60.0);
}

#[test]
fn each_expression_does_what_claps_does() {
    let pairs = [
        (kVolumeTypeID, 0.125, Kind::Volume, 0.5),
        (kTuningTypeID, 0.5 + 1.0 / 64.0, Kind::Tuning, 3.75),
        (kVibratoTypeID, 0.75, Kind::Vibrato, 0.75),
        (kExpressionTypeID, 0.25, Kind::Expression, 0.25),
        (kBrightnessTypeID, 0.875, Kind::Brightness, 0.875),
    ];
    let note = Pckn::new(0u16, 0u16, 60u16, 7u32);
    let start = (0.0, Cue::NoteOn(note_on(60, 7)));
    let plain = Plugin::of(Yaybahar).start(256).play(&[start], 0.3);
    for (id, value, kind, amount) in pairs {
        let cues = [
            (0.0, test_host::Cue::NoteOn(note, 100.0 / 127.0)),
            (0.1, test_host::Cue::Expression(note, kind, amount)),
        ];
        let sound = Plugin::of(Yaybahar)
            .start(256)
            .play(&[start, (0.1, expression(7, id, value))], 0.3);
        assert!(
            sound != plain && sound == Rig::of(Yaybahar).play(&cues, 0.3),
            "{kind:?}"
        );
    }
}

#[test]
fn a_held_note_follows_its_expression_after_any_number_of_later_notes() {
    let mut cues = vec![(0.0, Cue::NoteOn(note_on(48, 1)))];
    for later in 0..100 {
        let time_s = 0.01 * f64::from(later);
        let key = 84 + later as i16 % 12;
        cues.push((time_s, Cue::NoteOn(note_on(key, 2 + later))));
        cues.push((time_s + 0.005, note_off(key, 2 + later)));
    }
    cues.push((1.1, expression(1, kTuningTypeID, 0.5 + 3.0 / 240.0)));
    Plugin::of(Waveguide)
        .start(256)
        .play(&cues, 2.0)
        .assert_pitch(1.5..2.0, 51.0);
}
