//! The built plugin and the built command, tested from outside.

mod support {
    pub mod allocator;
    pub mod built;
    pub mod midi;
    pub mod rig;
    #[cfg(any(target_os = "linux", windows))]
    pub mod screen;
    pub mod sound;
    pub mod vst3;
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    pub mod watch;
}

mod clap {
    mod controllers;
    mod expression;
    mod notes;
    mod parameters;
    mod state;
    mod survival;
    mod voices;
}

mod vst3 {
    mod automation;
    mod declarations;
    mod notes;
    mod odd_calls;
    mod state;
    mod timing;
}

#[cfg(any(target_os = "linux", windows))]
mod editor {
    #[cfg(target_os = "linux")]
    mod cost;
    mod daw;
    mod edits;
    mod keyboard;
    mod renderers;
    mod size;
    mod user;
}

mod command {
    mod errors;
    mod formats;
    mod midi_files;
    mod pedals;
    mod presets;
    mod render;
    mod songs;
    mod tuning;
}

mod bypass;
mod promises;
mod set_up;
mod stage;
