//! Tautline as a VST3 and CLAP plugin, and as the `tautline` command. Both drive `dsp-core` through
//! the same MIDI translation and the same parameter table.
//!
//! The library exists for this package's own programs. Other Rust programs want `dsp-core`.

mod command;
mod editor;
mod files;
#[cfg(test)]
mod fuzz;
mod midi;
mod names;
mod params;
mod player;
mod plugin;
mod preset;
#[cfg(feature = "standalone")]
mod standalone;
mod tuning;

pub use command::run_command;
use plugin::Tautline;
#[cfg(feature = "standalone")]
pub use standalone::run_standalone;

nice_plug::nice_export_clap!(Tautline);
nice_plug::nice_export_vst3!(Tautline);
