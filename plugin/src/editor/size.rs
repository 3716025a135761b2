//! The window's size: its limits, its menu, its corner grip, and its place in the project.

use super::canvas::{Canvas, DESIGN, area};
use super::theme::MIST;
use super::widgets::{Button, Icon, Item, Look, describe, menu};
use crate::shared::Shared;
use egui::{CursorIcon, Popup, Rect, Role, Sense, Vec2, vec2};

const LEAST_SCALE: f32 = 0.5;
const MOST_SCALE: f32 = 2.0;
/// The sizes in the menu, as shares of the design.
const SCALES: [f32; 8] = [LEAST_SCALE, 0.65, 0.8, 0.9, 1.0, 1.25, 1.5, MOST_SCALE];
/// A size that is made to fit the screen is a multiple of this share of the design.
const FITTED_STEP: f32 = 0.05;
const GRIP: Rect = area(DESIGN.x - 15.0, DESIGN.y - 15.0, 15.0, 15.0);

pub const SMALLEST: Vec2 = vec2(DESIGN.x * LEAST_SCALE, DESIGN.y * LEAST_SCALE);
pub const LARGEST: Vec2 = vec2(DESIGN.x * MOST_SCALE, DESIGN.y * MOST_SCALE);

/// The size that the project asks for, in points and within the limits.
pub fn saved(shared: &Shared) -> Vec2 {
    match shared.editor_size() {
        Some((width, height)) => vec2(width as f32, height as f32).clamp(SMALLEST, LARGEST),
        None => DESIGN,
    }
}

/// `size` if there is `room` for it, and else the largest picture for which there is.
pub fn fit(size: Vec2, room: Option<Vec2>) -> Vec2 {
    let Some(room) = room.filter(|room| size.x > room.x || size.y > room.y) else {
        return size;
    };
    let scale = (room.min(size) / DESIGN).min_elem();
    let scale = (scale / FITTED_STEP).floor() * FITTED_STEP;
    (scale.max(LEAST_SCALE) * DESIGN).round()
}

#[derive(Clone, Copy)]
struct Sizes {
    window: Vec2,
    project: Vec2,
}

/// Keeps the window and the project in step, whichever of them changes.
#[derive(Default)]
pub struct Sizer {
    /// The points that the screen has for the editor, if that is known.
    pub room: Option<Vec2>,
    /// As they were at the last pass.
    seen: Option<Sizes>,
    /// The window's size when the grip was taken.
    gripped: Vec2,
}

impl Sizer {
    /// Shows the menu's `button` and the grip. It gives the size that the window should take now.
    pub fn show(
        &mut self,
        canvas: &Canvas,
        shared: &Shared,
        window: Vec2,
        button: Rect,
    ) -> Option<Vec2> {
        let loaded = self.follow(shared, window);
        let chosen = self.menu(canvas, button);
        let dragged = self.grip(canvas, window);
        dragged.or(chosen).or(loaded).map(Vec2::round)
    }

    /// Puts a window's new size into the project, or gives that of a project that was loaded.
    fn follow(&mut self, shared: &Shared, window: Vec2) -> Option<Vec2> {
        let mut loaded = None;
        if let Some(seen) = self.seen {
            if seen.project != saved(shared) {
                loaded = Some(fit(saved(shared), self.room));
            } else if seen.window != window {
                shared.set_editor_size(window.x.round() as u32, window.y.round() as u32);
            }
        }
        self.seen = Some(Sizes {
            window,
            project: saved(shared),
        });
        loaded
    }

    fn menu(&self, canvas: &Canvas, button: Rect) -> Option<Vec2> {
        let percent = |scale: f32| format!("{:.0} %", 100.0 * scale);
        let present = percent(canvas.scale());
        let response = Button::new(&present, Look::Plain)
            .id("size")
            .show(canvas, button);
        describe(&response, Role::ComboBox, "Window size", Some(&present));
        let response = response.on_hover_text("The size of the window.");
        // In a window that is larger than the screen, this menu would be out of reach.
        let fits = |&scale: &f32| fit(scale * DESIGN, self.room) == scale * DESIGN;
        let item = |scale: f32| {
            Item::new(percent(scale), scale * DESIGN).chosen(percent(scale) == present)
        };
        menu(canvas, Popup::menu(&response), || {
            SCALES.into_iter().filter(fits).map(item).collect()
        })
    }

    fn grip(&mut self, canvas: &Canvas, window: Vec2) -> Option<Vec2> {
        let grip = canvas
            .interact(GRIP, "grip", Sense::DRAG)
            .on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
        describe(&grip, Role::Splitter, "Resize", None);
        Icon::Resize.draw(canvas, GRIP.center(), MIST.gamma_multiply(0.6));
        if grip.drag_started() {
            self.gripped = window;
        }
        let moved = grip
            .total_drag_delta()
            .filter(|_| grip.drag_delta() != Vec2::ZERO)?;
        let scale = (self.gripped + moved).dot(DESIGN) / DESIGN.length_sq();
        Some(scale.clamp(LEAST_SCALE, MOST_SCALE) * DESIGN)
    }
}
