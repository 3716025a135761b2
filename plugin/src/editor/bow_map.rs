//! The bow's force against its position, after Schelleng (1973): where the string whistles, sings and scratches.

use super::canvas::{Canvas, grid};
use super::controls::Controls;
use super::theme::{BRASS, MIST, NIGHT, PAPER, RULE, Type, VERDIGRIS, VERMILION};
use super::widgets::describe;
use dsp_core::{BowScene, Param, Scene};
use egui::{Align2, Color32, CursorIcon, Rect, Role, Sense, pos2, vec2};

/// How the string moves, in a word and a colour.
#[derive(Clone, Copy)]
struct Label {
    text: &'static str,
    color: Color32,
}

impl Label {
    const fn new(text: &'static str, color: Color32) -> Self {
        Self { text, color }
    }
}

/// The map's zones, from the least force to the most.
const ZONES: [Label; 3] = [
    Label::new("Whistles", VERDIGRIS),
    Label::new("Sings", BRASS),
    Label::new("Scratches", VERMILION),
];

/// What the simulated string is doing under `bow`.
fn verdict(bow: &BowScene) -> Label {
    // Too little force and too much both upset the slips; the side of the map tells which it is.
    if bow.sings() {
        Label::new("Singing", BRASS)
    } else if bow.force > 0.5 {
        Label::new("Scratching", VERMILION)
    } else {
        Label::new("Whistling", VERDIGRIS)
    }
}

pub fn show(canvas: &Canvas, controls: &mut Controls, map: Rect, scene: Option<&Scene>) {
    let plot = map.shrink(1.0);
    let reach = plot.shrink(6.0);
    let spot = |position: f32, force: f32| reach.lerp_inside(vec2(position, 1.0 - force));
    let response = canvas
        .interact(map, "bow map", Sense::DRAG)
        .on_hover_and_drag_cursor(CursorIcon::Crosshair);
    if let Some(at) = canvas
        .pointer(&response)
        .filter(|_| response.dragged_by(egui::PointerButton::Primary))
    {
        controls.drag(Param::BowPosition, (at.x - reach.left()) / reach.width());
        controls.drag(Param::BowForce, (reach.bottom() - at.y) / reach.height());
    }

    canvas.fill(map, 3.0, NIGHT);
    let borders = [
        plot.bottom(),
        spot(0.0, BowScene::SINGING_FORCES.start).y,
        spot(0.0, BowScene::SINGING_FORCES.end).y,
        plot.top(),
    ];
    for (Label { text, color }, &[from, to]) in ZONES.into_iter().zip(borders.array_windows()) {
        canvas.add(grid([1, 4], |along, up| {
            let at = pos2(egui::lerp(plot.x_range(), along), egui::lerp(from..=to, up));
            (at, color.gamma_multiply(0.08 + 0.6 * up * (1.0 - up)))
        }));
        canvas.line([pos2(plot.left(), to), pos2(plot.right(), to)], 1.0, RULE);
        canvas.text(
            pos2(plot.left() + 7.0, 0.5 * (from + to)),
            Align2::LEFT_CENTER,
            text,
            Type::SMALL,
            color,
        );
    }
    // The corners of the middle zone tell how the tone changes across it.
    let singing =
        Rect::from_x_y_ranges(plot.x_range(), borders[2]..=borders[1]).shrink2(vec2(7.0, 3.0));
    canvas.text(
        singing.left_top(),
        Align2::LEFT_TOP,
        "bright",
        Type::SMALL,
        MIST,
    );
    canvas.text(
        singing.right_bottom(),
        Align2::RIGHT_BOTTOM,
        "dark",
        Type::SMALL,
        MIST,
    );
    canvas.outline(map, 3.0, RULE);
    canvas.text(
        map.left_bottom() + vec2(0.0, 3.0),
        Align2::LEFT_TOP,
        "Bridge",
        Type::SMALL,
        MIST,
    );
    canvas.text(
        map.right_bottom() + vec2(0.0, 3.0),
        Align2::RIGHT_TOP,
        "Fingerboard",
        Type::SMALL,
        MIST,
    );

    let mut state = Label::new("Bow lifted", MIST);
    for bow in scene
        .iter()
        .flat_map(|scene| scene.bows())
        .filter(|bow| bow.down)
    {
        state = verdict(bow);
        canvas.glow(
            spot(bow.position, bow.force),
            vec2(16.0, 16.0),
            state.color.gamma_multiply(0.6),
        );
        canvas.disc(spot(bow.position, bow.force), 3.5, state.color);
    }
    canvas.ring(
        spot(
            controls.fraction(Param::BowPosition),
            controls.fraction(Param::BowForce),
        ),
        5.0,
        1.5,
        PAPER,
    );
    canvas.text(
        map.center_bottom() + vec2(0.0, 31.0),
        Align2::CENTER_CENTER,
        state.text,
        Type::LARGE,
        state.color,
    );
    describe(&response, Role::Image, "Bow map", Some(state.text));
    response.on_hover_text("Bow Force against Bow Position; drag to set both.");
}
