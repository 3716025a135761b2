//! Plays the engine and measures what comes out. A test's limit and the manual's figure for it
//! come from the same function here.

mod band_map;
mod bowed_tone;
mod bowing;
mod fingerprint;
mod glide;
mod likeness;
mod line;
mod math;
mod miss;
mod partials;
mod plucked_tone;
mod presets;
mod published;
mod released;
mod rig;
mod sawari;
mod signal;
mod spectrum;
mod texture;
mod timbre;

pub use band_map::BandMap;
pub use bowed_tone::{brightness_octaves, flutter_db, noise_db};
pub use bowing::{Motion, bowed, settling_s};
pub use fingerprint::{Distance, Fingerprint, fingerprint_folder, fingerprinted};
pub use glide::glide_misses;
pub use likeness::{liveliness, tuning_misses};
pub use line::{Line, Swing, rise_s};
pub use math::{DB_PER_NEPER, db, hz, median, median_gap_db};
pub use miss::{Miss, assert_within_limits};
pub use partials::Partials;
pub use plucked_tone::PluckedTone;
pub use presets::{preset, presets};
pub use published::{luthiers_choices, shamisen_misses};
pub use released::{Released, released};
pub use rig::{Rig, Sound, note};
pub use sawari::{ROOTS, buzz_db, sawari_misses, tune_buzz_db};
pub use signal::Signal;
pub use spectrum::Spectrum;
pub use texture::{comb, contrast_db};
pub use timbre::Timbre;

/// The rate at which the models run, and at which a [`Rig`] does unless told otherwise.
pub const RATE_HZ: f64 = 44_100.0;
