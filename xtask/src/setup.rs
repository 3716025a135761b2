//! Installs what the checks need on a new machine.

use crate::shell;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Whether `command` runs and succeeds.
pub fn works(command: &mut Command) -> bool {
    command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .is_ok_and(|status| status.success())
}

/// Installs those of these Debian packages that are missing. Other systems are only told of them.
pub fn system_packages(packages: &[&str]) -> Result<()> {
    if !works(Command::new("apt-get").arg("--version")) {
        eprintln!(
            "There is no apt-get, so this takes for granted the likes of: {}",
            packages.join(" ")
        );
        return Ok(());
    }
    let is_installed = |package: &str| {
        let status = Command::new("dpkg-query")
            .args(["--show", "--showformat=${Status}", package])
            .output();
        status.is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains("ok installed"))
    };
    let missing: Vec<_> = packages
        .iter()
        .filter(|package| !is_installed(package))
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    update_package_lists()?;
    shell::run(
        apt()?
            .args(["install", "--yes", "--no-install-recommends"])
            .args(missing),
    )
}

pub fn update_package_lists() -> Result<()> {
    // One dead source fails the update, but seldom the installation.
    shell::run(apt()?.arg("update")).unwrap_or_else(|error| eprintln!("warning: {error}"));
    Ok(())
}

/// `apt-get`, as root.
fn apt() -> Result<Command> {
    let is_root = shell::read(Command::new("id").arg("-u"))?.trim() == "0";
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
    Ok(command)
}

/// Whether the toolchain has the standard library for `target`.
pub fn has_rust_target(target: &str) -> bool {
    let mut rustc = Command::new("rustc");
    rustc.args(["--print", "target-libdir", "--target", target]);
    shell::read(&mut rustc).is_ok_and(|folder| Path::new(folder.trim_end()).is_dir())
}

/// Adds the standard library for `target` to the toolchain, if it is missing.
pub fn rust_target(target: &str) -> Result<()> {
    if has_rust_target(target) {
        return Ok(());
    }
    shell::run(Command::new("rustup").args(["target", "add", target]))
        .with_context(|| format!("cannot add the Rust target {target}"))
}

/// Adds rustfmt and Clippy to a minimal toolchain.
pub fn rust_tools() -> Result<()> {
    for (command, component) in [("fmt --version", "rustfmt"), ("clippy --version", "clippy")] {
        if !works(&mut shell::cargo(command)) {
            shell::run(Command::new("rustup").args(["component", "add", component]))?;
        }
    }
    Ok(())
}

/// A Python of the project's own, with the packages in `tests/python/requirements.txt`.
pub fn python() -> Result<PathBuf> {
    let (home, list) = (
        shell::target()?.join("venv"),
        shell::root().join("tests/python/requirements.txt"),
    );
    let python = home.join(if cfg!(windows) {
        "Scripts/python.exe"
    } else {
        "bin/python"
    });
    let (wanted, record) = (fs::read(&list)?, home.join("requirements.txt"));
    if fs::read(&record).is_ok_and(|installed| installed == wanted)
        && works(Command::new(&python).arg("--version"))
    {
        return Ok(python);
    }
    let system = if cfg!(windows) { "python" } else { "python3" };
    if !works(Command::new(system).args(["-c", "import ensurepip, venv"])) {
        system_packages(&["python3", "python3-venv", "ca-certificates"])?;
    }
    let is_recent = works(
        Command::new(system).args(["-c", "import sys; sys.exit(sys.version_info < (3, 11))"]),
    );
    ensure!(
        is_recent,
        "the tests need Python 3.11 or later as `{system}`, for DawDreamer"
    );
    shell::run(
        Command::new(system)
            .args(["-m", "venv", "--clear"])
            .arg(&home),
    )?;
    shell::run(
        Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "--requirement"])
            .arg(&list),
    )?;
    fs::write(record, wanted)?;
    Ok(python)
}
