//! What a user can ask for in the browser.

use super::set_list::Change;
use crate::preset::{Preset, Program};
use std::path::PathBuf;

pub enum Command {
    Load(Preset),
    /// A path as it was typed.
    Open(String),
    Star(Preset),
    /// Adds it to the set list.
    Enlist(Preset),
    /// Loads an entry of the set list.
    Play(Program),
    /// Changes the entry of this number.
    Rearrange(usize, Change),
    Rename(Preset),
    Delete(Preset),
    Restore(PathBuf),
    Complain(String),
    ShowFolder,
    Close,
}
