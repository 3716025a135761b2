//! Skins, plates and springs in motion.

use super::material::{Material, noise};
use super::motion::{EMBER, Magnification, Motion, REST};
use super::outline::squircle;
use super::solid::View;
use crate::editor::canvas::steps;
use crate::editor::theme::{PAPER, rgb};
use dsp_core::Scene;
use egui::Color32;
use glam::{Vec2, Vec3, vec2};
use std::f32::consts::TAU;

/// Cells each way in a skin or plate: about as many as a scene has.
const SURFACE_CELLS: usize = 24;
/// The most that a surface rises from one cell to the next, so that fine ripples do not crumple it.
const STEEPEST_RISE: f32 = 2.7;

/// `color` as the years darken it, by up to 1, toward an edge.
pub fn aged(color: Color32, share: f32) -> Color32 {
    color.lerp_to_gamma(color * rgb(0xcdbca0), share)
}

/// A skin or a plate.
pub struct Membrane<F> {
    /// Which of the scene's surfaces it is.
    pub index: usize,
    pub material: Material,
    pub is_round: bool,
    /// How far a loud note lifts it.
    pub lift: f32,
    /// Where a point of the square from −1 to 1, `along` by `across`, lies at rest.
    pub place: F,
}

impl<F: Fn(Vec2) -> Vec3> Membrane<F> {
    /// Draws it warm where it rises and cool where it sinks, under a net that shows its shape.
    pub fn draw(&self, view: &View, motion: &Motion) {
        let spot = |row: f32, column: f32| {
            squircle(2.0 * vec2(row, column) - 1.0, f32::from(self.is_round))
        };
        let sample = |scene: &Scene, spot: Vec2| {
            scene.surface(self.index, 0.5 + 0.5 * spot.x, 0.5 + 0.5 * spot.y)
        };
        let spots = |cells| {
            steps(cells).flat_map(move |row| steps(cells).map(move |column| spot(row, column)))
        };
        let magnification = Magnification::of(
            motion
                .scenes()
                .flat_map(|scene| spots(11).map(move |spot| sample(scene, spot))),
        );
        // The mean of four neighbours rounds off the facets of the scene's coarser grid.
        let height = |spot: Vec2| {
            let Some(scene) = motion.now().filter(|_| magnification.size > 0.0) else {
                return 0.0;
            };
            let around = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y]
                .map(|side| sample(scene, spot + 0.045 * side));
            (0.25 * motion.polarity(self.index) * magnification.gain * around.iter().sum::<f32>())
                .clamp(-1.2, 1.2)
        };
        let heights: Vec<_> = spots(SURFACE_CELLS).map(height).collect();
        let steepest = heights
            .array_windows()
            .fold(0.0, |steepest, [a, b]| (a - b).abs().max(steepest));
        let lift = self.lift.min(STEEPEST_RISE / steepest);
        let vertex = |row: f32, column: f32| {
            let [down, across] =
                [row, column].map(|share| (share * SURFACE_CELLS as f32).round() as usize);
            let spot = spot(row, column);
            let height = heights[down * (SURFACE_CELLS + 1) + across];
            let edge = match self.is_round {
                true => spot.length_squared().powi(2),
                false => 1.0 - (1.0 - spot.x.powi(4)) * (1.0 - spot.y.powi(4)),
            };
            let color = aged(
                self.material.color,
                edge + (1.0 - edge) * 0.3 * noise(row, column, [7, 9]),
            );
            let tint = if height > 0.0 {
                rgb(0xffa030)
            } else {
                rgb(0x2f7890)
            };
            (
                (self.place)(spot) + Vec3::Z * lift * height,
                color.lerp_to_gamma(tint, (1.1 * height.abs()).min(0.9)),
            )
        };
        view.sheet([SURFACE_CELLS; 2], self.material, vertex);
        if magnification.size > 0.0 {
            let ink = if self.material.color.intensity() > 0.6 {
                rgb(0x3a2410)
            } else {
                PAPER
            };
            let net = ink.gamma_multiply(0.22 * (2.5 * magnification.size).min(1.0));
            let thread = |spot: &dyn Fn(f32) -> Vec2| {
                let point = |spot: Vec2| (self.place)(spot) + Vec3::Z * lift * height(spot);
                view.line(
                    steps(SURFACE_CELLS).map(|along| point(spot(along))),
                    0.7,
                    net,
                );
            };
            for line in steps(12).skip(1) {
                if self.is_round {
                    thread(&|along| (0.17 + 0.83 * along) * Vec2::from_angle(TAU * line));
                } else if line < 1.0 {
                    thread(&|along| spot(line, along));
                    thread(&|along| spot(along, line));
                }
            }
            for ring in steps(6).skip(1).take(5).filter(|_| self.is_round) {
                thread(&|along| ring * Vec2::from_angle(TAU * along));
            }
        }
    }
}

/// Draws spring `index` as a coil along `path`, from the bridge to a drum, with its waves running along it.
pub fn spring(view: &View, motion: &Motion, index: usize, path: impl Fn(f32) -> Vec3, radius: f32) {
    const TURNS: usize = 44;
    /// How far a loud note throws it sideways, in design units.
    const SWING: f32 = 13.0;
    /// The share of its length at each end that is straight wire.
    const HOOK: f32 = 0.05;
    // Waves shorter than two turns would only scatter the coil, so they show as its glow and not in its shape.
    let near = |along: f32| {
        steps(6).map(move |share| {
            (
                along + 0.06 * (share - 0.5),
                (1.0 - (TAU * share).cos()) / 6.0,
            )
        })
    };
    let rest = Scene::default();
    let scene = motion.now().unwrap_or(&rest);
    let smooth = |along: f32| {
        near(along)
            .map(|(at, weight)| weight * scene.spring(index, at))
            .sum::<f32>()
    };
    let magnification = Magnification::of(
        motion
            .scenes()
            .flat_map(|scene| steps(48).map(move |along| scene.spring(index, along))),
    );
    let gain = magnification.size
        / steps(48)
            .map(|along| smooth(along).abs())
            .fold(0.1 * REST, f32::max);
    let moved = |along: f32| gain * smooth(along);
    let heat = |along: f32| {
        near(along)
            .map(|(at, weight)| weight * magnification.gain * scene.spring(index, at).abs())
            .sum::<f32>()
    };
    let coil = |turns: f32| {
        let along = turns / TURNS as f32;
        let (sine, cosine) = (TAU * turns).sin_cos();
        let share = HOOK + (1.0 - 2.0 * HOOK) * along;
        let heading = (path(share + 0.01) - path(share)).normalize();
        let side = Vec3::Z.cross(heading) * heading.x.signum();
        let middle =
            path(share) + side * SWING * moved(along) * (8.0 * along.min(1.0 - along)).min(1.0);
        middle + radius * (side * sine + heading * 0.3 * cosine)
    };
    let half_turn = |start: f32| {
        steps(4).map(move |share| coil((start + 0.5 * share).clamp(0.0, TURNS as f32)))
    };
    view.line([path(0.0), coil(0.0)], 1.6, Material::STEEL.color);
    view.line([coil(TURNS as f32), path(1.0)], 1.6, rgb(0x59606c));
    for turn in 0..TURNS {
        // The far side is dim and half hidden, so fewer pieces do.
        view.line(half_turn(turn as f32 + 0.25).step_by(2), 1.5, rgb(0x4d5460));
    }
    for turn in 0..=TURNS {
        let heat = (3.0 * heat(turn as f32 / TURNS as f32)).min(1.0);
        view.line(
            half_turn(turn as f32 - 0.25).step_by(2),
            2.6,
            Color32::from_black_alpha(130),
        );
        view.line(
            half_turn(turn as f32 - 0.25),
            1.4,
            rgb(0xb4bcc8).lerp_to_gamma(EMBER, heat),
        );
        view.line(half_turn(turn as f32 - 0.25).skip(2).take(2), 1.0, PAPER);
    }
}
