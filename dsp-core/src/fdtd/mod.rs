//! Things that vibrate, by finite differences.
//!
//! Each keeps its displacement u and the change v = uⁿ − uⁿ⁻¹ of the last step, because in `f32`
//! the usual 2uⁿ − uⁿ⁻¹ loses low frequencies. A step first moves every point as if nothing touched
//! it; contacts then read where a point has gone and push it.

mod bar;
mod board;
mod surface;
mod surface_design;
mod surface_modes;
mod surface_spots;
#[cfg(test)]
mod tests;
#[cfg(test)]
pub(crate) mod twin;
mod wire;
mod wire_design;

pub(crate) use bar::{BAR_NODES, Bar};
pub(crate) use board::Board;
pub(crate) use surface::Surface;
pub(crate) use surface_design::{COLUMNS, Grid, Sheet};
pub(crate) use surface_modes::Footing;
pub(crate) use surface_spots::{Ears, Patch};
pub(crate) use wire::Wire;
pub(crate) use wire_design::{REACH, Scheme, WireDesign};

/// How near its stability limit a scheme runs. At the limit itself the highest mode grows linearly.
const STABLE: f32 = 0.995;
