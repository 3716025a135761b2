//! A virtual X screen.

use crate::setup;
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

/// An X server, which ends when this is dropped.
pub(super) struct Screen {
    server: Child,
    display: String,
}

impl Screen {
    pub fn start(has_opengl: bool) -> Result<Self> {
        let switch = if has_opengl {
            "+extension"
        } else {
            "-extension"
        };
        let mut server = Command::new("Xvfb")
            .args(["-screen", "0", "1920x1080x24"])
            .args([switch, "GLX"])
            .args(["-nolisten", "tcp"])
            .arg("-noreset")
            // It takes a free display, and prints its number once it is ready.
            .args(["-displayfd", "1"])
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start Xvfb")?;
        let printed = server.stdout.take().expect("its output is piped");
        let mut screen = Self {
            server,
            display: ":".into(),
        };
        let length = BufReader::new(printed).read_line(&mut screen.display)?;
        ensure!(length > 0, "Xvfb ended before it opened a display");
        Ok(screen)
    }

    /// The value for `DISPLAY`.
    pub fn display(&self) -> &str {
        self.display.trim_end()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // Unlike `Child::kill`, SIGTERM lets the server remove its socket.
        let terminate = format!("kill -TERM {}", self.server.id());
        if !setup::works(Command::new("sh").args(["-c", &terminate])) {
            let _ = self.server.kill();
        }
        let _ = self.server.wait();
    }
}
