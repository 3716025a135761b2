//! The last step of a fit: the strength of each register's strokes, and the table's level.
//!
//! The measure ignores a note's level, so a search may leave one register much the louder.

use crate::design::Draft;
use crate::plan::Plan;
use crate::trial::Trial;
use anyhow::Result;
use dsp_core::{ExciterKind, Param};
use rayon::prelude::*;

/// The lists have a value for each C from this key, and the fifth is for middle C.
const C0: u8 = 12;
const REGISTERS: usize = 9;
const MIDDLE: usize = 4;
/// Neighbouring registers share their keys, so they are evened so many times.
const ROUNDS: usize = 3;
/// No player makes up for more than this factor.
const MOST_STRENGTH: f64 = 6.0;

fn from_db(db: f64) -> f64 {
    10_f64.powf(db / 20.0)
}

/// The mean loudness of the instrument's keys around each C. A register that it lacks has the nearest one's keys.
fn registers_db(plan: &Plan, draft: &Draft, exciter: Option<ExciterKind>) -> Result<Vec<f64>> {
    let trial = Trial::new(plan, draft)?;
    let keys = plan.settings.instrument().keys();
    let register = |index: usize| {
        let middle = (C0 + 12 * index as u8).clamp(keys.start() + 3, keys.end() - 3);
        let around = keys.clone().filter(|key| key.abs_diff(middle) < 6);
        let loudness = |key: u8| {
            trial.dry(|rig| {
                if let Some(exciter) = exciter {
                    rig.as_old_work()
                        .set(Param::Exciter, f32::from(exciter as u8));
                }
                rig.play(key, 100, 0.46).lufs()
            })
        };
        around.clone().map(loudness).sum::<f64>() / around.count() as f64
    };
    Ok((0..REGISTERS).into_par_iter().map(register).collect())
}

fn scale(draft: &mut Draft, list: &str, index: usize, db: f64, bounds: [f64; 2]) -> Result<()> {
    let path = format!("{list}.{index}");
    let value = draft.get(&path)? * from_db(db);
    draft.set(&path, value.clamp(bounds[0], bounds[1]))
}

fn set_level(plan: &Plan, draft: &mut Draft) -> Result<()> {
    let trim_db = plan.lufs - Trial::new(plan, draft)?.phrase().lufs;
    let level = draft.get("level")?;
    draft.set("level", level * from_db(trim_db))
}

pub fn balance(plan: &Plan, draft: &mut Draft) -> Result<()> {
    set_level(plan, draft)?;
    let Some(wanted_db) = plan.registers_db else {
        return Ok(());
    };
    for _ in 0..ROUNDS {
        let found_db = registers_db(plan, draft, None)?;
        for index in 0..REGISTERS {
            let gap_db = wanted_db[index] - (found_db[index] - found_db[MIDDLE]);
            scale(
                draft,
                "scale.strength",
                index,
                gap_db,
                [1.0 / MOST_STRENGTH, MOST_STRENGTH],
            )?;
        }
    }
    set_level(plan, draft)?;
    let middle_db = registers_db(plan, draft, None)?[MIDDLE];
    for _ in 0..ROUNDS {
        let found_db = registers_db(plan, draft, Some(ExciterKind::Bow))?;
        for index in 0..REGISTERS {
            let gap_db = middle_db + plan.bowed_db + wanted_db[index] - found_db[index];
            scale(
                draft,
                "bow.impedance",
                index,
                gap_db,
                [f64::MIN_POSITIVE, f64::MAX],
            )?;
        }
    }
    Ok(())
}
