//! The look of a knob.

use crate::editor::canvas::{Canvas, grid, steps};
use crate::editor::theme::{BRASS, MIST, PAPER, RULE, VERDIGRIS, rgb};
use dsp_core::Param;
use egui::{Color32, Pos2, Vec2, vec2};
use std::f32::consts::{PI, TAU};
use std::ops::RangeInclusive;

/// Three quarters of a turn.
const SWEEP: f32 = 1.5 * PI;

fn heading(fraction: f32) -> Vec2 {
    Vec2::angled(SWEEP * (fraction - 0.5) - 0.5 * PI)
}

/// Marks around a dial the fractions between which a controller moves it, unless that is all of them.
pub fn mark_range(canvas: &Canvas, range: RangeInclusive<f32>, centre: Pos2, radius: f32) {
    if range != (0.0..=1.0) {
        let point = |share| centre + (radius + 3.8) * heading(egui::lerp(range.clone(), share));
        canvas.line(steps(32).map(point), 1.4, VERDIGRIS);
    }
}

/// Draws a dial of `radius` that is turned to `fraction`.
pub fn dial(canvas: &Canvas, param: Param, fraction: f32, centre: Pos2, radius: f32, is_hot: bool) {
    let spec = param.spec();
    let width = 1.4 + 0.055 * radius;
    let arc = |from: f32, to: f32, color| {
        let pieces = ((to - from).abs() * 48.0).ceil() as usize + 1;
        canvas.line(
            steps(pieces).map(|share| centre + radius * heading(egui::lerp(from..=to, share))),
            width,
            color,
        );
        [from, to]
            .into_iter()
            .for_each(|end| canvas.disc(centre + radius * heading(end), 0.5 * width, color));
    };
    arc(0.0, 1.0, RULE);
    // A value that goes both ways fills from its middle.
    let origin = if spec.bounds().0 == -spec.bounds().1 {
        0.5
    } else {
        0.0
    };
    arc(
        origin,
        fraction,
        if is_hot {
            BRASS.lerp_to_gamma(PAPER, 0.4)
        } else {
            BRASS
        },
    );
    if radius > 30.0 {
        for tick in steps(24) {
            let reach = if (tick * 4.0).fract() == 0.0 {
                11.0
            } else {
                8.0
            };
            canvas.line(
                [6.0, reach].map(|out| centre + (radius + out) * heading(tick)),
                1.0,
                MIST.gamma_multiply(0.45),
            );
        }
    }

    let body = 0.76 * radius;
    canvas.glow(
        centre + vec2(0.0, 0.3 * body),
        Vec2::splat(1.55 * body),
        Color32::from_black_alpha(230),
    );
    canvas.disc(centre, body + 0.9, rgb(0x07080a));
    // A turned rim, lit from above, round a dished cap with the sheen of spun metal.
    let disc = |radius: f32, color: &dyn Fn(f32, Vec2) -> Color32| {
        canvas.add(grid([2, 48], |out, around| {
            let direction = Vec2::angled(TAU * around);
            (centre + radius * out * direction, color(out, direction))
        }));
    };
    disc(body, &|_, direction| {
        rgb(0x14151a).lerp_to_gamma(rgb(0x6a6e7a), (0.5 - 0.5 * direction.y).powi(2))
    });
    canvas.ring(centre, body - 0.4, 1.0, rgb(0x07080a));
    disc(0.88 * body, &|out, direction| {
        let sheen = direction.dot(vec2(-0.5, -0.866)).powi(4);
        rgb(0x2a2d35).lerp_to_gamma(
            rgb(0x4a4e59),
            egui::lerp(0.35..=sheen, (2.0 * out).min(1.0)),
        )
    });
    canvas.ring(centre, 0.88 * body - 0.5, 1.0, rgb(0x2b2e36));
    let pointer = [0.34, 0.8].map(|out| centre + out * body * heading(fraction));
    canvas.line(pointer, 0.75 * width, PAPER);
    pointer
        .into_iter()
        .for_each(|end| canvas.disc(end, 0.375 * width, PAPER));
}
