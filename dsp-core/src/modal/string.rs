//! A string in modal form that a contact can touch in every step.
//!
//! Each mode is a phasor, velocity + i·ω·displacement, which a step turns and shrinks by exactly
//! exp((iω − σ)k). A force is a kick to the velocities, and the contact feels the mean of before and
//! after, so that its work is exactly the change of energy. Retuning leaves that energy as it is.
//!
//! The modes are those of the string on its bridge's bar. A body under that bar moves it besides.

use super::string_modes::CoupledString;
use crate::STEP_S;
use crate::math::{LANES, Lanes, Vector, vector};
use crate::seam::{Contact, Port, StringModel};
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use core::ops::Range;
use fearless_simd::{Level, Simd, dispatch, prelude::*};

/// Steps in a sample, for a low string. A bow's friction changes within a few steps, and what they
/// cannot follow is heard between the partials. A high string needs more of them, and has fewer modes to pay for.
pub(super) const FEW_STEPS: usize = 2;
const VECTORS: usize = 8;
/// The modes fade out toward the ceiling, or toward the last of them, from this share of it.
const FADE_FROM: f32 = 0.6;
/// A bow needs this many modes to make a corner of, so on a high string the port feels more than are
/// heard. They stay under this frequency, which its steps can follow.
const FELT_MODES: f32 = 15.0;
const MOST_FELT_HZ: f32 = 80_000.0;
/// Stands in for the sin ωk of a mode so high that it has faded out, and may be divided by.
const LEAST_SINE: f32 = 1e-6;

/// How finely a string is worked out.
pub(crate) struct Resolution {
    /// No mode is heard above this. It lies under the Nyquist frequency, so the output needs no filter.
    pub ceiling_hz: f32,
    /// Across each of these bands the steps double. Within one a string keeps those that it has, so
    /// a vibrato does not change them.
    pub doubling_hz: [Range<f32>; 2],
}

impl Resolution {
    /// For a string that loses little of its treble.
    pub(crate) const FINE: Self = Self {
        ceiling_hz: 14_000.0,
        doubling_hz: [225.0..255.0, 1_400.0..1_600.0],
    };
}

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
    /// Times ω²: what a soft stop takes of the treble.
    pub treble_s: f32,
}

/// Sixteen modes.
#[derive(Clone, Copy, Zeroable)]
struct ModeVector {
    /// The phasor's real part, in m/s.
    velocity: Lanes,
    /// Its imaginary part: ω times the displacement, in m/s.
    swing: Lanes,
    /// The real and the imaginary part of exp((iω − σ)k).
    cosine: Lanes,
    sine: Lanes,
    /// The shape at the port.
    at_port: Lanes,
    /// The newtons on the bridge for each m/s of swing.
    bridge: Lanes,
    /// βL, from which the next search starts.
    root: Lanes,
}

#[derive(Zeroable)]
pub(crate) struct ModalString {
    modes: [ModeVector; VECTORS],
    active: usize,
    /// Steps in a sample, and the length of each.
    steps: usize,
    step_s: f32,
    /// k over a mode's mass: the m/s that a newton gives it in a step.
    kick: f32,
    /// Half of all the kicks at the port, in m/s per N.
    mobility: f32,
    /// With which it resists its bridge's motion within a sample, in kg/s.
    pub resistance: f32,
    /// The last kick in m/s, which the next step begins by giving.
    pending: f32,
}

/// The weight of a mode at this share of the highest.
#[inline(always)]
fn fade<S: Simd>(height: Vector<S>) -> Vector<S> {
    vector::smoothstep((-height + 1.0) * (1.0 / (1.0 - FADE_FROM)))
}

impl ModalString {
    /// Comes to rest. It must then be tuned.
    pub(crate) fn still(&mut self) {
        self.active = 0;
        self.steps = 0;
        self.pending = 0.0;
    }

    /// Follows `string` and its `losses`, with the port at `place` of the way from the bridge.
    pub(crate) fn tune(
        &mut self,
        level: Level,
        string: &CoupledString,
        losses: &Losses,
        place: f32,
        resolution: &Resolution,
    ) {
        dispatch!(level, simd => self.tune_modes(simd, string, losses, place, resolution));
    }

    #[inline(always)]
    fn tune_modes<S: Simd>(
        &mut self,
        simd: S,
        string: &CoupledString,
        losses: &Losses,
        place: f32,
        resolution: &Resolution,
    ) {
        let Resolution {
            ceiling_hz,
            ref doubling_hz,
        } = *resolution;
        let hz = string.frequency_hz;
        if self.steps == 0 || !doubling_hz.iter().any(|band| band.contains(&hz)) {
            self.steps = FEW_STEPS << doubling_hz.iter().filter(|band| hz >= band.end).count();
            self.step_s = STEP_S / self.steps as f32;
        }
        let felt_hz = ceiling_hz.max((FELT_MODES * hz).min(MOST_FELT_HZ));
        let top = (ceiling_hz / hz).min((VECTORS * LANES) as f32);
        let active = (top as usize / LANES + 1).min(VECTORS);
        let mut squares = Vector::splat(simd, 0.0);
        let mut bridge_squares = squares;
        for (index, modes) in self.modes.iter_mut().enumerate().take(active) {
            let numbers = Lanes::INDEX.load(simd) + (index * LANES + 1) as f32;
            if index >= self.active {
                *modes = ModeVector::zeroed();
                modes.root.store(numbers * PI);
            }
            let roots = string.roots(numbers, modes.root.load(simd));
            let bending = roots.x * roots.x * (string.inharmonicity / (PI * PI));
            let loss_factor =
                (bending / (bending + 1.0)).mul_add(losses.viscoelastic, losses.friction);
            let own = (roots.omega * 0.5).mul_add(
                loss_factor,
                roots.omega.sqrt().mul_add(
                    losses.air,
                    (roots.omega * roots.omega).mul_add(losses.treble_s, losses.steady),
                ),
            );
            let in_string = (Vector::splat(simd, 1.0) / roots.mass).min(1.0);
            let shrink = vector::exp(
                (-in_string + 1.0).mul_add(string.bridge.decay_per_s, own) * -self.step_s,
            );
            let angle = roots.omega * self.step_s;
            let half_sine = vector::sin_near((angle * 0.5).min(0.5 * PI));
            modes
                .cosine
                .store((half_sine * half_sine).mul_add(-2.0, 1.0) * shrink);
            modes.sine.store(vector::sin(angle.min(PI)) * shrink);

            let crowding = numbers * (1.0 / (VECTORS * LANES) as f32);
            let height = (roots.omega * (1.0 / (TAU * ceiling_hz))).max(crowding);
            let weight = fade(height) * in_string.sqrt();
            let felt =
                fade((roots.omega * (1.0 / (TAU * felt_hz))).max(crowding)) * in_string.sqrt();
            let at_port = vector::sin(roots.x * (1.0 - place)) * felt;
            squares = at_port.mul_add(at_port, squares);
            modes.at_port.store(at_port);
            let bridge = vector::cos(roots.x) * weight * -string.impedance;
            bridge_squares = bridge.mul_add(bridge, bridge_squares);
            modes.bridge.store(bridge);
            modes.root.store(roots.x);
        }
        self.active = active;
        // A mode has half the mass of the string, which is Z/2f.
        self.kick = 4.0 * string.frequency_hz * self.step_s / string.impedance;
        self.mobility = 0.5 * self.kick * squares.reduce_sum();
        self.resistance = 0.5 * self.kick * self.steps as f32 * bridge_squares.reduce_sum();
    }

    /// Moves on by one of a sample's steps.
    #[inline(always)]
    pub(super) fn substep<S: Simd>(&mut self, simd: S, contact: impl FnOnce(Port) -> f32) {
        let port = self.begin_step(simd);
        self.end_step(contact(port));
    }

    /// Its steps in a sample.
    pub(crate) fn steps(&self) -> usize {
        self.steps
    }

    /// The part of a step that comes before the contact.
    #[inline(always)]
    pub(crate) fn begin_step<S: Simd>(&mut self, simd: S) -> Port {
        let mut velocities = Vector::splat(simd, 0.0);
        let mut displacements = velocities;
        for modes in self.modes.iter_mut().take(self.active) {
            let cosine = modes.cosine.load(simd);
            let sine = modes.sine.load(simd);
            let at_port = modes.at_port.load(simd);
            let kicked = at_port.mul_add(self.pending, modes.velocity.load(simd));
            let swing_before = modes.swing.load(simd);
            let velocity = kicked.mul_sub(cosine, swing_before * sine);
            let swing = kicked.mul_add(sine, swing_before * cosine);
            modes.velocity.store(velocity);
            modes.swing.store(swing);
            velocities = velocity.mul_add(at_port, velocities);

            // The swing a step from now, over sin ωk in place of ωk. The centred difference of that
            // displacement is exactly the port's velocity, so a collision keeps the energy. For a
            // contact that reads only the velocity, the compiler drops this sum.
            let steps_of_travel = swing.mul_add(cosine / sine.max(LEAST_SINE), velocity);
            displacements = steps_of_travel.mul_add(at_port, displacements);
        }
        Port {
            displacement_m: displacements.reduce_sum() * self.step_s,
            compliance: 2.0 * self.mobility * self.step_s,
            velocity: velocities.reduce_sum(),
            mobility: self.mobility,
            step_s: self.step_s,
        }
    }

    /// Ends that step with the contact's force.
    #[inline(always)]
    pub(crate) fn end_step(&mut self, newtons: f32) {
        self.pending = self.kick * newtons;
    }

    /// The force on the bridge in newtons, as sixteen parts to be summed.
    #[inline(always)]
    pub(crate) fn bridge_force<S: Simd>(&self, simd: S) -> Vector<S> {
        let mut sum = Vector::splat(simd, 0.0);
        for modes in self.modes.iter().take(self.active) {
            sum = modes.swing.load(simd).mul_add(modes.bridge.load(simd), sum);
        }
        sum
    }

    /// Ends a sample in which its bridge has moved at `velocity`. It loses just the work that it did on that.
    #[inline(always)]
    pub(crate) fn yield_to<S: Simd>(&mut self, simd: S, velocity: f32) {
        let change = -velocity * self.kick * self.steps as f32;
        for modes in self.modes.iter_mut().take(self.active) {
            modes.swing.store(
                modes
                    .bridge
                    .load(simd)
                    .mul_add(change, modes.swing.load(simd)),
            );
        }
    }

    /// The sum of the squares of the modes' amplitudes, in m²/s²: in proportion to the energy.
    #[inline(always)]
    pub(crate) fn amplitude_squared<S: Simd>(&self, simd: S) -> f32 {
        let mut sum = Vector::splat(simd, 0.0);
        for modes in self.modes.iter().take(self.active) {
            let velocity = modes
                .at_port
                .load(simd)
                .mul_add(self.pending, modes.velocity.load(simd));
            let swing = modes.swing.load(simd);
            sum = velocity.mul_add(velocity, swing.mul_add(swing, sum));
        }
        sum.reduce_sum()
    }

    #[cfg(test)]
    pub(super) fn energy_j<S: Simd>(&self, simd: S) -> f32 {
        let mode_kg = self.step_s / self.kick;
        0.5 * mode_kg * self.amplitude_squared(simd)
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

impl StringModel for ModalString {
    #[inline(always)]
    fn step_with<S: Simd>(&mut self, simd: S, mut contact: impl Contact) {
        for _ in 0..self.steps {
            self.substep(
                simd,
                #[inline(always)]
                |port| contact.force(port),
            );
        }
    }
}
