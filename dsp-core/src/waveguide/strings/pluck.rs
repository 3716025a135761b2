//! Geng's pluck: a string starts in a triangle, which enters the loop through its first period.

use super::WaveguideStrings;
use crate::math::{LANES, Lanes, Vector, vector};
use crate::waveguide::design::Design;
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};

/// The triangle in which a pluck leaves the string, with a rounded corner.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct PluckedShape {
    /// The force with which the string was held aside. With none, it starts at rest.
    pub force_n: f32,
    /// The samples that its corner takes to pass a point; zero leaves the string as it is.
    pub rounding: f32,
}

/// The shapes that are entering sixteen loops. Times are in samples.
#[derive(Zeroable)]
pub(super) struct Triangles {
    force_n: Lanes,
    /// 1 over the rounding.
    sharpness: Lanes,
    /// The corner's distance from the bridge, as a share of the string.
    place: Lanes,
    period: Lanes,
    /// The string's count of samples at the pluck.
    pub start: Lanes,
}

impl Triangles {
    /// The wave when the strings have counted `samples`: the steep side's slope, then the long side's.
    #[inline(always)]
    pub fn at<S: Simd>(&self, samples: Vector<S>) -> Vector<S> {
        let simd = samples.simd;
        let now = samples - self.start.load(simd);
        let sharpness = self.sharpness.load(simd);
        let place = self.place.load(simd);
        let period = self.period.load(simd);
        let begun = vector::smoothstep(now * sharpness);
        let past_corner = vector::smoothstep((now - place * period) * sharpness);
        let ended = vector::smoothstep((now - period) * sharpness);
        (ended - begun).mul_add(place, begun - past_corner) * self.force_n.load(simd)
    }
}

impl WaveguideStrings {
    /// Tunes the strings that have `shapes` to their lanes of `design`, and starts them afresh.
    #[inline(always)]
    pub(crate) fn pluck<S: Simd>(
        &mut self,
        simd: S,
        design: &Design,
        pickup_place: f32,
        shapes: &[PluckedShape; LANES],
    ) {
        self.adopt(simd, design);
        for (lane, shape) in shapes.iter().enumerate() {
            if shape.rounding > 0.0 {
                self.start(lane, shape, pickup_place);
            }
        }
    }

    fn start(&mut self, lane: usize, shape: &PluckedShape, pickup_place: f32) {
        let period = self.design.period.0[lane];
        for state in &mut self.section_states {
            state.0[lane] = 0.0;
        }
        self.fraction_state.0[lane] = 0.0;
        self.loss_state.0[lane] = 0.0;
        self.filled[lane] = 0;

        self.delay.jump(lane, self.goal_delay.0[lane]);
        self.gain.jump(lane, self.goal_gain.0[lane]);
        self.pickup.jump(lane, period * pickup_place);

        self.triangles.force_n.0[lane] = shape.force_n;
        self.triangles.sharpness.0[lane] = 1.0 / shape.rounding;
        self.triangles.place.0[lane] = self.design.pluck_place.0[lane];
        self.triangles.period.0[lane] = period;
        self.triangles.start.0[lane] = 0.0;
        let entered_after = (period + shape.rounding) as usize + 2;
        self.plucking = self.plucking.max(entered_after);
    }
}
