//! The laws of two things that touch: a collision and a rigid joint.
//!
//! The energy balance rests on them, so they take any float type, and tests run them in `f64` too.

mod collision;
mod joint;

pub(crate) use collision::Collision;
pub(crate) use joint::{Joints, pin};
