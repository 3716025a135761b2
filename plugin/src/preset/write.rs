//! Writes a preset's TOML, for people to read.

use super::{FORMAT, Preset};
use crate::tuning::Tuning;
use toml::Value;

pub(super) fn to_toml(preset: &Preset) -> String {
    let mut lines = vec![
        format!("format = {FORMAT}"),
        format!("name = {}", Value::from(preset.name.as_str())),
        format!("description = {}", Value::from(preset.description.as_str())),
    ];
    let tuning = preset.tuning.as_ref();
    let built_in = tuning
        .filter(|&tuning| Tuning::built_in(&tuning.name()).is_ok_and(|known| known == *tuning));
    lines.extend(built_in.map(|tuning| format!("scale = {}", Value::from(tuning.name()))));

    lines.push("\n[values]".into());
    for &(param, value) in &preset.values {
        let spec = param.spec();
        lines.push(match spec.choice(value as usize) {
            Some(name) => format!("{} = {}", spec.id, Value::from(name)),
            None => format!("{} = {value}  # {}", spec.id, spec.unit),
        });
    }

    if let (Some(tuning), None) = (tuning, built_in) {
        for (table, source) in [("scl", tuning.scl()), ("kbm", tuning.kbm())] {
            lines.extend(source.map(|source| {
                let name = Value::from(source.name.as_str());
                let text = Value::from(source.text.as_str());
                format!("\n[{table}]\nname = {name}\ntext = {text}")
            }));
        }
    }
    lines.join("\n") + "\n"
}
