//! A virtual X screen for one test.

use super::{OpenGl, Screen};
use crate::support::built::BUNDLES;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::{env, thread};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{AtomEnum, PropMode};
use x11rb::wrapper::ConnectionExt;

/// Set in the process that has the screen.
const MARK: &str = "TAUTLINE_ON_SCREEN";

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        // Unlike a kill, this lets it remove its socket.
        let _ = Command::new("kill").arg(self.0.id().to_string()).status();
        let _ = self.0.wait();
    }
}

/// Runs `test` on a screen of its own, with an empty home folder.
///
/// The plugin finds both through the environment, so the calling test runs again as a new process.
pub fn on_screen(screen: Screen, test: impl FnOnce()) {
    if env::var_os(MARK).is_some() {
        return test();
    }
    let [width, height] = screen.size;
    let mut xvfb = Command::new("Xvfb");
    xvfb.args([
        "-displayfd",
        "1",
        "-noreset",
        "-nolisten",
        "tcp",
        "-screen",
        "0",
    ]);
    xvfb.arg(format!("{width}x{height}x24"))
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    if screen.opengl == OpenGl::Missing {
        xvfb.args(["-extension", "GLX"]);
    }
    let mut server = Server(xvfb.spawn().expect("`cargo xtask test` installs xvfb"));
    let number = BufReader::new(server.0.stdout.as_mut().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    let display = format!(":{number}");
    if let Some(dpi) = screen.dpi {
        announce_dpi(&display, dpi);
    }

    let home = tempfile::tempdir().unwrap();
    let mut again = Command::new(env::current_exe().unwrap());
    again.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
    again
        .env(MARK, "")
        .env("DISPLAY", display)
        .env("TAUTLINE_BUNDLES", &*BUNDLES);
    again.envs(["HOME", "TAUTLINE_PRESETS", "TAUTLINE_SETTINGS"].map(|name| (name, home.path())));
    match screen.opengl {
        OpenGl::Usual => &mut again,
        OpenGl::Ancient => again.env("MESA_GL_VERSION_OVERRIDE", "1.4"),
        OpenGl::Missing => again.env("__EGL_VENDOR_LIBRARY_DIRS", home.path()),
    };
    let output = again.output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && report.contains("1 passed"),
        "{}\n{report}",
        output.status
    );
    print!("{report}");
}

fn announce_dpi(display: &str, dpi: u32) {
    let (connection, _) = x11rb::connect(Some(display)).unwrap();
    let root = connection.setup().roots[0].root;
    let resources = format!("Xft.dpi:\t{dpi}\n");
    let change = connection.change_property8(
        PropMode::REPLACE,
        root,
        AtomEnum::RESOURCE_MANAGER,
        AtomEnum::STRING,
        resources.as_bytes(),
    );
    change.unwrap().check().unwrap();
}
