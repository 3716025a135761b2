//! The measures of the shamisen's skin and bridge (koma), and what the knobs make of them.
//!
//! The sizes are the real instrument's. The rest is voicing, fitted to recordings as
//! `docs/shamisen.md` tells, unless its line gives another origin.

use super::stringing::STRINGS;
use crate::fdtd::{BAR_NODES, Bar, Bell, COLUMNS, Grid, Microphones, SurfaceDesign};
use crate::math::curve;
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// Across the strings and along them, for a middle-sized body.
pub(super) const SKIN_WIDTH_M: f32 = 0.195;
pub(super) const SKIN_LENGTH_M: f32 = 0.21;
/// Along the Body Size knob: hosozao, chuzao, and a Tsugaru futozao with its thicker skin.
const BODY_SCALE: [f32; 3] = [0.9, 1.0, 1.2];
/// In kg/m², with the air that the skin carries.
pub(super) const SKIN_DENSITY: f32 = 0.412;
/// The speed of its waves, in m/s, and the factors on that along the Skin Tension knob.
const SKIN_SPEED: f32 = 171.0;
const SKIN_TIGHTNESS: [f32; 3] = [0.5, 1.0, 1.15];
/// κ in m²/s, for hide 0.3 mm thick with a Young's modulus of 0.3 GPa.
const SKIN_KAPPA: f32 = 0.045;
/// σ0, which is mostly radiation.
const SKIN_DRAG_PER_S: f32 = 479.0;
/// σ1 in m²/s.
const SKIN_FRICTION: f32 = 0.00206;
/// The factors on both along Skin Damping.
const SKIN_LOSS: [f32; 3] = [0.2, 1.0, 3.0];
/// Intervals along the strings for each Quality; there are always 32 across.
const ROWS: [usize; 3] = [18, 24, 28];

const BRIDGE_M: f32 = 0.075;
/// κ in m²/s, for bamboo about 8 mm high.
const BRIDGE_KAPPA: f32 = 8.81;
/// Its bending loss, as a time.
const BRIDGE_VISCOSITY_S: f32 = 9.14e-6;
/// The bridge's distance from the tail, as a share of the skin.
const BRIDGE_PLACE: f32 = 0.157;
/// Each foot's distance from the skin's middle line, as a share of its width.
const FOOT_OFFSET: f32 = 0.113;
/// The centres of the left and the right foot, as shares of the skin across and along.
pub(super) const FEET: [[f32; 2]; 2] = [
    [0.5 - FOOT_OFFSET, BRIDGE_PLACE],
    [0.5 + FOOT_OFFSET, BRIDGE_PLACE],
];
/// The half-widths of a foot and of the bachi's corner, likewise.
pub(super) const FOOT_REACH: [f32; 2] = [0.04, 0.06];
/// The strings' places as shares of the bridge, 13 mm apart.
const STRING_PLACES: [f32; STRINGS] = [0.33, 0.5, 0.67];
/// The bachi sets a string swinging mostly along the skin. This is the cosine of its angle to the
/// skin's normal, in which alone the bridge yields.
const OBLIQUITY: f32 = 0.539;

/// Where the bachi lands, as shares of the skin: across it, and along it for maebachi and ushirobachi.
pub(super) const HIT_ACROSS: f32 = 0.541;
const HIT_FRONT: f32 = 0.92;
const HIT_BACK: f32 = 0.38;
/// The microphones are close: each hears a bell of this half-width, this far off centre, as shares of the skin.
const MICROPHONE_REACH: f32 = 0.407;
const MICROPHONE_OFFSET: f32 = 0.216;
/// Their share of the skin from the tail along Listen Position: behind the bridge, over it, and by the neck.
const MICROPHONE_PLACE: [f32; 3] = [0.02, 0.15, 0.9];

/// The bridge is joined to each string, and then to the skin at each foot.
pub(super) const JOINTS: usize = STRINGS + 2;
pub(super) const LEFT_FOOT: usize = STRINGS;
pub(super) const RIGHT_FOOT: usize = STRINGS + 1;

/// The bachi's share of the skin from the tail, for Bachi Place from 0 to 1.
pub(crate) fn hit_place(fraction: f32) -> f32 {
    HIT_FRONT + (HIT_BACK - HIT_FRONT) * fraction
}

/// The microphones' share of the skin from the tail, for Listen Position from 0 to 1.
pub(crate) fn listen_place(fraction: f32) -> f32 {
    curve(fraction, MICROPHONE_PLACE)
}

/// The weights of the bridge's nodes at each joint.
pub(super) fn joint_weights() -> [[f32; BAR_NODES]; JOINTS] {
    let foot = FOOT_OFFSET * SKIN_WIDTH_M / BRIDGE_M;
    let [low, middle, high] =
        STRING_PLACES.map(|place| Bar::weights(place).map(|weight| weight * OBLIQUITY));
    let left = Bar::weights(0.5 - foot);
    let right = Bar::weights(0.5 + foot);
    [low, middle, high, left, right]
}

/// What the knobs make of the body.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct BodyDesign {
    pub skin: SurfaceDesign,
    pub grid: Grid,
    pub bridge_m: f32,
    pub bridge_kg: f32,
    pub bridge_kappa: f32,
    pub bridge_viscosity_s: f32,
    /// The microphones' share of the skin from the tail.
    pub listen_place: f32,
}

impl BodyDesign {
    pub fn new(settings: &Settings) -> Self {
        let scale = curve(settings.share(Param::BodySize), BODY_SCALE);
        let loss = curve(settings.share(Param::SkinDamping), SKIN_LOSS);
        let skin = SurfaceDesign {
            size_m: [SKIN_WIDTH_M * scale, SKIN_LENGTH_M * scale],
            density: SKIN_DENSITY * scale,
            speed: SKIN_SPEED * curve(settings.share(Param::SkinTension), SKIN_TIGHTNESS),
            kappa: SKIN_KAPPA * scale,
            drag: SKIN_DRAG_PER_S * loss,
            friction: SKIN_FRICTION * loss,
            clamp: 0.0,
        };
        Self {
            skin,
            grid: Grid {
                columns: COLUMNS,
                rows: settings.pick(Param::Quality, &ROWS),
            },
            bridge_m: BRIDGE_M * scale,
            bridge_kg: settings.thousandths(Param::BridgeMass),
            bridge_kappa: BRIDGE_KAPPA * scale,
            bridge_viscosity_s: BRIDGE_VISCOSITY_S,
            listen_place: listen_place(settings.share(Param::ListenPosition)),
        }
    }

    pub fn microphones(&self) -> Microphones {
        let bell = |centre: f32| Bell {
            centre,
            reach: MICROPHONE_REACH,
        };
        let sides = [bell(0.5 - MICROPHONE_OFFSET), bell(0.5 + MICROPHONE_OFFSET)];
        Microphones::new(self.grid, bell(self.listen_place), sides)
    }
}
