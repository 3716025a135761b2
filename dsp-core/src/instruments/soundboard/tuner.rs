//! Tunes a key as it is heard on the board, which pulls each of its partials.

use super::plate::Plate;
use super::scale::{MOST_STRINGS, PARTS};
use crate::math::{Doublet, heard_sharpness};
use crate::modal::{Member, Unison, UnisonDesign};
use crate::player::Attack;
use core::f32::consts::TAU;
use fearless_simd::Simd;
use num_complex::Complex32;

/// The most that the tuning moves for all this: a quarter tone.
const MOST_SHARPNESS: f32 = 0.03;

/// One partial of a unison as two motions: the one that moves the bridge, and the one into which its mistuning turns that.
struct Motions {
    /// The sum of the squares of the members' couplings.
    coupling: f32,
    /// As in a [`Doublet`], without the plate and the strings' own losses.
    own: [Complex32; 2],
    shared: Complex32,
    start: [f32; 2],
}

impl Motions {
    /// For a partial at `hz`, where each of the `members` has a decay rate of its own besides.
    fn of(members: &[(Member, f32)], hz: f32) -> Self {
        let sharp = |member: &Member| 0.5 * (member.tightness - 1.0);
        let sum = |term: &dyn Fn(&Member) -> f32| {
            members.iter().map(|(member, _)| term(member)).sum::<f32>()
        };
        let weight = |member: &Member| member.coupling * member.coupling;
        let coupling = sum(&weight);
        let sharpness = sum(&|member| weight(member) * sharp(member)) / coupling;
        let off = |member: &Member| sharp(member) - sharpness;
        let spread =
            libm::sqrtf(sum(&|member| weight(member) * off(member) * off(member)) / coupling);
        let apart = |member: &Member| off(member) / spread.max(f32::EPSILON);
        let rate = |share: &dyn Fn(&Member) -> f32| {
            let term = |(member, decay_per_s): &(Member, f32)| {
                weight(member)
                    * share(member)
                    * Complex32::new(-decay_per_s, TAU * hz * sharp(member))
            };
            members.iter().map(term).sum::<Complex32>() / coupling
        };
        Self {
            coupling,
            own: [
                rate(&|_| 1.0),
                rate(&|member| apart(member) * apart(member)),
            ],
            shared: rate(&apart),
            start: [
                sum(&|member| member.coupling * member.touch),
                sum(&|member| member.coupling * member.touch * apart(member)),
            ],
        }
    }
}

/// The strings of a key, where they stand and how they were sounded.
pub(super) struct Strung<'a> {
    pub design: &'a UnisonDesign,
    pub model: &'a Unison<MOST_STRINGS, PARTS>,
    pub attack: &'a Attack,
    pub node: usize,
    pub pans: [f32; 2],
}

impl Strung<'_> {
    /// The share by which its partials lie above the harmonics of the design's frequency, each
    /// counting as it is heard.
    #[inline(always)]
    pub fn sharpness<S: Simd>(&self, simd: S, plate: &Plate) -> f32 {
        let design = self.design;
        let heard = plate.heard(simd.level(), self.node, self.pans);
        let sharpness = heard_sharpness(
            design.frequency_hz,
            #[inline(always)]
            |number| {
                let harmonic_hz = number * design.frequency_hz;
                let stiffening =
                    (1.0 + design.inharmonicity * number * number) / (1.0 + design.inharmonicity);
                let hz = harmonic_hz * libm::sqrtf(stiffening);
                let members = self.model.members_in(number as usize);
                let motions =
                    Motions::of(&members[..self.model.member_count.min(MOST_STRINGS)], hz);
                // A round trip takes 2ZY of a wave.
                let drain = -2.0 * design.frequency_hz * design.impedance * motions.coupling;
                let decay_per_s =
                    design.decay_per_s + design.treble_decay_s * harmonic_hz * harmonic_hz;
                let amplitude = self.attack.blow.amplitude(self.attack.place, number, hz)
                    * heard(hz).amplitude();
                Doublet {
                    own: [
                        motions.own[0] - decay_per_s
                            + drain * plate.admittance(simd, self.node, hz),
                        motions.own[1] - decay_per_s,
                    ],
                    shared: motions.shared,
                    start: motions.start,
                    heard: [amplitude.into(), Complex32::ZERO],
                    apart: hz / harmonic_hz - 1.0,
                }
            },
        );
        sharpness.clamp(-MOST_SHARPNESS, MOST_SHARPNESS)
    }
}
