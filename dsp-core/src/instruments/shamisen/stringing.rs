//! What the shamisen's strings are made of, and how they are tuned.

use crate::designs::NeckStrings;
use crate::fdtd::StringDesign;
use crate::math::{OCTAVE_ST, Smoothed, interval_ratio, pitch_hz, power};
use crate::params::{Param, Settings};
use crate::player::curves;
use bytemuck::Zeroable;

pub(super) const STRINGS: usize = 3;
/// A string swings in two planes.
pub(super) const PLANES: usize = 2;
/// The semitones that the neck spans. A finger beyond it changes only the pitch.
pub(super) const NECK_ST: f32 = 24.0;

/// The three tunings on a Root of C, as MIDI keys.
const HONCHOSHI: [f32; STRINGS] = [48.0, 53.0, 60.0];
const NIAGARI: [f32; STRINGS] = [48.0, 55.0, 60.0];
const SANSAGARI: [f32; STRINGS] = [48.0, 53.0, 58.0];
/// E/ρ of silk, in m²/s², from Lasickas's (2020) Table 3.4. It sets how a hard stroke sharpens.
const SILK_MODULUS: f32 = 9.9e9 / 1156.5;
/// The frequency at which a string's loss of treble is given.
const TREBLE_HZ: f32 = 4_000.0;
/// Past its octave the highest string grows lighter too, by this power of the frequency, or the skin
/// would drain its few partials at once.
const THINNING: f32 = 1.07;
/// A heavy bridge sharpens the skin's resonance into a wolf, so it gets strings that are lighter by this
/// power of its mass.
const LIGHTER_STRINGS: f32 = 0.35;
/// Each stage's time constant as the material changes under a ringing note.
const MATERIAL_S: f32 = 0.01;

/// Factors on a silk string's figures.
#[derive(Clone, Copy, Zeroable, bytemuck::Pod)]
#[repr(C)]
struct Material {
    impedance: f32,
    inharmonicity: f32,
    bass_decay: f32,
    treble_decay: f32,
}

// The other materials are voicing, with no recordings to fit.
const SILK: Material = Material {
    impedance: 1.0,
    inharmonicity: 1.0,
    bass_decay: 1.0,
    treble_decay: 1.0,
};
const NYLON: Material = Material {
    impedance: 0.95,
    inharmonicity: 1.6,
    bass_decay: 0.7,
    treble_decay: 1.3,
};
const TETRON: Material = Material {
    impedance: 1.1,
    inharmonicity: 2.5,
    bass_decay: 0.6,
    treble_decay: 0.6,
};
const STEEL: Material = Material {
    impedance: 1.5,
    inharmonicity: 8.0,
    bass_decay: 0.25,
    treble_decay: 0.15,
};

/// The chosen material's factors on the design's own strings.
fn material(settings: &Settings) -> Material {
    const MATERIALS: [Material; 4] = [SILK, NYLON, TETRON, STEEL];
    let chosen = settings.pick(Param::StringMaterial, &MATERIALS);
    let own = MATERIALS[settings.shamisen().strings.material % MATERIALS.len()];
    Material {
        impedance: chosen.impedance / own.impedance,
        inharmonicity: chosen.inharmonicity / own.inharmonicity,
        bass_decay: chosen.bass_decay / own.bass_decay,
        treble_decay: chosen.treble_decay / own.treble_decay,
    }
}

/// The open strings' keys, lowest first.
pub(crate) fn open_keys(settings: &Settings) -> [f32; STRINGS] {
    let on_c = settings.pick(Param::OpenStrings, &[HONCHOSHI, NIAGARI, SANSAGARI]);
    on_c.map(|key| key + f32::from(settings.root_st()))
}

/// How a string is stopped.
#[derive(Clone, Copy, Default)]
pub(super) struct Stop {
    /// From the open string to the finger.
    pub semitones: f32,
    /// The share of the fingertip's loss that the string has, from 0 to 1.
    pub pressing: f32,
    /// The factor of Damping under a bow, if the note has one.
    pub bowed_damping: Option<f32>,
}

/// The set of strings in use.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Stringing {
    /// Their pitches without Tension.
    pub open: [f32; STRINGS],
    pub set: NeckStrings,
    finger_loss: [f32; 2],
    /// What a bowed string has besides, whatever it is made of: it loses more, to the hair.
    bowed_treble_per_s: f32,
    material: Smoothed<Material>,
    gauge: f32,
    /// The factor on their impedances that the bridge asks for.
    lightness: f32,
    damping: f32,
}

impl Stringing {
    pub fn new(settings: &Settings) -> Self {
        let mut stringing = Self {
            set: settings.shamisen().strings,
            bowed_treble_per_s: settings.shamisen().bow.treble_decay_s * TREBLE_HZ * TREBLE_HZ,
            finger_loss: settings.shamisen().finger.loss,
            material: Smoothed::at(material(settings)),
            ..Self::zeroed()
        };
        stringing.follow(settings);
        stringing
    }

    /// Takes the tuning at once, for a note that starts with it.
    pub fn tune(&mut self, settings: &Settings) {
        self.open = open_keys(settings).map(|key| key + settings.reference_st());
    }

    pub fn follow(&mut self, settings: &Settings) {
        self.tune(settings);
        self.gauge = settings.share(Param::StringGauge);
        let heaviness = settings.get(Param::BridgeMass) / Param::BridgeMass.spec().default;
        self.lightness = power(heaviness.max(1.0), -LIGHTER_STRINGS);
        self.damping = curves::damping(settings);

        self.material.follow(material(settings), MATERIAL_S);
    }

    /// `string` sounding `frequency_hz`.
    pub fn design(&self, string: usize, frequency_hz: f32, stop: Stop) -> StringDesign {
        let material = self.material.value();
        let area = self.gauge * self.gauge;
        // B rises as the square of the shortening.
        let stiffening = interval_ratio(2.0 * stop.semitones.clamp(0.0, NECK_ST));
        // Past the octave, a low string that stands in for a high one is as light as that one.
        let under_highest_st = HONCHOSHI[STRINGS - 1] - HONCHOSHI[string];
        let past_octave_st = (stop.semitones - OCTAVE_ST).max(0.0);
        let further_st = (past_octave_st - under_highest_st).max(0.0);
        let thinner_st = past_octave_st.min(under_highest_st) + THINNING * further_st.min(NECK_ST);
        let tension_n = self.set.tensions_n[string] * material.impedance * area;
        // So stiff a string would not sing under a bow.
        let is_thick = string == 0 && stop.bowed_damping.is_none();
        let thickness = f32::from(is_thick) * (1.0 - stop.semitones / OCTAVE_ST).max(0.0);
        let stiffening = stiffening * power(self.set.low_stiffness, thickness);

        // The shorter the string, the more often its waves meet the finger. Past the octave a player
        // stops it with the nail, which takes less.
        let nail = (OCTAVE_ST - stop.semitones).clamp(-OCTAVE_ST, 0.0);
        let returns_per_s = pitch_hz(HONCHOSHI[string] + stop.semitones.min(OCTAVE_ST) + nail);
        let finger_per_s = self
            .finger_loss
            .map(|nepers| nepers * returns_per_s * stop.pressing);
        let bass = self.set.decay_per_s[0] * material.bass_decay + finger_per_s[0];
        // A hard string lies on the neck, and bends less over the fingertip.
        let softness = libm::sqrtf(material.treble_decay.min(1.0));
        let treble = self.set.decay_per_s[1] * material.treble_decay + finger_per_s[1] * softness;
        let [bass_per_s, treble_per_s] = match stop.bowed_damping {
            Some(damping) => [bass * damping, self.bowed_treble_per_s * damping],
            None => [bass * self.damping, treble * self.damping],
        };
        StringDesign {
            frequency_hz,
            inharmonicity: self.set.inharmonicity * material.inharmonicity * area * stiffening,
            impedance: self.lightness * tension_n
                / (self.speed(string) * interval_ratio(thinner_st)),
            decay_per_s: [bass_per_s, bass_per_s + treble_per_s],
        }
    }

    /// The share by which a mean square sideways force of 1 N² sharpens `string`. By Kirchhoff and
    /// Carrier, the tension rises by EA/2 times the mean square slope, and the pitch by half as much.
    pub fn sharpening(&self, string: usize) -> f32 {
        let tension_n = self.set.tensions_n[string] * self.gauge.max(1.0);
        0.25 * SILK_MODULUS / (self.speed(string) * self.speed(string) * tension_n * tension_n)
    }

    /// The speed of waves on a string in honchōshi, in m/s.
    fn speed(&self, string: usize) -> f32 {
        2.0 * self.set.length_m * pitch_hz(HONCHOSHI[string])
    }
}
