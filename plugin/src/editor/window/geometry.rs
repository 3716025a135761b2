//! The size that the host is told: the window's own while there is one, and else the size at
//! which it would open.

use super::system::{self, HAS_OWN_THREAD};
use crate::editor::canvas::DESIGN;
use crate::editor::size::{self, LARGEST, SMALLEST};
use crate::shared::Shared;
use baseview::WindowSize;
use egui::{Vec2, vec2};
use nice_plug::editor::ResizeHint;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What a host puts around the editor, in points: borders, a title, a bar of tools and a panel.
const HOST_FRAME: Vec2 = vec2(40.0, 140.0);
/// Hosts suggest nothing sensible beyond these pixels for a point.
const DENSITIES: std::ops::RangeInclusive<f64> = 0.5..=8.0;

pub fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

pub fn resize_hint() -> ResizeHint {
    ResizeHint::resizable()
        .with_aspect_ratio(DESIGN.x as u32, DESIGN.y as u32)
        .with_min_max_logical_size(Some(logical(SMALLEST)), Some(logical(LARGEST)))
}

pub struct Geometry {
    shared: Arc<Shared>,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    window: Option<WindowSize>,
    suggested_density: Option<f64>,
}

impl Geometry {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self {
            shared,
            known: Mutex::default(),
        }
    }

    /// Takes the size that the open window was given, or `None` once it has closed.
    pub fn track(&self, window: Option<WindowSize>) {
        self.known().window = window;
    }

    /// Takes the size that the window reports. On X11 it never resizes itself, and its reports come
    /// late: one may be of the size before the last.
    pub fn hear(&self, window: WindowSize) {
        if !HAS_OWN_THREAD {
            self.track(Some(window));
        }
    }

    pub fn suggest_density(&self, density: f64) {
        if DENSITIES.contains(&density) {
            self.known().suggested_density = Some(density);
        }
    }

    pub fn suggested_density(&self) -> Option<f64> {
        self.known().suggested_density
    }

    /// Pixels for each point.
    pub fn density(&self) -> f64 {
        let window = self.known().window;
        window.map_or_else(|| self.foreseen_density(), |window| window.scale_factor)
    }

    /// The density that baseview chooses, going by the system and the host.
    pub fn foreseen_density(&self) -> f64 {
        let from_system = system::screen().and_then(|screen| screen.density);
        let from_host = self.suggested_density();
        // On Windows each monitor has its own, and only the host knows which one it will use.
        let density = if cfg!(windows) {
            from_host.or(from_system)
        } else {
            from_system.or(from_host)
        };
        density.unwrap_or(1.0)
    }

    /// The points that the screen has for the editor, if the system tells.
    pub fn room(&self) -> Option<Vec2> {
        let screen = system::screen()?
            .size
            .cast::<f32>()
            .to_logical(self.density());
        Some(vec2(screen.width, screen.height) - HOST_FRAME)
    }

    /// In points.
    pub fn opening_size(&self) -> Vec2 {
        size::fit(size::saved(&self.shared), self.room())
    }

    pub fn size(&self) -> NativeSize<u32> {
        let window = self.known().window;
        match window {
            Some(window) => NativeSize::from_logical_or_physical(window.logical, window.physical),
            None => NativeSize::from_size(logical(self.opening_size()).into(), self.density()),
        }
    }

    /// The allowed size that is nearest to `size`.
    pub fn constrain(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        resize_hint().adjust_size(size, size, self.density())
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
