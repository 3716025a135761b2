//! The factory presets as settings, without their scales.

use crate::rig::Rig;
use dsp_core::{Instrument, Param};

/// Each preset's name, and a rig that is set to it.
pub fn presets() -> impl Iterator<Item = (String, Rig)> {
    assets::PRESETS.iter().map(|(_, text)| {
        let mut rig = Rig::new(Instrument::Shamisen);
        (load(&mut rig, text), rig)
    })
}

/// A rig that is set to the preset of this name, and heard without its room.
pub fn preset(name: &str) -> Rig {
    let line = format!("name = \"{name}\"");
    let found = assets::PRESETS
        .iter()
        .find(|(_, text)| text.contains(&line));
    let mut rig = Rig::new(Instrument::Shamisen);
    load(&mut rig, found.expect("a factory preset").1);
    rig.set(Param::Room, 0.0);
    rig
}

/// Sets `rig` to the preset in `text`, and returns the preset's name.
pub(crate) fn load(rig: &mut Rig, text: &str) -> String {
    let file = text.parse::<toml::Table>().expect("TOML");
    set_values(rig, &file["values"]);
    file["name"].as_str().expect("a name").to_owned()
}

/// Sets the parameters that the table `values` names.
pub(crate) fn set_values(rig: &mut Rig, values: &toml::Value) {
    for (id, value) in values.as_table().expect("a table of values") {
        let param = Param::from_id(id).expect("a parameter's id");
        match value.as_str() {
            Some(name) => rig.choose(param, name),
            None => rig.set(param, value.clone().try_into().expect("a number")),
        };
    }
}
