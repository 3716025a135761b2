//! Runs Windows programs in a Wine prefix of the project's own.

use super::screen::Screen;
use crate::{setup, shell};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A program that takes longer has hung.
const TIME_LIMIT: &str = "30m";

/// Parts of Wine that would offer downloads, write to the user's menus, or hold a crash in a dialog.
const DISABLED: &str = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum OpenGl {
    Usual,
    /// Version 1 with few extensions, like the one that Windows has without a driver.
    Ancient,
    Missing,
}

/// A prefix and its screen. Every process in them ends when this is dropped.
pub(super) struct Wine {
    prefix: PathBuf,
    screen: Screen,
    opengl: OpenGl,
}

impl Wine {
    /// Creates the prefix if it is not there.
    pub fn start(prefix: PathBuf, opengl: OpenGl) -> Result<Self> {
        shell::create_folder(&prefix)?;
        let wine = Self {
            prefix,
            screen: Screen::start(opengl != OpenGl::Missing)?,
            opengl,
        };
        shell::run(wine.command(Path::new("wineboot")).arg("--init"))
            .with_context(|| format!("cannot set up Wine in {}", wine.prefix.display()))?;
        wine.supply_bcryptprimitives()?;
        Ok(wine)
    }

    /// A command that runs `program`, in the root of the checkout.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new("timeout");
        command
            .args(["--foreground", "--verbose", TIME_LIMIT, "wine"])
            .arg(program)
            .current_dir(shell::root())
            .env("WINEPREFIX", &self.prefix)
            .env("WINEARCH", "win64")
            .env("WINEDLLOVERRIDES", DISABLED)
            // The tests read what the command prints, so Wine must add nothing to it.
            .env("WINEDEBUG", "-all")
            // Wine encodes file names as the locale says.
            .env("LC_ALL", "C.UTF-8")
            .env("DISPLAY", self.screen.display())
            .env_remove("WAYLAND_DISPLAY")
            .env("LIBGL_ALWAYS_SOFTWARE", "1");
        if self.opengl == OpenGl::Ancient {
            command
                .env("MESA_GL_VERSION_OVERRIDE", "1.4")
                .env("MESA_EXTENSION_MAX_YEAR", "2001");
        }
        command
    }

    /// Rust's standard library imports this library of Windows, which Wine 8 lacks.
    fn supply_bcryptprimitives(&self) -> Result<()> {
        let library = self
            .prefix
            .join("drive_c/windows/system32/bcryptprimitives.dll");
        if library.exists() {
            return Ok(());
        }
        shell::run(
            Command::new("x86_64-w64-mingw32-gcc")
                .args(["-shared", "-o"])
                .arg(library)
                .arg(shell::root().join("xtask/src/windows/bcryptprimitives.c"))
                .arg("-ladvapi32"),
        )
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        // Each prefix has its own server, so no other Wine is touched. It may have ended by itself.
        for order in ["--kill", "--wait"] {
            let mut server = Command::new("wineserver");
            setup::works(server.arg(order).env("WINEPREFIX", &self.prefix));
        }
    }
}

/// An absolute path as Windows programs know it. Wine's drive Z is the root folder.
pub(super) fn path(unix: &Path) -> String {
    format!("Z:{}", unix.display()).replace('/', "\\")
}
