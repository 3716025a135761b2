//! The bowing arm's constants.
//!
//! All are voicing. The knee, the yielding, the winding and the bite were found together, by a
//! search for the quickest clean start over keys, velocities, forces and places.

/// The share of Schelleng's maximum at the middle of Bow Force, and its factors along the knob.
pub(super) const CLEAN: f32 = 0.309;
pub(super) const FORCE: [f32; 5] = [0.15, 0.64, 1.0, 1.6, 7.0];
/// The share of the rest of that knob that full pressure adds.
pub(super) const PRESSURE: f32 = 0.6;

/// In m/s along Bow Speed, at full velocity.
pub(super) const SPEED: [f32; 3] = [0.04, 0.3, 0.9];
/// The shares of that speed that are left at no velocity and at no dynamics, so that a bow never stops.
pub(super) const SPEED_AT_NO_VELOCITY: f32 = 0.06;
pub(super) const SPEED_AT_NO_DYNAMICS: f32 = 0.01;
/// The doublings of the speed for each octave under middle C: low notes radiate less.
pub(super) const BASS_SPEED: f32 = 0.14;
/// That holds for this many semitones each way.
pub(super) const BASS_SPEED_REACH_ST: f32 = 36.0;

/// Shares of the string from the bridge along Bow Position.
pub(super) const USUAL_PLACE: f32 = 0.11;
pub(super) const PLACE: [f32; 3] = [0.06, USUAL_PLACE, 0.2];

/// The friction's knee, as a share of the speed at which the string slips.
pub(super) const KNEE: f32 = 0.0489;
/// The mobility that twisting adds, as a share of the string's own 1/2Z.
pub(super) const YIELDING: f32 = 0.243;
/// The rate at which the twist winds up, in each period.
pub(super) const WINDING: f32 = 15.56;

/// The time in which the hardest and the softest note reach full speed.
pub(super) const HARD_ATTACK_S: f32 = 0.025;
pub(super) const SOFT_ATTACK_S: f32 = 0.16;
/// The fewest periods for the hardest, and the share of those that the softest takes besides.
pub(super) const ATTACK_PERIODS: f32 = 5.34;
pub(super) const SOFT_ATTACK_EXTRA: f32 = 0.5;

/// An attack starts with the force that suits the speed of this many periods later.
pub(super) const BITE_LEAD_PERIODS: f32 = 0.343;
/// That bite's share of Schelleng's maximum.
pub(super) const BITE_FORCE: f32 = 0.666;
/// It holds for half of this many periods, and then yields to Bow Force over this many.
pub(super) const BITE_FADE_PERIODS: f32 = 11.2;
/// Far from the middle of Bow Force the player wants a whistle or a scratch, and does not bite.
/// The bite fades from this share of the knob off its middle, over this much more.
pub(super) const BITE_REACH: f32 = 0.25;
pub(super) const BITE_REACH_FADE: f32 = 0.125;

/// Each stage's time constant as the bow lifts, and as the speed follows a slur's new velocity.
pub(super) const LIFT_S: f32 = 0.006;
pub(super) const SPEED_S: f32 = 0.012;

/// Before its first slip the string is silent. For this many periods the arm and the string hurry,
/// at up to this many times their pace, so that a low note is heard this soon after its key.
pub(super) const DRAW_PERIODS: f32 = 1.3;
pub(super) const MOST_PACE: usize = 3;
pub(super) const DRAW_S: f32 = 0.008;

/// How far the speed, as a share, and the pitch wander at full Variation.
pub(super) const SPEED_WANDER: f32 = 0.12;
pub(super) const PITCH_WANDER_ST: f32 = 0.05;
/// Each stage's time constant for that, and the factor that brings the smoothed noise back to a
/// deviation of about 1.
pub(super) const WANDER_S: f32 = 0.07;
pub(super) const WANDER_GAIN: f32 = 24.0;

/// The speed falls and rises at most by these shares in a period: the string cannot follow more.
pub(super) const MOST_FALL: f32 = 0.05;
pub(super) const MOST_RISE: f32 = 0.12;
/// In a swell the arm leans in, by this many times that share of Schelleng's maximum.
pub(super) const LEANING: f32 = 2.7;
/// A rise of less than this share in a period needs no leaning.
pub(super) const SLOW_SWELL: f32 = 0.01;
