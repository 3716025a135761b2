//! A plectrum or a finger: a force that builds and lets go. It can land on a string that still rings.

use crate::STEP_S;
use crate::math::smoothstep;
use crate::seam::{Exciter, StringModel};
use fearless_simd::Simd;

/// The time in which a fingertip draws a string aside. Voicing.
const FINGER_DRAW_S: f32 = 0.008;
/// The grip has closed after this share of the draw. Voicing.
const GRIP_CLOSES: f32 = 0.25;

/// One pluck. A plectrum's has a click and a grip, and a [finger's](Self::finger) has neither.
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
    /// The resistance with which it stills the string while it holds it.
    pub grip_kg_s: f32,
}

impl Stroke {
    /// A fingertip's stroke.
    pub(crate) fn finger(force_n: f32, slip_s: f32) -> Self {
        Self {
            force_n,
            draw_s: FINGER_DRAW_S,
            slip_s,
            click: 0.0,
            grip_kg_s: 0.0,
        }
    }
}

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Pluck {
    stroke: Stroke,
    /// Since the stroke began; negative while it waits.
    time_s: f32,
    /// The pull in the last sample.
    pull_n: f32,
    /// The pull of an earlier stroke that this one cut short.
    inherited_n: f32,
}

impl Pluck {
    pub(crate) fn start(&mut self, stroke: Stroke) {
        let inherited_n = if self.is_active() { self.pull_n } else { 0.0 };
        *self = Self {
            stroke: Stroke {
                slip_s: stroke.slip_s.max(STEP_S),
                ..stroke
            },
            time_s: 0.0,
            pull_n: inherited_n,
            inherited_n,
        };
    }

    /// Holds a stroke that has just started back, so that it lets go no sooner than after `time_s`.
    pub(crate) fn wait_for(&mut self, time_s: f32) {
        self.time_s = (self.stroke.draw_s - time_s).min(0.0);
    }
}

impl Exciter for Pluck {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.time_s < self.stroke.draw_s + self.stroke.slip_s
    }

    #[inline(always)]
    fn excite<S: Simd>(&mut self, simd: S, string: &mut impl StringModel) {
        let stroke = self.stroke;
        self.time_s += STEP_S;
        let drawn = smoothstep(self.time_s / stroke.draw_s);
        let landed = smoothstep(self.time_s / stroke.slip_s);
        let holding = 1.0 - smoothstep((self.time_s - stroke.draw_s) / stroke.slip_s);

        let own_n = stroke.force_n * (stroke.click * landed + (1.0 - stroke.click) * drawn);
        let pull_n = holding * (own_n + self.inherited_n * (1.0 - drawn));
        self.pull_n = pull_n;

        let closed = smoothstep(self.time_s / (GRIP_CLOSES * stroke.draw_s));
        let resistance = stroke.grip_kg_s * holding * closed;
        // The grip resists the velocity that the string has once this very force has acted.
        string.step_with(simd, |port| {
            (pull_n - resistance * port.velocity) / (1.0 + resistance * port.mobility)
        });
    }
}
