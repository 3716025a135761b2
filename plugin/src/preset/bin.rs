//! The folder in which deleted and replaced presets wait.

use crate::files;
use anyhow::Result;
use std::fs;
use std::path::{Path, PathBuf};

/// Within the user's folder. It is hidden, so the library does not list what it holds.
pub(super) const BIN: &str = ".deleted";

/// Puts a copy of a file that is about to change among the deleted ones.
pub(super) fn keep_copy(folder: &Path, path: &Path) -> Result<()> {
    let copy = files::reserve(&in_bin(folder, path)?)?;
    if let Err(error) = fs::copy(path, &copy) {
        let _ = fs::remove_file(copy);
        return Err(error.into());
    }
    Ok(())
}

pub(super) fn in_bin(folder: &Path, path: &Path) -> Result<PathBuf> {
    Ok(folder.join(BIN).join(path.strip_prefix(folder)?))
}
