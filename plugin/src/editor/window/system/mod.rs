//! What the editor must ask of each window system, because baseview does not.
//!
//! Each module has a `screen` function, and a `NativeWindow` with the same methods.

use nice_plug::editor::dpi::NativeSize;

cfg_select! {
    windows => {
        mod windows;
        pub use windows::{NativeWindow, screen};
    }
    target_os = "macos" => {
        mod macos;
        pub use macos::{NativeWindow, screen};
    }
    _ => {
        mod first_frame;
        mod x11;
        pub use x11::{NativeWindow, screen};
    }
}

/// Whether baseview runs a window on a thread of its own, as on X11, and not on the host's.
pub const HAS_OWN_THREAD: bool = !cfg!(any(windows, target_os = "macos"));

/// The monitor on which a new window is likely to open.
pub struct Screen {
    pub size: NativeSize<u32>,
    /// Pixels for each point, if the system says.
    pub density: Option<f64>,
}
