//! A bow, whose rosin softens as the string slides on it.
//!
//! The string sticks to the hair while that takes less force than
//!
//! ```text
//! N·(μd + (μs − μd)·(1 − θ)),   τ·θ' = |s|/(s0 + |s|) − θ
//! ```
//!
//! and else slips, at a speed s, against just that force. In steady sliding this is the hyperbola
//! of McIntyre, Schumacher and Woodhouse (1983). But the softening θ lags by τ, as rosin takes time
//! to warm and to cool. So the force never jumps, and a slip need not begin on a step of the grid.
//! The force always opposes the slip, so a still bow can only take energy.
//!
//! The scheme of Russo, Ducceschi and Bilbao (2023, (46)–(47)) is not used: its denominator passes
//! through zero on the falling side of the friction curve, at ordinary bow forces.

use crate::seam::Port;

/// μd/(μs − μd). It is almost nothing, as in the soft curve of Russo, Ducceschi and Bilbao: with
/// the 0.6 of real rosin, a low note takes 20 periods and more to settle.
const SLIDING: f32 = 0.038;
/// The most of the force that passes to the twist's spring in a step. It is passive up to 2.
const MOST_WINDING: f32 = 0.5;

/// What the arm does in one sample.
#[derive(Clone, Copy, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(crate) struct Bowing {
    /// In m/s. Its sign tells an up-bow from a down-bow.
    pub speed: f32,
    /// N·(μs − μd).
    pub grip_n: f32,
    /// s0 in m/s: the slip at which half of the grip is lost.
    pub knee: f32,
    /// τ.
    pub softening_s: f32,
    /// What the grain of the hair adds to the sliding friction just now, as a share of the grip.
    /// It acts only while the string slips, so its noise comes in pulses.
    pub roughness: f32,
    /// The string's twist and the hair yield as a spring and a dashpot side by side. This is the
    /// dashpot's mobility, in m/s per N.
    pub yielding: f32,
    /// The rate at which the force passes from that dashpot to the spring.
    pub winding_per_s: f32,
}

impl Bowing {
    /// The share of the force that passes to the spring in a step of `step_s`.
    #[inline(always)]
    fn winding(&self, step_s: f32) -> f32 {
        (self.winding_per_s * step_s).min(MOST_WINDING)
    }
}

/// `value` held between ±`limit`. Plain comparisons are one instruction each, and `clamp` could panic.
#[inline(always)]
fn within(value: f32, limit: f32) -> f32 {
    let value = if value < -limit { -limit } else { value };
    if value > limit { limit } else { value }
}

#[derive(Clone, Copy, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(crate) struct Bow {
    /// How fast the hair outran the string in the last step, in m/s; zero while it sticks.
    pub slip: f32,
    /// θ, from 0 to 1.
    softening: f32,
    /// The force in the spring.
    wound_n: f32,
}

impl Bow {
    /// Moves on by a step, and returns the force on the string.
    #[inline(always)]
    pub(crate) fn force(&mut self, port: Port, bowing: Bowing) -> f32 {
        let mobility = port.mobility + bowing.yielding;
        // The slip that there would be with no friction.
        let lag = bowing.speed + bowing.yielding * self.wound_n - port.velocity;
        let friction = 1.0 + SLIDING - self.softening * (1.0 - bowing.roughness);
        // Friction takes up as much of it as the grip allows.
        let held = within(lag, (bowing.grip_n * mobility * friction).max(0.0));
        let force_n = held * (1.0 / mobility);
        self.slip = lag - held;

        let steady = self.slip.abs() / (bowing.knee + self.slip.abs());
        self.softening +=
            port.step_s / (port.step_s + bowing.softening_s) * (steady - self.softening);
        self.wound_n += bowing.winding(port.step_s) * (force_n - self.wound_n);
        force_n
    }

    /// The energy in the spring.
    #[cfg(test)]
    pub(crate) fn energy_j(&self, bowing: Bowing, step_s: f32) -> f32 {
        let compliance = bowing.yielding * step_s / bowing.winding(step_s);
        0.5 * compliance * self.wound_n * self.wound_n
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bytemuck::Zeroable;

    /// The force after a while on a string that the hair outruns by `lag`, in m/s.
    fn force_n(lag: f32, roughness: f32) -> f32 {
        let port = Port {
            displacement_m: 0.0,
            compliance: 0.0,
            velocity: 0.2 - lag,
            mobility: 1.0,
            step_s: 1e-5,
        };
        let bowing = Bowing {
            speed: 0.2,
            grip_n: 0.5,
            knee: 0.1,
            softening_s: 13e-6,
            roughness,
            ..Bowing::zeroed()
        };
        let mut bow = Bow::zeroed();
        (0..100).fold(0.0, |_, _| bow.force(port, bowing))
    }

    #[test]
    fn steady_sliding_follows_the_hyperbola() {
        for lag in [0.6, 2.0, 10.0] {
            let force_n = force_n(lag, 0.0);
            let slip = lag - force_n;
            assert!((force_n - 0.5 * (SLIDING + 0.1 / (0.1 + slip))).abs() < 1e-5);
        }
    }

    #[test]
    fn the_grain_of_the_hair_is_felt_only_in_a_slip() {
        assert_eq!([force_n(0.3, 0.0), force_n(0.3, 0.5)], [0.3; 2]);
        assert!(force_n(2.0, 0.5) > 2.0 * force_n(2.0, 0.0));
    }
}
