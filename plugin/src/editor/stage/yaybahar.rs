//! The yaybahar, upright: two bowed strings, whose bridge pulls on two springs and their drums.

use super::exciter;
use super::material::Material;
use super::motion::DrawnString;
use super::outline::{circle, edge, rectangle, rounded, squircle};
use super::props::{Action, Props};
use super::resonators::{Membrane, spring};
use super::solid::View;
use crate::editor::canvas::steps;
use crate::editor::theme::rgb;
use dsp_core::{Param, Target};
use egui::{Color32, Pos2, pos2};
use glam::{Mat3, Vec2, Vec3, vec2, vec3};
use std::f32::consts::PI;

/// The middle of the bridge, on the stage.
const BRIDGE: Pos2 = pos2(600.0, 372.0);
/// Heights above the bridge.
const NUT_Y: f32 = 256.0;
const FLOOR_Y: f32 = -54.0;
/// From the bridge to the middle of the right drum.
const DRUM: Vec2 = vec2(296.0, 72.0);
const DRUM_RADIUS: f32 = 100.0;
/// The share of a string below the fingerboard. Stops are drawn within the rest, to leave room for the bow.
const HIGHEST_STOP: f32 = 0.25;
/// How far a spring hangs down.
const SAG: f32 = 36.0;

pub fn draw(view: View, props: &mut Props) {
    let view = view.posed(BRIDGE, -7.0, 0.0);
    for (index, side) in [-1.0, 1.0].into_iter().enumerate() {
        drum(&view, props, index, side);
    }
    let strings = [-1.0, 1.0].map(|side: f32| DrawnString {
        bridge: vec3(14.0 * side, 3.0, 14.0),
        nut: vec3(10.0 * side, NUT_Y, 8.0),
        swing: Vec3::X * 12.0,
        width: 1.8 - 0.3 * side,
        color: rgb(0xcdd3dc),
    });
    view.canvas.cached("post", (), || post(&view, &strings));
    let radius = 5.5 + 4.0 * props.fraction(Param::SpringSize);
    for (index, (side, name)) in [(-1.0, "Left spring"), (1.0, "Right spring")]
        .into_iter()
        .enumerate()
    {
        let ends = [
            vec3(33.0 * side, -4.0, 0.0),
            vec3(DRUM.x * side, DRUM.y, 0.0),
        ];
        let path =
            |along: f32| ends[0].lerp(ends[1], along) - Vec3::Y * SAG * 4.0 * along * (1.0 - along);
        spring(&view, props.motion, index, path, radius);
        view.ball(ends[1], 5.5, Material::GOLD);
        props.line(
            name.into(),
            Action::Strike(Target::Spring(index as u8)),
            steps(8).map(|along| view.at(path(along))),
        );
    }
    props.stopped_strings(&view, &strings, HIGHEST_STOP);

    let bow_place = props.places(Param::BowPosition);
    let pluck_place = props.places(Param::PluckPosition);
    let height = |share: f32| strings[0].at(share).y;
    exciter::draw(&view, props, 0.0, |share| vec3(0.0, height(share), 18.0));
    let beside = |x: f32, share: f32| view.at(vec3(x, height(share), 18.0));
    props.handle(Param::BowPosition, egui::vec2(72.0, -62.0), |fraction| {
        beside(36.0, bow_place(fraction))
    });
    props.handle(Param::PluckPosition, egui::vec2(-72.0, -56.0), |fraction| {
        beside(-36.0, pluck_place(fraction))
    });
}

/// A frame drum on its stand, turned toward the bridge.
fn drum(stage: &View, props: &mut Props, index: usize, side: f32) {
    let middle = vec3(DRUM.x * side, DRUM.y, 0.0);
    let turn = Mat3::from_rotation_y(-0.6 * side) * Mat3::from_rotation_x(-0.12);
    let view = View {
        origin: stage.at(middle),
        turn,
        ..*stage
    };
    let is_round = props.choice(Param::DrumShape) == "Round";
    let radius = if is_round {
        DRUM_RADIUS
    } else {
        0.88 * DRUM_RADIUS
    };
    let hoop = |radius: f32| match is_round {
        true => circle(Vec2::ZERO, radius),
        false => rectangle([-radius, radius], [-radius, radius], 5.0),
    };
    view.canvas.cached(("drum", index), is_round, || {
        stand(stage, middle, side);
        view.wall(
            &hoop(radius + 6.0),
            [-44.0, -12.0],
            Material::QUINCE.upright(),
        );
        view.block(
            &hoop(radius + 6.0),
            [-12.0, 0.0],
            Material::plain(0x9c7c4c, 0.1),
        );
        let tacks = edge(|spot| (radius + 6.0) * squircle(spot, f32::from(is_round)));
        for tack in tacks
            .iter()
            .step_by(2)
            .filter(|tack| tack.x * side > if is_round { 0.3 * radius } else { radius })
        {
            view.ball(tack.extend(-13.0), 2.3, Material::GOLD);
        }
    });
    let place = |spot: Vec2| (radius * spot).extend(0.0);
    Membrane {
        index,
        material: Material::SKIN,
        is_round,
        lift: 17.0,
        place,
    }
    .draw(&view, props.motion);
    view.inlay(&hoop(radius), 0.0, 1.2, rgb(0x6b4a26).gamma_multiply(0.7));
    let spot = view.at(place(vec2(0.0, 0.6)));
    props.surface(
        ["Left drum", "Right drum"][index],
        index as u8,
        view.trace(&hoop(radius), 0.0),
        spot,
    );
}

/// The legs under a drum's `middle`.
fn stand(stage: &View, middle: Vec3, side: f32) {
    let foot = vec3(middle.x + 14.0 * side, FLOOR_Y, 0.0);
    stage.canvas.glow(
        stage.at(foot),
        egui::vec2(130.0, 17.0),
        Color32::from_black_alpha(210),
    );
    for reach in [-58.0, 58.0] {
        stage.peg(
            [foot + vec3(0.3 * reach, 60.0, 0.0), foot + Vec3::X * reach],
            [4.5, 3.2],
            Material::WALNUT.upright(),
        );
        stage.ball(foot + Vec3::X * reach, 4.4, Material::GOLD);
    }
}

/// The upright neck with its foot, pegs, nut and bridge.
fn post(view: &View, strings: &[DrawnString; 2]) {
    let wood = Material::WALNUT.upright();
    view.canvas.glow(
        view.at(Vec3::Y * FLOOR_Y),
        egui::vec2(150.0, 17.0),
        Color32::from_black_alpha(220),
    );
    for (string, y) in strings.iter().zip([NUT_Y + 15.0, NUT_Y + 29.0]) {
        let side = string.nut.x.signum();
        view.peg(
            [vec3(0.0, y, 0.0), vec3(44.0 * side, y, 0.0)],
            [2.6, 3.4],
            Material::GOLD,
        );
        view.ball(
            vec3(46.0 * side, y, 0.0),
            7.5,
            Material::plain(0x4a3c38, 0.6),
        );
    }
    view.sheet([16, 8], wood, |up, around| {
        let (sine, cosine) = (PI * (0.08 + 0.84 * around)).sin_cos();
        let half = 29.0 - 7.0 * up;
        (
            vec3(
                half * cosine,
                egui::lerp(FLOOR_Y..=NUT_Y + 40.0, up) + 5.0 * up * sine,
                14.0 * (sine - 1.0),
            ),
            wood.color,
        )
    });
    let foot = [
        vec2(-74.0, FLOOR_Y - 3.0),
        vec2(74.0, FLOOR_Y - 3.0),
        vec2(62.0, FLOOR_Y + 11.0),
        vec2(-62.0, FLOOR_Y + 11.0),
    ];
    view.block(&rounded(&foot, 5.0), [-10.0, 4.0], Material::WALNUT);
    let board = [
        vec2(-22.0, 66.0),
        vec2(22.0, 66.0),
        vec2(17.5, NUT_Y),
        vec2(-17.5, NUT_Y),
    ];
    view.block(&rounded(&board, 4.0), [0.0, 5.0], Material::EBONY.upright());
    view.peg(
        [vec3(-18.0, NUT_Y, 7.0), vec3(18.0, NUT_Y, 7.0)],
        [2.6, 2.6],
        Material::IVORY,
    );
    for (string, y) in strings.iter().zip([NUT_Y + 15.0, NUT_Y + 29.0]) {
        for (bridge, nut) in [
            (vec3(0.7 * string.nut.x, y, 2.0), string.nut),
            (vec3(0.5 * string.bridge.x, -32.0, 2.0), string.bridge),
        ] {
            DrawnString {
                bridge,
                nut,
                ..*string
            }
            .rest(view, 0.0);
            view.ball(bridge, 3.2, Material::GOLD);
        }
    }
    let bridge = rectangle([-36.0, 36.0], [-9.0, 3.0], 4.0);
    view.shadow(&bridge, 0.0, 8.0, 0.7);
    view.block(&bridge, [0.0, 12.0], Material::SPRUCE);
}
