//! Finds a design's physical values from recorded notes, and writes its table. `docs/fitting.md` has the method.

mod balance;
mod design;
mod direct;
mod guards;
mod notes;
mod picture;
mod plan;
mod report;
mod search;
#[path = "../../dsp-core/build/table.rs"]
mod table;
#[cfg(test)]
mod tests;
mod trial;

use anyhow::{Result, ensure};
use clap::Parser;
use design::Draft;
use notes::Recorded;
use plan::Plan;
use report::Played;
use search::Strictness;
use std::path::{Path, PathBuf};
use trial::Trial;

/// Each of so many parts of the keys is left out of one fit, and judges it.
const PARTS: usize = 3;

#[derive(Parser)]
#[command(bin_name = "cargo xtask fit", about)]
struct Options {
    /// The name of a table in dsp-core/designs that has a plan in fit/plans
    design: String,
    /// A folder of notes named KEY-DYNAMIC.flac or .wav, such as 60-f.flac
    #[arg(required_unless_present = "balance")]
    notes: Option<PathBuf>,
    /// A folder of the same instrument's plucked notes. They show its body's modes, which bowed notes do not
    #[arg(long, value_name = "FOLDER")]
    plucked: Option<PathBuf>,
    /// Only compare the table as it stands with the notes
    #[arg(long)]
    check: bool,
    /// Search on from the table as it stands, with stricter guards and no notes left out to judge it
    #[arg(long, conflicts_with = "check")]
    resume: bool,
    /// Only even the registers of the table as it stands, and set its level
    #[arg(long, conflicts_with_all = ["notes", "check", "resume"])]
    balance: bool,
    /// The most steps that a search takes
    #[arg(long, default_value_t = 10)]
    steps: usize,
}

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// Fits without each part of the keys in turn. Returns every note as the fit that has not seen it plays it,
/// and the mean of the places where those fits ended.
fn cross_validate<'a>(
    plan: &Plan,
    draft: &Draft,
    notes: &'a [Recorded],
    steps: usize,
) -> Result<(Vec<Played<'a>>, Vec<f64>)> {
    let mut keys: Vec<u8> = notes.iter().map(|note| note.key).collect();
    keys.dedup();
    let mut played = Vec::new();
    let mut mean = vec![0.0; plan.search.len()];
    if keys.len() < PARTS {
        return Ok((played, mean));
    }
    for part in 0..PARTS {
        let left_out: Vec<u8> = keys.iter().copied().skip(part).step_by(PARTS).collect();
        println!("Fitting without keys {left_out:?}");
        let (unseen, seen): (Vec<_>, Vec<_>) =
            notes.iter().partition(|note| left_out.contains(&note.key));
        let fit = search::run(
            plan,
            draft,
            &seen,
            &vec![0.0; mean.len()],
            steps,
            Strictness::LENIENT,
        )?;
        played.extend(Played::all(&Trial::new(plan, &fit.draft)?, &unseen));
        for (mean, place) in mean.iter_mut().zip(fit.places) {
            *mean += place / PARTS as f64;
        }
    }
    Ok((played, mean))
}

fn finish(plan: &Plan, draft: &mut Draft) -> Result<()> {
    balance::balance(plan, draft)?;
    println!("Wrote {}", draft.write()?.display());
    Ok(())
}

fn main() -> Result<()> {
    let options = Options::parse();
    let mut plan = Plan::read(&options.design)?;
    let mut draft = Draft::read(&options.design)?;
    let Some(notes) = &options.notes else {
        finish(&plan, &mut draft)?;
        report::print_misses(&plan, &Trial::new(&plan, &draft)?);
        return Ok(());
    };
    match &options.plucked {
        Some(folder) => plan.plucked = notes::read_folder(folder)?,
        None => ensure!(
            options.check || plan.measure.is_empty() || !plan.settings.is_bowed(),
            "this plan measures what bowed notes do not show: name a folder of plucked ones with --plucked"
        ),
    }
    let notes = notes::read_folder(notes)?;
    let all: Vec<&Recorded> = notes.iter().collect();
    let folder = root().join("target/fit").join(&options.design);
    report::print_sampler(&notes);

    if !options.check {
        let start = if options.resume {
            search::places(&plan, &draft, &all)?
        } else {
            let (unseen, start) = cross_validate(&plan, &draft, &notes, options.steps)?;
            if unseen.is_empty() {
                println!("With fewer than {PARTS} keys, none can be left out to judge the fit.");
            } else {
                report::write("Notes not seen", &unseen, &folder.join("unseen"))?;
            }
            start
        };
        println!("Fitting to all keys");
        let strictness = if options.resume {
            Strictness::STRICT
        } else {
            Strictness::LENIENT
        };
        draft = search::run(&plan, &draft, &all, &start, options.steps, strictness)?.draft;
        finish(&plan, &mut draft)?;
    }
    let trial = Trial::new(&plan, &draft)?;
    report::write(
        "The table",
        &Played::all(&trial, &all),
        &folder.join("table"),
    )?;
    report::print_misses(&plan, &trial);
    Ok(())
}
