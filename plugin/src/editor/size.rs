//! The window's size: its limits, its menu, its corner grip, and its place in the project.

use super::canvas::{Canvas, DESIGN, area};
use super::theme::MIST;
use super::widgets::{Button, Icon, Item, Look, describe, menu};
use crate::preferences::SettingsFolder;
use crate::shared::Shared;
use egui::{CursorIcon, Popup, Rect, Role, Sense, Vec2, vec2};

const LEAST_SCALE: f32 = 0.5;
const MOST_SCALE: f32 = 2.0;
/// The sizes in the menu, as shares of the design.
const SCALES: [f32; 8] = [LEAST_SCALE, 0.65, 0.8, 0.9, 1.0, 1.25, 1.5, MOST_SCALE];
/// A size that is made to fit the screen is a multiple of this share of the design.
const FITTED_STEP: f32 = 0.05;
/// A size is written once it has lasted this long, and not all through a drag.
const REST_S: f64 = 0.5;
/// A window that is this near to a size, in points, has taken it.
const ROUNDING: f32 = 2.0;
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

/// The share of the design whose corner is nearest to that of `size`.
pub fn nearest_scale(size: Vec2) -> f32 {
    size.dot(DESIGN) / DESIGN.length_sq()
}

#[derive(Clone, Copy)]
struct Sizes {
    window: Vec2,
    project: Vec2,
}

/// A size that the user has chosen.
#[derive(Clone, Copy)]
struct Choice {
    size: (u32, u32),
    /// On egui's clock.
    made_s: f64,
}

/// Keeps the window and the project in step, whichever of them changes, and remembers the user's
/// last choice for new instances.
pub struct Sizer {
    settings: SettingsFolder,
    /// The points that the screen has for the editor, if that is known.
    pub room: Option<Vec2>,
    /// As they were at the last pass.
    seen: Option<Sizes>,
    /// The window's size when the grip was taken.
    gripped: Vec2,
    /// The size that a project has asked for, which is no choice of the user's.
    loaded: Option<Vec2>,
    unsaved: Option<Choice>,
}

impl Drop for Sizer {
    fn drop(&mut self) {
        self.save();
    }
}

impl Sizer {
    pub fn new(settings: SettingsFolder) -> Self {
        Self {
            settings,
            room: None,
            seen: None,
            gripped: Vec2::ZERO,
            loaded: None,
            unsaved: None,
        }
    }

    /// Shows the menu's `button` and the grip. It gives the size that the window should take now.
    pub fn show(
        &mut self,
        canvas: &Canvas,
        shared: &Shared,
        window: Vec2,
        button: Rect,
    ) -> Option<Vec2> {
        let now_s = canvas.ui.input(|input| input.time);
        let loaded = self.follow(shared, window, now_s);
        match self.unsaved.map(|choice| choice.made_s + REST_S - now_s) {
            Some(left_s) if left_s > 0.0 => {
                canvas.ui.ctx().request_repaint_after_secs(left_s as f32)
            }
            _ => self.save(),
        }
        let chosen = self.menu(canvas, button);
        let dragged = self.grip(canvas, window);
        dragged.or(chosen).or(loaded).map(Vec2::round)
    }

    /// Puts a window's new size into the project, or gives that of a project that was loaded.
    fn follow(&mut self, shared: &Shared, window: Vec2, now_s: f64) -> Option<Vec2> {
        let mut loaded = None;
        if let Some(seen) = self.seen {
            if seen.project != saved(shared) {
                loaded = Some(fit(saved(shared), self.room));
                self.loaded = loaded;
            } else if seen.window != window {
                let width = window.x.round() as u32;
                let height = window.y.round() as u32;
                shared.set_editor_size(width, height);
                let asked = self.loaded.take();
                if asked.is_none_or(|asked| (asked - window).length() > ROUNDING) {
                    self.unsaved = Some(Choice {
                        size: (width, height),
                        made_s: now_s,
                    });
                }
            }
        }
        self.seen = Some(Sizes {
            window,
            project: saved(shared),
        });
        loaded
    }

    fn save(&mut self) {
        if let Some(Choice { size, .. }) = self.unsaved.take() {
            // At worst, the next instance opens at the usual size.
            let _ = self
                .settings
                .update(|preferences| preferences.window_size = Some(size));
        }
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
        let scale = nearest_scale(self.gripped + moved);
        Some(scale.clamp(LEAST_SCALE, MOST_SCALE) * DESIGN)
    }
}
