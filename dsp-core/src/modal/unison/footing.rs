//! The bridge under each string of a unison, or each plane of a string.
//!
//! A round trip takes 2ZY of a wave, where Y is the admittance there. So a partial's decay rate rises
//! by 2f₁Z·Re Y, and its angular frequency falls by 2f₁Z·Im Y. The plate's grid gives all members one Y.
//! But a bridge is also a bar, whose bending waves come back to each pin after a way of its own:
//!
//! ```text
//! Y = Ȳ·(1 + R)/(1 − R),   R = ρ·exp(−iθ),   θ ∝ √f
//! ```
//!
//! With ρ under 1 its real part is positive, so it only takes energy. It moves each partial of each
//! member differently: some pairs beat fast, some slowly and some not at all, and a few partials die early.

use super::{Member, Unison, UnisonDesign, numbers};
use crate::STEP_S;
use crate::math::{LANES, Lanes, Vector, vector};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::{Simd, prelude::*};

/// θ over the root of the frequency, which puts the bar's resonances 40 Hz apart at 1 kHz, and the
/// share by which each further member's way is longer. Voicing.
const TURNING: f32 = 10.0;
const LONGER_WAY: f32 = 0.137;
/// The most by which a partial's frequency moves, as a share: 3.5 cents. Nearer to a resonance, the string would share it.
const MOST_SHARPNESS: f32 = 0.002;

#[derive(Clone, Copy)]
pub(crate) struct Footing {
    /// Ȳ at 1 kHz, in m/s per N. It rises with the frequency, as that of a spring does.
    pub admittance: f32,
    /// ρ.
    pub echo: f32,
    /// The factor on θ at this unison's place.
    pub way: f32,
}

/// What that does to sixteen modes of one member. Zeroed, it does nothing.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Pulled {
    /// The share by which they are sharp, and the σk that they have besides.
    sharpness: Lanes,
    pub decay: Lanes,
}

impl Pulled {
    /// The w and the r² of modes that would else have these.
    #[inline(always)]
    pub fn poles<S: Simd>(&self, w: Vector<S>, r_squared: Vector<S>) -> (Vector<S>, Vector<S>) {
        let r = -self.decay.load(w.simd) + 1.0;
        let tightness = self.sharpness.load(w.simd).mul_add(2.0, 1.0);
        (w * tightness * r, r_squared * r * r)
    }
}

impl<const MEMBERS: usize, const PARTS: usize> Unison<MEMBERS, PARTS> {
    /// Stands strings of `design` on `footing`, from when they are next tuned. They keep it through a bend.
    #[inline(always)]
    pub(crate) fn stand<S: Simd>(&mut self, simd: S, design: &UnisonDesign, footing: Footing) {
        let Footing { echo, .. } = footing;
        let ideal_hz = design.frequency_hz / libm::sqrtf(1.0 + design.inharmonicity);
        let drain = 2.0 * ideal_hz * design.impedance * footing.admittance;
        for (part, pulls) in self.pulled.iter_mut().enumerate() {
            let number = numbers(simd, part);
            let hz =
                number * ideal_hz * (number * number).mul_add(design.inharmonicity, 1.0).sqrt();
            let hz = hz.min(design.highest_hz);
            let khz = hz * 1e-3;
            for (member, pulled) in pulls.iter_mut().enumerate() {
                let way = footing.way * (1.0 + LONGER_WAY * member as f32);
                let angle = hz.sqrt() * (TURNING * way);
                let per_s =
                    khz * drain / vector::cos(angle).mul_add(-2.0 * echo, 1.0 + echo * echo);
                let sharpness = per_s * vector::sin(angle) * (2.0 * echo / TAU) / hz;
                pulled
                    .sharpness
                    .store(vector::clamp(sharpness, -MOST_SHARPNESS, MOST_SHARPNESS));
                let decay_per_s = (per_s * (1.0 - echo * echo)).min(hz * (TAU * MOST_SHARPNESS));
                pulled.decay.store(decay_per_s * STEP_S);
            }
        }
    }

    /// The members as partial `number` has them, which is one of the first sixteen, and the decay rate that their footing adds to each.
    pub(crate) fn members_in(&self, number: usize) -> [(Member, f32); MEMBERS] {
        let lane = number.saturating_sub(1) % LANES;
        core::array::from_fn(|index| {
            let (member, pulled) = (self.members[index], &self.pulled[0][index]);
            let tightness = member.tightness * (1.0 + 2.0 * pulled.sharpness.0[lane]);
            (
                Member {
                    tightness,
                    ..member
                },
                pulled.decay.0[lane] / STEP_S,
            )
        })
    }
}
