//! One string of the soundboard.

use super::attack::Attack;
use super::plate_design::IMPEDANCE as PLATE_IMPEDANCE;
use crate::contact::pin;
use crate::fdtd::{FdtdString, Partial, REACH, Scheme, StringDesign, Surface};
use crate::math::{LN_1000, MIDDLE_C_HZ, curve, pitch_hz, power};
use crate::params::{Param, Settings};
use crate::player::{Voice, curves};
use crate::seam::Exciter;
use bytemuck::Zeroable;
use fearless_simd::Simd;
use num_complex::Complex32;

/// B at middle C along the Stiffness knob: gut, a piano's wire at a third, and a bar. Voicing.
const INHARMONICITY: [f32; 4] = [3e-6, 2e-4, 3e-3, 4e-2];
/// It rises with this power of the frequency, as on a piano, up to a limit.
const INHARMONICITY_SLOPE: f32 = 1.1;
const MOST_INHARMONICITY: f32 = 0.1;
/// Under this share of middle C's frequency it falls no further, as on a piano's wound strings.
const WOUND_BELOW: f32 = 0.7;
/// The share of a string's decay that the plate takes on average, from 100 Hz over three octaves.
/// Voicing: it is small where the plate's modes are few, or they would decide the decay of each key.
const PLATE_SHARE: [f32; 2] = [0.015, 0.08];
const PLATE_SHARE_FROM_HZ: f32 = 100.0;
const PLATE_SHARE_OCTAVES: f32 = 3.0;
/// However a string is retuned, the plate is counted for at most this share of its bass decay.
const MOST_PLATE_SHARE: f32 = 0.5;
/// The mean square force on a loud string. Voicing.
const LOUD_N2: f32 = 0.5;

/// What the knobs ask of every string.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct Stringing {
    inharmonicity: f32,
    bass_decay_per_s: f32,
    treble_decay_per_s: f32,
}

impl Stringing {
    pub fn new(settings: &Settings) -> Self {
        let damping = curves::damping(settings);
        let decay_per_s = |param| damping * LN_1000 / settings.get(param);
        let bass_decay_per_s = decay_per_s(Param::DecayLow);
        Self {
            inharmonicity: curve(settings.share(Param::Stiffness), INHARMONICITY),
            bass_decay_per_s,
            treble_decay_per_s: decay_per_s(Param::DecayHigh).max(bass_decay_per_s),
        }
    }

    /// A string with all of the decay as its own.
    fn design(&self, frequency_hz: f32, impedance: f32) -> StringDesign {
        let height = (frequency_hz / MIDDLE_C_HZ).max(WOUND_BELOW);
        let inharmonicity = self.inharmonicity * power(height, INHARMONICITY_SLOPE);
        StringDesign {
            frequency_hz,
            inharmonicity: inharmonicity.min(MOST_INHARMONICITY),
            impedance,
            decay_per_s: [self.bass_decay_per_s, self.treble_decay_per_s],
        }
    }

    /// The impedance in kg/s at which the plate takes its share of a string that sounds `hz`.
    /// A string of impedance Z on a plate of impedance Z_p decays at 2f·Z/Z_p.
    fn impedance(&self, hz: f32) -> f32 {
        let any_impedance = 1.0;
        let decay_per_s = self.design(hz, any_impedance).scheme().decay_per_s(hz);
        let octaves = libm::log2f(hz / PLATE_SHARE_FROM_HZ);
        let share = curve(octaves / PLATE_SHARE_OCTAVES, PLATE_SHARE);
        share * decay_per_s * PLATE_IMPEDANCE / (2.0 * hz)
    }
}

#[derive(Zeroable)]
pub(super) struct SoundboardString {
    pub model: FdtdString,
    /// The plate's node that carries it.
    pub node: usize,
    /// The level of its force on the bridge in the left and the right side.
    pub pan: [f32; 2],
    attack: Attack,
    /// In kg/s.
    impedance: f32,
    /// What it was last tuned to.
    pitch: f32,
    stringing: Stringing,
    /// What that led to.
    hz: f32,
    scheme: Scheme,
    cells: f32,
    /// The share that the length needs besides, for the upper partials.
    correction: f32,
    pub needs_intoning: bool,
}

impl SoundboardString {
    /// Starts from rest, and is struck or plucked unless the note has no velocity.
    pub fn start(&mut self, voice: &Voice, settings: &Settings) {
        bytemuck::write_zeroes(self);
        let stringing = Stringing::new(settings);
        let pitch = voice.pitch_within(settings, REACH);
        let hz = pitch_hz(pitch);
        self.impedance = stringing.impedance(hz);
        self.attack = Attack::new(settings, &voice.note.state, hz, self.impedance);
        self.model.port_place = self.attack.place;
        self.aim(pitch, &stringing);
        self.intone();
        self.model.jump(self.corrected_cells());
        self.model.tune(&self.scheme, 0.0, self.model.cells());
    }

    fn corrected_cells(&self) -> f32 {
        self.cells * (1.0 + self.correction)
    }

    fn aim(&mut self, pitch: f32, stringing: &Stringing) {
        if pitch == self.pitch && *stringing == self.stringing {
            return;
        }
        self.pitch = pitch;
        self.stringing = *stringing;
        self.hz = pitch_hz(pitch);
        // The string's own losses leave room for what the plate takes.
        let plate_per_s = 2.0 * self.hz * self.impedance / PLATE_IMPEDANCE;
        let plate_per_s = plate_per_s.min(MOST_PLATE_SHARE * stringing.bass_decay_per_s);
        let mut design = stringing.design(self.hz, self.impedance);
        design.decay_per_s = design.decay_per_s.map(|rate| rate - plate_per_s);
        self.scheme = design.scheme();
        self.cells = self.scheme.cells(1.0, self.hz);
        self.needs_intoning = true;
    }

    /// Finds the length at which the partials are in tune on average, each counting as it is heard.
    pub fn intone(&mut self) {
        let partial = |number, hz| Partial {
            heard: self.attack.spectrum(number, hz),
            receptance: Complex32::ZERO,
        };
        self.correction = self.scheme.correction(self.hz, self.attack.place, partial);
        self.needs_intoning = false;
    }

    /// Follows the note and the knobs through the next tick.
    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        simd: S,
        voice: &mut Voice,
        settings: &Settings,
        stringing: &Stringing,
    ) {
        let squares = self.model.force_squares(simd);
        voice.report_level(libm::sqrtf(squares.motion / LOUD_N2));
        if !voice.is_choked() {
            self.aim(voice.pitch_within(settings, REACH), stringing);
        }
        let damper_per_s = voice.damper_per_s() + curves::overload(squares.mean() / LOUD_N2);
        self.model
            .tune(&self.scheme, damper_per_s, self.corrected_cells());
    }

    /// Moves on by a step, with all but the plate's force.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) {
        self.attack.play(simd, &mut self.model);
    }

    /// Ends the step: makes its end move with the plate, and returns the force on the plate.
    #[inline(always)]
    pub fn connect(&mut self, plate: &mut Surface) -> f32 {
        let end = self.model.bridge_end();
        let force_n = plate.touch_node(self.node, |node| pin(end, node));
        self.model.push_bridge_end(-force_n);
        force_n
    }
}
