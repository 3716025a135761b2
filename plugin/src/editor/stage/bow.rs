//! A bow, lying across the stage.

use super::material::Material;
use super::outline::rounded;
use super::solid::View;
use crate::editor::canvas::steps;
use crate::editor::theme::rgb;
use egui::Color32;
use glam::{Vec3, vec3};
use std::f32::consts::{PI, TAU};

/// The bow's hair, and the share of it that one stroke uses.
const HAIR: f32 = 236.0;
const STROKE: f32 = 0.36;

/// Draws it on the strings at `contact`. `travel` counts its strokes, there and back.
pub fn draw(view: &View, contact: Vec3, travel: f32) {
    let middle = contact + Vec3::X * 0.5 * HAIR * STROKE * (TAU * travel).sin();
    let at = |along: f32, rise: f32| middle + vec3(HAIR * (along - 0.5), rise, 0.0);
    view.line(
        [at(0.0, -3.0), at(1.0, -3.0)],
        5.0,
        Color32::from_black_alpha(60),
    );
    for strand in steps(2) {
        view.line(
            [at(0.0, 2.0 * strand - 1.0), at(1.0, 2.0 * strand - 1.0)],
            0.9,
            rgb(0xf3ead2),
        );
    }
    let stick = Material::plain(0xa8462a, 0.5);
    view.rod(16, stick, |along| {
        (
            at(1.09 * along, 13.0 - 5.0 * (PI * along).sin()),
            1.8 + 1.1 * along,
        )
    });
    let piece = |corners: [(f32, f32); 4]| {
        rounded(
            &corners.map(|(along, rise)| at(along, rise).truncate()),
            2.0,
        )
    };
    view.block(
        &piece([(-0.02, -2.0), (0.018, -2.0), (0.03, 13.0), (0.0, 15.0)]),
        [17.0, 18.0],
        stick,
    );
    view.block(
        &piece([(0.94, -2.0), (1.03, -2.0), (1.03, 11.0), (0.965, 11.0)]),
        [17.0, 18.0],
        Material::EBONY,
    );
    view.ball(at(0.998, 4.0), 2.2, Material::IVORY);
    view.peg(
        [at(1.06, 12.7), at(1.11, 13.2)],
        [3.1, 3.1],
        Material::STEEL,
    );
}
