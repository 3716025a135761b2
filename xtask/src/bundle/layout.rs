//! Where the VST3 and CLAP specifications put the library on each system.

use anyhow::{Result, bail, ensure};
use std::env::consts::{ARCH, OS};
use std::path::{Path, PathBuf};

/// The name of the bundles, and of the library inside them.
pub(super) const NAME: &str = "Tautline";

#[derive(Clone, Copy)]
pub(super) enum Format {
    Vst3,
    Clap,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Vst3 => "vst3",
            Self::Clap => "clap",
        }
    }

    pub fn bundle_name(self) -> String {
        format!("{NAME}.{}", self.extension())
    }
}

/// What a bundle is for. `architecture` is spelled as in the name of VST3's folder for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Platform {
    Linux { architecture: &'static str },
    Windows { architecture: &'static str },
    MacOs,
}

impl Platform {
    /// The one platform of these Rust targets, or this machine's if there are none.
    pub fn of(targets: &[&str]) -> Result<Self> {
        let Some((first, others)) = targets.split_first() else {
            return Self::of_target(&format!("{ARCH}-{OS}"));
        };
        let platform = Self::of_target(first)?;
        for other in others {
            ensure!(
                Self::of_target(other)? == platform,
                "{first} and {other} cannot share a bundle"
            );
        }
        Ok(platform)
    }

    fn of_target(target: &str) -> Result<Self> {
        let parts: Vec<_> = target.split('-').collect();
        let linux = |architecture| Self::Linux { architecture };
        let windows = |architecture| Self::Windows { architecture };
        let is = |system| parts.contains(&system);
        Ok(match parts[0] {
            _ if is("darwin") || is("macos") => Self::MacOs,
            "x86_64" if is("linux") => linux("x86_64"),
            "aarch64" if is("linux") => linux("aarch64"),
            "x86" | "i686" if is("linux") => linux("i386"),
            "riscv64" | "riscv64gc" if is("linux") => linux("riscv64"),
            "x86_64" if is("windows") => windows("x86_64"),
            "aarch64" if is("windows") => windows("arm64"),
            "x86" | "i686" if is("windows") => windows("x86"),
            _ => bail!("no bundle layout is known for {target}"),
        })
    }

    /// The name that Cargo gives the library.
    pub(super) fn library(self) -> &'static str {
        match self {
            Self::Linux { .. } => "libtautline.so",
            Self::Windows { .. } => "tautline.dll",
            Self::MacOs => "libtautline.dylib",
        }
    }

    /// The name that Cargo gives the command.
    pub(super) fn command(self) -> &'static str {
        match self {
            Self::Windows { .. } => "tautline.exe",
            _ => "tautline",
        }
    }

    /// Where the library goes in `bundle`. Outside macOS, a CLAP is the library itself.
    pub(super) fn binary(self, format: Format, bundle: &Path) -> PathBuf {
        let inside = match (self, format) {
            (Self::MacOs, _) => format!("MacOS/{NAME}"),
            (_, Format::Clap) => return bundle.to_owned(),
            (Self::Linux { architecture }, _) => format!("{architecture}-linux/{NAME}.so"),
            (Self::Windows { architecture }, _) => format!("{architecture}-win/{NAME}.vst3"),
        };
        bundle.join("Contents").join(inside)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn binary(target: &str, format: Format) -> PathBuf {
        let platform = Platform::of(&[target]).unwrap();
        platform.binary(format, Path::new(&format.bundle_name()))
    }

    #[test]
    fn each_system_gets_its_own_vst3_layout() {
        for (target, inside) in [
            ("x86_64-unknown-linux-gnu", "x86_64-linux/Tautline.so"),
            ("aarch64-unknown-linux-gnu", "aarch64-linux/Tautline.so"),
            ("x86_64-pc-windows-gnu", "x86_64-win/Tautline.vst3"),
            ("aarch64-pc-windows-msvc", "arm64-win/Tautline.vst3"),
            ("aarch64-apple-darwin", "MacOS/Tautline"),
        ] {
            let wanted = Path::new("Tautline.vst3/Contents").join(inside);
            assert_eq!(binary(target, Format::Vst3), wanted);
        }
    }

    #[test]
    fn a_clap_is_a_folder_only_on_macos() {
        for (target, wanted) in [
            ("x86_64-unknown-linux-gnu", "Tautline.clap"),
            ("x86_64-pc-windows-msvc", "Tautline.clap"),
            (
                "x86_64-apple-darwin",
                "Tautline.clap/Contents/MacOS/Tautline",
            ),
        ] {
            assert_eq!(binary(target, Format::Clap), Path::new(wanted));
        }
    }

    #[test]
    fn only_the_targets_of_macos_share_a_bundle() {
        let universal = Platform::of(&super::super::macos::TARGETS);
        assert_eq!(universal.unwrap(), Platform::MacOs);
        let mixed = Platform::of(&["x86_64-pc-windows-gnu", "aarch64-pc-windows-gnu"]);
        assert!(mixed.unwrap_err().to_string().contains("cannot share"));
    }

    #[test]
    fn an_unknown_target_is_named() {
        let error = Platform::of(&["wasm32-wasip1"]).unwrap_err();
        assert!(error.to_string().contains("wasm32-wasip1"));
    }
}
