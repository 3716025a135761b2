//! A string in modal form that a contact can touch in every step.
//!
//! Each mode is a phasor, velocity + i·ω·displacement, which a step turns and shrinks by exactly
//! exp((iω − σ)k). A force is a kick to the velocities, and the contact feels the mean of before and
//! after, so that its work is exactly the change of energy. Retuning leaves that energy as it is.
//!
//! Forces are counted in units of twice the string's impedance, so a force of 1 launches a wave of
//! 1 m/s, and a bow means the same on every string.

use super::string_modes::CoupledString;
use crate::STEP_S;
use crate::math::{LANES, Lanes, Point, Vector, vector};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::{Simd, prelude::*};

/// Steps in a sample. With one, the slips of a high note lock to whole samples and detune it.
pub(crate) const SUBSTEPS: usize = 2;
pub(crate) const SUBSTEP_S: f32 = STEP_S / SUBSTEPS as f32;
const VECTORS: usize = 8;
/// The modes fade out toward this frequency, or toward the last of them, from this share of it.
/// None reaches the Nyquist frequency, so the output needs no filter.
const CEILING_HZ: f32 = 18_000.0;
const FADE_FROM: f32 = 0.6;

/// The decay rate of a mode after Valette, as in the paper, in 1/s.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(crate) struct Losses {
    /// What does not depend on frequency: a damper, and the air's viscosity.
    pub steady: f32,
    /// Times √ω: the air's boundary layer.
    pub air: f32,
    /// 1/Q of dislocations and of the string's ends.
    pub friction: f32,
    /// The loss factor of the share of the energy that lies in bending.
    pub viscoelastic: f32,
}

#[derive(Clone, Copy, Zeroable)]
struct Sixteen {
    velocity: Lanes,
    swing: Lanes,
    /// exp((iω − σ)k).
    turn: [Lanes; 2],
    /// The shape at the contact, and the force on the bridge.
    touch: Lanes,
    bridge: Lanes,
    /// βL, from which the next search starts.
    root: Lanes,
}

#[derive(Zeroable)]
pub(crate) struct ModalString {
    modes: [Sixteen; VECTORS],
    active: usize,
    /// The velocity that a unit force gives a mode in a step, and the contact's half of them all.
    kick: f32,
    mobility: f32,
    /// The last kick, which the next step begins by giving.
    pending: f32,
}

impl ModalString {
    /// Follows `string` and its `losses`, with the contact at `place` of the way from the bridge.
    #[inline(always)]
    pub(crate) fn tune<S: Simd>(
        &mut self,
        simd: S,
        string: &CoupledString,
        losses: &Losses,
        place: f32,
    ) {
        let top = (CEILING_HZ / string.frequency_hz).min((VECTORS * LANES) as f32);
        let active = (top as usize / LANES + 1).min(VECTORS);
        let mut squares = Vector::splat(simd, 0.0);
        for (index, modes) in self.modes.iter_mut().enumerate().take(active) {
            let numbers = Lanes::INDEX.load(simd) + (index * LANES + 1) as f32;
            if index >= self.active {
                *modes = Sixteen::zeroed();
                modes.root.store(numbers * PI);
            }
            let roots = string.roots(numbers, modes.root.load(simd));
            let bending = roots.x * roots.x * (string.inharmonicity / (PI * PI));
            let loss_factor =
                (bending / (bending + 1.0)).mul_add(losses.viscoelastic, losses.friction);
            let own = (roots.omega * 0.5).mul_add(
                loss_factor,
                roots.omega.sqrt().mul_add(losses.air, losses.steady),
            );
            let in_string = (Vector::splat(simd, 1.0) / roots.mass).min(1.0);
            let shrink = vector::exp(
                (-in_string + 1.0).mul_add(string.bridge.decay_per_s, own) * -SUBSTEP_S,
            );
            let angle = roots.omega * SUBSTEP_S;
            let half_sine = vector::sin_near((angle * 0.5).min(0.5 * PI));
            modes.turn[0].store((half_sine * half_sine).mul_add(-2.0, 1.0) * shrink);
            modes.turn[1].store(vector::sin(angle.min(PI)) * shrink);

            let height = (roots.omega * (1.0 / (TAU * CEILING_HZ)))
                .max(numbers * (1.0 / (VECTORS * LANES) as f32));
            let weight =
                vector::smoothstep((-height + 1.0) * (1.0 / (1.0 - FADE_FROM))) * in_string.sqrt();
            let touch = vector::sin(roots.x * (1.0 - place)) * weight;
            squares = touch.mul_add(touch, squares);
            modes.touch.store(touch);
            modes.bridge.store(vector::cos(roots.x) * weight * -0.5);
            modes.root.store(roots.x);
        }
        self.active = active;
        self.kick = 8.0 * string.frequency_hz * SUBSTEP_S;
        self.mobility = 0.5 * self.kick * squares.reduce_sum();
    }

    /// Moves on by a step. `contact` is given its point, over a whole sample, and returns a force.
    #[inline(always)]
    pub(crate) fn step<S: Simd>(&mut self, simd: S, contact: impl FnOnce(Point<f32>) -> f32) {
        let mut sum = Vector::splat(simd, 0.0);
        for modes in self.modes.iter_mut().take(self.active) {
            let cosine = modes.turn[0].load(simd);
            let sine = modes.turn[1].load(simd);
            let touch = modes.touch.load(simd);
            let velocity = touch.mul_add(self.pending, modes.velocity.load(simd));
            let swing = modes.swing.load(simd);
            let turned = velocity.mul_sub(cosine, swing * sine);
            modes.velocity.store(turned);
            modes.swing.store(velocity.mul_add(sine, swing * cosine));
            sum = turned.mul_add(touch, sum);
        }
        self.pending = self.kick
            * contact(Point {
                place: 0.0,
                moved: sum.reduce_sum() * STEP_S,
                compliance: self.mobility * STEP_S,
            });
    }

    /// The force on the bridge, as sixteen parts to be summed.
    #[inline(always)]
    pub(crate) fn bridge_force<S: Simd>(&self, simd: S) -> Vector<S> {
        let mut sum = Vector::splat(simd, 0.0);
        for modes in self.modes.iter().take(self.active) {
            sum = modes.swing.load(simd).mul_add(modes.bridge.load(simd), sum);
        }
        sum
    }

    /// The sum of the squares of the modes' amplitudes, in m²/s²: in proportion to the energy.
    #[inline(always)]
    pub(crate) fn energy<S: Simd>(&self, simd: S) -> f32 {
        let mut sum = Vector::splat(simd, 0.0);
        for modes in self.modes.iter().take(self.active) {
            let velocity = modes
                .touch
                .load(simd)
                .mul_add(self.pending, modes.velocity.load(simd));
            let swing = modes.swing.load(simd);
            sum = velocity.mul_add(velocity, swing.mul_add(swing, sum));
        }
        sum.reduce_sum()
    }

    /// The phase of the lowest mode, in radians.
    pub(crate) fn phase(&self) -> f32 {
        libm::atan2f(self.modes[0].swing.0[0], self.modes[0].velocity.0[0])
    }

    /// The displacement at `along` of the way from the bridge, in m/s of the lowest mode's swing.
    pub(crate) fn shape(&self, along: f32) -> f32 {
        let swings = self.modes[0].swing.0;
        let angle = PI * (1.0 - along);
        let mut sum = 0.0;
        let twice_cosine = 2.0 * libm::cosf(angle);
        let mut sines = [0.0, libm::sinf(angle)];
        for (number, swing) in (1..).zip(swings) {
            sum += swing * sines[1] / number as f32;
            sines = [sines[1], twice_cosine * sines[1] - sines[0]];
        }
        sum
    }
}
