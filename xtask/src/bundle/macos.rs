//! What a bundle needs on macOS: code for both processors, an `Info.plist` and a signature.

use super::layout::{Format, NAME};
use crate::shell;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

pub(super) const TARGETS: [&str; 2] = ["aarch64-apple-darwin", "x86_64-apple-darwin"];

/// The first for Apple's own processors. The editor needs 14, and says so on an older one.
pub(super) const MINIMUM_VERSION: &str = "11.0";

/// The plugin's CLAP id, which names no domain. Each bundle adds its extension.
const IDENTIFIER: &str = "tautline.tautline";

/// A bundle's version is three numbers, with no suffix for a pre-release.
const VERSION: &str = concat!(
    env!("CARGO_PKG_VERSION_MAJOR"),
    ".",
    env!("CARGO_PKG_VERSION_MINOR"),
    ".",
    env!("CARGO_PKG_VERSION_PATCH"),
);

/// Joins one build for each processor into a universal binary.
pub(super) fn join(builds: &[PathBuf], universal: &Path) -> Result<()> {
    let mut lipo = Command::new("lipo");
    lipo.arg("-create").args(builds);
    lipo.arg("-output").arg(universal);
    shell::run(&mut lipo).with_context(|| format!("cannot make {}", universal.display()))
}

/// Writes the files by which macOS knows `bundle`.
pub(super) fn describe(format: Format, bundle: &Path) -> Result<()> {
    let contents = bundle.join("Contents");
    shell::write(&contents.join("Info.plist"), &info_plist(format))?;
    shell::write(&contents.join("PkgInfo"), "BNDL????")
}

fn info_plist(format: Format) -> String {
    let extension = format.extension();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
    <key>CFBundleExecutable</key> <string>{NAME}</string>
    <key>CFBundleIdentifier</key> <string>{IDENTIFIER}.{extension}</string>
    <key>CFBundleInfoDictionaryVersion</key> <string>6.0</string>
    <key>CFBundleName</key> <string>{NAME}</string>
    <key>CFBundlePackageType</key> <string>BNDL</string>
    <key>CFBundleShortVersionString</key> <string>{VERSION}</string>
    <key>CFBundleVersion</key> <string>{VERSION}</string>
    <key>LSMinimumSystemVersion</key> <string>{MINIMUM_VERSION}</string>
    <key>NSHighResolutionCapable</key> <true/>
</dict>
</plist>
"#
    )
}

/// Signs a finished bundle or program ad hoc. Apple's processors run no unsigned code.
pub(super) fn sign(path: &Path) -> Result<()> {
    sign_with(Command::new("codesign"), path)
}

fn sign_with(mut codesign: Command, path: &Path) -> Result<()> {
    codesign.args(["--force", "--sign", "-"]).arg(path);
    shell::run(&mut codesign).with_context(|| format!("cannot sign {}", path.display()))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::bundle::Platform;
    use serde_json::Value;

    fn read_with_python(plist: &Path) -> Value {
        let script = "import json, plistlib, sys\n\
            print(json.dumps(plistlib.load(open(sys.argv[1], 'rb'))))";
        let json = shell::read(Command::new("python3").args(["-c", script]).arg(plist));
        json.unwrap().parse().unwrap()
    }

    #[test]
    fn python_reads_our_identifier_and_version_from_the_plist() {
        for (format, identifier) in [
            (Format::Vst3, "tautline.tautline.vst3"),
            (Format::Clap, "tautline.tautline.clap"),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let binary = Platform::MacOs.binary(format, folder.path());
            shell::create_parent(&binary).unwrap();
            describe(format, folder.path()).unwrap();

            let plist = read_with_python(&folder.path().join("Contents/Info.plist"));

            let version = env!("CARGO_PKG_VERSION").split('-').next().unwrap();
            assert_eq!(plist["CFBundleIdentifier"], identifier);
            assert_eq!(plist["CFBundleShortVersionString"], version);
            assert_eq!(plist["CFBundleVersion"], version);
            assert_eq!(plist["CFBundlePackageType"], "BNDL");
            assert_eq!(plist["LSMinimumSystemVersion"], "11.0");
            assert!(binary.ends_with(plist["CFBundleExecutable"].as_str().unwrap()));
        }
    }

    #[test]
    fn a_failed_signing_is_an_error_that_names_the_bundle() {
        let sign = |program| sign_with(Command::new(program), Path::new("Tautline.clap"));
        assert!(sign("true").is_ok());
        for (program, cause) in [("false", "failed"), ("no-such-codesign", "cannot start")] {
            let error = format!("{:#}", sign(program).unwrap_err());
            assert!(error.starts_with("cannot sign Tautline.clap"), "{error}");
            assert!(error.contains(cause), "{error}");
        }
    }
}
