//! The loops of sixteen strings, one in each lane.

mod kernel;
mod port;
mod ring;
mod start;

use super::design::{CAPACITY, Design, SECTIONS};
use crate::TICK;
use crate::math::{LANES, Lanes, Vector, vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};
use kernel::Tap;
use port::PortState;
use ring::Ring;

/// Samples in the longest round trip from the pickup, which lies on the bridge's half of a string.
const HISTORY: usize = CAPACITY / 2;
/// The waves that are kept beyond a period: the fraction reads one, and a glide may read another.
const SPARE: usize = 3;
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

    /// Moves on by a sample.
    #[inline(always)]
    fn next<S: Simd>(&mut self, simd: S) -> Vector<S> {
        let value = self.value.load(simd) + self.slope.load(simd);
        self.value.store(value);
        value
    }

    fn jump(&mut self, lane: usize, value: f32) {
        self.value.0[lane] = value;
        self.slope.0[lane] = 0.0;
    }
}

#[derive(Zeroable)]
pub(crate) struct WaveguideStrings {
    /// Each wave is stored as the force in newtons that it makes on a rigid bridge.
    waves: Ring<CAPACITY>,
    /// The same as they left the bridge, which no port has touched.
    history: Ring<HISTORY>,
    delay: Ramps,
    gain: Ramps,
    /// The round trip from the pickup to the bridge.
    pickup: Ramps,
    tap: Tap,
    pickup_tap: Tap,
    /// The coefficients of the fractional delay, the stiffness sections and the loss.
    fraction: Lanes,
    allpass: Lanes,
    pole: Lanes,
    /// See `Filters`.
    warp: Lanes,
    /// The last outputs of those three filters.
    fraction_state: Lanes,
    section_states: [Lanes; SECTIONS],
    loss_state: Lanes,
    /// The highest wave since it was last taken.
    peak: Lanes,
    /// What the filters were made for, and the delay and gain that they lead to.
    design: Design,
    goal_delay: Lanes,
    goal_gain: Lanes,
    /// From the bridge, as a share of the string.
    pickup_places: Lanes,
    is_gliding: bool,
    /// Whether the delay has changed since it was parted into whole samples and a fraction.
    split_is_stale: bool,
    ports: [PortState; LANES],
}

impl WaveguideStrings {
    /// Makes the filters for `design`. Ringing strings head there from the next [`tune`](Self::tune).
    #[inline(always)]
    pub(crate) fn design<S: Simd>(&mut self, simd: S, design: &Design, pickup_places: Vector<S>) {
        self.pickup_places.store(pickup_places);
        if *design == self.design {
            return;
        }
        let filters = design.filters(simd);
        self.design = *design;
        self.goal_delay.store(filters.delay);
        self.goal_gain.store(filters.gain);
        self.warp.store(filters.warp);
        self.allpass.store(filters.allpass);
        self.pole.store(filters.pole);

        let longest = design.period.load(simd).reduce_max() as usize;
        self.waves.make_room(longest + SPARE);
        self.history.make_room(longest / 2 + SPARE);
    }

    /// Forgets how long its strings were. Each must then be designed and started.
    pub(crate) fn forget(&mut self) {
        self.waves.shrink();
        self.history.shrink();
        self.design = Design::zeroed();
        self.peak = Lanes::zeroed();
    }

    /// Glides to the design through the next tick. `has_pickup` tells whether that was read in the last one.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(&mut self, simd: S, has_pickup: bool) {
        self.delay.aim(self.goal_delay.load(simd));
        self.gain.aim(self.goal_gain.load(simd));
        self.is_gliding = self.delay.slope != Lanes::zeroed();
        self.split_is_stale = true;
        let pickup = self.design.period.load(simd) * self.pickup_places.load(simd);
        if !has_pickup {
            self.pickup.value.store(pickup);
        }
        self.pickup.aim(pickup);
    }

    /// Each string's highest wave since the last call.
    pub(crate) fn take_peaks(&mut self) -> [f32; LANES] {
        core::mem::replace(&mut self.peak, Lanes::zeroed()).0
    }

    /// One string's slope at `along` of the way from the bridge: the sum of both waves there.
    pub(crate) fn slope(&self, lane: usize, along: f32) -> f32 {
        let period = self.delay.value.0[lane];
        let wave = |share: f32| {
            let age = 1 + (share * period) as usize;
            self.waves.at(lane, age)
        };
        wave(0.5 * along) + wave(1.0 - 0.5 * along)
    }
}
