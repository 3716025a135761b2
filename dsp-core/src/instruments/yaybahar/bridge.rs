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

use crate::STEP_S;
use crate::designs::BowedBridge;
use crate::math::HighPass;
use bytemuck::Zeroable;
use core::f32::consts::PI;
use num_complex::Complex32;

#[derive(Zeroable)]
pub(super) struct BridgeHill {
    design: BowedBridge,
    rocking: Resonance,
    bouncing: Resonance,
    mounting: HighPass,
}

impl BridgeHill {
    pub fn new(design: BowedBridge) -> Self {
        Self {
            design,
            rocking: Resonance::new(design.rocking_hz, design.rocking_q),
            bouncing: Resonance::new(design.bouncing_hz, design.bouncing_q),
            mounting: HighPass::zeroed(),
        }
    }

    /// Moves on by a sample.
    #[inline(always)]
    pub fn process(&mut self, force: f32) -> f32 {
        let rocking = self.rocking.process(force);
        let both = rocking + self.design.bouncing_share * (self.bouncing.process(force) - rocking);
        self.mounting.process(both, self.design.mounting_hz)
    }

    /// Its response where `z` is exp(iωk).
    pub fn response(&self, z: Complex32) -> Complex32 {
        let rocking = self.rocking.response(z);
        let both = rocking + self.design.bouncing_share * (self.bouncing.response(z) - rocking);
        both * HighPass::response(z, self.design.mounting_hz)
    }
}

/// A mass on a spring, stepped by the trapezoidal rule. Both states are forces, half a step ahead.
#[derive(Zeroable)]
struct Resonance {
    half_angle: f32,
    q: f32,
    solved: f32,
    momentum: f32,
    spring: f32,
}

impl Resonance {
    fn new(hz: f32, q: f32) -> Self {
        let half_angle = PI * hz * STEP_S;
        Self {
            half_angle,
            q,
            solved: 1.0 / (1.0 + half_angle * (half_angle + 1.0 / q)),
            ..Self::zeroed()
        }
    }

    fn response(&self, z: Complex32) -> Complex32 {
        let s = (z - 1.0) / ((z + 1.0) * self.half_angle);
        (s * s + s / self.q + 1.0).inv()
    }

    /// Moves on by a sample, and returns the force in the spring.
    #[inline(always)]
    fn process(&mut self, force: f32) -> f32 {
        let half_angle = self.half_angle;
        let momentum = self.solved * (self.momentum + half_angle * (force - self.spring));
        let spring = self.spring + half_angle * momentum;
        self.momentum = 2.0 * momentum - self.momentum;
        self.spring = 2.0 * spring - self.spring;
        spring
    }
}
