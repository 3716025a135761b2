//! The project's chores: `cargo xtask --help` lists them.

mod bundle;
mod shell;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Build Tautline.vst3 and Tautline.clap into target/bundled
    Bundle(bundle::Options),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bundle(options) => bundle::run(options),
    }
}
