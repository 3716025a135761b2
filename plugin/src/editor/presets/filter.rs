//! Which presets the browser lists.

use super::Catalogue;
use crate::files;
use crate::preset::Preset;
use crate::tuning::SCALE_FILES;
use dsp_core::Instrument;
use std::path::Path;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shelf {
    #[default]
    All,
    Favourites,
    Yours,
    SetList,
    Deleted,
}

impl Shelf {
    pub const ALL: [Self; 5] = [
        Self::All,
        Self::Favourites,
        Self::Yours,
        Self::SetList,
        Self::Deleted,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::All => "All",
            Self::Favourites => "Favourites",
            Self::Yours => "Yours",
            Self::SetList => "Set list",
            Self::Deleted => "Deleted",
        }
    }
}

#[derive(Default)]
pub struct Filter {
    pub search: String,
    pub shelf: Shelf,
    pub instrument: Option<Instrument>,
}

impl Filter {
    /// The presets on the shelf, of the instrument, and with every word of the search.
    pub fn apply<'a>(&self, catalogue: &'a Catalogue) -> Vec<&'a Preset> {
        let source = match self.shelf {
            Shelf::Deleted => &catalogue.deleted,
            _ => &catalogue.library.presets,
        };
        let is_shelved = |preset: &&Preset| match self.shelf {
            Shelf::All | Shelf::Deleted => true,
            Shelf::Favourites => catalogue.is_favourite(preset),
            Shelf::Yours => preset.path.is_some(),
            // It has rows of its own.
            Shelf::SetList => false,
        };
        let search = self.search.to_lowercase();
        let matches = |preset: &&Preset| {
            let instrument = preset.instrument();
            let text = [&preset.name, &preset.description, instrument.name()].join(" ");
            let text = text.to_lowercase();
            self.instrument.is_none_or(|wanted| wanted == instrument)
                && search.split_whitespace().all(|word| text.contains(word))
        };
        source.iter().filter(is_shelved).filter(matches).collect()
    }

    /// Whether files that cannot be read belong in the list. Nothing is known of what they hold.
    pub fn shows_problems(&self) -> bool {
        let is_wide = self.search.is_empty() && self.instrument.is_none();
        is_wide && matches!(self.shelf, Shelf::All | Shelf::Yours)
    }

    /// Whether what was typed is a file's path, and no search.
    pub fn is_path(&self) -> bool {
        let path = files::typed_path(Path::new(""), &self.search);
        let is_among = |extensions| files::has_any_extension(&path, extensions);
        path.is_absolute() || is_among(&["toml", "kbm"]) || is_among(SCALE_FILES)
    }

    /// What stands in the place of an empty list.
    pub fn empty_message(&self) -> &'static str {
        match self.shelf {
            _ if self.is_path() => "Press Enter to open this file.",
            Shelf::SetList => {
                "Click the plus beside a preset to add it. Until then, program changes choose the factory presets."
            }
            _ if !self.search.is_empty() || self.instrument.is_some() => "No preset matches.",
            Shelf::Favourites => "Click the star beside a preset to keep it here.",
            Shelf::Deleted => {
                "Presets that you delete or replace wait here, until you restore them."
            }
            Shelf::All | Shelf::Yours => "Presets that you save appear here.",
        }
    }
}
