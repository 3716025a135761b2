//! The loops of sixteen strings, one in each lane.

use super::Design;
use crate::TICK;
use crate::math::{LANES, Lanes, Vector, vector};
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
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Pluck {
    /// The force with which the string was held aside.
    pub force: f32,
    /// The samples that its corner takes to pass a point; zero for no pluck.
    pub rounding: f32,
}

/// A value and its change in each sample.
#[derive(Clone, Copy, Zeroable)]
struct Ramp {
    value: Lanes,
    slope: Lanes,
}

/// A place on the rails that may move: its whole age, and the waves of that age and of the next.
#[derive(Clone, Copy)]
struct Tap<S: Simd> {
    age: i32x16<S>,
    waves: [Vector<S>; 2],
}

#[derive(Zeroable)]
pub(crate) struct WaveguideStrings {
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
    /// The pluck's force, 1/rounding, its place, and the period at that time.
    pluck: [Lanes; 4],
    /// Samples that each string has put in the rails since its pluck. What is older reads as zero.
    filled: [i32; LANES],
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

impl WaveguideStrings {
    /// Drops every string.
    pub(crate) fn forget(&mut self) {
        self.delay = Zeroable::zeroed();
        self.gain = Zeroable::zeroed();
        self.pickup = Zeroable::zeroed();
        self.pluck = Zeroable::zeroed();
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
        let pickup = design.period.load(simd) * pickup_place;
        let goals = [self.goals[0].load(simd), self.goals[1].load(simd), pickup];
        for (ramp, goal) in [&mut self.delay, &mut self.gain, &mut self.pickup]
            .into_iter()
            .zip(goals)
        {
            let gap = goal - ramp.value.load(simd);
            // Rounding leaves a ramp a little off its goal; there it is put right and stops.
            let arrived = gap.abs().simd_le(goal * 1e-5);
            ramp.value
                .store(arrived.select(goal, ramp.value.load(simd)));
            let slope = vector::clamp(gap / TICK as f32, -MAX_GLIDE, MAX_GLIDE);
            ramp.slope
                .store(arrived.select(Vector::splat(simd, 0.0), slope));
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

    /// Tunes the strings that have `plucks` to their lanes of `design`, and plucks them from rest.
    #[inline(always)]
    pub(crate) fn pluck<S: Simd>(
        &mut self,
        simd: S,
        design: &Design,
        pickup_place: f32,
        plucks: &[Pluck; LANES],
    ) {
        self.adopt(simd, design);
        for (lane, pluck) in plucks
            .iter()
            .enumerate()
            .filter(|(_, pluck)| pluck.rounding > 0.0)
        {
            let period = design.period.0[lane];
            let states = self
                .section_states
                .iter_mut()
                .chain([&mut self.fraction_state, &mut self.loss_state]);
            states.for_each(|state| state.0[lane] = 0.0);
            let values = [
                self.goals[0].0[lane],
                self.goals[1].0[lane],
                period * pickup_place,
            ];
            for (ramp, value) in [&mut self.delay, &mut self.gain, &mut self.pickup]
                .into_iter()
                .zip(values)
            {
                ramp.value.0[lane] = value;
                ramp.slope.0[lane] = 0.0;
            }
            let values = [
                pluck.force,
                1.0 / pluck.rounding,
                design.pluck_place.0[lane],
                period,
            ];
            self.pluck
                .iter_mut()
                .zip(values)
                .for_each(|(lanes, value)| lanes.0[lane] = value);
            self.filled[lane] = 0;
            self.plucking = self.plucking.max((period + pluck.rounding) as usize + 2);
        }
    }

    /// Advances by a sample for each entry of `bridge`, which takes the force on the bridge. With
    /// `PICKUP`, `pickup` takes the string's velocity at the pickup, in the same unit.
    #[inline(always)]
    pub(crate) fn run<S: Simd, const PICKUP: bool>(
        &mut self,
        simd: S,
        bridge: &mut [Lanes],
        pickup: &mut [Lanes],
    ) {
        let allpass = self.allpass.load(simd);
        let pole = self.pole.load(simd);
        let warp = self.warp.load(simd);
        let mut delay = self.delay.value.load(simd);
        let mut gain = self.gain.value.load(simd);
        let mut fraction_state = self.fraction_state.load(simd);
        let mut loss_state = self.loss_state.load(simd);
        let mut sections = [loss_state; SECTIONS];
        for (section, state) in sections.iter_mut().zip(&self.section_states) {
            *section = state.load(simd);
        }
        let mut peak = self.peak.load(simd);
        let mut filled = i32x16::load_array(simd, self.filled);
        let (mut whole, mut coefficient) = split(delay, warp);
        let mut tap = self.tap(whole, filled);
        let gliding = self.gliding;
        let mut pickup_age = self.pickup.value.load(simd);
        let mut pickup_tap = if PICKUP {
            self.tap(pickup_age.to_int(), filled)
        } else {
            tap
        };
        let plucking = self.plucking;
        self.plucking = plucking.saturating_sub(bridge.len());
        for (time, (bridge, pickup)) in bridge.iter_mut().zip(pickup).enumerate() {
            if gliding {
                delay += self.delay.slope.load(simd);
                (whole, coefficient) = split(delay, warp);
                self.follow(&mut tap, whole, filled);
            } else {
                tap.waves = [self.read(whole, filled), tap.waves[0]];
            }
            let [newer, older] = tap.waves;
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
            if time < plucking {
                wave += self.triangle((filled + 1).to_float());
            }
            self.waves[self.head % CAPACITY].store(wave);
            if PICKUP {
                // The wave on the other rail.
                pickup_age += self.pickup.slope.load(simd);
                self.follow(&mut pickup_tap, pickup_age.to_int(), filled);
                let [newer, older] = pickup_tap.waves;
                let fraction = pickup_age - pickup_tap.age.to_float::<Vector<S>>();
                pickup.store(wave - (older - newer).mul_add(fraction, newer));
            }
            self.head = (self.head + 1) % CAPACITY;
            filled += 1;
            bridge.store(wave);
            peak = peak.max(wave.abs());
        }
        self.delay.value.store(delay);
        self.gain.value.store(gain);
        self.pickup.value.store(pickup_age);
        self.fraction_state.store(fraction_state);
        self.loss_state.store(loss_state);
        for (section, state) in sections.iter().zip(&mut self.section_states) {
            state.store(*section);
        }
        self.peak.store(peak);
        self.filled = filled.min(2 * CAPACITY as i32).to_array();
    }

    /// Each lane's wave from `age` samples ago.
    #[inline(always)]
    fn read<S: Simd>(&self, age: i32x16<S>, filled: i32x16<S>) -> Vector<S> {
        let rows = (i32x16::splat(age.simd, self.head as i32) - age).to_array();
        let mut waves = [0.0; LANES];
        for lane in 0..LANES {
            waves[lane] = self.waves[rows[lane] as usize % CAPACITY].0[lane];
        }
        age.simd_le(filled).select(
            Vector::load_array(age.simd, waves),
            Vector::splat(age.simd, 0.0),
        )
    }

    /// The tap at `age`, as the last sample left it.
    #[inline(always)]
    fn tap<S: Simd>(&self, age: i32x16<S>, filled: i32x16<S>) -> Tap<S> {
        Tap {
            age,
            waves: [self.read(age + 1, filled), self.read(age + 2, filled)],
        }
    }

    /// Moves `tap` on by a sample, to `age`. Only a lane whose age has fallen meets two new waves.
    #[inline(always)]
    fn follow<S: Simd>(&self, tap: &mut Tap<S>, age: i32x16<S>, filled: i32x16<S>) {
        let older = if age.simd_lt(tap.age).any_true() {
            self.read(age + 1, filled)
        } else {
            age.simd_eq(tap.age).select(tap.waves[0], tap.waves[1])
        };
        *tap = Tap {
            age,
            waves: [self.read(age, filled), older],
        };
    }

    /// The plucked shape, `now` samples after the pluck: the steep side's slope, then the long side's.
    #[inline(always)]
    fn triangle<S: Simd>(&self, now: Vector<S>) -> Vector<S> {
        let [force, sharpness, place, period] = &self.pluck;
        let simd = now.simd;
        let sharpness = sharpness.load(simd);
        let place = place.load(simd);
        let period = period.load(simd);
        let start = vector::smoothstep(now * sharpness);
        let end = vector::smoothstep((now - period) * sharpness);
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
            let age = 1 + (share * period) as usize;
            if age <= self.filled[lane] as usize {
                self.waves[self.head.wrapping_sub(age) % CAPACITY].0[lane]
            } else {
                0.0
            }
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
