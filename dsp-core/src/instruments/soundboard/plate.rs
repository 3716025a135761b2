//! The soundboard's body: a Kirchhoff plate on the finest grid that is stable.

use super::plate_design::{PlateDesign, grid, listen_place, microphones};
use crate::STEP_S;
use crate::exciter::Pulses;
use crate::fdtd::{COLUMNS, FadingSurface, Grid};
use crate::math::{HighPass, Ramp};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::{Level, Simd, dispatch};
use num_complex::Complex32;

/// The most intervals along it for each Quality, and the fewest, which leave a node for each station.
const MOST_COLUMNS: [usize; 3] = [20, 28, COLUMNS];
const FEWEST_COLUMNS: usize = 8;
/// A ringing plate keeps its grid until one this many times finer would do, and takes a new one with
/// this share of the stability limit, so that a moving knob seldom changes it.
const SLACK: f32 = 1.3;
const NEW_LOAD: f32 = 0.75;
/// The sound from near the bridge reaches lower than the rest, by this factor. Voicing.
const NEAR_CORNER: f32 = 0.2;
/// Above this a partial counts ever less toward the pitch of its note, as measured on rendered notes.
const FADING_HZ: f32 = 1800.0;
/// Where a knuckle knocks, as shares of the plate. Voicing: it is off the lines of symmetry.
const KNOCK_PLACE: [f32; 2] = [0.42, 0.37];

/// What a tick has changed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    None,
    Design,
    Grid,
}

#[derive(Zeroable)]
pub(super) struct Plate {
    pub model: FadingSurface,
    pub knocks: Pulses,
    design: PlateDesign,
    /// The microphones' share of the way from bass to treble.
    listen_place: f32,
    /// See [`PlateDesign`].
    newtons_per_metre: Ramp,
    radiation: [HighPass; 2],
    near_radiation: [HighPass; 2],
}

impl Plate {
    pub fn wake(&mut self, settings: &Settings) {
        self.design = PlateDesign::new(settings);
        self.knocks = Pulses::zeroed();
        self.radiation = Zeroable::zeroed();
        self.near_radiation = Zeroable::zeroed();
        self.listen_place = listen_place(settings.share(Param::ListenPosition));
        self.newtons_per_metre = Ramp::at(self.design.newtons_per_metre);
        let grid = self.finest(settings);
        self.model.lay(grid, &microphones(grid, self.listen_place));
        self.model.surface.tune(&self.design.surface);
    }

    /// The finest grid that a new plate may take.
    fn finest(&self, settings: &Settings) -> Grid {
        let most = settings.pick(Param::Quality, &MOST_COLUMNS);
        let mut grids = (FEWEST_COLUMNS..=most).rev().map(grid);
        let stable = grids.find(|&grid| self.design.surface.load(grid) <= NEW_LOAD);
        stable.unwrap_or(grid(FEWEST_COLUMNS))
    }

    /// Follows the knobs.
    pub fn follow(&mut self, settings: &Settings) -> Change {
        let before = (self.design.surface, self.design.yielding);
        self.design.follow(settings);
        self.newtons_per_metre.aim(self.design.newtons_per_metre);

        let now = self.model.surface.grid();
        let finest = self.finest(settings);
        let is_too_fine = self.design.surface.load(now) > 1.0
            || now.columns > settings.pick(Param::Quality, &MOST_COLUMNS);
        let is_too_coarse = finest.columns as f32 > SLACK * now.columns as f32;
        let wanted = if is_too_fine || is_too_coarse {
            finest
        } else {
            now
        };

        let place = listen_place(settings.share(Param::ListenPosition));
        let has_new_grid = self.model.seek(wanted, || microphones(wanted, place));
        if place != self.listen_place && !has_new_grid {
            self.model.surface.listen(&microphones(now, place));
        }
        self.listen_place = place;
        self.model.surface.tune(&self.design.surface);
        if has_new_grid {
            Change::Grid
        } else if before != (self.design.surface, self.design.yielding) {
            Change::Design
        } else {
            Change::None
        }
    }

    /// See [`PlateDesign`].
    pub fn yielding(&self) -> f32 {
        self.design.yielding
    }

    /// The admittance in m/s per N that strings feel at `node`, at `hz`. The modes of a clamped
    /// plate are not known, so it is taken to pull no string's pitch.
    #[inline(always)]
    pub fn admittance<S: Simd>(&self, simd: S, node: usize, hz: f32) -> Complex32 {
        let z = Complex32::cis(TAU * hz * STEP_S);
        let [receptance] = self.model.surface.modes_at(simd, node).response(simd, z);
        let known = 1.0 - self.design.surface.clamp;
        receptance * Complex32::new(0.0, known * self.yielding() * z.im / STEP_S)
    }

    /// The power that is heard of a steady newton on `node` at each frequency, with these levels at the
    /// microphones and straight from the bridge. Of a clamped plate that is not known, and is taken to be even.
    pub fn heard(&self, level: Level, node: usize, [far, near]: [f32; 2]) -> impl Fn(f32) -> f32 {
        let modes = dispatch!(level, simd => self.model.surface.modes_heard(simd, node));
        move |hz| {
            if self.design.surface.clamp > 0.0 {
                return 1.0;
            }
            let z = Complex32::cis(TAU * hz * STEP_S);
            let corner_hz = self.design.corner_hz;
            let far =
                far * self.design.newtons_per_metre * (z - 1.0) * HighPass::response(z, corner_hz);
            let near = near * HighPass::response(z, NEAR_CORNER * corner_hz);
            let sides_m = dispatch!(level, simd => modes.response(simd, z));
            sides_m
                .iter()
                .map(|side_m| (far * side_m + near).norm_sqr())
                .sum()
        }
    }

    /// Roughly how strongly a partial at `hz` is heard.
    pub fn radiation(&self, hz: f32) -> f32 {
        hz / (libm::hypotf(hz, 0.5 * self.design.corner_hz) * libm::hypotf(1.0, hz / FADING_HZ))
    }

    /// The node nearest to a place that is not `taken`.
    pub fn node(&self, [along, across]: [f32; 2], taken: impl Fn(usize) -> bool) -> usize {
        let Grid { columns, rows } = self.model.surface.grid();
        // Inner nodes count from 0, and across the plate first, so that a station that must move
        // keeps its place in the stereo image.
        let inner = |share: f32, intervals: usize| {
            ((share * intervals as f32 + 0.5) as usize).clamp(1, intervals - 1) - 1
        };
        let inner_rows = rows - 1;
        let count = inner_rows * (columns - 1);
        let nearest = inner(along, columns) * inner_rows + inner(across, rows);
        let node = |index: usize| (index % inner_rows + 1) * COLUMNS + index / inner_rows + 1;
        let mut nodes = (0..count).map(|step| node((nearest + step) % count));
        nodes.find(|&node| !taken(node)).unwrap_or(node(0))
    }

    /// Moves on by a step. Returns the velocity at both microphones, as a force.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> [f32; 2] {
        let heard_m = self.model.step(simd);
        let newtons_per_metre = self.newtons_per_metre.next();
        if self.knocks.is_pending() {
            let node = self.node(KNOCK_PLACE, |_| false);
            self.model.surface.push_node(node, self.knocks.force());
        }
        core::array::from_fn(|side| {
            self.radiation[side].process(heard_m[side] * newtons_per_metre, self.design.corner_hz)
        })
    }

    /// What it radiates of the bridge's force straight from where that acts.
    #[inline(always)]
    pub fn radiate_near(&mut self, force_n: [f32; 2]) -> [f32; 2] {
        let corner_hz = NEAR_CORNER * self.design.corner_hz;
        core::array::from_fn(|side| self.near_radiation[side].process(force_n[side], corner_hz))
    }
}
