//! What the host learns of voices and outputs.

use crate::support::midi::on;
use crate::support::rig::{Rig, play};
use dsp_core::Instrument::{self, Shamisen, Waveguide};
use test_host::{Cue, Pckn};

fn note(key: u16, id: u32) -> Pckn {
    Pckn::new(0u16, 2u16, key, id)
}

#[test]
fn a_note_ends_once_its_string_is_still_though_others_sound_on() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::of(instrument);
        let short = note(72, 1);
        let mut score = vec![(0.0, Cue::NoteOn(short, 0.8)), (0.2, Cue::NoteOff(short))];
        score.extend(
            (0..20).map(|step| (0.5 * f64::from(step), Cue::NoteOn(note(50, 2 + step), 0.8))),
        );
        let release = |step: u32| (0.5 * f64::from(step), Cue::NoteOff(note(50, 1 + step)));
        score.extend((1..20).map(release));
        rig.play(&score, 10.0);
        let ended = &rig.audio().ended;
        let times: Vec<_> = ended
            .iter()
            .filter(|end| end.1 == short)
            .map(|end| end.0)
            .collect();
        assert!(
            matches!(times[..], [time_s] if time_s > 0.2),
            "{instrument:?}: {times:?}"
        );
        // Each repeat ends the voice before it, and the last is still held.
        assert_eq!(ended.len(), 20, "{instrument:?}");
    }
}

#[test]
fn overlapping_notes_of_one_key_each_end_at_their_own_release() {
    let [first, second] = [1, 2].map(|id| note(60, id));
    for (early, late) in [(first, second), (second, first)] {
        let mut rig = Rig::of(Waveguide);
        let score = [
            (0.0, Cue::NoteOn(first, 0.8)),
            (0.1, Cue::NoteOn(second, 0.8)),
            (0.3, Cue::NoteOff(early)),
            (1.0, Cue::NoteOff(late)),
        ];
        rig.play(&score, 3.0);
        let ended = &rig.audio().ended[..];
        assert!(
            matches!(ended, &[(0.3..1.0, one), (1.0.., other)] if (one, other) == (early, late)),
            "{ended:?}"
        );
    }
}

#[test]
fn a_pedal_keeps_a_note_from_ending_and_a_keyswitch_ends_at_once() {
    let mut rig = Rig::of(Shamisen);
    let score = [
        Cue::Midi([0xb2, 64, 127]),
        Cue::NoteOn(note(24, 1), 0.8),
        Cue::NoteOn(note(48, 2), 0.8),
        Cue::NoteOff(note(48, 2)),
    ];
    rig.play(&score.map(|cue| (0.0, cue)), 0.6);
    assert!(matches!(rig.audio().ended[..], [(..0.01, ended)] if ended == note(24, 1)));
    rig.play(&[(0.0, Cue::Midi([0xb2, 64, 0]))], 10.0);
    assert!(matches!(rig.audio().ended[..], [(_, ended)] if ended == note(48, 2)));
}

#[test]
fn a_note_on_of_velocity_zero_is_the_softest_note() {
    let sound = Rig::of(Waveguide).play(&[(0.0, Cue::NoteOn(note(60, 1), 0.0))], 0.3);
    assert!(sound.onset().is_some() && sound == play(Waveguide, &[(0.0, [0x92, 60, 1])], 0.3));
}

#[test]
fn the_voice_info_allows_overlapping_notes() {
    let info = Rig::of(Waveguide).plugin.voice_info().unwrap();
    assert!(
        info.voice_count >= 32 && info.voice_capacity >= info.voice_count && !info.flags.is_empty()
    );
}

#[test]
fn the_mono_output_is_the_mean_of_both_sides() {
    let [left, right] = &play(Shamisen, &[on(0.0, 0, 60)], 0.2).0.sides;
    let mean: Vec<_> = left
        .iter()
        .zip(right)
        .map(|(left, right)| 0.5 * (left + right))
        .collect();
    assert!(
        left != right && Rig::of(Shamisen).mono().midi(&[on(0.0, 0, 60)], 0.2).sides[0] == mean
    );
}
