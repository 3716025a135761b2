//! What an instrument is drawn from, and what it tells the stage about the parts that can be touched.

use super::motion::{Cord, Motion};
use super::solid::View;
use crate::editor::canvas::steps;
use crate::editor::keyboard::note_name;
use crate::editor::theme::{BRASS, NIGHT, Type, VERDIGRIS};
use dsp_core::{Param, Settings, Target};
use egui::{Align2, Color32, Pos2, Vec2};
use glam::Vec3;

/// The value at `fraction` of a knob that runs geometrically through `knots`.
pub fn curve(knots: [f32; 3], fraction: f32) -> f32 {
    let (from, to, share) = if fraction < 0.5 {
        (0, 1, 2.0 * fraction)
    } else {
        (1, 2, 2.0 * fraction - 1.0)
    };
    knots[from] * (knots[to] / knots[from]).powf(share)
}

/// What a click on a part does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Touch {
    Strike(Target),
    Key(u8),
}

/// Something that sounds when it is clicked.
pub struct Part {
    pub name: String,
    pub touch: Touch,
    /// The line of a string or spring, or the outline of a surface.
    pub shape: Vec<Pos2>,
    /// A point at which nothing else covers it.
    pub spot: Pos2,
}

/// A parameter that can be dragged on the instrument.
pub struct Handle {
    pub param: Param,
    pub name: &'static str,
    /// Its places, at even steps of the parameter.
    pub track: Vec<Pos2>,
    /// From its place to its name tag.
    pub tag: Vec2,
}

impl Part {
    pub fn is_surface(&self) -> bool {
        matches!(self.touch, Touch::Strike(Target::Surface(_)))
    }
}

pub struct Props<'a> {
    pub settings: &'a Settings,
    pub motion: &'a Motion,
    pub parts: Vec<Part>,
    pub handles: Vec<Handle>,
}

impl Props<'_> {
    /// How far along its knob `param` is, from 0 to 1.
    pub fn fraction(&self, param: Param) -> f32 {
        param.spec().to_fraction(self.settings.get(param))
    }

    /// The name of the choice that `param` is set to.
    pub fn choice(&self, param: Param) -> &'static str {
        param
            .spec()
            .choice(self.settings.get(param) as usize)
            .unwrap_or_default()
    }

    pub fn handle(
        &mut self,
        param: Param,
        name: &'static str,
        tag: Vec2,
        place: impl Fn(f32) -> Pos2,
    ) {
        self.handles.push(Handle {
            param,
            name,
            tag,
            track: steps(40).map(place).collect(),
        });
    }

    /// Marks the pluck across `cords`, which run along x, with its handle beyond the first.
    /// `places` are its shares of a string along the knob.
    pub fn pluck_handle(&mut self, view: &View, cords: &[Cord], places: [f32; 3], tag: Vec2) {
        let beside = |cord: &Cord, by: f32, fraction| {
            view.at(cord.at(curve(places, fraction)) + Vec3::Y * by)
        };
        let ends = [(&cords[0], 19.0), (&cords[cords.len() - 1], -8.0)];
        let mark = ends.map(|(cord, by)| beside(cord, by, self.fraction(Param::PluckPosition)));
        view.canvas.line(mark, 2.6, Color32::from_black_alpha(90));
        view.canvas.line(mark, 1.0, VERDIGRIS);
        self.handle(Param::PluckPosition, "Pluck", tag, |fraction| {
            beside(&cords[0], 19.0, fraction)
        });
    }

    /// Makes a string or a spring playable.
    pub fn line(&mut self, name: String, touch: Touch, points: impl IntoIterator<Item = Pos2>) {
        let shape: Vec<_> = points.into_iter().collect();
        let spot = shape[shape.len() / 2 - 1].lerp(shape[shape.len() / 2], 0.62);
        self.parts.push(Part {
            name,
            touch,
            shape,
            spot,
        });
    }

    /// Makes a skin or plate playable.
    pub fn surface(&mut self, name: &str, index: u8, shape: Vec<Pos2>, spot: Pos2) {
        self.parts.push(Part {
            name: name.into(),
            touch: Touch::Strike(Target::Surface(index)),
            shape,
            spot,
        });
    }

    /// Draws the strings of an instrument whose scenes always list them all, and makes them playable.
    /// No finger is drawn nearer to the bridge than `highest_stop`.
    pub fn stopped_strings(&mut self, view: &View, cords: &[Cord], highest_stop: f32) {
        for (index, cord) in cords.iter().enumerate() {
            let touch = Touch::Strike(Target::String(index as u8));
            self.line(
                format!("String {}", index + 1),
                touch,
                [view.at(cord.bridge), view.at(cord.nut)],
            );
            let Some(string) = self.motion.strings().get(index) else {
                cord.rest(view, 0.0);
                continue;
            };
            let stop = egui::lerp(highest_stop..=1.0, string.stop);
            cord.rest(view, stop);
            let size = cord.vibrate(view, self.motion, string, stop);
            if string.stop < 0.99 && size > 0.0 {
                finger(view, cord.at(stop), string.pitch);
            }
        }
    }
}

/// Marks where a finger stops a string, with the name of its note.
pub fn finger(view: &View, point: Vec3, pitch: f32) {
    let at = view.at(point);
    view.canvas.glow(
        at + egui::vec2(1.0, 2.0),
        Vec2::splat(19.0),
        Color32::from_black_alpha(190),
    );
    view.canvas.disc(at, 11.5, BRASS);
    view.canvas.text(
        at,
        Align2::CENTER_CENTER,
        &note_name(pitch.round() as u8),
        Type::FINGER,
        NIGHT,
    );
}
