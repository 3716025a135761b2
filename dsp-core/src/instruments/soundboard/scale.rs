//! The scale: each key's strings, as a maker would lay them out, and what the knobs ask of them all.
//!
//! All constants are voicing.

use crate::designs::{Soundboard, Wire};
use crate::math::{LN_1000, MIDDLE_C_HZ, curve, pitch_hz, power};
use crate::modal::{Member, UnisonDesign};
use crate::params::{Param, Settings};
use crate::player::curves;
use bytemuck::Zeroable;
use core::f32::consts::LN_2;

/// A0 and C8.
pub(super) const LOWEST_KEY: f32 = 21.0;
const HIGHEST_KEY: f32 = 108.0;

/// The most strings of a key. A bass key has one below the first of these keys, and two below the second.
pub(super) const MOST_STRINGS: usize = 3;
const BREAKS: [f32; 2] = [30.5, 42.5];
/// Each has room for 160 modes, which reach 7 kHz on A0.
pub(super) const PARTS: usize = 10;
/// Each string's distance from the unison's pitch as a share of Detune, and its share of a blow:
/// no hammer meets them quite level.
const SPREADS: [f32; MOST_STRINGS] = [0.55, -0.45, -0.28];
const TOUCHES: [f32; MOST_STRINGS] = [1.1, 1.0, 0.9];
/// A tuner leaves each key a little different: by up to this share of Detune.
const UNEVEN_TUNING: f32 = 0.35;
/// A single string swings in two planes instead. These are the cents between them, and the shares
/// of the bridge's motion and of a stroke that each has.
const PLANES_APART_CT: f32 = 2.0;
const PLANE_COUPLINGS: [f32; 2] = [0.9, 0.5];
const PLANE_TOUCHES: [f32; 2] = [0.8, 0.6];

/// B at middle C along the Stiffness knob: gut, a piano's wire at a third, and a bar.
const INHARMONICITY: [f32; 4] = [3e-6, 2e-4, 3e-3, 4e-2];
/// It rises with this power of the frequency, as on a piano, up to a limit.
const INHARMONICITY_SLOPE: f32 = 1.1;
const MOST_INHARMONICITY: f32 = 0.1;
/// Under this share of middle C's frequency it falls no further, as on a piano's wound strings.
const WOUND_BELOW: f32 = 0.7;
/// Beyond these keys a tuner stretches the octaves of stiff strings: by this many semitones times
/// the square of the distance, in full from this B up.
const UNSTRETCHED_KEYS: [f32; 2] = [36.0, 96.0];
const STRETCH_ST: [f32; 2] = [6e-4, 1.4e-3];
const STRETCHED_FROM: f32 = 1e-4;
/// The frequencies of Bass Decay and Treble Decay.
const DECAY_HZ: [f32; 2] = [100.0, 4000.0];
/// The highest partial for each Quality.
const HIGHEST_HZ: [f32; 3] = [9_000.0, 13_000.0, 17_000.0];
/// It is at least this many times a string's first, which must not fade.
pub(super) const HEADROOM: f32 = 1.3;

/// A key's share of the way from A0 to C8.
pub(super) fn along_keys(key_pitch: f32) -> f32 {
    ((key_pitch - LOWEST_KEY) / (HIGHEST_KEY - LOWEST_KEY)).clamp(0.0, 1.0)
}

/// The strings that a piano has for a key.
pub(super) fn piano_strings(key_pitch: f32) -> usize {
    1 + BREAKS.iter().filter(|&&key| key < key_pitch).count()
}

pub(super) fn length_m(design: &Soundboard, key_pitch: f32) -> f32 {
    curve(along_keys(key_pitch), design.lengths_m)
}

/// Of one string, in kg/s: its tension over the speed of its waves.
pub(super) fn impedance(design: &Soundboard, key_pitch: f32) -> f32 {
    let speed =
        2.0 * length_m(design, key_pitch) * pitch_hz(key_pitch.clamp(LOWEST_KEY, HIGHEST_KEY));
    curve(along_keys(key_pitch), design.tensions_n) / speed
}

/// What the knobs ask of every string.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct Stringing {
    inharmonicity: f32,
    decay_per_s: [f32; 2],
    most_strings: usize,
    detune_ct: f32,
    pub highest_hz: f32,
}

impl Stringing {
    pub fn new(settings: &Settings) -> Self {
        let damping = curves::damping(settings);
        let [bass, treble] = [Param::DecayLow, Param::DecayHigh]
            .map(|param| damping * LN_1000 / settings.get(param));
        Self {
            inharmonicity: curve(settings.share(Param::Stiffness), INHARMONICITY),
            decay_per_s: [bass, treble.max(bass)],
            most_strings: settings.get(Param::Unison) as usize + 1,
            detune_ct: settings.get(Param::Detune),
            highest_hz: settings.pick(Param::Quality, &HIGHEST_HZ),
        }
    }

    pub fn string_count(&self, key_pitch: f32) -> usize {
        self.most_strings.min(piano_strings(key_pitch))
    }

    /// What a tuner adds to the pitch of a key at either end.
    pub fn stretch_st(&self, key_pitch: f32) -> f32 {
        let key = key_pitch.clamp(LOWEST_KEY, HIGHEST_KEY);
        let below = (UNSTRETCHED_KEYS[0] - key).max(0.0);
        let above = (key - UNSTRETCHED_KEYS[1]).max(0.0);
        let share = (self.inharmonicity / STRETCHED_FROM).min(1.0);
        share * (STRETCH_ST[1] * above * above - STRETCH_ST[0] * below * below)
    }

    /// A string whose first partial sounds `frequency_hz`, with no damper on it.
    pub fn design(&self, frequency_hz: f32, impedance: f32, wire: Wire) -> UnisonDesign {
        let height = (frequency_hz / MIDDLE_C_HZ).max(WOUND_BELOW);
        let inharmonicity =
            (self.inharmonicity * wire.stiffness * power(height, INHARMONICITY_SLOPE))
                .min(MOST_INHARMONICITY);
        // Sonawane's (2019) ξ at the two frequencies. σ0 cannot be negative, which limits its slope.
        let bending = inharmonicity * (1.0 + inharmonicity) / (frequency_hz * frequency_hz);
        let [low, high] =
            DECAY_HZ.map(|hz| 2.0 * hz * hz / (1.0 + libm::sqrtf(1.0 + 4.0 * bending * hz * hz)));
        let [bass, treble] = self.decay_per_s;
        let besides = (treble - bass) * wire.treble_decay;
        let bass = bass * wire.bass_decay;
        let slope = (besides / (high - low)).min(bass / low);
        UnisonDesign {
            frequency_hz,
            inharmonicity,
            impedance,
            decay_per_s: bass - slope * low,
            treble_decay_s: slope,
            highest_hz: self.highest_hz,
        }
    }

    /// The members of a key's unison of `count` strings, and how many those are. `soft` is the depth
    /// of the soft pedal, which shifts the hammer off the last string.
    pub fn members(
        &self,
        key_pitch: f32,
        count: usize,
        soft: f32,
    ) -> ([Member; MOST_STRINGS], usize) {
        let tightness = |cents: f32| 1.0 + 2.0 * LN_2 / 1200.0 * cents;
        let mut members = [Member::zeroed(); MOST_STRINGS];
        if count == 1 {
            for (plane, side) in [0.5, -0.5].into_iter().enumerate() {
                members[plane] = Member {
                    tightness: tightness(side * PLANES_APART_CT),
                    coupling: PLANE_COUPLINGS[plane],
                    touch: PLANE_TOUCHES[plane],
                };
            }
            return (members, 2);
        }
        // The golden angle spreads this evenly over neighbouring keys.
        let detune_ct = self.detune_ct * (1.0 + UNEVEN_TUNING * libm::sinf(2.4 * key_pitch));
        let mut touches = TOUCHES;
        touches[count - 1] *= 1.0 - soft;
        let all: f32 = touches[..count].iter().sum();
        for (index, member) in members.iter_mut().enumerate() {
            *member = Member {
                tightness: tightness(SPREADS[index] * detune_ct),
                coupling: 1.0,
                touch: touches[index] / all,
            };
        }
        (members, count)
    }
}
