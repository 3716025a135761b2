//! Reads a design's table. The fitting program does so with this file too.

use std::error::Error;
use std::fs;
use std::path::Path;
use toml::{Table, Value};

/// Gives `table` each value of `base` that it lacks.
fn fill(table: &mut Table, base: Table) {
    for (key, value) in base {
        match (table.get_mut(&key), value) {
            (Some(Value::Table(own)), Value::Table(base)) => fill(own, base),
            (None, value) if key != "menu" => _ = table.insert(key, value),
            _ => {}
        }
    }
}

/// The table of this name in `folder`, with all that it takes from the one that it is `like`.
pub fn read(folder: &Path, name: &str) -> Result<Table, Box<dyn Error + Send + Sync>> {
    let mut table: Table = fs::read_to_string(folder.join(format!("{name}.toml")))?.parse()?;
    if let Some(Value::String(base)) = table.remove("like") {
        fill(&mut table, read(folder, &base)?);
    }
    Ok(table)
}
