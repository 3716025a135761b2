//! A blow as a raised cosine of force (Sonawane 2019, section 3.1), for mallets and the bachi.

use crate::STEP_S;
use bytemuck::Zeroable;
use core::f32::consts::TAU;

/// A shorter blow would fall between the samples, and lose its impulse.
const SHORTEST_S: f32 = 3.0 * STEP_S;
/// After so many, what bounces has come to rest.
const BOUNCES: u8 = 6;

#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Pulse {
    peak_n: f32,
    duration_s: f32,
    /// Negative while it waits.
    time_s: f32,
    /// The bounces that are still to come, the time to the next, and what each keeps of the last.
    bounces: u8,
    flight_s: f32,
    restitution: f32,
}

impl Pulse {
    /// A blow of `impulse` N·s that starts at the next step.
    pub(crate) fn new(impulse: f32, duration_s: f32) -> Self {
        let duration_s = duration_s.max(SHORTEST_S);
        Self {
            peak_n: 2.0 * impulse / duration_s,
            duration_s,
            ..Self::zeroed()
        }
    }

    /// The same blow from something that bounces: first after `flight_s`, and then ever sooner and
    /// more softly, by the factor `restitution`.
    pub(crate) fn bouncing(self, flight_s: f32, restitution: f32) -> Self {
        Self {
            bounces: BOUNCES,
            flight_s,
            restitution,
            ..self
        }
    }

    /// The same blow, `delay_s` later.
    pub(crate) fn after(self, delay_s: f32) -> Self {
        Self {
            time_s: self.time_s - delay_s,
            ..self
        }
    }

    #[inline(always)]
    pub(crate) fn is_pending(&self) -> bool {
        self.time_s < self.duration_s
    }

    fn has_landed(&self) -> bool {
        self.time_s > 0.0 || (self.flight_s > 0.0 && self.bounces < BOUNCES)
    }

    /// Moves on by a step, and returns the force.
    #[inline(always)]
    pub(crate) fn force(&mut self) -> f32 {
        if !self.is_pending() {
            return 0.0;
        }
        self.time_s += STEP_S;
        if self.time_s >= self.duration_s && self.bounces > 0 {
            self.bounces -= 1;
            self.time_s -= self.duration_s + self.flight_s;
            self.flight_s *= self.restitution;
            self.peak_n *= self.restitution;
        }
        let turns = self.time_s / self.duration_s;
        if turns > 0.0 && turns < 1.0 {
            0.5 * self.peak_n * (1.0 - libm::cosf(TAU * turns))
        } else {
            0.0
        }
    }
}

/// The blows on one spot: the latest, and one before it that is still ending.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Pulses {
    latest: Pulse,
    ending: Pulse,
}

impl Pulses {
    /// Adds `blow`, and tells whether it will land. Of a chord's blows only the strongest does.
    pub(crate) fn add(&mut self, blow: Pulse) -> bool {
        let Self { latest, ending } = self;
        if latest.has_landed() && !ending.is_pending() {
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
        self.latest.is_pending() || self.ending.is_pending()
    }

    /// Moves on by a step, and returns the force.
    #[inline(always)]
    pub(crate) fn force(&mut self) -> f32 {
        self.latest.force() + self.ending.force()
    }
}
