//! The built plugin and the built command, tested from outside.

mod support {
    pub mod built;
    pub mod midi;
    pub mod rig;
    pub mod sound;
}

mod clap {
    mod controllers;
    mod expression;
    mod notes;
    mod parameters;
    mod state;
    mod survival;
}

mod command {
    mod errors;
    mod midi_files;
    mod presets;
    mod render;
    mod tuning;
}

mod promises;
