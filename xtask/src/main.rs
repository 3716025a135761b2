//! The project's chores: `cargo xtask --help` lists them.

mod arm;
mod artifacts;
mod bundle;
mod dist;
mod install;
mod notices;
mod play;
mod setup;
mod shell;
mod test;
mod toolchain;
mod windows;

use anyhow::Result;
use clap::Parser;
use std::ffi::OsString;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Build Tautline.vst3 and Tautline.clap into target/bundled
    Bundle(bundle::Options),
    /// Build the plugin, copy it to your plugin folders, and play the demo with it
    Install(install::Options),
    /// Play Tautline in a window of its own, installing what it needs
    Play(play::Options),
    /// Run every check, installing what the checks need
    Test(test::Options),
    /// Measure what the built plugin costs, in yardsticks
    Bench {
        /// Only these instruments, and only the rows that hold one of these words
        only: Vec<String>,
    },
    /// Fit a design to recorded notes, and write its table: `cargo xtask fit --help` tells more
    #[command(disable_help_flag = true)]
    Fit {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Redraw the manual's plots from the engine
    Figures,
    /// Pack the bundles, the command, the manual and the licences into target/dist
    Dist,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bundle(options) => bundle::run(options),
        Task::Install(options) => install::run(options),
        Task::Play(options) => play::run(options),
        Task::Test(options) => test::run(options),
        Task::Bench { only } => {
            let mut bench = shell::cargo("bench --locked --package measure --bench cost --");
            shell::run(
                bench
                    .args(only)
                    .env("TAUTLINE_CLAP", bundle::release()?.clap),
            )
        }
        Task::Fit { arguments } => {
            let mut fit = shell::cargo("run --locked --release --package fit --");
            // The folder of notes is named from where the user stands.
            fit.current_dir(std::env::current_dir()?);
            shell::run(fit.args(arguments))
        }
        Task::Figures => shell::run(&mut shell::cargo(
            "run --locked --release --package measure --example figures",
        )),
        Task::Dist => dist::run(),
    }
}
