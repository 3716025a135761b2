//! Builds for Windows on Linux, and runs `tests/suite` under Wine.

mod imports;
mod screen;
mod wine;

use crate::artifacts::Artifacts;
use crate::bundle::{self, Platform};
use crate::{setup, shell, toolchain};
use anyhow::{Result, ensure};
use std::env::consts::{ARCH, OS};
use wine::{OpenGl, Wine};

const TARGET: &str = "x86_64-pc-windows-gnu";

/// The Debian packages that this needs, by what needs them.
const PACKAGES: &[&str] = &[
    // The linker, and the reader of import tables.
    "gcc-mingw-w64-x86-64-posix binutils-mingw-w64-x86-64",
    "wine wine64",
    // The editor: a screen, Mesa's software OpenGL, and what Wine draws its windows with.
    "xvfb libgl1 libgl1-mesa-dri fonts-wine",
    "libxcomposite1 libxcursor1 libxfixes3 libxi6 libxrandr2 libxrender1",
];

/// Runs the tests whose names hold one of `filters`, or all if there is none.
pub fn test(filters: &[String]) -> Result<()> {
    ensure!(
        (OS, ARCH) == ("linux", "x86_64"),
        "--windows needs Linux on x86-64, and this is {OS} on {ARCH}"
    );
    let packages: Vec<_> = PACKAGES.iter().flat_map(|line| line.split(' ')).collect();
    setup::system_packages(&packages)?;

    // One build makes the library, the command and the tests, so that they share every dependency.
    let folder = shell::target()?.join("windows");
    let mut cargo = shell::cargo(
        "build --locked --release --package tautline --package test-host --lib --bins --test suite",
    );
    cargo.arg("--target-dir").arg(&folder);
    toolchain::aim(&mut cargo, TARGET)?;
    let artifacts = Artifacts::build(&mut cargo)?;

    // The tests look for the command in the `release` folder beside the bundles' folder.
    let output = folder.join(TARGET);
    let built = bundle::assemble(Platform::of(&[TARGET])?, &artifacts, &output)?;
    // The VST3 holds the same library as the CLAP.
    imports::check(&built.clap)?;
    imports::check(&built.command)?;

    let run = |opengl: OpenGl, arguments: &[&str]| {
        let wine = Wine::start(folder.join("wine"), opengl)?;
        let mut suite = wine.command(&artifacts.test("suite")?);
        suite.env("TAUTLINE_BUNDLES", wine::path(&output.join("bundled")));
        shell::run(suite.args(arguments))
    };
    // A test cannot change the screen that Wine has, so these get a run each.
    let mut others: Vec<&str> = filters.iter().map(String::as_str).collect();
    for (opengl, name) in [
        (OpenGl::Missing, "editor::renderers::without_opengl"),
        (OpenGl::Ancient, "editor::renderers::with_ancient_opengl"),
    ] {
        others.extend(["--skip", name]);
        if filters.is_empty() || filters.iter().any(|filter| name.contains(filter)) {
            run(opengl, &[name])?;
        }
    }
    run(OpenGl::Usual, &others)
}
