//! How every instrument answers velocity, Pluck Position and Damping.

use super::note::NoteState;
use crate::TICK_S;
use crate::math::{LN_1000, curve};
use crate::params::{Param, Settings};

/// The share of a stroke's amplitude that goes as the velocity; the rest goes as its square.
/// Voicing: it gives 30 dB from velocity 16 to 127.
const LINEAR_SHARE: f32 = 0.15;
/// The share of a position's knob by which a note's full timbre moves toward the bridge.
const TIMBRE_REACH: f32 = 0.5;
/// Factors on a string's natural losses along Damping. Voicing.
const DAMPING: [f32; 3] = [0.15, 1.0, 8.0];
/// Past this many times the loudest stroke's energy, each further one adds this decay rate, up
/// to one that takes 60 dB in a tick.
const OVERLOAD: f32 = 3.0;
const OVERLOAD_PER_S: f32 = 20.0;
const MOST_OVERLOAD_PER_S: f32 = LN_1000 / TICK_S;

/// The amplitude of a stroke at `velocity`; both run from 0 to 1.
pub(crate) fn loudness(velocity: f32) -> f32 {
    velocity * (LINEAR_SHARE + (1.0 - LINEAR_SHARE) * velocity)
}

/// Pluck Position or Bow Position for one note, from 0 to 1.
pub(crate) fn position(settings: &Settings, param: Param, note: &NoteState) -> f32 {
    (settings.share(param) - TIMBRE_REACH * note.timbre).clamp(0.0, 1.0)
}

/// The factor by which Damping multiplies a string's natural losses.
pub(crate) fn damping(settings: &Settings) -> f32 {
    curve(settings.share(Param::Damping), DAMPING)
}

/// The decay rate in 1/s that holds a string which is being pumped, by Tension swung fast or by
/// strokes piled up, as air drag would. `energy` is relative to the loudest stroke's.
pub(crate) fn overload(energy: f32) -> f32 {
    (OVERLOAD_PER_S * (energy - OVERLOAD)).clamp(0.0, MOST_OVERLOAD_PER_S)
}
