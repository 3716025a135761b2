//! From a skin or a plate in SI units to the coefficients of its grid.

use crate::STEP_S;
use crate::fdtd::STABLE;
use crate::math::{LANES, Lanes};
use bytemuck::Zeroable;

/// The most intervals in a row: two vectors hold its nodes, and the far edge needs no room.
pub(crate) const COLUMNS: usize = 2 * LANES;
pub(crate) const MAX_ROWS: usize = 2 * LANES;

/// One number for each column, or for each row.
pub(super) type Line = [Lanes; 2];

/// The number of intervals in each direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Zeroable)]
pub(crate) struct Grid {
    pub columns: usize,
    pub rows: usize,
}

impl Grid {
    /// The share of the whole area that a node stands for.
    #[inline(always)]
    pub(super) fn node_share(self) -> f32 {
        1.0 / (self.columns * self.rows) as f32
    }
}

/// A rectangle that obeys u_tt = c²Δu − κ²ΔΔu − 2σ0·u_t + 2σ1·Δu_t: the stiff membrane of Lasickas
/// (2020, section 3.5) or, with c = 0, the Kirchhoff plate of Sonawane (2019, chapter 2).
#[derive(Clone, Copy, Debug, PartialEq, Zeroable)]
pub(crate) struct SurfaceDesign {
    /// Its extent over the columns and over the rows.
    pub size_m: [f32; 2],
    /// In kg/m².
    pub density: f32,
    /// c = √(T/ρH), in m/s.
    pub speed: f32,
    /// κ = √(EH²/12ρ(1 − ν²)), in m²/s.
    pub kappa: f32,
    /// The weight of ∂²/∂y² in Δ, where y runs over the rows. Wood has less than 1 across its grain.
    pub across: f32,
    /// σ0 in 1/s.
    pub drag: f32,
    /// σ1 in m²/s.
    pub friction: f32,
    /// From 0 for simply supported edges to 1 for clamped ones.
    pub clamp: f32,
}

/// As a string's [`Scheme`](crate::fdtd::Scheme), with h the spacing of the columns, divided by 1 + σ0k.
#[derive(Clone, Copy, Debug, PartialEq, Zeroable)]
pub(super) struct Coefficients {
    pub tension: f32,
    pub stiffness: f32,
    pub friction: f32,
    pub keep: f32,
    pub compliance: f32,
    /// The square of the columns' spacing over the rows', times `across`.
    pub aspect: f32,
    pub clamp: f32,
}

impl Coefficients {
    /// Those that glide as it is tuned.
    #[inline(always)]
    pub fn terms(&self) -> [f32; 4] {
        [self.tension, self.stiffness, self.friction, self.keep]
    }
}

impl SurfaceDesign {
    fn spacings_m(&self, grid: Grid) -> [f32; 2] {
        [
            self.size_m[0] / grid.columns as f32,
            self.size_m[1] / grid.rows as f32,
        ]
    }

    /// How much of the stability limit the surface takes on `grid`: it must not pass 1.
    pub(crate) fn load(&self, grid: Grid) -> f32 {
        let [x, y] = self.spacings_m(grid);
        let highest = 4.0 / (x * x) + 4.0 * self.across / (y * y);
        let springs = (self.speed * self.speed + self.kappa * self.kappa * highest)
            * highest
            * STEP_S
            * STEP_S;
        (0.25 * springs + self.friction * highest * STEP_S) / STABLE
    }

    /// The coefficients on `grid`. A surface too stiff for it is softened until it is stable.
    pub(super) fn coefficients(&self, grid: Grid) -> Coefficients {
        let [x, y] = self.spacings_m(grid);
        let scale = 1.0 / (1.0 + self.drag * STEP_S);
        let softened = scale / self.load(grid).max(1.0);
        let lambda = self.speed * STEP_S / x;
        let mu = self.kappa * STEP_S / (x * x);
        Coefficients {
            tension: lambda * lambda * softened,
            stiffness: mu * mu * softened,
            friction: 2.0 * self.friction * STEP_S / (x * x) * softened,
            keep: 1.0 - 2.0 * self.drag * STEP_S * scale,
            compliance: STEP_S * STEP_S / (self.density * x * y) * scale,
            aspect: self.across * (x / y) * (x / y),
            clamp: self.clamp,
        }
    }
}
