//! The shamisen's body: the skin, and the bridge (koma) that stands on it on two feet.
//!
//! The sizes are the real instrument's. The skin's losses and the bridge's place and stiffness are
//! voiced against recordings, as `docs/shamisen.md` tells.

use super::STRINGS;
use crate::RATE_HZ;
use crate::contact::{Joints, Pulse, Pulses};
use crate::fdtd::{
    BAR_NODES, Bar, COLUMNS, FadingSurface, FdtdString, FootModes, Grid, Microphones, Patch,
    SurfaceDesign,
};
use crate::math::{HighPass, curve};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;
use fearless_simd::Simd;
use num_complex::Complex32;

/// Across the strings and along them, for a middle-sized body.
const SKIN_M: [f32; 2] = [0.195, 0.21];
/// Along the Body Size knob: hosozao, chuzao, and a Tsugaru futozao with its thicker skin.
const BODY_SCALE: [f32; 3] = [0.9, 1.0, 1.2];
/// In kg/m², with the air that the skin carries.
const SKIN_DENSITY: f32 = 0.412;
/// The speed of its waves, in m/s, and the factors on that along the Skin Tension knob.
const SKIN_SPEED: f32 = 171.0;
const SKIN_TIGHTNESS: [f32; 3] = [0.5, 1.0, 1.15];
/// κ in m²/s, for hide 0.3 mm thick with a Young's modulus of 0.3 GPa.
const SKIN_KAPPA: f32 = 0.045;
/// σ0 in 1/s, which is mostly radiation, and σ1 in m²/s; and the factors along Skin Damping.
const SKIN_DRAG: f32 = 479.0;
const SKIN_FRICTION: f32 = 0.00206;
const SKIN_LOSS: [f32; 3] = [0.2, 1.0, 3.0];
/// Intervals along the strings for each Quality; there are always 32 across.
const ROWS: [usize; 3] = [18, 24, 28];

const BRIDGE_M: f32 = 0.075;
/// κ in m²/s, for bamboo about 8 mm high, and its bending loss as a time.
const BRIDGE_KAPPA: f32 = 8.81;
pub(super) const BRIDGE_VISCOSITY_S: f32 = 9.14e-6;
/// The bridge's distance from the tail, as a share of the skin.
const BRIDGE_PLACE: f32 = 0.157;
/// Each foot's distance from the skin's middle line, as a share of its width.
const FOOT_OFFSET: f32 = 0.113;
/// The half-widths of a foot and of the bachi's corner, as shares of the skin.
const FOOT_REACH: [f32; 2] = [0.04, 0.06];
/// The strings' places along the bridge, 13 mm apart.
const STRING_PLACES: [f32; STRINGS] = [0.33, 0.5, 0.67];
/// The bachi sets a string swinging mostly along the skin. This is the cosine of its angle to the
/// skin's normal, in which alone the bridge gives way.
const OBLIQUITY: f32 = 0.539;

/// Where the bachi lands: across the skin, and along it for maebachi and ushirobachi.
const HIT_ACROSS: f32 = 0.541;
const HIT_FRONT: f32 = 0.92;
const HIT_BACK: f32 = 0.38;
/// The ears are close: each hears the skin under a bell of this half-width, this far off centre.
const EAR_REACH: f32 = 0.407;
const EAR_OFFSET: f32 = 0.216;
/// Their distance from the tail along Listen Position: behind the bridge, over it, and by the neck.
const EAR_PLACE: [f32; 3] = [0.02, 0.15, 0.9];
/// The body has no baffle, and the air in it drives a back skin. Below this frequency that skin's
/// sound cancels the front's more and more, as in any dipole.
const DIPOLE_HZ: f32 = 246.0;

const JOINTS: usize = STRINGS + 2;

/// What the knobs make of the body.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct Build {
    pub sheet: SurfaceDesign,
    pub grid: Grid,
    pub bridge_m: f32,
    pub bridge_kg: f32,
    pub bridge_kappa: f32,
    listen: f32,
}

impl Build {
    pub fn new(settings: &Settings) -> Self {
        let scale = curve(settings.share(Param::BodySize), BODY_SCALE);
        let loss = curve(settings.share(Param::SkinDamping), SKIN_LOSS);
        let sheet = SurfaceDesign {
            size_m: SKIN_M.map(|side| side * scale),
            density: SKIN_DENSITY * scale,
            speed: SKIN_SPEED * curve(settings.share(Param::SkinTension), SKIN_TIGHTNESS),
            kappa: SKIN_KAPPA * scale,
            drag: SKIN_DRAG * loss,
            friction: SKIN_FRICTION * loss,
            clamp: 0.0,
        };
        Self {
            sheet,
            grid: Grid {
                columns: COLUMNS,
                rows: settings.pick(Param::Quality, &ROWS),
            },
            bridge_m: BRIDGE_M * scale,
            bridge_kappa: BRIDGE_KAPPA * scale,
            bridge_kg: 0.001 * settings.get(Param::BridgeMass),
            listen: curve(settings.share(Param::ListenPosition), EAR_PLACE),
        }
    }

    fn ears(&self, grid: Grid) -> Microphones {
        Microphones::new(
            grid,
            [self.listen, EAR_REACH],
            [-EAR_OFFSET, EAR_OFFSET].map(|offset| [0.5 + offset, EAR_REACH]),
        )
    }
}

/// The centres of the feet on the skin, and their half-widths.
pub(super) fn feet() -> ([[f32; 2]; 2], [f32; 2]) {
    (
        [-FOOT_OFFSET, FOOT_OFFSET].map(|offset| [0.5 + offset, BRIDGE_PLACE]),
        FOOT_REACH,
    )
}

/// The weights of the bridge's nodes under each string and over each foot.
pub(super) fn joint_weights() -> [[f32; BAR_NODES]; JOINTS] {
    let foot = FOOT_OFFSET * SKIN_M[0] / BRIDGE_M;
    let [low, middle, high] =
        STRING_PLACES.map(|place| Bar::weights(place).map(|weight| weight * OBLIQUITY));
    [
        low,
        middle,
        high,
        Bar::weights(0.5 - foot),
        Bar::weights(0.5 + foot),
    ]
}

#[derive(Zeroable)]
pub(super) struct Body {
    pub board: FadingSurface,
    build: Build,
    bridge: Bar,
    feet: [Patch; 2],
    foot_modes: FootModes,
    joints: Joints<f32, JOINTS, BAR_NODES>,
    /// The bachi on the skin.
    blow: Pulses,
    blow_patch: Patch,
    /// What the ears heard a step ago.
    heard: [f32; 2],
    dipoles: [HighPass; 2],
}

impl Body {
    pub fn wake(&mut self, settings: &Settings) {
        let build = Build::new(settings);
        self.board.lay(build.grid, &build.ears(build.grid));
        self.bridge.still();
        self.build = Zeroable::zeroed();
        self.blow = Zeroable::zeroed();
        self.heard = Zeroable::zeroed();
        self.dipoles = Zeroable::zeroed();
        self.build.listen = build.listen;
    }

    /// Follows the knobs, and tells whether the body has changed.
    #[inline(always)]
    pub fn follow<S: Simd>(&mut self, simd: S, settings: &Settings) -> bool {
        let mut build = Build::new(settings);
        if self.board.seek(build.grid, || build.ears(build.grid)) {
            self.blow = Pulses::zeroed();
        }
        build.grid = self.board.surface.grid();
        if build == self.build {
            return false;
        }
        if build.listen != self.build.listen {
            self.board.surface.listen(&build.ears(build.grid));
        }
        self.board.surface.tune(&build.sheet);
        self.bridge.tune(
            build.bridge_m,
            build.bridge_kg,
            build.bridge_kappa,
            BRIDGE_VISCOSITY_S,
        );
        let (centres, reach) = feet();
        self.feet = centres.map(|centre| Patch::new(build.grid, centre, reach));
        self.foot_modes
            .measure(simd, &self.board.surface, &self.feet[0]);
        self.build = build;
        true
    }

    /// Solves the joints anew, given how far a newton moves each string's end.
    pub fn join(&mut self, [low, middle, high]: [f32; STRINGS]) {
        let [left, right] = self
            .feet
            .each_ref()
            .map(|foot| self.board.surface.patch_compliance(foot));
        self.joints = Joints::new(
            joint_weights(),
            [low, middle, high, left, right],
            self.bridge.compliances(),
        );
    }

    /// Lets the bachi land, from maebachi at a `place` of 0 to ushirobachi at 1.
    pub fn hit(&mut self, blow: Pulse, place: f32) {
        if self.blow.add(blow) {
            self.blow_patch = Patch::new(
                self.board.surface.grid(),
                [HIT_ACROSS, HIT_FRONT + (HIT_BACK - HIT_FRONT) * place],
                FOOT_REACH,
            );
        }
    }

    /// Moves the skin on by a step. Returns the sound at each ear: far from a baffled skin, the
    /// pressure follows the acceleration of the air that it displaces (Rayleigh's integral).
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> [f32; 2] {
        let heard = self.board.step(simd);
        if self.blow.is_pending() {
            self.board
                .surface
                .push_patch(simd, &self.blow_patch, self.blow.force());
        }
        let newtons = SKIN_DENSITY * SKIN_M[0] * SKIN_M[1] * RATE_HZ * RATE_HZ;
        let before = core::mem::replace(&mut self.heard, heard);
        core::array::from_fn(|ear| {
            self.dipoles[ear].process((heard[ear] - before[ear]) * newtons, DIPOLE_HZ)
        })
    }

    /// Ends the step: moves the bridge, and makes the strings and the skin move with it.
    #[inline(always)]
    pub fn connect<S: Simd>(&mut self, simd: S, wires: [&mut FdtdString; STRINGS]) {
        let skin = &mut self.board.surface;
        let feet = [
            skin.patch_moved(simd, &self.feet[0]),
            skin.patch_moved(simd, &self.feet[1]),
        ];
        let moved = [
            wires[0].end().0,
            wires[1].end().0,
            wires[2].end().0,
            feet[0],
            feet[1],
        ];
        let (forces, pushed) = self.joints.solve(moved, self.bridge.step());
        self.bridge.push(pushed);
        skin.push_patch(simd, &self.feet[0], forces[STRINGS]);
        skin.push_patch(simd, &self.feet[1], forces[STRINGS + 1]);
        for (wire, force) in wires.into_iter().zip(forces) {
            wire.push_end(force);
        }
    }

    /// For each newton of a steady tone from `string`, where `z` is exp(iωk): the metres that its
    /// end moves, and what the ears hear, to a constant factor.
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, string: usize, z: Complex32) -> [Complex32; 2] {
        let skin = self.foot_modes.response(simd, &self.board.surface, z);
        let weights = joint_weights();
        let bridge = |a: usize, b: usize| self.bridge.receptance(z, [&weights[a], &weights[b]]);
        let left = STRINGS;
        let right = STRINGS + 1;
        let to_left = bridge(string, left);
        let to_right = bridge(string, right);
        let own = bridge(left, left);
        let across = bridge(left, right);
        let radiated = (z - 1.0) * (z - 1.0) * HighPass::response(z, DIPOLE_HZ);
        // The feet's forces, as their common and their opposed part.
        let together = 0.5 * (to_left + to_right) / (skin.together + own + across);
        let opposed = 0.5 * (to_left - to_right) / (skin.opposed + own - across);
        [
            bridge(string, string)
                - together * (to_left + to_right)
                - opposed * (to_left - to_right),
            together * skin.heard * radiated,
        ]
    }
}
