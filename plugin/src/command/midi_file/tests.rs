use super::{Numbers, Parts};
use crate::command::song::{CONTROLLER, Midi, NOTE_OFF, NOTE_ON, Song};
use crate::fuzz;
use proptest::prelude::*;

const FILE: &[u8] = b"MThd\0\0\0\x06\0\x01\0\x02\0\x60MTrk\0\0\0\x0b\x10\xff\x51\x03\x07\xa1\x20\0\xff\x2f\0\
    MTrk\0\0\0\x19\0\x90\x3c\x64\x81\x40\x3c\0\0\xf0\x01\xf7\x05\xe1\0\x60\0\xb0\x40\x7f\0\xd0\x20\0\x30";
/// Keys 60 and 64, for half a second each.
const TWO_NOTES: &[u8] = b"\0\x90\x3c\x64\x60\x80\x3c\0\0\x90\x40\x64\x60\x80\x40\0";
const TWO_PRESSES: [(f64, u8); 2] = [(0.0, 60), (0.5, 64)];
const END: &[u8] = b"\0\xff\x2f\0";

/// A track whose label claims `extra` bytes more than it has.
fn mislabelled(events: &[u8], extra: i32) -> Vec<u8> {
    let length = (events.len() + END.len()) as i32 + extra;
    [b"MTrk", &length.to_be_bytes(), events, END].concat()
}

fn header(count: u8) -> Vec<u8> {
    [&b"MThd\0\0\0\x06\0\x01\0"[..], &[count, 0, 96]].concat()
}

/// A file in which 96 ticks are half a second.
fn file(tracks: &[&[u8]]) -> Vec<u8> {
    let chunks = tracks.iter().flat_map(|events| mislabelled(events, 0));
    header(tracks.len() as u8)
        .into_iter()
        .chain(chunks)
        .collect()
}

fn read_parts(bytes: &[u8], parts: &Parts) -> (Song, String) {
    let mut warnings = Vec::new();
    let song = super::parse(bytes, parts, &mut warnings).unwrap();
    (song, warnings.join("\n"))
}

fn read(bytes: &[u8]) -> (Song, String) {
    read_parts(bytes, &Parts::default())
}

fn presses(song: &Song) -> Vec<(f64, u8)> {
    song.presses()
        .map(|(time_s, key)| ((1e6 * time_s).round() / 1e6, key))
        .collect()
}

fn keys(song: &Song) -> Vec<u8> {
    song.presses().map(|(_, key)| key).collect()
}

#[test]
fn the_sample_is_sound() {
    let (song, warnings) = read(FILE);
    assert_eq!(song.messages[1].midi.of_kind(NOTE_OFF), Some((0, [60, 0])));
    assert_eq!((song.messages[1].time_s, warnings.as_str()), (1.0, ""));
}

#[test]
fn an_odd_meta_event_is_skipped_with_its_delay() {
    let (song, warnings) = read(&file(&[b"\0\x90\x3c\x64\x60\xff\x21\x01\xff\x60\x3c\0"]));
    assert_eq!((song.messages[1].time_s, warnings.as_str()), (1.0, ""));
}

#[test]
fn damage_is_played_and_named() {
    let after = |events: &[u8]| file(&[&[events, TWO_NOTES].concat()]);
    let whole = file(&[b"", TWO_NOTES]);
    let two = |first, second| {
        [
            header(2),
            mislabelled(b"", first),
            mislabelled(TWO_NOTES, second),
        ]
        .concat()
    };
    let cases = [
        (
            after(b"\0\xb0\x07\x80"),
            "track 1 has a data byte over 127 at tick 0",
        ),
        (after(b"\0\xc0\xff\0\xe0\0\x80\0\x90\xbc\x64"), "over 127"),
        (
            after(b"\0\xf8\0\xf2\x01\x02\0\xf1\x05\0\xf4"),
            "a system message",
        ),
        (after(b"\0\xff\x51\x03\0\0\0"), "a tempo of 0 at tick 0"),
        (
            two(0, 7),
            "track 2 has a wrong length: it claims 27 bytes, and has 20",
        ),
        (two(0, -9), "track 2 has a wrong length"),
        (two(0, -20), "track 2 has a wrong length"),
        (two(0, -21), "track 2 has a wrong length"),
        (two(5, 0), "track 1 has a wrong length"),
        (two(28, 0), "track 1 has a wrong length"),
        (two(-2, 0), "track 1 has a wrong length"),
        (
            whole[..whole.len() - 4].to_vec(),
            "track 2 is cut short after tick 192",
        ),
        (
            whole[..whole.len() - 5].to_vec(),
            "track 2 is cut short after tick 96",
        ),
        (
            [header(3), mislabelled(TWO_NOTES, 0)].concat(),
            "track 2 of 3 is missing",
        ),
        (
            [header(2), mislabelled(TWO_NOTES, 0), b"MTrk\0".into()].concat(),
            "track 2 of 2 is missing",
        ),
        (
            file(&[b"\x09\x3c\x64", TWO_NOTES]),
            "track 1 is damaged after tick 0",
        ),
        ([vec![0; 128], whole.clone()].concat(), "128 bytes before"),
    ];
    for (bytes, part) in cases {
        let (song, warnings) = read(&bytes);
        assert_eq!(presses(&song), TWO_PRESSES, "{part}");
        assert!(
            warnings.contains(part) && !warnings.contains('\n'),
            "{part}: {warnings}"
        );
    }
}

#[test]
fn a_value_over_127_is_the_highest() {
    let (song, _) = read(&file(&[b"\0\xb0\x07\x80\0\x90\x3c\xff\0\x3e\x90"]));
    let first = song.messages[..3].iter().map(|timed| timed.midi.clone());
    let wanted = [[CONTROLLER, 7, 127], [NOTE_ON, 60, 127], [NOTE_ON, 62, 127]];
    assert!(first.eq(wanted.map(Midi::from_bytes)));
}

#[test]
fn a_sysex_in_packets_is_joined() {
    for events in [
        &b"\0\xf0\x02\x7e\x7f\0\xf7\x03\x09\x01\xf7"[..],
        b"\0\xf7\x06\xf0\x7e\x7f\x09\x01\xf7",
    ] {
        let (song, _) = read(&file(&[events]));
        assert!(matches!(song.messages[0].midi, Midi::SysEx(_)));
        assert!(song.messages[0].midi.message().is_some());
    }
}

/// Plays key 60 by a `pattern`, with `+` for a press, `-` for a release and a space for half a
/// second. Gives the pattern that is played, and the warnings.
fn mended(pattern: &str) -> (String, String) {
    let events = pattern.bytes().flat_map(|sign| match sign {
        b'+' => [0, 0x90, 60, 100],
        b'-' => [0, 0x80, 60, 0],
        _ => [96, 0xff, 1, 0],
    });
    let (song, warnings) = read(&file(&[&events.collect::<Vec<_>>()]));
    let mut played = String::new();
    for timed in &song.messages {
        for (kind, sign) in [(NOTE_ON, '+'), (NOTE_OFF, '-')] {
            if timed.midi.of_kind(kind).is_some() {
                let gaps = (2.0 * timed.time_s).round() as usize - played.matches(' ').count();
                played += &" ".repeat(gaps);
                played.push(sign);
            }
        }
    }
    (played, warnings)
}

#[test]
fn a_lost_release_ends_its_note_at_the_one_that_came() {
    let cases = [
        ("+ + -", "+ + --"),
        ("++ - + -", "++ -- + -"),
        ("+ + + -+ -", "+ + + ---+ -"),
    ];
    for (written, played) in cases {
        let (found, warnings) = mended(written);
        assert_eq!(found, played);
        assert!(
            warnings.contains("note-off is missing: key 60 on channel 1"),
            "{warnings}"
        );
    }
    assert!(
        mended(&format!("+{}", " ".repeat(30)))
            .1
            .contains("has no release")
    );
}

#[test]
fn overlaps_and_notes_of_no_length_stay_and_a_stray_release_goes() {
    for pattern in [
        "+ + - -",
        "+ +- +- -",
        "+ -+ -",
        "-+ -+",
        "+- +-",
        "- + - -",
        "+ + - - +",
    ] {
        assert_eq!(mended(pattern), (pattern.into(), String::new()));
    }
    for written in ["-+ -+ -", "+- -+ -", "-+ --+ -"] {
        assert_eq!(mended(written), ("+ -+ -".into(), String::new()));
    }
}

const DRUM: &[u8] = b"\0\xb9\x40\x7f\0\x99\x24\x64\x10\x24\0";

fn parts(channels: Option<&str>, tracks: Option<&str>) -> Parts {
    let list = |typed| Numbers::parse(typed, 16).unwrap();
    Parts {
        channels: channels.map(list),
        tracks: tracks.map(list),
        is_mpe: false,
    }
}

#[test]
fn drums_are_left_out_unless_they_are_alone_asked_for_or_under_mpe() {
    let band = file(&[TWO_NOTES, DRUM]);
    let (song, warnings) = read(&band);
    assert!(
        song.messages
            .starts_with(&read(&file(&[TWO_NOTES])).0.messages)
    );
    assert!(warnings.contains("channel 10") && warnings.contains("--channels 1-16"));

    let zone = b"\0\xb0\x65\0\0\x64\x06\0\x06\x0f";
    let mpe = Parts {
        is_mpe: true,
        ..Parts::default()
    };
    let cases = [
        (file(&[DRUM]), Parts::default(), vec![36]),
        (band.clone(), parts(Some("1-16"), None), vec![60, 36, 64]),
        (band.clone(), parts(Some("2, 10"), None), vec![36]),
        (band.clone(), parts(None, Some("2")), vec![36]),
        (band, mpe, vec![60, 36, 64]),
        (
            file(&[zone, TWO_NOTES, DRUM]),
            Parts::default(),
            vec![60, 36, 64],
        ),
    ];
    for (bytes, parts, wanted) in cases {
        let (song, warnings) = read_parts(&bytes, &parts);
        assert_eq!((keys(&song), warnings), (wanted, String::new()));
    }
}

#[test]
fn a_chosen_track_keeps_the_tempo_and_the_resets_of_the_song() {
    let conductor = b"\0\xff\x51\x03\x0f\x42\x40\0\xf0\x05\x7e\x7f\x09\x01\xf7";
    let (song, _) = read_parts(
        &file(&[conductor, DRUM, TWO_NOTES]),
        &parts(None, Some("3")),
    );
    assert_eq!(presses(&song), [(0.0, 60), (1.0, 64)]);
    assert!(matches!(song.messages[0].midi, Midi::SysEx(_)));
}

#[test]
fn ports_are_warned_of_where_they_share_a_channel() {
    let on_port = |port: u8, events: &[u8]| [&[0, 0xff, 0x21, 1, port], events].concat();
    let clash = file(&[&on_port(0, TWO_NOTES), &on_port(1, TWO_NOTES)]);
    let (_, warnings) = read(&clash);
    assert!(
        warnings.contains("tracks 1 and 2") && warnings.contains("--tracks 2 "),
        "{warnings}"
    );
    assert_eq!(read_parts(&clash, &parts(None, Some("2"))).1, "");
    assert_eq!(read(&file(&[TWO_NOTES, &on_port(0, TWO_NOTES)])).1, "");
    assert_eq!(
        read(&file(&[TWO_NOTES, &on_port(1, b"\0\xb1\x07\x40")])).1,
        ""
    );
}

proptest! {
    #![proptest_config(fuzz::parser_cases())]

    #[test]
    fn a_damaged_file_is_refused_or_in_order(bytes in fuzz::damaged(FILE)) {
        if let Ok(song) = super::parse(&bytes, &Parts::default(), &mut Vec::new()) {
            prop_assert!(song.messages.is_sorted_by(|a, b| a.time_s <= b.time_s) && song.length_s.is_finite());
            for timed in &song.messages {
                prop_assert!(timed.midi.message().is_some());
                if let Midi::Channel { data, .. } = timed.midi {
                    prop_assert!(data.is_ascii());
                }
            }
        }
    }

    /// Whatever was lost, no key is down after its last release.
    #[test]
    fn a_last_release_always_lifts_its_key(pattern in prop::collection::vec(prop::sample::select(&b"+-  "[..]), 0..30)) {
        let (played, _) = mended(&(String::from_utf8(pattern).unwrap() + " -"));
        let down = played.split(' ').fold(0usize, |down, instant| {
            (down + instant.matches('+').count()).saturating_sub(instant.matches('-').count())
        });
        prop_assert_eq!(down, 0, "{}", played);
    }
}
