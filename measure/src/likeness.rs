//! Whether a plucked or struck sound is alive, and in tune.

use crate::{Miss, PluckedTone, Rig};

/// The velocity that stands for a recording with no dynamic.
const UNMARKED: u8 = 95;
/// Above this key a note has fewer than three partials to compare.
const HIGHEST_SCATTERING: u8 = 100;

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
