//! What sets an instrument in motion.
//!
//! Each is written once against the [`Port`](crate::seam::Port), and knows no kind of string.

mod bow;
mod hammer;
mod pluck;
mod pulse;

pub(crate) use bow::{Bow, Bowing};
pub(crate) use hammer::{Hammer, Throw};
pub(crate) use pluck::{Pluck, Stroke};
pub(crate) use pulse::{Pulse, Pulses};
