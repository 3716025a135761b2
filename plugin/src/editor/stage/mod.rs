//! The stage: the chosen instrument, drawn from the simulation's state, to be plucked, struck and adjusted.

mod bow;
mod exciter;
mod fingering;
mod handle;
mod material;
mod motion;
mod outline;
mod props;
mod resonators;
mod send;
mod shamisen;
mod shamisen_neck;
mod solid;
mod soundboard;
mod waveguide;
mod yaybahar;

pub use motion::Motion;

use super::canvas::{Canvas, steps};
use super::controls::Controls;
use super::theme::VERDIGRIS;
use super::widgets::describe;
use crate::link::Remote;
use dsp_core::{Instrument, Param, Scene};
use egui::{
    CursorIcon, PointerButton, Pos2, Rect, Role, Sense, Shape, Stroke, TextureHandle, Vec2,
};
use props::{Action, Part, Props};
use solid::View;

/// How near a string or spring a click must be, in design units.
const REACH: f32 = 8.0;
/// A firm stroke.
const VELOCITY: f32 = 0.8;
/// How long a clicked string's key stays down, so that it rings as a plucked string does.
const RING_S: f64 = 2.5;
/// Strokes of the bow, there and back, in a second at full Bow Speed. The model's bow is endless.
const STROKES_PER_S: f32 = 0.5;

/// A drag across the instrument.
#[derive(Clone, Copy)]
struct Sweep {
    /// Where the mouse was at the last pass.
    at: Pos2,
    /// What it has touched last.
    touched: Option<Action>,
}

/// The key of a string that was clicked.
struct Ringing {
    key: u8,
    /// When it comes up, on egui's clock.
    end_s: f64,
}

#[derive(Default)]
pub struct Stage {
    grain: Option<TextureHandle>,
    fingering: fingering::Fingering,
    bow_travel: f32,
    sweep: Option<Sweep>,
    ringing: Vec<Ringing>,
}

impl Stage {
    pub fn show(
        &mut self,
        canvas: &Canvas,
        rect: Rect,
        controls: &mut Controls,
        motion: &Motion,
        remote: &Remote,
    ) {
        let settings = controls.settings();
        let grain = self
            .grain
            .get_or_insert_with(|| material::grain(canvas.ui.ctx()))
            .id();
        let view = View {
            canvas,
            grain,
            origin: rect.center(),
            turn: glam::Mat3::IDENTITY,
        };
        self.move_bow(canvas, motion, controls.fraction(Param::BowSpeed));
        let mut props = Props {
            settings: &settings,
            motion,
            bow_travel: self.bow_travel,
            parts: Vec::new(),
            handles: Vec::new(),
        };
        match settings.instrument() {
            Instrument::Shamisen => shamisen::draw(view, &mut props),
            Instrument::Yaybahar => yaybahar::draw(view, &mut props),
            Instrument::Soundboard => soundboard::draw(view, &mut props),
            _ => waveguide::draw(view, &mut props, &mut self.fingering),
        }
        self.play(canvas, rect, &props.parts, remote);
        props
            .handles
            .iter()
            .for_each(|handle| handle::show(canvas, controls, handle));
    }

    /// Moves the bow on by one pass, if it is on a string. `speed` is from 0 to 1.
    fn move_bow(&mut self, canvas: &Canvas, motion: &Motion, speed: f32) {
        let mut bows = motion.now().into_iter().flat_map(Scene::bows);
        if bows.any(|bow| bow.down) {
            let passed_s = canvas.ui.input(|input| input.unstable_dt.min(0.1));
            let strokes = STROKES_PER_S * (0.15 + 0.85 * speed) * passed_s;
            self.bow_travel = (self.bow_travel + strokes).fract();
        }
    }

    /// Lets go of clicked strings whose time is up.
    pub fn update(&mut self, context: &egui::Context, remote: &Remote) {
        let now_s = context.input(|input| input.time);
        for ended in self
            .ringing
            .extract_if(.., |ringing| ringing.end_s <= now_s)
        {
            remote.release(ended.key);
        }
        if let Some(Ringing { end_s, .. }) = self.ringing.first() {
            context.request_repaint_after_secs((end_s - now_s) as f32);
        }
    }

    fn play(&mut self, canvas: &Canvas, rect: Rect, parts: &[Part], remote: &Remote) {
        for part in parts {
            let node = canvas.interact(
                Rect::from_center_size(part.spot, Vec2::splat(2.0)),
                &part.name,
                Sense::hover(),
            );
            describe(&node, Role::Button, &part.name, None);
        }
        let response = canvas.interact(rect, "stage", Sense::CLICK | Sense::DRAG);
        describe(&response, Role::Canvas, "Stage", None);
        let (is_down, origin, now_s) = canvas.ui.input(|input| {
            (
                input.pointer.primary_down(),
                input.pointer.press_origin(),
                input.time,
            )
        });
        let is_down = is_down && response.is_pointer_button_down_on();
        let sweep = self.sweep.take();
        let Some(at) = canvas.pointer(&response) else {
            return;
        };
        if is_down || response.clicked() || response.drag_stopped_by(PointerButton::Primary) {
            let origin = origin.map_or(at, |origin| canvas.to_screen.inverse() * origin);
            let from = sweep.map_or(origin, |sweep| sweep.at);
            let mut touched = sweep.and_then(|sweep| sweep.touched);
            // A drag sounds every string that it crosses, but a skin only where it starts.
            let path = steps(from.distance(at) as usize + 1)
                .filter_map(|share| part_at(parts, from.lerp(at, share)));
            let first = part_at(parts, from).filter(|_| sweep.is_none());
            for part in first
                .into_iter()
                .chain(path.filter(|part| !part.is_surface()))
            {
                if touched.replace(part.action) != Some(part.action) {
                    self.sound(part.action, remote, now_s);
                    canvas.ui.ctx().request_repaint();
                }
            }
            self.sweep = is_down.then_some(Sweep { at, touched });
        } else if let Some(part) = part_at(parts, at) {
            canvas.ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            let line = if part.is_surface() {
                Shape::closed_line
            } else {
                Shape::line
            };
            canvas.add(line(
                part.shape.clone(),
                Stroke::new(1.6, VERDIGRIS.gamma_multiply(0.8)),
            ));
        }
    }

    fn sound(&mut self, action: Action, remote: &Remote, now_s: f64) {
        match action {
            Action::Strike(target) => remote.strike(target, VELOCITY),
            Action::Key(key) => {
                remote.press(key, VELOCITY);
                self.ringing.retain(|ringing| ringing.key != key);
                self.ringing.push(Ringing {
                    key,
                    end_s: now_s + RING_S,
                });
            }
        }
    }
}

/// What a newcomer may try on the stage.
pub fn hint(instrument: Instrument) -> &'static str {
    match instrument {
        Instrument::Shamisen => "Click a string to pluck it, or the skin to strike it",
        Instrument::Yaybahar => "Click a string, a spring or a drum",
        Instrument::Soundboard => "Click or sweep the strings, or strike the plate",
        _ => "Click a string to play it, or drag across them to strum",
    }
}

/// The nearest string or spring within reach of `at`, or else the surface under it.
fn part_at(parts: &[Part], at: Pos2) -> Option<&Part> {
    let lines = parts.iter().filter(|part| !part.is_surface());
    let lines = lines
        .flat_map(|part| part.shape.array_windows().map(move |&ends| (part, ends)))
        .map(|(part, [from, to])| {
            let along = ((at - from).dot(to - from) / from.distance_sq(to)).clamp(0.0, 1.0);
            (part, at.distance(from.lerp(to, along)))
        });
    let nearest = lines
        .filter(|&(_, distance)| distance < REACH)
        .min_by(|a, b| a.1.total_cmp(&b.1));
    // A ray from a point within an outline crosses it an odd number of times.
    let encloses = |part: &&Part| {
        let sides = part.shape.iter().zip(part.shape.iter().cycle().skip(1));
        let crossed = sides.filter(|(a, b)| {
            (a.y > at.y) != (b.y > at.y) && at.x < egui::remap(at.y, a.y..=b.y, a.x..=b.x)
        });
        part.is_surface() && crossed.count() % 2 == 1
    };
    nearest
        .map(|(part, _)| part)
        .or_else(|| parts.iter().find(encloses))
}
