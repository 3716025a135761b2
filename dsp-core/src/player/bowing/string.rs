//! What a player must know of the string under the bow. All constants are voicing.

use crate::STEP_S;
use crate::designs::Habit;
use bytemuck::Zeroable;

/// The time in which rosin softens. Less lets aliases through, and more flattens the high keys.
const SOFTENING_S: f32 = 13e-6;
/// On the highest keys it is no more than this share of a period, or they would never slip.
const MOST_SOFTENING_PERIODS: f32 = 0.0115;

#[derive(Clone, Copy, Zeroable)]
pub(crate) struct BowedString {
    /// What it is meant to sound.
    pub(super) hz: f32,
    /// √(TρA), in kg/s.
    pub(super) impedance: f32,
    /// The factor on every speed of the stroke, and so on its forces. It changes only the level.
    pub scale: f32,
    pub(super) softening_s: f32,
    /// Whether it may take several samples' steps in one.
    pub(super) can_hurry: bool,
    pub habit: Habit,
    /// The least share of Schelleng's maximum with which a note is played.
    pub least_share: f32,
}

impl BowedString {
    /// A modal string, which takes several steps a sample and needs no bridge for them.
    pub(crate) fn modal(hz: f32, impedance: f32) -> Self {
        Self {
            hz,
            impedance,
            scale: 1.0,
            softening_s: SOFTENING_S.min(MOST_SOFTENING_PERIODS / hz),
            can_hurry: true,
            habit: Habit::default(),
            least_share: 0.0,
        }
    }

    /// A string that takes each step together with its bridge, and is bowed `scale` times as fast as usual.
    pub(crate) fn on_bridge(hz: f32, impedance: f32, scale: f32) -> Self {
        Self {
            hz,
            impedance,
            scale,
            // One step a sample cannot follow faster rosin.
            softening_s: STEP_S,
            can_hurry: false,
            habit: Habit::default(),
            least_share: 0.0,
        }
    }
}
