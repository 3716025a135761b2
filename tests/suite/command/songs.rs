//! Songs as people write them: for a band, with resets and tunings, and with slips.

use crate::support::built::Workspace;
use crate::support::midi::{self, GM_ON, SHARP_C, cc, melody, off, on, smf, track};
use crate::support::sound::Sound;

/// The sound of a file, and the warnings.
fn render(bytes: &[u8], options: &str) -> (Sound, String) {
    let workspace = Workspace::new();
    workspace.write("in.mid", bytes);
    let (_, warnings) = workspace.run(&format!("render in.mid -o out.wav --set room=0 {options}"));
    (Sound::read(&workspace.path("out.wav")), warnings)
}

/// As a file holds it, with its length after its first byte.
fn stored(sysex: &[u8]) -> Vec<u8> {
    [&[sysex[0], sysex.len() as u8 - 1], &sysex[1..]].concat()
}

#[test]
fn a_bass_note_on_a_keyswitch_is_cured_as_the_warning_says() {
    let tune = [on(0.5, 0, 60), off(1.5, 0, 60)];
    let with_bass = midi::file(&[&[on(0.0, 1, 26), off(0.4, 1, 26)], &tune[..]].concat());
    let (alone, _) = render(&midi::file(&tune), "--instrument yaybahar");
    let (_, warnings) = render(&with_bass, "--instrument yaybahar");
    assert!(warnings.contains("--set keyswitches=off"), "{warnings}");
    for cure in ["off", "From~C-1"] {
        let (sound, warnings) = render(
            &with_bass,
            &format!("--instrument yaybahar --set keyswitches={cure}"),
        );
        assert!(
            (sound.level(1.0..1.5) - alone.level(1.0..1.5)).abs() < 3.0,
            "{cure}"
        );
        assert_eq!(warnings, "");
    }
}

#[test]
fn a_tremolo_follows_the_files_tempo() {
    let tremolo = |beat_us: u32, sync: &str| {
        let [_, high, middle, low] = beat_us.to_be_bytes();
        let tempo = [0xFF, 0x51, 3, high, middle, low];
        let second = 480 * 1_000_000 / beat_us;
        let events = track(&[(0, &tempo), (0, &[0x90, 60, 100]), (second, &[0x80, 60, 0])]);
        let options =
            format!("--instrument yaybahar --set bow_stroke=tremolo --set tremolo_sync={sync}");
        render(&smf(0, 480, &[events]), &options).0
    };
    assert!(tremolo(400_000, "1/8") == tremolo(800_000, "1/16"));
    assert!(tremolo(400_000, "1/8") != tremolo(800_000, "1/8"));
}

#[test]
fn drums_are_left_out_with_a_warning() {
    let tune = melody(&[72], 0.5);
    let band = midi::file(&[&tune[..], &[on(0.0, 9, 36), off(0.1, 9, 36)]].concat());
    let (alone, _) = render(&midi::file(&tune), "--instrument waveguide");
    let (sound, warnings) = render(&band, "--instrument waveguide");
    assert!(sound == alone && warnings.contains("channel 10"));
    assert!(render(&band, "--instrument waveguide --channels 1") == (alone, String::new()));
    let (all, _) = render(&band, "--instrument waveguide --channels 1,10");
    assert!(all != sound);
}

#[test]
fn a_note_of_no_length_after_all_notes_off_leaves_no_drone() {
    let before = [on(0.0, 0, 60), cc(0.2, 0, 123, 0)];
    let after = [cc(3.0, 0, 1, 0)];
    for instant in [
        [on(1.0, 0, 60), off(1.0, 0, 60)],
        [off(1.0, 0, 60), on(1.0, 0, 60)],
    ] {
        let score = midi::file(&[&before[..], &instant, &after].concat());
        let (sound, _) = render(&score, "--instrument waveguide --set exciter=bow");
        assert!(sound.level(2.5..3.0) < -80.0);
    }
}

#[test]
fn a_lost_note_off_leaves_no_drone() {
    let score = [
        on(0.0, 0, 60),
        on(0.5, 0, 60),
        off(0.52, 0, 60),
        cc(9.0, 0, 1, 0),
    ];
    let (sound, warnings) = render(&midi::file(&score), "--instrument yaybahar");
    assert!(
        sound.level(8.0..9.0) < -90.0 && warnings.contains("key 60"),
        "{warnings}"
    );
}

#[test]
fn the_output_that_the_limiters_warning_names_avoids_it() {
    let keys = (0..3)
        .flat_map(|channel| [36, 48, 55, 60, 64].map(|key| (0.0, [0x90 | channel, key, 115])));
    let tutti = midi::file(&keys.collect::<Vec<_>>());
    let (limited, warnings) = render(&tutti, "--instrument soundboard --set output=3");
    let word_after = |start| {
        warnings
            .split_once(start)
            .unwrap()
            .1
            .split(' ')
            .next()
            .unwrap()
    };
    let taken_db: f64 = word_after("took up to ").parse().unwrap();
    let output_db: f64 = word_after("--set output=").parse().unwrap();
    let (cured, warnings) = render(
        &tutti,
        &format!("--instrument soundboard --set output={output_db}"),
    );
    assert!(warnings.is_empty() && (-3.0..-1.9).contains(&cured.peak_db()));
    let unlimited_db = cured.peak_db() + 3.0 - output_db;
    assert!((unlimited_db - limited.peak_db() - taken_db).abs() < 0.1);
}

#[test]
fn resets_and_tunings_are_obeyed() {
    let note: [(u32, &[u8]); 2] = [(0, &[0x90, 60, 100]), (96, &[0x80, 60, 0])];
    let after = |events: &[(u32, &[u8])]| {
        render(
            &smf(0, 96, &[track(&[events, &note].concat())]),
            "--instrument waveguide",
        )
        .0
    };
    let reset = after(&[
        (0, &[0xe0, 127, 127]),
        (0, &[0xb0, 7, 20]),
        (0, &stored(GM_ON)),
    ]);
    assert!(reset == after(&[]));
    after(&[(0, &stored(SHARP_C))]).assert_pitch(0.06..0.46, 60.5);
}

#[test]
fn either_of_two_ports_plays_alone() {
    let on_port = |port, key, wheel| {
        track(&[
            (0, &[0xff, 0x21, 1, port]),
            (0, &[0xe0, 0, wheel]),
            (0, &[0x90, key, 100]),
            (96, &[0x80, key, 0]),
        ])
    };
    let song = smf(1, 96, &[on_port(0, 60, 0), on_port(1, 64, 64)]);
    assert!(render(&song, "").1.contains("different MIDI ports"));
    for (number, pitch) in [(1, 58.0), (2, 64.0)] {
        let (sound, warnings) = render(&song, &format!("--instrument waveguide --tracks {number}"));
        sound.assert_pitch(0.06..0.46, pitch);
        assert_eq!(warnings, "");
    }
}

#[test]
fn a_damaged_file_plays_as_the_whole_one_with_a_warning() {
    let whole = midi::file(&[&[cc(0.0, 0, 7, 127)], &melody(&[60, 64], 0.2)[..]].concat());
    let (expected, _) = render(&whole, "");
    // The last byte of the track's length, and the value of the controller.
    for (place, byte, part) in [(21, 99, "wrong length"), (25, 128, "over 127")] {
        let mut bytes = whole.clone();
        bytes[place] = byte;
        let (sound, warnings) = render(&bytes, "");
        assert!(sound == expected && warnings.contains(part), "{warnings}");
    }
}
