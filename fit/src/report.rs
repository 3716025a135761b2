//! How near our notes come to the recorded ones.

use crate::guards::guards;
use crate::notes::Recorded;
use crate::plan::Plan;
use crate::trial::Trial;
use anyhow::{Context, Result};
use measure::{BandMap, PluckedTone, Signal, comb, contrast_db, median};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::Path;

const HELD_S: f64 = 2.0;
/// A sampler transposes no further than this, in semitones.
const SAMPLER_REACH: u8 = 7;

/// A recorded note, and ours.
pub struct Played<'a> {
    pub recorded: &'a Recorded,
    signal: Signal,
    pub map: BandMap,
    pub difference: BandMap,
    dry_contrast_db: f64,
}

impl<'a> Played<'a> {
    pub fn all(trial: &Trial, notes: &[&'a Recorded]) -> Vec<Self> {
        let play = |&recorded: &&'a Recorded| {
            let signal = trial.play(recorded.key, recorded.velocity, HELD_S);
            let map = BandMap::of(&signal);
            let dry = trial.dry(|rig| rig.play(recorded.key, recorded.velocity, 0.6).left());
            Self {
                recorded,
                signal,
                difference: map.less(&recorded.map),
                map,
                dry_contrast_db: contrast_db(&dry, recorded.key),
            }
        };
        notes.par_iter().map(play).collect()
    }

    fn save(&self, path: &Path) -> Result<()> {
        let spec = hound::WavSpec {
            channels: 1,
            sample_rate: self.signal.rate_hz as u32,
            bits_per_sample: 32,
            sample_format: hound::SampleFormat::Float,
        };
        let peak = self
            .signal
            .samples
            .iter()
            .fold(f64::MIN_POSITIVE, |peak, sample| sample.abs().max(peak));
        let mut writer = hound::WavWriter::create(path, spec)?;
        for sample in &self.signal.samples {
            writer.write_sample((0.5 * sample / peak) as f32)?;
        }
        Ok(writer.finalize()?)
    }
}

/// What all keys of a register and a dynamic have in common, averaged over those groups.
fn bias_db(played: &[Played<'_>]) -> f64 {
    let middle = median(played.iter().map(|note| f64::from(note.recorded.key)));
    let mut groups: BTreeMap<(bool, u8), Vec<&BandMap>> = BTreeMap::new();
    for note in played {
        let group = (
            f64::from(note.recorded.key) < middle,
            note.recorded.velocity,
        );
        groups.entry(group).or_default().push(&note.difference);
    }
    let sum_db: f64 = groups
        .values()
        .map(|maps| BandMap::mean(maps).size_db())
        .sum();
    sum_db / groups.len() as f64
}

/// Prints the figures of `played`, and writes our notes and the maps into `folder`.
pub fn write(title: &str, played: &[Played<'_>], folder: &Path) -> Result<()> {
    let both = |figure: fn(&Signal, u8) -> f64| {
        let ours = median(
            played
                .iter()
                .map(|note| figure(&note.signal, note.recorded.key)),
        );
        let real = median(
            played
                .iter()
                .map(|note| figure(&note.recorded.signal, note.recorded.key)),
        );
        format!("{ours:.2}, recorded {real:.2}")
    };
    println!("{title}:");
    println!(
        "  distance, dB  {:.2}",
        median(played.iter().map(|note| note.difference.size_db()))
    );
    println!("  bias, dB      {:.2}", bias_db(played));
    let dry_db = median(played.iter().map(|note| note.dry_contrast_db));
    println!(
        "  contrast, dB  {}, without the room {dry_db:.2}",
        both(contrast_db)
    );
    println!("  comb          {}", both(comb));
    println!(
        "  beating, dB   {}",
        both(|note, key| PluckedTone::of(note, key).beating_db)
    );

    let save = || {
        std::fs::create_dir_all(folder)?;
        for note in played {
            note.save(&folder.join(format!("{}.wav", note.recorded.name)))?;
        }
        let mean = |map: for<'a> fn(&'a Played<'_>) -> &'a BandMap| {
            BandMap::mean(&played.iter().map(map).collect::<Vec<_>>())
        };
        let maps = [
            mean(|note| &note.recorded.map),
            mean(|note| &note.map),
            mean(|note| &note.difference),
        ];
        crate::picture::draw(maps, &folder.join("maps.png"))
    };
    save().with_context(|| format!("cannot write into {}", folder.display()))?;
    println!(
        "  Our notes and maps.png are in {}",
        folder.canonicalize()?.display()
    );
    Ok(())
}

/// Prints how far each note lies from its nearest neighbour, transposed: the distance within one real instrument.
pub fn print_sampler(notes: &[Recorded]) {
    let distance_db = |note: &Recorded| {
        let apart = |other: &&Recorded| other.key.abs_diff(note.key);
        let others = notes.iter().filter(|other| other.velocity == note.velocity);
        let nearest = others
            .filter(|other| (1..=SAMPLER_REACH).contains(&apart(other)))
            .min_by_key(apart)?;
        let mut played = nearest.signal.clone();
        played.rate_hz *= ((f64::from(note.key) - f64::from(nearest.key)) / 12.0).exp2();
        Some(BandMap::of(&played).less(&note.map).size_db())
    };
    let distance_db = median(notes.iter().filter_map(distance_db));
    if !distance_db.is_nan() {
        println!("A sampler's distance: {distance_db:.2} dB");
    }
}

/// Prints each guard that `trial` fails.
pub fn print_misses(plan: &Plan, trial: &Trial) {
    let misses: Vec<_> = guards(plan)
        .par_iter()
        .flat_map_iter(|guard| guard(trial))
        .collect();
    let failed: Vec<_> = misses.iter().filter(|miss| !miss.passes()).collect();
    println!("It fails {} of {} guards.", failed.len(), misses.len());
    for miss in failed {
        println!("  {}: {:.2}", miss.what, miss.value);
    }
}
