//! Prints a sound's figures beside their limits: what each is, its value, and the share of its room
//! that it takes.
//!
//! ```text
//! misses [ID=VALUE | step=KEYS | GOAL]...
//! ```
//!
//! A goal is an instrument, whose plain sound must be alive, the
//! shamisen's `published` figures or `sawari`, or `tuning`. Values and the step between keys hold for
//! the goals after them.

use dsp_core::{Instrument, Param};
use measure::{Miss, Rig, liveliness, sawari_misses, shamisen_misses, tuning_misses};

fn main() -> Result<(), String> {
    let mut values = Vec::new();
    let mut step = 1;
    for word in std::env::args().skip(1) {
        let Some((id, value)) = word.split_once('=') else {
            for miss in measure(&word, &values, step)? {
                println!("{word}: {miss}");
            }
            continue;
        };
        let value: f32 = value.parse().map_err(|_| format!("{value} is no number"))?;
        if id == "step" {
            step = (value as usize).max(1);
        } else {
            let param = Param::from_id(id).ok_or(format!("{id} is no parameter"))?;
            values.push((param, value));
        }
    }
    Ok(())
}

fn measure(goal: &str, values: &[(Param, f32)], step: usize) -> Result<Vec<Miss>, String> {
    let with_values = |mut rig: Rig| {
        values
            .iter()
            .for_each(|&(param, value)| _ = rig.set(param, value));
        rig
    };
    if let Some(&instrument) = Instrument::ALL
        .iter()
        .find(|instrument| instrument.name() == goal)
    {
        return Ok(liveliness(&mut with_values(Rig::new(instrument)), step));
    }
    let mut shamisen = with_values(Rig::new(Instrument::Shamisen));
    match goal {
        "published" => Ok(shamisen_misses(&mut shamisen)),
        "tuning" => Ok(tuning_misses(&mut shamisen, step)),
        "sawari" => Ok(sawari_misses(&mut shamisen)),
        _ => Err(format!("{goal} is no goal")),
    }
}
