//! The sizes on which a string's grid and its design must agree.

use crate::math::LANES;

/// Room for C2 at the stability limit. Lower strings get a coarser grid.
pub(super) const VECTORS: usize = 23;
pub(super) const MAX_CELLS: f32 = (VECTORS * LANES - 1) as f32;
pub(super) const MIN_CELLS: f32 = 3.0;
/// The weight of the past and of the next place in the end spring's mean. It is stable from ¼ up.
pub(crate) const END_SHARE: f32 = 0.3;
