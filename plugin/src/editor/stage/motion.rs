//! What moves on the stage: strings, skins and springs, drawn from the last few scenes.

use super::material::{Material, noise};
use super::outline::squircle;
use super::solid::View;
use crate::editor::canvas::{grid, steps};
use crate::editor::theme::{BRASS, PAPER, rgb};
use dsp_core::{Scene, StringScene};
use egui::Color32;
use glam::{Vec2, Vec3, vec2};
use std::collections::VecDeque;
use std::f32::consts::TAU;

/// Scenes that stay in view, as they would on the retina: about a tenth of a second.
const AFTERIMAGES: usize = 7;
/// Displacements under this share of a loud note's, 60 dB down, are rest.
const REST: f32 = 1e-3;
/// Straight pieces in a string, as many as a scene has.
const STRING_PIECES: usize = 47;
/// Cells each way in a skin or plate: half as many again as a scene has.
const SURFACE_CELLS: usize = 36;

/// The blur of a string, which must show on a pale skin as on a dark neck.
const EMBER: Color32 = rgb(0xff8a1e);

/// The latest scenes of one instrument, newest first.
#[derive(Default)]
pub struct Motion(VecDeque<Scene>);

impl Motion {
    pub fn push(&mut self, scene: Scene) {
        self.0.retain(|older| older.instrument == scene.instrument);
        self.0.truncate(AFTERIMAGES - 1);
        self.0.push_front(scene);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn now(&self) -> Option<&Scene> {
        self.0.front()
    }

    pub fn strings(&self) -> &[StringScene] {
        self.now().map_or(&[], Scene::strings)
    }

    /// `string`, and the same string in earlier scenes.
    fn trail<'a>(&'a self, string: &'a StringScene) -> Vec<&'a StringScene> {
        let is_same =
            |old: &&StringScene| (old.pitch - string.pitch).abs() < 0.5 && (old.stop - string.stop).abs() < 0.03;
        let earlier = self.0.iter().skip(1).filter_map(|scene| scene.strings().iter().find(is_same));
        std::iter::once(string).chain(earlier).collect()
    }

    /// The swell of a part whose displacements in a scene `probe` lists.
    fn swell<I: Iterator<Item = f32>>(&self, probe: impl Fn(&Scene) -> I) -> Swell {
        Swell::of(self.0.iter().flat_map(probe))
    }
}

/// How a part's displacement is shown: by its cube root, so that a note is seen for as long as it is heard.
#[derive(Clone, Copy)]
struct Swell {
    gain: f32,
    /// The largest displacement after the gain, from 0 to 1.
    size: f32,
}

impl Swell {
    fn of(displacements: impl Iterator<Item = f32>) -> Self {
        let peak = displacements.fold(0.0, |peak, displacement| displacement.abs().max(peak));
        let size = if peak < REST { 0.0 } else { ((peak.cbrt() - REST.cbrt()) / (1.0 - REST.cbrt())).min(1.0) };
        Self { gain: size / peak.max(REST), size }
    }
}

/// A string on an instrument.
#[derive(Clone, Copy)]
pub struct Cord {
    pub bridge: Vec3,
    pub nut: Vec3,
    /// Where a loud note carries it.
    pub swing: Vec3,
    pub width: f32,
    pub color: Color32,
}

impl Cord {
    pub fn at(&self, share: f32) -> Vec3 {
        self.bridge.lerp(self.nut, share)
    }

    /// Draws it from `share` of its length to the nut, at rest.
    pub fn rest(&self, view: &View, share: f32) {
        self.strand(view, &[self.at(share), self.nut], self.color);
    }

    fn strand(&self, view: &View, points: &[Vec3], color: Color32) {
        view.line(points.iter().copied(), self.width + 1.2, Color32::from_black_alpha(140));
        view.line(points.iter().copied(), self.width, color);
    }

    /// Draws it moving as `string` does between the bridge and `stop`. Returns how much it moves, from 0 to 1.
    pub fn vibrate(&self, view: &View, motion: &Motion, string: &StringScene, stop: f32) -> f32 {
        let trail = motion.trail(string);
        let swell = Swell::of(trail.iter().flat_map(|string| steps(12).map(|along| string.shape(along))));
        let point = |along: f32, displacement: f32| self.at(along * stop) + self.swing * swell.gain * displacement;
        let path = |string: &StringScene| -> Vec<_> {
            steps(STRING_PIECES).map(|along| point(along, string.shape(along))).collect()
        };
        if swell.size > 0.0 {
            view.canvas.add(grid([STRING_PIECES, 1], |along, side| {
                let reach = trail.iter().fold(0.0, |reach, string| string.shape(along).abs().max(reach));
                (view.at(point(along, reach * (2.0 * side - 1.0))), EMBER.gamma_multiply(0.42))
            }));
            for (age, earlier) in trail.iter().enumerate().skip(1) {
                view.line(path(earlier), 0.8, rgb(0xffd58a).gamma_multiply(0.9 / age as f32));
            }
        }
        self.strand(view, &path(string), self.color.lerp_to_gamma(rgb(0xfff3d0), (3.0 * swell.size).min(1.0)));
        swell.size
    }
}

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
        let probe = |scene: &Scene| {
            let samples = steps(6).flat_map(|along| steps(6).map(move |across| (along, across)));
            samples.map(|(along, across)| scene.surface(self.index, along, across)).collect::<Vec<_>>().into_iter()
        };
        let swell = motion.swell(probe);
        let vertex = |row: f32, column: f32| {
            let spot = squircle(2.0 * vec2(row, column) - 1.0, f32::from(self.is_round));
            let moved =
                motion.now().map_or(0.0, |scene| scene.surface(self.index, 0.5 + 0.5 * spot.x, 0.5 + 0.5 * spot.y));
            let height = (swell.gain * moved).clamp(-1.2, 1.2);
            let tint = if height > 0.0 { rgb(0xff9a28) } else { rgb(0x2f7890) };
            let edge = if self.is_round {
                spot.length_squared().powi(2)
            } else {
                1.0 - (1.0 - spot.x.powi(4)) * (1.0 - spot.y.powi(4))
            };
            let color = aged(self.material.color, edge + (1.0 - edge) * 0.3 * noise(row, column, [7, 9]));
            let color = color.lerp_to_gamma(tint, 0.85 * height.abs().min(1.0));
            ((self.place)(spot) + Vec3::Z * self.lift * height, color)
        };
        view.sheet([SURFACE_CELLS; 2], self.material, vertex);
        if swell.size > 0.0 {
            let net = rgb(0x3a2410).gamma_multiply(0.22 * (2.5 * swell.size).min(1.0));
            for line in steps(12).skip(1).take(11) {
                view.line(steps(SURFACE_CELLS).map(|along| vertex(line, along).0), 0.7, net);
                view.line(steps(SURFACE_CELLS).map(|along| vertex(along, line).0), 0.7, net);
            }
        }
    }
}

/// Draws spring `index` as a coil along `path`, from the bridge to a drum, with its waves running along it.
pub fn spring(view: &View, motion: &Motion, index: usize, path: impl Fn(f32) -> Vec3, radius: f32) {
    const TURNS: usize = 44;
    /// How far a loud note throws it sideways, in design units.
    const SWING: f32 = 15.0;
    /// The share of its length at each end that is straight wire.
    const HOOK: f32 = 0.05;
    let swell = motion.swell(|scene| steps(32).map(|along| scene.spring(index, along)).collect::<Vec<_>>().into_iter());
    let moved = |along: f32| motion.now().map_or(0.0, |scene| swell.gain * scene.spring(index, along)).clamp(-1.3, 1.3);
    let coil = |turns: f32| {
        let (along, (sine, cosine)) = (turns / TURNS as f32, (TAU * turns).sin_cos());
        let share = HOOK + (1.0 - 2.0 * HOOK) * along;
        let heading = (path(share + 0.01) - path(share)).normalize();
        let side = Vec3::Z.cross(heading) * heading.x.signum();
        let middle = path(share) + side * SWING * moved(along);
        middle + radius * (side * sine + heading * 0.3 * cosine)
    };
    let half_turn = |start: f32| steps(5).map(move |share| coil((start + 0.5 * share).clamp(0.0, TURNS as f32)));
    view.line([path(0.0), coil(0.0)], 1.6, Material::STEEL.color);
    view.line([coil(TURNS as f32), path(1.0)], 1.6, rgb(0x59606c));
    for turn in 0..TURNS {
        view.line(half_turn(turn as f32 + 0.25), 1.5, rgb(0x4d5460));
    }
    for turn in 0..=TURNS {
        let heat = (1.6 * moved(turn as f32 / TURNS as f32).abs()).min(1.0);
        view.line(half_turn(turn as f32 - 0.25), 2.6, Color32::from_black_alpha(130));
        view.line(half_turn(turn as f32 - 0.25), 1.4, rgb(0xb4bcc8).lerp_to_gamma(BRASS, heat));
        view.line(half_turn(turn as f32 - 0.25).skip(3).take(2), 1.0, PAPER);
    }
}
