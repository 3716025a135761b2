//! Small signs, drawn with lines so that they are sharp at any size.

use crate::editor::canvas::{Canvas, grid, steps};
use egui::{Color32, Pos2, Shape, Stroke, Vec2, vec2};
use std::f32::consts::{PI, TAU};

#[derive(Clone, Copy)]
pub enum Icon {
    Previous,
    Next,
    Open,
    Undo,
    Redo,
    Close,
    Check,
    Search,
    Folder,
    Resize,
    Left,
    Right,
    Star,
    FullStar,
    Pencil,
    Bin,
    Plus,
    Up,
    Down,
}

impl Icon {
    pub fn draw(self, canvas: &Canvas, centre: Pos2, color: Color32) {
        let flip = if matches!(self, Self::Next | Self::Redo | Self::Right) {
            -1.0
        } else {
            1.0
        };
        let line = |points: &[(f32, f32)]| {
            canvas.line(
                points.iter().map(|&(x, y)| centre + vec2(flip * x, y)),
                1.5,
                color,
            )
        };
        match self {
            Self::Previous | Self::Next => line(&[(2.5, -5.0), (-2.5, 0.0), (2.5, 5.0)]),
            Self::Open => line(&[(-3.5, -1.75), (0.0, 1.75), (3.5, -1.75)]),
            Self::Undo | Self::Redo => {
                let bend =
                    steps(10).map(|share| vec2(2.0, 1.5) + 4.5 * Vec2::angled(PI * (share - 0.5)));
                let arrow = [vec2(-6.0, -3.0)]
                    .into_iter()
                    .chain(bend)
                    .chain([vec2(-3.0, 6.0)]);
                line(&arrow.map(Into::into).collect::<Vec<_>>());
                line(&[(-2.5, -6.5), (-6.0, -3.0), (-2.5, 0.5)]);
            }
            Self::Close => [-4.5, 4.5]
                .into_iter()
                .for_each(|y| line(&[(-4.5, y), (4.5, -y)])),
            Self::Up => line(&[(-5.0, 2.5), (0.0, -2.5), (5.0, 2.5)]),
            Self::Down => line(&[(-5.0, -2.5), (0.0, 2.5), (5.0, -2.5)]),
            Self::Plus => {
                line(&[(-5.0, 0.0), (5.0, 0.0)]);
                line(&[(0.0, -5.0), (0.0, 5.0)]);
            }
            Self::Check => line(&[(-4.5, 0.0), (-1.5, 3.0), (4.5, -3.5)]),
            Self::Folder => line(&[
                (-6.0, 4.5),
                (-6.0, -4.5),
                (-2.0, -4.5),
                (-0.5, -2.5),
                (6.0, -2.5),
                (6.0, 4.5),
                (-6.0, 4.5),
            ]),
            Self::Search => {
                canvas.ring(centre - Vec2::splat(1.0), 4.0, 1.5, color);
                line(&[(2.5, 2.5), (6.0, 6.0)]);
            }
            Self::Left | Self::Right => {
                line(&[(-0.5, -3.5), (-4.0, 0.0), (-0.5, 3.5)]);
                line(&[(-4.0, 0.0), (4.5, 0.0)]);
            }
            Self::Star | Self::FullStar => {
                star(canvas, centre, color, matches!(self, Self::FullStar))
            }
            Self::Pencil => {
                line(&[
                    (-5.0, 5.0),
                    (-4.2, 1.8),
                    (2.6, -5.0),
                    (5.0, -2.6),
                    (-1.8, 4.2),
                    (-5.0, 5.0),
                ]);
            }
            Self::Bin => {
                line(&[(-4.0, -3.0), (-3.2, 5.5), (3.2, 5.5), (4.0, -3.0)]);
                line(&[(-5.8, -3.0), (5.8, -3.0)]);
                line(&[(-2.0, -5.5), (2.0, -5.5)]);
            }
            Self::Resize => [4.0, 0.0, -4.0]
                .into_iter()
                .for_each(|end| line(&[(end - 1.0, 5.0), (5.0, end - 1.0)])),
        }
    }
}

fn star(canvas: &Canvas, centre: Pos2, color: Color32, is_full: bool) {
    let corner = |around: f32| {
        let is_tip = (10.0 * around).round() % 2.0 == 0.0;
        let reach = if is_tip { 6.0 } else { 2.7 };
        reach * Vec2::angled(TAU * (around - 0.25))
    };
    if is_full {
        canvas.add(grid([1, 10], |out, around| {
            (centre + out * corner(around), color)
        }));
    }
    let outline = steps(10).skip(1).map(|around| centre + corner(around));
    canvas.add(Shape::closed_line(
        outline.collect(),
        Stroke::new(1.0, color),
    ));
}
