//! What a user can ask for in the browser.

use crate::preset::Preset;
use std::path::PathBuf;

pub enum Command {
    Load(Preset),
    /// A path as it was typed.
    Open(String),
    Star(Preset),
    Rename(Preset),
    Delete(Preset),
    Restore(PathBuf),
    Complain(String),
    ShowFolder,
    Close,
}
