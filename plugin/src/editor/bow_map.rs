//! The bow's force against its position, after Schelleng (1973): where the string whistles, sings and scratches.

use super::canvas::{Canvas, grid};
use super::controls::Controls;
use super::theme::{BRASS, MIST, NIGHT, PAPER, RULE, Type, VERDIGRIS, VERMILION};
use super::widgets::describe;
use dsp_core::{BowScene, Param, Scene};
use egui::{Align2, CursorIcon, Rect, Role, Sense, pos2, vec2};

/// The shares of Bow Force between which the model's string sings, as measured. The model scales the
/// force by Schelleng's limits, so they are the same at every position.
const SINGS: [f32; 2] = [0.26, 0.85];
/// Beyond these, a string no longer slips once in every period.
const ROUGHEST_SONG: f32 = 0.05;
const SONG_SLIPS: std::ops::Range<f32> = 0.5..1.5;

/// What the simulated string is doing under `bow`.
fn verdict(bow: &BowScene) -> (&'static str, egui::Color32) {
    match (
        SONG_SLIPS.contains(&bow.slips),
        bow.roughness < ROUGHEST_SONG,
    ) {
        (true, true) => ("Singing", BRASS),
        // Too little force and too much both upset the slips; the side of the map tells which it is.
        _ if bow.force > 0.5 => ("Scratching", VERMILION),
        _ => ("Whistling", VERDIGRIS),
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
    let zones = [
        ("Whistles", VERDIGRIS),
        ("Sings", BRASS),
        ("Scratches", VERMILION),
    ];
    let borders = [
        plot.bottom(),
        spot(0.0, SINGS[0]).y,
        spot(0.0, SINGS[1]).y,
        plot.top(),
    ];
    for ((name, color), &[from, to]) in zones.into_iter().zip(borders.array_windows()) {
        canvas.add(grid([1, 4], |along, up| {
            let at = pos2(egui::lerp(plot.x_range(), along), egui::lerp(from..=to, up));
            (at, color.gamma_multiply(0.08 + 0.6 * up * (1.0 - up)))
        }));
        canvas.line([pos2(plot.left(), to), pos2(plot.right(), to)], 1.0, RULE);
        canvas.text(
            pos2(plot.left() + 7.0, 0.5 * (from + to)),
            Align2::LEFT_CENTER,
            name,
            Type::SMALL,
            color,
        );
    }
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

    let mut state = ("Bow lifted", MIST);
    for bow in scene
        .iter()
        .flat_map(|scene| scene.bows())
        .filter(|bow| bow.down)
    {
        state = verdict(bow);
        canvas.glow(
            spot(bow.position, bow.force),
            vec2(16.0, 16.0),
            state.1.gamma_multiply(0.6),
        );
        canvas.disc(spot(bow.position, bow.force), 3.5, state.1);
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
        state.0,
        Type::LARGE,
        state.1,
    );
    describe(&response, Role::Image, "Bow map", Some(state.0));
    response.on_hover_text("Bow Force against Bow Position; drag to set both.");
}
