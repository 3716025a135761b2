//! A surface whose grid can change while it rings.

use super::{Ears, Grid, Sheet, Surface};
use crate::STEP_S;
use crate::math::smoothstep;
use fearless_simd::Simd;

/// The old grid rings on alone and fades out for this long, while the new one fades in.
const CROSSFADE_S: f32 = 0.03;

#[derive(bytemuck::Zeroable)]
pub(crate) struct Board {
    surfaces: [Surface; 2],
    live: usize,
    /// The old surface's share, which falls from 1 to 0.
    fade: f32,
}

impl Board {
    /// Starts at rest on `grid`.
    pub(crate) fn lay(&mut self, grid: Grid, ears: &Ears) {
        self.surface_mut().lay(grid, ears);
        self.fade = 0.0;
    }

    /// Whether it may change its grid now.
    pub(crate) fn is_settled(&self) -> bool {
        self.fade == 0.0
    }

    /// Moves to a new surface on `grid`.
    pub(crate) fn regrid(&mut self, grid: Grid, ears: &Ears) {
        self.live ^= 1;
        self.lay(grid, ears);
        self.fade = 1.0;
    }

    pub(crate) fn tune(&mut self, sheet: &Sheet) {
        self.surface_mut().tune(sheet);
    }

    /// The surface that contacts touch.
    #[inline(always)]
    pub(crate) fn surface(&self) -> &Surface {
        &self.surfaces[self.live % 2]
    }

    #[inline(always)]
    pub(crate) fn surface_mut(&mut self) -> &mut Surface {
        &mut self.surfaces[self.live % 2]
    }

    /// Moves on by a step. Returns what each ear hears, in metres a sample.
    #[inline(always)]
    pub(crate) fn step<S: Simd>(&mut self, simd: S) -> [f32; 2] {
        let mut heard = self.surface_mut().step(simd);
        if self.fade > 0.0 {
            self.fade = (self.fade - STEP_S / CROSSFADE_S).max(0.0);
            let old = &mut self.surfaces[(self.live + 1) % 2];
            let old = simd.vectorize(
                #[inline(always)]
                || old.step(simd),
            );
            heard = core::array::from_fn(|ear| heard[ear] + smoothstep(self.fade) * (old[ear] - heard[ear]));
        }
        heard
    }
}
