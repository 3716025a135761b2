//! The bachi as it stays on the skin after its blow, and damps it.

use crate::STEP_S;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Stay {
    /// From now until it lands, and until it has left.
    pub lands_s: f32,
    pub leaves_s: f32,
    /// Its resistance in kg/s, for each second that it still has to stay: the wrist lets go evenly.
    pub easing: f32,
}

impl Stay {
    #[inline(always)]
    pub fn is_pending(&self) -> bool {
        self.leaves_s > 0.0
    }

    /// Moves on by a step. Returns its force on a spot that would have `moved_m` without it, and that a
    /// newton moves by `compliance`.
    #[inline(always)]
    pub fn force(&mut self, moved_m: f32, compliance: f32) -> f32 {
        let resistance = if self.lands_s > 0.0 {
            0.0
        } else {
            self.easing * self.leaves_s
        };
        self.lands_s -= STEP_S;
        self.leaves_s -= STEP_S;
        -resistance * moved_m / (STEP_S + resistance * compliance)
    }
}
