//! The loops of sixteen strings, one in each lane.

mod kernel;
mod pluck;
#[cfg_attr(
    not(test),
    expect(
        dead_code,
        reason = "the instrument starts its strings in a plucked shape"
    )
)]
mod port;

pub(crate) use pluck::PluckedShape;

use super::design::{CAPACITY, Design, SECTIONS};
use crate::TICK;
use crate::math::{LANES, Lanes, Vector, vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};
use pluck::Triangles;
use port::PortState;

/// The fractional delay lies between this and one more, where its allpass neither rings nor errs.
const LEAST_FRACTION: f32 = 0.35;
/// The most that a delay changes in a sample, so that reading never goes back in time.
const MAX_GLIDE: f32 = 0.5;
/// Rounding leaves a ramp a little off its goal. Within this share, it is put right and stops.
const ARRIVED: f32 = 1e-5;

/// Sixteen values, and their changes in each sample.
#[derive(Clone, Copy, Zeroable)]
struct Ramps {
    value: Lanes,
    slope: Lanes,
}

impl Ramps {
    /// Heads for `goal`, to arrive after a tick.
    #[inline(always)]
    fn aim<S: Simd>(&mut self, goal: Vector<S>) {
        let simd = goal.simd;
        let value = self.value.load(simd);
        let gap = goal - value;
        let arrived = gap.abs().simd_le(goal * ARRIVED);
        let slope = vector::clamp(gap / TICK as f32, -MAX_GLIDE, MAX_GLIDE);
        self.value.store(arrived.select(goal, value));
        self.slope
            .store(arrived.select(Vector::splat(simd, 0.0), slope));
    }

    fn jump(&mut self, lane: usize, value: f32) {
        self.value.0[lane] = value;
        self.slope.0[lane] = 0.0;
    }
}

#[derive(Zeroable)]
pub(crate) struct WaveguideStrings {
    /// Each wave is stored as the force in newtons that it makes on the bridge.
    waves: [Lanes; CAPACITY],
    delay: Ramps,
    gain: Ramps,
    /// The round trip from the pickup to the bridge.
    pickup: Ramps,
    warp: Lanes,
    allpass: Lanes,
    pole: Lanes,
    /// The last outputs of the fractional delay, the stiffness sections and the loss.
    fraction_state: Lanes,
    section_states: [Lanes; SECTIONS],
    loss_state: Lanes,
    triangles: Triangles,
    /// Samples that each string has put in the buffer since it started. What is older reads as zero.
    filled: [i32; LANES],
    /// The highest bridge force since it was last taken.
    peak: Lanes,
    /// What the filters were made for, and the delay and gain that they lead to.
    design: Design,
    goal_delay: Lanes,
    goal_gain: Lanes,
    /// Where the next sample goes.
    head: usize,
    /// Samples until the last pluck has entered whole.
    plucking: usize,
    gliding: bool,
    ports: [PortState; LANES],
}

impl WaveguideStrings {
    /// Drops every string.
    pub(crate) fn forget(&mut self) {
        self.delay = Zeroable::zeroed();
        self.gain = Zeroable::zeroed();
        self.pickup = Zeroable::zeroed();
        self.triangles = Zeroable::zeroed();
        self.peak = Zeroable::zeroed();
        self.design = Zeroable::zeroed();
        self.fraction_state = Zeroable::zeroed();
        self.section_states = Zeroable::zeroed();
        self.loss_state = Zeroable::zeroed();
        self.filled = Zeroable::zeroed();
        self.plucking = Zeroable::zeroed();
        self.gliding = Zeroable::zeroed();
    }

    /// Follows `design` and `pickup_place`, a share of the string, through the next tick.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(&mut self, simd: S, design: &Design, pickup_place: f32) {
        if *design != self.design {
            self.adopt(simd, design);
        }
        self.delay.aim(self.goal_delay.load(simd));
        self.gain.aim(self.goal_gain.load(simd));
        self.pickup.aim(design.period.load(simd) * pickup_place);
        self.gliding = self.delay.slope != Lanes::zeroed();
    }

    #[inline(always)]
    fn adopt<S: Simd>(&mut self, simd: S, design: &Design) {
        let filters = design.filters(simd);
        self.design = *design;
        self.goal_delay.store(filters.delay);
        self.goal_gain.store(filters.gain);
        self.warp.store(filters.warp);
        self.allpass.store(filters.allpass);
        self.pole.store(filters.pole);
    }

    /// Each string's highest bridge force since the last call.
    pub(crate) fn take_peaks(&mut self) -> [f32; LANES] {
        core::mem::replace(&mut self.peak, Lanes::zeroed()).0
    }

    /// One string's slope at `along` of the way from the bridge: the sum of both waves there.
    pub(crate) fn slope(&self, lane: usize, along: f32) -> f32 {
        let period = self.delay.value.0[lane];
        let wave = |share: f32| {
            let age = 1 + (share * period) as usize;
            if age <= self.filled[lane] as usize {
                self.waves[self.head.wrapping_sub(age) % CAPACITY].0[lane]
            } else {
                0.0
            }
        };
        wave(0.5 * along) + wave(1.0 - 0.5 * along)
    }
}
