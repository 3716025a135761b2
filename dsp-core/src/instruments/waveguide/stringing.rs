//! What the waveguide's strings are made of, by the chosen body and the knobs.

use super::choice::Choice;
use crate::designs::{Waveguide, Wire};
use crate::instruments::bowed;
use crate::math::{curve, interval_ratio, pitch_hz, power};
use crate::params::{Param, Settings};
use crate::player::{OPEN_ST, curves};
use bytemuck::Zeroable;

// The losses and stiffnesses are voicing, after a guitar's strings.
/// A string's own decay rate at this key, and the power of the frequency with which it rises.
pub(super) const DECAY_KEY: f32 = 43.0;
const DECAY_PER_S: f32 = 1.0;
pub(super) const DECAY_SLOPE: f32 = 0.4;
/// Times the square of the frequency, it adds a decay rate of 27/s at 4 kHz there. A higher string
/// is thinner and loses less as it bends, by this power of its frequency.
const TREBLE_DECAY_S: f32 = 1.7e-6;
pub(super) const TREBLE_SLOPE: f32 = 0.7;
/// A bowed string loses more, to the finger and the hair. That rounds its corner enough for a step to follow.
const BOWED_TREBLE_DECAY_S: f32 = 1.6e-5;
/// B along the Stiffness knob: gut, a guitar's steel at 30 %, and a bar.
const INHARMONICITY: [f32; 3] = [1e-6, 1.2e-4, 8e-3];

/// The power of its high Damping by which a string is lighter.
const DAMPED_LIGHTNESS: f32 = 0.25;
/// A string is stopped up to this far. A key beyond gets a thinner one, which no real instrument has.
const NECK_ST: f32 = 17.0;

/// On a short string the pickup lies no further than its middle.
pub(super) const FURTHEST_PICKUP: f32 = 0.5;

/// The pickup's share of the string from the bridge, for Pickup Position from 0 to 1.
pub(crate) fn pickup_place(fraction: f32) -> f32 {
    let percent = Param::PickupPosition.spec().at_fraction(fraction);
    percent / 100.0
}

#[derive(Clone, Copy, Zeroable)]
pub(super) struct Stringing {
    /// At [`DECAY_KEY`].
    pub decay_per_s: f32,
    pub treble_decay_s: f32,
    /// The same for a bowed string, on every key.
    pub bowed_treble_decay_s: f32,
    pub inharmonicity: f32,
    pub pickup_place: f32,
    /// Full scale for each newton of the two waves there.
    pub pickup_level: f32,
    /// The factor on every impedance. Below natural Damping the strings are lighter, or the body
    /// would go on draining them as fast. Above it they are a little lighter too, or the body would
    /// outlast and detune them.
    lightness: f32,
}

/// The string of one key.
#[derive(Clone, Copy)]
pub(super) struct Gauge {
    /// In kg/s.
    pub impedance: f32,
    /// Of its waves, in m/s.
    pub speed: f32,
    /// The open string's length over the sounding one.
    pub shortening: f32,
    /// The factor on the pickup's share of it.
    pub pickup_factor: f32,
    pub wire: Wire,
}

impl Stringing {
    pub fn new(settings: &Settings, choice: &Choice) -> Self {
        let damping = curves::damping(settings);
        Self {
            decay_per_s: damping * DECAY_PER_S,
            treble_decay_s: damping * TREBLE_DECAY_S,
            bowed_treble_decay_s: BOWED_TREBLE_DECAY_S * bowed::damping(settings),
            inharmonicity: curve(settings.share(Param::Stiffness), INHARMONICITY),
            pickup_place: settings.share(Param::PickupPosition),
            pickup_level: choice.radiation.pickup,
            lightness: damping.min(power(damping, -DAMPED_LIGHTNESS)),
        }
    }

    /// The decay rate of a string of `wire` at `key_hz`, in its partial at `hz`.
    pub fn partial_decay_per_s(&self, wire: Wire, key_hz: f32, hz: f32) -> f32 {
        let height = key_hz / pitch_hz(DECAY_KEY);
        self.decay_per_s * wire.bass_decay * power(height, DECAY_SLOPE)
            + self.treble_decay_s * wire.treble_decay * power(height, -TREBLE_SLOPE) * hz * hz
    }

    /// The string on which a player would take `key_pitch` by itself: on a neck, the highest that reaches it.
    pub fn gauge(&self, design: &Waveguide, key_pitch: f32) -> Gauge {
        let neck = design.strings.open_strings();
        let reaching = neck.iter().rfind(|&&open| key_pitch > open - OPEN_ST);
        let open = reaching.or(neck.first()).unwrap_or(&key_pitch);
        self.gauge_on(design, *open, key_pitch)
    }

    /// `key_pitch` on the string that is tuned to `open`. Z = T/c, where c is twice an open string's length times its frequency.
    pub fn gauge_on(&self, design: &Waveguide, open: f32, key_pitch: f32) -> Gauge {
        let set = &design.strings;
        let [lowest, highest] = set.open_keys;
        let open = open.max(lowest).min(highest);
        let along = (open - lowest) / (highest - lowest);
        let stop_st = (key_pitch - open).max(0.0);
        let thinner = interval_ratio((stop_st - NECK_ST).max(0.0));
        let speed = 2.0 * curve(along, set.lengths_m) * pitch_hz(open) * thinner;
        let shortening = interval_ratio(stop_st.min(NECK_ST));
        Gauge {
            impedance: self.lightness * curve(along, set.tensions_n) / speed,
            speed,
            shortening,
            pickup_factor: power(shortening, design.radiation.pickup_growth),
            wire: design.scale.wire(key_pitch),
        }
    }
}
