//! A string's motion along itself, which gives a loud bass note its clang.
//!
//! A swing y stretches the string. With ξ its motion along itself, its strain e = ξ′ + y′²/2 obeys
//! ë − c²e″ = q̈, where q = y′²/2 and c is the speed of lengthwise waves. Write y′ = Σ sₙ·cos(nπx/L), and
//! e and q in the same cosines. Then
//!
//! ```text
//! e₀ = q₀ = ¼ Σ sₙ²,    ëₖ + 2σėₖ + ωₖ²eₖ = q̈ₖ,    qₖ ≈ ½ Σ sₙ·sₙ₊ₖ,    ωₖ = kπc/L
//! ```
//!
//! and the bridge is pulled with ES·Σ eₖ. So the partials' sums 2fₙ and fₙ + fₙ₊ₖ sound, which on a stiff
//! string lie under its own: the *phantom partials*. The lengthwise modes ring too. Both grow as the square of the swing.
//!
//! This motion takes nothing from the swing, so it is only radiated and never pushes the plate.

use super::scale;
use crate::STEP_S;
use crate::designs::Soundboard;
use crate::math::{Ramp, Vector, pitch_hz, smoothstep};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::{Simd, prelude::*};

const MODES: usize = 2;
/// It fades out between these keys. Higher up it is faint, and its sums would pass half the sample rate.
const FADING_KEYS: [f32; 2] = [56.0, 64.0];
/// It fades in as its force grows between these shares of the swing's.
const HEARD_SHARES: [f32; 2] = [0.004, 0.008];

#[derive(Clone, Copy, Zeroable)]
struct Mode {
    /// As in a [bank](crate::modal::bank).
    u: f32,
    v: f32,
    w: f32,
    r_squared: f32,
}

impl Mode {
    /// Moves on by a step under qₖ, and returns eₖ.
    #[inline(always)]
    fn step(&mut self, stretch: f32) -> f32 {
        let before = self.v;
        self.v = self.r_squared * self.v - self.w * self.u + stretch;
        self.u += self.v;
        self.v - before
    }
}

/// Zeroed, it is at rest.
#[derive(Zeroable)]
pub(super) struct Lengthwise {
    modes: [Mode; MODES],
    /// The force on the board for each N² of the swing's on the bridge.
    per_newton: f32,
    /// The same, as far as it has faded in.
    gain: Ramp,
}

impl Lengthwise {
    /// Takes the `count` strings of the key at `pitch`. Tension does not move its modes.
    pub fn string(&mut self, design: &Soundboard, pitch: f32, count: usize) {
        let lengthwise = &design.lengthwise;
        let length_m = scale::length_m(design, pitch);
        let speed = design.scale.at(lengthwise.speeds, pitch);
        let swing_speed = 2.0 * length_m * pitch_hz(pitch);
        let tension_n = scale::impedance(design, pitch) * swing_speed;
        let [from, to] = FADING_KEYS;
        let heard = lengthwise.share * count as f32 * smoothstep((to - pitch) / (to - from));
        // A slope is a force over the tension T, and ES is T times the square of the speeds' ratio.
        self.per_newton = heard * (speed / swing_speed) * (speed / swing_speed) / tension_n;
        self.gain = Ramp::at(self.per_newton);
        for (index, mode) in self.modes.iter_mut().enumerate() {
            let hz = 0.5 * (index + 1) as f32 * speed / length_m;
            let r = libm::expf(-PI * hz / lengthwise.q * STEP_S);
            mode.r_squared = r * r;
            mode.w = 1.0 + r * r - 2.0 * r * libm::cosf(TAU * hz * STEP_S);
        }
    }

    /// Follows a swing that has this mean square force on the bridge.
    pub fn tick(&mut self, force_square: f32) {
        let share = 0.5 * self.per_newton * libm::sqrtf(force_square);
        let [from, to] = HEARD_SHARES;
        self.gain
            .turn_to(self.per_newton * smoothstep((share - from) / (to - from)));
    }

    pub fn is_heard(&self) -> bool {
        self.gain != Ramp::at(0.0)
    }

    /// Moves on by a step under the forces of the swing's lowest modes, and returns its own on the board.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, [low, high]: [Vector<S>; 2]) -> f32 {
        let none = Vector::splat(low.simd, 0.0);
        let even = low.mul_add(low, high * high);
        let first = low.mul_add(low.slide::<1>(high), high * high.slide::<1>(none));
        let second = low.mul_add(low.slide::<2>(high), high * high.slide::<2>(none));
        let strain = 0.25 * even.reduce_sum()
            + self.modes[0].step(0.5 * first.reduce_sum())
            + self.modes[1].step(0.5 * second.reduce_sum());
        self.gain.value * strain
    }
}
