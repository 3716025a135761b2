//! What the yaybahar's bridge passes on of the strings' force, to the body and to the springs.
//!
//! The top of a bridge rocks on its waist, and far higher it bounces on its legs. Each is a mass m on
//! a spring k with a loss r, and presses on the body with its share of
//!
//! ```text
//! F·k/(m·s² + r·s + k),   s = iω
//! ```
//!
//! So the rocking makes a hill with a steep fall above it, and the bouncing a far lower second one.
//!
//! All constants are voicing, beside recordings of a cello.

use crate::STEP_S;
use crate::math::HighPass;
use core::f32::consts::PI;

/// Each resonance, and its sharpness.
const ROCKING_HZ: f32 = 2_100.0;
const ROCKING_Q: f32 = 1.6;
const BOUNCING_HZ: f32 = 7_000.0;
const BOUNCING_Q: f32 = 1.7;
/// The share of the force that the bouncing carries.
const BOUNCING_SHARE: f32 = 0.3;
/// Below this frequency the neck moves as a whole, and passes on less and less of the force.
const MOUNTING_HZ: f32 = 390.0;

#[derive(bytemuck::Zeroable)]
pub(super) struct BridgeHill {
    rocking: Resonance,
    bouncing: Resonance,
    mounting: HighPass,
}

impl BridgeHill {
    /// Moves on by a sample.
    #[inline(always)]
    pub fn process(&mut self, force: f32) -> f32 {
        let rocking = self.rocking.process(force, ROCKING_HZ, ROCKING_Q);
        let bouncing = self.bouncing.process(force, BOUNCING_HZ, BOUNCING_Q);
        self.mounting
            .process(rocking + BOUNCING_SHARE * (bouncing - rocking), MOUNTING_HZ)
    }
}

/// A mass on a spring, stepped by the trapezoidal rule. Both states are forces, half a step ahead.
#[derive(bytemuck::Zeroable)]
struct Resonance {
    momentum: f32,
    spring: f32,
}

impl Resonance {
    /// Moves on by a sample, and returns the force in the spring.
    #[inline(always)]
    fn process(&mut self, force: f32, hz: f32, q: f32) -> f32 {
        let half_angle = PI * hz * STEP_S;
        let solved = 1.0 / (1.0 + half_angle * (half_angle + 1.0 / q));
        let momentum = solved * (self.momentum + half_angle * (force - self.spring));
        let spring = self.spring + half_angle * momentum;
        self.momentum = 2.0 * momentum - self.momentum;
        self.spring = 2.0 * spring - self.spring;
        spring
    }
}
