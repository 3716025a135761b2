//! The loudness that users' sounds had in a release.

use crate::presets::set_values;
use crate::{Miss, Rig};
use dsp_core::{Instrument, Settings};

pub struct Released {
    pub settings: Settings,
    what: String,
    lufs: f64,
}

impl Released {
    /// The change, where the phrase now has these `lufs`.
    pub fn miss(&self, lufs: f64) -> Miss {
        Miss::within(&self.what, lufs - self.lufs, 0.0, 2.0)
    }
}

/// Those of `instrument` that `released.toml` lists.
pub fn released(instrument: Instrument) -> Vec<Released> {
    let file: toml::Table = include_str!("../released.toml").parse().expect("TOML");
    let read = |sound: &toml::Value| {
        let mut rig = Rig::new(instrument);
        set_values(rig.as_old_work(), &sound["values"]);
        Released {
            settings: rig.settings,
            what: format!("{instrument:?} {} since its release, LU", sound["values"]),
            lufs: sound["lufs"].as_float().expect("a loudness"),
        }
    };
    let sounds = file[instrument.name()].as_array().expect("a list");
    sounds.iter().map(read).collect()
}
