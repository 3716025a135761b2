//! The waveguide, shown as the guitar whose body it has. The model has a string for each note;
//! the picture frets each on the string that a guitarist might choose.

use super::fingering::{Fingering, Fretted, OPEN, stop};
use super::material::Material;
use super::motion::DrawnString;
use super::outline::{circle, mirrored, rectangle, smoothed, taper};
use super::props::{Action, Props, finger};
use super::solid::View;
use super::{exciter, send};
use crate::editor::keyboard::note_name;
use crate::editor::theme::rgb;
use dsp_core::Param;
use egui::{Color32, pos2};
use glam::{Vec2, Vec3, vec2, vec3};

const BRIDGE_X: f32 = -322.0;
const NUT_X: f32 = 338.0;
/// Half the fingerboard's width at the bridge and at the nut.
const BOARD: [f32; 2] = [50.0, 34.0];
const FRETS: u8 = 19;
const BODY_DEPTH: f32 = 56.0;
/// Where the neck meets the body.
const HEEL_X: f32 = -14.0;
/// Corners about the far edge of the body, from the tail to the neck.
const BODY: [Vec2; 8] = [
    vec2(-484.0, 72.0),
    vec2(-432.0, 168.0),
    vec2(-308.0, 184.0),
    vec2(-232.0, 116.0),
    vec2(-182.0, 104.0),
    vec2(-122.0, 140.0),
    vec2(-42.0, 130.0),
    vec2(HEEL_X, 58.0),
];

fn x_at(share: f32) -> f32 {
    egui::lerp(BRIDGE_X..=NUT_X, share)
}

fn half_board(share: f32) -> f32 {
    egui::lerp(BOARD[0]..=BOARD[1], share)
}

pub fn draw(view: View, props: &mut Props, fingering: &mut Fingering) {
    let view = view.posed(pos2(688.0, 212.0), 33.0, 5.0);
    let strings: [DrawnString; 6] = std::array::from_fn(|index| {
        let side = 1.0 - 0.4 * index as f32;
        DrawnString {
            bridge: vec3(BRIDGE_X, side * (BOARD[0] - 7.0), 12.0),
            nut: vec3(NUT_X, side * (BOARD[1] - 5.0), 10.0),
            swing: Vec3::Y * 12.0,
            width: 1.45 + 0.55 * side,
            color: if index < 4 {
                rgb(0xe8c898)
            } else {
                rgb(0xd5d9e0)
            },
        }
    });
    let size = 0.88 + 0.18 * props.fraction(Param::BodySize);
    send::draw(
        &view,
        props,
        pos2(640.0, 322.0),
        [pos2(1000.0, 322.0), pos2(920.0, 388.0)],
    );
    view.canvas.cached("guitar", size, || {
        body(&view, size);
        neck(&view, &strings);
    });

    let pickup_place = props.places(Param::PickupPosition);
    let pickup_x = |fraction: f32| x_at(pickup_place(fraction));
    let x = pickup_x(props.fraction(Param::PickupPosition));
    view.canvas
        .cached("pickup", x, || pickup(&view, x, &strings));

    let notes = props.motion.notes();
    let fretted = fingering.follow(&notes);
    for (index, (drawn, key)) in strings.iter().zip(OPEN).enumerate() {
        let on_it = fretted.iter().filter(|note| note.string == index);
        drawn.rest(&view, on_it.map(Fretted::stop).fold(0.0, f32::max));
        props.line(
            format!("String {}", note_name(key)),
            Action::Key(key),
            [view.at(drawn.bridge), view.at(drawn.nut)],
        );
    }
    for (scene, note) in notes.iter().zip(fretted) {
        strings[note.string].vibrate(&view, props.motion, scene, note.stop());
    }
    for note in fretted.iter().filter(|note| note.stop() < 0.98) {
        finger(&view, strings[note.string].at(note.stop()), note.pitch);
    }

    exciter::draw(&view, props, -90.0, |share| {
        strings[3].at(share) + Vec3::Z * 4.0
    });
    props.pluck_handle(&view, &strings, egui::vec2(22.0, -94.0));
    props.handle(Param::PickupPosition, egui::vec2(92.0, 118.0), |at| {
        view.at(vec3(pickup_x(at), -66.0, 8.0))
    });
}

fn pickup(view: &View, x: f32, strings: &[DrawnString]) {
    let pickup = rectangle([x - 9.0, x + 9.0], [-57.0, 57.0], 9.0);
    view.shadow(&pickup, 0.0, 7.0, 0.6);
    view.block(&pickup, [0.0, 8.0], Material::plain(0x1c1a1c, 0.12));
    for drawn in strings {
        view.ball(
            drawn.at((x - BRIDGE_X) / (NUT_X - BRIDGE_X)).with_z(9.0),
            3.2,
            Material::STEEL,
        );
    }
}

fn body(view: &View, size: f32) {
    let corners = BODY.map(|corner| {
        vec2(
            HEEL_X + (corner.x - HEEL_X) * (0.7 + 0.3 * size),
            corner.y * size,
        )
    });
    let outline = smoothed(&mirrored(&corners));
    view.shadow(&outline, -BODY_DEPTH, 42.0, 0.9);
    view.shadow(
        &taper([0.0, 460.0], [24.0, 20.0], 12.0),
        -BODY_DEPTH - 30.0,
        34.0,
        0.42,
    );
    view.wall(&outline, [-BODY_DEPTH, -4.0], Material::ROSEWOOD);
    view.wall(&outline, [-4.0, 0.0], Material::IVORY);
    view.face(&outline, 0.0, Material::SPRUCE, |out| {
        rgb(0xd99a48).lerp_to_gamma(rgb(0x4a1a0c), out.powi(3))
    });
    view.inlay(&outline, 0.0, 2.0, rgb(0xe6d8b8));

    let hole = vec2(-162.0, 0.0);
    for (radius, width, color) in [
        (66.0, 1.0, 0x3a1c0c),
        (60.5, 5.0, 0x4a2410),
        (60.5, 1.6, 0x6fb0a4),
        (55.0, 1.0, 0x3a1c0c),
    ] {
        view.inlay(&circle(hole, radius), 0.0, width, rgb(color));
    }
    view.face(&circle(hole, 50.0), 0.0, Material::plain(0, 0.0), |out| {
        rgb(0x2a160c).lerp_to_gamma(rgb(0x0c0605), out)
    });

    let bridge = rectangle([BRIDGE_X - 30.0, BRIDGE_X + 9.0], [-82.0, 82.0], 9.0);
    view.shadow(&bridge, 0.0, 8.0, 0.6);
    view.block(&bridge, [0.0, 7.0], Material::EBONY.upright());
    view.peg(
        [
            vec3(BRIDGE_X, -BOARD[0], 10.0),
            vec3(BRIDGE_X, BOARD[0], 10.0),
        ],
        [2.4, 2.4],
        Material::IVORY,
    );
}

fn neck(view: &View, strings: &[DrawnString; 6]) {
    let post = |index: usize| {
        let (side, row) = if index < 3 {
            (1.0, index)
        } else {
            (-1.0, 5 - index)
        };
        vec3(
            NUT_X + 34.0 + 33.0 * row as f32,
            side * (27.0 + 1.5 * row as f32),
            4.0,
        )
    };
    let tuner = |index: usize| {
        let reach = |by: f32| (post(index) + Vec3::Y * by * post(index).y.signum()).with_z(-8.0);
        view.peg([reach(10.0), reach(32.0)], [2.4, 2.4], Material::GOLD);
        let key = reach(37.0).truncate();
        view.block(
            &rectangle(
                [key.x - 11.0, key.x + 11.0],
                [key.y - 8.0, key.y + 8.0],
                8.0,
            ),
            [-11.0, -5.0],
            Material::IVORY,
        );
    };
    (0..3).for_each(tuner);
    view.wall(
        &taper([HEEL_X, NUT_X + 6.0], [half_board(0.47), BOARD[1]], 2.0),
        [-17.0, 0.0],
        Material::QUINCE,
    );
    view.block(
        &taper([NUT_X, NUT_X + 126.0], [BOARD[1] + 2.0, 47.0], 10.0),
        [-15.0, 0.0],
        Material::WALNUT,
    );
    (3..6).for_each(tuner);

    let end = stop(f32::from(FRETS) + 0.7);
    view.block(
        &taper([x_at(end), NUT_X], [half_board(end), BOARD[1]], 3.0),
        [0.0, 6.0],
        Material::EBONY,
    );
    for fret in 1..=FRETS {
        let share = stop(fret.into());
        let ends = [-1.0, 1.0].map(|side| vec3(x_at(share), side * half_board(share), 6.5));
        view.line(
            ends.map(|end| end + Vec3::X * 1.4),
            1.4,
            Color32::from_black_alpha(130),
        );
        view.line(ends, 1.4, rgb(0x9a9c9e));
        let dots: &[f32] = match fret {
            12 => &[-15.0, 15.0],
            3 | 5 | 7 | 9 | 15 | 17 => &[0.0],
            _ => &[],
        };
        for &y in dots {
            view.canvas.disc(
                view.at(vec3(x_at(stop(f32::from(fret) - 0.5)), y, 6.0)),
                3.0,
                rgb(0xbfc4bc),
            );
        }
    }
    view.peg(
        [vec3(NUT_X, -BOARD[1], 8.0), vec3(NUT_X, BOARD[1], 8.0)],
        [3.0, 3.0],
        Material::IVORY,
    );
    for (index, drawn) in strings.iter().enumerate() {
        for (bridge, nut, material) in [
            (post(index), drawn.nut, Material::GOLD),
            (
                drawn.bridge - vec3(18.0, 0.0, 3.0),
                drawn.bridge,
                Material::IVORY,
            ),
        ] {
            DrawnString {
                bridge,
                nut,
                ..*drawn
            }
            .rest(view, 0.0);
            view.ball(bridge, 4.2, material);
        }
    }
}
