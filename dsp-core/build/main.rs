//! Compiles the tables in `designs` to Rust constants.

#[allow(dead_code)]
#[path = "../src/designs/schema.rs"]
mod schema;
mod table;

use serde::Deserialize;
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};
use toml::Value;

/// The places of the Design menu. Hosts store automation as a fraction of them, so this never changes.
const PLACES: usize = 64;

/// A design's place in that menu.
#[derive(Deserialize)]
struct Entry {
    place: usize,
    name: String,
    meaning: String,
    /// As Rust.
    #[serde(skip)]
    design: String,
}

/// The design of this name as a constant, and its entry in the menu if it has one.
fn compile(name: &str) -> Result<(String, Option<Entry>), Box<dyn Error + Send + Sync>> {
    let mut table = table::read(Path::new("designs"), name)?;
    let entry = table.remove("menu").map(Value::try_into).transpose()?;
    let instrument: String = table
        .remove("instrument")
        .ok_or("it names no instrument")?
        .try_into()?;
    let literal = match instrument.as_str() {
        "Shamisen" => format!("{:?}", table.try_into::<schema::Shamisen>()?),
        "Yaybahar" => format!("{:?}", table.try_into::<schema::Yaybahar>()?),
        "Soundboard" => format!("{:?}", table.try_into::<schema::Soundboard>()?),
        "Waveguide" => format!("{:?}", table.try_into::<schema::Waveguide>()?),
        other => return Err(format!("{other} is no instrument").into()),
    };
    let constant = name.to_uppercase().replace('-', "_");
    Ok((
        format!("pub static {constant}: {instrument} = {literal};"),
        entry.map(|entry| Entry {
            design: format!("Design::{instrument}(&{constant})"),
            ..entry
        }),
    ))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=designs");
    let mut code = String::new();
    let mut menu = Vec::new();
    for file in fs::read_dir("designs")? {
        let file = file?.file_name();
        if let Some(name) = file.to_string_lossy().strip_suffix(".toml") {
            let (constant, entry) =
                compile(name).map_err(|error| format!("designs/{name}.toml: {error}"))?;
            writeln!(code, "{constant}")?;
            menu.extend(entry);
        }
    }
    menu.sort_by_key(|entry| entry.place);
    if !menu.iter().map(|entry| entry.place).eq(1..=menu.len()) || menu.len() >= PLACES {
        return Err("the designs' places must count from 1, without a gap".into());
    }

    let mut names = vec!["Standard".to_owned()];
    let mut meanings = vec!["The instrument as its other menus make it"];
    names.extend(menu.iter().map(|entry| entry.name.clone()));
    names.extend((names.len()..PLACES).map(|place| format!("Spare {place}")));
    meanings.extend(menu.iter().map(|entry| entry.meaning.as_str()));
    let designs: Vec<_> = menu.iter().map(|entry| entry.design.as_str()).collect();
    writeln!(code, "pub const NAMES: &[&str] = &{names:?};")?;
    writeln!(code, "pub const MEANINGS: &[&str] = &{meanings:?};")?;
    writeln!(
        code,
        "pub static MENU: &[Design] = &[{}];",
        designs.join(", ")
    )?;
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("tables.rs"),
        code,
    )?)
}
