//! Sixteen of the waveguide's strings, and what they are made of.

use super::attack::{Attack, FORCE_N};
use crate::math::{LANES, Lanes, OCTAVE_ST, curve, pitch_hz, vector};
use crate::params::{Param, Settings};
use crate::player::{Context, Voice, curves};
use crate::waveguide::{Design, PluckedShape, REACH, WaveguideStrings};
use crate::{RATE_HZ, STEP_S, TICK};
use bytemuck::Zeroable;
use core::f32::consts::{LN_2, TAU};
use fearless_simd::Simd;

// The losses and stiffnesses are voicing, after a guitar's strings.
/// The decay rate at this key, a T60 of 7 s, and the power of the frequency with which it rises.
const DECAY_KEY: f32 = 43.0;
const DECAY_PER_S: f32 = 1.0;
const DECAY_SLOPE: f32 = 0.4;
/// Times the square of the frequency, it adds a T60 of 0.5 s at 4 kHz.
const TREBLE_DECAY_S: f32 = 0.85e-6;
/// B along the Stiffness knob: gut, a guitar's steel at 30 %, and a bar.
const INHARMONICITY: [f32; 3] = [1e-6, 1.2e-4, 8e-3];

/// The pickup's share of the string from the bridge, for Pickup Position from 0 to 1.
pub(crate) fn pickup_place(fraction: f32) -> f32 {
    let percent = Param::PickupPosition.spec().at_fraction(fraction);
    percent / 100.0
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
            damping: curves::damping(settings),
            inharmonicity: curve(settings.share(Param::Stiffness), INHARMONICITY),
            pickup_place: settings.share(Param::PickupPosition),
        }
    }
}

#[derive(Zeroable)]
pub(super) struct StringGroup {
    pub model: WaveguideStrings,
    design: Design,
    pitches: Lanes,
    dampers_per_s: Lanes,
    /// Each string's level in the left and the right side.
    pub pans: [Lanes; 2],
    /// The plucks at the next sample, which are tuned for together.
    plucks: [PluckedShape; LANES],
    is_plucked: bool,
    /// What the strings have just given at the bridge and at the pickup, in newtons.
    pub at_bridge: [Lanes; TICK],
    pub at_pickup: [Lanes; TICK],
}

impl StringGroup {
    /// Drops every string.
    pub fn forget(&mut self) {
        self.model.forget();
        self.design = Design::zeroed();
        self.pitches = Lanes([DECAY_KEY; LANES]);
        self.dampers_per_s = Lanes::zeroed();
        self.pans = Zeroable::zeroed();
        self.plucks = Zeroable::zeroed();
        self.is_plucked = false;
    }

    /// Gives `lane` a new string, to be plucked at the next sample.
    pub fn pluck(&mut self, lane: usize, attack: &Attack) {
        self.pitches.0[lane] = attack.pitch;
        self.dampers_per_s.0[lane] = 0.0;
        self.design.plucked_period.0[lane] = attack.period;
        self.design.pluck_place.0[lane] = attack.place;
        self.plucks[lane] = attack.shape;
        self.is_plucked = true;
    }

    /// Moves its sixteen `voices` on by a tick, and takes their pitches and dampers.
    pub fn follow(&mut self, voices: &mut [Voice], context: Context<'_>) {
        let peaks_n = self.model.take_peaks();
        for (lane, (voice, peak_n)) in voices.iter_mut().zip(peaks_n).enumerate() {
            if !voice.sounding {
                self.pans.iter_mut().for_each(|side| side.0[lane] = 0.0);
                continue;
            }
            voice.tick(context);
            voice.report_level(peak_n / FORCE_N);
            self.dampers_per_s.0[lane] = voice.damper_per_s();
            if !voice.is_choked() {
                self.pitches.0[lane] = voice.pitch_within(context.settings, REACH);
            }
        }
    }

    /// Follows the pitches, the dampers and the knobs through the next tick.
    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, simd: S, stringing: &Stringing) {
        self.plan(simd, stringing);
        self.model.tune(simd, &self.design, stringing.pickup_place);
    }

    /// Moves on by `length` samples, at most a tick.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        stringing: &Stringing,
        length: usize,
        has_pickup: bool,
    ) {
        if core::mem::take(&mut self.is_plucked) {
            self.plan(simd, stringing);
            self.model
                .pluck(simd, &self.design, stringing.pickup_place, &self.plucks);
            self.plucks = Zeroable::zeroed();
        }
        let bridge = &mut self.at_bridge[..length];
        let pickup = &mut self.at_pickup[..length];
        if has_pickup {
            self.model.run::<S, true>(simd, bridge, pickup);
        } else {
            self.model.run::<S, false>(simd, bridge, pickup);
        }
    }

    /// Brings the design up to date.
    #[inline(always)]
    fn plan<S: Simd>(&mut self, simd: S, stringing: &Stringing) {
        let log_ratio = (self.pitches.load(simd) - DECAY_KEY) * (LN_2 / OCTAVE_ST);
        let period = vector::exp(-log_ratio) * (RATE_HZ / pitch_hz(DECAY_KEY));
        let own_per_s = vector::exp(log_ratio * DECAY_SLOPE) * (DECAY_PER_S * stringing.damping);
        let decay_per_s = own_per_s + self.dampers_per_s.load(simd);
        self.design.period.store(period);
        self.design.decay.store(decay_per_s * STEP_S);
        self.design.treble_decay = stringing.damping * TREBLE_DECAY_S * RATE_HZ / (TAU * TAU);
        self.design.inharmonicity = stringing.inharmonicity;
    }
}
