//! A plectrum or a finger: a force that builds and lets go. It can land on a string that still rings.

use crate::STEP_S;
use crate::math::{Noise, smoothstep};
use crate::seam::{Exciter, Port, StringModel};
use core::f32::consts::PI;
use fearless_simd::Simd;
use num_complex::Complex32;

/// The time in which a fingertip draws a string aside. Voicing.
const FINGER_DRAW_S: f32 = 0.008;
/// The grip has closed after this share of the draw. Voicing.
const GRIP_CLOSES: f32 = 0.25;

/// The time of the slip, in time constants of the scrape's smoothing.
const SCRAPE_STAGES_IN_SLIP: f32 = 3.0;

/// One pluck. A plectrum's has a click and a grip, and a [finger's](Self::finger) has neither.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Stroke {
    /// The force at which the string slips off.
    pub force_n: f32,
    /// The time for which it draws the string aside.
    pub draw_s: f32,
    /// The time that the string takes to slip off: the shorter, the brighter.
    pub slip_s: f32,
    /// The share of the force that goes ever faster, as the cube of that time.
    pub snap: f32,
    /// The share of the force that comes as fast as it goes: the click of a hard edge.
    pub click: f32,
    /// The resistance with which it stills the string while it holds it.
    pub grip_kg_s: f32,
    /// The share by which the force wavers as the string scrapes toward the edge.
    pub roughness: f32,
    /// The seed of that noise.
    pub grain: u32,
}

impl Stroke {
    /// A fingertip's stroke.
    pub(crate) fn finger(force_n: f32, slip_s: f32) -> Self {
        Self {
            force_n,
            draw_s: FINGER_DRAW_S,
            slip_s,
            snap: 0.0,
            click: 0.0,
            grip_kg_s: 0.0,
            roughness: 0.0,
            grain: 0,
        }
    }

    /// How much of a stroke without a click lies at `hz`, beside a sudden step of its force.
    pub(crate) fn spectrum(&self, hz: f32) -> f32 {
        // A smooth step's own spectrum, beside a sudden one's.
        let smoothed = |length_s: f32| {
            let x = (PI * hz * length_s).max(0.1);
            3.0 * (libm::sinf(x) - x * libm::cosf(x)) / (x * x * x)
        };
        let drawn = Complex32::cis(PI * hz * (self.draw_s + self.slip_s)) * smoothed(self.draw_s);
        (drawn - smoothed(self.slip_s)).norm()
    }

    /// The same with a tip that a wave takes `crossing_s` to cross. A force that is spread so
    /// launches the same waves as one at a point that changes that much more slowly.
    pub(crate) fn widened(self, crossing_s: f32) -> Self {
        Self {
            slip_s: libm::hypotf(self.slip_s, crossing_s),
            ..self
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
    noise: Noise,
    /// The noise after each of two stages, which smooth it as the tip smooths the slip.
    scrape: [f32; 2],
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
            noise: Noise::seeded(stroke.grain.into()),
            scrape: [0.0; 2],
        };
    }

    /// Starts on a string that has already been drawn aside with the stroke's force.
    pub(crate) fn start_drawn(&mut self, stroke: Stroke) {
        self.start(stroke);
        self.inherited_n = stroke.force_n;
    }

    /// The next sample of noise, whose mean square is about 1.
    #[inline(always)]
    fn scrape(&mut self) -> f32 {
        let share = (SCRAPE_STAGES_IN_SLIP * STEP_S / self.stroke.slip_s).min(1.0);
        let white = self.noise.next() * libm::sqrtf(12.0 / share);
        self.scrape[0] += share * (white - self.scrape[0]);
        self.scrape[1] += share * (self.scrape[0] - self.scrape[1]);
        self.scrape[1]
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
        let slipped = ((self.time_s - stroke.draw_s) / stroke.slip_s).clamp(0.0, 1.0);
        let snapped = stroke.snap * slipped * slipped * slipped;
        let holding = 1.0 - (1.0 - stroke.snap) * smoothstep(slipped) - snapped;

        let scraping = stroke.roughness * drawn * self.scrape();
        let own_n =
            stroke.force_n * (stroke.click * landed + (1.0 - stroke.click) * drawn + scraping);
        let pull_n = holding * (own_n + self.inherited_n * (1.0 - drawn));
        self.pull_n = pull_n;

        let closed = smoothstep(self.time_s / (GRIP_CLOSES * stroke.draw_s));
        let resistance = stroke.grip_kg_s * holding * closed;
        // The grip resists the velocity that the string has once this very force has acted.
        string.step_with(simd, |port: Port| {
            (pull_n - resistance * port.velocity) / (1.0 + resistance * port.mobility)
        });
    }
}
