//! Sounds that were made with a release keep their loudness.

use dsp_core::Instrument;
use measure::{Miss, Rig, assert_within_limits, released};

#[test]
fn they_are_within_2_lu() {
    let sounds = Instrument::ALL.iter().flat_map(|&each| released(each));
    let misses: Vec<Miss> = sounds
        .map(|sound| sound.miss(Rig::of(sound.settings).phrase().lufs()))
        .collect();
    assert_within_limits(&misses);
}
