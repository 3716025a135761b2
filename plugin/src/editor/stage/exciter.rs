//! What plays the strings: a bow, a plectrum, a finger or a hammer, at the point where it meets them.

use super::bow;
use super::material::Material;
use super::outline::{circle, rectangle, smoothed};
use super::props::Props;
use super::solid::View;
use crate::editor::theme::rgb;
use dsp_core::{ExciterKind, Instrument, Param};
use glam::{Mat3, Vec2, Vec3, vec2, vec3};

const SKIN: Material = Material::plain(0xd9a283, 0.08);
const FELT: Material = Material::plain(0xe9e2d0, 0.0);
const CELLULOID: Material = Material::plain(0xc8402c, 0.45);

/// The exciter to show. It is `Own` where the instrument draws its own, or has none on its strings.
fn shown(props: &Props) -> ExciterKind {
    let own = match props.settings.instrument() {
        Instrument::Shamisen => "",
        Instrument::Yaybahar => props.technique(Param::YaybaharAction),
        Instrument::Soundboard => props.choice(Param::SoundboardAction),
        _ if props.fraction(Param::Hardness) > 0.6 => "Pick",
        _ => "Pluck",
    };
    match (props.settings.exciter(), own) {
        (ExciterKind::Own, "Bow" | "Tremolo" | "Spiccato") => ExciterKind::Bow,
        (ExciterKind::Own, "Pluck") => ExciterKind::Finger,
        (ExciterKind::Own, "Pick") => ExciterKind::Plectrum,
        (ExciterKind::Own, "Hammer") => ExciterKind::Hammer,
        (chosen, _) => chosen,
    }
}

/// Draws the exciter at its playing point, which `contact` finds for a share of the strings from the
/// bridge. It is held from the side that lies `heading_deg` to the left of the view's x.
pub fn draw(view: &View, props: &Props, heading_deg: f32, contact: impl Fn(f32) -> Vec3) {
    let kind = shown(props);
    let param = match kind {
        ExciterKind::Bow => Param::BowPosition,
        _ => Param::PluckPosition,
    };
    let mut bows = props
        .motion
        .now()
        .into_iter()
        .flat_map(|scene| scene.bows());
    let played = bows.find(|bow| bow.down && kind == ExciterKind::Bow);
    let fraction = played.map_or(props.fraction(param), |bow| bow.position);
    let held = View {
        origin: view.at(contact(props.places(param)(fraction))),
        turn: view.turn * Mat3::from_rotation_z(heading_deg.to_radians()),
        ..*view
    };
    let tool = match kind {
        ExciterKind::Bow => return bow::draw(&held, Vec3::ZERO, props.bow_travel),
        ExciterKind::Plectrum => plectrum,
        ExciterKind::Finger => finger,
        ExciterKind::Hammer => hammer,
        _ => return,
    };
    view.canvas
        .cached("exciter", (kind, held.origin), || tool(&held));
}

fn plectrum(view: &View) {
    let corners = [
        vec2(-12.0, 0.0),
        vec2(44.0, -27.0),
        vec2(54.0, 0.0),
        vec2(44.0, 27.0),
    ];
    let outline = smoothed(&corners);
    view.shadow(&outline, -6.0, 9.0, 0.5);
    view.block(&outline, [2.0, 4.5], CELLULOID);
}

/// The print of a fingertip.
fn finger(view: &View) {
    let oval = |size: f32| -> Vec<_> {
        let round = circle(Vec2::ZERO, size).into_iter();
        round
            .map(|point| vec2(21.0 + 1.3 * point.x, point.y))
            .collect()
    };
    view.shadow(&oval(16.0), -6.0, 9.0, 0.5);
    view.block(&oval(16.0), [2.0, 6.0], SKIN);
    for size in [2.5, 6.0, 9.5, 13.0] {
        view.inlay(&oval(size), 6.0, 0.9, rgb(0x96624a));
    }
}

fn hammer(view: &View) {
    view.shadow(
        &rectangle([-10.0, 118.0], [-3.0, 3.0], 3.0),
        -6.0,
        12.0,
        0.5,
    );
    view.peg(
        [vec3(4.0, 0.0, 14.0), vec3(120.0, 0.0, 24.0)],
        [2.8, 3.6],
        Material::SPRUCE,
    );
    view.block(
        &rectangle([-12.0, 12.0], [-13.0, 13.0], 10.0),
        [2.0, 20.0],
        FELT,
    );
    view.block(
        &rectangle([-5.0, 5.0], [-6.0, 6.0], 4.0),
        [20.0, 22.0],
        Material::ROSEWOOD,
    );
}
