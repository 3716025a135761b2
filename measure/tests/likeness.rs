//! The plucked and struck sounds beside the figures of their recordings.

use dsp_core::Instrument;
use measure::{RECORDINGS, Rig, assert_within_limits, liveliness, preset};

#[test]
fn each_preset_is_like_its_recording() {
    let mut misses = Vec::new();
    for recording in RECORDINGS {
        for mut miss in recording.misses(&mut preset(recording.preset), 2) {
            miss.what = format!("{}: {}", recording.preset, miss.what);
            misses.push(miss);
        }
    }
    assert_within_limits(&misses);
}

#[test]
fn the_plain_sounds_are_alive() {
    for instrument in [
        Instrument::Shamisen,
        Instrument::Soundboard,
        Instrument::Waveguide,
    ] {
        println!("{instrument:?}");
        assert_within_limits(&liveliness(&mut Rig::new(instrument), 1));
    }
}

/// Its partials decay at two rates by turns, and all swell by 2 dB each way.
#[test]
fn the_figures_of_a_made_up_note_are_those_that_it_was_made_with() {
    use measure::{PluckedTone, RATE_HZ, Signal, hz};
    let sample = |index: usize| {
        let time_s = index as f64 / RATE_HZ;
        let partial = |number: u8| {
            let db_per_s = if number.is_multiple_of(2) { 12.0 } else { 8.0 };
            let level_db = -db_per_s * time_s + 2.0 * (std::f64::consts::TAU * 4.0 * time_s).cos();
            10_f64.powf(level_db / 20.0)
                * (std::f64::consts::TAU * f64::from(number) * hz(57) * time_s).sin()
        };
        (1..=20).map(partial).sum()
    };
    let note = Signal {
        samples: (0..88_200).map(sample).collect(),
        rate_hz: RATE_HZ,
    };
    let tone = PluckedTone::of(&note, 57);
    assert!(
        (tone.beating_db - 2.0 / 2_f64.sqrt()).abs() < 0.1,
        "{tone:?}"
    );
    assert!(
        (tone.scatter_percent - 50.0).abs() < 3.0 && tone.body_db < -55.0,
        "{tone:?}"
    );
}
