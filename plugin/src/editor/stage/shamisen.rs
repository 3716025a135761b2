//! The shamisen, lying on its back with its neck to the right.

use super::material::{Material, noise};
use super::motion::DrawnString;
use super::outline::{edge, mirrored, rectangle, rounded, spline, squircle, taper};
use super::props::Props;
use super::resonators::{Membrane, aged};
use super::shamisen_neck::{NUT_X, head, neck};
use super::solid::View;
use super::{exciter, send};
use crate::editor::canvas::steps;
use crate::editor::theme::rgb;
use dsp_core::Param;
use egui::pos2;
use glam::{Vec2, Vec3, vec2, vec3};
use std::f32::consts::{PI, TAU};

// Places along the instrument, about ten design units to the centimetre. The neck is drawn wider
// than life, so that each string has room to swing.
const BODY_X: f32 = -338.0;
const BRIDGE_X: f32 = -418.0;
const BODY_DEPTH: f32 = 88.0;
/// How much the body's four sides bulge.
const BULGE: f32 = 0.2;

const BROCADE: Material = Material::plain(0x2c4a86, 0.15);
const SILK_CORD: Material = Material::plain(0xc8402c, 0.3);

pub fn draw(view: View, props: &mut Props) {
    let view = view.posed(pos2(690.0, 212.0), 36.0, 6.5);
    let size = props.fraction(Param::BodySize);
    let half = vec2(130.0, 122.0) * (0.95 + 0.1 * size);
    let on_skin = |spot: Vec2| vec2(BODY_X, 0.0) + half * squircle(spot, BULGE);
    let tail_x = BODY_X - half.x;
    let neck_x = BODY_X + half.x;
    let neck_half = 23.0 + 4.0 * size;

    send::draw(
        &view,
        props,
        pos2(484.0, 318.0),
        [pos2(880.0, 322.0), pos2(790.0, 388.0)],
    );

    let body = rounded(
        &edge(on_skin)
            .into_iter()
            .skip(1)
            .step_by(2)
            .collect::<Vec<_>>(),
        16.0,
    );
    view.canvas.cached("shamisen", size, || {
        view.shadow(&body, -BODY_DEPTH, 46.0, 0.9);
        let neck_shadow = taper([neck_x, 450.0], [14.0, 10.0], 9.0);
        view.shadow(&neck_shadow, -BODY_DEPTH - 10.0, 34.0, 0.42);
        neck(&view, neck_x - 8.0, neck_half);
        frame(&view, &body, tail_x);
    });
    let place = |spot: Vec2| on_skin(0.97 * spot).extend(0.0);
    Membrane {
        index: 0,
        material: Material::SKIN,
        is_round: false,
        lift: 15.0,
        place,
    }
    .draw(&view, props.motion);
    props.surface(
        "Skin",
        0,
        view.trace(&body, 0.0),
        view.at(place(vec2(-0.65, -0.7))),
    );

    let color = match props.choice(Param::StringMaterial) {
        "Silk" => rgb(0xe8a818),
        "Steel" => rgb(0xc4ccd8),
        _ => rgb(0xeedc9a),
    };
    let strings = [1.0, 0.0, -1.0].map(|side: f32| DrawnString {
        bridge: vec3(BRIDGE_X, 22.0 * side - 2.0, 11.0),
        nut: vec3(NUT_X, 14.0 * side - 1.0, 3.0),
        swing: Vec3::Y * 15.0,
        width: (1.7 + 0.4 * side) * (0.75 + 0.5 * props.fraction(Param::StringGauge)),
        color,
    });
    view.canvas
        .cached("fittings", (size, color, strings[0].width), || {
            arm_rest(&view, on_skin);
            head(&view, neck_half, &strings);
            bridge(&view, tail_x, &strings);
        });
    props.stopped_strings(&view, &strings, 0.0);

    let hit_place = props.places(Param::BachiPlace);
    let strike = |fraction: f32| vec2(egui::lerp(tail_x..=neck_x, hit_place(fraction)), -44.0);
    if props.settings.acts(Param::BachiPlace) {
        let corner = strike(props.fraction(Param::BachiPlace));
        view.canvas.cached("bachi", corner, || bachi(&view, corner));
    }
    exciter::draw(&view, props, -90.0, |share| {
        strings[1].at(share) + Vec3::Z * 4.0
    });
    props.handle(Param::BachiPlace, egui::vec2(-88.0, 38.0), |at| {
        view.at(strike(at).extend(14.0))
    });
    props.pluck_handle(&view, &strings, egui::vec2(70.0, -100.0));
    let listen_place = props.places(Param::ListenPosition);
    let listen = |fraction: f32| view.at(place(vec2(2.0 * listen_place(fraction) - 1.0, 0.66)));
    props.handle(Param::ListenPosition, egui::vec2(-20.0, -76.0), listen);
}

/// The dō, a wooden frame between two skins, with the spike at its tail.
fn frame(view: &View, body: &[Vec2], tail_x: f32) {
    view.peg(
        [
            vec3(tail_x - 24.0, 0.0, -26.0),
            vec3(tail_x + 9.0, 0.0, -26.0),
        ],
        [6.0, 8.0],
        Material::ROSEWOOD,
    );
    view.wall(body, [-BODY_DEPTH, -BODY_DEPTH + 9.0], Material::SKIN);
    view.wall(body, [-BODY_DEPTH + 9.0, -11.0], Material::QUINCE);
    view.block(
        body,
        [-11.0, 0.0],
        Material {
            color: aged(Material::SKIN.color, 1.0),
            ..Material::SKIN
        },
    );
}

/// The dōkake, a brocade cover on the side where the player's arm rests.
fn arm_rest(view: &View, on_skin: impl Fn(Vec2) -> Vec2) {
    let at = |along: f32, across: f32| {
        let along = 1.86 * along - 0.93;
        let width = 0.15 * (1.0 - along.powi(8)).max(0.05).sqrt();
        on_skin(vec2(along, 1.03 - width * across)).extend(1.0 + 5.0 * (PI * across).sin())
    };
    view.sheet([24, 4], BROCADE, |along, across| {
        (at(along, across), BROCADE.color)
    });
    view.line(
        steps(24).map(|along| at(along, 1.0)),
        1.2,
        Material::GOLD.color,
    );
    for phase in [0.0, PI] {
        let weave = |along: f32| {
            at(
                0.04 + 0.92 * along,
                0.52 + 0.26 * (TAU * 7.0 * along + phase).sin(),
            )
        };
        view.line(
            steps(84).map(weave),
            0.7,
            Material::GOLD.color.gamma_multiply(0.75),
        );
    }
}

/// The koma, and the neo of knotted silk that holds the strings behind it.
fn bridge(view: &View, tail_x: f32, strings: &[DrawnString; 3]) {
    let koma = rectangle([BRIDGE_X - 4.5, BRIDGE_X + 4.5], [-40.0, 40.0], 3.0);
    view.shadow(&koma, 0.0, 9.0, 0.55);
    view.block(&koma, [0.0, 9.0], Material::plain(0x8a5626, 0.4));
    view.line(
        [vec3(BRIDGE_X, -33.0, 10.0), vec3(BRIDGE_X, 33.0, 10.0)],
        2.2,
        Material::IVORY.color,
    );
    for string in strings {
        let knot = vec3(tail_x + 30.0, 0.7 * string.bridge.y, 6.0);
        DrawnString {
            bridge: knot,
            nut: string.bridge,
            ..*string
        }
        .rest(view, 0.0);
        for side in [-1.0, 1.0] {
            view.rod(8, SILK_CORD, |along| {
                let bow = Vec3::Y * side * 3.6 * (PI * along).sin();
                (
                    vec3(tail_x + 2.0, 0.15 * knot.y, 4.0).lerp(knot, along) + bow,
                    2.5,
                )
            });
        }
        view.ball(
            knot,
            3.2,
            Material {
                color: string.color,
                ..SILK_CORD
            },
        );
    }
    view.peg(
        [vec3(tail_x - 9.0, 0.0, -24.0), vec3(tail_x, 0.0, 4.0)],
        [4.0, 5.0],
        SILK_CORD,
    );
    view.ball(vec3(tail_x + 2.0, 0.0, 5.0), 8.5, SILK_CORD);
}

/// The bachi, shaped like a ginkgo leaf, with one corner of its blade at `corner`.
fn bachi(view: &View, corner: Vec2) {
    let heading = Vec2::from_angle(-0.62);
    let laid = |knots: &[Vec2]| -> Vec<_> {
        let far: Vec<_> = steps(12).map(|share| spline(knots, share)).collect();
        mirrored(&far)
            .into_iter()
            .map(|point| corner + heading.rotate(point - vec2(0.0, 36.0)))
            .collect()
    };
    let blade = laid(&[
        vec2(0.0, 36.0),
        vec2(20.0, 22.0),
        vec2(46.0, 12.0),
        vec2(76.0, 8.0),
    ]);
    let grip = laid(&[vec2(72.0, 8.3), vec2(120.0, 8.0), vec2(172.0, 10.0)]);
    view.shadow(&blade, 0.0, 12.0, 0.4);
    view.wall(&blade, [12.0, 14.0], Material::EBONY);
    // Tortoiseshell, which is thin and clear at the edge.
    view.sheet([12, 10], Material::plain(0, 0.08), |along, across| {
        let sides = [
            &blade[(along * 12.0).round() as usize],
            &blade[blade.len() - 1 - (along * 12.0).round() as usize],
        ];
        let clear = (1.0 - 2.4 * along).max(0.0) + 0.75 * noise(along, across, [5, 4]).powi(2);
        (
            sides[0].lerp(*sides[1], across).extend(14.0),
            rgb(0x35150a).lerp_to_gamma(rgb(0xd08a30), clear.min(1.0)),
        )
    });
    view.block(&grip, [4.0, 16.0], Material::plain(0xe2d5b8, 0.05));
}
