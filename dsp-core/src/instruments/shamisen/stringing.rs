//! What the shamisen's strings are made of, and how they are tuned.
//!
//! The tensions and losses are voiced against recordings, as `docs/shamisen.md` tells.

use super::STRINGS;
use crate::fdtd::StringDesign;
use crate::instruments::voice;
use crate::math::{Smoother, pitch_hz};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// Honchōshi, niagari and sansagari, as MIDI keys.
const TUNINGS: [[f32; STRINGS]; 3] = [[48.0, 53.0, 60.0], [48.0, 55.0, 60.0], [48.0, 53.0, 58.0]];
/// From the bridge to the nut.
const LENGTH_M: f32 = 0.78;
/// The strings' tensions at the standard gauge, lowest first.
const TENSIONS_N: [f32; STRINGS] = [47.9, 33.2, 38.1];
/// E/ρ of silk, in m²/s², from Lasickas's (2020) Table 3.4. It sets how a hard stroke sharpens.
const SILK_MODULUS: f32 = 9.9e9 / 1156.5;
/// B of an open silk string, as in the recordings. The twist makes it far less than a solid rod's.
const SILK_INHARMONICITY: f32 = 3e-5;
/// An open silk string's own decay rates at 100 Hz and 4 kHz, in 1/s.
const BASS_DECAY: f32 = 2.37;
const TREBLE_DECAY: f32 = 19.2;
/// What a fingertip adds to those.
const FINGER_BASS_DECAY: f32 = 0.792;
const FINGER_TREBLE_DECAY: f32 = 16.6;
/// Silk, nylon, Tetron and steel: factors on impedance, inharmonicity, and the two decay rates.
const MATERIALS: [[f32; 4]; 4] = [
    [1.0, 1.0, 1.0, 1.0],
    [0.95, 1.6, 0.7, 1.3],
    [1.1, 2.5, 0.6, 0.6],
    [1.5, 8.0, 0.25, 0.15],
];
/// Each stage's time constant as the material changes under a ringing note.
const MATERIAL_S: f32 = 0.01;

/// The open strings' keys, lowest first.
pub(crate) fn open_keys(settings: &Settings) -> &'static [f32] {
    &TUNINGS[settings.pick(Param::OpenStrings, &[0, 1, 2])]
}

/// The set of strings in use.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct Stringing {
    /// Their pitches without Tension.
    pub open: [f32; STRINGS],
    material: [Smoother; 4],
    gauge: f32,
    damping: f32,
}

impl Stringing {
    pub fn new(settings: &Settings) -> Self {
        let mut stringing = Self {
            material: settings
                .pick(Param::StringMaterial, &MATERIALS)
                .map(Smoother::at),
            ..Self::zeroed()
        };
        stringing.follow(settings);
        stringing
    }

    pub fn follow(&mut self, settings: &Settings) {
        self.open =
            core::array::from_fn(|string| open_keys(settings)[string] + settings.reference_st());
        for (factor, target) in self
            .material
            .iter_mut()
            .zip(settings.pick(Param::StringMaterial, &MATERIALS))
        {
            factor.follow(target, MATERIAL_S);
        }
        self.gauge = settings.share(Param::StringGauge);
        self.damping = voice::damping(settings);
    }

    /// `string` sounding `frequency_hz`, with a finger `stop_st` semitones up the neck that presses
    /// with a share `finger` of its loss.
    pub fn design(
        &self,
        string: usize,
        frequency_hz: f32,
        stop_st: f32,
        finger: f32,
    ) -> StringDesign {
        let [impedance, inharmonicity, bass, treble] = self.material.map(|factor| factor.value());
        let area = self.gauge * self.gauge;
        // Past the octave, a low string that stands in for a high one is as light as that one.
        let thinner_st = (stop_st - 12.0)
            .max(0.0)
            .min(TUNINGS[0][STRINGS - 1] - TUNINGS[0][string]);
        let bass = (BASS_DECAY * bass + FINGER_BASS_DECAY * finger) * self.damping;
        StringDesign {
            frequency_hz,
            // B rises as the square of the shortening, over the neck's two octaves.
            inharmonicity: SILK_INHARMONICITY
                * inharmonicity
                * area
                * libm::exp2f(stop_st.clamp(0.0, 24.0) / 6.0),
            impedance: TENSIONS_N[string] * impedance * area
                / (speed(string) * libm::exp2f(thinner_st / 12.0)),
            decay_per_s: [
                bass,
                bass + (TREBLE_DECAY * treble + FINGER_TREBLE_DECAY * finger) * self.damping,
            ],
        }
    }

    /// The share by which a mean square sideways force of 1 N² sharpens `string`. By Kirchhoff and
    /// Carrier, the tension rises by EA/2 times the mean square slope.
    pub fn sharpening(&self, string: usize) -> f32 {
        let tension_n = TENSIONS_N[string] * self.gauge.max(1.0);
        0.25 * SILK_MODULUS / (speed(string) * speed(string) * tension_n * tension_n)
    }
}

/// The speed of waves on a string in honchōshi, in m/s.
fn speed(string: usize) -> f32 {
    2.0 * LENGTH_M * pitch_hz(TUNINGS[0][string])
}
