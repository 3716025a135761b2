//! What a folder holds, as the file dialog lists it.

use crate::files;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// Four times the Scala archive. A larger folder is cut short, so that the window does not hang.
const MAX_ENTRIES: usize = 20_000;
/// The usual folders below the home folder.
const USUAL: [&str; 4] = ["Desktop", "Documents", "Downloads", "Music"];

pub struct Entry {
    pub name: String,
    pub path: PathBuf,
    pub is_folder: bool,
}

pub struct Folder {
    pub path: PathBuf,
    /// Folders and then files, each by name. Hidden ones are left out.
    pub entries: Vec<Entry>,
}

impl Folder {
    /// Lists the folders in `path`, and the files with one of these extensions.
    pub fn read(path: &Path, extensions: &[&str]) -> Result<Self> {
        let listing =
            fs::read_dir(path).with_context(|| format!("cannot open {}", path.display()))?;
        let mut entries = Vec::new();
        for found in listing.take(MAX_ENTRIES).flatten() {
            let entry = Entry {
                name: found.file_name().to_string_lossy().into_owned(),
                is_folder: found.path().is_dir(),
                path: found.path(),
            };
            let is_wanted = entry.is_folder || files::has_any_extension(&entry.path, extensions);
            if is_wanted && !entry.name.starts_with('.') {
                entries.push(entry);
            }
        }
        entries.sort_by_cached_key(|entry| (!entry.is_folder, entry.name.to_lowercase()));
        Ok(Self {
            path: path.to_owned(),
            entries,
        })
    }
}

/// The folders that are one click away: the user's own, and the drives.
pub fn places() -> Vec<Entry> {
    let mut named = Vec::new();
    if let Some(home) = std::env::home_dir() {
        named.push(("Home".to_owned(), home.clone()));
        named.extend(USUAL.map(|name| (name.to_owned(), home.join(name))));
    }
    if cfg!(windows) {
        named.extend(('C'..='Z').map(|drive| (format!("{drive}:"), format!("{drive}:\\").into())));
    } else {
        let drives = if cfg!(target_os = "macos") {
            "/Volumes"
        } else {
            "/media"
        };
        named.push(("Drives".to_owned(), drives.into()));
        named.push(("Computer".to_owned(), "/".into()));
    }
    let present = named.into_iter().filter(|(_, path)| path.is_dir());
    present
        .map(|(name, path)| Entry {
            name,
            path,
            is_folder: true,
        })
        .collect()
}
