//! A screen with a host's window, a mouse and a keyboard: X11 on Linux, and Windows's own there.

cfg_select! {
    windows => {
        mod windows;
        pub use windows::{HostWindow, on_screen};
    }
    _ => {
        mod x11;
        mod xvfb;
        pub use x11::HostWindow;
        pub use xvfb::on_screen;
    }
}

/// The screen that a test wants. On Windows it gets the one that there is, and
/// `cargo xtask test --windows` runs the tests of the renderers once with each kind of OpenGL.
#[derive(Clone, Copy)]
#[cfg_attr(windows, allow(dead_code))]
pub struct Screen {
    pub size: [u32; 2],
    /// What the desktop announces, if anything.
    pub dpi: Option<u32>,
    pub opengl: OpenGl,
}

#[derive(Clone, Copy, PartialEq)]
pub enum OpenGl {
    Usual,
    /// Version 1, as on a remote desktop.
    Ancient,
    Missing,
}

impl Screen {
    /// Room enough for the editor at 100 %.
    pub const ORDINARY: Self = Self {
        size: [1600, 1000],
        dpi: None,
        opengl: OpenGl::Usual,
    };
}

#[derive(Clone, Copy)]
pub enum Button {
    Left,
    Right,
}

#[derive(Clone, Copy)]
pub enum Key {
    Space,
    Enter,
    Shift,
    Three,
}
