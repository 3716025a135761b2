//! The arguments of `tautline render`, checked and turned into a job.

use super::automation::{Lane, assignment};
use super::render::{Job, MAX_LENGTH_S, presses};
use super::{midi_file, warn};
use crate::files::has_extension;
use crate::names::quote;
use crate::params::text;
use crate::preset::{self, Library, Preset};
use crate::tuning::Tuning;
use anyhow::{Context, Result, ensure};
use clap::value_parser;
use dsp_core::{Param, Settings};
use std::path::{Path, PathBuf};

/// An output of such a name is an input put after `-o` by mistake, or a format that is not written.
const OTHER_FORMATS: [&str; 15] = [
    "mid", "midi", "rmi", "smf", "kar", "toml", "scl", "kbm", "flac", "mp3", "ogg", "opus", "m4a",
    "aif", "aiff",
];

#[derive(clap::Args)]
pub(super) struct Options {
    /// The MIDI file to play; without one, the instrument's demo tune
    #[arg(value_name = "IN.mid")]
    input: Option<PathBuf>,
    /// The WAV file to write: stereo, 32-bit float
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,
    /// Shamisen, Yaybahar, Soundboard or Waveguide
    #[arg(long, value_name = "NAME")]
    instrument: Option<String>,
    /// A name from `tautline presets`, or a preset file
    #[arg(long, value_name = "NAME|FILE")]
    preset: Option<PathBuf>,
    /// Set a parameter, in the unit that `tautline params` shows
    #[arg(long, value_name = "ID=VALUE")]
    set: Vec<String>,
    /// Move a parameter along straight lines
    #[arg(long, value_name = "ID=SECONDS:VALUE,...")]
    automate: Vec<String>,
    #[arg(long, value_name = "FILE", help = format!("A Scala scale, or one of: {}", Tuning::built_in_names().join(", ")))]
    scl: Option<PathBuf>,
    /// A Scala keyboard mapping
    #[arg(long, value_name = "FILE")]
    kbm: Option<PathBuf>,
    /// The sample rate, from 8000 to 384000
    #[arg(long, value_name = "HZ", default_value_t = 48_000, value_parser = value_parser!(u32).range(8_000..=384_000))]
    rate: u32,
    /// The frames computed at a time, from 1 to 65536; the sound does not depend on it
    #[arg(long, value_name = "FRAMES", default_value_t = 512, value_parser = value_parser!(u32).range(1..=65_536))]
    block: u32,
    /// How long to go on after the music [default: until the sound has died]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    tail: Option<f64>,
}

impl Options {
    pub fn job(&self) -> Result<Job> {
        let tail_is_valid = self
            .tail
            .is_none_or(|tail_s| (0.0..=MAX_LENGTH_S).contains(&tail_s));
        ensure!(
            tail_is_valid,
            "--tail must be from 0 to the limit of {MAX_LENGTH_S} seconds"
        );
        self.check_output()?;
        let preset = self.preset.as_deref().map(find_preset).transpose()?;
        let mut settings = preset
            .as_ref()
            .map(|preset| preset.settings(&Settings::default()))
            .unwrap_or_default();
        let mut named = self.apply_values(&mut settings)?;
        let mut lanes = self.lanes()?;
        for lane in &lanes {
            settings.set(lane.param, lane.at(0.0));
            named.push(lane.param);
        }
        let tuning = self.tuning(preset.and_then(|preset| preset.tuning).unwrap_or_default())?;
        let instrument = settings.instrument();
        let tune = self
            .input
            .as_deref()
            .map_or_else(|| assets::demo(instrument), midi_file::open)?;

        let switch = presses(&tune)
            .find_map(|(time_s, key)| Some((time_s, key, instrument.keyswitch(key)?)));
        if let (Some(_), Some((time_s, key, name))) = (&self.input, switch) {
            warn(&format!(
                "key {key} at {time_s:.1} s makes no sound: it is the keyswitch for {name}"
            ));
        }

        let is_automated = |param| lanes.iter().any(|lane| lane.param == param);
        if !is_automated(Param::Instrument) {
            for param in named
                .iter()
                .filter(|param| !param.spec().instruments.contains(&instrument))
            {
                warn(&format!(
                    "{} does nothing on the {}",
                    param.spec().id,
                    instrument.name()
                ));
            }
        }
        let offsets = tune
            .offsets
            .iter()
            .filter(|(param, _)| !is_automated(*param));
        let own: Vec<_> = offsets
            .map(|(param, line)| Lane::around(*param, settings.get(*param), line))
            .collect();
        lanes.extend(own);

        let output = self.output.clone();
        let rate_hz = self.rate;
        let block = self.block as usize;
        Ok(Job {
            tune,
            settings,
            lanes,
            tuning,
            output,
            rate_hz,
            block,
            tail_s: self.tail,
        })
    }

    fn check_output(&self) -> Result<()> {
        let name = self.output.display();
        ensure!(
            self.output != Path::new("-"),
            "a WAV file cannot go to standard output; give -o a file name"
        );
        let is_other = OTHER_FORMATS
            .iter()
            .any(|extension| has_extension(&self.output, extension));
        ensure!(
            !is_other,
            "{name}: -o names the file to write, which is always WAV; give it a name that ends in .wav"
        );
        let Ok(output) = self.output.canonicalize() else {
            return Ok(());
        };
        let mut inputs = [&self.input, &self.preset, &self.scl, &self.kbm]
            .into_iter()
            .flatten();
        let is_input = inputs.any(|input| input.canonicalize().is_ok_and(|input| input == output));
        ensure!(!is_input, "{name}: it is an input too, and would be lost");
        Ok(())
    }

    /// Applies `--instrument` and then each `--set`, and gives the parameters that those name.
    fn apply_values(&self, settings: &mut Settings) -> Result<Vec<Param>> {
        if let Some(name) = &self.instrument {
            settings.set(Param::Instrument, text::parse(Param::Instrument, name)?);
        }
        let mut set = |typed| {
            let (param, value) = assignment(typed)?;
            settings.set(param, text::parse_in_range(param, value)?);
            anyhow::Ok(param)
        };
        self.set
            .iter()
            .map(|typed| set(typed).with_context(|| format!("--set {}", quote(typed))))
            .collect()
    }

    fn lanes(&self) -> Result<Vec<Lane>> {
        let mut lanes = Vec::<Lane>::new();
        for typed in &self.automate {
            let lane =
                Lane::parse(typed).with_context(|| format!("--automate {}", quote(typed)))?;
            let is_new = lanes.iter().all(|earlier| earlier.param != lane.param);
            ensure!(
                is_new,
                "{} is automated twice; give all its points in one list",
                lane.param.spec().id
            );
            lanes.push(lane);
        }
        Ok(lanes)
    }

    /// A scale replaces the preset's whole tuning; a mapping alone keeps the preset's scale.
    fn tuning(&self, from_preset: Tuning) -> Result<Tuning> {
        let tuning = match &self.scl {
            Some(path) if is_file(path, "scl") => Tuning::default().with_scl_file(path)?,
            Some(name) => Tuning::built_in(&name.to_string_lossy())?,
            None => from_preset,
        };
        self.kbm
            .as_deref()
            .map_or_else(|| Ok(tuning.clone()), |path| tuning.with_kbm_file(path))
    }
}

/// Whether an argument that may be a name is meant as a file, even a missing one.
fn is_file(argument: &Path, extension: &str) -> bool {
    (argument.exists() && !argument.is_dir())
        || argument.is_absolute()
        || has_extension(argument, extension)
}

fn find_preset(argument: &Path) -> Result<Preset> {
    if is_file(argument, "toml") {
        return Preset::open(argument);
    }
    Library::scan(preset::user_folder().ok().as_deref()).find(&argument.to_string_lossy())
}
