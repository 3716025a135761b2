//! The loop itself: delay, fraction, stiffness and loss, for sixteen strings at once.

use super::{LEAST_FRACTION, WaveguideStrings};
use crate::math::{LANES, Lanes, Vector};
use crate::waveguide::design::{CAPACITY, SECTIONS};
use fearless_simd::{Simd, i32x16, prelude::*};

/// A string's samples are counted up to here, which is long after any pluck has entered.
const MOST_FILLED: i32 = 4 * CAPACITY as i32;

/// A place in the buffer that may move: its whole age, and the waves of that age and of the next.
#[derive(Clone, Copy)]
struct Tap<S: Simd> {
    age: i32x16<S>,
    waves: [Vector<S>; 2],
}

/// A delay as whole samples, and the coefficient of the allpass that makes up the rest.
struct SplitDelay<S: Simd> {
    whole: i32x16<S>,
    coefficient: Vector<S>,
}

impl WaveguideStrings {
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
        let mut read = split(delay, warp);
        let mut tap = self.tap(read.whole, filled);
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
                read = split(delay, warp);
                self.follow(&mut tap, read.whole, filled);
            } else {
                tap.waves = [self.read(read.whole, filled), tap.waves[0]];
            }
            let [newer, older] = tap.waves;
            // Each allpass is y = a·(x − y₁) + x₁, whose state stays valid as its taps move.
            let mut input_before = fraction_state;
            fraction_state = read.coefficient.mul_add(newer - fraction_state, older);
            let mut wave = fraction_state;
            for section in &mut sections {
                wave = allpass.mul_add(wave - *section, input_before);
                input_before = core::mem::replace(section, wave);
            }
            loss_state = pole.mul_add(loss_state - wave, wave);
            gain += self.gain.slope.load(simd);
            wave = loss_state * gain;
            if time < plucking {
                wave += self.triangles.at((filled + 1).to_float());
            }
            self.waves[self.head % CAPACITY].store(wave);
            if PICKUP {
                // The wave that travels the other way.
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
        self.filled = filled.min(MOST_FILLED).to_array();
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
}

#[inline(always)]
fn split<S: Simd>(delay: Vector<S>, warp: Vector<S>) -> SplitDelay<S> {
    let whole: i32x16<S> = (delay - LEAST_FRACTION).to_int();
    let fraction = delay - whole.to_float::<Vector<S>>();
    // Its phase delay is d + d·(1 − d²)·ω²/12.
    let fraction = (fraction.mul_add(fraction, -1.0) * warp).mul_add(fraction, fraction);
    let coefficient = (-fraction + 1.0) / (fraction + 1.0);
    SplitDelay { whole, coefficient }
}
