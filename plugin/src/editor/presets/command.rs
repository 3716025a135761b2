//! What a user can ask for in the browser.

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

/// To one entry of the set list.
#[derive(Clone, Copy)]
pub enum Change {
    Earlier,
    Later,
    Remove,
    Root(Option<f32>),
}

impl Change {
    pub fn apply(self, set_list: &mut Vec<Program>, number: usize) {
        let last = set_list.len().saturating_sub(1);
        match self {
            _ if number >= set_list.len() => {}
            Self::Earlier => set_list.swap(number, number.saturating_sub(1)),
            Self::Later => set_list.swap(number, last.min(number + 1)),
            Self::Remove => drop(set_list.remove(number)),
            Self::Root(root) => set_list[number].root = root,
        }
    }
}
