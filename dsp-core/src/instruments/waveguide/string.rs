//! The string of one note: its two planes, and the length that puts it in tune on a bridge that yields.

use super::body::Body;
use super::group::Mounting;
use super::stringing::{Gauge, Stringing};
use crate::STEP_S;
use crate::designs::StringSet;
use crate::exciter::Blow;
use crate::math::{Doublet, MIDDLE_C, OCTAVE_ST, Smoother, heard_sharpness, pitch_hz};
use crate::player::Attack;
use bytemuck::Zeroable;
use core::f32::consts::{LN_2, PI, TAU};
use fearless_simd::Level;
use num_complex::Complex32;

/// Semitones for each small share by which a frequency changes.
pub(super) const ST_PER_SHARE: f32 = OCTAVE_ST / LN_2;
/// The most that the body may move a string's tuning, and each stage's time constant as it does.
const MOST_CORRECTION_ST: f32 = 0.3;
const CORRECTION_S: f32 = 0.01;
/// The pickup hears both waves, normal to the face. Voicing: this brings it to the body's loudness.
pub(super) const PICKUP_LEVEL: f32 = 0.255;
/// In the pickup, a note this far from middle C or further stands this far to the side. Voicing.
const SPREAD_ST: f32 = 48.0;
const SPREAD: f32 = 0.7;

#[derive(Clone, Copy, Zeroable)]
pub(super) struct WaveguideString {
    /// What it should sound.
    pub pitch: f32,
    pub needs_intoning: bool,
    /// Whether a damper has landed on it.
    pub is_damped: bool,
    pub mountings: [Mounting; 2],
    attacks: [Attack; 2],
    /// The share by which the first plane is sharp and the second flat.
    mistuning: f32,
    /// What the body's pull asks for besides.
    correction_st: Smoother,
    wanted_correction_st: f32,
}

/// How a string of this `set` meets the bridge in each of its planes.
pub(super) fn mountings(set: &StringSet, impedance: f32, key_pitch: f32) -> [Mounting; 2] {
    let (sine, cosine) = libm::sincosf(set.tilt);
    [[cosine, -sine], [sine, cosine]].map(|direction| mounting(direction, impedance, key_pitch))
}

/// The same for one that swings in `direction`.
pub(super) fn mounting(direction: [f32; 2], impedance: f32, key_pitch: f32) -> Mounting {
    let pan = (SPREAD * (key_pitch - MIDDLE_C) / SPREAD_ST).clamp(-SPREAD, SPREAD);
    Mounting {
        impedance,
        direction,
        pickup: [1.0 - pan, 1.0 + pan]
            .map(|share| PICKUP_LEVEL * direction[0] * libm::sqrtf(share)),
    }
}

impl WaveguideString {
    pub fn new(
        pitch: f32,
        key_pitch: f32,
        set: &StringSet,
        gauge: Gauge,
        attacks: [Attack; 2],
    ) -> Self {
        Self {
            pitch,
            mountings: mountings(set, gauge.impedance, key_pitch),
            attacks,
            mistuning: 0.5 * set.rolling,
            ..Self::zeroed()
        }
    }

    /// One that a bow keeps in a single plane, and that its player's ear keeps in tune.
    pub fn bowed(pitch: f32, mounting: Mounting) -> Self {
        Self {
            pitch,
            mountings: [mounting, Mounting::zeroed()],
            ..Self::zeroed()
        }
    }

    /// The pitch of each plane on a rigid bridge.
    pub fn pitches(&self) -> [f32; 2] {
        let pitch = self.pitch + self.correction_st.value();
        let apart_st = ST_PER_SHARE * self.mistuning;
        [pitch + apart_st, pitch - apart_st]
    }

    /// Moves toward its correction for a tick.
    pub fn tick(&mut self) {
        self.correction_st
            .follow(self.wanted_correction_st, CORRECTION_S);
    }

    /// Takes its correction at once.
    pub fn settle(&mut self) {
        self.correction_st = Smoother::at(self.wanted_correction_st);
    }

    /// Finds the correction at which the partials are in tune on average, each counting as it is heard.
    pub fn intone(&mut self, level: Level, body: &Body, stringing: &Stringing, pickup_mix: f32) {
        let key_hz = pitch_hz(self.pitch);
        let [first, second] = self.mountings.map(|mounting| mounting.direction);
        // A round trip takes 2ZY of a wave.
        let drain = -2.0 * key_hz * self.mountings[0].impedance;
        let sharpness = heard_sharpness(key_hz, |number| {
            let hz = number * key_hz;
            let response = body.response(level, Complex32::cis(TAU * hz * STEP_S));
            let at_pickup =
                PICKUP_LEVEL * (1.0 - Complex32::cis(-TAU * number * stringing.pickup_place));
            let heard = |[normal, along]: [f32; 2]| {
                let radiated = response.heard[0] * normal + response.heard[1] * along;
                radiated + pickup_mix * (at_pickup * normal - radiated)
            };
            let own = Complex32::new(
                -stringing.partial_decay_per_s(key_hz, hz),
                TAU * hz * self.mistuning,
            );
            let admittance = &response.admittance;
            Doublet {
                own: [
                    own + drain * admittance.between(first, first),
                    own.conj() + drain * admittance.between(second, second),
                ],
                shared: drain * admittance.between(first, second),
                start: self.attacks.map(|attack| amplitude(&attack, number, hz)),
                heard: [heard(first), heard(second)],
                apart: 0.0,
            }
        });
        let correction_st = -ST_PER_SHARE * sharpness;
        self.wanted_correction_st = correction_st.clamp(-MOST_CORRECTION_ST, MOST_CORRECTION_ST);
        self.needs_intoning = false;
    }
}

/// How strongly `attack` sounds partial `number`, at `hz`, to a constant factor.
fn amplitude(attack: &Attack, number: f32, hz: f32) -> f32 {
    let Blow::Pluck(stroke) = attack.blow else {
        return attack.blow.amplitude(attack.place, number, hz);
    };
    // The string was drawn aside long before, so only the slip counts.
    let slip = hz * stroke.slip_s;
    stroke.force_n * libm::sinf(PI * number * attack.place) / (number * (1.0 + slip * slip))
}
