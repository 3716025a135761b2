//! Things that vibrate, by finite differences.
//!
//! Each keeps its displacement u and the change v = uⁿ − uⁿ⁻¹ of the last step, because in `f32`
//! the usual 2uⁿ − uⁿ⁻¹ loses low frequencies. A step first moves every point as if nothing touched
//! it; contacts then read where a point has gone and push it.

mod bar;
mod string;
mod surface;
#[cfg(test)]
mod tests;
#[cfg(test)]
pub(crate) mod twin;

pub(crate) use bar::{BAR_NODES, Bar};
pub(crate) use string::{FdtdString, REACH, Scheme, StringDesign};
pub(crate) use surface::{
    Bell, COLUMNS, FadingSurface, FootModes, Grid, Microphones, Patch, Surface, SurfaceDesign,
};

/// How near its stability limit a scheme runs. At the limit itself the highest mode grows linearly.
const STABLE: f32 = 0.995;
