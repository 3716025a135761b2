//! Closed outlines in an instrument's plane. All run anticlockwise.

use crate::editor::canvas::steps;
use glam::{Vec2, vec2};
use std::f32::consts::TAU;

/// `corners` with each one rounded off over `radius`.
pub fn rounded(corners: &[Vec2], radius: f32) -> Vec<Vec2> {
    let count = corners.len();
    (0..count)
        .flat_map(|index| {
            let corner = corners[index];
            let [from, to] = [count - 1, 1].map(|step| {
                let side = corners[(index + step) % count] - corner;
                corner + side.clamp_length_max(radius.min(0.48 * side.length()))
            });
            steps(4).map(move |share| from.lerp(corner, share).lerp(corner.lerp(to, share), share))
        })
        .collect()
}

pub fn rectangle([left, right]: [f32; 2], [near, far]: [f32; 2], radius: f32) -> Vec<Vec2> {
    rounded(
        &[
            vec2(left, near),
            vec2(right, near),
            vec2(right, far),
            vec2(left, far),
        ],
        radius,
    )
}

/// A board along x whose half width runs from the first of `widths` to the second.
pub fn taper([left, right]: [f32; 2], widths: [f32; 2], radius: f32) -> Vec<Vec2> {
    let corners = [
        vec2(left, -widths[0]),
        vec2(right, -widths[1]),
        vec2(right, widths[1]),
        vec2(left, widths[0]),
    ];
    rounded(&corners, radius)
}

pub fn circle(centre: Vec2, radius: f32) -> Vec<Vec2> {
    let count = (radius as usize).clamp(12, 64);
    steps(count)
        .skip(1)
        .map(|share| centre + radius * Vec2::from_angle(TAU * share))
        .collect()
}

/// Maps the square from −1 to 1 onto itself at a `roundness` of 0, and onto its inner circle at 1.
pub fn squircle(point: Vec2, roundness: f32) -> Vec2 {
    let pull = |other: f32| (1.0 - 0.5 * roundness * other * other).sqrt();
    vec2(point.x * pull(point.y), point.y * pull(point.x))
}

/// The edge of the square from −1 to 1, as `place` maps it.
pub fn edge(place: impl Fn(Vec2) -> Vec2) -> Vec<Vec2> {
    let sides = [
        vec2(0.0, -1.0),
        vec2(1.0, 0.0),
        vec2(0.0, 1.0),
        vec2(-1.0, 0.0),
    ];
    let along = |side: Vec2| {
        steps(16)
            .skip(1)
            .map(move |share| side + side.perp() * (2.0 * share - 1.0))
    };
    sides.into_iter().flat_map(along).map(place).collect()
}

/// A Catmull-Rom curve through `knots`, at `share` of the way from the first to the last.
pub fn spline(knots: &[Vec2], share: f32) -> Vec2 {
    let place = share.clamp(0.0, 1.0) * (knots.len() - 1) as f32;
    let index = (place as usize).min(knots.len() - 2);
    let [a, b, c, d] = [
        index.saturating_sub(1),
        index,
        index + 1,
        (index + 2).min(knots.len() - 1),
    ]
    .map(|at| knots[at]);
    let t = place - index as f32;
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}

/// A smooth curve within the polygon `corners`, by Chaikin's (1974) cutting of corners.
pub fn smoothed(corners: &[Vec2]) -> Vec<Vec2> {
    (0..3).fold(corners.to_vec(), |outline, _| {
        let sides = outline.iter().zip(outline.iter().cycle().skip(1));
        sides
            .flat_map(|(from, &to)| [0.25, 0.75].map(|share| from.lerp(to, share)))
            .collect()
    })
}

/// The outline that is symmetric about the x axis, and whose `far` half runs from left to right.
pub fn mirrored(far: &[Vec2]) -> Vec<Vec2> {
    far.iter()
        .map(|point| vec2(point.x, -point.y))
        .chain(far.iter().rev().copied())
        .collect()
}
