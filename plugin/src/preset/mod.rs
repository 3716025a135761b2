//! Presets: the factory's and the user's, in one format.

mod bin;
mod housekeeping;
mod programs;
mod read;
mod store;
#[cfg(test)]
mod tests;
mod write;

pub use housekeeping::{delete, deleted, rename, restore};
pub use programs::{FACTORY_PROGRAMS, MOST_PROGRAMS, Program, programs};
pub use store::{Library, Saved, save, user_folder};

use crate::files;
use crate::params::choices;
use crate::tuning::Tuning;
use anyhow::Result;
use dsp_core::{Instrument, Param, Settings};
use std::path::{Path, PathBuf};

/// The version of the file format. A new key or parameter raises it, so that older releases say why they refuse.
const FORMAT: u32 = 3;
/// From this version on, what a file leaves out has its default. An older one gets no room or player that it did not ask for.
const PLAYER_FORMAT: u32 = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub name: String,
    pub description: String,
    /// The file of a user's preset; `None` for the factory's.
    pub path: Option<PathBuf>,
    /// The tuning that it asks for, if any.
    pub tuning: Option<Tuning>,
    values: Vec<(Param, f32)>,
    /// Whether its format is from before [`PLAYER_FORMAT`], or is not given.
    is_old_work: bool,
}

impl Preset {
    /// A preset of these settings. It names every value of the sound, so a later default cannot change it.
    pub fn new(name: &str, description: &str, settings: &Settings, tuning: &Tuning) -> Self {
        let value = |param: Param| match choices(param) {
            // A spare place acts as the first entry, and will have another name one day.
            Some(names) if settings.get(param) as usize >= names.len() => 0.0,
            _ => settings.get(param),
        };
        let values = Param::ALL.iter().map(|&param| (param, value(param)));
        Self {
            name: name.trim().to_owned(),
            description: description.trim().to_owned(),
            path: None,
            tuning: (*tuning != Tuning::default()).then(|| tuning.clone()),
            values: values
                .filter(|(param, _)| !param.spec().is_set_up)
                .collect(),
            is_old_work: false,
        }
    }

    /// Reads a preset file. An error names the file, the line and the cause.
    pub fn open(path: &Path) -> Result<Self> {
        let preset = files::parse_text(path, |text| read::parse(text, &files::stem(path)))?;
        Ok(Self {
            path: Some(path.to_owned()),
            ..preset
        })
    }

    /// The settings after loading this preset over `current`.
    pub fn settings(&self, current: &Settings) -> Settings {
        let mut settings = Settings::default();
        for &param in Param::ALL {
            let value = match param.spec() {
                spec if spec.is_set_up => current.get(param),
                spec if self.is_old_work => spec.in_old_work,
                spec => spec.default,
            };
            settings.set(param, value);
        }
        self.values
            .iter()
            .for_each(|&(param, value)| settings.set(param, value));
        settings
    }

    pub fn instrument(&self) -> Instrument {
        let mut settings = Settings::default();
        let mut values = self.values.iter();
        if let Some(&(param, value)) = values.find(|(param, _)| *param == Param::Instrument) {
            settings.set(param, value);
        }
        settings.instrument()
    }
}

/// The name of the factory preset that has every parameter of `instrument` at its default.
pub fn plain_name(instrument: Instrument) -> String {
    format!("Plain {}", instrument.name())
}
