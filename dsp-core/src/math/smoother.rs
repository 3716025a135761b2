//! Smoothing at the tick rate.

use crate::TICK_S;

/// Two one-pole stages in a row: no overshoot, and no corner where a move begins.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable)]
pub(crate) struct Smoother([f32; 2]);

impl Smoother {
    /// It snaps to a target this near, relative to the target's size, so that moves end.
    const ARRIVED: f32 = 1e-5;

    pub(crate) fn at(value: f32) -> Self {
        Self([value; 2])
    }

    pub(crate) fn value(&self) -> f32 {
        self.0[1]
    }

    /// Moves one tick toward `target`, with `time_s` as each stage's time constant.
    #[inline]
    pub(crate) fn follow(&mut self, target: f32, time_s: f32) -> f32 {
        let share = TICK_S / (time_s + TICK_S);
        let near = Self::ARRIVED * (1.0 + target.abs());
        self.0[0] += share * (target - self.0[0]);
        self.0[1] += share * (self.0[0] - self.0[1]);
        if self.0.iter().all(|stage| (stage - target).abs() < near) {
            *self = Self::at(target);
        }
        self.value()
    }
}
