//! Times a bowed string's slips, which tell whether it is in Helmholtz motion.

use crate::{RATE_HZ, STEP_S};
use core::f32::consts::TAU;

/// A slip begins when the hair outruns the string by this many times its own speed, so that the
/// string runs backward; and ends when the string goes forward again at half the bow's speed.
const SLIP_BEGINS: f32 = 2.0;
const SLIP_ENDS: f32 = 0.5;
/// Slips that keep time to this share of a period are a note.
const STEADY: f32 = 0.1;
/// After this many periods with no new slip, the string counts as not slipping at all.
const LONGEST_PERIODS: f32 = 4.0;
/// The count stops at a second, so that it stays exact.
const LONGEST_SAMPLES: f32 = RATE_HZ;

/// Times are in samples.
#[derive(Clone, Copy, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(super) struct SlipTimer {
    /// 1 during a slip, and else 0.
    slipping: f32,
    /// Since a slip last began.
    since: f32,
    /// Between the last two slips, and between the two before.
    last_interval: f32,
    earlier_interval: f32,
}

impl SlipTimer {
    /// Takes the slip and the bow's speed in a step that lasts so many `samples`.
    #[inline(always)]
    pub fn watch(&mut self, slip: f32, speed: f32, samples: f32) {
        // Both are counted in the bow's direction.
        let slip = if speed < 0.0 { -slip } else { slip };
        let speed = speed.abs();
        self.since = (self.since + samples).min(LONGEST_SAMPLES);
        let was_slipping = self.slipping > 0.0;
        let threshold = if was_slipping { SLIP_ENDS } else { SLIP_BEGINS };
        let is_slipping = slip > threshold * speed;
        self.slipping = f32::from(is_slipping);
        // Sums in place of a branch, so that eight timers can run in one vector.
        let begins = f32::from(is_slipping && !was_slipping);
        self.earlier_interval += begins * (self.last_interval - self.earlier_interval);
        self.last_interval += begins * (self.since - self.last_interval);
        self.since -= begins * self.since;
    }

    /// How far a string that sounds `hz` has turned since it last slipped, in radians.
    pub fn phase(&self, hz: f32) -> f32 {
        TAU * hz * self.since * STEP_S
    }

    /// The last two intervals in periods of `hz`. A slip that is overdue lengthens the last.
    fn periods(&self, hz: f32) -> [f32; 2] {
        let last = self.last_interval.max(self.since);
        [last, self.earlier_interval].map(|samples| samples * hz * STEP_S)
    }

    /// Slips in a period of `hz`.
    pub fn per_period(&self, hz: f32) -> f32 {
        let [last, earlier] = self.periods(hz);
        if earlier == 0.0 || last > LONGEST_PERIODS {
            0.0
        } else {
            2.0 / (last + earlier)
        }
    }

    /// How far their spacing strays from a period of `hz`, as a share of it.
    pub fn roughness(&self, hz: f32) -> f32 {
        let [last, earlier] = self.periods(hz).map(|periods| (periods - 1.0).abs());
        last.max(earlier).min(1.0)
    }

    pub fn is_steady(&self, hz: f32) -> bool {
        self.roughness(hz) < STEADY
    }
}
