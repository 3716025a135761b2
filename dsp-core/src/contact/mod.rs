//! Things that touch what vibrates.
//!
//! A contact needs only a [`Point`]: where it would go in this step with no force, and how far one
//! newton moves it. So any contact can meet any resonator. Those on which the energy balance rests
//! take any float type, and the tests run them in `f64`.

mod bow;
mod collision;
mod hammer;
mod joint;
mod plectrum;
mod pulse;

pub(crate) use bow::{Bow, Bowing};
pub(crate) use collision::Collision;
pub(crate) use hammer::Hammer;
pub(crate) use joint::{Joints, pin};
pub(crate) use plectrum::{Plectrum, Stroke};
pub(crate) use pulse::Pulse;

/// A point of something that has just taken a step with no force on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point<T> {
    /// Where it now is, in metres.
    pub place: T,
    /// How far it has moved in this step.
    pub moved: T,
    /// How much further each newton moves it.
    pub give: T,
}
