//! Finds a Rust compiler that has a standard library for another system.
//!
//! Where rustup cannot add one, Debian's compiler builds it from Debian's copy of the source. Those
//! packages conflict with other Rust packages, so they are unpacked under `target`, not installed.

use crate::{setup, shell};
use anyhow::{Context, Result};
use std::fs;
use std::path::Path;
use std::process::Command;

/// The compiler, its standard library for this machine, and the source of that library.
const DEBIAN_PACKAGES: [&str; 3] = ["rustc-web", "libstd-rust-web-dev", "rust-web-src"];

/// Makes `cargo` build for `target`.
pub fn aim(cargo: &mut Command, target: &str) -> Result<()> {
    cargo.args(["--target", target]);
    if setup::has_rust_target(target) {
        return Ok(());
    }
    let debian = shell::target()?.join("debian-rust");
    if !setup::works(on_debian(&mut Command::new(debian.join("usr/bin/rustc")), &debian).arg("-V"))
    {
        let Err(refusal) = setup::rust_target(target) else {
            return Ok(());
        };
        eprintln!("{refusal:#}\nDebian's compiler will build the standard library instead.");
        unpack(&debian).context("cannot get Debian's Rust compiler")?;
    }
    on_debian(cargo, &debian).arg("-Zbuild-std");
    Ok(())
}

/// Lets `command` run the compiler that is unpacked in `folder`.
fn on_debian<'a>(command: &'a mut Command, folder: &Path) -> &'a mut Command {
    command
        .env("RUSTC", folder.join("usr/bin/rustc"))
        .env("LD_LIBRARY_PATH", folder.join("usr/lib/x86_64-linux-gnu"))
        // Building the standard library is an unstable feature.
        .env("RUSTC_BOOTSTRAP", "1")
}

/// Fills `folder`, which takes its name only once it is whole.
fn unpack(folder: &Path) -> Result<()> {
    setup::update_package_lists()?;
    // The names of these two hold their versions.
    let compiler_library = dependency("libstd-rust-web-dev", "libstd-rust-web-")?;
    let llvm = dependency(&compiler_library, "libllvm")?;
    setup::system_packages(&[&llvm])?;

    let draft = folder.with_extension("part");
    let downloads = draft.join("downloads");
    shell::remove(&draft)?;
    shell::create_folder(&downloads)?;
    shell::run(
        Command::new("apt-get")
            .args(["-qq", "download", &compiler_library])
            .args(DEBIAN_PACKAGES)
            .current_dir(&downloads),
    )?;
    for package in fs::read_dir(&downloads)? {
        let package = package?.path();
        shell::run(
            Command::new("dpkg")
                .arg("--extract")
                .args([&package, &draft]),
        )?;
    }
    shell::remove(&downloads)?;
    shell::remove(folder)?;
    fs::rename(&draft, folder).with_context(|| format!("cannot create {}", folder.display()))
}

/// The dependency of a Debian package whose name begins with `start`.
fn dependency(package: &str, start: &str) -> Result<String> {
    let mut apt = Command::new("apt-cache");
    let list = shell::read(apt.args(["depends", package]).env("LC_ALL", "C"))?;
    list.lines()
        .filter_map(|line| line.trim().strip_prefix("Depends: "))
        .find(|name| name.starts_with(start))
        .map(String::from)
        .with_context(|| format!("{package} depends on no package called {start}*"))
}
