//! The presets that program changes choose: the factory's, or those of a set list.

use super::{Library, Preset, read, write};
use crate::params::text;
use anyhow::Result;
use dsp_core::{Param, Settings};
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

/// Two banks.
pub const MOST_PROGRAMS: usize = 256;

/// In the order of their numbers.
pub static FACTORY_PROGRAMS: LazyLock<Vec<Program>> = LazyLock::new(|| {
    let presets = Library::scan(None).presets;
    let named = |name: &str| presets.iter().find(|preset| preset.name == name);
    let numbered = assets::PROGRAMS.lines().filter_map(named);
    numbered.map(|preset| Program::new(preset, None)).collect()
});

/// It has its own copy of its preset, so that a project does not depend on a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Program {
    pub preset: Preset,
    /// The value that it gives to Root, if any.
    pub root: Option<f32>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    /// The text of a preset file.
    preset: String,
    /// As the Root menu names it.
    root: Option<String>,
}

impl Program {
    pub fn new(preset: &Preset, root: Option<f32>) -> Self {
        let settings = preset.settings(&Settings::default());
        let copy = Preset::new(
            &preset.name,
            &preset.description,
            &settings,
            &Default::default(),
        );
        Self {
            preset: Preset {
                tuning: preset.tuning.clone(),
                ..copy
            },
            root,
        }
    }

    /// Every value of its sound, and its Root. The rest of the set-up is the player's.
    pub fn values(&self) -> impl Iterator<Item = (Param, f32)> {
        let root = self.root.map(|root| (Param::Root, root));
        self.preset.values.iter().copied().chain(root)
    }
}

impl From<Program> for Stored {
    fn from(program: Program) -> Self {
        Self {
            preset: write::to_toml(&program.preset),
            root: program.root.map(|root| text::show(Param::Root, root)),
        }
    }
}

impl TryFrom<Stored> for Program {
    type Error = anyhow::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        let root = stored.root.map(|name| text::parse(Param::Root, &name));
        Ok(Self::new(
            &read::parse(&stored.preset, "")?,
            root.transpose()?,
        ))
    }
}

/// What program changes choose from.
pub fn programs(set_list: &[Program]) -> &[Program] {
    if set_list.is_empty() {
        &FACTORY_PROGRAMS
    } else {
        set_list
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_factory_preset_has_one_number() {
        let mut numbered: Vec<_> = FACTORY_PROGRAMS
            .iter()
            .map(|own| &own.preset.name)
            .collect();
        let presets = Library::scan(None).presets;
        let mut all: Vec<_> = presets.iter().map(|preset| &preset.name).collect();
        numbered.sort();
        all.sort();
        assert_eq!(numbered, all);
        assert_eq!(assets::PROGRAMS.lines().count(), all.len());
    }

    #[test]
    fn a_stored_program_comes_back_whole() {
        for program in FACTORY_PROGRAMS.iter() {
            let program = Program::new(&program.preset, Some(5.0));
            let json = serde_json::to_string(&program).unwrap();
            assert_eq!(serde_json::from_str::<Program>(&json).unwrap(), program);
        }
    }
}
