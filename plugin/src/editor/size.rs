//! The window's size: its limits, its menu, its corner grip, and its place in the project.

use super::canvas::{Canvas, DESIGN, area};
use super::hosted::Courier;
use super::theme::MIST;
use super::widgets::{Button, Icon, Item, Look, describe, menu};
use crate::plugin::Shared;
use egui::{CursorIcon, Popup, Rect, Role, Sense, Vec2, ViewportCommand, vec2};
use nice_plug::editor::dpi::LogicalSize;

/// The sizes in the menu, as shares of the design. The first and the last are the limits.
const SCALES: [f32; 6] = [0.8, 0.9, 1.0, 1.25, 1.5, 2.0];
pub const SMALLEST: Vec2 = vec2(DESIGN.x * SCALES[0], DESIGN.y * SCALES[0]);
pub const LARGEST: Vec2 = vec2(
    DESIGN.x * SCALES[SCALES.len() - 1],
    DESIGN.y * SCALES[SCALES.len() - 1],
);

pub fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

/// The size that the project asks for, in points and within the limits.
pub fn saved(shared: &Shared) -> Vec2 {
    shared.editor_size().map_or(DESIGN, |(width, height)| {
        vec2(width as f32, height as f32)
            .clamp(SMALLEST, LARGEST)
            .round()
    })
}

/// Keeps the window and the project in step, whichever of them changes.
#[derive(Default)]
pub struct Sizer {
    /// The size of each at the last pass.
    seen: Option<(Vec2, Vec2)>,
    /// The window's size when the grip was taken.
    gripped: Vec2,
    /// Set where the host must do the resizing.
    pub courier: Option<Courier>,
}

impl Sizer {
    pub fn show(&mut self, canvas: &Canvas, shared: &Shared, window: Vec2, button: Rect) {
        let mut resize = |size: Vec2| match &mut self.courier {
            Some(courier) => courier.ask_for(logical(size.round())),
            None => canvas
                .ui
                .send_viewport_cmd(ViewportCommand::InnerSize(size.round())),
        };
        match self.seen {
            Some((_, project)) if project != saved(shared) => resize(saved(shared)),
            Some((before, _)) if before != window => {
                shared.set_editor_size(window.x.round() as u32, window.y.round() as u32)
            }
            _ => {}
        }
        self.seen = Some((window, saved(shared)));

        let percent = |scale: f32| format!("{:.0} %", 100.0 * scale);
        let response = Button::new(&percent(canvas.scale()), Look::Plain)
            .id("size")
            .show(canvas, button);
        describe(
            &response,
            Role::ComboBox,
            "Window size",
            Some(&percent(canvas.scale())),
        );
        let item = |scale: f32| {
            Item::new(percent(scale), scale).chosen(percent(scale) == percent(canvas.scale()))
        };
        if let Some(scale) = menu(
            canvas,
            Popup::menu(&response.on_hover_text("The size of the window.")),
            || SCALES.map(item).into(),
        ) {
            resize(scale * DESIGN);
        }

        let corner = area(DESIGN.x - 15.0, DESIGN.y - 15.0, 15.0, 15.0);
        let grip = canvas
            .interact(corner, "grip", Sense::DRAG)
            .on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
        describe(&grip, Role::Splitter, "Resize", None);
        Icon::Resize.draw(canvas, corner.center(), MIST.gamma_multiply(0.6));
        if grip.drag_started() {
            self.gripped = window;
        }
        if let Some(moved) = grip
            .total_drag_delta()
            .filter(|_| grip.drag_delta() != Vec2::ZERO)
        {
            resize(
                ((self.gripped + moved).dot(DESIGN) / DESIGN.length_sq() * DESIGN)
                    .clamp(SMALLEST, LARGEST),
            );
        }
    }
}
