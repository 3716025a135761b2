//! The editor's size and density: the window's own while there is one, and else those at which it
//! would open.
//!
//! baseview only ever gets sizes in the system's own unit. It ignores a host's density in most
//! processes on Windows, so the density is kept here.

use super::system::{self, HAS_OWN_THREAD};
use crate::editor::canvas::DESIGN;
use crate::editor::size::{self, LARGEST, SMALLEST};
use crate::shared::Shared;
use baseview::WindowSize;
use baseview::dpi::{LogicalSize, NativeSize};
use egui::{Vec2, vec2};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What a host puts around the editor, in points: borders, a title, a bar of tools and a panel.
const HOST_FRAME: Vec2 = vec2(40.0, 140.0);
/// Hosts suggest nothing sensible beyond these pixels for a point.
const DENSITIES: std::ops::RangeInclusive<f64> = 0.5..=8.0;

pub fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

pub struct Geometry {
    shared: Arc<Shared>,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    /// What the window has, or what the host has set for the window to come.
    size: Option<NativeSize<u32>>,
    /// What the host believes the size to be.
    told: Option<NativeSize<u32>>,
    window: Option<OpenWindow>,
    suggested_density: Option<f64>,
    last_drag: Option<Drag>,
}

#[derive(Clone, Copy)]
struct OpenWindow {
    system_density: Option<f64>,
}

/// A size that the host has proposed, and the one that it got in answer.
#[derive(Clone, Copy)]
struct Drag {
    proposed: NativeSize<u32>,
    allowed: NativeSize<u32>,
}

impl Geometry {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self {
            shared,
            known: Mutex::default(),
        }
    }

    /// A window opens at `size`.
    pub fn open(&self, size: NativeSize<u32>) {
        let system_density = self.system_density();
        let mut known = self.known();
        known.size = Some(size);
        known.window = Some(OpenWindow { system_density });
    }

    pub fn close(&self) {
        let mut known = self.known();
        *known = Known {
            suggested_density: known.suggested_density,
            ..Known::default()
        };
    }

    /// Takes the size that the window was given.
    pub fn set_size(&self, size: NativeSize<u32>) {
        self.known().size = Some(size);
    }

    /// Takes what the window reports. On X11 it never resizes itself, and its reports come late:
    /// one may be of the size before the last.
    pub fn hear(&self, report: WindowSize) {
        if HAS_OWN_THREAD {
            return;
        }
        let size = NativeSize::from(report);
        let system_density = Some(report.scale_factor);
        let mut known = self.known();
        known.size = Some(size);
        known.window = Some(OpenWindow { system_density });
    }

    /// The same for a window that may have moved to another monitor, which ends what the host has
    /// said of the last one.
    pub fn hear_move(&self, report: WindowSize) {
        if !HAS_OWN_THREAD && self.system_density() != Some(report.scale_factor) {
            self.known().suggested_density = None;
        }
        self.hear(report);
    }

    pub fn suggest_density(&self, density: f64) {
        if DENSITIES.contains(&density) {
            self.known().suggested_density = Some(density);
        }
    }

    /// Pixels for each point.
    pub fn density(&self) -> f64 {
        let from_system = self.system_density();
        let from_host = self.known().suggested_density;
        // On Windows each monitor has its own, and only the host knows which one it will use.
        let density = if cfg!(windows) {
            from_host.or(from_system)
        } else {
            from_system.or(from_host)
        };
        density.unwrap_or(1.0)
    }

    fn system_density(&self) -> Option<f64> {
        let window = self.known().window;
        match window {
            Some(window) => window.system_density,
            None => system::screen()?.density,
        }
    }

    /// The points that the screen has for the editor, if the system tells.
    pub fn room(&self) -> Option<Vec2> {
        Some(self.to_points(system::screen()?.size) - HOST_FRAME)
    }

    /// The size that the project asks for, if the screen has room for it.
    pub fn opening_size(&self) -> NativeSize<u32> {
        self.to_native(size::fit(size::saved(&self.shared), self.room()))
    }

    pub fn size(&self) -> NativeSize<u32> {
        let size = self.known().size;
        size.unwrap_or_else(|| self.opening_size())
    }

    /// The host now believes in `size`.
    pub fn tell(&self, size: NativeSize<u32>) {
        self.known().told = Some(size);
    }

    pub fn told(&self) -> Option<NativeSize<u32>> {
        self.known().told
    }

    pub fn to_native(&self, points: Vec2) -> NativeSize<u32> {
        NativeSize::from_size(logical(points).into(), self.density())
    }

    pub fn to_points(&self, size: NativeSize<u32>) -> Vec2 {
        let points = size.cast::<f32>().to_logical(self.density());
        vec2(points.width, points.height)
    }

    /// The allowed size for a frame that the user has dragged to `proposed`.
    ///
    /// The side that is not dragged stays: in some hosts at its present length, and in others at
    /// the one that it had when the drag began.
    pub fn constrain(&self, proposed: NativeSize<u32>) -> NativeSize<u32> {
        let present = self.size();
        let last = self.known().last_drag;
        if let Some(last) = last
            && [last.proposed, last.allowed].contains(&proposed)
        {
            return last.allowed;
        }
        let before = [present, last.map_or(present, |last| last.proposed)];
        let keeps_width = before.iter().any(|old| old.width == proposed.width);
        let keeps_height = before.iter().any(|old| old.height == proposed.height);
        let points = self.to_points(proposed);
        let scale = match (keeps_width, keeps_height) {
            (false, true) => points.x / DESIGN.x,
            (true, false) => points.y / DESIGN.y,
            _ => size::nearest_scale(points),
        };
        let allowed = self.to_native((scale * DESIGN).clamp(SMALLEST, LARGEST));
        // Rounding must not move a size that was allowed already.
        let error =
            allowed.width.abs_diff(proposed.width) + allowed.height.abs_diff(proposed.height);
        let allowed = if error <= 1 { proposed } else { allowed };
        self.known().last_drag = Some(Drag { proposed, allowed });
        allowed
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
