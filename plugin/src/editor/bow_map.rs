//! The bow's force against its position, after Schelleng (1973): where the string whistles, sings and scratches.

use super::canvas::{Canvas, grid, steps};
use super::controls::Controls;
use super::theme::{BRASS, MIST, NIGHT, PAPER, RULE, Type, VERDIGRIS, VERMILION};
use super::widgets::describe;
use dsp_core::{BowScene, Param, Scene};
use egui::{Align2, CursorIcon, Rect, Role, Sense, vec2};

/// The shares of Bow Force between which the string sings, with the bow at the bridge and at the
/// fingerboard. The model scales the force by Schelleng's limits, so they are nearly level.
const SINGS_FROM: [f32; 2] = [0.2, 0.2];
const SINGS_TO: [f32; 2] = [0.8, 0.8];
/// Beyond these, a string no longer slips once in every period.
const ROUGHEST_SONG: f32 = 0.05;
const SONG_SLIPS: std::ops::Range<f32> = 0.5..1.5;

/// What the simulated string is doing under `bow`.
fn verdict(bow: &BowScene) -> (&'static str, egui::Color32) {
    match (SONG_SLIPS.contains(&bow.slips), bow.roughness < ROUGHEST_SONG) {
        (true, true) => ("Singing", BRASS),
        // Too little force and too much both upset the slips; the side of the map tells which it is.
        _ if bow.force > 0.5 => ("Scratching", VERMILION),
        _ => ("Whistling", VERDIGRIS),
    }
}

pub fn show(canvas: &Canvas, controls: &mut Controls, map: Rect, scene: Option<&Scene>) {
    let plot = map.shrink(1.0);
    let point = |position: f32, force: f32| plot.lerp_inside(vec2(position, 1.0 - force));
    let reach = plot.shrink(6.0);
    let response = canvas.interact(map, "bow map", Sense::DRAG).on_hover_and_drag_cursor(CursorIcon::Crosshair);
    if let Some(at) = canvas.pointer(&response).filter(|_| response.dragged_by(egui::PointerButton::Primary)) {
        controls.drag(Param::BowPosition, (at.x - reach.left()) / reach.width());
        controls.drag(Param::BowForce, (reach.bottom() - at.y) / reach.height());
    }

    canvas.fill(map, 3.0, NIGHT);
    let zones = [("Whistles", [0.0; 2], SINGS_FROM, VERDIGRIS), ("Sings", SINGS_FROM, SINGS_TO, BRASS)];
    for (name, from, to, color) in zones.into_iter().chain([("Scratches", SINGS_TO, [1.0; 2], VERMILION)]) {
        let force = |position: f32, up: f32| {
            egui::lerp(egui::lerp(from[0]..=from[1], position)..=egui::lerp(to[0]..=to[1], position), up)
        };
        canvas.add(grid([1, 4], |position, up| {
            (point(position, force(position, up)), color.gamma_multiply(0.08 + 0.6 * up * (1.0 - up)))
        }));
        if from[0] > 0.0 {
            canvas.line(
                steps(1).map(|position| point(position, force(position, 0.0))),
                1.0,
                RULE.lerp_to_gamma(MIST, 0.3),
            );
        }
        canvas.text(point(0.05, force(0.15, 0.5)), Align2::LEFT_CENTER, name, Type::SMALL, color);
    }
    canvas.outline(map, 3.0, RULE);
    canvas.text(map.left_bottom() + vec2(0.0, 3.0), Align2::LEFT_TOP, "Bridge", Type::SMALL, MIST);
    canvas.text(map.right_bottom() + vec2(0.0, 3.0), Align2::RIGHT_TOP, "Fingerboard", Type::SMALL, MIST);

    let spot = |position: f32, force: f32| reach.lerp_inside(vec2(position, 1.0 - force));
    let mut state = ("Bow lifted", MIST);
    for bow in scene.iter().flat_map(|scene| &scene.bows).filter(|bow| bow.down) {
        state = verdict(bow);
        canvas.glow(spot(bow.position, bow.force), vec2(16.0, 16.0), state.1.gamma_multiply(0.6));
        canvas.disc(spot(bow.position, bow.force), 3.5, state.1);
    }
    canvas.ring(spot(controls.fraction(Param::BowPosition), controls.fraction(Param::BowForce)), 5.0, 1.5, PAPER);
    canvas.text(map.center_bottom() + vec2(0.0, 31.0), Align2::CENTER_CENTER, state.0, Type::LARGE, state.1);
    describe(&response, Role::Image, "Bow map", Some(state.0));
    response.on_hover_text("Bow Force against Bow Position; drag to set both.");
}
