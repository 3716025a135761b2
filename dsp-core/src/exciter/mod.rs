//! What sets an instrument in motion.
//!
//! Each is written once against the [`Port`](crate::seam::Port), and knows no kind of string.

mod blow;
mod bow;
mod hammer;
mod pluck;
mod pulse;

pub(crate) use blow::{Blow, Striker};
pub(crate) use bow::{Bow, Bowing};
pub(crate) use hammer::Throw;
pub(crate) use pluck::Stroke;
pub(crate) use pulse::{Pulse, Pulses};
#[cfg(test)]
pub(crate) use {hammer::Hammer, pluck::Pluck};
