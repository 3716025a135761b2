//! A blow as a raised cosine of force (Sonawane 2019, section 3.1), for mallets and the bachi.

use crate::STEP_S;
use core::f32::consts::TAU;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Pulse {
    peak_n: f32,
    duration_s: f32,
    /// Negative while it waits.
    time_s: f32,
}

impl Pulse {
    /// A blow of `impulse` N·s that starts after `delay_s`.
    pub(crate) fn new(impulse: f32, duration_s: f32, delay_s: f32) -> Self {
        let duration_s = duration_s.max(3.0 * STEP_S);
        Self { peak_n: 2.0 * impulse / duration_s, duration_s, time_s: -delay_s }
    }

    #[inline(always)]
    pub(crate) fn is_pending(&self) -> bool {
        self.time_s < self.duration_s
    }

    /// Whether `other` should take its place: it has not begun, and is the weaker.
    pub(crate) fn yields_to(&self, other: &Self) -> bool {
        self.time_s <= 0.0 && self.peak_n.abs() < other.peak_n.abs()
    }

    /// Moves on by a step, and returns the force.
    #[inline(always)]
    pub(crate) fn force(&mut self) -> f32 {
        if !self.is_pending() {
            return 0.0;
        }
        self.time_s += STEP_S;
        let turns = self.time_s / self.duration_s;
        if turns > 0.0 && turns < 1.0 { 0.5 * self.peak_n * (1.0 - libm::cosf(TAU * turns)) } else { 0.0 }
    }
}
