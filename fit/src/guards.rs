//! What a design must keep while it comes near to the recordings.

use crate::plan::{Keep, Plan};
use crate::trial::{Trial, VELOCITIES};
use dsp_core::{Instrument, Param};
use measure::{
    Miss, ROOTS, comb, glide_misses, luthiers_choices, median, released, sawari_misses,
    shamisen_misses, tune_buzz_db,
};

/// The most that the phrase may peak at, and what leaves ample room.
const HIGHEST_PEAK_DB: f64 = -2.0;
const AMPLE_PEAK_DB: f64 = -6.0;

/// It always gives as many figures.
pub type Guard = Box<dyn Fn(&Trial) -> Vec<Miss> + Sync>;

pub fn guards(plan: &Plan) -> Vec<Guard> {
    let instrument = plan.settings.instrument();
    let is_bowed = plan.settings.is_bowed();
    let mut guards: Vec<Guard> = Vec::new();
    for key in instrument.keys() {
        let (strokes, most_cents) = match instrument {
            // A tuner stretches its ends.
            Instrument::Soundboard => (usize::from((36..=96).contains(&key)), 5.0),
            Instrument::Waveguide => (1, 2.0),
            // A hard stroke stretches their strings.
            _ => (VELOCITIES.len(), 5.0),
        };
        for (stroke, velocity) in VELOCITIES.into_iter().enumerate().take(strokes) {
            let what = format!("key {key} at velocity {velocity}, cents");
            guards.push(Box::new(move |trial| {
                vec![Miss::within(
                    &what,
                    trial.key(key, stroke).cents,
                    0.0,
                    most_cents,
                )]
            }));
        }
        guards.push(Box::new(move |trial| {
            let level_db = |key: u8| trial.key(key, 0).level_db;
            if is_bowed {
                let steps =
                    [1, 2].map(|steps| key.saturating_sub(steps).max(*instrument.keys().start()));
                let gap = |lower: u8| {
                    Miss::within(
                        format!("key {key} beside key {lower}, dB"),
                        level_db(key) - level_db(lower),
                        0.0,
                        5.0,
                    )
                };
                return steps.map(gap).into();
            }
            let around = instrument.keys().filter(|other| other.abs_diff(key) <= 6);
            let gap_db = level_db(key) - median(around.map(level_db));
            vec![Miss::within(
                format!("key {key} beside its neighbours, dB"),
                gap_db,
                0.0,
                5.0,
            )]
        }));
    }

    // The table's level is set last, to give the plan's loudness.
    let lufs = plan.lufs;
    let trim_db = move |trial: &Trial| lufs - trial.phrase().lufs;
    guards.push(Box::new(move |trial| {
        let peak_db = trial.phrase().peak_db + trim_db(trial);
        vec![Miss::at_most(
            "the phrase's peak, dBFS",
            peak_db,
            HIGHEST_PEAK_DB,
            AMPLE_PEAK_DB,
        )]
    }));
    if plan.keep.contains(&Keep::Released) {
        for sound in released(instrument) {
            guards.push(Box::new(move |trial| {
                vec![sound.miss(trial.phrase_with(sound.settings).lufs + trim_db(trial))]
            }));
        }
    }
    if plan.keep.contains(&Keep::Published) {
        guards.push(Box::new(|trial| trial.dry(shamisen_misses)));
        guards.push(Box::new(|trial| trial.dry(sawari_misses)));
        guards.push(Box::new(|trial| trial.dry(glide_misses)));
        guards.push(Box::new(|trial| {
            let comb = comb(&trial.play(48, 105, 2.0), 48);
            vec![Miss::at_most("the comb of C3", comb, 0.3, 0.0)]
        }));
        for root in ROOTS {
            guards.push(Box::new(move |trial| {
                let lift_db = |root| trial.dry(|rig| tune_buzz_db(rig, root, root));
                let what = format!("the buzz on key {root} beside that on C, dB");
                vec![Miss::within(what, lift_db(root) - lift_db(48), 0.0, 3.0)]
            }));
        }
        // The skin pulls the highest keys most.
        for (param, value) in luthiers_choices() {
            for key in [78, 81, 84] {
                guards.push(Box::new(move |trial| {
                    let note = trial.dry(|rig| {
                        rig.set(Param::BachiHit, 0.0)
                            .set(param, value)
                            .play(key, 100, 0.46)
                    });
                    let what = format!("key {key} with {param:?} at {value}, cents");
                    vec![Miss::within(what, note.mono().plucked_cents(key), 0.0, 5.0)]
                }));
            }
        }
    }
    guards
}
