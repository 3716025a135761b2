//! Scales and keyboard mappings.

use crate::support::built::Workspace;
use crate::support::midi::{self, bend, melody, on};
use crate::support::rig::steady;
use crate::support::sound::{Sound, pitch_of};
use dsp_core::Instrument;

const SCALE: &str =
    "! café.scl\n!\nGamme à quatre notes\n 4\n!\n 5/4\n 701.955 a fifth\n 7/4 ! harmonic\n 2\n";
const WHITE_KEYS: &str = "12\n0\n127\n60\n69\n440.0\n7\n0\nx\n1\nx\n2\n3\nx\n4\nx\n5\nx\n6\n";

fn render(keys: &[u8], scl: impl AsRef<[u8]>, kbm: Option<&str>) -> Sound {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&melody(keys, 0.5)));
    workspace.write("my scales/Ünï.SCL", scl);
    workspace.write("map.kbm", kbm.unwrap_or_default());
    workspace.render(&format!(
        "in.mid --instrument waveguide --scl my~scales/Ünï.SCL {}",
        kbm.map_or("", |_| "--kbm map.kbm")
    ))
}

fn equal_steps(notes: i32, period_cents: f64) -> String {
    let steps: String = (1..=notes)
        .map(|step| format!("{:.5}\n", period_cents * f64::from(step) / f64::from(notes)))
        .collect();
    format!("\n{notes}\n{steps}")
}

#[test]
fn a_scale_starts_at_middle_c_in_its_own_order_and_period() {
    render(&[60, 61, 63, 64, 58], SCALE, None).assert_melody(&[60.0, 63.863, 69.688, 72.0, 55.020]);
    render(&[61, 62, 63, 64], "shuffled\n3\n500.0\n200.\n3/1", None)
        .assert_melody(&[65.0, 62.0, 79.020, 84.020]);
}

#[test]
fn a_mapping_places_skips_and_anchors() {
    let three_of_four = "3\n0\n127\n60\n60\n200\n4\n0\n1\n3\n";
    render(&[60, 61, 62, 63, 59], SCALE, Some(three_of_four))
        .assert_melody(&[200.0, 250.0, 350.0, 400.0, 175.0].map(pitch_of));
    let linear = "0\n21\n108\n21\n69\n440.0\n88\n";
    render(&[69, 74], equal_steps(5, 1200.0), Some(linear)).assert_melody(&[69.0, 81.0]);
    let sound = render(&[61, 60, 69, 72], equal_steps(7, 1200.0), Some(WHITE_KEYS));
    assert_eq!(sound.onset().unwrap() / 1000, 24, "the black key is silent");
    for (start_s, steps) in [(0.5, -5.0), (1.0, 0.0), (1.5, 2.0)] {
        sound.assert_pitch(start_s + 0.1..start_s + 0.46, 69.0 + steps * 12.0 / 7.0);
    }
}

/// The pitches are those that Surge's tuning library gives.
#[test]
fn a_map_for_a_smaller_scale_agrees_with_surge() {
    render(
        &[60, 62, 69, 72, 74],
        equal_steps(12, 1200.0),
        Some(WHITE_KEYS),
    )
    .assert_melody(&[59.0, 65.0, 69.0, 71.0, 77.0]);
}

#[test]
fn built_in_scales_work_on_every_instrument_and_bend_keeps_its_depth() {
    let workspace = Workspace::new();
    workspace.write(
        "in.mid",
        midi::file(&[bend(0.0, 0, 1.0), on(0.0, 0, 64), midi::off(1.5, 0, 64)]),
    );
    let thirds = [
        ("just", 3.863),
        ("Makam~Rast", 3.849),
        ("miyako-bushi", 4.078),
        ("meantone", 3.863),
    ];
    for (&instrument, (scale, third)) in Instrument::ALL.iter().zip(thirds) {
        let sound = workspace.render(&format!(
            "in.mid --instrument {} --scl {scale} --tail 0",
            instrument.name()
        ));
        sound.assert_pitch(steady(instrument, 0.0), 62.0 + third);
    }
}

#[test]
fn an_unmapped_keyswitch_still_switches() {
    let workspace = Workspace::new();
    workspace.write("narrow.kbm", "0\n48\n84\n60\n69\n440\n0\n");
    workspace.write("plain.mid", midi::file(&[on(0.0, 0, 60)]));
    workspace.write(
        "switched.mid",
        midi::file(&[on(0.0, 0, 25), on(0.0, 0, 60)]),
    );
    let plain = workspace.render("plain.mid --set technique=sukui");
    assert!(
        workspace
            .run("render switched.mid --kbm narrow.kbm -o out.wav")
            .1
            .contains("keyswitch for Sukui")
    );
    assert!(Sound::read(&workspace.path("out.wav")) == plain);
}

#[test]
fn a_scale_reads_the_same_however_it_was_saved() {
    let expected = render(&[61, 62], SCALE, None);
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{SCALE}");
    let edits = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " \t\n\n"),
        ("701.955", "701,955"),
        ("5/4", "5 / 4"),
        ("5/4", "5/4, a third"),
        ("701.955 ", "701.955(G)"),
        (" ", "\u{a0}"),
    ];
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SCALE, u16::to_le_bytes),
        SCALE
            .chars()
            .map(|letter| letter as u8)
            .chain([0x1a])
            .collect(),
        marked.into(),
    ];
    for (place, bytes) in encoded
        .into_iter()
        .chain(edits.map(|(from, to)| SCALE.replace(from, to).into()))
        .enumerate()
    {
        assert!(
            render(&[61, 62], bytes, None) == expected,
            "variant {place}"
        );
    }
}

#[test]
fn an_error_names_file_line_and_cause() {
    let workspace = Workspace::new();
    let cases = [
        (
            "scl",
            SCALE.replace("5/4", "what"),
            "line 6",
            "\"what\" is neither cents",
        ),
        ("scl", SCALE.replace("5/4", "5/0"), "line 6", "5/0"),
        ("scl", SCALE.replace("5/4", "-5/4"), "line 6", "-5/4"),
        (
            "scl",
            SCALE.replace(" 4\n", " 5\n"),
            "line 10",
            "ends before note 5 of 5",
        ),
        (
            "scl",
            SCALE.replace(" 4\n", " -1\n"),
            "line 4",
            "number of notes",
        ),
        ("scl", String::new(), "line 1", "no scale"),
        (
            "kbm",
            WHITE_KEYS.replace("\n1\n", "\nwhat\n"),
            "line 10",
            "\"what\"",
        ),
        (
            "kbm",
            WHITE_KEYS.replace("440.0", "0"),
            "line 6",
            "reference frequency",
        ),
        (
            "kbm",
            WHITE_KEYS.replace("69", "70"),
            "line 5",
            "reference key, 70, silent",
        ),
    ];
    for (kind, text, line, cause) in cases {
        workspace.write(&format!("bad.{kind}"), text);
        workspace.refuses(
            &format!("--{kind} bad.{kind}"),
            &[&format!("bad.{kind}: {line}:"), cause],
        );
    }
}
