//! The soundboard's plate by its measures, what the knobs make of it, and the places on it.

use crate::fdtd::{Bell, Grid, Microphones, SurfaceDesign};
use crate::math::{Smoothed, approach, curve, power};
use crate::params::{Param, Settings};
use crate::player::curves;
use crate::{RATE_HZ, TICK_S};
use bytemuck::Zeroable;
use core::f32::consts::TAU;

#[derive(Clone, Copy, Zeroable, bytemuck::Pod)]
#[repr(C)]
struct Material {
    /// √(E/12ρ(1 − ν²)) along the plate, in m/s.
    speed: f32,
    /// The same across it, beside that.
    across: f32,
    drag_per_s: f32,
    loss_factor: f32,
}

// The speeds of steel and glass are their own, and the rest is voicing.
/// Spruce with the grain along it. Its ribs and bridge make it twice as stiff as its thickness would,
/// and make up for much of its weakness across the grain.
const WOOD: Material = Material {
    speed: 2800.0,
    across: 0.6,
    drag_per_s: 36.0,
    loss_factor: 0.011,
};
/// Sonawane's.
const STEEL: Material = Material {
    speed: 1527.0,
    across: 1.0,
    drag_per_s: 1.5,
    loss_factor: 0.0006,
};
const GLASS: Material = Material {
    speed: 1564.0,
    across: 1.0,
    drag_per_s: 4.0,
    loss_factor: 0.003,
};
/// Each stage's time constant as the material changes, and the time in which the edges are clamped.
const MATERIAL_S: f32 = 0.015;
const CLAMPING_S: f32 = 0.1;
/// Its width over its length, as in the paper.
const ASPECT: f32 = 0.8;
/// 8·κ·ρH in kg/s, which is about a piano's at its bridge. Every plate gets the mass that keeps this
/// impedance, so that its knobs leave level and decay alone.
const BRIDGE_IMPEDANCE: f32 = 1150.0;

/// The microphones, in shares of the plate; voicing. Listen Position moves their middle from this
/// place, and by this much.
const LISTEN_FROM: f32 = 0.25;
const LISTEN_TRAVEL: f32 = 0.5;
/// Each one's distance from that middle, their place across, and the half-width of what each hears.
const MICROPHONE_OFFSET: f32 = 0.19;
const MICROPHONE_ACROSS: f32 = 0.57;
const MICROPHONE_REACH: f32 = 0.018;
/// On a coarse grid that half-width is at least this many intervals, so that it takes in a node.
const LEAST_REACH: f32 = 0.6;

/// A plate radiates poorly where it is small beside a wavelength, or its own waves are slower than
/// sound. That ends at this over its thickness and length, within these bounds. Voicing.
const CORNER_HZ_M2: f32 = 1.2;
const CORNERS_HZ: [f32; 2] = [250.0, 1200.0];

/// A maker gives fewer strings a lighter board: these are the factors on its yielding along Unison.
const LIGHTNESS: [f32; 3] = [1.25, 1.05, 1.0];
/// Strings cannot be tuned for the pull of a clamped plate, so it yields less.
const CLAMPED_YIELDING: f32 = 0.5;

/// The frequency at which the plates are matched in level.
const REFERENCE_HZ: f32 = 600.0;
/// The default plate's decay rate there, and the spacing of its modes.
const REFERENCE_DECAY_PER_S: f32 = 56.0;
const REFERENCE_SPACING_HZ: f32 = 27.0;
/// The ringing that a force builds up grows as the modes ring longer and lie further apart, by these
/// powers. Energy that is shared among random modes gives a root of each; the second is voicing,
/// fitted to rendered levels.
const DECAY_POWER: f32 = 0.5;
const SPACING_POWER: f32 = 0.55;

/// The grid with so many intervals along the plate, and cells as square as can be.
pub(super) fn grid(columns: usize) -> Grid {
    Grid {
        columns,
        rows: (ASPECT * columns as f32 + 0.5) as usize,
    }
}

/// The microphones' share of the way from bass to treble, for Listen Position from 0 to 1.
pub(crate) fn listen_place(fraction: f32) -> f32 {
    LISTEN_FROM + LISTEN_TRAVEL * fraction
}

pub(super) fn microphones(grid: Grid, place: f32) -> Microphones {
    let bell = |centre: f32, intervals: usize| Bell {
        centre,
        reach: MICROPHONE_REACH.max(LEAST_REACH / intervals as f32),
    };
    let left = bell(place - MICROPHONE_OFFSET, grid.columns);
    let right = bell(place + MICROPHONE_OFFSET, grid.columns);
    Microphones::new(grid, bell(MICROPHONE_ACROSS, grid.rows), [left, right])
}

fn material(settings: &Settings) -> Material {
    settings.pick(Param::PlateMaterial, &[WOOD, STEEL, GLASS])
}

/// What the knobs make of the plate.
#[derive(Zeroable)]
pub(super) struct PlateDesign {
    material: Smoothed<Material>,
    pub surface: SurfaceDesign,
    /// From the metres that it moves in a sample to the newtons that would make them, on average.
    pub newtons_per_metre: f32,
    /// The share of its motion that the strings feel. It is less than 1 for modes that are further
    /// apart or ring longer than the default plate's, as if the bridge were cut to suit: they would
    /// make wolves. Below natural Damping it is less too, or the plate would go on draining the strings.
    pub yielding: f32,
    /// The part of that which Damping asks for, and which holds for the bridge's own motion too.
    pub bridge_yielding: f32,
    /// Below this it radiates poorly.
    pub corner_hz: f32,
}

impl PlateDesign {
    pub fn new(settings: &Settings) -> Self {
        let mut design = Self {
            material: Smoothed::at(material(settings)),
            ..Self::zeroed()
        };
        design.surface.clamp = settings.get(Param::PlateEdges);
        design.follow(settings);
        design
    }

    /// Moves on by a tick.
    pub fn follow(&mut self, settings: &Settings) {
        let Material {
            speed,
            across,
            drag_per_s,
            loss_factor,
        } = self.material.follow(material(settings), MATERIAL_S);

        let length_m = settings.get(Param::PlateSize);
        let thickness_m = settings.thousandths(Param::PlateThickness);
        let kappa = thickness_m * speed;
        let mean_kappa = kappa * libm::sqrtf(across);
        let wanted_clamp = settings.get(Param::PlateEdges);
        self.surface = SurfaceDesign {
            size_m: [length_m, ASPECT * length_m],
            density: BRIDGE_IMPEDANCE / (8.0 * mean_kappa),
            across,
            speed: 0.0,
            kappa,
            drag: drag_per_s,
            // A constant loss factor η is a decay rate of ηω/2, and ω is κ times the wavenumber squared.
            friction: 0.5 * loss_factor * kappa,
            clamp: approach(self.surface.clamp, wanted_clamp, TICK_S / CLAMPING_S),
        };

        let spacing_hz = 2.0 * mean_kappa / (ASPECT * length_m * length_m);
        let decay_per_s = drag_per_s + 0.5 * loss_factor * TAU * REFERENCE_HZ;
        self.newtons_per_metre = BRIDGE_IMPEDANCE
            * RATE_HZ
            * power(decay_per_s / REFERENCE_DECAY_PER_S, DECAY_POWER)
            * power(REFERENCE_SPACING_HZ / spacing_hz, SPACING_POWER);
        self.corner_hz =
            (CORNER_HZ_M2 / (thickness_m * length_m)).clamp(CORNERS_HZ[0], CORNERS_HZ[1]);
        let overlap = decay_per_s / REFERENCE_DECAY_PER_S * REFERENCE_SPACING_HZ / spacing_hz;
        self.bridge_yielding = curves::damping(settings).min(1.0);
        self.yielding = overlap.min(1.0)
            * settings.soundboard().board.yielding
            * self.bridge_yielding
            * settings.pick(Param::Unison, &LIGHTNESS)
            * curve(self.surface.clamp, [1.0, CLAMPED_YIELDING]);
    }
}
