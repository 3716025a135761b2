//! Tautline as a VST3 and CLAP plugin, and as the `tautline` command. Both drive `dsp-core` through
//! the same MIDI translation and the same parameter table.
//!
//! The library exists for this package's own programs. Other Rust programs want `dsp-core`.

mod command;
mod editor;
mod files;
mod formats;
#[cfg(test)]
mod fuzz;
mod link;
mod midi;
mod names;
mod panics;
mod params;
mod preferences;
mod preset;
mod processor;
mod shared;
#[cfg(feature = "standalone")]
mod standalone;
mod tuning;

pub use command::run_command;
pub use formats::clap::entry::clap_entry;
pub use formats::vst3::entry::*;
#[cfg(feature = "standalone")]
pub use standalone::run_standalone;
