//! Recorded instruments, as the figures that a preset is held to. `docs/measurements.md` credits them.

use crate::{Miss, PluckedTone, Rig};
use std::ops::RangeInclusive;

/// The velocities that stand for the recordings' dynamics.
const P: u8 = 40;
const MP: u8 = 60;
const UNMARKED: u8 = 95;
const F: u8 = 105;
/// Above this key a note has fewer than three partials to compare.
const HIGHEST_SCATTERING: u8 = 100;

pub struct Recording {
    /// The factory preset that should be like it.
    pub preset: &'static str,
    pub keys: RangeInclusive<u8>,
    pub velocities: &'static [u8],
    /// Whether it is of a kindred instrument, so that only beating, scatter and body count.
    pub stands_in: bool,
    /// The medians over its notes.
    pub tone: PluckedTone,
}

/// From the figures in the order of their fields.
const fn tone(figures: [f64; 7]) -> PluckedTone {
    let [
        beating_db,
        scatter_percent,
        ripple_db,
        body_db,
        fall_db,
        early_octaves,
        late_octaves,
    ] = figures;
    PluckedTone {
        beating_db,
        scatter_percent,
        ripple_db,
        body_db,
        fall_db,
        early_octaves,
        late_octaves,
    }
}

const FOLK_HARP: PluckedTone = tone([2.5, 47.0, 8.4, -34.0, 13.0, 0.1, -0.5]);

pub const RECORDINGS: [Recording; 9] = [
    Recording {
        preset: "Nylon Guitar",
        keys: 40..=84,
        velocities: &[UNMARKED],
        stands_in: false,
        tone: tone([1.3, 21.0, 6.4, -32.0, 12.0, 0.2, -1.0]),
    },
    Recording {
        preset: "Celtic Harp",
        keys: 38..=88,
        velocities: &[MP, F],
        stands_in: false,
        tone: FOLK_HARP,
    },
    Recording {
        preset: "Fingered Bass",
        keys: 28..=55,
        velocities: &[UNMARKED],
        stands_in: false,
        tone: tone([1.2, 24.0, 1.3, -51.0, 2.0, -1.2, -1.6]),
    },
    Recording {
        preset: "Steel Guitar",
        keys: 40..=72,
        velocities: &[UNMARKED],
        stands_in: true,
        tone: tone([1.5, 29.0, 4.7, -46.0, 9.0, 0.4, -1.0]),
    },
    Recording {
        preset: "Koto",
        keys: 57..=83,
        velocities: &[UNMARKED],
        stands_in: true,
        tone: tone([2.5, 18.0, 4.5, -27.0, 9.0, 1.5, 0.7]),
    },
    Recording {
        preset: "Parlour Piano",
        keys: 21..=96,
        velocities: &[P, F],
        stands_in: false,
        tone: tone([3.1, 52.0, 4.4, -33.0, 10.0, -0.5, -0.4]),
    },
    Recording {
        preset: "Harpsichord",
        keys: 33..=88,
        velocities: &[UNMARKED],
        stands_in: false,
        tone: tone([3.5, 40.0, 4.4, -34.0, 8.0, 2.0, 1.1]),
    },
    Recording {
        preset: "Concert Harp",
        keys: 38..=88,
        velocities: &[MP, F],
        stands_in: false,
        tone: FOLK_HARP,
    },
    Recording {
        preset: "Hammered Dulcimer",
        keys: 60..=96,
        velocities: &[UNMARKED],
        stands_in: false,
        tone: tone([4.3, 17.0, 6.3, -22.0, 16.0, 1.8, 1.1]),
    },
];

impl Recording {
    /// Plays every `step`th of its keys on `rig`, and compares their medians with its own.
    pub fn misses(&self, rig: &mut Rig, step: usize) -> Vec<Miss> {
        let mut notes = Vec::new();
        for key in self.keys.clone().step_by(step) {
            for &velocity in self.velocities {
                notes.push(plucked_tone(rig, key, velocity));
            }
        }
        self.compare(PluckedTone::median(&notes))
    }

    fn compare(&self, ours: PluckedTone) -> Vec<Miss> {
        let real = self.tone;
        let half_to_double = [0.5 * real.beating_db, 2.0 * real.beating_db];
        let body_limits = [real.body_db - 15.0, real.body_db + 6.0];
        let mut misses = vec![
            Miss::between(
                "beating, dB",
                ours.beating_db,
                real.beating_db,
                half_to_double,
            ),
            Miss::at_least(
                "scatter, %",
                ours.scatter_percent,
                12.0,
                real.scatter_percent.min(30.0),
            ),
            Miss::between("body, dB", ours.body_db, real.body_db, body_limits),
        ];
        if !self.stands_in {
            misses.extend([
                Miss::within("ripple, dB", ours.ripple_db, real.ripple_db, 3.0),
                Miss::within("fall, dB", ours.fall_db, real.fall_db, 4.0),
                Miss::within(
                    "early, octaves",
                    ours.early_octaves,
                    real.early_octaves,
                    0.4,
                ),
                Miss::within("late, octaves", ours.late_octaves, real.late_octaves, 0.4),
            ]);
        }
        misses
    }
}

/// Whether the sound of `rig` is alive: three keys in four must beat, scatter and ring a body.
pub fn liveliness(rig: &mut Rig, step: usize) -> Vec<Miss> {
    let keys = rig
        .settings
        .instrument()
        .keys()
        .filter(|&key| key <= HIGHEST_SCATTERING);
    let notes: Vec<PluckedTone> = keys
        .step_by(step)
        .map(|key| plucked_tone(rig, key, UNMARKED))
        .collect();
    // A key that is too short for a figure counts against it.
    let quartile = |figure: fn(&PluckedTone) -> f64| {
        let known = |value: f64| if value.is_nan() { f64::MIN } else { value };
        let mut values: Vec<f64> = notes.iter().map(figure).map(known).collect();
        values.sort_by(f64::total_cmp);
        values[(values.len() - 1) / 4].max(-99.0)
    };
    vec![
        Miss::at_least("beating, dB", quartile(|note| note.beating_db), 0.7, 1.4),
        Miss::at_least(
            "scatter, %",
            quartile(|note| note.scatter_percent),
            10.0,
            20.0,
        ),
        Miss::at_least("body, dB", quartile(|note| note.body_db), -50.0, -40.0),
    ]
}

/// How far every `step`th key from C2 to C7 is out of tune.
pub fn tuning_misses(rig: &mut Rig, step: usize) -> Vec<Miss> {
    let keys = rig
        .settings
        .instrument()
        .keys()
        .filter(|key| (36..=96).contains(key));
    let miss = |key: u8| {
        let cents = rig.play(key, 100, 0.5).mono().plucked_cents(rig.pitch(key));
        Miss::within(format!("pitch, cents, key {key}"), cents, 0.0, 5.0)
    };
    keys.step_by(step).map(miss).collect()
}

fn plucked_tone(rig: &mut Rig, key: u8, velocity: u8) -> PluckedTone {
    let note = rig.play(key, velocity, PluckedTone::HELD_S).left();
    PluckedTone::of(&note, rig.pitch(key))
}
