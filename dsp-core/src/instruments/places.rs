//! Where the knobs put things on each instrument, for a display.

use super::{shamisen, soundboard, waveguide, yaybahar};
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
        let place = match (instrument, param) {
            (Shamisen, Param::PluckPosition) => shamisen::pluck_place,
            (Shamisen, Param::BachiPlace) => shamisen::hit_place,
            (Shamisen, Param::ListenPosition) => shamisen::listen_place,
            (Yaybahar, Param::PluckPosition) => yaybahar::pluck_place,
            (_, Param::BowPosition) => bow_place,
            (Soundboard, Param::PluckPosition) => soundboard::strike_place,
            (Soundboard, Param::ListenPosition) => soundboard::listen_place,
            (Waveguide, Param::PluckPosition) => waveguide::pluck_place,
            (Waveguide, Param::PickupPosition) => waveguide::pickup_place,
            _ => return None,
        };
        Some(place(fraction))
    }
}
