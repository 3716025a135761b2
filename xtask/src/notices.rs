//! The licences of all that is linked into a release, gathered from the crates themselves.

use crate::shell;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const PREFACE: &str = "\
Tautline is built with the Rust standard library (MIT OR Apache-2.0), the crates below
and two fonts. The texts of their licences follow the list. A crate that ships no text of its own
is listed with its authors, and is under the standard text of the licence that it names.

VST is a registered trademark of Steinberg Media Technologies GmbH.
";

/// The notices for a release that has code for each of these Rust targets.
pub fn text(targets: &[&str]) -> Result<String> {
    let mut tree = shell::cargo(
        "tree --locked --package tautline --edges normal,no-proc-macro --prefix none --format {p}",
    );
    let mut metadata = shell::cargo("metadata --locked --format-version 1");
    for target in targets {
        tree.args(["--target", target]);
        metadata.args(["--filter-platform", target]);
    }
    let tree = shell::read(&mut tree)?;
    let linked: BTreeSet<_> = tree
        .lines()
        .map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" "))
        .collect();
    let metadata: Value = serde_json::from_str(&shell::read(&mut metadata)?)?;

    let (mut list, mut texts) = (String::new(), BTreeMap::<String, Vec<String>>::new());
    for package in metadata["packages"]
        .as_array()
        .context("cargo lists no packages")?
    {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let (name, licence) = (
            format!("{} v{}", field("name"), field("version")),
            field("license"),
        );
        if field("source").is_empty() || !linked.contains(&name) {
            continue;
        }
        ensure!(
            is_permissive(licence),
            "{name} is under {licence:?}, which a release must not link"
        );
        let own = licence_texts(
            Path::new(field("manifest_path"))
                .parent()
                .context("a manifest has no folder")?,
        );
        let authors = package["authors"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        let authors: Vec<_> = authors.filter(|_| own.is_empty()).collect();
        list += format!("{name}: {licence}  {}", authors.join(", ")).trim_end();
        list.push('\n');
        own.into_iter()
            .for_each(|text| texts.entry(text).or_default().push(name.clone()));
    }
    for text in licence_texts(&shell::root().join("plugin/src/editor")) {
        texts
            .entry(text)
            .or_default()
            .push("A font of the editor".into());
    }
    let rule = "=".repeat(79);
    let texts: String = texts
        .iter()
        .map(|(text, users)| format!("\n{rule}\n{}\n\n{text}\n", users.join("\n")))
        .collect();
    Ok(format!("{PREFACE}\n{list}{texts}"))
}

/// Whether the expression leaves a way round the GPL family.
fn is_permissive(licence: &str) -> bool {
    let is_free = |choice: &str| !choice.is_empty() && !choice.contains("GPL");
    licence.split(" AND ").all(|part| {
        part.split(" OR ")
            .flat_map(|choice| choice.split('/'))
            .any(is_free)
    })
}

/// The licence files of a crate, and those of the fonts that it carries.
fn licence_texts(folder: &Path) -> BTreeSet<String> {
    let is_licence = |path: &Path| {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_uppercase();
        ["LICEN", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE"]
            .iter()
            .any(|start| name.starts_with(start))
            || (name.ends_with(".TXT") && path.parent() != Some(folder))
    };
    let folders = ["", "fonts", "LICENSES"]
        .into_iter()
        .filter_map(|name| fs::read_dir(folder.join(name)).ok());
    let paths = folders
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| is_licence(path));
    paths
        .filter_map(|path| fs::read(path).ok())
        .map(|bytes| String::from_utf8_lossy(&bytes).trim_end().replace('\r', ""))
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_choice_gets_round_the_gpl() {
        assert!(
            [
                "MIT/Apache-2.0",
                "Apache-2.0 OR GPL-2.0-only",
                "(MIT OR ISC) AND OFL-1.1"
            ]
            .map(super::is_permissive)
                == [true; 3]
        );
        assert!(["", "GPL-3.0", "MIT AND LGPL-2.1"].map(super::is_permissive) == [false; 3]);
    }
}
