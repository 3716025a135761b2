//! The files that a build made, as Cargo itself reports them.

use crate::shell;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;

/// Cargo's `compiler-artifact` messages.
pub struct Artifacts(Vec<Value>);

impl Artifacts {
    /// Runs `cargo`, a `cargo build`, which shows its progress and errors as usual.
    pub fn build(cargo: &mut Command) -> Result<Self> {
        let messages = shell::read(cargo.arg("--message-format=json-render-diagnostics"))?;
        Ok(Self::parse(&messages))
    }

    pub fn parse(messages: &str) -> Self {
        let artifacts = messages
            .lines()
            .filter_map(|line| line.parse::<Value>().ok())
            .filter(|message| message["reason"] == "compiler-artifact");
        Self(artifacts.collect())
    }

    /// The files called `file_name` that were built from a crate: one for each `--target`.
    pub fn files(&self, crate_name: &str, file_name: &str) -> Result<Vec<PathBuf>> {
        let files: Vec<_> = self
            .of(crate_name)
            .filter_map(|artifact| artifact["filenames"].as_array())
            .flatten()
            .filter_map(|file| file.as_str().map(PathBuf::from))
            .filter(|file| file.ends_with(file_name))
            .collect();
        ensure!(!files.is_empty(), "cargo built no {file_name}");
        Ok(files)
    }

    /// The program of an integration test.
    pub fn test(&self, name: &str) -> Result<PathBuf> {
        self.of(name)
            .find_map(|artifact| artifact["executable"].as_str().map(PathBuf::from))
            .with_context(|| format!("cargo built no test called {name}"))
    }

    fn of(&self, crate_name: &str) -> impl Iterator<Item = &Value> {
        let artifacts = self.0.iter();
        artifacts.filter(move |artifact| artifact["target"]["name"] == crate_name)
    }
}
