//! From what a string should do to the coefficients and the length of its grid.

use super::limits::{END_SHARE, MAX_CELLS, MIN_CELLS};
use crate::fdtd::STABLE;
use crate::{RATE_HZ, STEP_S};
use core::f32::consts::{PI, TAU};

/// The pitches that a string can sound: from an octave under key 0 to 5 kHz, where it has four cells.
pub(crate) const REACH: [f32; 2] = [-12.0, 111.0];
/// The frequencies at which the two decay rates are given.
const DECAY_HZ: [f32; 2] = [100.0, 4000.0];

/// The most that friction may be beside tension, σ1·k/(λh)²: more would coarsen the grid too much.
const MOST_SLOPE: f32 = 0.1;
/// The share of the grid that a design may fill. The rest is room for corrections to the length.
const USABLE_CELLS: f32 = 0.94;
/// The most cells by which the last node's spring is taken to move the end.
const MOST_SHIFT: f32 = 0.25;

/// A damped stiff string, ρA·u_tt = T·u_xx − EI·u_xxxx − 2ρA·σ0·u_t + 2ρA·σ1·u_txx (Lasickas 2020,
/// section 3.3), by what one hears of it.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable)]
pub(crate) struct StringDesign {
    pub frequency_hz: f32,
    /// B = π²EI/TL², in f_n = n·f·√(1 + B·n²).
    pub inharmonicity: f32,
    /// √(TρA), in kg/s.
    pub impedance: f32,
    /// The decay rates at 100 Hz and at 4 kHz, in 1/s.
    pub decay_per_s: [f32; 2],
}

/// The scheme's coefficients on a grid of spacing h.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable)]
pub(crate) struct Scheme {
    /// λ² = (ck/h)².
    pub tension: f32,
    /// μ² = (κk/h²)².
    pub stiffness: f32,
    /// 2σ1·k/h².
    pub friction: f32,
    /// σ0·k.
    pub drag: f32,
    /// k²/ρAh: the metres that a newton moves a node in a step.
    pub compliance: f32,
}

impl StringDesign {
    /// The scheme on the finest stable grid, λ² + 4μ² + 2·friction ≤ 1, or the finest that fits.
    /// There its partials are truest.
    pub(crate) fn scheme(&self) -> Scheme {
        let period = RATE_HZ / self.frequency_hz;
        // μ²/λ⁴, which does not depend on the grid.
        let bending = self.inharmonicity * (period / TAU) * (period / TAU);
        // Sonawane's (2019) ξ(ω) on the grid: λ² times the square of the wavenumber.
        let [low, high] = DECAY_HZ.map(|hz| {
            let omega_squared = (TAU * hz * STEP_S) * (TAU * hz * STEP_S);
            let on_grid = omega_squared * (1.0 - omega_squared / 12.0);
            2.0 * on_grid / (1.0 + libm::sqrtf(1.0 + 4.0 * bending * on_grid))
        });
        let [bass, treble] = self.decay_per_s.map(|rate| rate * STEP_S);
        // σ0 cannot be negative, which limits how fast the decay may rise with frequency.
        let slope = ((treble - bass) / (high - low))
            .min(bass / low)
            .clamp(0.0, MOST_SLOPE);
        let linear = 1.0 + 4.0 * slope;
        let finest =
            2.0 * STABLE / (linear + libm::sqrtf(linear * linear + 16.0 * bending * STABLE));
        let fitting = 2.0 * USABLE_CELLS * MAX_CELLS / period;
        let tension = finest.min(fitting * fitting);
        Scheme {
            tension,
            stiffness: bending * tension * tension,
            friction: 2.0 * slope * tension,
            drag: (bass - slope * low).max(0.0),
            compliance: STEP_S * libm::sqrtf(tension) / self.impedance,
        }
    }
}

impl Scheme {
    /// The square of the grid's wavenumber, 4·sin²(βh/2), at `hz`, from the dispersion relation.
    fn wavenumber_squared(&self, hz: f32) -> f32 {
        let sine = libm::sinf(PI * (hz * STEP_S).min(0.5));
        let omega_squared = 4.0 * sine * sine;
        // The backward difference of the friction takes a little off the mass.
        let linear = self.tension + 0.5 * self.friction * omega_squared;
        (2.0 * omega_squared
            / (linear + libm::sqrtf(linear * linear + 4.0 * self.stiffness * omega_squared)))
        .min(4.0)
    }

    /// The length in cells at which partial number `partial` of a string with a fixed bridge
    /// sounds `hz`.
    pub(crate) fn cells(&self, partial: f32, hz: f32) -> f32 {
        let wavenumber = 2.0 * libm::asinf(0.5 * libm::sqrtf(self.wavenumber_squared(hz)));
        let ideal = partial * PI / wavenumber;
        // The mass of the last node's spring moves the end a little.
        let part = ideal % 1.0;
        let mass = END_SHARE * self.tension * part - (1.0 - 2.0 * part) * part / 6.0;
        let shift = (1.0 - part) * mass * wavenumber * wavenumber;
        (ideal - shift.clamp(-MOST_SHIFT, MOST_SHIFT)).clamp(MIN_CELLS, MAX_CELLS)
    }

    /// The decay rate in 1/s of a partial at `hz`.
    pub(crate) fn decay_per_s(&self, hz: f32) -> f32 {
        (self.drag + 0.5 * self.friction * self.wavenumber_squared(hz)) * RATE_HZ
    }

    /// T/h: the force that a difference of one metre between two nodes makes.
    pub(crate) fn newtons_per_metre(&self) -> f32 {
        self.tension / self.compliance
    }
}
