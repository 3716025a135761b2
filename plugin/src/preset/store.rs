//! Where presets live: compiled in, and in the user's folder.

use super::{Preset, bin, plain_name, read, write};
use crate::{files, names};
use anyhow::{Context, Error, Result, ensure};
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use std::fs;
use std::path::{Path, PathBuf};

/// Leaves room for a number and the extension within every file system's 255 bytes.
const MAX_STEM_BYTES: usize = 200;
/// How many levels of folders below the user's are searched. It also ends a loop of links.
pub(super) const MAX_DEPTH: usize = 4;
/// Windows takes these for devices, with or without a number or an extension.
const WINDOWS_DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "COM", "LPT"];

/// The folder of the user's presets, which may not exist yet. `TAUTLINE_PRESETS` overrides it.
pub fn user_folder() -> Result<PathBuf> {
    let usual = || {
        Some(
            choose_native_strategy()
                .ok()?
                .data_dir()
                .join("Tautline")
                .join("Presets"),
        )
    };
    files::folder_from_env("TAUTLINE_PRESETS")
        .or_else(usual)
        .context("there is no home folder for presets; set TAUTLINE_PRESETS")
}

/// Every preset that there is now.
#[derive(Default)]
pub struct Library {
    /// The factory's and then the user's, each by instrument and name, with the plain one first.
    pub presets: Vec<Preset>,
    /// The files that could not be read, and why.
    pub problems: Vec<(PathBuf, Error)>,
}

impl Library {
    /// Reads the factory presets, and those in `folder` if it is there.
    pub fn scan(folder: Option<&Path>) -> Self {
        let mut library = Self::default();
        for (stem, text) in assets::PRESETS {
            let preset = read::parse(text, stem).with_context(|| format!("factory preset {stem}"));
            library.add(Path::new(stem), preset);
        }
        if let Some(folder) = folder {
            for path in toml_files(folder, MAX_DEPTH) {
                library.add(&path, Preset::open(&path));
            }
        }
        let order = |preset: &Preset| {
            (
                preset.path.is_some(),
                preset.instrument() as u8,
                preset.name != plain_name(preset.instrument()),
                preset.name.to_lowercase(),
            )
        };
        library.presets.sort_by_cached_key(order);
        library
    }

    /// The preset of this name, in any letter case. A user's preset comes before the factory's.
    pub fn find(mut self, name: &str) -> Result<Preset> {
        let exact = self.place(|preset| preset.name == name);
        if let Some(place) = exact.or_else(|| self.place(|preset| names::same(&preset.name, name)))
        {
            return Ok(self.presets.swap_remove(place));
        }
        let broken = self
            .problems
            .into_iter()
            .find(|(path, _)| names::same(&files::stem(path), name));
        let known = self.presets.iter().map(|preset| preset.name.as_str());
        Err(match broken {
            Some((_, error)) => error,
            None => names::unknown("preset", name, known, "`tautline presets` lists them"),
        })
    }

    /// Of namesakes, the one in a file of its own name is the original, and the others are copies.
    fn place(&self, is_wanted: impl Fn(&Preset) -> bool) -> Option<usize> {
        let rank = |preset: &Preset| {
            preset
                .path
                .as_deref()
                .map(|path| files::stem(path) == safe_stem(&preset.name))
        };
        let wanted = self
            .presets
            .iter()
            .enumerate()
            .filter(|(_, preset)| is_wanted(preset));
        wanted
            .max_by_key(|(_, preset)| rank(preset))
            .map(|(place, _)| place)
    }

    fn add(&mut self, path: &Path, preset: Result<Preset>) {
        match preset {
            Ok(preset) => self.presets.push(preset),
            Err(error) => self.problems.push((path.to_owned(), error)),
        }
    }
}

pub(super) fn toml_files(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut found = Vec::new();
    // Hidden files are drafts, or the `._` twins that macOS leaves on shared disks.
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    for path in entries
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
        .map(|entry| entry.path())
    {
        if path.is_dir() && depth > 0 {
            found.extend(toml_files(&path, depth - 1));
        } else if path.is_file() && files::has_extension(&path, "toml") {
            found.push(path);
        }
    }
    found.sort();
    found
}

#[derive(Debug, PartialEq)]
pub enum Saved {
    Written(PathBuf),
    /// The user has a preset of this name already, and nothing was written.
    Exists(PathBuf),
}

/// Writes `preset` into `folder`, whole or not at all. One of the same name is replaced only if
/// `replace` is set, and then goes among the deleted ones. No other file is ever touched.
pub fn save(folder: &Path, preset: &Preset, replace: bool) -> Result<Saved> {
    ensure!(!preset.name.is_empty(), "a preset needs a name");
    let name = preset.name.to_lowercase();
    let library = Library::scan(Some(folder));
    let old = library
        .place(|old| old.name.to_lowercase() == name)
        .and_then(|place| library.presets[place].path.clone());
    if let (Some(path), false) = (&old, replace) {
        return Ok(Saved::Exists(path.clone()));
    }
    let written = write_file(folder, old, preset);
    written
        .map(Saved::Written)
        .with_context(|| format!("cannot save the preset in {}", folder.display()))
}

fn write_file(folder: &Path, old: Option<PathBuf>, preset: &Preset) -> Result<PathBuf> {
    let text = write::to_toml(preset);
    if let Some(path) = old {
        bin::keep_copy(folder, &path)?;
        files::write(&path, &text)?;
        return Ok(path);
    }
    // Two names can have one safe form.
    let path = files::reserve(&folder.join(format!("{}.toml", safe_stem(&preset.name))))?;
    if let Err(error) = files::write(&path, &text) {
        let _ = fs::remove_file(path);
        return Err(error.into());
    }
    Ok(path)
}

/// A file name for `name` that is valid and visible on all three systems. The file holds the name itself.
pub(super) fn safe_stem(name: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter);
    let safe = name.replace(is_forbidden, "_");
    let safe = safe[..safe.floor_char_boundary(MAX_STEM_BYTES)].trim_matches(['.', ' ']);
    let first = safe
        .split('.')
        .next()
        .unwrap_or_default()
        .trim_end()
        .to_ascii_uppercase();
    let is_device = WINDOWS_DEVICES.contains(&first.trim_end_matches(char::is_numeric));
    if safe.is_empty() || is_device {
        format!("_{safe}")
    } else {
        safe.to_owned()
    }
}
