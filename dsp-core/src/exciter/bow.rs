//! A bow, with stick and slip solved in closed form.
//!
//! While the string slips at a speed s under the hair, the friction is
//! N·(μd + (μs − μd)·s0/(s0 + s)): the hyperbola of McIntyre, Schumacher and Woodhouse (1983). With
//! the string's own response that is a quadratic. Where it allows both stick and slip, the bow stays
//! as it was. The force always opposes the slip, so a still bow can only take energy.
//!
//! The scheme of Russo, Ducceschi and Bilbao (2023, (46)–(47)) is not used: its denominator passes
//! through zero on the falling side of the friction curve, at ordinary bow forces.

use crate::seam::Port;

/// μd/(μs − μd). It is almost nothing, as in the soft curve of Russo, Ducceschi and Bilbao: with
/// the 0.6 of real rosin, a low note takes 20 periods and more to settle.
const SLIDING: f32 = 0.0209;
/// The most of the force that passes to the twist's spring in a step. It is passive up to 2.
const MOST_WINDING: f32 = 0.5;

/// What the arm does in one sample.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Bowing {
    /// In m/s.
    pub speed: f32,
    /// N·(μs − μd).
    pub grip_n: f32,
    /// s0 in m/s: the slip at which half of the grip is lost.
    pub knee: f32,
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

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Bow {
    /// How fast the hair outran the string in the last step, in m/s; zero while it sticks.
    pub slip: f32,
    /// The force in the spring.
    wound_n: f32,
}

impl Bow {
    /// Moves on by a step, and returns the force on the string.
    #[inline(always)]
    pub(crate) fn force(&mut self, port: Port, bowing: Bowing) -> f32 {
        let mobility = port.mobility + bowing.yielding;
        // Speeds: the slip with no friction, the most of it that the grip can take up, and what
        // sliding friction leaves of it.
        let lag = bowing.speed - port.velocity + bowing.yielding * self.wound_n;
        let held = mobility * bowing.grip_n;
        let excess = lag.abs() - SLIDING * held;

        let breaks_away = excess > held;
        let keeps_slipping = self.slip * lag > 0.0;
        let mut slip = 0.0;
        if breaks_away || keeps_slipping {
            let knee = bowing.knee;
            let discriminant = (excess + knee) * (excess + knee) - 4.0 * held * knee;
            if discriminant > 0.0 {
                let root = 0.5 * (excess - knee + libm::sqrtf(discriminant));
                slip = root.max(0.0).min(lag.abs());
            }
        }
        self.slip = slip.copysign(lag);

        let force_n = (lag - self.slip) * (1.0 / mobility);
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
