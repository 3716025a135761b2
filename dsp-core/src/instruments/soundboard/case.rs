//! The rim, the lid, and the modes of the board that are too fine for its grid.
//!
//! The bass end of the bridge drives half of them, and the treble end the rest. They do not act back.

use crate::designs::Soundboard;
use crate::modal::bank::DEPTH;
use crate::modal::{BodyScale, DenseBody, DenseTable};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;
use fearless_simd::{Level, dispatch};

/// Each end drives 288 modes.
const GROUPS: usize = 3;
/// How far each end's sound leans to its own side. Voicing.
const LEAN: f32 = 0.35;

#[derive(Zeroable)]
pub(super) struct Case {
    pub modes: DenseBody<GROUPS>,
    table: DenseTable<{ GROUPS * DEPTH }>,
    /// What it was tuned for, beside its table's.
    size: f32,
}

impl Case {
    /// Comes to rest. It must then follow the knobs.
    pub fn wake(&mut self, design: &Soundboard) {
        bytemuck::write_zeroes(&mut self.modes);
        self.modes.lean = LEAN;
        self.table = DenseTable::new(&design.case);
        self.size = 0.0;
    }

    /// It grows with the plate, but by less: a small board still needs a frame for its strings.
    pub fn follow(&mut self, level: Level, settings: &Settings) {
        let plate = settings.get(Param::PlateSize) / settings.soundboard().board.size_m;
        let size = libm::sqrtf(plate);
        if core::mem::replace(&mut self.size, size) != size {
            dispatch!(level, simd => self.modes.tune(simd, &self.table, BodyScale::sized(size)));
        }
    }
}
