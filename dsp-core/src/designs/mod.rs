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

impl Scale {
    /// The value at `pitch` of a `list` that runs along the compass.
    pub(crate) fn at(&self, list: [f32; 3], pitch: f32) -> f32 {
        let [lowest, highest] = self.compass;
        curve((pitch - lowest) / (highest - lowest), list)
    }

    /// The factors on the string of the key at `pitch`.
    pub(crate) fn wire(&self, pitch: f32) -> Wire {
        Wire {
            stiffness: self.at(self.stiffness, pitch),
            bass_decay: self.at(self.bass_decay, pitch),
            treble_decay: self.at(self.treble_decay, pitch),
        }
    }
}

impl StringSet {
    /// Those on its neck, lowest first.
    pub(crate) fn open_strings(&self) -> &[f32] {
        let count = self.neck.iter().take_while(|&&open| open > 0.0).count();
        &self.neck[..count]
    }
}

/// One string's factors, as in a [`Scale`].
#[derive(Clone, Copy, PartialEq, bytemuck::Zeroable)]
pub(crate) struct Wire {
    pub stiffness: f32,
    pub bass_decay: f32,
    pub treble_decay: f32,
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
