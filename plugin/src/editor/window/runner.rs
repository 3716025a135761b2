//! Runs egui in a baseview window.
//!
//! egui-baseview 0.9 does this job too, but it discards dropped files and the places of keys, and
//! draws the whole window for every picture.

use super::Source;
use super::geometry::Geometry;
use super::guest::Guest;
use super::input::Input;
use super::mailbox::Mailbox;
use super::pace::Pace;
use super::surface::{Renderer, Surface};
use crate::editor::theme;
use crate::link::Link;
use crate::panics::catch;
use anyhow::{Result, anyhow};
use baseview::{
    DamageArea, DropEffect, Event, EventStatus, HandlerError, MouseCursor, MouseEvent, TimerHandle,
    WindowContext, WindowEvent, WindowHandler, WindowSize,
};
use egui::{CursorIcon, FullOutput, OutputCommand, Pos2, RawInput, Rect, ViewportCommand, vec2};
use keyboard_types::KeyboardEvent;
use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How often the window looks for a picture from the audio thread, which cannot wake it.
const POLL: Duration = Duration::from_micros(1_000_000 / 64);

/// The system may send an event from within a call that a pass makes, so each part is lent by itself.
/// It calls from code that cannot unwind, so each call catches its panics.
pub struct Runner {
    guest: RefCell<Guest>,
    surface: RefCell<Surface>,
    input: RefCell<Input>,
    egui: egui::Context,
    cursor: Cell<MouseCursor>,
    pace: RefCell<Pace>,
    /// When the last pass has asked for another.
    next_pass: Cell<Option<Instant>>,
    opened: Instant,
    geometry: Arc<Geometry>,
    link: Arc<Link>,
    mailbox: Arc<Mailbox>,
    /// On X11, the timer fires only for as long as this lives.
    _timer: TimerHandle,
    window: WindowContext,
}

/// Runs `call`. A panic in it is an error too.
fn attempt<T>(call: impl FnOnce() -> Result<T>) -> Result<T, HandlerError> {
    let result = catch(call).unwrap_or_else(|| Err(anyhow!("its window has failed")));
    result.map_err(|error| HandlerError::from_boxed(error.into()))
}

impl Runner {
    /// The `guest` is made only if `renderer` works in this window.
    pub fn new(
        window: WindowContext,
        renderer: Renderer,
        source: &Source,
        mailbox: Arc<Mailbox>,
        guest: impl FnOnce(&WindowContext) -> Guest,
    ) -> Result<Self, HandlerError> {
        attempt(|| {
            let surface = Surface::new(&window, renderer)?;
            let egui = egui::Context::default();
            theme::install(&egui);
            Ok(Self {
                guest: guest(&window).into(),
                surface: surface.into(),
                input: Input::new().into(),
                egui,
                cursor: MouseCursor::Default.into(),
                pace: Pace::new().into(),
                next_pass: None.into(),
                opened: Instant::now(),
                geometry: source.geometry.clone(),
                link: source.link.clone(),
                mailbox,
                _timer: window.create_timer(POLL).map_err(super::plain)?,
                window,
            })
        })
    }

    fn take_input(&self, size: WindowSize) -> RawInput {
        let mut input = self.input.borrow_mut().take();
        let density = self.geometry.density() as f32;
        let pixels = vec2(size.physical.width as f32, size.physical.height as f32);
        input.screen_rect = Some(Rect::from_min_size(Pos2::ZERO, pixels / density));
        input.time = Some(self.opened.elapsed().as_secs_f64());
        input.max_texture_side = Some(self.surface.borrow().max_texture_side());
        let viewport = input.viewports.entry(input.viewport_id).or_default();
        viewport.native_pixels_per_point = Some(density);
        input
    }

    /// Runs a pass, and shows its picture.
    fn paint(&self, guest: &mut Guest) -> Result<FullOutput> {
        let size = self.window.size();
        let input = self.take_input(size);
        let mut output = self.egui.run_ui(input, |ui| guest.pass(ui, &self.window));
        let mut surface = self.surface.borrow_mut();
        surface.show(&self.egui, &mut output, size.physical.into())?;
        Ok(output)
    }

    /// Does what a pass has asked of the window. A window that refuses stays as it is.
    fn apply_output(&self, output: FullOutput) {
        let viewport = output.viewport_output.into_values().next();
        let delay = viewport.as_ref().map(|viewport| viewport.repaint_delay);
        self.next_pass
            .set(delay.and_then(|delay| Instant::now().checked_add(delay)));
        if delay == Some(Duration::ZERO) {
            self.window.request_redraw();
        }
        for command in viewport.into_iter().flat_map(|viewport| viewport.commands) {
            if command == ViewportCommand::Focus {
                let _ = self.window.focus();
            }
        }
        self.take_wanted_size();
        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.input.borrow_mut().copy(text);
            }
        }
        let cursor = match output.platform_output.cursor_icon {
            CursorIcon::PointingHand | CursorIcon::Grab => MouseCursor::Hand,
            CursorIcon::Crosshair => MouseCursor::Crosshair,
            CursorIcon::Text => MouseCursor::Text,
            CursorIcon::ResizeVertical => MouseCursor::NsResize,
            CursorIcon::ResizeHorizontal => MouseCursor::EwResize,
            CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
            _ => MouseCursor::Default,
        };
        if self.cursor.replace(cursor) != cursor {
            let _ = self.window.set_mouse_cursor(cursor);
        }
    }

    fn take_wanted_size(&self) {
        if !self.mailbox.asks_host_first()
            && let Some(points) = self.mailbox.take_size()
        {
            let _ = self.window.resize(self.geometry.to_native(points));
        }
    }

    fn has_keys(&self) -> bool {
        self.guest.try_borrow().is_ok_and(|guest| guest.has_keys())
    }

    fn on_mouse(&self, event: MouseEvent) -> EventStatus {
        let status = match event {
            MouseEvent::DragEntered { .. }
            | MouseEvent::DragMoved { .. }
            | MouseEvent::DragDropped { .. } => EventStatus::AcceptDrop(DropEffect::Copy),
            _ => EventStatus::Captured,
        };
        let is_press = matches!(event, MouseEvent::ButtonPressed { .. });
        if is_press && self.has_keys() && !self.window.has_focus() {
            let _ = self.window.focus();
        }
        let density = self.geometry.density();
        let locate = || self.guest.try_borrow().ok()?.pointer();
        self.input.borrow_mut().mouse(event, density, locate);
        status
    }

    fn on_key(&self, event: &KeyboardEvent) -> EventStatus {
        let stroke = self.input.borrow_mut().key(event);
        let is_for_host = match (stroke, self.guest.try_borrow_mut()) {
            (Some(stroke), Ok(mut guest)) => guest.hear_key(&self.egui, &stroke),
            _ => false,
        };
        match self.has_keys() && !is_for_host {
            true => EventStatus::Captured,
            false => EventStatus::Ignored,
        }
    }

    fn take_event(&self, event: Event) -> EventStatus {
        let mut status = EventStatus::Captured;
        match event {
            Event::Mouse(event) => status = self.on_mouse(event),
            Event::Keyboard(event) => status = self.on_key(&event),
            Event::Window(WindowEvent::Focused) => self.input.borrow_mut().focus(true),
            Event::Window(WindowEvent::Unfocused) => self.input.borrow_mut().focus(false),
            _ => return EventStatus::Ignored,
        }
        self.window.request_redraw();
        status
    }

    /// The mouse and the keys bring a pass at once. All else waits for the pace.
    fn wants_pass(&self) -> bool {
        let Ok(mut guest) = self.guest.try_borrow_mut() else {
            return false;
        };
        let is_watching = guest.watch_learn();
        let keys = self.mailbox.take_keys();
        for key in &keys {
            self.input.borrow_mut().key(key);
        }
        if keys.is_empty() && !self.pace.borrow().is_due() {
            return false;
        }
        let is_asked = self.next_pass.get().is_some_and(|at| at <= Instant::now());
        self.link.take_repaint_request() || is_asked || is_watching || !keys.is_empty()
    }
}

impl WindowHandler for Runner {
    /// A window that cannot be painted cannot say so either. An error has baseview close it.
    fn draw(&self) -> Result<(), HandlerError> {
        let Ok(mut guest) = self.guest.try_borrow_mut() else {
            return Ok(());
        };
        attempt(|| {
            let output = self.pace.borrow_mut().time(|| self.paint(&mut guest))?;
            drop(guest);
            self.apply_output(output);
            Ok(())
        })
    }

    fn damage(&self, _: DamageArea) {
        if let Ok(mut surface) = self.surface.try_borrow_mut() {
            surface.expose();
        }
    }

    fn poll(&self) {
        if catch(|| self.wants_pass()) == Some(true) {
            self.next_pass.set(None);
            self.window.request_redraw();
        }
    }

    fn on_timer(&self, _: &TimerHandle) {
        self.poll();
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        self.geometry.hear_move(size);
        self.window.request_redraw();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        catch(|| self.take_event(event)).unwrap_or(EventStatus::Ignored)
    }
}
