//! Builds and starts the standalone program.

use crate::{setup, shell};
use anyhow::Result;

/// The Debian packages that the standalone program needs: to build, and then to open its window.
pub const PACKAGES: &str = "pkg-config libasound2-dev libjack-jackd2-dev \
    libgl1-mesa-dri libgl1 libegl1 libx11-xcb1 libxcursor1 libxkbcommon-x11-0";

#[derive(clap::Args)]
pub struct Options {
    /// Passed on to the program; `cargo xtask play -- --help` lists them
    #[arg(allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(options: Options) -> Result<()> {
    if cfg!(target_os = "linux") {
        // JACK 1's headers serve as well, and installing JACK 2's would remove it.
        let has_jack =
            setup::works(std::process::Command::new("pkg-config").args(["--exists", "jack"]));
        let needed = PACKAGES
            .split(' ')
            .filter(|package| !(has_jack && package.contains("jack")));
        setup::system_packages(&needed.collect::<Vec<_>>())?;
    }
    let mut program = shell::cargo(
        "run --locked --release --package tautline --features standalone --bin tautline-standalone --",
    );
    shell::run(program.args(options.arguments))
}
