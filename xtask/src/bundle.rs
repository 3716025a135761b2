//! Builds the plugin's bundles.

use crate::shell;
use anyhow::Result;
use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;

const PACKAGE: &str = "tautline";

#[derive(clap::Args)]
pub struct Options {
    /// The package to bundle
    #[arg(value_parser = [PACKAGE])]
    package: String,
    /// Passed on to `cargo build`, such as --release or --target
    #[arg(allow_hyphen_values = true)]
    cargo: Vec<String>,
}

/// Where a release's files are.
pub struct Built {
    pub vst3: PathBuf,
    pub clap: PathBuf,
    pub command: PathBuf,
}

pub fn run(options: Options) -> Result<()> {
    let target = shell::target()?;
    shell::run(
        shell::cargo("build --package")
            .arg(&options.package)
            .args(&options.cargo),
    )?;
    // The bundler reads bundler.toml from the current folder.
    std::env::set_current_dir(shell::root())?;
    nice_plug_xtask::bundle(&target, &options.package, &options.cargo, false)?;
    // It also takes the command for a standalone synthesizer, and bundles it as one.
    let mut strays = ["Tautline", "Tautline.exe", "Tautline.app"].into_iter();
    strays.try_for_each(|name| shell::remove(&target.join("bundled").join(name)))
}

/// Builds both bundles and the command, optimised.
pub fn release() -> Result<Built> {
    run(Options {
        package: PACKAGE.into(),
        cargo: vec!["--release".into(), "--locked".into()],
    })?;
    let target = shell::target()?;
    Ok(Built {
        vst3: target.join("bundled").join("Tautline.vst3"),
        clap: target.join("bundled").join("Tautline.clap"),
        command: target
            .join("release")
            .join(format!("{PACKAGE}{EXE_SUFFIX}")),
    })
}
