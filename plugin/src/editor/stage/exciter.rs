//! What plays the strings: a bow, a plectrum, a finger or a hammer, at the point where it meets them.

use super::bow;
use super::material::Material;
use super::outline::{rectangle, smoothed};
use super::props::Props;
use super::solid::View;
use crate::editor::theme::rgb;
use dsp_core::{ExciterKind, Instrument, Param};
use glam::{Mat3, Vec3, vec2, vec3};

const SKIN: Material = Material::plain(0xd9a283, 0.08);
const NAIL: Material = Material::plain(0xf0cdbd, 0.35);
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
        .still("exciter", (kind, held.origin), || tool(&held));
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

fn finger(view: &View) {
    let spine = |along: f32| vec3(7.0 + 70.0 * along, 0.0, 6.0 + 26.0 * along * (2.0 - along));
    view.shadow(&rectangle([4.0, 80.0], [-8.0, 8.0], 8.0), -6.0, 12.0, 0.4);
    view.ball(spine(1.0), 12.0, SKIN);
    view.ball(spine(0.0), 9.0, SKIN);
    view.rod(12, SKIN, |along| (spine(along), 9.0 + 3.0 * along));
    view.block(
        &rectangle([2.0, 19.0], [-5.5, 5.5], 5.0),
        [13.0, 14.0],
        NAIL,
    );
    for joint in [0.36, 0.4, 0.8] {
        let crease = [-6.0, 6.0].map(|side| spine(joint) + vec3(0.0, side, 8.0));
        view.line(crease, 0.8, rgb(0xa8735a));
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
