//! A hammer: a free mass behind a felt.

use crate::contact::Felt;
use crate::seam::{Exciter, Law, Port, StringModel};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::Simd;
use num_complex::Complex32;

/// It is caught after this long, even if it has not come away by then.
const LONGEST_FLIGHT_S: f32 = 0.1;

/// How a hammer arrives.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Throw {
    pub mass_kg: f32,
    /// In m/s. It is negative for one that comes from the other side.
    pub speed: f32,
    /// The felt's K in N/m³.
    pub stiffness: f32,
}

impl Throw {
    /// About how much of its force lies at `hz`, beside the lowest frequencies, on a string of this
    /// `mobility` there. The felt is taken for a spring as stiff as it gets.
    pub(crate) fn spectrum(&self, hz: f32, mobility: Complex32) -> f32 {
        let omega = TAU * hz;
        let squeezing_s2 = libm::sqrtf(self.mass_kg / self.stiffness) / self.speed.abs();
        let resisted = Complex32::new(0.0, omega * self.mass_kg) * mobility;
        1.0 / (resisted + 1.0 - omega * omega * squeezing_s2)
            .norm()
            .max(1.0)
    }
}

#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Hammer {
    felt: Felt,
    /// The felt's K in N/m³.
    stiffness: f32,
    /// In 1/kg.
    inverse_mass: f32,
    /// From where it first met the string, and where that was.
    displacement_m: f32,
    met_at_m: f32,
    /// In m/s, toward the string.
    velocity: f32,
    /// 1, or −1 if it pushes against the port's direction.
    side: f32,
    flight_left_s: f32,
    /// The time for which it is still held back.
    waiting_s: f32,
}

impl Hammer {
    /// A hammer that meets the string in the next step, wherever that then is.
    pub(crate) fn thrown(throw: Throw) -> Self {
        Self {
            felt: Felt::zeroed(),
            stiffness: throw.stiffness,
            inverse_mass: 1.0 / throw.mass_kg,
            displacement_m: 0.0,
            met_at_m: 0.0,
            velocity: throw.speed.abs(),
            side: throw.speed.signum(),
            flight_left_s: LONGEST_FLIGHT_S,
            waiting_s: 0.0,
        }
    }

    /// Holds one that has just been thrown back for `time_s`.
    pub(crate) fn wait_for(&mut self, time_s: f32) {
        self.waiting_s = time_s;
    }

    /// Moves on by a step, and returns the force on the string.
    #[inline(always)]
    fn force(&mut self, port: Port) -> f32 {
        if self.waiting_s > 0.0 {
            self.waiting_s -= port.step_s;
            return 0.0;
        }
        if self.flight_left_s == LONGEST_FLIGHT_S {
            self.met_at_m = port.displacement_m - port.velocity * port.step_s;
        }
        let mobility = self.inverse_mass * port.step_s;
        let free_m = self.displacement_m + self.velocity * port.step_s;
        let force_n = self.felt.force(
            free_m - self.side * (port.displacement_m - self.met_at_m),
            mobility * port.step_s + port.compliance,
            self.stiffness,
        );
        self.velocity -= mobility * force_n;
        self.displacement_m += self.velocity * port.step_s;

        // As a piano's backcheck does, catch it once it is clear of the string and falling back.
        let is_caught = force_n == 0.0 && self.velocity < 0.0;
        if is_caught {
            self.flight_left_s = 0.0;
        } else {
            self.flight_left_s -= port.step_s;
        }
        self.side * force_n
    }
}

impl Exciter for Hammer {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.flight_left_s > 0.0
    }

    #[inline(always)]
    fn excite<S: Simd>(&mut self, simd: S, string: &mut impl StringModel) {
        string.step_with(simd, Law(self, Self::force));
    }
}
