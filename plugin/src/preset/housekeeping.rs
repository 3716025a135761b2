//! Renaming, deleting and restoring the user's presets. None of these destroys a file.

use super::bin::{BIN, in_bin, keep_copy};
use super::store::{self, MAX_DEPTH, safe_stem};
use super::{Library, Preset, read};
use crate::files;
use crate::names::quote;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

/// The presets that were deleted or replaced, by name.
pub fn deleted(folder: &Path) -> Vec<Preset> {
    let paths = store::toml_files(&folder.join(BIN), MAX_DEPTH);
    let mut presets: Vec<_> = paths.iter().flat_map(|path| Preset::open(path)).collect();
    presets.sort_by_cached_key(|preset| preset.name.to_lowercase());
    presets
}

/// Moves a file of `folder` among the deleted ones, and gives its new path.
pub fn delete(folder: &Path, path: &Path) -> Result<PathBuf> {
    files::move_unless_taken(path, &in_bin(folder, path)?)
        .with_context(|| format!("cannot move {}", path.display()))
}

/// Moves a deleted file back to where it was, and gives its new path.
pub fn restore(folder: &Path, path: &Path) -> Result<PathBuf> {
    let home = folder.join(path.strip_prefix(folder.join(BIN))?);
    files::move_unless_taken(path, &home).with_context(|| format!("cannot move {}", path.display()))
}

/// Gives the preset at `path` a new name, and its file one to match. The rest of its text stays as
/// it was written. It gives the new path.
pub fn rename(folder: &Path, path: &Path, name: &str) -> Result<PathBuf> {
    let name = name.trim();
    ensure!(!name.is_empty(), "a preset needs a name");
    let is_rival = |other: &Preset| {
        let is_other_file = other.path.as_ref().is_some_and(|other| other != path);
        is_other_file && other.name.to_lowercase() == name.to_lowercase()
    };
    ensure!(
        !Library::scan(Some(folder)).presets.iter().any(is_rival),
        "you have a preset named {} already",
        quote(name)
    );
    let text = files::parse_text(path, |text| read::with_name(text, name))?;
    let write = || -> Result<PathBuf> {
        // Its encoding was perhaps guessed, and a wrong guess must not be all that is left.
        if fs::read_to_string(path).is_err() {
            keep_copy(folder, path)?;
        }
        files::write(path, &text)?;
        let stem = safe_stem(name);
        if stem.to_lowercase() == files::stem(path).to_lowercase() {
            return Ok(path.to_owned());
        }
        let wanted = path.with_file_name(format!("{stem}.toml"));
        // The name is in the text by now, so a file that cannot move is renamed all the same.
        Ok(files::move_unless_taken(path, &wanted).unwrap_or_else(|_| path.to_owned()))
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
