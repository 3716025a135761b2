//! Packs a release for this system.

use crate::{bundle, notices, shell};
use anyhow::Result;
use std::env::consts::{ARCH, OS};
use std::process::Command;

/// What goes in from the checkout.
const PAPERS: [&str; 4] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs"];

pub fn run() -> Result<()> {
    let built = bundle::release()?;
    let dist = shell::target()?.join("dist");
    let architecture = if OS == "macos" { "universal" } else { ARCH };
    let name = format!("tautline-{}-{OS}-{architecture}", env!("CARGO_PKG_VERSION"));
    let folder = dist.join(&name);
    shell::remove(&folder)?;
    shell::create_folder(&folder)?;
    for path in [built.vst3, built.clap, built.command]
        .into_iter()
        .chain(PAPERS.map(|name| shell::root().join(name)))
    {
        shell::copy(&path, &folder.join(path.file_name().unwrap_or_default()))?;
    }
    let notices = notices::text(bundle::release_targets())?;
    shell::write(&folder.join("THIRD-PARTY-NOTICES.txt"), &notices)?;

    // Windows has a tar of its own that writes zip files; Git's, often earlier on the PATH, does not.
    let (tar, extension) = match std::env::var("SystemRoot") {
        Ok(windows) if cfg!(windows) => (format!(r"{windows}\System32\tar.exe"), "zip"),
        _ => ("tar".to_owned(), "tar.gz"),
    };
    let archive = format!("{name}.{extension}");
    shell::run(
        Command::new(tar)
            .args(["-a", "-c", "-f", &archive, &name])
            .current_dir(&dist),
    )?;
    shell::remove(&folder)?;
    println!("Packed {}", dist.join(archive).display());
    Ok(())
}
