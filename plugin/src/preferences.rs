//! What is remembered for a user, beyond any one project: a small TOML file in the settings folder.

use crate::files;
use anyhow::{Context, Result, anyhow};
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::PathBuf;

const FILE: &str = "settings.toml";

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// The last size that was given to an editor, in points.
    pub window_size: Option<(u32, u32)>,
    /// The names of the factory's presets that have a star, and of the user's own.
    pub favourites: BTreeSet<String>,
    pub own_favourites: BTreeSet<String>,
    /// The options with which the standalone program last played.
    pub standalone_options: Vec<String>,
    /// What a later release has written, which must survive.
    #[serde(flatten)]
    others: toml::Table,
}

/// The folder that holds them, if the user has one. It may not exist yet.
#[derive(Clone)]
pub struct SettingsFolder(pub Option<PathBuf>);

impl SettingsFolder {
    /// `TAUTLINE_SETTINGS` overrides the usual one.
    pub fn of_user() -> Self {
        let usual = || Some(choose_native_strategy().ok()?.config_dir().join("Tautline"));
        Self(files::folder_from_env("TAUTLINE_SETTINGS").or_else(usual))
    }

    pub fn file(&self, name: &str) -> Result<PathBuf> {
        let folder = self.0.as_ref();
        let folder =
            folder.context("there is no home folder for settings; set TAUTLINE_SETTINGS")?;
        Ok(folder.join(name))
    }

    /// The defaults, if there is no file yet.
    pub fn read(&self) -> Result<Preferences> {
        let Some(path) = self.file(FILE).ok().filter(|path| path.exists()) else {
            return Ok(Preferences::default());
        };
        files::parse_text(&path, |text| {
            toml::from_str(text).map_err(|error| {
                let line = files::line_number(text, error.span().map_or(0, |span| span.start));
                anyhow!("line {line}: {}", error.message())
            })
        })
    }

    /// Changes the file as it is now, since other instances write it too. One that cannot be read
    /// is left alone.
    pub fn update(&self, change: impl FnOnce(&mut Preferences)) -> Result<Preferences> {
        let before = self.read()?;
        let mut preferences = before.clone();
        change(&mut preferences);
        if preferences != before {
            let path = self.file(FILE)?;
            files::write(&path, &toml::to_string(&preferences)?)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(preferences)
    }
}
