//! The measures of the shamisen's skin and bridge (koma), and what the knobs make of them.
//!
//! The sizes are the real instrument's. The rest is voicing, fitted to recordings as
//! `docs/shamisen.md` tells, unless its line gives another origin.

use super::cavity::CavityDesign;
use super::stringing::{PLANES, STRINGS};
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
pub(super) const SKIN_DENSITY: f32 = 0.497;
/// The speed of its waves, in m/s, and the factors on that along the Skin Tension knob.
const SKIN_SPEED: f32 = 189.0;
const SKIN_TIGHTNESS: [f32; 3] = [0.5, 1.0, 1.15];
/// κ in m²/s, for hide 0.3 mm thick with a Young's modulus of 0.3 GPa.
const SKIN_KAPPA: f32 = 0.045;
/// σ0, and the pressure outside for each m/s of its mean velocity, which is a part of ρc.
const SKIN_DRAG_PER_S: f32 = 281.0;
const SKIN_RADIATION: f32 = 288.0;
/// σ1 in m²/s.
const SKIN_FRICTION: f32 = 0.000396;
/// The factors on both along Skin Damping.
const SKIN_LOSS: [f32; 3] = [0.2, 1.0, 3.0];
/// Intervals along the strings for each Quality; there are always 32 across.
const ROWS: [usize; 3] = [18, 24, 28];
/// From skin to skin.
const DEPTH_M: f32 = 0.085;
/// The back skin is stretched a little less. These are the factor on the speed of its waves, its σ0
/// against the player's body, and the share of its sound that comes around to the microphones.
const BACK_SLACKNESS: f32 = 0.62;
const BACK_DRAG_PER_S: f32 = 120.0;
pub(super) const BACK_HEARD: f32 = 0.541;

const BRIDGE_M: f32 = 0.075;
/// κ in m²/s, for bamboo about 8 mm high.
const BRIDGE_KAPPA: f32 = 10.6;
/// Its bending loss, as a time.
const BRIDGE_VISCOSITY_S: f32 = 3.4e-6;
/// The bridge's distance from the tail, as a share of the skin.
const BRIDGE_PLACE: f32 = 0.241;
/// Each foot's distance from the skin's middle line, as a share of its width.
const FOOT_OFFSET: f32 = 0.0828;
/// The centres of the left and the right foot, as shares of the skin across and along.
pub(super) const FEET: [[f32; 2]; 2] = [
    [0.5 - FOOT_OFFSET, BRIDGE_PLACE],
    [0.5 + FOOT_OFFSET, BRIDGE_PLACE],
];
/// The half-widths of a foot and of the bachi's corner, likewise.
pub(super) const FOOT_REACH: [f32; 2] = [0.04, 0.06];
/// The strings' places as shares of the bridge, 13 mm apart.
const STRING_PLACES: [f32; STRINGS] = [0.33, 0.5, 0.67];
/// The strings' height above the skin, by which a swing along the skin rocks the bridge.
const BRIDGE_HEIGHT_M: f32 = 0.00985;
/// The angle between the skin's normal and a string's first plane, which the notches set.
const TILT: f32 = 1.05;
/// The share of the bridge's motion that reaches the strings. All of it would drain the high keys.
const LEVER: f32 = 0.76;

/// Where the bachi lands, as shares of the skin: across it, and along it for maebachi and ushirobachi.
pub(super) const HIT_ACROSS: f32 = 0.501;
const HIT_FRONT: f32 = 0.92;
const HIT_BACK: f32 = 0.38;
/// The microphones are close: each hears a bell of this half-width, this far off centre, as shares of the skin.
const MICROPHONE_REACH: f32 = 0.458;
const MICROPHONE_OFFSET: f32 = 0.217;
/// Their share of the skin from the tail along Listen Position: behind the bridge, over it, and by the neck.
const MICROPHONE_PLACE: [f32; 3] = [0.02, 0.11, 0.9];

/// The bridge is joined to each string in each plane, and then to the skin at each foot.
pub(super) const LEFT_FOOT: usize = STRINGS * PLANES;
pub(super) const RIGHT_FOOT: usize = LEFT_FOOT + 1;
pub(super) const JOINTS: usize = LEFT_FOOT + 2;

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
    let left = Bar::weights(0.5 - foot);
    let right = Bar::weights(0.5 + foot);
    let lever = BRIDGE_HEIGHT_M / (2.0 * foot * BRIDGE_M);
    let (sine, cosine) = libm::sincosf(TILT);
    let mut weights = [left; JOINTS];
    weights[RIGHT_FOOT] = right;
    for (planes, place) in weights.chunks_mut(PLANES).zip(STRING_PLACES) {
        let rising = Bar::weights(place);
        for (plane, [normal, along]) in planes.iter_mut().zip([[cosine, -sine], [sine, cosine]]) {
            *plane = core::array::from_fn(|node| {
                LEVER * (normal * rising[node] + along * lever * (right[node] - left[node]))
            });
        }
    }
    weights
}

/// What the knobs make of the body.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub(super) struct BodyDesign {
    pub skin: SurfaceDesign,
    pub cavity: CavityDesign,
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
            across: 1.0,
            drag: SKIN_DRAG_PER_S * loss,
            friction: SKIN_FRICTION * loss,
            clamp: 0.0,
        };
        let cavity = CavityDesign {
            size_m: [SKIN_WIDTH_M, SKIN_LENGTH_M, DEPTH_M].map(|metres| metres * scale),
            density: skin.density,
            speed: skin.speed * BACK_SLACKNESS,
            drag: BACK_DRAG_PER_S * loss,
            radiation: SKIN_RADIATION,
        };
        Self {
            skin,
            cavity,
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
