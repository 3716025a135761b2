//! The editor: a window in which the instrument is seen to vibrate. `docs/editor.md` is its manual.

mod app;
mod bow_map;
mod canvas;
mod controls;
mod deck;
mod file_dialog;
mod header;
mod history;
mod keyboard;
mod presets;
mod scope;
mod size;
mod stage;
#[cfg(test)]
mod tests;
mod theme;
mod tuning_menu;
mod widgets;
mod window;

#[cfg(feature = "standalone")]
pub use window::GREETING;
pub use window::{HAS_OWN_THREAD, Handle, Opener};
