//! The soundboard itself: a Kirchhoff plate, its grid, and the places on it.

use crate::contact::Pulses;
use crate::fdtd::{COLUMNS, FadingSurface, Grid, Microphones, SurfaceDesign};
use crate::math::{HighPass, Smoother, approach, power};
use crate::params::{Param, Settings};
use crate::{RATE_HZ, TICK, TICK_S};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::Simd;

/// Wood (ribbed spruce, as if it were the same each way), Sonawane's steel, and glass:
/// √(E/12ρ(1 − ν²)) in m/s, a decay rate in 1/s, and the loss factor.
const MATERIALS: [[f32; 3]; 3] = [
    [1105.0, 50.0, 0.018],
    [1527.0, 1.5, 0.0006],
    [1564.0, 4.0, 0.003],
];
/// Each stage's time constant as the material changes, and the time in which the edges are clamped.
const MATERIAL_S: f32 = 0.015;
const CLAMPING_S: f32 = 0.1;
/// Its width over its length, as in the paper.
const ASPECT: f32 = 0.8;
/// 8·κ·ρH in kg/s, for the default plate. Every plate gets the density that keeps this impedance, as
/// if its bridge were cut to suit, so that its knobs leave level, decay and tuning alone.
pub(super) const IMPEDANCE: f32 = 100.0;
/// The most intervals along it for each Quality, and the fewest, which leave a node for each string.
const MOST_COLUMNS: [usize; 3] = [20, 28, COLUMNS];
const FEWEST_COLUMNS: usize = 8;
/// A ringing plate keeps its grid until one this much finer would do, and takes a new one with this
/// much of the stability limit, so that a moving knob seldom changes it.
const SLACK: f32 = 1.3;
const NEW_LOAD: f32 = 0.75;
/// The bridge runs from this place, for key 28, to that one, for key 103; as shares of the plate.
const BRIDGE: [[f32; 2]; 2] = [[0.16, 0.62], [0.86, 0.24]];
pub(super) const BRIDGE_KEYS: [f32; 2] = [28.0, 103.0];
/// The listening points: their place across the plate, their distance from Listen Position along
/// it, and the half-width of the spot that each hears.
const EAR_ACROSS: f32 = 0.57;
const EAR_OFFSET: f32 = 0.19;
const EAR_REACH: f32 = 0.018;
/// A plate radiates poorly where its waves are slower than sound. For a ribbed board that ends about here.
const COINCIDENCE_HZ: f32 = 350.0;
/// The frequency at which the plates are matched in level.
const REFERENCE_HZ: f32 = 600.0;
/// The default plate's decay rate there, and the spacing of its modes.
const REFERENCE_DECAY_PER_S: f32 = 84.0;
const REFERENCE_SPACING_HZ: f32 = 13.6;
/// Where a knuckle knocks.
const KNOCK_PLACE: [f32; 2] = [0.42, 0.37];

#[derive(Zeroable)]
pub(super) struct Plate {
    pub board: FadingSurface,
    material: [Smoother; 3],
    sheet: SurfaceDesign,
    listen: f32,
    pub knock: Pulses,
    /// The factor from metres a sample to the newtons that would make them on average, and its step.
    newtons: f32,
    newtons_slope: f32,
    radiation: [HighPass; 2],
}

fn grid(columns: usize) -> Grid {
    Grid {
        columns,
        rows: (ASPECT * columns as f32 + 0.5) as usize,
    }
}

fn ears(grid: Grid, listen: f32) -> Microphones {
    let middle = 0.25 + 0.5 * listen;
    let reach = |intervals: usize| EAR_REACH.max(0.6 / intervals as f32);
    Microphones::new(
        grid,
        [EAR_ACROSS, reach(grid.rows)],
        [-EAR_OFFSET, EAR_OFFSET].map(|offset| [middle + offset, reach(grid.columns)]),
    )
}

/// Where the bridge carries a string of this pitch, as shares of the plate.
pub(super) fn place(pitch: f32) -> [f32; 2] {
    let share = ((pitch - BRIDGE_KEYS[0]) / (BRIDGE_KEYS[1] - BRIDGE_KEYS[0])).clamp(0.0, 1.0);
    core::array::from_fn(|axis| BRIDGE[0][axis] + share * (BRIDGE[1][axis] - BRIDGE[0][axis]))
}

impl Plate {
    pub fn wake(&mut self, settings: &Settings) {
        self.material = settings
            .pick(Param::PlateMaterial, &MATERIALS)
            .map(Smoother::at);
        self.sheet.clamp = settings.get(Param::PlateEdges);
        self.knock = Zeroable::zeroed();
        self.radiation = Zeroable::zeroed();
        self.listen = settings.share(Param::ListenPosition);
        self.newtons = 0.0;
        self.measure(settings);
        self.newtons = self.newtons_slope * TICK as f32;
        self.newtons_slope = 0.0;
        let grid = self.finest(settings, NEW_LOAD);
        self.board.lay(grid, &ears(grid, self.listen));
        self.board.surface.tune(&self.sheet);
    }

    fn measure(&mut self, settings: &Settings) {
        let targets = settings.pick(Param::PlateMaterial, &MATERIALS);
        let [speed, drag, loss_factor] =
            core::array::from_fn(|index| self.material[index].follow(targets[index], MATERIAL_S));
        let length_m = settings.get(Param::PlateSize);
        let kappa = 0.001 * settings.get(Param::PlateThickness) * speed;
        let clamp = approach(
            self.sheet.clamp,
            settings.get(Param::PlateEdges),
            TICK_S / CLAMPING_S,
        );
        // A constant loss factor η is a decay rate of ηω/2, and ω is κ times the wavenumber squared.
        let friction = 0.5 * loss_factor * kappa;
        self.sheet = SurfaceDesign {
            size_m: [length_m, ASPECT * length_m],
            density: IMPEDANCE / (8.0 * kappa),
            speed: 0.0,
            kappa,
            drag,
            friction,
            clamp,
        };
        // The ringing that a force builds up grows as the modes ring longer and lie further apart.
        // Power that is shared among random modes gives a root of each; the second is fitted to rendered levels.
        let spacing_hz = 2.0 * kappa / (ASPECT * length_m * length_m);
        let decay_per_s = drag + 0.5 * loss_factor * TAU * REFERENCE_HZ;
        let newtons = IMPEDANCE
            * RATE_HZ
            * power(decay_per_s / REFERENCE_DECAY_PER_S, 0.5)
            * power(REFERENCE_SPACING_HZ / spacing_hz, 0.55);
        self.newtons_slope = (newtons - self.newtons) / TICK as f32;
    }

    /// The finest grid that takes at most `load` of the stability limit.
    fn finest(&self, settings: &Settings, load: f32) -> Grid {
        let mut grids = (FEWEST_COLUMNS..=settings.pick(Param::Quality, &MOST_COLUMNS))
            .rev()
            .map(grid);
        grids
            .find(|&grid| self.sheet.load(grid) <= load)
            .unwrap_or(grid(FEWEST_COLUMNS))
    }

    /// Follows the knobs, and tells whether the grid has changed.
    pub fn follow(&mut self, settings: &Settings) -> bool {
        self.measure(settings);
        let now = self.board.surface.grid();
        let finest = self.finest(settings, NEW_LOAD);
        let unfit = self.sheet.load(now) > 1.0
            || now.columns > settings.pick(Param::Quality, &MOST_COLUMNS);
        let wanted = if unfit || finest.columns as f32 > SLACK * now.columns as f32 {
            finest
        } else {
            now
        };
        let moved = core::mem::replace(&mut self.listen, settings.share(Param::ListenPosition))
            != self.listen;
        let regrid = self.board.seek(wanted, || ears(wanted, self.listen));
        if moved && !regrid {
            self.board.surface.listen(&ears(now, self.listen));
        }
        self.board.surface.tune(&self.sheet);
        regrid
    }

    /// The node nearest to `place` that is not `taken`.
    pub fn node(&self, place: [f32; 2], taken: impl Fn(usize) -> bool) -> usize {
        let Grid { columns, rows } = self.board.surface.grid();
        let [column, row] = [(place[0], columns), (place[1], rows)].map(|(share, intervals)| {
            ((share * intervals as f32 + 0.5) as usize).clamp(1, intervals - 1) - 1
        });
        // Across the plate first, so that a string keeps its place in the stereo image.
        let across = rows - 1;
        let count = (rows - 1) * (columns - 1);
        let nodes = (0..count)
            .map(|step| (column * across + row + step) % count)
            .map(|index| (index % across + 1) * COLUMNS + index / across + 1);
        nodes
            .into_iter()
            .find(|&node| !taken(node))
            .unwrap_or(COLUMNS + 1)
    }

    /// Moves on by a step. Returns the velocity at both listening points, as a force.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> [f32; 2] {
        let heard = self.board.step(simd);
        self.newtons += self.newtons_slope;
        if self.knock.is_pending() {
            let node = self.node(KNOCK_PLACE, |_| false);
            self.board.surface.touch_node(node, |_| self.knock.force());
        }
        core::array::from_fn(|ear| {
            self.radiation[ear].process(heard[ear] * self.newtons, COINCIDENCE_HZ)
        })
    }
}
