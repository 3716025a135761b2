//! The soundboard's body: a Kirchhoff plate on the finest grid that is stable.

use super::case::Case;
use super::plate_design::{PlateDesign, grid, listen_place, microphones};
use crate::STEP_S;
use crate::designs::Board;
use crate::exciter::Pulses;
use crate::fdtd::{COLUMNS, FadingSurface, Grid};
use crate::math::{HighPass, Ramp, Resonance};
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
/// Above this a clamped plate is heard ever less, as measured on rendered notes.
const FADING_HZ: f32 = 1800.0;
/// The sound from under the board cancels without a peak.
const UNDERSIDE_Q: f32 = 0.7;
/// Where a knuckle knocks, as shares of the plate. Voicing: it is off the lines of symmetry.
const KNOCK_PLACE: [f32; 2] = [0.42, 0.37];

/// What a tick has changed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    None,
    Design,
    Grid,
}

/// What is heard of a steady newton on the bridge.
pub(super) struct Heard {
    sides: [Complex32; 2],
    /// The power on each side whose phase is not known: that of a clamped plate.
    unknown: f32,
}

impl Heard {
    pub fn power(&self) -> f32 {
        self.sides[0].norm_sqr() + self.sides[1].norm_sqr() + 2.0 * self.unknown
    }

    /// In the mean of both sides.
    pub fn amplitude(&self) -> f32 {
        libm::sqrtf(0.25 * (self.sides[0] + self.sides[1]).norm_sqr() + self.unknown)
    }
}

#[derive(Zeroable)]
pub(super) struct Plate {
    pub model: FadingSurface,
    case: Case,
    /// The blows of keys that go down, and of those that come up.
    pub knocks: Pulses,
    pub falls: Pulses,
    /// The design's, with its level in what is heard.
    board: Board,
    fine_modes: f32,
    design: PlateDesign,
    /// The microphones' share of the way from bass to treble.
    listen_place: f32,
    /// See [`PlateDesign`].
    newtons_per_metre: Ramp,
    radiation: [HighPass; 2],
    near_radiation: [HighPass; 2],
    underside: Resonance,
}

impl Plate {
    pub fn wake(&mut self, level: Level, settings: &Settings) {
        self.design = PlateDesign::new(settings);
        let soundboard = settings.soundboard();
        let board = soundboard.board;
        self.board = Board {
            far: soundboard.level * board.far,
            near: soundboard.level * board.near,
            case: soundboard.level * board.case,
            ..board
        };
        self.fine_modes = soundboard.knock.fine_modes;
        self.underside = Resonance::zeroed();
        self.underside.tune(board.lowest_hz, UNDERSIDE_Q);
        self.case.wake(soundboard);
        self.case.follow(level, settings);
        self.knocks = Pulses::zeroed();
        self.falls = Pulses::zeroed();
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
    pub fn follow(&mut self, level: Level, settings: &Settings) -> Change {
        self.case.follow(level, settings);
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

    /// See [`PlateDesign`].
    pub fn bridge_yielding(&self) -> f32 {
        self.design.bridge_yielding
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

    /// What is heard at each frequency of a force on `node`, which has these `pans` toward the bass and the treble.
    pub fn heard(&self, level: Level, node: usize, pans: [f32; 2]) -> impl Fn(f32) -> Heard {
        let modes = dispatch!(level, simd => self.model.surface.modes_heard(simd, node));
        move |hz| {
            let z = Complex32::cis(TAU * hz * STEP_S);
            let [far_hz, near_hz] = self.corners_hz();
            let clamp = self.design.surface.clamp;
            let far = self.board.far * HighPass::response(z, far_hz);
            let known = (1.0 - clamp) * far * self.design.newtons_per_metre * (z - 1.0);
            let sides_m = dispatch!(level, simd => modes.response(simd, z));
            let [bass, treble] = dispatch!(level, simd => self.case.modes.response(simd, z));
            let side = |side: usize| {
                let case = self.board.case * (pans[0] * bass[side] + pans[1] * treble[side]);
                let near = self.board.near * pans[side];
                let sound = known * sides_m[side] + (near + case) * HighPass::response(z, near_hz);
                sound * self.underside.high_response(z)
            };
            Heard {
                sides: [side(0), side(1)],
                unknown: clamp * far.norm_sqr() / (1.0 + (hz / FADING_HZ) * (hz / FADING_HZ)),
            }
        }
    }

    /// Under these it radiates poorly: to the microphones, and from near the bridge.
    #[inline(always)]
    fn corners_hz(&self) -> [f32; 2] {
        [self.board.far_corner, self.board.near_corner].map(|factor| factor * self.design.corner_hz)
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

    /// Moves on by a step. Returns what both microphones hear, and the force of the keys' blows.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> ([f32; 2], f32) {
        let heard_m = self.model.step(simd);
        let gain = self.board.far * self.newtons_per_metre.next();
        let mut knock_n = 0.0;
        if self.knocks.is_pending() || self.falls.is_pending() {
            knock_n = self.knocks.force() + self.falls.force();
            let node = self.node(KNOCK_PLACE, |_| false);
            self.model.surface.push_node(node, knock_n);
        }
        let [corner_hz, _] = self.corners_hz();
        let heard = core::array::from_fn(|side| {
            self.radiation[side].process(gain * heard_m[side], corner_hz)
        });
        (heard, knock_n)
    }

    /// Gives the case the bridge's force and the keys' in this `step` of the tick. Returns what is
    /// radiated straight from where the first acts.
    #[inline(always)]
    pub fn radiate_near(&mut self, step: usize, force_n: [f32; 2], knock_n: f32) -> [f32; 2] {
        let [_, corner_hz] = self.corners_hz();
        let heard_n: [f32; 2] = core::array::from_fn(|side| {
            self.near_radiation[side].process(force_n[side], corner_hz)
        });
        let on_case =
            heard_n.map(|heard_n| self.board.case * (heard_n + self.fine_modes * knock_n));
        self.case.modes.press(step, on_case);
        heard_n.map(|heard_n| self.board.near * heard_n)
    }

    /// Finishes the sound of the steps that it has taken.
    #[inline(always)]
    pub fn radiate<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        self.case.modes.radiate(simd, left, right);
        self.underside.high_pass(left, right);
    }
}
