//! Holds every plain instrument and factory preset to its stored fingerprint.
//!
//! After a change of sound that is meant, `cargo run -p measure --example fingerprints` rewrites them.

use dsp_core::{Instrument, Kernels, Param};
use measure::{Distance, Fingerprint, Rig, fingerprint_folder, fingerprinted};
use std::fs;

/// Kernel sets round differently, which moves a cell by 0.1 dB at most and the mean by 0.03 dB.
const LIMIT: Distance = Distance {
    mean_db: 0.1,
    worst_db: 1.0,
};
/// A string is chaotic where it rattles on its ridge, scratches, or meets a turning bow. There the same
/// rounding moves a cell by up to 7 dB, and the mean by 0.4 dB.
const CHAOTIC_LIMIT: Distance = Distance {
    mean_db: 0.6,
    worst_db: 12.0,
};
/// It can also tip a whistle from one partial to another, which moves a cell by 12 dB and the mean by 0.9 dB.
const WHISTLING_LIMIT: Distance = Distance {
    mean_db: 2.0,
    worst_db: 24.0,
};

fn limit(file: &str) -> Distance {
    match file.trim_end_matches(".txt") {
        "shamisen-buzzing-bow-drone"
        | "shamisen-kokyu-tremolo"
        | "shamisen-sawari-drone"
        | "yaybahar-horror-scratch"
        | "yaybahar-shivering-springs" => CHAOTIC_LIMIT,
        "yaybahar-sul-ponticello" => WHISTLING_LIMIT,
        _ => LIMIT,
    }
}

fn distance(file: &str, rig: &mut Rig) -> Distance {
    let text = fs::read_to_string(fingerprint_folder().join(file)).expect(file);
    Fingerprint::take(rig).distance(&Fingerprint::parse(&text))
}

fn assert_all_hold(set: &str, sounds: impl Iterator<Item = (String, Rig)>) {
    let mut moved = Vec::new();
    for (file, mut rig) in sounds {
        let limit = limit(&file);
        let distance = distance(&file, &mut rig);
        println!("{set}, {file}: {distance:.2?}");
        if distance.mean_db > limit.mean_db || distance.worst_db > limit.worst_db {
            moved.push(file);
        }
    }
    assert!(moved.is_empty(), "with {set}, these have moved: {moved:?}");
}

#[test]
fn every_sound_keeps_its_fingerprint() {
    assert_all_hold("the best kernels", fingerprinted(Kernels::best()));
}

#[test]
fn the_plain_instruments_keep_theirs_on_every_kernel_set() {
    for (set, kernels) in Kernels::all() {
        assert_all_hold(set, fingerprinted(kernels).take(Instrument::ALL.len()));
    }
}

#[test]
#[ignore = "takes a minute"]
fn the_presets_keep_theirs_on_every_kernel_set() {
    for (set, kernels) in Kernels::all().skip(1) {
        assert_all_hold(set, fingerprinted(kernels).skip(Instrument::ALL.len()));
    }
}

#[test]
fn smaller_springs_and_lower_drums_are_noticed() {
    let springs_a_fifth_smaller = (Param::SpringSize, 80.0);
    let drums_15_percent_lower = (Param::SkinTension, 36.4);
    for (param, value) in [springs_a_fifth_smaller, drums_15_percent_lower] {
        let mut rig = Rig::new(Instrument::Yaybahar);
        let distance = distance("yaybahar.txt", rig.set(param, value));
        println!("{param:?}: {distance:.2?}");
        assert!(distance.mean_db > 5.0 * LIMIT.mean_db, "{param:?}");
        assert!(distance.worst_db > 5.0 * LIMIT.worst_db, "{param:?}");
    }
}

#[test]
fn no_fingerprint_is_left_over() {
    let stored = fs::read_dir(fingerprint_folder()).expect("the folder");
    let sounds = Instrument::ALL.len() + assets::PRESETS.len();
    assert_eq!(stored.count(), sounds);
}
