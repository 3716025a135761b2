//! What the knobs make of the shamisen's skin and bridge (koma). All constants are voicing.

use super::cavity::CavityDesign;
use super::frame::FrameDesign;
use super::stringing::{PLANES, STRINGS};
use crate::designs::Shamisen;
use crate::fdtd::{BAR_NODES, Bar, Bell, COLUMNS, Grid, Microphones, SurfaceDesign};
use crate::math::curve;
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// Along the Body Size knob: hosozao, chuzao, and a Tsugaru futozao with its thicker skin.
const BODY_SCALE: [f32; 3] = [0.9, 1.0, 1.2];
/// The factors on the speed of its waves along Skin Tension.
const SKIN_TIGHTNESS: [f32; 3] = [0.5, 1.0, 1.15];
/// The factors on its losses along Skin Damping.
const SKIN_LOSS: [f32; 3] = [0.2, 1.0, 3.0];
/// Intervals along the strings for each Quality; there are always 32 across.
const ROWS: [usize; 3] = [18, 24, 28];

/// The half-widths of a foot and of the bachi's corner, as shares of the skin across and along.
pub(super) const FOOT_REACH: [f32; 2] = [0.04, 0.06];
/// The strings' places as shares of the bridge, 13 mm apart.
const STRING_PLACES: [f32; STRINGS] = [0.33, 0.5, 0.67];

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
pub(super) fn joint_weights(design: &Shamisen) -> [[f32; BAR_NODES]; JOINTS] {
    let koma = &design.koma;
    let foot = koma.foot_offset * design.skin.size_m[0] / koma.length_m;
    let left = Bar::weights(0.5 - foot);
    let right = Bar::weights(0.5 + foot);
    let lever = koma.height_m / (2.0 * foot * koma.length_m);
    let (sine, cosine) = libm::sincosf(koma.tilt);
    let mut weights = [left; JOINTS];
    weights[RIGHT_FOOT] = right;
    for (planes, place) in weights.chunks_mut(PLANES).zip(STRING_PLACES) {
        let rising = Bar::weights(place);
        for (plane, [normal, along]) in planes.iter_mut().zip([[cosine, -sine], [sine, cosine]]) {
            *plane = core::array::from_fn(|node| {
                koma.lever * (normal * rising[node] + along * lever * (right[node] - left[node]))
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
    pub frame: FrameDesign,
    pub grid: Grid,
    pub bridge_m: f32,
    pub bridge_kg: f32,
    pub bridge_kappa: f32,
    pub bridge_viscosity_s: f32,
    /// The centres of the left and the right foot, as shares of the skin across and along.
    pub feet: [[f32; 2]; 2],
    /// The microphones' share of the skin from the tail.
    pub listen_place: f32,
}

impl BodyDesign {
    pub fn new(settings: &Settings) -> Self {
        let Shamisen {
            skin: hide, koma, ..
        } = settings.shamisen();
        let scale = curve(settings.share(Param::BodySize), BODY_SCALE);
        let loss = curve(settings.share(Param::SkinDamping), SKIN_LOSS);
        let skin = SurfaceDesign {
            size_m: [hide.size_m[0] * scale, hide.size_m[1] * scale],
            density: hide.density * scale,
            speed: hide.speed * curve(settings.share(Param::SkinTension), SKIN_TIGHTNESS),
            kappa: hide.kappa * scale,
            across: 1.0,
            drag: hide.drag_per_s * loss,
            friction: hide.friction * loss,
            clamp: 0.0,
        };
        let cavity = CavityDesign {
            size_m: hide.size_m.map(|metres| metres * scale),
            density: skin.density,
            speed: skin.speed * hide.back_slackness,
            drag: hide.back_drag_per_s * loss,
            radiation: hide.radiation,
        };
        Self {
            skin,
            cavity,
            frame: FrameDesign { scale, loss },
            grid: Grid {
                columns: COLUMNS,
                rows: settings.pick(Param::Quality, &ROWS),
            },
            bridge_m: koma.length_m * scale,
            bridge_kg: settings.thousandths(Param::BridgeMass),
            bridge_kappa: koma.kappa * scale,
            bridge_viscosity_s: koma.viscosity_s,
            feet: [-1.0, 1.0].map(|side| [0.5 + side * koma.foot_offset, koma.place]),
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
