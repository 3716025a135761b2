//! Recorded notes. Only their first channel is read.

use anyhow::{Context, Result, bail, ensure};
use measure::{BandMap, Signal, contrast_db};
use std::path::Path;

/// The velocity that stands for each dynamic. An `x` is a note with no mark.
const VELOCITIES: [(&str, u8); 5] = [("p", 40), ("mp", 60), ("mf", 80), ("x", 95), ("f", 105)];
/// A shorter note has no decay to measure.
const SHORTEST_S: f64 = 0.4;

pub struct Recorded {
    /// Its file's, without the extension.
    pub name: String,
    pub key: u8,
    pub velocity: u8,
    pub signal: Signal,
    pub map: BandMap,
    pub contrast_db: f64,
}

impl Recorded {
    pub fn new(name: &str, signal: Signal) -> Result<Self> {
        let mut words = name.split('-');
        let key = words
            .next()
            .and_then(|key| key.parse().ok())
            .filter(|key| (12..=108).contains(key));
        let key: u8 =
            key.context("its name must begin with a MIDI key from 12 to 108, as in 60-f")?;
        let dynamic = words.next();
        let found = VELOCITIES.iter().find(|(mark, _)| Some(*mark) == dynamic);
        let &(_, velocity) = found.context("its key must be followed by -p, -mp, -mf, -f or -x")?;
        ensure!(
            signal.samples.iter().all(|sample| sample.is_finite()),
            "it has samples that are no numbers"
        );
        ensure!(
            signal.samples.iter().any(|&sample| sample != 0.0),
            "it is silent"
        );
        let length_s = signal.after_onset().samples.len() as f64 / signal.rate_hz;
        ensure!(length_s >= SHORTEST_S, "it is shorter than {SHORTEST_S} s");
        Ok(Self {
            name: name.into(),
            key,
            velocity,
            map: BandMap::of(&signal),
            contrast_db: contrast_db(&signal, key),
            signal,
        })
    }
}

/// The first channel of `samples`.
fn signal<T: Into<f64>, E>(
    samples: impl Iterator<Item = Result<T, E>>,
    channels: usize,
    rate_hz: u32,
) -> Result<Signal, E> {
    let first = samples
        .step_by(channels)
        .map(|sample| sample.map(Into::into));
    Ok(Signal {
        samples: first.collect::<Result<_, _>>()?,
        rate_hz: rate_hz.into(),
    })
}

fn read_flac(path: &Path) -> Result<Signal> {
    let mut reader = claxon::FlacReader::open(path)?;
    let info = reader.streaminfo();
    Ok(signal(
        reader.samples(),
        info.channels as usize,
        info.sample_rate,
    )?)
}

fn read_wav(path: &Path) -> Result<Signal> {
    let mut reader = hound::WavReader::open(path)?;
    let spec = reader.spec();
    let channels = spec.channels.into();
    Ok(match spec.sample_format {
        hound::SampleFormat::Float => signal(reader.samples::<f32>(), channels, spec.sample_rate)?,
        hound::SampleFormat::Int => signal(reader.samples::<i32>(), channels, spec.sample_rate)?,
    })
}

/// The notes in `folder`, lowest first.
pub fn read_folder(folder: &Path) -> Result<Vec<Recorded>> {
    let mut notes = Vec::new();
    for entry in folder
        .read_dir()
        .with_context(|| format!("cannot read {}", folder.display()))?
    {
        let path = entry?.path();
        let signal = match path
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .to_str()
        {
            Some("flac") => read_flac(&path),
            Some("wav") => read_wav(&path),
            _ => continue,
        };
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let note = signal.and_then(|signal| Recorded::new(&name, signal));
        notes.push(note.with_context(|| format!("cannot use {}", path.display()))?);
    }
    if notes.is_empty() {
        bail!("{} has no .flac or .wav file", folder.display());
    }
    notes.sort_by_key(|note| (note.key, note.velocity));
    Ok(notes)
}
