//! Plays the engine and measures what comes out. A test's limit and the manual's figure for it
//! come from the same function here.

mod attack;
mod bowed_tone;
mod bowing;
mod fingerprint;
mod likeness;
mod math;
mod miss;
mod partials;
mod plucked_tone;
mod presets;
mod rig;
mod signal;
mod spectrum;
mod timbre;

pub use attack::{attack_misses, buzz_db, sawari_misses};
pub use bowed_tone::{BowedTone, brightness_octaves};
pub use bowing::{Motion, bowed, settling_s};
pub use fingerprint::{Distance, Fingerprint, fingerprint_folder, fingerprinted};
pub use likeness::{RECORDINGS, Recording, liveliness, tuning_misses};
pub use math::{db, hz, median, median_gap_db};
pub use miss::{Miss, assert_within_limits};
pub use plucked_tone::PluckedTone;
pub use presets::{preset, presets};
pub use rig::{Rig, Sound, note};
pub use signal::Signal;
pub use spectrum::Spectrum;
pub use timbre::{RECORDED, Timbre};

/// The rate at which the models run, and at which a [`Rig`] does unless told otherwise.
pub const RATE_HZ: f64 = 44_100.0;
