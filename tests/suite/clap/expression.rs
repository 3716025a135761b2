//! MPE and CLAP's note expressions.

use crate::support::midi::{bend, cc, off, on, rpn};
use crate::support::rig::{Rig, play, steady};
use dsp_core::Instrument::{self, Waveguide};
use dsp_core::Param;
use test_host::NoteExpressionType::{Brightness, Expression, Pressure, Tuning, Vibrato, Volume};
use test_host::{Cue, Pckn};

fn mpe(instrument: Instrument) -> Rig {
    Rig::of(instrument).with(Param::Mpe, 1.0)
}

#[test]
fn a_member_bends_its_own_note_and_the_master_all() {
    // None of the first five partials of these two lies within a semitone of the other's.
    let notes = [bend(0.0, 1, 0.0625), on(0.0, 1, 61), on(0.0, 2, 66)];
    for &instrument in Instrument::ALL {
        for (master, shift) in [(0.0, 0.0), (-0.5, -1.0)] {
            let sound = mpe(instrument).midi(&[&[bend(0.0, 0, master)], &notes[..]].concat(), 1.5);
            [64.0, 66.0]
                .into_iter()
                .for_each(|pitch| sound.assert_pitch(steady(instrument, 0.0), pitch + shift));
        }
    }
}

#[test]
fn a_controller_can_set_up_either_zone_and_its_range() {
    let cases = [
        (rpn(0, 6, 5, 0), 72.0),
        (rpn(0, 6, 2, 0), 60.5),
        (rpn(15, 6, 12, 0), 72.0),
        ([rpn(0, 6, 15, 0), rpn(1, 0, 24, 0)].concat(), 66.0),
        ([rpn(0, 6, 15, 0), rpn(0, 6, 0, 0)].concat(), 60.5),
    ];
    for (set_up, pitch) in cases {
        let score = [set_up, vec![bend(0.0, 3, 0.25), on(0.0, 3, 60)]].concat();
        play(Waveguide, &score, 0.5).assert_pitch(0.06..0.46, pitch);
    }
}

#[test]
fn the_master_has_the_pedal_and_a_released_note_keeps_its_pitch() {
    let score = [
        cc(0.0, 0, 64, 127),
        bend(0.0, 1, 0.125),
        on(0.0, 1, 60),
        off(0.1, 1, 60),
        bend(0.15, 1, 0.0),
    ];
    let sound = mpe(Waveguide).midi(&score, 0.9);
    sound.assert_pitch(0.5..0.9, 66.0);
    assert!(sound.level(0.5..0.9) > mpe(Waveguide).midi(&score[1..], 0.9).level(0.5..0.9) + 20.0);
}

#[test]
fn a_members_pressure_and_timbre_leave_other_notes_alone() {
    for message in [[0xd0, 120, 0], [0xb0, 74, 120]] {
        let to = |channel: u8| {
            let message = (0.0, [message[0] | channel, message[1], message[2]]);
            mpe(Waveguide).midi(&[message, on(0.0, 1, 60)], 0.3)
        };
        assert!(
            to(1) == to(0) && to(1) != to(2) && to(2) == play(Waveguide, &[on(0.0, 1, 60)], 0.3)
        );
    }
}

#[test]
fn a_note_expression_does_what_its_controller_does() {
    let note = Pckn::new(0u16, 0u16, 60u16, 5u32);
    let by_id = Pckn::from_raw(-1, -1, -1, 5);
    let twins = [
        (Tuning, 2.0, [0xe0, 127, 127]),
        (Pressure, 1.0, [0xd0, 127, 0]),
        (Brightness, 1.0, [0xb0, 74, 127]),
        (Vibrato, 1.0, [0xb0, 1, 127]),
        (Expression, 100.0 / 127.0, [0xb0, 11, 100]),
        (Volume, 0.0, [0xb0, 7, 0]),
    ];
    for (&instrument, (kind, value, bytes)) in Instrument::ALL
        .iter()
        .flat_map(|i| twins.map(|twin| (i, twin)))
    {
        // At the note's own frame it must start there, with no slide.
        for time_s in [0.0, 0.05] {
            let with = |cue| {
                Rig::of(instrument).play(&[(0.0, Cue::NoteOn(note, 0.8)), (time_s, cue)], 0.15)
            };
            assert!(
                with(Cue::Expression(by_id, kind, value)) == with(Cue::Midi(bytes)),
                "{instrument:?}: {kind:?}"
            );
        }
    }
}

#[test]
fn a_note_expression_finds_one_note_of_a_chord() {
    let low = Pckn::new(0u16, 0u16, 61u16, 1u32);
    let high = Pckn::new(0u16, 0u16, 66u16, 2u32);
    let score = [
        (0.0, Cue::NoteOn(low, 0.8)),
        (0.0, Cue::NoteOn(high, 0.8)),
        (0.1, Cue::Expression(low, Tuning, 3.0)),
    ];
    let sound = Rig::of(Waveguide).play(&score, 0.6);
    [64.0, 66.0]
        .into_iter()
        .for_each(|pitch| sound.assert_pitch(0.2..0.6, pitch));
}
