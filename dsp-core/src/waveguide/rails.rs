//! The loops of sixteen strings, one in each lane.

use super::Design;
use crate::TICK;
use crate::math::vector::{self, flat};
use crate::math::{LANES, Lanes, Vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, i32x16, prelude::*};

/// Samples of both rails together; a power of two.
pub(super) const CAPACITY: usize = 4096;
/// Allpass sections for stiffness.
pub(super) const SECTIONS: usize = 4;
/// The fractional delay lies between this and one more, where its allpass neither rings nor errs.
const LEAST_FRACTION: f32 = 0.35;
/// The most that a delay changes in a sample, so that reading never goes back in time.
const MAX_GLIDE: f32 = 0.5;

/// The triangle in which a pluck leaves the string, with a rounded corner.
#[derive(Clone, Copy)]
pub(crate) struct Pluck {
    /// The force with which the string was held aside.
    pub force: f32,
    /// The samples that its corner takes to pass a point.
    pub rounding: f32,
}

/// A value and its change in each sample.
#[derive(Clone, Copy, Zeroable)]
struct Ramp {
    value: Lanes,
    slope: Lanes,
}

#[derive(Zeroable)]
pub(crate) struct Rails {
    waves: [Lanes; CAPACITY],
    delay: Ramp,
    gain: Ramp,
    /// The round trip from the pickup to the bridge.
    pickup: Ramp,
    warp: Lanes,
    allpass: Lanes,
    pole: Lanes,
    /// The last outputs of the fractional delay, the stiffness sections and the loss.
    fraction_state: Lanes,
    section_states: [Lanes; SECTIONS],
    loss_state: Lanes,
    /// Samples since the pluck, its force, 1/rounding, its place, and the period at that time.
    pluck: [Lanes; 5],
    /// The highest bridge force since it was last taken.
    peak: Lanes,
    /// What the filters were made for, and the delay and gain that they lead to.
    design: Design,
    goals: [Lanes; 2],
    /// Where the next sample goes.
    head: usize,
    /// Samples until the last pluck has entered whole.
    plucking: usize,
    gliding: bool,
}

impl Rails {
    /// Drops every string. What is left in the rails is cleared by the next pluck of each.
    pub(crate) fn forget(&mut self) {
        (self.delay, self.gain, self.pickup, self.pluck, self.peak, self.design) = Zeroable::zeroed();
        (self.fraction_state, self.section_states, self.loss_state) = Zeroable::zeroed();
        (self.plucking, self.gliding) = (0, false);
        // Untuned lanes read these, and would pass on a NaN that a failure left there.
        (0..LANES).for_each(|age| self.waves[self.head.wrapping_sub(age) % CAPACITY] = Lanes::zeroed());
    }

    /// Follows `design` and `pickup_place`, a share of the string, through the next tick.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(&mut self, simd: S, design: &Design, pickup_place: f32) {
        if *design != self.design {
            self.adopt(simd, design);
        }
        let pickup = design.period.load(simd) * pickup_place;
        let goals = [self.goals[0].load(simd), self.goals[1].load(simd), pickup];
        for (ramp, goal) in [&mut self.delay, &mut self.gain, &mut self.pickup].into_iter().zip(goals) {
            let gap = goal - ramp.value.load(simd);
            // Rounding leaves a ramp a little off its goal; there it is put right and stops.
            let arrived = gap.abs().simd_le(goal * 1e-5);
            ramp.value.store(arrived.select(goal, ramp.value.load(simd)));
            let slope = vector::clamp(gap / TICK as f32, -MAX_GLIDE, MAX_GLIDE);
            ramp.slope.store(arrived.select(Vector::splat(simd, 0.0), slope));
        }
        self.gliding = self.delay.slope != Lanes::zeroed();
    }

    #[inline(always)]
    fn adopt<S: Simd>(&mut self, simd: S, design: &Design) {
        let filters = design.filters(simd);
        self.design = *design;
        self.goals[0].store(filters.delay);
        self.goals[1].store(filters.gain);
        self.warp.store(filters.warp);
        self.allpass.store(filters.allpass);
        self.pole.store(filters.pole);
    }

    /// Brings one string to rest, tunes it to its lane of `design`, and plucks it.
    #[inline(always)]
    pub(crate) fn pluck<S: Simd>(&mut self, simd: S, lane: usize, design: &Design, pickup_place: f32, pluck: Pluck) {
        self.adopt(simd, design);
        let period = design.period.0[lane];
        for age in 1..period as usize + 4 {
            self.waves[self.head.wrapping_sub(age) % CAPACITY].0[lane] = 0.0;
        }
        let states = self.section_states.iter_mut().chain([&mut self.fraction_state, &mut self.loss_state]);
        states.for_each(|state| state.0[lane] = 0.0);
        let values = [self.goals[0].0[lane], self.goals[1].0[lane], period * pickup_place];
        for (ramp, value) in [&mut self.delay, &mut self.gain, &mut self.pickup].into_iter().zip(values) {
            (ramp.value.0[lane], ramp.slope.0[lane]) = (value, 0.0);
        }
        let values = [0.0, pluck.force, 1.0 / pluck.rounding, design.pluck_place.0[lane], period];
        self.pluck.iter_mut().zip(values).for_each(|(lanes, value)| lanes.0[lane] = value);
        self.plucking = self.plucking.max((period + pluck.rounding) as usize + 2);
    }

    /// Advances by a sample for each entry of `bridge`, which takes the force on the bridge. With
    /// `PICKUP`, `pickup` takes the string's velocity at the pickup, in the same unit.
    #[inline(always)]
    pub(crate) fn run<S: Simd, const PICKUP: bool>(
        &mut self,
        simd: S,
        bridge: &mut [Vector<S>],
        pickup: &mut [Vector<S>],
    ) {
        let (allpass, pole, warp) = (self.allpass.load(simd), self.pole.load(simd), self.warp.load(simd));
        let (mut delay, mut gain) = (self.delay.value.load(simd), self.gain.value.load(simd));
        let (mut fraction_state, mut loss_state) = (self.fraction_state.load(simd), self.loss_state.load(simd));
        let mut sections = [loss_state; SECTIONS];
        for (section, state) in sections.iter_mut().zip(&self.section_states) {
            *section = state.load(simd);
        }
        let mut peak = self.peak.load(simd);
        let (mut whole, mut coefficient) = split(delay, warp);
        let (mut newer, mut last_pickup) = (self.read(whole + 1), (i32x16::splat(simd, -1), peak));
        for (bridge, pickup) in bridge.iter_mut().zip(pickup) {
            let mut older = newer;
            if self.gliding {
                delay += self.delay.slope.load(simd);
                let before = whole;
                (whole, coefficient) = split(delay, warp);
                if !whole.simd_eq(before).all_true() {
                    older = self.read(whole + 1);
                }
            }
            newer = self.read(whole);
            // Each allpass is y = a·(x − y₁) + x₁, whose state stays valid as its taps move.
            let mut input_before = fraction_state;
            fraction_state = coefficient.mul_add(newer - fraction_state, older);
            let mut wave = fraction_state;
            for section in &mut sections {
                wave = allpass.mul_add(wave - *section, input_before);
                input_before = core::mem::replace(section, wave);
            }
            loss_state = pole.mul_add(loss_state - wave, wave);
            gain += self.gain.slope.load(simd);
            wave = loss_state * gain;
            if self.plucking > 0 {
                wave += self.triangle(simd);
            }
            self.waves[self.head % CAPACITY].store(wave);
            if PICKUP {
                *pickup = wave - self.returned(simd, &mut last_pickup);
            }
            self.head = (self.head + 1) % CAPACITY;
            (*bridge, peak) = (wave, peak.max(wave.abs()));
        }
        self.delay.value.store(delay);
        self.gain.value.store(gain);
        self.fraction_state.store(fraction_state);
        self.loss_state.store(loss_state);
        for (section, state) in sections.iter().zip(&mut self.section_states) {
            state.store(*section);
        }
        self.peak.store(peak);
    }

    /// Each lane's wave from `age` samples ago.
    #[inline(always)]
    fn read<S: Simd>(&self, age: i32x16<S>) -> Vector<S> {
        let rows = (i32x16::splat(age.simd, self.head as i32) - age).to_array();
        let mut waves = [0.0; LANES];
        for lane in 0..LANES {
            waves[lane] = self.waves[rows[lane] as usize % CAPACITY].0[lane];
        }
        Vector::load_array(age.simd, waves)
    }

    /// The wave on the other rail at the pickup. `last` keeps the age and the wave that it last read.
    #[inline(always)]
    fn returned<S: Simd>(&mut self, simd: S, last: &mut (i32x16<S>, Vector<S>)) -> Vector<S> {
        let age = self.pickup.value.load(simd) + self.pickup.slope.load(simd);
        self.pickup.value.store(age);
        let whole: i32x16<S> = age.to_int();
        let newer = self.read(whole);
        let older = if whole.simd_eq(last.0).all_true() { last.1 } else { self.read(whole + 1) };
        *last = (whole, newer);
        (older - newer).mul_add(age - whole.to_float::<Vector<S>>(), newer)
    }

    /// The next sample of the plucked shape: the steep side's slope, then the long side's.
    #[inline(always)]
    fn triangle<S: Simd>(&mut self, simd: S) -> Vector<S> {
        let [time, force, sharpness, place, period] = &mut self.pluck;
        let (sharpness, place, period) = (sharpness.load(simd), place.load(simd), period.load(simd));
        let now = time.load(simd) + 1.0;
        time.store(now);
        self.plucking -= 1;
        let (start, end) = (vector::smoothstep(now * sharpness), vector::smoothstep((now - period) * sharpness));
        let corner = vector::smoothstep((now - place * period) * sharpness);
        (end - start).mul_add(place, start - corner) * force.load(simd)
    }

    /// Each string's highest bridge force since the last call.
    pub(crate) fn take_peaks(&mut self) -> [f32; LANES] {
        core::mem::replace(&mut self.peak, Lanes::zeroed()).0
    }

    /// One string's slope at `along` of the way from the bridge: the sum of both rails there.
    pub(crate) fn slope(&self, lane: usize, along: f32) -> f32 {
        let period = self.delay.value.0[lane];
        let rail = |share: f32| {
            flat(&self.waves)[self.head.wrapping_sub(1 + (share * period) as usize) % CAPACITY * LANES + lane]
        };
        rail(0.5 * along) + rail(1.0 - 0.5 * along)
    }
}

/// A delay as whole samples and the coefficient of the allpass that makes up the rest.
#[inline(always)]
fn split<S: Simd>(delay: Vector<S>, warp: Vector<S>) -> (i32x16<S>, Vector<S>) {
    let whole: i32x16<S> = (delay - LEAST_FRACTION).to_int();
    let fraction = delay - whole.to_float::<Vector<S>>();
    // Its phase delay is d + d·(1 − d²)·ω²/12.
    let fraction = (fraction.mul_add(fraction, -1.0) * warp).mul_add(fraction, fraction);
    (whole, (-fraction + 1.0) / (fraction + 1.0))
}
