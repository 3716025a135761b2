//! The plain shamisen beside published figures, which we have only at second hand.

use crate::{DB_PER_NEPER, Miss, Rig, Signal, db, hz, median};
use dsp_core::Param;

/// A figure may be out by this share of itself.
const ROOM: f64 = 1.0 / 3.0;
/// Three decay times of the third string: the number of the nearest partial of C4, the T60, and the span in which it is read.
const DECAY_TIMES: [(u8, f64, [f64; 2]); 3] = [
    (2, 3.0, [0.3, 1.2]),
    (5, 2.0, [0.3, 1.2]),
    (19, 0.5, [0.05, 0.35]),
];

fn near(what: impl Into<String>, value: f64, published: f64) -> Miss {
    Miss::within(what, value, published, ROOM * published)
}

fn note(rig: &mut Rig, key: u8, seconds: f64) -> Signal {
    rig.play(key, 100, seconds).mono().after_onset()
}

/// The spectrum of B2, on an open string.
fn spectrum_misses(rig: &mut Rig) -> [Miss; 2] {
    let spectrum = note(rig.choose(Param::Root, "B"), 47, 0.3).spectrum(0.2);
    let partials: Vec<(f64, f64)> = (1..=40)
        .map(|number| spectrum.peak(f64::from(number) * hz(47), 0.3 * hz(47)))
        .collect();
    let strongest = partials.iter().map(|partial| partial.1).fold(0.0, f64::max);
    let power: f64 = partials.iter().map(|partial| partial.1).sum();
    let octaves: f64 = partials.iter().map(|(hz, power)| power * hz.log2()).sum();
    [
        near("the spectrum's hill, Hz", (octaves / power).exp2(), 700.0),
        near(
            "the fundamental of B2 under it, dB",
            db(strongest / partials[0].1),
            41.0,
        ),
    ]
}

/// The fall of A3, which has two slopes.
fn fall_misses(rig: &mut Rig) -> [Miss; 2] {
    let note = note(rig, 57, 0.9);
    let level_db = |time_s: f64| note.part(time_s, time_s + 0.03).level_db();
    let first_db = level_db(0.0) - level_db(0.27);
    let later_db = level_db(0.54) - level_db(0.81);
    [
        near("the fall of A3 in 270 ms, dB", first_db, 20.0),
        Miss::at_most(
            "its later slope beside that",
            later_db / first_db,
            1.0 - ROOM,
            0.3,
        ),
    ]
}

/// The third string's decay times. The bridge drains each partial differently, so each is the median of three.
fn decay_misses(rig: &mut Rig) -> [Miss; 3] {
    let note = note(rig.set(Param::Sawari, 0.0), 60, 1.25);
    DECAY_TIMES.map(|(number, published_s, [from_s, to_s])| {
        let third_s = (to_s - from_s) / 3.0;
        let [first, last] = [from_s, to_s - third_s]
            .map(|start_s| note.part(start_s, start_s + third_s).spectrum(1.0));
        let per_s = |number: u8| {
            let [first, last] = [&first, &last]
                .map(|spectrum| spectrum.peak(f64::from(number) * hz(60), 0.4 * hz(60)).1);
            db(first / last) / DB_PER_NEPER / (2.0 * third_s)
        };
        let t60_s = 60.0 / DB_PER_NEPER / median((number - 1..=number + 1).map(per_s)).max(0.1);
        near(
            format!("T60 of partial {number} of C4, s"),
            t60_s,
            published_s,
        )
    })
}

/// The hardest stroke on an open string starts up to 3 % sharp.
fn sharpening_miss(rig: &mut Rig) -> Miss {
    let note = rig.play(53, 127, 0.1).mono();
    let percent = 100.0 * ((note.part(0.01, 0.04).cents(53) / 1200.0).exp2() - 1.0);
    near("the sharpness of a hard F3, %", percent, 3.0)
}

/// How the shamisen on `rig` meets them.
pub fn shamisen_misses(rig: &mut Rig) -> Vec<Miss> {
    let settings = rig.settings;
    let mut misses = Vec::from(spectrum_misses(rig));
    misses.extend(fall_misses(rig.restart(settings)));
    misses.push(sharpening_miss(rig));
    misses.extend(decay_misses(rig));
    rig.restart(settings);
    misses
}

/// What a luthier chooses, each at four points of its range.
pub fn luthiers_choices() -> impl Iterator<Item = (Param, f32)> {
    use Param::*;
    let params = [
        StringMaterial,
        StringGauge,
        BridgeMass,
        BodySize,
        OpenStrings,
        SkinTension,
        SkinDamping,
        Sawari,
    ];
    params.into_iter().flat_map(|param| {
        [0.0, 0.4, 0.7, 1.0].map(|fraction| (param, param.spec().at_fraction(fraction)))
    })
}
