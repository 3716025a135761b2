//! MIDI files as they come.

use crate::support::built::Workspace;
use crate::support::midi::{self, cc, chunk, melody, on, smf, track};
use crate::support::sound::Sound;

const C_ON: &[u8] = &[0x90, 60, 100];
const C_OFF: &[u8] = &[0x80, 60, 0];
const E_ON: &[u8] = &[0x90, 64, 100];
const E_OFF: &[u8] = &[0x80, 64, 0];
/// A beat a second.
const SLOW: &[u8] = &[0xff, 0x51, 3, 0x0f, 0x42, 0x40];

fn render(bytes: &[u8]) -> Sound {
    let workspace = Workspace::new();
    workspace.write("in.mid", bytes);
    workspace.render("in.mid --instrument waveguide")
}

#[test]
fn every_way_to_write_two_notes_sounds_the_same() {
    let plain = midi::file(&melody(&[60, 64], 0.5));
    let expected = render(&plain);
    expected.assert_melody(&[60.0, 64.0]);

    let spaced = |ticks| track(&[(0, C_ON), (ticks, C_OFF), (0, E_ON), (ticks, E_OFF)]);
    let running = |between| {
        track(&[
            (0, C_ON),
            (96, &[60, 0]),
            (0, between),
            (0, &[64, 100]),
            (96, &[64, 0]),
        ])
    };
    let first = track(&[(0, SLOW), (0, C_ON), (48, C_OFF)]);
    let second = track(&[(0, E_ON), (96, E_OFF)]);
    let size = |bytes: usize| (bytes as u32).to_le_bytes();
    let files = [
        ("long delta times", smf(0, 20_000, &[spaced(20_000)])),
        (
            "SMPTE timing, which ignores tempo",
            smf(1, 0xe728, &[track(&[(0, SLOW)]), spaced(500)]),
        ),
        (
            "running status over a text",
            smf(0, 96, &[running(&[0xff, 1, 2, b'h', 0xe9])]),
        ),
        (
            "running status over a sysex",
            smf(0, 96, &[running(&[0xf0, 2, 0x7e, 0xf7])]),
        ),
        (
            "a message of one data byte",
            smf(0, 96, &[track(&[(0, &[0xd0, 0])]), spaced(96)]),
        ),
        ("tracks in sequence", smf(2, 96, &[first, second])),
        ("a change of tempo", {
            let notes = track(&[(0, C_ON), (96, C_OFF), (0, E_ON), (48, E_OFF)]);
            smf(1, 96, &[notes, track(&[(96, SLOW)])])
        }),
        (
            "a foreign chunk",
            smf(0, 96, &[[chunk(b"XFIH", b"other"), spaced(96)].concat()]),
        ),
        ("padding", [&plain[..], &[0x1a; 37]].concat()),
        (
            "RIFF",
            [
                b"RIFF",
                &size(plain.len() + 12)[..],
                b"RMIDdata",
                &size(plain.len()),
                &plain,
            ]
            .concat(),
        ),
    ];
    for (kind, bytes) in files {
        assert!(render(&bytes) == expected, "{kind}");
    }
}

#[test]
fn channels_and_tracks_sound_together() {
    let note = |channel: u8, key| {
        track(&[
            (0, &[0x90 | channel, key, 100]),
            (96, &[0x80 | channel, key, 0]),
        ])
    };
    let sound = render(&smf(1, 96, &[note(0, 64), note(15, 66)]));
    [64.0, 66.0]
        .into_iter()
        .for_each(|pitch| sound.assert_pitch(0.06..0.46, pitch));
}

#[test]
fn what_is_not_heard_is_explained() {
    let notes = track(&[(0, C_ON), (96, C_OFF)]);
    let cases = [
        (
            midi::file(&melody(&[60, 30, 60], 0.5)),
            "key 30 at 0.5 s makes no sound: it is the keyswitch for Keshi; --set keyswitches=off",
        ),
        (midi::file(&[cc(0.0, 0, 2, 0), on(0.0, 0, 60)]), "CC2"),
        (
            smf(1, 96, &[[notes.clone(), notes].concat()]),
            "later tracks are not played",
        ),
    ];
    for (bytes, part) in cases {
        let workspace = Workspace::new();
        workspace.write("in.mid", bytes);
        assert!(
            workspace.run("render in.mid -o out.wav").1.contains(part),
            "{part}"
        );
    }
}

#[test]
fn silence_at_the_end_is_kept() {
    assert_eq!(
        render(&smf(
            0,
            96,
            &[track(&[(0, C_ON), (48, C_OFF), (912, &[0xff, 1, 0])])]
        ))
        .seconds(),
        5.0
    );
}

#[test]
fn a_last_note_of_no_length_is_still_struck() {
    assert!(render(&smf(0, 96, &[track(&[(96, C_ON), (0, C_OFF)])])).level(0.5..0.55) > -50.0);
}

#[test]
fn a_note_or_pedal_that_never_ends_is_lifted() {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&[cc(0.0, 4, 64, 127), on(0.5, 4, 60)]));
    let sound = workspace.render("in.mid --instrument yaybahar");
    assert!(
        sound.level(1.3..1.5) > -40.0 && sound.seconds() < 20.0,
        "{} s",
        sound.seconds()
    );
}

#[test]
fn a_file_without_notes_is_silent_and_says_so() {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&[]));
    assert!(
        workspace
            .run("render in.mid -o out.wav")
            .1
            .contains("no notes")
    );
    let sound = Sound::read(&workspace.path("out.wav"));
    assert!(sound.onset().is_none() && sound.seconds() > 0.0);
}

#[test]
fn a_broken_file_is_refused_with_the_cause() {
    let workspace = Workspace::new();
    let whole = midi::file(&melody(&[60, 64], 0.5));
    let cases = [
        (Vec::new(), "not a MIDI file"),
        (b"RIFF\x04\0\0\0WAVE".to_vec(), "not a MIDI file"),
        (whole[..10].to_vec(), "header is damaged"),
        (whole[..16].to_vec(), "cut short before its first track"),
        (whole[..24].to_vec(), "track 1 is cut short"),
        (smf(0, 0, &[track(&[])]), "no ticks"),
        (
            smf(1, 96, &[track(&[]), track(&[(9, &[60, 100])])]),
            "track 2 is damaged after tick 0",
        ),
    ];
    for (bytes, cause) in cases {
        workspace.write("in.mid", bytes);
        workspace.refuses("in.mid", &["in.mid", cause]);
    }
}
