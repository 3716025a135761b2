//! The hammer or the finger that sounds one of the soundboard's strings. All constants are voicing.

use crate::exciter::{Hammer, Pluck, Stroke, Throw};
use crate::math::{MIDDLE_C_HZ, curve, power};
use crate::params::{Param, Settings};
use crate::player::{NoteState, curves};
use crate::seam::{Exciter, StringModel};
use bytemuck::Zeroable;
use core::f32::consts::PI;
use fearless_simd::Simd;

/// Shares of the string along Pluck Position. The usual one is a piano's.
const USUAL_PLACE: f32 = 0.125;
const PLACE: [f32; 3] = [0.03, USUAL_PLACE, 0.5];
/// The hardest blow's time of contact at middle C along Hardness: soft felt, hard felt, bare wood.
const CONTACT_S: [f32; 3] = [3e-3, 0.8e-3, 0.2e-3];
/// The power of the frequency by which it shortens.
const CONTACT_SLOPE: f32 = 0.5;
/// The softest blow is this many times longer.
const SOFT_CONTACT: f32 = 3.0;
/// A hammer that stayed for a whole period would stop the note that it starts.
const LONGEST_CONTACT_PERIODS: f32 = 0.7;
/// A hammer's mass over twice the string's impedance, as a share of its time of contact.
const HAMMER_WEIGHT: f32 = 0.3;
/// The force of the hardest blow, were it a period long, and of the hardest pluck.
const BLOW_N: f32 = 1.67;
const PLUCK_N: f32 = 1.3;
/// The power of its shortness by which a blow is stronger, which keeps the keys equally loud.
const BLOW_SLOPE: f32 = 0.08;
/// A blow shorter than this gets no stronger.
const SHORTEST_BLOW_PERIODS: f32 = 0.02;
/// A finger's slip, as a share of a hammer's time of contact.
const SLIP: f32 = 0.35;
/// The spectrum of a force is down by half where its length is the period over this.
const ROLLOFF: f32 = 1.5;

/// The exciter's share of the string from the bridge, for Pluck Position from 0 to 1.
pub(crate) fn strike_place(fraction: f32) -> f32 {
    curve(fraction, PLACE)
}

#[derive(Zeroable)]
pub(super) struct Attack {
    /// From the bridge, as a share of the string.
    pub place: f32,
    is_plucked: bool,
    /// The time in which the force passes: a hammer's contact or a finger's slip.
    width_s: f32,
    hammer: Hammer,
    finger: Pluck,
}

impl Attack {
    /// For `note` on a string that sounds `hz` and has `impedance` kg/s.
    pub fn new(settings: &Settings, note: &NoteState, hz: f32, impedance: f32) -> Self {
        let place = strike_place(curves::position(settings, Param::PluckPosition, note));
        let strength =
            curves::loudness(note.velocity) * curves::place_compensation(place, USUAL_PLACE);
        let contact_s = curve(settings.share(Param::Hardness), CONTACT_S)
            * power(SOFT_CONTACT, 1.0 - note.velocity)
            * power(MIDDLE_C_HZ / hz, CONTACT_SLOPE);
        let contact_s = contact_s.min(LONGEST_CONTACT_PERIODS / hz);

        let mut attack = Self {
            place,
            is_plucked: settings.is_on(Param::SoundboardAction),
            ..Self::zeroed()
        };
        if attack.is_plucked {
            attack.width_s = SLIP * contact_s;
            attack
                .finger
                .start(Stroke::finger(PLUCK_N * strength, attack.width_s));
        } else {
            // The string meets the hammer as a dashpot of 2Z.
            let resistance = 2.0 * impedance;
            let mass_kg = HAMMER_WEIGHT * contact_s * resistance;
            let periods = (contact_s * hz).max(SHORTEST_BLOW_PERIODS);
            // Mass and felt make half a swing in the time of contact.
            let omega = PI / contact_s;
            attack.width_s = contact_s;
            attack.hammer = Hammer::thrown(Throw {
                mass_kg,
                speed: BLOW_N * strength / (resistance * power(periods, BLOW_SLOPE)),
                stiffness: mass_kg * omega * omega,
            });
        }
        attack
    }

    /// How strongly it sounds partial `number`, at `hz`, apart from its place.
    pub fn spectrum(&self, number: f32, hz: f32) -> f32 {
        let tilt = if self.is_plucked { 1.0 / number } else { 1.0 };
        let width = ROLLOFF * hz * self.width_s;
        tilt / (1.0 + width * width)
    }
}

impl Exciter for Attack {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.hammer.is_active() || self.finger.is_active()
    }

    #[inline(always)]
    fn excite<S: Simd>(&mut self, simd: S, string: &mut impl StringModel) {
        if self.is_plucked {
            self.finger.excite(simd, string);
        } else {
            self.hammer.excite(simd, string);
        }
    }
}
