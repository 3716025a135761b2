//! A damped stiff string whose length is any real number of cells.
//!
//! Node 0 lies on the bridge. It has half a node's mass and no bending moment, and is free until a
//! joint holds it. With δ the second difference, the scheme of Lasickas (2020, section 3.3) is
//!
//! ```text
//! q = λ²·u + friction·v − μ²·δu,   (1 + σ0k)·v ← (1 − σ0k)·v + δq,   u ← u + v
//! ```
//!
//! The string ends a share α of a cell past its last node, which therefore hangs on a spring of
//! λ²/α instead of λ². The excess acts on a weighted mean of that node's past, present and next
//! place, and so is stable however small α gets. At α = 0 it pins the node and at α = 1 it vanishes,
//! so that nodes come and go unheard. Finger, slide, bend and tension are all this one mechanism.

mod contacts;
mod design;
mod end;
#[cfg(test)]
mod energy_tests;
mod kernel;
mod limits;

pub(crate) use design::{REACH, Scheme, StringDesign};
#[cfg(test)]
pub(super) use limits::END_SHARE;

use crate::STEP_S;
use crate::math::vector::{flat, flat_mut};
use crate::math::{Lanes, Vector};
use crate::seam::JointSide;
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};
use limits::VECTORS;

/// A change of T/h by more than this share in one tick is a leap: no knob moves it so fast.
const LEAP: f32 = 0.1;
/// A smaller change than this is only rounding.
const ROUNDING: f32 = 1e-6;
/// A slide squeezes or stretches the waves, and their force goes as 1/length. This share of that
/// change is taken back as a loss or a gain. Voicing: the move itself then hardly changes the level.
const SLIDE_COMPENSATION: f32 = 0.885;
/// The most gain in a step that this may take, which is a negative damping of 44/s.
const MOST_GAIN: f32 = 1e-3;

#[derive(Zeroable)]
pub(crate) struct FdtdString {
    /// Everything past the last node is zero, including a whole spare vector.
    u: [Lanes; VECTORS + 1],
    v: [Lanes; VECTORS + 1],
    /// The weight of each node's bending, from node 1 on: α at the last but one, and none beyond.
    /// It is kept for the last two vectors.
    bends: [Lanes; VECTORS],
    /// The scheme, divided by 1 + σ0k.
    scheme: Scheme,
    /// (1 − σ0k)/(1 + σ0k).
    keep: f32,
    cells: f32,
    goal_cells: f32,
    /// The cells by which the end moves in a sample.
    glide: f32,
    /// The vector that holds the last node.
    last: usize,
    /// The port's distance from the bridge, as a share of the string.
    pub port_place: f32,
    end: End,
}

/// For the nodes of the last vector: how far the usual force and the end spring move them.
#[derive(Zeroable)]
struct End {
    response: Lanes,
    spring: Lanes,
    /// Whether these are up to date.
    is_placed: bool,
}

/// Mean squares of the sideways force along a string, in N².
#[derive(Clone, Copy)]
pub(crate) struct ForceSquares {
    /// Of the force that its motion stands for.
    pub motion: f32,
    /// Of the force that its slope makes.
    slope: f32,
}

impl ForceSquares {
    /// It is in proportion to the string's energy.
    pub(crate) fn mean(self) -> f32 {
        0.5 * (self.motion + self.slope)
    }
}

impl FdtdString {
    /// Takes `scheme`, with `damper_per_s` of further loss, and glides toward `cells` over a tick.
    pub(crate) fn tune(&mut self, scheme: &Scheme, damper_per_s: f32, cells: f32) {
        let tension_before = self.scheme.tension;
        self.carry_over(scheme);
        let squeeze = self.aim_end(scheme, cells);
        let slide_drag = (SLIDE_COMPENSATION * squeeze).max(-MOST_GAIN);

        let drag = scheme.drag + damper_per_s * STEP_S + slide_drag;
        let scale = 1.0 / (1.0 + drag);
        self.scheme = Scheme {
            tension: scheme.tension * scale,
            stiffness: scheme.stiffness * scale,
            friction: scheme.friction * scale,
            drag,
            compliance: scheme.compliance * scale,
        };
        self.keep = 1.0 - 2.0 * drag * scale;
        self.end.is_placed &= tension_before == self.scheme.tension;
    }

    /// Fits the present motion to `scheme`. When the grid's wave speed changes, the forces in the
    /// string must not jump with it. In a leap it is the energy that must not rise, or a run of
    /// leaps would pump the string.
    fn carry_over(&mut self, scheme: &Scheme) {
        let slower = self.scheme.newtons_per_metre() / scheme.newtons_per_metre();
        let change = (slower - 1.0).abs();
        let scale = |field: &mut [Lanes], factor: f32| {
            flat_mut(&mut field[..=self.last])
                .iter_mut()
                .for_each(|x| *x *= factor)
        };
        if change > LEAP {
            let factor = slower
                .min(scheme.compliance / self.scheme.compliance)
                .min(1.0);
            scale(&mut self.u, factor);
            scale(&mut self.v, factor);
        } else if change > ROUNDING {
            scale(&mut self.u, slower);
        }
    }

    /// The end on the bridge.
    #[inline(always)]
    pub(crate) fn bridge_end(&self) -> JointSide<f32> {
        JointSide {
            moved_m: self.v[0].0[0],
            // Node 0 has half a node's mass.
            compliance: 2.0 * self.scheme.compliance,
        }
    }

    /// Ends the sample with the bridge's force on the string.
    #[inline(always)]
    pub(crate) fn push_bridge_end(&mut self, newtons: f32) {
        let metres = self.bridge_end().compliance * newtons;
        self.v[0].0[0] += metres;
        self.u[0].0[0] += metres;
    }

    #[inline(always)]
    pub(crate) fn force_squares<S: Simd>(&self, simd: S) -> ForceSquares {
        let mut motions = Vector::splat(simd, 0.0);
        let mut slopes = motions;
        for vector in 0..=self.last.min(VECTORS - 1) {
            let u = self.u[vector].load(simd);
            let v = self.v[vector].load(simd);
            let slope = u.slide::<1>(self.u[vector + 1].load(simd)) - u;
            motions = v.mul_add(v, motions);
            slopes = slope.mul_add(slope, slopes);
        }
        let Scheme {
            tension,
            compliance,
            ..
        } = self.scheme;
        let scale = tension / (compliance * compliance * self.cells);
        ForceSquares {
            motion: motions.reduce_sum() * scale,
            slope: slopes.reduce_sum() * scale * tension,
        }
    }

    /// The displacement at `along` of the way from the bridge, as the force T·u/L that holds it.
    pub(crate) fn shape(&self, along: f32) -> f32 {
        let cell = along * self.cells;
        let node = cell as usize;
        let u = flat(&self.u);
        let metres = u[node] + (u[node + 1] - u[node]) * (cell - node as f32);
        metres * self.scheme.newtons_per_metre() / self.cells
    }
}
