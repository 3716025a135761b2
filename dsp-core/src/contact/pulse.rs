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
        Self {
            peak_n: 2.0 * impulse / duration_s,
            duration_s,
            time_s: -delay_s,
        }
    }

    #[inline(always)]
    pub(crate) fn is_pending(&self) -> bool {
        self.time_s < self.duration_s
    }

    /// Moves on by a step, and returns the force.
    #[inline(always)]
    pub(crate) fn force(&mut self) -> f32 {
        if !self.is_pending() {
            return 0.0;
        }
        self.time_s += STEP_S;
        let turns = self.time_s / self.duration_s;
        if turns > 0.0 && turns < 1.0 {
            0.5 * self.peak_n * (1.0 - libm::cosf(TAU * turns))
        } else {
            0.0
        }
    }
}

/// The blows on one spot: the latest, and one before it that is still ending.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Pulses([Pulse; 2]);

impl Pulses {
    /// Adds `blow`, and tells whether it will land. Of a chord's blows only the strongest does.
    pub(crate) fn add(&mut self, blow: Pulse) -> bool {
        let [latest, ending] = &mut self.0;
        if latest.time_s > 0.0 && !ending.is_pending() {
            *ending = core::mem::replace(latest, blow);
        } else if !latest.is_pending() || latest.peak_n.abs() < blow.peak_n.abs() {
            *latest = blow;
        } else {
            return false;
        }
        true
    }

    #[inline(always)]
    pub(crate) fn is_pending(&self) -> bool {
        self.0.iter().any(Pulse::is_pending)
    }

    /// Moves on by a step, and returns the force.
    #[inline(always)]
    pub(crate) fn force(&mut self) -> f32 {
        self.0[0].force() + self.0[1].force()
    }
}
