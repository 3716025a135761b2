//! What makes one instrument differ from another of its kind. The tables are in `dsp-core/designs`.

#[allow(missing_docs)]
pub(crate) mod schema;

pub(crate) use schema::*;
pub(crate) use tables::*;

use crate::math::curve;

/// The value of `table` at `pitch`.
pub(crate) fn at_pitch(table: ByKey, pitch: f32) -> f32 {
    const C0: f32 = 12.0;
    const C8: f32 = 108.0;
    curve((pitch - C0) / (C8 - C0), table)
}

/// Each table is a constant, named as its file is. `MENU` has those of the Design menu, from place 1.
#[allow(clippy::approx_constant)]
mod tables {
    use super::*;
    include!(concat!(env!("OUT_DIR"), "/tables.rs"));
}

/// The table of any instrument.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
#[allow(dead_code, reason = "an instrument need not have a design in the menu")]
pub enum Design {
    Shamisen(&'static Shamisen),
    Yaybahar(&'static Yaybahar),
    Soundboard(&'static Soundboard),
    Waveguide(&'static Waveguide),
}
