//! The last few scenes, and strings drawn from them.

use super::solid::View;
use crate::editor::canvas::{grid, steps};
use crate::editor::theme::rgb;
use dsp_core::{Scene, StringScene};
use egui::Color32;
use glam::Vec3;
use std::collections::VecDeque;

/// Scenes that stay in view, as they would on the retina: about a tenth of a second.
const AFTERIMAGES: usize = 7;
/// Displacements under this share of a loud note's, 60 dB down, are rest.
pub const REST: f32 = 1e-3;
/// The afterimages that all strings share. In a crowd of strings, each one's are lost on the eye.
const ALL_AFTERIMAGES: usize = 18;
/// The length of a string's straight pieces in design units, and the fewest that still show a wave.
const PIECE: f32 = 12.0;
const FEWEST_PIECES: usize = 10;

/// The blur of a string, which must show on a pale skin as on a dark neck.
pub const EMBER: Color32 = rgb(0xff8a1e);

/// The latest scenes of one instrument, newest first.
#[derive(Default)]
pub struct Motion {
    scenes: VecDeque<Scene>,
    /// Whether each surface is shown upside down.
    is_inverted: [bool; 2],
}

impl Motion {
    pub fn push(&mut self, scene: Scene) {
        self.scenes
            .retain(|older| older.instrument == scene.instrument);
        // Scenes catch a surface at any phase, which would flash. So each is turned to agree with the last.
        for (index, is_inverted) in self.is_inverted.iter_mut().enumerate() {
            let Some(last) = self.scenes.front() else {
                break;
            };
            let agreement = |along, across| {
                last.surface(index, along, across) * scene.surface(index, along, across)
            };
            let row = |along| steps(11).map(move |across| agreement(along, across));
            let total: f32 = steps(11).flat_map(row).sum();
            *is_inverted ^= total < 0.0;
        }
        self.scenes.truncate(AFTERIMAGES - 1);
        self.scenes.push_front(scene);
    }

    pub fn clear(&mut self) {
        self.scenes.clear();
    }

    pub fn now(&self) -> Option<&Scene> {
        self.scenes.front()
    }

    /// 1, or −1 if surface `index` is shown upside down.
    pub fn polarity(&self, index: usize) -> f32 {
        if self.is_inverted[index] { -1.0 } else { 1.0 }
    }

    pub fn scenes(&self) -> impl Iterator<Item = &Scene> {
        self.scenes.iter()
    }

    pub fn strings(&self) -> &[StringScene] {
        self.now().map_or(&[], Scene::strings)
    }

    /// One string for each pitch that sounds. A repeated note may have several, of which the liveliest shows.
    pub fn notes(&self) -> Vec<&StringScene> {
        let mut notes: Vec<_> = self
            .strings()
            .iter()
            .filter_map(|string| liveliest(self.strings(), string))
            .collect();
        notes.sort_by(|a, b| a.pitch.total_cmp(&b.pitch));
        notes.dedup_by(|a, b| std::ptr::eq(*a, *b));
        notes
    }

    /// `string`, and the same string in earlier scenes.
    fn trail<'a>(&'a self, string: &'a StringScene) -> Vec<&'a StringScene> {
        let earlier = self
            .scenes
            .iter()
            .skip(1)
            .filter_map(|scene| liveliest(scene.strings(), string));
        std::iter::once(string).chain(earlier).collect()
    }
}

/// Of the `strings` that are stopped and tuned as `like` is, the one that is farthest from rest.
fn liveliest<'a>(strings: &'a [StringScene], like: &StringScene) -> Option<&'a StringScene> {
    let reach = |string: &StringScene| steps(8).map(|along| string.shape(along).abs()).sum::<f32>();
    let alike = strings.iter().filter(|string| {
        (string.pitch - like.pitch).abs() < 0.3 && (string.stop - like.stop).abs() < 0.03
    });
    alike.max_by(|a, b| reach(a).total_cmp(&reach(b)))
}

/// How a part's displacement is shown: by its cube root, so that a note is seen for as long as it is heard.
#[derive(Clone, Copy)]
pub struct Magnification {
    pub gain: f32,
    /// The largest displacement after the gain, from 0 to 1.
    pub size: f32,
}

impl Magnification {
    pub fn of(displacements: impl Iterator<Item = f32>) -> Self {
        let peak = displacements.fold(0.0, |peak, displacement| displacement.abs().max(peak));
        let size = if peak < REST {
            0.0
        } else {
            ((peak.cbrt() - REST.cbrt()) / (1.0 - REST.cbrt())).min(1.0)
        };
        Self {
            gain: size / peak.max(REST),
            size,
        }
    }
}

/// A string on an instrument.
#[derive(Clone, Copy)]
pub struct DrawnString {
    pub bridge: Vec3,
    pub nut: Vec3,
    /// Where a loud note carries it.
    pub swing: Vec3,
    pub width: f32,
    pub color: Color32,
}

impl DrawnString {
    pub fn at(&self, share: f32) -> Vec3 {
        self.bridge.lerp(self.nut, share)
    }

    /// Draws it from `share` of its length to the nut, at rest.
    pub fn rest(&self, view: &View, share: f32) {
        self.strand(view, &[self.at(share), self.nut], self.color);
    }

    fn strand(&self, view: &View, points: &[Vec3], color: Color32) {
        view.line(
            points.iter().copied(),
            self.width + 1.2,
            Color32::from_black_alpha(140),
        );
        view.line(points.iter().copied(), self.width, color);
    }

    /// Draws it moving as `string` does between the bridge and `stop`. Returns how much it moves, from 0 to 1.
    pub fn vibrate(&self, view: &View, motion: &Motion, string: &StringScene, stop: f32) -> f32 {
        let trail = motion.trail(string);
        let afterimages = ALL_AFTERIMAGES / motion.strings().len().max(1);
        let length = stop * self.bridge.distance(self.nut);
        let pieces = ((length / PIECE) as usize).clamp(FEWEST_PIECES, StringScene::PIECES);
        let magnification = Magnification::of(
            trail
                .iter()
                .flat_map(|string| steps(12).map(|along| string.shape(along))),
        );
        let point = |along: f32, displacement: f32| {
            self.at(along * stop) + self.swing * magnification.gain * displacement
        };
        let path = |string: &StringScene| -> Vec<_> {
            steps(pieces)
                .map(|along| point(along, string.shape(along)))
                .collect()
        };
        if magnification.size > 0.0 {
            let blur = |along: f32, side: f32| {
                point(
                    along,
                    side * trail
                        .iter()
                        .fold(0.0, |reach, string| string.shape(along).abs().max(reach)),
                )
            };
            // A string lingers where it turns, so its blur is densest at the edges.
            view.canvas.add(grid([pieces, 4], |along, across| {
                let side = 2.0 * across - 1.0;
                (
                    view.at(blur(along, side)),
                    EMBER.gamma_multiply(0.22 + 0.3 * side * side),
                )
            }));
            for side in [-1.0, 1.0] {
                view.line(
                    steps(pieces).map(|along| blur(along, side)),
                    0.9,
                    EMBER.gamma_multiply(0.7),
                );
            }
            for (age, earlier) in trail.iter().enumerate().skip(1).take(afterimages) {
                view.line(
                    path(earlier),
                    0.8,
                    rgb(0xffd58a).gamma_multiply(0.9 / age as f32),
                );
            }
        }
        self.strand(
            view,
            &path(string),
            self.color
                .lerp_to_gamma(rgb(0xfff3d0), (3.0 * magnification.size).min(1.0)),
        );
        magnification.size
    }
}
