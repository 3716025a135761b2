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

/// The screen that a test wants. On Windows it gets the one that there is.
#[derive(Clone, Copy)]
#[cfg_attr(windows, allow(dead_code))]
pub struct Screen {
    pub size: [u32; 2],
    /// What the desktop announces, if anything.
    pub dpi: Option<u32>,
}

impl Screen {
    /// Room enough for the editor at 100 %.
    pub const ORDINARY: Self = Self {
        size: [1600, 1000],
        dpi: None,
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
