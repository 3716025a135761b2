//! A keyboard to play, which shows the instrument's range, its keyswitches and the notes held.

use super::canvas::{Canvas, area};
use super::computer_keys::ComputerKeys;
use super::theme::{BRASS, MIST, NIGHT, PAPER, RULE, Type, VERDIGRIS, rgb};
use crate::link::Remote;
use crate::params::choices;
use crate::shared::Shared;
use dsp_core::{ExciterKind, Instrument, Param, Scene, Settings};
use egui::{
    Align2, Color32, CornerRadius, Pos2, Rect, Response, Role, Sense, Shape, Stroke, WidgetInfo,
    pos2, vec2,
};
use std::ops::RangeInclusive;

/// C1, where keyswitches usually begin, to C8.
const KEYS: RangeInclusive<u8> = 24..=108;
const NAMES: [&str; 12] = [
    "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
];
/// The middle of each key of an octave, in widths of a white key.
const PLACES: [f32; 12] = [0.5, 0.93, 1.5, 2.07, 2.5, 3.5, 3.9, 4.5, 5.0, 5.5, 6.1, 6.5];
/// The height of the legend above the keys.
const LEGEND: f32 = 21.0;
/// At the back and at the front of a key.
const VELOCITY: RangeInclusive<f32> = 0.25..=1.0;

/// A key's name, with middle C as C4.
pub fn note_name(key: u8) -> String {
    format!(
        "{}{}",
        NAMES[usize::from(key % 12)],
        i32::from(key / 12) - 1
    )
}

pub fn is_black(key: u8) -> bool {
    NAMES[usize::from(key % 12)].ends_with('#')
}

fn key_rect(bed: Rect, key: u8) -> Rect {
    let place =
        |key: u8| 7.0 * f32::from((key - KEYS.start()) / 12) + PLACES[usize::from(key % 12)];
    let white = bed.width() / (place(*KEYS.end()) + 0.5);
    let size = if is_black(key) {
        vec2(0.6 * white, 0.6 * bed.height())
    } else {
        vec2(white, bed.height())
    };
    area(
        bed.left() + white * place(key) - 0.5 * size.x,
        bed.top(),
        size.x,
        size.y,
    )
}

/// White keys first, as they are painted.
fn back_to_front() -> impl DoubleEndedIterator<Item = u8> {
    KEYS.filter(|&key| !is_black(key))
        .chain(KEYS.filter(|&key| is_black(key)))
}

fn key_at(bed: Rect, at: Pos2) -> Option<u8> {
    back_to_front().rfind(|&key| key_rect(bed, key).contains(at))
}

#[derive(Default)]
pub struct Keyboard {
    /// The key that the mouse holds down.
    pressed: Option<u8>,
    /// Only the standalone program has them. In a host, the keys are the host's.
    pub computer_keys: Option<ComputerKeys>,
}

impl Keyboard {
    pub fn show(
        &mut self,
        canvas: &Canvas,
        rect: Rect,
        remote: &Remote,
        shared: &Shared,
        settings: &Settings,
        scene: Option<&Scene>,
    ) {
        let instrument = settings.instrument();
        let bed = Rect::from_min_max(rect.min + vec2(15.0, LEGEND), rect.max - vec2(15.0, 6.0));
        let response = canvas.interact(bed, "keyboard", Sense::CLICK | Sense::DRAG);
        let pointed = self.play(canvas, bed, &response, remote);

        let switch = scene
            .map(|scene| scene.keyswitch)
            .filter(|&key| settings.keyswitch_name(key).is_some() && keyswitches_act(settings));
        for key in back_to_front() {
            let rect = key_rect(bed, key);
            let is_held = self.pressed == Some(key)
                || scene.is_some_and(|scene| scene.held_keys >> key & 1 == 1);
            let state = match settings.keyswitch_name(key) {
                Some(_) => State::Switch {
                    is_on: Some(key) == switch,
                },
                None if shared.pitch(key).is_none() => State::Unmapped,
                None if is_held => State::Held,
                None if instrument.keys().contains(&key) => State::InRange,
                None => State::Beyond,
            };
            paint(canvas, rect, key, state, pointed == Some(key));
            if let Some(letter) = self
                .computer_keys
                .as_ref()
                .and_then(|keys| keys.letter(key))
            {
                paint_letter(canvas, rect, key, letter);
            }
            let front = rect.with_min_y(rect.top() + 0.65 * rect.height());
            let name = settings
                .keyswitch_name(key)
                .map_or_else(|| note_name(key), |name| format!("Keyswitch {name}"));
            let node = canvas.interact(front, ("key", key), Sense::hover());
            node.widget_info(|| {
                WidgetInfo::selected(Role::Button, true, is_held || Some(key) == switch, &name)
            });
        }
        canvas.gradient(
            bed.with_max_y(bed.top() + 5.0),
            Color32::from_black_alpha(150),
            Color32::TRANSPARENT,
        );

        let (low, high) = instrument.keys().into_inner();
        let from = key_rect(bed, low.max(*KEYS.start()));
        let to = key_rect(bed, high.min(*KEYS.end()));
        bracket(
            canvas,
            from.union(to),
            &format!("{} to {}", note_name(low), note_name(high)),
        );
        if let Some(keys) = &self.computer_keys {
            let legend = keys.legend();
            let width = canvas.text_width(&legend, Type::SMALL) + 12.0;
            let rect = area(bed.right() - width, bed.top() - 17.0, width, 14.0);
            canvas.fill(rect, 0.0, NIGHT);
            canvas.text_in(rect, Align2::RIGHT_CENTER, &legend, Type::SMALL, VERDIGRIS);
        }
        let pointed = pointed.and_then(|key| settings.keyswitch_name(key));
        if let Some((name, meaning)) = pointed.zip(pointed.and_then(keyswitch_meaning)) {
            response.on_hover_text_at_pointer(format!("{name}: {meaning}."));
        }
        // Keyswitches from C-1 lie beyond these keys, but the one in force is still named.
        if let Some(name) = pointed.or(switch.and_then(|key| settings.keyswitch_name(key))) {
            let start = bed.left_top() - vec2(0.0, 10.0);
            let text = format!("Keyswitch: {name}");
            canvas.text(start, Align2::LEFT_CENTER, &text, Type::SMALL, VERDIGRIS);
        }
    }

    /// Presses and releases keys as the mouse does. It gives the key under the pointer.
    fn play(
        &mut self,
        canvas: &Canvas,
        bed: Rect,
        response: &Response,
        remote: &Remote,
    ) -> Option<u8> {
        let pointer = canvas.pointer(response);
        let pointed = pointer.and_then(|at| key_at(bed, at));
        let is_down = response.is_pointer_button_down_on()
            && canvas.ui.input(|input| input.pointer.primary_down());
        // A quick click is down and up again within one pass.
        let is_tap = response.clicked() && self.pressed.is_none();
        let wanted = pointed.filter(|_| is_down || is_tap);
        if wanted != self.pressed {
            if let Some(key) = self.pressed.take() {
                remote.release(key);
            }
            if let Some((key, at)) = wanted.zip(pointer) {
                let velocity = egui::remap(at.y, key_rect(bed, key).y_range(), VELOCITY);
                remote.press(key, velocity);
                self.pressed = Some(key);
                canvas.ui.ctx().request_repaint();
            }
        }
        pointed
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    InRange,
    /// It sounds, though the instrument is not voiced for it.
    Beyond,
    /// The tuning leaves it silent.
    Unmapped,
    Held,
    Switch {
        is_on: bool,
    },
}

fn paint(canvas: &Canvas, rect: Rect, key: u8, state: State, is_hot: bool) {
    let [white, black] = match state {
        State::InRange => [0xebe4d4, 0x1b1c21],
        State::Beyond | State::Unmapped => [0x85858a, 0x26272d],
        State::Held => [0xeeb65e, 0xd99a3c],
        State::Switch { .. } => [0x86bdb5, 0x1c4a47],
    };
    let color = rgb(if is_black(key) { black } else { white });
    let color = color.lerp_to_gamma(BRASS, if is_hot { 0.25 } else { 0.0 });
    let fill = |rect, color| {
        canvas.add(Shape::rect_filled(
            rect,
            CornerRadius {
                nw: 0,
                ne: 0,
                sw: 3,
                se: 3,
            },
            color,
        ))
    };
    let cap = rect.shrink2(vec2(0.6, 0.0));
    if is_black(key) {
        canvas.blurred(
            cap.translate(vec2(1.0, 1.0)),
            2.0,
            3.0,
            Color32::from_black_alpha(120),
        );
    }
    fill(cap, color.lerp_to_gamma(Color32::BLACK, 0.3));
    let lip = if state == State::Held { 1.0 } else { 3.5 };
    let top = if is_black(key) {
        cap.shrink2(vec2(1.3, 0.0))
    } else {
        cap
    };
    fill(
        top.with_max_y(cap.bottom() - lip),
        if is_black(key) {
            color.lerp_to_gamma(PAPER, 0.08)
        } else {
            color
        },
    );

    let ink = if is_black(key) && state != State::Held {
        PAPER
    } else {
        NIGHT
    };
    let mark = cap.center_bottom() - vec2(0.0, 11.5);
    match state {
        State::Held => canvas.disc(mark, 3.2, ink),
        State::Unmapped => canvas.line([mark - vec2(3.5, 0.0), mark + vec2(3.5, 0.0)], 1.5, ink),
        State::Switch { is_on } => {
            let corners =
                [(0.0, -4.0), (3.4, 0.0), (0.0, 4.0), (-3.4, 0.0)].map(|(x, y)| mark + vec2(x, y));
            let inside = if is_on { ink } else { Color32::TRANSPARENT };
            canvas.add(Shape::convex_polygon(
                corners.into(),
                inside,
                Stroke::new(1.0, ink),
            ));
        }
        _ if key.is_multiple_of(12) => canvas.text(
            mark,
            Align2::CENTER_CENTER,
            &note_name(key),
            Type::FINGER,
            ink,
        ),
        _ => {}
    }
}

/// Writes on a key the `letter` that plays it.
fn paint_letter(canvas: &Canvas, rect: Rect, key: u8, letter: &str) {
    let (rise, ink) = match is_black(key) {
        true => (24.0, MIST),
        false => (18.0, rgb(0x24665f)),
    };
    // The name of a C has the usual place.
    let rise = if key.is_multiple_of(12) {
        rise + 6.0
    } else {
        rise
    };
    let at = rect.center_bottom() - vec2(0.0, rise);
    canvas.text(at, Align2::CENTER_CENTER, letter, Type::FINGER, ink);
}

/// Spans `keys` from above, with `name` in the middle.
fn bracket(canvas: &Canvas, keys: Rect, name: &str) {
    let y = keys.top() - 10.0;
    let gap = 0.5 * canvas.text_width(name, Type::SMALL) + 9.0;
    for (end, side) in [(keys.left() + 1.0, -1.0), (keys.right() - 1.0, 1.0)] {
        let color = RULE.lerp_to_gamma(MIST, 0.35);
        canvas.line([pos2(end, y + 6.0), pos2(end, y)], 1.0, color);
        canvas.line(
            [pos2(end, y), pos2(keys.center().x + side * gap, y)],
            1.0,
            color,
        );
    }
    canvas.text(
        pos2(keys.center().x, y),
        Align2::CENTER_CENTER,
        name,
        Type::SMALL,
        MIST,
    );
}

/// Another exciter overrides what they choose, except for the yaybahar's bow strokes.
fn keyswitches_act(settings: &Settings) -> bool {
    match settings.exciter() {
        ExciterKind::Own => true,
        ExciterKind::Bow => settings.instrument() == Instrument::Yaybahar,
        _ => false,
    }
}

/// What the keyswitch of this name does.
fn keyswitch_meaning(name: &str) -> Option<&'static str> {
    let switched = [Param::Technique, Param::YaybaharAction, Param::BowStroke];
    switched.into_iter().find_map(|param| {
        let place = choices(param)?.iter().position(|&own| own == name)?;
        Some(param.spec().meanings[place])
    })
}
