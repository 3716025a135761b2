//! The release build, and a folder in which to run its command.

use super::sound::Sound;
use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use tempfile::TempDir;

/// `cargo xtask test` builds the bundles and names their folder. A plain `cargo test` builds them here.
pub static BUNDLES: LazyLock<PathBuf> = LazyLock::new(|| {
    env::var_os("TAUTLINE_BUNDLES")
        .map(PathBuf::from)
        .unwrap_or_else(|| {
            let mut cargo = Command::new(env!("CARGO"));
            assert!(
                cargo
                    .args(["xtask", "bundle", "tautline", "--release"])
                    .status()
                    .unwrap()
                    .success()
            );
            Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("bundled")
        })
});

pub fn program() -> PathBuf {
    BUNDLES
        .with_file_name("release")
        .join(format!("tautline{}", env::consts::EXE_SUFFIX))
}

/// A file in the checkout.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// An empty folder to work in. The user's presets are in `presets` inside it.
pub struct Workspace(TempDir);

impl Workspace {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The command with these arguments, split at spaces. A `~` is a space within one.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(program());
        command.args(
            arguments
                .split_whitespace()
                .map(|word| word.replace('~', " ")),
        );
        command
            .current_dir(self.0.path())
            .env("TAUTLINE_PRESETS", self.path("presets"));
        command
    }

    /// What a run that must succeed prints, and what it warns of.
    pub fn run(&self, arguments: &str) -> (String, String) {
        let Output {
            status,
            stdout,
            stderr,
        } = self.command(arguments).output().unwrap();
        let printed = String::from_utf8(stdout).unwrap();
        let warned = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "{arguments}: {warned}");
        (printed, warned)
    }

    /// A render that must succeed without a warning, such as that of the output guard.
    pub fn render(&self, arguments: &str) -> Sound {
        assert_eq!(
            self.run(&format!("render -o out.wav {arguments}")).1,
            "",
            "{arguments}"
        );
        Sound::read(&self.path("out.wav"))
    }

    /// A render that must fail with one line that has all of `parts`, and leave the folder as it was.
    pub fn refuses(&self, arguments: &str, parts: &[&str]) {
        let files = self.files();
        let old = fs::read(self.path("out.wav")).ok();
        let to = if arguments.contains("-o ") {
            ""
        } else {
            "-o out.wav"
        };
        let output = self
            .command(&format!("render {to} {arguments}"))
            .output()
            .unwrap();
        let error = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.code(), error.lines().count()),
            (Some(1), 1),
            "{arguments}: {error}"
        );
        assert!(
            parts.iter().all(|part| error.contains(part)),
            "{arguments}: {error} lacks one of {parts:?}"
        );
        assert_eq!(
            (files, old),
            (self.files(), fs::read(self.path("out.wav")).ok()),
            "{arguments}"
        );
    }
}
