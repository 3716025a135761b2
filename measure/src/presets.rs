//! The factory presets as settings, without their scales.

use crate::Rig;
use dsp_core::{Instrument, Param};

/// Each preset's name, and a rig that is set to it.
pub fn presets() -> impl Iterator<Item = (String, Rig)> {
    assets::PRESETS.iter().map(|(_, text)| {
        let (file, mut rig) = (
            text.parse::<toml::Table>().expect("TOML"),
            Rig::new(Instrument::Shamisen),
        );
        for (id, value) in file["values"].as_table().expect("a table of values") {
            let param = Param::from_id(id).expect("a parameter's id");
            match value.as_str() {
                Some(name) => rig.choose(param, name),
                None => rig.set(param, value.clone().try_into().expect("a number")),
            };
        }
        (file["name"].as_str().expect("a name").to_owned(), rig)
    })
}
