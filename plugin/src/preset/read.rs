//! Reads a preset's TOML.

use super::{FORMAT, PLAYER_FORMAT, Preset};
use crate::files::line_number;
use crate::names::{self, quote};
use crate::params::{self, text};
use crate::tuning::{Source, Tuning};
use anyhow::{Context, Result, anyhow, bail, ensure};
use dsp_core::Param;
use std::borrow::Cow;
use toml::de::{DeString, DeTable, DeValue};
use toml::{Spanned, Value};

const KEYS: [&str; 7] = [
    "format",
    "name",
    "description",
    "scale",
    "values",
    "scl",
    "kbm",
];

/// The preset in `text`, called `name` unless it names itself.
pub(super) fn parse(text: &str, name: &str) -> Result<Preset> {
    let text = &*as_toml(text);
    let table = DeTable::parse(text).map_err(|error| syntax_error(text, &error))?;
    let table = table.get_ref();
    ensure!(!table.is_empty(), "line 1: the file holds no preset");
    let mut reader = Reader {
        text,
        preset: Preset {
            name: name.into(),
            description: String::new(),
            path: None,
            tuning: None,
            values: Vec::new(),
            is_old_work: true,
        },
    };
    // The version comes first, because it explains whatever else is not understood.
    if let Some((key, value)) = table
        .iter()
        .find(|(key, _)| names::same(key.get_ref(), "format"))
    {
        let format = read_format(value.get_ref()).with_context(|| reader.line(key))?;
        reader.preset.is_old_work = format < PLAYER_FORMAT;
    }
    for (key, value) in in_order(table) {
        reader.take(key, value.get_ref())?;
    }
    Ok(reader.preset)
}

/// The preset in `text` under a new `name`, with all else as it was written.
pub(super) fn with_name(text: &str, name: &str) -> Result<String> {
    parse(text, name)?;
    let text = as_toml(text);
    let table = DeTable::parse(&text)?;
    let written = Value::from(name).to_string();
    // Of several spellings of the key, the last one counts.
    let names = in_order(table.get_ref()).filter(|(key, _)| names::same(key.get_ref(), "name"));
    Ok(match names.last().map(|(_, value)| value.span()) {
        Some(old) => [&text[..old.start], &written, &text[old.end..]].concat(),
        None => format!("name = {written}\n{text}"),
    })
}

/// Text pasted from a web page brings no-break spaces, which TOML does not count as spaces.
fn as_toml(text: &str) -> Cow<'_, str> {
    match text.contains('\u{a0}') && DeTable::parse(text).is_err() {
        true => text.replace('\u{a0}', " ").into(),
        false => text.into(),
    }
}

type Key<'a> = Spanned<DeString<'a>>;

struct Reader<'a> {
    text: &'a str,
    preset: Preset,
}

impl Reader<'_> {
    fn line(&self, key: &Key) -> String {
        format!("line {}", line_number(self.text, key.span().start))
    }

    fn take(&mut self, key: &Key, value: &DeValue) -> Result<()> {
        let name = key.get_ref();
        let known = names::pick("key", name, &KEYS).map(|place| KEYS[place]);
        let result = match (known, value) {
            (Ok("values"), DeValue::Table(values)) => {
                return in_order(values).try_for_each(|(key, value)| {
                    self.take_value(key.get_ref(), value.get_ref())
                        .with_context(|| self.line(key))
                });
            }
            (Ok(known), _) => self.take_known(known, value),
            (Err(_), _) if params::find(name).is_ok() => {
                Err(anyhow!("{} belongs under [values]", quote(name)))
            }
            (Err(error), _) => Err(error),
        };
        result.with_context(|| self.line(key))
    }

    fn take_known(&mut self, key: &str, value: &DeValue) -> Result<()> {
        let string = || {
            value
                .as_str()
                .with_context(|| format!("{key} must be text in quotes"))
        };
        let tuning = self.preset.tuning.clone().unwrap_or_default();
        let scl = tuning.scl().cloned();
        let kbm = tuning.kbm().cloned();
        match key {
            "name" if !string()?.trim().is_empty() => self.preset.name = string()?.trim().into(),
            "description" => self.preset.description = string()?.trim().into(),
            "scale" | "scl" if scl.is_some() => {
                bail!("a preset has either a scale or an [scl] table, not both")
            }
            "scale" => self.preset.tuning = Some(tuning.with_built_in(string()?)?),
            "scl" => {
                self.preset.tuning =
                    Some(Tuning::new(Some(source(value)?), kbm).context("in its text")?)
            }
            "kbm" => {
                self.preset.tuning =
                    Some(Tuning::new(scl, Some(source(value)?)).context("in its text")?)
            }
            "values" => bail!("values must be a table, written [values]"),
            _ => {}
        }
        Ok(())
    }

    fn take_value(&mut self, id: &str, value: &DeValue) -> Result<()> {
        ensure!(
            !KEYS.iter().any(|key| names::same(key, id)),
            "{} belongs above [values]",
            quote(id)
        );
        let param: Param = params::find(id)?;
        ensure!(
            self.preset.values.iter().all(|&(set, _)| set != param),
            "{} is set twice",
            param.spec().id
        );
        let typed = scalar(value)
            .with_context(|| format!("{} must be a number or a name", param.spec().id))?;
        self.preset
            .values
            .push((param, text::parse_in_range(param, &typed)?));
        Ok(())
    }
}

fn in_order<'t, 'a>(
    table: &'t DeTable<'a>,
) -> impl Iterator<Item = (&'t Key<'a>, &'t Spanned<DeValue<'a>>)> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries.into_iter()
}

fn scalar(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(number) => Some(number.to_string()),
        DeValue::Float(number) => Some(number.to_string()),
        DeValue::Boolean(on) => Some(if *on { "On" } else { "Off" }.to_owned()),
        _ => None,
    }
}

fn read_format(value: &DeValue) -> Result<u32> {
    let format = scalar(value)
        .and_then(|text| text.trim_end_matches(".0").parse().ok())
        .filter(|&found: &u32| found > 0);
    let format =
        format.with_context(|| format!("format must be a whole number, such as {FORMAT}"))?;
    ensure!(
        format <= FORMAT,
        "format {format} needs a later version of Tautline; this one reads up to {FORMAT}"
    );
    Ok(format)
}

fn source(value: &DeValue) -> Result<Source> {
    let field = |name: &str| {
        let (_, value) = value
            .as_table()?
            .iter()
            .find(|(key, _)| names::same(key.get_ref(), name))?;
        value.get_ref().as_str().map(str::to_owned)
    };
    for (key, _) in value.as_table().into_iter().flatten() {
        names::pick("key", key.get_ref(), &["name", "text"])?;
    }
    let text = field("text").context("the table needs a text, in quotes")?;
    Ok(Source {
        name: field("name").unwrap_or_else(|| "Unnamed".into()),
        text,
    })
}

fn syntax_error(text: &str, error: &toml::de::Error) -> anyhow::Error {
    let number = line_number(text, error.span().map_or(0, |span| span.start));
    let line = text.lines().nth(number - 1).unwrap_or_default().trim();
    let value = line
        .split('#')
        .next()
        .and_then(|code| code.split_once('='))
        .map_or("", |(_, value)| value.trim());
    let cause = if value.contains(',') && value.replacen(',', ".", 1).parse::<f64>().is_ok() {
        "a decimal comma; write a point"
    } else if value.starts_with(['“', '”', '„', '‘']) {
        "curly quotes; write straight ones"
    } else {
        error.message().lines().next().unwrap_or_default()
    };
    anyhow!("line {number}: {}: {cause}", quote(line))
}
