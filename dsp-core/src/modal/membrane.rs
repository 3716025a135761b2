//! A drum skin, ρ·w_tt = T·∇²w (Russo, Ducceschi and Bilbao 2023, (20)), round or square, reduced.
//!
//! The paper's square has 131,527 modes under 20 kHz. The low ones are kept exactly, with each pair
//! of equal frequency as one. Above them one mode stands for many: by Weyl's law there are A·β/2π
//! in a unit of wavenumber β, and it takes the energy of all those around it.

use super::bank::{DEPTH, GROUP};
use super::cascade::ModeSource;
use crate::math::vector::{flat, flat_mut};
use crate::math::{Lanes, Noise, Vector};
use crate::scene::{SURFACE_POINTS, trace};
use bytemuck::Zeroable;
use core::f64::consts::{PI, SQRT_2};
use fearless_simd::{Simd, prelude::*};

/// The side of the paper's square. The round skin has the same area.
pub(crate) const SIDE_M: f64 = 0.5;
pub(crate) const RADIUS_M: f64 = SIDE_M * 0.5 * core::f64::consts::FRAC_2_SQRT_PI;
/// √(3,000 N/m ÷ 1.26 kg/m²), the paper's.
pub(crate) const SPEED: f32 = 48.795;
/// Where the spring pulls and where the skin is heard, as shares of the square or of the square
/// around the circle. Both are off the lines of symmetry, so that every mode speaks.
pub(crate) const POINTS: [[f64; 2]; 2] = [[0.31, 0.43], [0.47, 0.74]];

pub(crate) const DRUM_GROUPS: usize = 11;
const MODES: usize = DRUM_GROUPS * GROUP;
const EXACT: usize = 480;
/// A wavenumber in 1/m under which each shape has a few more than that, and the highest of all.
const EXACT_BELOW: f64 = 228.0;
const HIGHEST: f32 = 1750.0;
/// The share of their spacing by which the thinned modes stray: even spacing would ring as a chord.
const SCATTER: f32 = 0.45;
/// The modes that a display shows.
const DRAWN: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Zeroable)]
#[repr(u8)]
pub(crate) enum Shape {
    Round = 0,
    Square,
}

/// One mode, or a pair of equal frequency.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Mode {
    /// In 1/m.
    pub wavenumber: f64,
    /// Nodal diameters of a round skin; or half-waves each way on a square one.
    orders: [i32; 2],
}

impl Shape {
    /// Visits every mode with a wavenumber under `limit`.
    pub(crate) fn modes(self, limit: f64, mut visit: impl FnMut(Mode)) {
        match self {
            Self::Round => {
                for order in 0..(limit * RADIUS_M) as i32 {
                    bessel_zeros(order, limit * RADIUS_M, |zero| {
                        visit(Mode {
                            wavenumber: zero / RADIUS_M,
                            orders: [order, 0],
                        })
                    });
                }
            }
            Self::Square => {
                let orders =
                    (1..=(limit * SIDE_M / PI) as i32).flat_map(|p| (1..=p).map(move |q| [p, q]));
                let modes = orders.map(|[p, q]| Mode {
                    wavenumber: PI / SIDE_M * libm::hypot(p.into(), q.into()),
                    orders: [p, q],
                });
                modes.filter(|mode| mode.wavenumber < limit).for_each(visit);
            }
        }
    }

    /// How `to` moves when `from` is pushed: the product of the mode's shape at both, times the area.
    pub(crate) fn transfer(self, mode: Mode, from: [f64; 2], to: [f64; 2]) -> f64 {
        let [p, q] = mode.orders;
        match self {
            Self::Round => {
                let zero = mode.wavenumber * RADIUS_M;
                let [from, to] = [from, to].map(|[x, y]| {
                    (
                        2.0 * libm::hypot(x - 0.5, y - 0.5),
                        libm::atan2(y - 0.5, x - 0.5),
                    )
                });
                let radial = |radius: f64| libm::jn(p, zero * radius.min(1.0));
                let pair = if p == 0 { 1.0 } else { 2.0 };
                let slope = libm::jn(p + 1, zero);
                pair * radial(from.0) * radial(to.0) * libm::cos(f64::from(p) * (from.1 - to.1))
                    / (slope * slope)
            }
            Self::Square => {
                let shape = |p: i32, q: i32, [x, y]: [f64; 2]| {
                    2.0 * libm::sin(f64::from(p) * PI * x) * libm::sin(f64::from(q) * PI * y)
                };
                shape(p, q, from) * shape(p, q, to)
                    + if p == q {
                        0.0
                    } else {
                        shape(q, p, from) * shape(q, p, to)
                    }
            }
        }
    }
}

/// Visits the zeros of J_order under `limit`. They lie past `order`, and more than 3 apart.
fn bessel_zeros(order: i32, limit: f64, mut visit: impl FnMut(f64)) {
    const STRIDE: f64 = 1.5;
    let bessel = |x: f64| libm::jn(order, x);
    let newton = |x: f64| x - 2.0 * bessel(x) / (libm::jn(order - 1, x) - libm::jn(order + 1, x));
    let mut left = f64::from(order) + 1.0;
    let mut at_left = bessel(left);
    while left < limit {
        let right = left + STRIDE;
        let at_right = bessel(right);
        if at_left * at_right < 0.0 {
            let secant = left - at_left * STRIDE / (at_right - at_left);
            let zero = newton(newton(secant));
            if zero < limit {
                visit(zero);
            }
        }
        left = right;
        at_left = at_right;
    }
}

/// The reduced modes of one shape, lowest first.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct MembraneTable {
    wavenumber: [Lanes; DRUM_GROUPS * DEPTH],
    gain: [Lanes; DRUM_GROUPS * DEPTH],
    pictures: [[[f32; SURFACE_POINTS]; SURFACE_POINTS]; DRAWN],
    /// With room to sort a few more than are kept.
    exact: [Mode; EXACT + 64],
}

impl MembraneTable {
    pub(crate) fn prepare(&mut self, shape: Shape) {
        let mut count = 0;
        shape.modes(EXACT_BELOW, |mode| {
            self.exact[count] = mode;
            count += 1;
        });
        self.exact[..count].sort_unstable_by(|a, b| a.wavenumber.total_cmp(&b.wavenumber));

        let edge = self.exact[EXACT].wavenumber as f32;
        let mut noise = Noise::seeded(1);
        let step = libm::logf(HIGHEST / edge) / (MODES - EXACT) as f32;
        for (mode, (wavenumber, gain)) in flat_mut(&mut self.wavenumber)
            .iter_mut()
            .zip(flat_mut(&mut self.gain))
            .enumerate()
        {
            if mode < EXACT {
                *wavenumber = self.exact[mode].wavenumber as f32;
                *gain = shape.transfer(self.exact[mode], POINTS[0], POINTS[1]) as f32;
            } else {
                let steps = (mode - EXACT) as f32 + 0.5 + SCATTER * noise.next();
                *wavenumber = edge * libm::expf(step * steps);
                let stands_for =
                    (SIDE_M * SIDE_M / (2.0 * PI)) as f32 * *wavenumber * *wavenumber * step;
                *gain = libm::sqrtf(stands_for).copysign(noise.next());
            }
        }
        for (picture, &mode) in self.pictures.iter_mut().zip(&self.exact) {
            *picture = trace(|x| {
                trace(|y| (shape.transfer(mode, POINTS[0], [x.into(), y.into()]) / SQRT_2) as f32)
            });
        }
    }

    pub(crate) fn wavenumbers(&self) -> &[f32] {
        flat(&self.wavenumber)
    }

    /// Adds the lowest modes to `picture`, each as far as `amplitude` says.
    pub(crate) fn draw(
        &self,
        picture: &mut [[f32; SURFACE_POINTS]; SURFACE_POINTS],
        amplitude: impl Fn(usize) -> f32,
    ) {
        for (mode, own) in self.pictures.iter().enumerate() {
            let amplitude = amplitude(mode);
            picture
                .as_flattened_mut()
                .iter_mut()
                .zip(own.as_flattened())
                .for_each(|(sum, own)| *sum += amplitude * own);
        }
    }
}

/// A skin as it is tuned.
pub(crate) struct Membrane<'a> {
    pub tables: &'a [MembraneTable; 2],
    /// From 0 for round to 1 for square. Between them each mode moves from one place to the other.
    pub squareness: f32,
    /// Of its waves, in m/s.
    pub speed: f32,
    /// The decay rate of the lowest modes.
    pub drag_per_s: f32,
    /// Times the wavenumber squared, it adds to that; in m²/s.
    pub friction: f32,
}

impl ModeSource for Membrane<'_> {
    #[inline(always)]
    fn sixteen<S: Simd>(&self, simd: S, index: usize) -> [Vector<S>; 3] {
        let [round, square] = self.tables;
        let wavenumber = round.wavenumber[index].load(simd);
        let gain = round.gain[index].load(simd);
        let wavenumber =
            (square.wavenumber[index].load(simd) - wavenumber).mul_add(self.squareness, wavenumber);
        let gain = (square.gain[index].load(simd) - gain).mul_add(self.squareness, gain);
        [
            wavenumber * (self.speed / core::f32::consts::TAU),
            (wavenumber * wavenumber).mul_add(self.friction, self.drag_per_s),
            gain,
        ]
    }
}
