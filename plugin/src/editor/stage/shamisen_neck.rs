//! The shamisen's neck and head.

use super::material::Material;
use super::motion::DrawnString;
use super::outline::{rectangle, spline, taper};
use super::solid::View;
use crate::editor::canvas::steps;
use crate::editor::theme::rgb;
use egui::Color32;
use glam::{Vec3, vec2, vec3};
use std::f32::consts::PI;

/// Where the neck ends, along the instrument.
pub const NUT_X: f32 = 322.0;

/// The sao, which thickens into a curved heel where it enters the body.
pub fn neck(view: &View, from_x: f32, half: f32) {
    view.sheet([24, 6], Material::ROSEWOOD, |along, down| {
        let depth = 24.0 + 46.0 * (-16.0 * along * along).exp().powi(3);
        let (sine, cosine) = (0.4 * PI * down).sin_cos();
        let x = egui::lerp(from_x..=NUT_X + 4.0, along * along);
        (
            vec3(x, -half * (0.75 + 0.25 * cosine), -depth * sine),
            Material::ROSEWOOD.color,
        )
    });
    view.sheet([12, 4], Material::ROSEWOOD, |along, across| {
        let across = 2.0 * across - 1.0;
        (
            vec3(
                egui::lerp(from_x..=NUT_X + 4.0, along),
                half * across,
                -1.5 * across * across,
            ),
            Material::ROSEWOOD.color,
        )
    });
    view.line(
        [vec3(from_x, -half, -1.0), vec3(NUT_X, -half, -1.0)],
        0.9,
        rgb(0xd08a66).gamma_multiply(0.6),
    );
    // The neck comes apart in three.
    for x in [-40.0, 150.0] {
        view.line(
            [
                vec3(x, half, 0.0),
                vec3(x, -half, 0.0),
                vec3(x, -half, -18.0),
            ],
            0.8,
            Color32::from_black_alpha(120),
        );
    }
}

#[derive(Clone, Copy)]
struct Peg {
    x: f32,
    /// 1 if its grip is on the far side, and −1 if on the near.
    side: f32,
}

/// The tenjin: an open pegbox with three long pegs, and a tip that fans out and curls back.
pub fn head(view: &View, half: f32, strings: &[DrawnString; 3]) {
    let pegs = [
        Peg {
            x: NUT_X + 30.0,
            side: 1.0,
        },
        Peg {
            x: NUT_X + 56.0,
            side: -1.0,
        },
        Peg {
            x: NUT_X + 82.0,
            side: 1.0,
        },
    ];
    // Each peg runs through the box, and is drawn in parts as the box hides it.
    let along_peg = |peg: Peg, reach: f32| {
        let splay = (0.22 * (peg.x - pegs[1].x) + 3.0) / 40.0;
        vec3(peg.x + splay * reach, peg.side * reach, -11.0)
    };
    let point = |peg| {
        view.peg(
            [along_peg(peg, -half - 15.0), along_peg(peg, -half)],
            [3.0, 3.8],
            Material::IVORY,
        )
    };
    let grip = |peg| {
        view.rod(32, Material::IVORY, |along| {
            let chamfer = if along < 1.0 { 1.0 } else { 0.7 };
            (
                along_peg(peg, egui::lerp(half + 3.0..=122.0, along)),
                chamfer * (4.4 + 4.2 * along * along),
            )
        });
        // It has six faces.
        for edge in [-1.0, 1.0] {
            let ridge = [(half + 16.0, 2.0), (119.0, 4.0)];
            let ridge = ridge.map(|(reach, out)| along_peg(peg, reach) + Vec3::X * edge * out);
            view.line(ridge, 0.7, Color32::from_black_alpha(45));
        }
        view.peg(
            [along_peg(peg, half + 3.0), along_peg(peg, half + 14.0)],
            [6.2, 6.2],
            Material::GOLD,
        );
    };
    grip(pegs[0]);
    point(pegs[1]);
    grip(pegs[2]);
    let spine = [
        vec2(0.0, 0.0),
        vec2(24.0, -3.0),
        vec2(46.0, -14.0),
        vec2(64.0, -36.0),
    ];
    let tip = |along: f32, across: f32| {
        let reach = spline(&spine, along);
        let across = 2.0 * across - 1.0;
        let x = NUT_X + 98.0 + reach.x - 9.0 * along * across * across;
        vec3(x, (half + 3.0 + 15.0 * along * along) * across, reach.y)
    };
    view.sheet([10, 1], Material::ROSEWOOD, |along, down| {
        (
            tip(along, 0.0) - Vec3::Z * down * (27.0 - 20.0 * along),
            rgb(0x64281a),
        )
    });
    view.block(
        &taper([NUT_X, NUT_X + 102.0], [half + 1.0, half + 3.5], 4.0),
        [-27.0, 0.0],
        Material::ROSEWOOD,
    );
    view.sheet([10, 8], Material::ROSEWOOD, |along, across| {
        (tip(along, across), Material::ROSEWOOD.color)
    });
    view.line(steps(8).map(|across| tip(1.0, across)), 2.4, rgb(0xd8c9a8));
    let slot = rectangle([NUT_X + 15.0, NUT_X + 94.0], [7.0 - half, half - 7.0], 5.0);
    view.face(&slot, 0.0, Material::plain(0, 0.0), |_| rgb(0x170c0a));
    for peg in pegs {
        let ends = [7.0 - half, half - 7.0].map(|reach| along_peg(peg, reach).with_z(0.0));
        view.peg(ends, [3.4, 3.4], Material::plain(0x9c8f78, 0.05));
    }
    for (peg, string) in pegs.into_iter().zip(strings) {
        DrawnString {
            bridge: vec3(peg.x, 0.6 * string.nut.y, 3.0),
            ..*string
        }
        .rest(view, 0.0);
    }
    point(pegs[0]);
    grip(pegs[1]);
    point(pegs[2]);
    view.peg(
        [vec3(NUT_X, -half, 2.0), vec3(NUT_X, half, 2.0)],
        [2.8, 2.8],
        Material::GOLD,
    );
}
