//! Runs every check.

use crate::{bundle, setup, shell};
use anyhow::Result;
use std::process::Command;

/// The Debian packages that the checks need, by what needs them.
const PACKAGES: &[&str] = &[
    crate::play::PACKAGES,
    // The editor in a real window.
    "xvfb xdotool wmctrl openbox imagemagick x11-utils",
    // pedalboard.
    "libatomic1",
    // A processor without AVX.
    "qemu-user",
];

#[derive(clap::Args)]
pub struct Options {
    /// Also play each instrument and exciter at random for an hour, fuzz for longer, drive Ardour's window, and do as --arm
    #[arg(long)]
    long: bool,
    /// Only build the models for 64-bit ARM, and test their NEON kernels under qemu
    #[arg(long, conflicts_with_all = ["long", "windows"])]
    arm: bool,
    /// Only build for Windows and run tests/suite under Wine: all of it, or the tests named
    #[arg(long, value_name = "NAME", num_args = 0.., conflicts_with = "long")]
    windows: Option<Vec<String>>,
}

pub fn run(options: Options) -> Result<()> {
    if let Some(filters) = &options.windows {
        return crate::windows::test(filters);
    }
    if options.arm {
        return crate::arm::test();
    }
    setup::system_packages(
        &PACKAGES
            .iter()
            .flat_map(|line| line.split(' '))
            .collect::<Vec<_>>(),
    )?;
    if options.long {
        setup::system_packages(&["ardour"])?;
    }
    setup::rust_tools()?;
    let (python, bundles) = (setup::python()?, shell::target()?.join("bundled"));
    let module = |arguments: &str| {
        let mut command = Command::new(&python);
        command
            .arg("-m")
            .args(arguments.split(' '))
            .current_dir(shell::root())
            .env("TAUTLINE_BUNDLES", &bundles);
        command
    };

    shell::run(&mut shell::cargo("fmt --all --check"))?;
    shell::run(&mut module("ruff format --check ."))?;
    shell::run(&mut module("ruff check ."))?;
    shell::run(&mut shell::cargo(
        "clippy --locked --workspace --all-targets --all-features -- -D warnings",
    ))?;

    let built = bundle::release()?;
    let mut tests = shell::cargo("test --locked --workspace --all-features --no-fail-fast");
    if options.long {
        tests
            .env("TAUTLINE_SURVIVAL_SECONDS", "3600")
            .env("TAUTLINE_FUZZ_CASES", "200000")
            .args(["--", "--include-ignored"]);
    }
    shell::run(tests.env("TAUTLINE_BUNDLES", &bundles))?;
    // The Python tests start the standalone program, which `cargo test` does not build. `--tests` keeps the
    // features as they just were, so that nothing else is built again.
    shell::run(&mut shell::cargo(
        "build --locked --workspace --all-features --bins --tests",
    ))?;
    let mut hosts = module("pytest --quiet -p no:cacheprovider tests/python");
    if options.long {
        hosts.env("TAUTLINE_ARDOUR", "1");
    }
    shell::run(&mut hosts)?;

    if options.long && cfg!(all(target_os = "linux", target_arch = "x86_64")) {
        crate::arm::test()?;
    }

    // It is in no package registry, so it cannot be installed here.
    if setup::works(Command::new("clap-validator").arg("--version")) {
        return shell::run(
            Command::new("clap-validator")
                .args(["validate", "--only-failed"])
                // Version 0.4.1 waits for its own lock at the second preset in any location.
                .args(["--exclude", "preset-discovery-(crawl|load)"])
                .arg(built.clap),
        );
    }
    eprintln!("clap-validator is not on the PATH, so it was not run.");
    Ok(())
}
