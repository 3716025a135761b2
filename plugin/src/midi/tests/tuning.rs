//! The MIDI Tuning Standard.

use super::*;
use crate::fuzz;
use crate::midi::SysEx;
use dsp_core::Instrument::Waveguide;
use proptest::prelude::*;

const NOW: u8 = 0x7f;
const NEXT_NOTE: u8 = 0x7e;
const NAME: &[u8] = b"Quarter tone up ";
/// Key 60, half a semitone up.
const SHARP_C: &[u8] = &[60, 60, 0x40, 0];

fn message(timing: u8, parts: &[&[u8]]) -> Vec<u8> {
    [&[0xf0, timing, 0x7f, 8], &parts.concat()[..], &[0xf7]].concat()
}

/// Every form, each with key 60 of channel 3 half a semitone up, and key 62 left alone.
fn forms() -> Vec<Vec<u8>> {
    let mut bulk = vec![0x7f; 3 * 128];
    bulk[180..183].copy_from_slice(&SHARP_C[1..]);
    let cents = [&[114][..], &[64; 11]].concat();
    let fine = [&[0x60, 0][..], &[0x40, 0].repeat(11)].concat();
    vec![
        message(NOW, &[&[2, 0, 2], &[61, 70, 0, 0], SHARP_C]),
        message(NEXT_NOTE, &[&[7, 1, 5, 1], SHARP_C]),
        message(NEXT_NOTE, &[&[1, 0], NAME, &bulk, &[0]]),
        message(NEXT_NOTE, &[&[4, 2, 9], NAME, &bulk, &[0]]),
        message(NEXT_NOTE, &[&[5, 0, 0], NAME, &cents, &[0]]),
        message(NEXT_NOTE, &[&[6, 0, 0], NAME, &fine, &[0]]),
        message(NOW, &[&[8, 0, 0, 4], &cents]),
        message(NEXT_NOTE, &[&[9, 3, 0x7f, 0x7f], &fine]),
    ]
}

#[test]
fn every_form_tunes_its_keys_and_no_others() {
    let mut rig = Rig::new(Waveguide);
    for form in forms() {
        rig.midi(&form).on(2, 60).assert_pitch(60.5);
        rig.midi(&form).on(2, 62).assert_pitch(62.0);
        rig.on(2, 60).midi(&form).assert_pitch(60.5);
    }
    rig.on(2, 60).assert_pitch(60.0);
}

#[test]
fn an_octave_tunes_every_octave_of_its_own_channels() {
    let mut rig = Rig::new(Waveguide);
    let form = message(NOW, &[&[8, 2, 1, 0], &[14; 12]]);
    for (channel, pitch) in [(15, 47.5), (7, 47.5), (0, 48.0), (14, 48.0)] {
        rig.midi(&form).on(channel, 48).assert_pitch(pitch);
    }
}

#[test]
fn only_a_real_time_message_moves_a_note_that_sounds() {
    let mut rig = Rig::new(Waveguide);
    for (timing, pitch) in [(NOW, 60.5), (NEXT_NOTE, 60.0)] {
        let form = message(timing, &[&[7, 0, 0, 1], SHARP_C]);
        rig.on(0, 60).wait(0.05).midi(&form).midi(&form);
        rig.assert_pitch(pitch);
    }
}

#[test]
fn a_channel_has_the_program_that_it_chose_or_else_the_latest() {
    let mut rig = Rig::new(Waveguide);
    for (chosen, pitch) in [(Some(1), 61.0), (Some(3), 60.0), (None, 62.0)] {
        rig.midi(&message(NOW, &[&[2, 1, 1], &[60, 61, 0, 0]]));
        rig.midi(&message(NOW, &[&[2, 2, 1], &[60, 62, 0, 0]]));
        if let Some(program) = chosen {
            rig.rpn(0, 3, program);
        }
        rig.on(0, 60).assert_pitch(pitch);
    }
}

#[test]
fn a_message_that_is_cut_short_is_ignored() {
    for form in forms() {
        assert_eq!(SysEx::parse(&form[..form.len() - 3]), None, "{form:x?}");
    }
}

proptest! {
    #![proptest_config(fuzz::seeded(100))]

    #[test]
    fn damaged_messages_leave_it_playing(
        messages in prop::collection::vec(prop::sample::select(forms()).prop_flat_map(fuzz::damaged), 1..40),
    ) {
        let mut rig = Rig::new(Waveguide);
        rig.on(2, 60).wait(0.001);
        for message in messages.iter().filter_map(|bytes| SysEx::parse(bytes)) {
            rig.send(Message::SysEx(message));
        }
        prop_assert!(rig.on(2, 62).wait(0.05).take().peak_db() > -60.0);
    }
}
