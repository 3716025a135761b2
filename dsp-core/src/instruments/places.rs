//! Where the knobs put things on each instrument, for a display.

use super::{shamisen, soundboard, waveguide};
use crate::designs::{self, Pluck};
use crate::math::curve;
use crate::params::{Instrument, Param};
use crate::player::bow_place;
use crate::scene::Scene;

impl Scene {
    /// Where `param` acts on `instrument` when its knob is `fraction` of the way along, by the
    /// model's own curve. It is `None` for a parameter that is no place on that instrument.
    ///
    /// Pluck, Bow and Pickup Position give a share of an open string from the bridge. Listen
    /// Position and Bachi Place give the `along` of [`surface`](Self::surface) 0.
    pub fn place(instrument: Instrument, param: Param, fraction: f32) -> Option<f32> {
        use Instrument::{Shamisen, Soundboard, Waveguide, Yaybahar};
        let fraction = fraction.clamp(0.0, 1.0);
        let pluck = |pluck: &Pluck| Some(curve(fraction, pluck.place));
        let place = match (instrument, param) {
            (Shamisen, Param::PluckPosition) => return pluck(&designs::SHAMISEN.pluck),
            (Shamisen, Param::BachiPlace) => shamisen::hit_place,
            (Shamisen, Param::ListenPosition) => shamisen::listen_place,
            (Yaybahar, Param::PluckPosition) => return pluck(&designs::YAYBAHAR.pluck),
            (_, Param::BowPosition) => bow_place,
            (Soundboard, Param::PluckPosition) => return pluck(&designs::SOUNDBOARD.pluck),
            (Soundboard, Param::ListenPosition) => soundboard::listen_place,
            (Waveguide, Param::PluckPosition) => return pluck(&designs::CLASSICAL_GUITAR.pluck),
            (Waveguide, Param::PickupPosition) => waveguide::pickup_place,
            _ => return None,
        };
        Some(place(fraction))
    }
}
