//! A bow, with stick and slip solved in closed form.
//!
//! While the string slips at a speed s under the hair, the friction is
//! N·(μd + (μs − μd)·s0/(s0 + s)): the hyperbola of McIntyre, Schumacher and Woodhouse (1983). With
//! the string's own response that is a quadratic. Where it allows both stick and slip, the bow stays
//! as it was. The force always opposes the slip, so a still bow can only take energy.
//!
//! The scheme of Russo, Ducceschi and Bilbao (2023, (46)–(47)) is not used: its denominator passes
//! through zero on the falling side of the friction curve, at ordinary bow forces.

use crate::RATE_HZ;
use crate::math::Point;

/// μd/(μs − μd). It is almost nothing, as in the soft curve of Russo, Ducceschi and Bilbao: with
/// the 0.6 of real rosin, a low note takes 20 periods and more to settle.
const SLIDING: f32 = 0.0209;

/// What the arm does.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Bowing {
    /// In m/s.
    pub speed: f32,
    /// N·(μs − μd).
    pub grip: f32,
    /// s0 in m/s: the slip at which half of the grip is lost.
    pub knee: f32,
    /// The string's twist and the hair give way as a spring and a dashpot side by side: the
    /// dashpot's mobility, and the share of the force that passes to the spring in a step.
    pub yielding: f32,
    pub winding: f32,
}

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Bow {
    /// How fast the hair outran the string in the last step; zero while it sticks.
    pub slip: f32,
    /// The force in the spring.
    wound: f32,
}

impl Bow {
    /// The force on the string.
    #[inline(always)]
    pub(crate) fn force(
        &mut self,
        string: Point<f32>,
        Bowing {
            speed,
            grip,
            knee,
            yielding,
            winding,
        }: Bowing,
    ) -> f32 {
        let mobility = string.compliance * RATE_HZ + yielding;
        let lag = speed - string.moved * RATE_HZ + yielding * self.wound;
        let held = mobility * grip;
        let excess = lag.abs() - SLIDING * held;
        let mut slip = 0.0;
        if excess > held || self.slip * lag > 0.0 {
            let discriminant = (excess + knee) * (excess + knee) - 4.0 * held * knee;
            if discriminant > 0.0 {
                slip = (0.5 * (excess - knee + libm::sqrtf(discriminant)))
                    .max(0.0)
                    .min(lag.abs());
            }
        }
        self.slip = slip.copysign(lag);
        let force = (lag - self.slip) * (1.0 / mobility);
        self.wound += winding * (force - self.wound);
        force
    }
}
