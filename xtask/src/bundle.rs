//! Builds the plugin's bundles.

use crate::shell;
use anyhow::Result;

#[derive(clap::Args)]
pub struct Options {
    /// The package to bundle
    #[arg(default_value = "tautline", value_parser = ["tautline"])]
    package: String,
    /// Passed on to `cargo build`, such as --release or --target
    #[arg(allow_hyphen_values = true)]
    cargo: Vec<String>,
}

pub fn run(options: Options) -> Result<()> {
    shell::run(shell::cargo("build --package").arg(&options.package).args(&options.cargo))?;
    // The bundler reads bundler.toml from the current folder.
    std::env::set_current_dir(shell::root())?;
    nice_plug_xtask::bundle(&shell::target()?, &options.package, &options.cargo, false)
}
