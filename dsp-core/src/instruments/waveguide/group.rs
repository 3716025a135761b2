//! Sixteen of the waveguide's strings, and what they are made of.

use crate::instruments::voice;
use crate::math::{LANES, Lanes, curve, pitch_hz, vector};
use crate::params::{Param, Settings};
use crate::waveguide::{Design, Pluck, WaveguideStrings};
use crate::{RATE_HZ, STEP_S};
use bytemuck::Zeroable;
use core::f32::consts::{LN_2, TAU};
use fearless_simd::Simd;

/// A guitar string's decay rate at this key, a T60 of 7 s, and the power of pitch with which it rises.
const DECAY_KEY: f32 = 43.0;
const DECAY_PER_S: f32 = 1.0;
const DECAY_SLOPE: f32 = 0.4;
/// Times the square of the frequency, it adds a T60 of 0.5 s at 4 kHz.
const TREBLE_DECAY_S: f32 = 0.85e-6;
/// B along the Stiffness knob: gut, a guitar's steel at 30 %, and a bar.
const INHARMONICITY: [f32; 3] = [1e-6, 1.2e-4, 8e-3];

#[derive(Zeroable)]
pub(super) struct StringGroup {
    pub rails: WaveguideStrings,
    design: Design,
    /// Each string's pitch, and its damper's decay rate in 1/s.
    pub pitches: Lanes,
    pub dampers: Lanes,
    /// Each string's share in the left and the right side.
    pub pans: [Lanes; 2],
    /// The plucks at the next sample, which are tuned for together.
    plucks: [Pluck; LANES],
    is_plucked: bool,
}

/// What the knobs ask of every string.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Stringing {
    damping: f32,
    inharmonicity: f32,
    pickup_place: f32,
}

impl Stringing {
    pub fn new(settings: &Settings) -> Self {
        Self {
            damping: voice::damping(settings),
            inharmonicity: curve(settings.share(Param::Stiffness), INHARMONICITY),
            pickup_place: settings.share(Param::PickupPosition),
        }
    }
}

impl StringGroup {
    /// Drops every string.
    pub fn forget(&mut self) {
        self.design = Zeroable::zeroed();
        self.dampers = Zeroable::zeroed();
        self.pans = Zeroable::zeroed();
        self.plucks = Zeroable::zeroed();
        self.is_plucked = Zeroable::zeroed();
        self.pitches = Lanes([DECAY_KEY; LANES]);
        self.rails.forget();
    }

    /// Gives `lane` a new string of `period` samples, to be plucked at `place`, a share of it, at the next sample.
    pub fn pluck(&mut self, lane: usize, pitch: f32, period: f32, place: f32, pluck: Pluck) {
        self.pitches.0[lane] = pitch;
        self.dampers.0[lane] = 0.0;
        self.design.plucked_period.0[lane] = period;
        self.design.pluck_place.0[lane] = place;
        self.plucks[lane] = pluck;
        self.is_plucked = true;
    }

    #[inline(always)]
    pub fn land_plucks<S: Simd>(&mut self, simd: S, stringing: &Stringing) {
        if core::mem::take(&mut self.is_plucked) {
            self.plan(simd, stringing);
            self.rails
                .pluck(simd, &self.design, stringing.pickup_place, &self.plucks);
            self.plucks = Zeroable::zeroed();
        }
    }

    /// Follows the pitches, the dampers and the knobs through the next tick.
    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, simd: S, stringing: &Stringing) {
        self.plan(simd, stringing);
        self.rails.tune(simd, &self.design, stringing.pickup_place);
    }

    /// Brings the design up to date.
    #[inline(always)]
    fn plan<S: Simd>(&mut self, simd: S, stringing: &Stringing) {
        let growth = (self.pitches.load(simd) - DECAY_KEY) * (LN_2 / 12.0);
        let own = vector::exp(growth * DECAY_SLOPE) * (DECAY_PER_S * stringing.damping);
        self.design
            .period
            .store(vector::exp(-growth) * (RATE_HZ / pitch_hz(DECAY_KEY)));
        self.design
            .decay
            .store((own + self.dampers.load(simd)) * STEP_S);
        self.design.treble_decay = stringing.damping * TREBLE_DECAY_S * RATE_HZ / (TAU * TAU);
        self.design.inharmonicity = stringing.inharmonicity;
    }
}
