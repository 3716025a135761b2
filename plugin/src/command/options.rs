//! The arguments of `tautline render`, checked and turned into a job.

use super::advice;
use super::automation::{Lane, assignment};
use super::job::Job;
use super::midi_file::{self, Numbers, Parts};
use super::output::Format;
use super::render::MAX_LENGTH_S;
use super::song::Song;
use crate::files::has_any_extension;
use crate::midi::CHANNELS;
use crate::names::quote;
use crate::params::{choices, text};
use crate::preset::{self, Library, MOST_PROGRAMS, Preset, Program};
use crate::tuning::{SCALE_FILES, Tuning};
use anyhow::{Context, Result, ensure};
use clap::value_parser;
use dsp_core::{Param, Settings};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Options {
    /// The MIDI file to play; without one, the instrument's demo tune
    #[arg(value_name = "IN.mid")]
    input: Option<PathBuf>,
    /// The stereo file to write: FLAC if its name ends in .flac, and else WAV
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,
    /// 16 or 24, with dither, or 32 for float [default: 32 in WAV, 24 in FLAC]
    #[arg(long)]
    bits: Option<u8>,
    /// The channels to play, such as 1,3-5 [default: all but General MIDI's drums]
    #[arg(long, value_name = "LIST", requires = "input")]
    channels: Option<String>,
    /// The tracks to play, counted from 1 [default: all]
    #[arg(long, value_name = "LIST", requires = "input")]
    tracks: Option<String>,
    /// Shamisen, Yaybahar, Soundboard or Waveguide
    #[arg(long, value_name = "NAME")]
    instrument: Option<String>,
    /// A name from `tautline presets`, or a preset file
    #[arg(long, value_name = "NAME|FILE")]
    preset: Option<PathBuf>,
    /// Add a preset, with a Root if you like, to those that program changes choose from 0 up; it turns program_change on
    #[arg(long, value_name = "PRESET[@ROOT]", requires = "input")]
    set_list: Vec<String>,
    /// Set a parameter, in the unit that `tautline params` shows
    #[arg(long, value_name = "ID=VALUE")]
    set: Vec<String>,
    /// Move a parameter along straight lines
    #[arg(long, value_name = "ID=SECONDS:VALUE,...")]
    automate: Vec<String>,
    #[arg(long, value_name = "FILE", help = format!("A scale (.scl, .ascl or .tun), or one of: {}", Tuning::built_in_names().join(", ")))]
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
        let format = Format::choose(&self.output, self.bits)?;
        self.check_output()?;
        let preset = self.preset.as_deref().map(find_preset).transpose()?;
        let mut settings = preset
            .as_ref()
            .map(|preset| preset.settings(&Settings::default()))
            .unwrap_or_default();
        let set_list = self.set_list()?;
        if !set_list.is_empty() {
            settings.set(Param::ProgramChange, 1.0);
        }
        let mut named = self.apply_values(&mut settings)?;
        let mut lanes = self.lanes()?;
        for lane in &lanes {
            settings.set(lane.param, lane.at(0.0));
            named.push(lane.param);
        }
        let preset_tuning = preset.and_then(|preset| preset.tuning);
        let has_presets_scale = self.scl.is_none() && preset_tuning.is_some();
        let tuning = self.tuning(preset_tuning.unwrap_or_default())?;
        let song = match &self.input {
            Some(path) => {
                let song = midi_file::open(path, &self.parts(&settings)?)?;
                advice::on_keyswitches(&song, &settings);
                advice::on_breath(&song, &settings);
                advice::on_programs(&song, &settings, &set_list);
                if has_presets_scale {
                    advice::on_tuning_bends(&song, &tuning);
                }
                song
            }
            None => demo(&mut settings, &mut lanes)?,
        };
        if lanes.iter().all(|lane| lane.param != Param::Instrument) {
            advice::on_idle_params(&named, &settings, &lanes);
        }
        Ok(Job {
            song,
            settings,
            lanes,
            tuning,
            set_list,
            own_tuning: self.tuning(Tuning::default())?,
            output: self.output.clone(),
            format,
            rate_hz: self.rate,
            block: self.block as usize,
            tail_s: self.tail,
        })
    }

    fn set_list(&self) -> Result<Vec<Program>> {
        ensure!(
            self.set_list.len() <= MOST_PROGRAMS,
            "a set list holds at most {MOST_PROGRAMS} presets"
        );
        let entry =
            |typed: &String| program(typed).with_context(|| format!("--set-list {}", quote(typed)));
        self.set_list.iter().map(entry).collect()
    }

    fn parts(&self, settings: &Settings) -> Result<Parts> {
        let list = |option: &str, typed: &Option<String>, most| {
            let parse = |typed| {
                Numbers::parse(typed, most).with_context(|| format!("--{option} {}", quote(typed)))
            };
            typed.as_deref().map(parse).transpose()
        };
        Ok(Parts {
            channels: list("channels", &self.channels, CHANNELS.into())?,
            tracks: list("tracks", &self.tracks, u16::MAX.into())?,
            is_mpe: settings.get(Param::Mpe) > 0.0,
        })
    }

    fn check_output(&self) -> Result<()> {
        let name = self.output.display();
        ensure!(
            self.output != Path::new("-"),
            "an audio file cannot go to standard output; give -o a file name"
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
            Some(path) if is_file(path, SCALE_FILES) => Tuning::default().with_scl_file(path)?,
            Some(name) => Tuning::built_in(&name.to_string_lossy())?,
            None => from_preset,
        };
        match &self.kbm {
            Some(path) => tuning.with_kbm_file(path),
            None => Ok(tuning),
        }
    }
}

/// The instrument's demo. Its automation is added to `lanes`, unless they move the same parameter,
/// or it is a choice that has been made.
fn demo(settings: &mut Settings, lanes: &mut Vec<Lane>) -> Result<Song> {
    let tune = assets::demo(settings.instrument())?;
    for (param, line) in &tune.offsets {
        let spec = param.spec();
        let is_chosen = choices(*param).is_some() && settings.get(*param) != spec.default;
        if !is_chosen && lanes.iter().all(|lane| lane.param != *param) {
            lanes.push(Lane::around(*param, settings.get(*param), line));
        }
    }
    // Its keyswitches are written for their usual place.
    for param in [
        Param::Keyswitches,
        Param::KeyswitchShift,
        Param::KeyswitchMode,
    ] {
        lanes.retain(|lane| lane.param != param);
        settings.set(param, param.spec().default);
    }
    Ok(Song::of(&tune))
}

/// Whether an argument that may be a name is meant as a file, even a missing one.
fn is_file(argument: &Path, extensions: &[&str]) -> bool {
    (argument.exists() && !argument.is_dir())
        || argument.is_absolute()
        || has_any_extension(argument, extensions)
}

/// Reads `PRESET` or `PRESET@ROOT`. A preset's own name may have an @ in it.
fn program(typed: &str) -> Result<Program> {
    let whole = find_preset(Path::new(typed));
    let (Err(_), Some((name, root))) = (&whole, typed.rsplit_once('@')) else {
        return Ok(Program::new(&whole?, None));
    };
    let root = text::parse(Param::Root, root)?;
    Ok(Program::new(&find_preset(Path::new(name))?, Some(root)))
}

fn find_preset(argument: &Path) -> Result<Preset> {
    if is_file(argument, &["toml"]) {
        return Preset::open(argument);
    }
    Library::scan(preset::user_folder().ok().as_deref()).find(&argument.to_string_lossy())
}
