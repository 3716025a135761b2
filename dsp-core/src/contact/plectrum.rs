//! A pluck, as a force that builds and lets go. It can land on a string that still rings.

use crate::math::{Point, smoothstep};
use crate::{RATE_HZ, STEP_S};

/// One pluck.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Stroke {
    /// The force at which the string slips off.
    pub force_n: f32,
    /// The time for which it draws the string aside.
    pub draw_s: f32,
    /// The time that the string takes to slip off: the shorter, the brighter.
    pub slip_s: f32,
    /// The share of the force that comes as fast as it goes: the click of a hard edge.
    pub click: f32,
    /// The resistance in kg/s with which it stills the string while it holds it.
    pub grip: f32,
}

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Plectrum {
    stroke: Stroke,
    time_s: f32,
    /// The force of the last step, and of an earlier stroke that this one cut short.
    last_n: f32,
    inherited_n: f32,
}

impl Plectrum {
    pub(crate) fn start(&mut self, stroke: Stroke) {
        let inherited_n = if self.is_touching() { self.last_n } else { 0.0 };
        *self = Self {
            stroke: Stroke {
                slip_s: stroke.slip_s.max(STEP_S),
                ..stroke
            },
            time_s: 0.0,
            last_n: inherited_n,
            inherited_n,
        };
    }

    /// Holds a stroke that has just started back, so that it lets go no sooner than after `time_s`.
    pub(crate) fn wait_for(&mut self, time_s: f32) {
        self.time_s = (self.stroke.draw_s - time_s).min(0.0);
    }

    #[inline(always)]
    pub(crate) fn is_touching(&self) -> bool {
        self.time_s < self.stroke.draw_s + self.stroke.slip_s
    }

    /// Moves on by a step, and returns the force on the string.
    #[inline(always)]
    pub(crate) fn force(&mut self, string: Point<f32>) -> f32 {
        let Stroke {
            force_n,
            draw_s,
            slip_s,
            click,
            grip,
        } = self.stroke;
        self.time_s += STEP_S;
        let drawn = smoothstep(self.time_s / draw_s);
        let landed = smoothstep(self.time_s / slip_s);
        let holding = 1.0 - smoothstep((self.time_s - draw_s) / slip_s);
        self.last_n = holding
            * (force_n * (click * landed + (1.0 - click) * drawn)
                + self.inherited_n * (1.0 - drawn));
        // The grip closes gently, and acts on the movement that the force itself leaves.
        let resistance = grip * RATE_HZ * holding * smoothstep(4.0 * self.time_s / draw_s);
        (self.last_n - resistance * string.moved) / (1.0 + resistance * string.compliance)
    }
}
