//! What `tautline params` and `tautline presets` print.

use super::{one_line, warn};
use crate::params::{self, text};
use crate::preset::{self, Library, Preset};
use dsp_core::{Instrument, Param};
use serde_json::{Value, json};

/// A longer name of a preset does not widen its column.
const MAX_NAME_WIDTH: usize = 40;

fn instruments(param: Param) -> Vec<&'static str> {
    param
        .spec()
        .instruments
        .iter()
        .map(|instrument| instrument.name())
        .collect()
}

pub(super) fn params() -> String {
    let width = Param::ALL
        .iter()
        .map(|param| param.spec().id.len())
        .max()
        .unwrap_or(0);
    let entry = |&param: &Param| {
        let spec = param.spec();
        let only = if spec.instruments == Instrument::ALL {
            String::new()
        } else {
            instruments(param).join(", ") + ": "
        };
        let range = text::range(param);
        let default = text::show(param, spec.default);
        format!(
            "  {:width$}  {range}; default {default}\n  {:width$}  {only}{}\n",
            spec.id, "", spec.help
        )
    };
    let groups = params::groups()
        .map(|(name, group)| format!("{name}\n{}", group.iter().map(entry).collect::<String>()));
    groups.collect::<Vec<_>>().join("\n").trim_end().to_owned()
}

pub(super) fn params_json() -> String {
    // By way of text, or 0.3 would be printed with all the digits of its nearest `f32`.
    let number = |value: f32| value.to_string().parse::<f64>().ok();
    let entry = |&param: &Param| {
        let spec = param.spec();
        let (min, max) = spec.bounds();
        let curve = if params::choices(param).is_some() {
            "choice"
        } else if params::is_logarithmic(param) {
            "logarithmic"
        } else {
            "linear"
        };
        json!({
            "id": spec.id,
            "name": spec.name,
            "group": spec.group,
            "unit": spec.unit,
            "min": number(min),
            "max": number(max),
            "default": number(spec.default),
            "curve": curve,
            "choices": params::choices(param).unwrap_or_default(),
            "instruments": instruments(param),
            "help": spec.help,
        })
    };
    format!("{:#}", Param::ALL.iter().map(entry).collect::<Value>())
}

pub(super) fn presets() -> String {
    let folder = preset::user_folder()
        .inspect_err(|error| warn(&error.to_string()))
        .ok();
    let library = Library::scan(folder.as_deref());
    library
        .problems
        .iter()
        .for_each(|(_, error)| warn(&format!("{error:#}")));

    let width = library
        .presets
        .iter()
        .map(|preset| preset.name.chars().count())
        .max()
        .unwrap_or(0)
        .min(MAX_NAME_WIDTH);
    let row = |preset: &Preset| {
        let row = format!(
            "  {:width$}  {:10}  {}",
            preset.name,
            preset.instrument().name(),
            preset.description
        );
        one_line(row.trim_end())
    };
    let (factory, own): (Vec<_>, Vec<_>) = library
        .presets
        .iter()
        .partition(|preset| preset.path.is_none());
    let mut lines = vec!["Factory presets".to_owned()];
    lines.extend(factory.into_iter().map(row));
    lines.extend(folder.map(|folder| format!("\nUser presets, in {}", folder.display())));
    lines.extend(own.is_empty().then(|| "  (none)".to_owned()));
    lines.extend(own.into_iter().map(row));
    lines.join("\n")
}
