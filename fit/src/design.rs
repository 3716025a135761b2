//! A design's table while it is being fitted.

use anyhow::{Context, Result, anyhow, bail};
use dsp_core::bench::Design;
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use toml::Value;
use toml_edit::{DocumentMut, Item};

#[derive(Clone)]
pub struct Draft {
    name: String,
    /// With all that it takes from the table that it is like.
    table: Value,
    changed: BTreeSet<String>,
}

fn folder() -> PathBuf {
    crate::root().join("dsp-core/designs")
}

/// `value` to the four digits that a table has, so that what is tried is what is written.
pub fn rounded(value: f64) -> Value {
    Value::Float(format!("{value:.3e}").parse().unwrap_or(value))
}

pub fn number(value: &Value) -> Option<f64> {
    value.clone().try_into().ok()
}

impl Draft {
    pub fn read(name: &str) -> Result<Self> {
        let table = crate::table::read(&folder(), name)
            .map_err(|error| anyhow!("cannot read dsp-core/designs/{name}.toml: {error}"))?;
        Ok(Self {
            name: name.into(),
            table: table.into(),
            changed: BTreeSet::new(),
        })
    }

    fn entry(&mut self, path: &str) -> Result<&mut Value> {
        let mut value = &mut self.table;
        for step in path.split('.') {
            let next = match step.parse::<usize>() {
                Ok(index) => value.get_mut(index),
                Err(_) => value.get_mut(step),
            };
            value = next.with_context(|| format!("the table has no {path}"))?;
        }
        Ok(value)
    }

    pub fn list(&mut self, path: &str) -> Result<Vec<Value>> {
        let list = self.entry(path)?.as_array().cloned();
        list.with_context(|| format!("{path} is no list"))
    }

    /// The number at `path`, or the middle one of a list.
    pub fn get(&mut self, path: &str) -> Result<f64> {
        let found = match self.entry(path)? {
            Value::Array(list) => list.get(list.len() / 2).and_then(number),
            value => number(value),
        };
        found.with_context(|| format!("{path} is no number"))
    }

    /// Sets that number. The rest of a list keeps its ratios to it.
    pub fn set(&mut self, path: &str, wanted: f64) -> Result<()> {
        let middle = self.get(path)?;
        let value = match self.entry(path)? {
            Value::Array(list) => {
                let scaled = |old: f64| rounded(old / middle * wanted);
                Value::Array(list.iter().filter_map(number).map(scaled).collect())
            }
            _ => rounded(wanted),
        };
        self.put(path, value)
    }

    pub fn put(&mut self, path: &str, value: Value) -> Result<()> {
        *self.entry(path)? = value;
        // A file holds a list whole.
        let names = path
            .split('.')
            .take_while(|step| step.parse::<usize>().is_err());
        self.changed
            .insert(names.take(2).collect::<Vec<_>>().join("."));
        Ok(())
    }

    /// The design as the engine takes it. It is never freed, and is about a kilobyte.
    pub fn build(&self) -> Result<&'static Design> {
        fn keep<T>(value: T) -> &'static T {
            Box::leak(Box::new(value))
        }
        let mut table: toml::Table = self.table.clone().try_into()?;
        table.remove("menu");
        let instrument = table.remove("instrument");
        Ok(keep(match instrument.as_ref().and_then(Value::as_str) {
            Some("Shamisen") => Design::Shamisen(keep(table.try_into()?)),
            Some("Yaybahar") => Design::Yaybahar(keep(table.try_into()?)),
            Some("Soundboard") => Design::Soundboard(keep(table.try_into()?)),
            Some("Waveguide") => Design::Waveguide(keep(table.try_into()?)),
            _ => bail!("the table names no instrument"),
        }))
    }

    /// `text` with the values that have changed. Its comments and its order stay.
    pub fn edit(&mut self, text: &str) -> Result<String> {
        let mut file: DocumentMut = text.parse()?;
        for path in self.changed.clone() {
            let mut value: toml_edit::Value = self.entry(&path)?.to_string().parse()?;
            if let Some(list) = value
                .as_array_mut()
                .filter(|list| list.iter().all(|entry| entry.is_inline_table()))
            {
                list.iter_mut()
                    .for_each(|entry| entry.decor_mut().set_prefix("\n  "));
                list.set_trailing_comma(true);
                list.set_trailing("\n");
            }
            let item: &mut Item = match path.split_once('.') {
                Some((section, key)) => &mut file.entry(section).or_insert(toml_edit::table())[key],
                None => &mut file[&path],
            };
            if let Some(old) = item.as_value() {
                *value.decor_mut() = old.decor().clone();
            }
            *item = Item::Value(value);
        }
        Ok(file.to_string())
    }

    /// Edits the design's own file, and returns its path.
    pub fn write(&mut self) -> Result<PathBuf> {
        let path = folder()
            .join(format!("{}.toml", self.name))
            .canonicalize()?;
        let text = self.edit(&fs::read_to_string(&path)?)?;
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }
}
