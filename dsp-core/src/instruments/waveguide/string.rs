//! The string of one note: its two planes, and the length that puts it in tune on a bridge that yields.

use super::body::Body;
use super::group::Mounting;
use super::stringing::{FURTHEST_PICKUP, Gauge, Stringing};
use crate::STEP_S;
use crate::designs::{StringSet, Wire};
use crate::exciter::Blow;
use crate::math::{Doublet, MIDDLE_C, OCTAVE_ST, PARTIALS, Smoother, heard_sharpness, pitch_hz};
use crate::modal::Response;
use crate::player::{Action, Attack, Slide};
use bytemuck::Zeroable;
use core::f32::consts::{LN_2, PI, TAU};
use fearless_simd::Level;
use num_complex::Complex32;

/// Semitones for each small share by which a frequency changes.
pub(super) const ST_PER_SHARE: f32 = OCTAVE_ST / LN_2;
/// The most that the body may move a string's tuning, and each stage's time constant as it does.
const MOST_CORRECTION_ST: f32 = 0.3;
const CORRECTION_S: f32 = 0.01;
/// In the pickup, a note this far from middle C or further stands this far to the side. Voicing.
const SPREAD_ST: f32 = 48.0;
const SPREAD: f32 = 0.7;

#[derive(Clone, Copy, Zeroable)]
pub(super) struct WaveguideString {
    /// What it should sound.
    pub pitch: f32,
    pub needs_intoning: bool,
    pub action: Action,
    /// The finger on its way to the note, and what its pressure adds to the pitch.
    pub slide: Slide,
    pub stray_st: f32,
    /// Its highest wave in the last tick.
    pub peak_n: f32,
    /// As in its [`Gauge`].
    pub wire: Wire,
    pub pickup_factor: f32,
    pub mountings: [Mounting; 2],
    pub attacks: [Attack; 2],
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
        pickup: [1.0 - pan, 1.0 + pan].map(|share| direction[0] * libm::sqrtf(share)),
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
            wire: gauge.wire,
            pickup_factor: gauge.pickup_factor,
            attacks,
            mistuning: 0.5 * set.rolling,
            ..Self::zeroed()
        }
    }

    /// One that a bow keeps in a single plane, and that its player's ear keeps in tune.
    pub fn bowed(pitch: f32, gauge: Gauge, mounting: Mounting) -> Self {
        Self {
            pitch,
            wire: gauge.wire,
            pickup_factor: gauge.pickup_factor,
            mountings: [mounting, Mounting::zeroed()],
            ..Self::zeroed()
        }
    }

    /// The pitch of each plane on a rigid bridge.
    pub fn pitches(&self) -> [f32; 2] {
        let pitch = self.pitch + self.stray_st + self.correction_st.value();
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
    pub fn intone(&mut self, ear: &Ear<'_>) {
        let key_hz = pitch_hz(self.pitch);
        let sharpness = heard_sharpness(key_hz, |number| self.partial(ear, &self.attacks, number));
        let correction_st = -ST_PER_SHARE * sharpness;
        self.wanted_correction_st = correction_st.clamp(-MOST_CORRECTION_ST, MOST_CORRECTION_ST);
        self.needs_intoning = false;
    }

    /// The power that would be heard of its lowest partials after `attacks`, to a constant factor.
    pub fn power(&self, ear: &Ear<'_>, attacks: &[Attack; 2]) -> f32 {
        let partial = |number: usize| self.partial(ear, attacks, number as f32).power();
        (1..=PARTIALS).map(partial).sum()
    }

    fn partial(&self, ear: &Ear<'_>, attacks: &[Attack; 2], number: f32) -> Doublet {
        let Ear {
            stringing, key_hz, ..
        } = *ear;
        let response = &ear.responses[(number as usize).clamp(1, PARTIALS) - 1];
        let hz = number * key_hz;
        let [first, second] = self.mountings.map(|mounting| mounting.direction);
        // A round trip takes 2ZY of a wave.
        let drain = -2.0 * key_hz * self.mountings[0].impedance;
        let pickup_place = (self.pickup_factor * stringing.pickup_place).min(FURTHEST_PICKUP);
        let at_pickup =
            stringing.pickup_level * (1.0 - Complex32::cis(-TAU * number * pickup_place));
        let heard = |[normal, along]: [f32; 2]| {
            let radiated = response.heard[0] * normal + response.heard[1] * along;
            radiated + ear.pickup_mix * (at_pickup * normal - radiated)
        };
        let own = Complex32::new(
            -stringing.partial_decay_per_s(self.wire, key_hz, hz),
            TAU * hz * self.mistuning,
        );
        let admittance = &response.admittance;
        Doublet {
            own: [
                own + drain * admittance.between(first, first),
                own.conj() + drain * admittance.between(second, second),
            ],
            shared: drain * admittance.between(first, second),
            start: attacks.map(|attack| amplitude(&attack, number, hz)),
            heard: [heard(first), heard(second)],
            apart: 0.0,
        }
    }
}

/// How the lowest partials of one pitch move the bridge, and are heard.
pub(super) struct Ear<'a> {
    key_hz: f32,
    responses: [Response; PARTIALS],
    stringing: &'a Stringing,
    pickup_mix: f32,
}

impl<'a> Ear<'a> {
    pub fn new(
        level: Level,
        pitch: f32,
        body: &Body,
        stringing: &'a Stringing,
        pickup_mix: f32,
    ) -> Self {
        let key_hz = pitch_hz(pitch);
        let response = |index: usize| {
            let angle = TAU * (index + 1) as f32 * key_hz * STEP_S;
            body.response(level, Complex32::cis(angle.min(PI)))
        };
        Self {
            key_hz,
            responses: core::array::from_fn(response),
            stringing,
            pickup_mix,
        }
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
