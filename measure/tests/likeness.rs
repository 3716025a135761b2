//! The sounds beside the figures of their recordings.

use dsp_core::{Instrument, Param};
use measure::{
    Miss, PluckedTone, Rig, Signal, assert_within_limits, comb, contrast_db, liveliness, median,
    presets,
};

/// A preset with a fitted design, the notes that were recorded, and the medians over those.
struct Fitted {
    preset: &'static str,
    keys: &'static [u8],
    velocities: &'static [u8],
    beating_db: f64,
    contrast_db: f64,
}

const FITTED: [Fitted; 14] = [
    Fitted {
        preset: "Plain Shamisen",
        keys: &[48],
        velocities: &[105],
        beating_db: 3.6,
        contrast_db: 10.2,
    },
    Fitted {
        preset: "Sanshin",
        keys: &[48, 53, 55, 57, 60, 64, 65],
        velocities: &[95],
        beating_db: 2.4,
        contrast_db: 29.5,
    },
    Fitted {
        preset: "Steel Banjo",
        keys: &[50, 54, 57, 61, 67, 72, 79],
        velocities: &[40, 105],
        beating_db: 2.7,
        contrast_db: 40.4,
    },
    Fitted {
        preset: "Solo Cello",
        keys: &[36, 42, 48, 54, 60, 66, 72],
        velocities: &[40, 105],
        beating_db: 2.1,
        contrast_db: 33.9,
    },
    Fitted {
        preset: "Kokyu",
        keys: &[62, 64, 67, 69, 71, 74, 76, 81],
        velocities: &[95],
        beating_db: 3.4,
        contrast_db: 26.8,
    },
    Fitted {
        preset: "Nylon Guitar",
        keys: &[40, 48, 55, 62, 67, 72, 81],
        velocities: &[95],
        beating_db: 1.3,
        contrast_db: 54.4,
    },
    Fitted {
        preset: "Steel Guitar",
        keys: &[40, 45, 50, 59, 64, 69],
        velocities: &[95],
        beating_db: 1.5,
        contrast_db: 58.1,
    },
    Fitted {
        preset: "Celtic Harp",
        keys: &[38, 48, 60, 72, 84],
        velocities: &[60, 105],
        beating_db: 2.5,
        contrast_db: 43.8,
    },
    Fitted {
        preset: "Fingered Bass",
        keys: &[28, 34, 40, 46, 52],
        velocities: &[95],
        beating_db: 1.2,
        contrast_db: 53.4,
    },
    Fitted {
        preset: "Dan Tranh",
        keys: &[47, 51, 56, 61, 66, 71, 75, 80],
        velocities: &[95],
        beating_db: 2.4,
        contrast_db: 42.9,
    },
    Fitted {
        preset: "Grand Piano",
        keys: &[24, 36, 48, 60, 72, 84, 96],
        velocities: &[40, 60, 95, 105],
        beating_db: 3.1,
        contrast_db: 46.4,
    },
    Fitted {
        preset: "Harpsichord",
        keys: &[33, 43, 52, 60, 69, 76, 84],
        velocities: &[95],
        beating_db: 3.5,
        contrast_db: 42.2,
    },
    Fitted {
        preset: "Concert Harp",
        keys: &[31, 45, 59, 72, 86],
        velocities: &[95],
        beating_db: 2.5,
        contrast_db: 52.6,
    },
    Fitted {
        preset: "Hammered Dulcimer",
        keys: &[60, 67, 72, 79, 84, 96],
        velocities: &[95],
        beating_db: 4.0,
        contrast_db: 41.1,
    },
];

#[test]
fn each_fitted_preset_beats_and_fills_its_gaps_as_its_recording_does() {
    let mut misses = Vec::new();
    for fitted in FITTED {
        let (name, mut rig) = presets().find(|(name, _)| name == fitted.preset).unwrap();
        rig.set(Param::Vibrato, 0.0);
        let mut notes = Vec::new();
        for &key in fitted.keys {
            for &velocity in fitted.velocities {
                notes.push((rig.play(key, velocity, 2.0).left(), key));
            }
        }
        let of = |figure: fn(&Signal, u8) -> f64| {
            median(notes.iter().map(|(note, key)| figure(note, *key)))
        };
        let beating_db = of(|note, key| PluckedTone::of(note, key).beating_db);
        let half_to_double = [0.5, 2.0].map(|factor| factor * fitted.beating_db);
        misses.push(Miss::between(
            format!("{name}: beating, dB"),
            beating_db,
            fitted.beating_db,
            half_to_double,
        ));
        // One note's contrast tells more of its microphone than of the instrument.
        if notes.len() > 1 {
            misses.push(Miss::within(
                format!("{name}: contrast, dB"),
                of(contrast_db),
                fitted.contrast_db,
                5.0,
            ));
            misses.push(Miss::at_most(format!("{name}: comb"), of(comb), 0.3, 0.0));
        }
    }
    assert_within_limits(&misses);
}

#[test]
fn the_plain_sounds_are_alive() {
    for instrument in [Instrument::Soundboard, Instrument::Waveguide] {
        println!("{instrument:?}");
        assert_within_limits(&liveliness(&mut Rig::new(instrument), 1));
    }
}

/// Its partials decay at two rates by turns, and all swell by 2 dB each way.
#[test]
fn the_figures_of_a_made_up_note_are_those_that_it_was_made_with() {
    use measure::{RATE_HZ, hz};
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
