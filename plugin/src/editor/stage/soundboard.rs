//! The soundboard: a plate in a frame, with a string for every key, the longest at the left.

use super::material::Material;
use super::motion::DrawnString;
use super::outline::rectangle;
use super::props::{Action, Props};
use super::resonators::Membrane;
use super::solid::View;
use super::{exciter, send};
use crate::editor::canvas::steps;
use crate::editor::keyboard::{is_black, note_name};
use crate::editor::theme::{BRASS, PAPER, Type, VERDIGRIS, rgb};
use dsp_core::{Instrument, Param};
use egui::{Align2, Color32, pos2};
use glam::{Vec2, Vec3, vec2, vec3};

/// Half the plate's length and width at its largest.
const HALF: Vec2 = vec2(428.0, 196.0);
const FRAME: f32 = 20.0;
const STRING_HEIGHT: f32 = 14.0;

pub fn draw(view: View, props: &mut Props) {
    let view = view.posed(pos2(684.0, 226.0), 42.0, 0.0);
    let half = HALF * (0.9 + 0.1 * props.fraction(Param::PlateSize));
    plate(&view, props, half);

    send::draw(
        &view,
        props,
        pos2(720.0, 168.0),
        [pos2(960.0, 122.0), pos2(1046.0, 166.0)],
    );

    let keys = Instrument::Soundboard.keys();
    let lowest = f32::from(*keys.start());
    let span = f32::from(keys.end() - keys.start());
    // `along` runs from the bass to the treble.
    let drawn = |along: f32| {
        let x = half.x * 0.9 * (2.0 * along - 1.0);
        let bridge_y = half.y * (-0.78 + 0.2 * along * along);
        DrawnString {
            bridge: vec3(x, bridge_y, STRING_HEIGHT),
            nut: vec3(
                x,
                bridge_y + half.y * (0.44 + 1.14 * (-2.1 * along).exp()),
                STRING_HEIGHT,
            ),
            swing: Vec3::X * 14.0,
            width: 1.6 - 0.6 * along,
            color: rgb(0xf0c8a0).lerp_to_gamma(rgb(0xdde2ea), (2.5 * along).min(1.0)),
        }
    };
    let rail = |end: fn(DrawnString) -> Vec3, radius: f32, material| {
        let spine = |along: f32| end(drawn(1.04 * along - 0.02)) - Vec3::Z * 6.0;
        let shadow = steps(32).map(|along| spine(along) + vec3(3.0, -5.0, -8.0));
        view.line(shadow, 2.4 * radius, Color32::from_black_alpha(60));
        view.rod(32, material, |along| (spine(along), radius));
        [0.0, 1.0]
            .into_iter()
            .for_each(|along| view.ball(spine(along), radius, material));
    };
    view.canvas.cached("rails", half, || {
        rail(|drawn| drawn.nut, 6.5, Material::GOLD);
        rail(|drawn| drawn.bridge, 6.5, Material::SPRUCE);
    });

    let drawn_at = |pitch: f32| drawn(((pitch - lowest) / span).clamp(-0.02, 1.02));
    let sounding = props.motion.notes();
    for key in keys {
        let mut drawn = drawn_at(key.into());
        if is_black(key) {
            drawn.color = drawn.color.lerp_to_gamma(rgb(0x40302a), 0.55);
        }
        if !sounding
            .iter()
            .any(|string| string.pitch.round() == f32::from(key))
        {
            drawn.rest(&view, 0.0);
        }
        view.canvas.disc(view.at(drawn.nut), 2.0, rgb(0x3a2a14));
        view.canvas.disc(view.at(drawn.bridge), 1.5, rgb(0x3a2a14));
        props.line(
            format!("String {}", note_name(key)),
            Action::Key(key),
            [view.at(drawn.bridge), view.at(drawn.nut)],
        );
        if key.is_multiple_of(12) {
            let at = view.at(vec3(drawn.bridge.x, -half.y - FRAME, -15.0));
            view.canvas.text(
                at,
                Align2::CENTER_CENTER,
                &note_name(key),
                Type::SMALL,
                PAPER,
            );
        }
    }
    for string in sounding {
        let drawn = drawn_at(string.pitch.round());
        let size = drawn.vibrate(&view, props.motion, string, 1.0);
        view.canvas.glow(
            view.at(drawn.nut),
            egui::Vec2::splat(15.0),
            BRASS.additive().gamma_multiply(0.8 * size),
        );
    }

    // The hammers stand in a row, at the same share of every string.
    let point = props.playing_point();
    let strike_place = props.places(point);
    let strike = |along: f32, fraction: f32| drawn(along).at(strike_place(fraction));
    let fraction = props.fraction(point);
    view.line(
        steps(32).map(|along| strike(1.05 * along - 0.04, fraction)),
        1.2,
        VERDIGRIS.gamma_multiply(0.65),
    );
    // One exciter stands for them all, at the highest string that sounds, or else at middle C.
    let pitch = props
        .motion
        .notes()
        .last()
        .map_or(60.0, |string| string.pitch.round());
    exciter::draw(&view, props, -12.0, |share| {
        drawn_at(pitch).at(share) + Vec3::Z * 4.0
    });
    props.handle(point, egui::vec2(-46.0, -44.0), |at| {
        view.at(strike(-0.04, at))
    });
    let listen_place = props.places(Param::ListenPosition);
    let listen = |fraction: f32| {
        view.at((half * vec2(2.0 * listen_place(fraction) - 1.0, 0.78)).extend(0.0))
    };
    props.handle(Param::ListenPosition, egui::vec2(84.0, 12.0), listen);
}

fn plate(view: &View, props: &mut Props, half: Vec2) {
    let border = |margin: f32, radius| {
        rectangle(
            [-half.x - margin, half.x + margin],
            [-half.y - margin, half.y + margin],
            radius,
        )
    };
    let depth = 30.0 + 14.0 * props.fraction(Param::PlateThickness);
    view.canvas.cached("frame", (half, depth), || {
        view.shadow(&border(FRAME, 12.0), -depth, 40.0, 0.9);
        view.block(
            &border(FRAME, 12.0),
            [-depth, 0.0],
            Material {
                color: rgb(0x4a2c20),
                ..Material::WALNUT
            },
        );
    });
    let material = match props.choice(Param::PlateMaterial) {
        "Steel" => Material::plain(0x59626f, 0.25),
        "Glass" => Material::plain(0x2c6666, 0.4),
        _ => Material {
            color: rgb(0x9c6434),
            ..Material::SPRUCE
        },
    };
    let place = |spot: Vec2| (half * spot).extend(0.0);
    Membrane {
        index: 0,
        material,
        is_round: false,
        lift: 16.0,
        place,
    }
    .draw(view, props.motion);
    view.inlay(&border(0.0, 1.0), 0.0, 1.6, rgb(0x24140c));
    view.inlay(
        &border(5.0, 3.0),
        0.0,
        0.8,
        Material::GOLD.color.gamma_multiply(0.7),
    );
    if props.choice(Param::PlateEdges) == "Clamped" {
        let rim = half + 0.6 * FRAME;
        let long =
            steps(16).flat_map(|along| [-1.0, 1.0].map(|side| vec2(2.0 * along - 1.0, side)));
        let short =
            steps(6).flat_map(|across| [-1.0, 1.0].map(|side| vec2(side, 2.0 * across - 1.0)));
        let bolt = |spot: Vec2| view.ball((rim * spot).extend(1.0), 3.6, Material::STEEL);
        view.canvas
            .cached("bolts", half, || long.chain(short).for_each(bolt));
    }
    props.surface(
        "Plate",
        0,
        view.trace(&border(0.0, 1.0), 0.0),
        view.at(place(vec2(0.85, 0.4))),
    );
}
