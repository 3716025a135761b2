//! Tunes a key as it is heard on the board, which pulls each of its partials.

use super::plate::Plate;
use crate::math::{Doublet, heard_sharpness};
use crate::modal::{Member, UnisonDesign};
use crate::player::Attack;
use core::f32::consts::TAU;
use fearless_simd::Simd;
use num_complex::Complex32;

/// The most that the tuning moves for all this: a quarter tone.
const MOST_SHARPNESS: f32 = 0.03;

/// A unison as two motions: the one that moves the bridge, and the one into which its mistuning turns that.
struct Motions {
    /// The sum of the squares of the members' couplings.
    coupling: f32,
    /// Shares of the frequency: how sharp the first motion is, and how fast the two trade energy.
    sharpness: f32,
    spread: f32,
    /// What a stroke gives each.
    start: [f32; 2],
}

impl Motions {
    fn of(members: &[Member]) -> Self {
        let sum = |term: &dyn Fn(&Member) -> f32| members.iter().map(term).sum::<f32>();
        let sharp = |member: &Member| 0.5 * (member.tightness - 1.0);
        let weight = |member: &Member| member.coupling * member.coupling;
        let coupling = sum(&weight);
        let sharpness = sum(&|member| weight(member) * sharp(member)) / coupling;
        let off = |member: &Member| sharp(member) - sharpness;
        let spread =
            libm::sqrtf(sum(&|member| weight(member) * off(member) * off(member)) / coupling);
        let together = sum(&|member| member.coupling * member.touch);
        let apart = sum(&|member| member.coupling * member.touch * off(member));
        Self {
            coupling,
            sharpness,
            spread,
            start: [together, apart / spread.max(f32::EPSILON)],
        }
    }
}

/// The strings of a key, where they stand and how they were sounded.
pub(super) struct Strung<'a> {
    pub design: &'a UnisonDesign,
    pub members: &'a [Member],
    pub attack: &'a Attack,
    pub node: usize,
}

impl Strung<'_> {
    /// The share by which its partials lie above the harmonics of the design's frequency, each
    /// counting as it is heard.
    #[inline(always)]
    pub fn sharpness<S: Simd>(&self, simd: S, plate: &Plate) -> f32 {
        let design = self.design;
        let motions = Motions::of(self.members);
        // A round trip takes 2ZY of a wave.
        let drain = -2.0 * design.frequency_hz * design.impedance * motions.coupling;
        let sharpness = heard_sharpness(
            design.frequency_hz,
            #[inline(always)]
            |number| {
                let harmonic_hz = number * design.frequency_hz;
                let stiffening =
                    (1.0 + design.inharmonicity * number * number) / (1.0 + design.inharmonicity);
                let hz = harmonic_hz * libm::sqrtf(stiffening);
                let decay_per_s =
                    design.decay_per_s + design.treble_decay_s * harmonic_hz * harmonic_hz;
                let own = Complex32::new(-decay_per_s, TAU * hz * motions.sharpness);
                let amplitude =
                    self.attack.blow.amplitude(self.attack.place, number, hz) * plate.radiation(hz);
                Doublet {
                    own: [
                        own + drain * plate.admittance(simd, self.node, hz),
                        own.conj(),
                    ],
                    shared: Complex32::new(0.0, TAU * hz * motions.spread),
                    start: motions.start,
                    heard: [amplitude.into(), Complex32::ZERO],
                    apart: hz / harmonic_hz - 1.0,
                }
            },
        );
        sharpness.clamp(-MOST_SHARPNESS, MOST_SHARPNESS)
    }
}
