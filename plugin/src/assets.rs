//! The files under `assets/`, compiled in by `build.rs`.

/// Each file's name without its extension, and its text, in the order of the names.
type Folder = &'static [(&'static str, &'static str)];

pub const PRESETS: Folder = include!(concat!(env!("OUT_DIR"), "/presets.rs"));
pub const SCALES: Folder = include!(concat!(env!("OUT_DIR"), "/scales.rs"));
pub const DEMOS: Folder = include!(concat!(env!("OUT_DIR"), "/demos.rs"));
