//! Plays the engine and measures what comes out. A test's limit and the manual's figure for it
//! come from the same function here.

mod bowed_tone;
mod bowing;
mod fingerprint;
mod presets;
mod rig;
mod signal;
mod timbre;

pub use bowed_tone::{BowedTone, brightness_octaves, median};
pub use bowing::{Motion, bowed, settling_s};
pub use fingerprint::{Distance, Fingerprint, fingerprint_folder, fingerprinted};
pub use presets::presets;
pub use rig::{Rig, Sound, note};
pub use signal::{Signal, db, hz, median_gap_db};
pub use timbre::{RECORDED, Timbre};

/// The rate at which the models run, and at which a [`Rig`] does unless told otherwise.
pub const RATE_HZ: f64 = 44_100.0;
