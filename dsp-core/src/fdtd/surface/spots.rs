//! Where a surface is heard and where it is touched, as weights on its nodes.

use super::design::{Grid, Line, MAX_ROWS};
use crate::math::vector::flat_mut;
use crate::math::{LANES, Lanes};
use bytemuck::Zeroable;

/// The most rows under a [`Patch`].
pub(super) const PATCH_ROWS: usize = 4;

/// The weights with which the left and the right microphone hear each node: its row's times its column's.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(crate) struct Microphones {
    pub(super) rows: Line,
    pub(super) columns: [Line; 2],
}

/// Weights that fall off smoothly along one side of a surface. Both figures are shares of that side.
#[derive(Clone, Copy)]
pub(crate) struct Bell {
    pub centre: f32,
    /// Its half-width.
    pub reach: f32,
}

impl Microphones {
    /// Each hears the mean velocity under the bell over the `rows` and its own over the `columns`.
    pub(crate) fn new(grid: Grid, rows: Bell, columns: [Bell; 2]) -> Self {
        let bell = |intervals: usize, Bell { centre, reach }| {
            let mut line = Line::zeroed();
            let weights = &mut flat_mut(&mut line)[1..intervals];
            for (node, weight) in (1..).zip(weights.iter_mut()) {
                let distance = (node as f32 / intervals as f32 - centre) / reach;
                *weight = 1.0 / ((1.0 + distance * distance) * (1.0 + distance * distance));
            }
            let sum: f32 = weights.iter().sum();
            weights.iter_mut().for_each(|weight| *weight /= sum);
            line
        };
        Self {
            rows: bell(grid.rows, rows),
            columns: columns.map(|side| bell(grid.columns, side)),
        }
    }

    pub(super) fn lines(&mut self) -> impl Iterator<Item = &mut Lanes> {
        self.rows.iter_mut().chain(self.columns.as_flattened_mut())
    }
}

/// A small area of a given size, whatever the grid, within one half of the columns.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Patch {
    pub(super) columns: Lanes,
    pub(super) half: usize,
    pub(super) first_row: usize,
    pub(super) rows: [f32; PATCH_ROWS],
    /// The sum of the squares of its weights.
    pub(super) norm: f32,
}

impl Patch {
    /// A tent whose centre and half-widths are shares of the surface, over the columns and the rows.
    pub(crate) fn new(grid: Grid, centre: [f32; 2], reach: [f32; 2]) -> Self {
        let tent = |axis: usize, intervals: usize, node: usize| {
            let reach = (reach[axis] * intervals as f32).max(1.0);
            let inside = (1..intervals).contains(&node);
            if inside {
                (1.0 - (node as f32 - centre[axis] * intervals as f32).abs() / reach).max(0.0)
            } else {
                0.0
            }
        };
        fn normalised<const N: usize>(weights: [f32; N]) -> ([f32; N], f32) {
            let sum = weights.iter().sum::<f32>().max(f32::MIN_POSITIVE);
            let weights = weights.map(|weight| weight / sum);
            (weights, weights.iter().map(|weight| weight * weight).sum())
        }
        let half = ((centre[0] * grid.columns as f32) as usize / LANES).min(1);
        let first_row = ((centre[1] * grid.rows as f32) as usize)
            .saturating_sub(1)
            .min(MAX_ROWS - PATCH_ROWS);
        let (columns, across) = normalised(core::array::from_fn(|lane| {
            tent(0, grid.columns, half * LANES + lane)
        }));
        let (rows, along) = normalised(core::array::from_fn(|row| {
            tent(1, grid.rows, first_row + row)
        }));
        Self {
            columns: Lanes(columns),
            half,
            first_row,
            rows,
            norm: across * along,
        }
    }
}
