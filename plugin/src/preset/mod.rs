//! Presets: the factory's and the user's, in one format.

mod read;
mod store;
#[cfg(test)]
mod tests;
mod write;

pub use store::{Library, Saved, save, user_folder};

use crate::tuning::Tuning;
use crate::{files, params};
use anyhow::Result;
use dsp_core::{Instrument, Param, Settings};
use std::path::{Path, PathBuf};

/// The version of the file format. A new key or parameter raises it, so that older releases say why they refuse.
const FORMAT: u32 = 2;
/// These belong to a player's keyboard, ensemble and computer more than to a sound, so a preset
/// leaves them alone unless someone has written them into its file.
const SET_UP: [Param; 6] = [
    Param::Mpe,
    Param::BendRange,
    Param::ReferencePitch,
    Param::Quality,
    Param::Keyswitches,
    Param::VelocityCurve,
];

#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub name: String,
    pub description: String,
    /// The file of a user's preset; `None` for the factory's.
    pub path: Option<PathBuf>,
    /// The tuning that it asks for, if any.
    pub tuning: Option<Tuning>,
    values: Vec<(Param, f32)>,
}

impl Preset {
    /// A preset of these settings. It names every value of the sound, so a later default cannot change it.
    pub fn new(name: &str, description: &str, settings: &Settings, tuning: &Tuning) -> Self {
        let values = Param::ALL.iter().map(|&param| (param, settings.get(param)));
        Self {
            name: name.trim().to_owned(),
            description: description.trim().to_owned(),
            path: None,
            tuning: (*tuning != Tuning::default()).then(|| tuning.clone()),
            values: values
                .filter(|(param, _)| !SET_UP.contains(param))
                .collect(),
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
            settings.set(param, params::when_absent(param));
        }
        SET_UP
            .into_iter()
            .for_each(|param| settings.set(param, current.get(param)));
        self.values
            .iter()
            .for_each(|&(param, value)| settings.set(param, value));
        settings
    }

    pub fn instrument(&self) -> Instrument {
        self.settings(&Settings::default()).instrument()
    }
}
