//! A surface whose grid can change while it rings: it fades out, starts again on the new grid, and
//! fades in.

use super::{Grid, Microphones, Surface};
use crate::STEP_S;
use crate::math::smoothstep;
use fearless_simd::Simd;

/// The length of each fade.
const FADE_S: f32 = 0.012;
/// How far below silence the level starts on a new grid, in fades: the jolt of being joined to what
/// still moves has then died away before it is heard.
const HOLD: f32 = 0.6;

#[derive(bytemuck::Zeroable)]
pub(crate) struct FadingSurface {
    pub surface: Surface,
    /// From 1 down to 0 as it leaves a grid, and back.
    level: f32,
    leaving: bool,
}

impl FadingSurface {
    /// Starts at rest on `grid`.
    pub(crate) fn lay(&mut self, grid: Grid, microphones: &Microphones) {
        self.surface.lay(grid, microphones);
        self.level = 1.0;
        self.leaving = false;
    }

    /// Heads for `grid`, and tells whether it has just arrived there, and must be tuned.
    pub(crate) fn seek(&mut self, grid: Grid, microphones: impl FnOnce() -> Microphones) -> bool {
        self.leaving = grid != self.surface.grid();
        let arrives = self.leaving && self.level <= 0.0;
        if arrives {
            self.lay(grid, &microphones());
            self.level = -HOLD;
        }
        arrives
    }

    /// The share of it that is heard, which dips as it changes its grid.
    #[inline(always)]
    pub(crate) fn presence(&self) -> f32 {
        smoothstep(self.level)
    }

    /// Moves on by a step. Returns what each microphone hears, in metres a sample.
    #[inline(always)]
    pub(crate) fn step<S: Simd>(&mut self, simd: S) -> [f32; 2] {
        self.step_in_air(simd, |_| 0.0, 0.0)
    }

    /// The same in `air`, which turns its mean displacement into a pressure times k²/ρH.
    /// The microphones also hear `behind_m` of something else that the air moves.
    #[inline(always)]
    pub(crate) fn step_in_air<S: Simd>(
        &mut self,
        simd: S,
        air: impl FnOnce(f32) -> f32,
        behind_m: f32,
    ) -> [f32; 2] {
        let [left, right] = self.surface.step(simd, air);
        let heard = [left + behind_m, right + behind_m];
        if !self.leaving && self.level >= 1.0 {
            return heard;
        }
        self.level = (self.level
            + if self.leaving {
                -STEP_S / FADE_S
            } else {
                STEP_S / FADE_S
            })
        .max(-HOLD);
        [
            heard[0] * smoothstep(self.level),
            heard[1] * smoothstep(self.level),
        ]
    }
}
