//! The editor: a window in which the instrument is seen to vibrate. `docs/editor.md` is its manual.

mod app;
mod bow_map;
mod canvas;
mod computer_keys;
mod controls;
mod deck;
mod dropping;
mod file_dialog;
mod header;
mod history;
mod host;
mod keyboard;
mod limiter_lamp;
mod links;
mod memory;
mod notice;
mod presets;
mod scope;
mod size;
mod sound;
mod stage;
#[cfg(test)]
mod tests;
mod theme;
mod tuning_menu;
mod vary;
mod widgets;
mod window;

pub use canvas::DESIGN;
pub use host::{CallMainThread, Edit, Frame, Host};
pub use size::{LARGEST, SMALLEST};
#[cfg(feature = "standalone")]
pub use window::ON_OPEN;
pub use window::{HAS_OWN_THREAD, HostedWindow, Opener};
