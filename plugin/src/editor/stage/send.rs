//! The springs and the drums beside an instrument that feeds them.

use super::material::Material;
use super::outline::{circle, rectangle};
use super::props::Props;
use super::resonators::spring;
use super::solid::View;
use crate::editor::theme::rgb;
use dsp_core::Param;
use egui::Pos2;
use glam::{Mat3, Vec2, Vec3, vec3};

const DRUM_RADIUS: f32 = 34.0;
/// How far a spring hangs down.
const SAG: f32 = 12.0;

/// Draws them from `anchor` to `drums`, which are places on the stage, unless nothing is sent.
pub fn draw(view: &View, props: &Props, anchor: Pos2, drums: [Pos2; 2]) {
    if props.fraction(Param::SpringSend) == 0.0 {
        return;
    }
    let flat = view.posed(anchor, 0.0, 0.0);
    let is_round = props.choice(Param::DrumShape) == "Round";
    let radius = 3.5 + 2.5 * props.fraction(Param::SpringSize);
    for (index, middle) in drums.into_iter().enumerate() {
        let facing = View {
            origin: middle,
            turn: Mat3::from_rotation_y(-0.6) * Mat3::from_rotation_x(-0.12),
            ..*view
        };
        view.canvas
            .cached(("sent drum", index), (is_round, middle), || {
                drum(&facing, is_round)
            });
        let end = vec3(middle.x - anchor.x, anchor.y - middle.y, 0.0);
        let path = |along: f32| end * along - Vec3::Y * SAG * 4.0 * along * (1.0 - along);
        spring(&flat, props.motion, index, path, radius);
        flat.ball(end, 3.5, Material::GOLD);
    }
    flat.ball(Vec3::ZERO, 5.0, Material::GOLD);
}

fn drum(view: &View, is_round: bool) {
    let hoop = |radius: f32| match is_round {
        true => circle(Vec2::ZERO, radius),
        false => rectangle(
            [-0.88 * radius, 0.88 * radius],
            [-0.88 * radius, 0.88 * radius],
            3.0,
        ),
    };
    view.shadow(&hoop(DRUM_RADIUS), -20.0, 16.0, 0.7);
    view.wall(
        &hoop(DRUM_RADIUS),
        [-20.0, -5.0],
        Material::QUINCE.upright(),
    );
    view.block(&hoop(DRUM_RADIUS), [-5.0, 0.0], Material::SKIN);
    view.inlay(
        &hoop(DRUM_RADIUS - 3.0),
        0.0,
        1.0,
        rgb(0x6b4a26).gamma_multiply(0.7),
    );
}
