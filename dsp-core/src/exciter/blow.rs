//! One blow on a string, by a plectrum, a finger or a hammer, for instruments that take any of them.

use super::hammer::{Hammer, Throw};
use super::pluck::{Pluck, Stroke};
use crate::seam::{Exciter, StringModel};
use bytemuck::Zeroable;
use core::f32::consts::PI;
use fearless_simd::Simd;
use num_complex::Complex32;

#[derive(Clone, Copy, Zeroable)]
#[repr(u8)]
pub(crate) enum Blow {
    Pluck(Stroke) = 0,
    /// At a string of so many kg/s.
    Hammer {
        throw: Throw,
        impedance: f32,
    },
}

impl Blow {
    /// The part of it that goes into a plane which has this `share` of it.
    pub(crate) fn share(self, share: f32) -> Self {
        match self {
            Self::Pluck(stroke) => Self::Pluck(Stroke {
                force_n: share * stroke.force_n,
                ..stroke
            }),
            // The felt is squeezed less in that plane, and must be stiffer to stay as briefly.
            Self::Hammer { throw, impedance } => Self::Hammer {
                throw: Throw {
                    speed: share * throw.speed,
                    stiffness: throw.stiffness / (share * share),
                    ..throw
                },
                impedance,
            },
        }
    }

    /// About how strongly it sounds partial `number`, at `hz`, from `place` of the way along the
    /// string. It is a force on the bridge, in newtons.
    pub(crate) fn amplitude(&self, place: f32, number: f32, hz: f32) -> f32 {
        let angle = PI * number * place;
        let force_n = match self {
            Self::Pluck(stroke) => stroke.force_n * stroke.spectrum(hz) * 2.0 / (PI * number),
            Self::Hammer { throw, impedance } => {
                // The wave that comes back from the nearer end holds the string against the hammer.
                let mobility = (1.0 - Complex32::cis(-2.0 * angle)) / (2.0 * impedance);
                let impulse = 2.0 * throw.mass_kg * throw.speed;
                4.0 * hz / number * impulse * throw.spectrum(hz, mobility)
            }
        };
        libm::sinf(angle) * force_n
    }
}

/// What gives blows. Zeroed, it is at rest.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Striker {
    pluck: Pluck,
    hammer: Hammer,
}

impl Striker {
    /// Starts `blow` in place of any that is under way.
    pub(crate) fn start(&mut self, blow: Blow) {
        match blow {
            Blow::Pluck(stroke) => {
                self.hammer = Hammer::zeroed();
                self.pluck.start(stroke);
            }
            Blow::Hammer { throw, .. } => {
                self.pluck = Pluck::zeroed();
                self.hammer = Hammer::thrown(throw);
            }
        }
    }

    /// The same on a string that a pluck has already drawn aside with its force.
    pub(crate) fn start_drawn(&mut self, blow: Blow) {
        self.start(blow);
        if let Blow::Pluck(stroke) = blow {
            self.pluck.start_drawn(stroke);
        }
    }

    /// Holds a blow that has just started back, so that it sounds no sooner than after `time_s`.
    pub(crate) fn wait_for(&mut self, time_s: f32) {
        if self.hammer.is_active() {
            self.hammer.wait_for(time_s);
        } else {
            self.pluck.wait_for(time_s);
        }
    }
}

impl Exciter for Striker {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.hammer.is_active() || self.pluck.is_active()
    }

    #[inline(always)]
    fn excite<S: Simd>(&mut self, simd: S, string: &mut impl StringModel) {
        if self.hammer.is_active() {
            self.hammer.excite(simd, string);
        } else {
            self.pluck.excite(simd, string);
        }
    }
}
