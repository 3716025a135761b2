//! What the editor must ask of each window system, because baseview does not.
//!
//! Each module has the same functions, and types with the same methods.

use baseview::dpi::NativeSize;

cfg_select! {
    windows => {
        mod windows;
        use windows as own;
    }
    target_os = "macos" => {
        mod macos;
        use macos as own;
    }
    _ => {
        mod x11;
        use x11 as own;
    }
}

pub use own::{Blitter, NativeWindow, screen, swap_without_waiting};
#[cfg(target_os = "macos")]
pub use own::{Label, check_version};

/// Whether baseview runs a window on a thread of its own, as on X11, and not on the host's.
pub const HAS_OWN_THREAD: bool = !cfg!(any(windows, target_os = "macos"));

/// The monitor on which a new window is likely to open.
pub struct Screen {
    pub size: NativeSize<u32>,
    /// Pixels for each point, if the system says.
    pub density: Option<f64>,
}

/// A rectangle of the window's pixels, for a [`Blitter`] to put on the screen.
#[cfg_attr(target_os = "macos", expect(dead_code))]
pub struct Patch {
    pub left: usize,
    pub top: usize,
    pub width: usize,
    /// Row by row from the top, each as `0xffRRGGBB`.
    pub pixels: Vec<u32>,
}
