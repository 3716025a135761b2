//! The laws of two things that touch: a collision, felt and a rigid joint.
//!
//! The shamisen's energy balance rests on the first and the last, so they take any float type, and
//! tests run them in `f64` too.

mod collision;
mod felt;
mod joint;

pub(crate) use collision::Collision;
pub(crate) use felt::Felt;
pub(crate) use joint::Joints;
#[cfg(test)]
pub(crate) use joint::pin;
