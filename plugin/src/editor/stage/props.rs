//! What an instrument is drawn from, and what it tells the stage about the parts that can be touched.

use super::motion::{DrawnString, Motion};
use super::solid::View;
use crate::editor::canvas::steps;
use crate::editor::keyboard::note_name;
use crate::editor::theme::{BRASS, NIGHT, Type, VERDIGRIS};
use dsp_core::{Param, Scene, Settings, Target};
use egui::{Align2, Color32, Pos2, Vec2};
use glam::Vec3;

/// How far the mark of the pluck reaches past the outer strings, in design units.
const MARK_BEYOND_FIRST: f32 = 19.0;
const MARK_BEYOND_LAST: f32 = 8.0;

/// What a click on a part does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Strike(Target),
    Key(u8),
}

/// Something that sounds when it is clicked.
pub struct Part {
    pub name: String,
    pub action: Action,
    /// The line of a string or spring, or the outline of a surface.
    pub shape: Vec<Pos2>,
    /// A point at which nothing else covers it.
    pub spot: Pos2,
}

/// A parameter that can be dragged on the instrument.
pub struct Handle {
    pub param: Param,
    /// Its places, at even steps of the parameter.
    pub track: Vec<Pos2>,
    /// From its place to its name tag.
    pub tag: Vec2,
}

impl Part {
    pub fn is_surface(&self) -> bool {
        matches!(self.action, Action::Strike(Target::Surface(_)))
    }
}

pub struct Props<'a> {
    pub settings: &'a Settings,
    pub motion: &'a Motion,
    /// Counts the strokes of a bow, there and back.
    pub bow_travel: f32,
    pub parts: Vec<Part>,
    pub handles: Vec<Handle>,
}

impl Props<'_> {
    /// How far along its knob `param` is, from 0 to 1.
    pub fn fraction(&self, param: Param) -> f32 {
        param.spec().to_fraction(self.settings.get(param))
    }

    /// Where the model puts `param` at each fraction of its knob; see [`Scene::place`].
    pub fn places(&self, param: Param) -> impl Fn(f32) -> f32 + Copy + use<> {
        let instrument = self.settings.instrument();
        move |fraction| Scene::place(instrument, param, fraction).unwrap_or_default()
    }

    /// The name of the choice that `param` is set to.
    pub fn choice(&self, param: Param) -> &'static str {
        param
            .spec()
            .choice(self.settings.get(param) as usize)
            .unwrap_or_default()
    }

    /// The name of the way of playing that a keyswitch has chosen, or else that of `param`'s choice.
    pub fn technique(&self, param: Param) -> &'static str {
        let switched = self.motion.now().map(|scene| scene.keyswitch);
        let switched = switched.and_then(|key| self.settings.keyswitch_name(key));
        switched.unwrap_or(self.choice(param))
    }

    /// Lets `param` be dragged through each `place`, as long as it acts.
    pub fn handle(&mut self, param: Param, tag: Vec2, place: impl Fn(f32) -> Pos2) {
        if self.settings.acts(param) {
            let track = steps(40).map(place).collect();
            self.handles.push(Handle { param, tag, track });
        }
    }

    /// The parameter that says where the string is played.
    pub fn playing_point(&self) -> Param {
        match self.settings.acts(Param::PluckPosition) {
            true => Param::PluckPosition,
            false => Param::BowPosition,
        }
    }

    /// Marks the playing point across `strings`, which run along x, with its handle beyond the first.
    pub fn pluck_handle(&mut self, view: &View, strings: &[DrawnString], tag: Vec2) {
        let param = self.playing_point();
        let place = self.places(param);
        let beside = |string: &DrawnString, by: f32, fraction| {
            view.at(string.at(place(fraction)) + Vec3::Y * by)
        };
        let beyond_first = |fraction| beside(&strings[0], MARK_BEYOND_FIRST, fraction);
        let now = self.fraction(param);
        let mark = [
            beyond_first(now),
            beside(&strings[strings.len() - 1], -MARK_BEYOND_LAST, now),
        ];
        view.canvas.line(mark, 2.6, Color32::from_black_alpha(90));
        view.canvas.line(mark, 1.0, VERDIGRIS);
        self.handle(param, tag, beyond_first);
    }

    /// Makes a string or a spring playable.
    pub fn line(&mut self, name: String, action: Action, points: impl IntoIterator<Item = Pos2>) {
        let shape: Vec<_> = points.into_iter().collect();
        let spot = shape[shape.len() / 2 - 1].lerp(shape[shape.len() / 2], 0.62);
        self.parts.push(Part {
            name,
            action,
            shape,
            spot,
        });
    }

    /// Makes a skin or plate playable.
    pub fn surface(&mut self, name: &str, index: u8, shape: Vec<Pos2>, spot: Pos2) {
        self.parts.push(Part {
            name: name.into(),
            action: Action::Strike(Target::Surface(index)),
            shape,
            spot,
        });
    }

    /// Draws the strings of an instrument whose scenes always list them all, and makes them playable.
    /// No finger is drawn nearer to the bridge than `highest_stop`.
    pub fn stopped_strings(&mut self, view: &View, strings: &[DrawnString], highest_stop: f32) {
        for (index, drawn) in strings.iter().enumerate() {
            let action = Action::Strike(Target::String(index as u8));
            self.line(
                format!("String {}", index + 1),
                action,
                [view.at(drawn.bridge), view.at(drawn.nut)],
            );
            let Some(string) = self.motion.strings().get(index) else {
                drawn.rest(view, 0.0);
                continue;
            };
            let stop = egui::lerp(highest_stop..=1.0, string.stop);
            drawn.rest(view, stop);
            let size = drawn.vibrate(view, self.motion, string, stop);
            if string.stop < 0.99 && size > 0.0 {
                finger(view, drawn.at(stop), string.pitch);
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
