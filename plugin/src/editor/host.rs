//! What the editor needs of a host, in any format.

use baseview::dpi::NativeSize;
use dsp_core::Param;

/// A step of a gesture on a parameter.
#[derive(Clone, Copy)]
pub enum Edit {
    Begin(Param),
    /// To a fraction of its range.
    Move(Param, f32),
    End(Param),
}

/// The window's thread calls it.
pub trait Host: Send + Sync {
    fn edit(&self, edit: Edit);

    /// Whether it is only the program that runs the instrument by itself.
    fn is_standalone(&self) -> bool {
        false
    }
}

/// The host's window around the editor. Only the main thread calls it.
pub trait Frame {
    /// Returns whether the host accepts `size`, at so many pixels for each point.
    fn request_resize(&mut self, size: NativeSize<u32>, density: f64) -> bool;

    /// Tells that the editor's window has gone by itself.
    fn destroyed(&mut self) {}
}

/// Asks the host for a call on its main thread.
pub type CallMainThread = Box<dyn FnMut() + Send>;
