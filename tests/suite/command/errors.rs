//! Bad arguments get one clear line, and cost nothing.

use crate::support::built::Workspace;
use crate::support::midi::{self, melody};

#[test]
fn a_bad_option_is_named_with_its_cure() {
    let workspace = Workspace::new();
    workspace.write("out.wav", "yesterday's render");
    let cases: [(&str, &[&str]); 15] = [
        (
            "--instrument shamisan",
            &["\"shamisan\"", "did you mean \"Shamisen\""],
        ),
        (
            "--instrument tuba",
            &["Shamisen, Yaybahar, Soundboard, Waveguide"],
        ),
        ("--set tenson=1", &["did you mean \"tension\""]),
        ("--set tension", &["equals sign"]),
        ("--set tension=13", &["out of range", "-12 to 12 st"]),
        ("--set tension=NaN", &["not a number"]),
        ("--set glide=1,000", &["decimal comma"]),
        (
            "--automate tension=0:0,1,5:2",
            &["\"1\" is not SECONDS:VALUE", "decimals need a dot"],
        ),
        ("--automate tension=2:0,1:0", &["backward"]),
        ("--automate tension=-1:0", &["not a time"]),
        ("--automate tension=0:0 --automate tension=1:1", &["twice"]),
        ("--tail -1", &["--tail"]),
        ("--tail 10800", &["limit"]),
        ("--tail 1500 --rate 384000", &["limit at 384000 Hz"]),
        ("--scl jsut", &["did you mean \"Just\""]),
    ];
    cases
        .into_iter()
        .for_each(|(arguments, parts)| workspace.refuses(arguments, parts));
}

#[test]
fn a_bad_path_is_named() {
    let workspace = Workspace::new();
    workspace.write("songs/in.mid", midi::file(&melody(&[60], 0.1)));
    for option in ["", "--preset", "--scl", "--kbm"] {
        let name = if option == "--preset" {
            "gone.toml"
        } else {
            "gone.scl"
        };
        workspace.refuses(&format!("{option} {name}"), &[name, "cannot read"]);
    }
    workspace.refuses("songs", &["songs", "folder"]);
    workspace.refuses("-o songs", &["songs", "folder"]);
    workspace.refuses("-o songs/in.mid", &["songs/in.mid", "always WAV"]);
    workspace.refuses("-o out.MP3", &["always WAV or FLAC"]);
    workspace.refuses("-o -", &["standard output"]);
    workspace.refuses("-o nowhere/out.wav", &["cannot write nowhere/out.wav"]);
    workspace.write("songs/tune", midi::file(&melody(&[60], 0.1)));
    workspace.refuses("songs/tune -o songs/../songs/tune", &["an input too"]);
}

#[test]
fn a_bad_list_or_depth_is_named_with_its_cure() {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&melody(&[60], 0.1)));
    let cases = [
        ("--channels 0", "not a number from 1 to 16"),
        ("--channels 1,17", "\"17\""),
        ("--channels 5-2", "backward"),
        ("--channels 2-4", "the channels that have some are 1"),
        ("--tracks first", "\"first\""),
        ("--tracks 2", "track 2, and the file has 1"),
        ("--bits 8", "16, 24 or 32"),
        ("--bits 32 -o out.flac", "a FLAC file has 16 or 24"),
    ];
    for (arguments, part) in cases {
        workspace.refuses(&format!("in.mid {arguments}"), &[part]);
    }
}

#[test]
fn files_past_a_limit_are_refused() {
    let workspace = Workspace::new();
    workspace.write(
        "big.mid",
        [&midi::file(&[])[..], &vec![0; 32 << 20]].concat(),
    );
    workspace.refuses("big.mid", &["big.mid", "limit of 32 MiB"]);
    workspace.write("big.scl", "!\n".repeat(600_000));
    workspace.refuses("--scl big.scl", &["big.scl", "limit of 1 MiB"]);
    let busy = [&[0, 0xd0, 0][..], &[0; 2].repeat(5_000_001)].concat();
    workspace.write("busy.mid", midi::smf(0, 96, &[midi::chunk(b"MTrk", &busy)]));
    workspace.refuses("busy.mid", &["busy.mid", "limit of 5000000 events"]);
    workspace.write("long.mid", midi::file(&melody(&[60], 20_000.0)));
    workspace.refuses("long.mid", &["20000 s", "limit"]);
}
