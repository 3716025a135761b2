//! Builds the plugin's bundles.

mod layout;
mod macos;

pub use layout::Platform;

use crate::artifacts::Artifacts;
use crate::{setup, shell};
use anyhow::{Context, Result, bail};
use layout::Format;
use std::path::{Path, PathBuf};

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
    build(&options.cargo).map(drop)
}

/// Builds both bundles and the command, optimised.
pub fn release() -> Result<Built> {
    build(&["--release".into(), "--locked".into()])
}

/// The Rust targets whose code is in a release, as Cargo names them.
pub fn release_targets() -> &'static [&'static str] {
    if cfg!(target_os = "macos") {
        &macos::TARGETS
    } else {
        &["host-tuple"]
    }
}

fn build(flags: &[String]) -> Result<Built> {
    let mut cargo = shell::cargo("build --lib --bins --package");
    cargo.arg(PACKAGE);
    // Cargo refuses a flag that comes twice, and these two are given above.
    cargo.args(
        flags
            .iter()
            .filter(|&flag| flag != "--lib" && flag != "--bins"),
    );

    let targets = targets(flags);
    let platform = Platform::of(&targets)?;
    if platform == Platform::MacOs {
        cargo.env("MACOSX_DEPLOYMENT_TARGET", macos::MINIMUM_VERSION);
        if targets.is_empty() {
            for target in macos::TARGETS {
                setup::rust_target(target)?;
                cargo.args(["--target", target]);
            }
        }
    }
    let artifacts = Artifacts::build(&mut cargo)?;
    assemble(platform, &artifacts, &shell::target()?)
}

/// The values of `--target` among Cargo's flags.
fn targets(flags: &[String]) -> Vec<&str> {
    let mut flags = flags.iter();
    let mut targets = Vec::new();
    while let Some(flag) = flags.next() {
        if flag == "--target" {
            targets.extend(flags.next().map(String::as_str));
        } else {
            targets.extend(flag.strip_prefix("--target="));
        }
    }
    targets
}

/// Makes both bundles of what Cargo built, in `bundled` inside `folder`.
pub fn assemble(platform: Platform, artifacts: &Artifacts, folder: &Path) -> Result<Built> {
    let libraries = artifacts.files(PACKAGE, platform.library())?;
    let commands = artifacts.files(PACKAGE, platform.command())?;

    let bundle = |format: Format| -> Result<PathBuf> {
        let bundle = folder.join("bundled").join(format.bundle_name());
        let binary = platform.binary(format, &bundle);
        // Writing over the old library would crash a host that has it loaded.
        shell::remove(&bundle)?;
        shell::create_parent(&binary)?;
        if platform == Platform::MacOs {
            macos::join(&libraries, &binary)?;
            macos::describe(format, &bundle)?;
            macos::sign(&bundle)?;
        } else {
            shell::copy(only(&libraries)?, &binary)?;
        }
        eprintln!("Bundled {}", bundle.display());
        Ok(bundle)
    };
    Ok(Built {
        vst3: bundle(Format::Vst3)?,
        clap: bundle(Format::Clap)?,
        command: match platform {
            Platform::MacOs => macos_command(&commands, folder)?,
            _ => only(&commands)?.to_owned(),
        },
    })
}

/// Joins the command's builds into one, at the place where a build without `--target` leaves it.
fn macos_command(builds: &[PathBuf], folder: &Path) -> Result<PathBuf> {
    let profile = builds
        .first()
        .and_then(|build| build.parent()?.file_name())
        .context("the command is in no profile's folder")?;
    let command = folder.join(profile).join(PACKAGE);
    shell::remove(&command)?;
    shell::create_parent(&command)?;
    macos::join(builds, &command)?;
    macos::sign(&command)?;
    Ok(command)
}

fn only(builds: &[PathBuf]) -> Result<&Path> {
    match builds {
        [build] => Ok(build),
        _ => bail!("only macOS can join the builds of several targets: {builds:?}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;
    use std::fs;

    #[test]
    fn targets_are_found_in_both_spellings() {
        let flags = "--release --target one --target-dir folder --target=two";
        let flags: Vec<_> = flags.split(' ').map(String::from).collect();
        assert_eq!(targets(&flags), ["one", "two"]);
    }

    #[test]
    fn new_bundles_hold_the_library_and_nothing_of_the_old() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let stale = path("bundled/Tautline.vst3/Contents/stale");
        shell::create_folder(&stale).unwrap();
        fs::write(path("tautline.dll"), "library").unwrap();
        let message = json!({
            "reason": "compiler-artifact",
            "target": { "name": "tautline" },
            "filenames": [path("tautline.dll"), path("tautline.exe")],
        });
        let artifacts = Artifacts::parse(&message.to_string());
        let platform = Platform::of(&["x86_64-pc-windows-msvc"]).unwrap();

        let built = assemble(platform, &artifacts, folder.path()).unwrap();

        let vst3 = built.vst3.join("Contents/x86_64-win/Tautline.vst3");
        assert_eq!(fs::read(vst3).unwrap(), b"library");
        assert_eq!(fs::read(built.clap).unwrap(), b"library");
        assert_eq!(built.command, path("tautline.exe"));
        assert!(!stale.exists());
    }
}
