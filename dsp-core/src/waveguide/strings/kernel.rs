//! The loop itself: delay, fraction, stiffness and loss, for sixteen strings at once.
//!
//! In each sample the waves [`arrive`](WaveguideStrings::arrive) at the bridge, and then
//! [`leave`](WaveguideStrings::leave) it.

use super::WaveguideStrings;
use super::ring::Ring;
use crate::math::{LANES, Lanes, Vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, i32x16, prelude::*};

/// The fractional delay lies between this and one more, where its allpass neither rings nor errs.
const LEAST_FRACTION: f32 = 0.35;

/// The part of `delay` that the buffer gives.
pub(super) fn whole_samples(delay: f32) -> usize {
    (delay - LEAST_FRACTION) as usize
}

/// A place in a buffer that may move: its whole age, and the waves of that age and of the next.
#[derive(Zeroable)]
pub(super) struct Tap {
    age: [i32; LANES],
    waves: [Lanes; 2],
}

impl Tap {
    pub fn start(&mut self, lane: usize, age: usize, wave: f32) {
        self.age[lane] = age as i32;
        self.waves.iter_mut().for_each(|waves| waves.0[lane] = wave);
    }

    /// Moves on by a sample at the same age, and returns the newer and the older wave.
    #[inline(always)]
    fn stay<S: Simd, const N: usize>(&mut self, simd: S, ring: &Ring<N>) -> [Vector<S>; 2] {
        self.keep([ring.read(simd, &self.age), self.waves[0].load(simd)])
    }

    /// The same as it moves to `age`. Only a lane whose age has fallen meets two new waves.
    #[inline(always)]
    fn follow<S: Simd, const N: usize>(
        &mut self,
        ring: &Ring<N>,
        age: i32x16<S>,
    ) -> [Vector<S>; 2] {
        let simd = age.simd;
        let before = i32x16::load_array(simd, self.age);
        self.age = age.to_array();
        let older = if age.simd_lt(before).any_true() {
            ring.read(simd, &(age + 1).to_array())
        } else {
            age.simd_eq(before)
                .select(self.waves[0].load(simd), self.waves[1].load(simd))
        };
        self.keep([ring.read(simd, &self.age), older])
    }

    #[inline(always)]
    fn keep<S: Simd>(&mut self, waves: [Vector<S>; 2]) -> [Vector<S>; 2] {
        self.waves[0].store(waves[0]);
        self.waves[1].store(waves[1]);
        waves
    }
}

/// y = a·x + x₁ − a·y₁, whose state stays valid as its taps move. The next filter waits for y, so
/// x is added last.
#[inline(always)]
fn allpass<S: Simd>(
    a: Vector<S>,
    input: Vector<S>,
    input_before: Vector<S>,
    output_before: Vector<S>,
) -> Vector<S> {
    a.mul_add(input, (-a).mul_add(output_before, input_before))
}

impl WaveguideStrings {
    /// Begins a sample. Returns the force that each string would put on a rigid bridge.
    #[inline(always)]
    pub(crate) fn arrive<S: Simd>(&mut self, simd: S) -> Vector<S> {
        let [newer, older] = if self.is_gliding || self.split_is_stale {
            let whole = self.split(simd);
            self.tap.follow(&self.waves, whole)
        } else {
            self.tap.stay(simd, &self.waves)
        };
        let mut input_before = self.fraction_state.load(simd);
        let mut wave = allpass(self.fraction.load(simd), newer, older, input_before);
        self.fraction_state.store(wave);
        let stiffness = self.allpass.load(simd);
        for state in &mut self.section_states {
            let output_before = state.load(simd);
            wave = allpass(stiffness, wave, input_before, output_before);
            state.store(wave);
            input_before = output_before;
        }
        wave = self
            .pole
            .load(simd)
            .mul_add(self.loss_state.load(simd) - wave, wave);
        self.loss_state.store(wave);
        wave * self.gain.next(simd)
    }

    /// Ends the sample with the waves that the bridge sends back: those that arrived, less 2Z times
    /// its velocity.
    #[inline(always)]
    pub(crate) fn leave<S: Simd>(&mut self, waves: Vector<S>) {
        self.waves.push(waves);
        self.history.push(waves);
        self.peak.store(self.peak.load(waves.simd).max(waves.abs()));
    }

    /// Each string's velocity at the pickup, times 2Z, as the wave that has just left the bridge
    /// less the one that travels the other way.
    #[inline(always)]
    pub(crate) fn at_pickup<S: Simd>(&mut self, simd: S) -> Vector<S> {
        let age = self.pickup.next(simd);
        let whole: i32x16<S> = age.to_int();
        let [newer, older] = self.pickup_tap.follow(&self.history, whole + 1);
        let fraction = age - whole.to_float::<Vector<S>>();
        self.history.newest(simd) - (older - newer).mul_add(fraction, newer)
    }

    /// Moves the delay on, and parts it into whole samples and the allpass that makes up the rest.
    #[inline(always)]
    fn split<S: Simd>(&mut self, simd: S) -> i32x16<S> {
        self.split_is_stale = false;
        let delay = self.delay.next(simd);
        let whole: i32x16<S> = (delay - LEAST_FRACTION).to_int();
        let fraction = delay - whole.to_float::<Vector<S>>();
        // Its phase delay is d + d·(1 − d²)·ω²/12.
        let excess = fraction.mul_add(fraction, -1.0) * self.warp.load(simd);
        let fraction = excess.mul_add(fraction, fraction);
        self.fraction.store((-fraction + 1.0) / (fraction + 1.0));
        whole
    }

    /// The energy of the string in `lane`, which must be lossless and have `impedance` kg/s.
    #[cfg(test)]
    pub(crate) fn energy_j(&self, lane: usize, impedance: f32) -> f64 {
        let of = |lanes: &Lanes| f64::from(lanes.0[lane]);
        let wave = |age: usize| f64::from(self.waves.at(lane, age));
        let mut squares: f64 = (1..=self.tap.age[lane] as usize)
            .map(|age| wave(age).powi(2))
            .sum();
        // An allpass holds (x₁ − a·y₁)²/(1 − a²).
        let mut input = of(&self.tap.waves[0]);
        let sections = self
            .section_states
            .iter()
            .map(|state| (&self.allpass, state));
        for (coefficient, output) in
            core::iter::once((&self.fraction, &self.fraction_state)).chain(sections)
        {
            squares +=
                (input - of(coefficient) * of(output)).powi(2) / (1.0 - of(coefficient).powi(2));
            input = of(output);
        }
        squares * f64::from(crate::STEP_S / (4.0 * impedance))
    }
}
