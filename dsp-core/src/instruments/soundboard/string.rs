//! One string of the soundboard, with its hammer or the finger that plucks it.

use super::plate;
use crate::contact::{Hammer, Plectrum, Stroke, pin};
use crate::fdtd::{FdtdString, REACH, Scheme, StringDesign, Surface};
use crate::instruments::voice::{self, Voice};
use crate::math::{LN_1000, MIDDLE_C_HZ, curve, pitch_hz, power};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;
use core::f32::consts::PI;
use fearless_simd::Simd;

/// B at middle C along the Stiffness knob: gut, a piano's wire at a third, and a bar. Above middle C
/// it rises with this power of the frequency, as on a piano, up to a limit.
const INHARMONICITY: [f32; 4] = [3e-6, 2e-4, 3e-3, 4e-2];
const INHARMONICITY_SLOPE: f32 = 1.1;
const MOST_INHARMONICITY: f32 = 0.1;
/// The share of a string's decay that the plate takes on average, at 100 Hz and from 800 Hz up.
/// It is small where the plate's modes are few, or they would decide the decay of each key.
const PLATE_SHARE: [f32; 2] = [0.015, 0.08];

/// Shares of the string along Pluck Position.
const PLACE: [f32; 3] = [0.03, 0.125, 0.5];
/// The hardest blow's time of contact at middle C along Hardness: soft felt, hard felt, bare wood.
const CONTACT_S: [f32; 3] = [3e-3, 0.8e-3, 0.2e-3];
/// The power of the frequency by which it shortens, and how many times longer the softest blow is.
const CONTACT_SLOPE: f32 = 0.5;
const SOFT_CONTACT: f32 = 3.0;
/// A hammer's mass over twice the string's impedance, as a share of its time of contact.
const HAMMER_WEIGHT: f32 = 0.3;
/// The force in newtons of the hardest blow, were it a period long, and of the hardest pluck.
const BLOW_N: f32 = 1.67;
const PLUCK_N: f32 = 1.3;
/// The power of its shortness by which a blow is stronger, which keeps the keys equally loud.
const BLOW_SLOPE: f32 = 0.08;
/// The time in which a finger draws the string, and its slip as a share of a hammer's contact.
const DRAW_S: f32 = 0.008;
const SLIP: f32 = 0.35;
/// The mean square force on a loud string, in N².
const LOUD: f32 = 0.5;

/// What the knobs ask of every string.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct Stringing {
    inharmonicity: f32,
    decay_per_s: [f32; 2],
}

impl Stringing {
    pub fn new(settings: &Settings) -> Self {
        let [low, high] = [Param::DecayLow, Param::DecayHigh]
            .map(|param| voice::damping(settings) * LN_1000 / settings.get(param));
        Self {
            inharmonicity: curve(settings.share(Param::Stiffness), INHARMONICITY),
            decay_per_s: [low, high.max(low)],
        }
    }
}

#[derive(Zeroable)]
pub(super) struct SoundboardString {
    pub wire: FdtdString,
    /// The plate's node that carries it.
    pub node: usize,
    hammer: Hammer,
    plectrum: Plectrum,
    place: f32,
    contact_s: f32,
    plucked: bool,
    impedance: f32,
    /// What it was last tuned to, and what that led to.
    tuned: (f32, Stringing),
    hz: f32,
    scheme: Scheme,
    cells: f32,
    /// The share that the length needs besides, for the upper partials.
    correction: f32,
    pub needs_intoning: bool,
}

impl SoundboardString {
    /// Starts from rest on `node`, and is struck or plucked unless the note has no velocity.
    pub fn start(
        &mut self,
        voice: &Voice,
        settings: &Settings,
        stringing: &Stringing,
        node: usize,
    ) {
        bytemuck::write_zeroes(self);
        let hz = pitch_hz(voice.pitch_within(settings, REACH));
        let velocity = voice.hand.touch.velocity;
        self.node = node;
        self.place = voice.pluck_place(settings, PLACE);
        self.plucked = settings.get(Param::SoundboardAction) > 0.0;
        let contact_s = curve(settings.share(Param::Hardness), CONTACT_S)
            * power(SOFT_CONTACT, 1.0 - velocity)
            * power(MIDDLE_C_HZ / hz, CONTACT_SLOPE);
        // A hammer that stayed for a whole period would stop the note that it starts.
        self.contact_s = contact_s.min(0.7 / hz);

        // A string of impedance Z on a plate of impedance Z_p decays at 2f·Z/Z_p.
        self.impedance = 1.0;
        let own_per_s = self.design(hz, stringing).scheme().decay_per_s(hz);
        self.impedance = plate_share(hz) * own_per_s * plate::IMPEDANCE / (2.0 * hz);
        self.aim(voice, settings, stringing);
        self.intone();
        self.wire.jump(self.cells * (1.0 + self.correction));
        self.wire.tune(&self.scheme, 0.0, self.wire.cells());

        let force = voice::loudness(velocity) * voice::place_compensation(self.place, PLACE[1]);
        if self.plucked {
            self.plectrum.start(Stroke {
                force_n: PLUCK_N * force,
                draw_s: DRAW_S,
                slip_s: SLIP * self.contact_s,
                click: 0.0,
                grip: 0.0,
            });
        } else {
            // The string meets the hammer as a dashpot of 2Z. A short blow must be strong to be as loud.
            let mass_kg = HAMMER_WEIGHT * self.contact_s * 2.0 * self.impedance;
            let speed = BLOW_N * force
                / (2.0 * self.impedance * power((self.contact_s * hz).max(0.02), BLOW_SLOPE));
            self.hammer = Hammer::thrown(
                mass_kg,
                speed,
                mass_kg * (PI / self.contact_s) * (PI / self.contact_s),
            );
        }
    }

    fn design(&self, frequency_hz: f32, stringing: &Stringing) -> StringDesign {
        let inharmonicity = stringing.inharmonicity
            * power((frequency_hz / MIDDLE_C_HZ).max(0.7), INHARMONICITY_SLOPE);
        StringDesign {
            frequency_hz,
            inharmonicity: inharmonicity.min(MOST_INHARMONICITY),
            impedance: self.impedance,
            decay_per_s: stringing.decay_per_s,
        }
    }

    fn aim(&mut self, voice: &Voice, settings: &Settings, stringing: &Stringing) {
        let tuned = (voice.pitch_within(settings, REACH), *stringing);
        if tuned != self.tuned {
            self.hz = pitch_hz(tuned.0);
            let mut design = self.design(self.hz, stringing);
            let plate_per_s = (2.0 * self.hz * self.impedance / plate::IMPEDANCE)
                .min(0.5 * design.decay_per_s[0]);
            design.decay_per_s = design.decay_per_s.map(|rate| rate - plate_per_s);
            self.scheme = design.scheme();
            self.tuned = tuned;
            self.cells = self.scheme.cells(1.0, self.hz);
            self.needs_intoning = true;
        }
    }

    /// Finds the length at which the partials are in tune on average, each counting as it is heard.
    pub fn intone(&mut self) {
        self.correction = self.scheme.correction(self.hz, self.place, |number, hz| {
            let (tilt, width_s) = if self.plucked {
                (1.0 / number, SLIP * self.contact_s)
            } else {
                (1.0, self.contact_s)
            };
            let rolloff = 1.0 / (1.0 + (1.5 * hz * width_s) * (1.5 * hz * width_s));
            (tilt * rolloff, Default::default())
        });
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
        let [motion, slope] = self.wire.force_squares(simd);
        voice.hear(libm::sqrtf(motion / LOUD));
        if !voice.is_choked() {
            self.aim(voice, settings, stringing);
        }
        let damper = voice.damper() + voice::overload(0.5 * (motion + slope) / LOUD);
        self.wire
            .tune(&self.scheme, damper, self.cells * (1.0 + self.correction));
    }

    /// Moves on by a step, with all but the plate's force.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) {
        self.wire.step(simd);
        if self.hammer.is_flying() {
            self.wire.touch(self.place * self.wire.cells(), |point| {
                self.hammer.force(point)
            });
        } else if self.plectrum.is_touching() {
            self.wire.touch(self.place * self.wire.cells(), |point| {
                self.plectrum.force(point)
            });
        }
    }

    /// Ends the step: makes its end move with the plate, and returns the force on the plate.
    #[inline(always)]
    pub fn connect(&mut self, plate: &mut Surface) -> f32 {
        let (moved, compliance) = self.wire.end();
        let plate_compliance = plate.node_compliance();
        let mut force = 0.0;
        plate.touch_node(self.node, |plate_moved| {
            force = pin([moved, plate_moved], [compliance, plate_compliance]);
            force
        });
        self.wire.push_end(-force);
        force
    }
}

fn plate_share(hz: f32) -> f32 {
    curve(libm::log2f(hz / 100.0) / 3.0, PLATE_SHARE)
}
