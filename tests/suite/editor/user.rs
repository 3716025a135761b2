//! Someone at a host's screen, with the editor open. Places are in the editor's design units.

use super::daw::Daw;
use crate::support::screen::{Button, HostWindow, Key};
use std::thread::sleep;
use std::time::{Duration, Instant};

pub const DESIGN: [u32; 2] = [1200, 760];
pub const TENSION_KNOB: [f32; 2] = [92.0, 140.0];
pub const TENSION_VALUE: [f32; 2] = [92.0, 218.0];

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);
const TURN: Duration = Duration::from_millis(10);
/// The frames in which egui lays out a menu or a dialog, and then shows it.
const FRAMES_TO_SETTLE: usize = 3;

/// The editor closes before the window that holds it.
pub struct User<D> {
    pub daw: D,
    pub window: HostWindow,
    pointer: [i16; 2],
}

impl<D: Daw> User<D> {
    pub fn open(scale: Option<f32>) -> Self {
        let mut daw = D::prepare(scale);
        let size = daw.told_size();
        Self::open_with(daw, size)
    }

    /// In a frame of this `size`.
    pub fn open_with(mut daw: D, size: [u32; 2]) -> Self {
        let mut window = HostWindow::new(size);
        daw.show_in(window.handle());
        window.watch_editor();
        let mut user = Self {
            daw,
            window,
            pointer: [0; 2],
        };
        user.point([600.0, 5.0]);
        user
    }

    pub fn reopen(&mut self) {
        self.daw.close();
        self.daw.show_in(self.window.handle());
        self.window.watch_editor();
        self.settle();
    }

    pub fn turn(&mut self) {
        self.window.pump();
        if let Some(size) = self.daw.turn() {
            self.window.resize(size);
        }
        sleep(TURN);
    }

    #[track_caller]
    pub fn wait_for(&mut self, what: &str, mut is_so: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !is_so(self) {
            assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
            self.turn();
        }
    }

    /// Waits until the editor has seen all input. A trembling pointer keeps its frames coming.
    pub fn settle(&mut self) {
        self.window.pump();
        let enough = self.window.frames + FRAMES_TO_SETTLE;
        let [x, y] = self.pointer;
        let mut tremble = 0;
        self.wait_for("the editor to paint", |user| {
            tremble = 1 - tremble;
            user.window.point([x + tremble, y]);
            user.window.frames > enough && tremble == 0
        });
    }

    pub fn point(&mut self, place: [f32; 2]) {
        let scale = self.window.editor_size()[0] as f32 / DESIGN[0] as f32;
        self.pointer = place.map(|units| (scale * units) as i16);
        self.settle();
    }

    pub fn click_with(&mut self, button: Button, place: [f32; 2]) {
        self.point(place);
        self.window.button(button, true);
        self.window.button(button, false);
        self.settle();
    }

    pub fn click(&mut self, place: [f32; 2]) {
        self.click_with(Button::Left, place);
    }

    /// Takes hold at `place`, and moves up by `units`. The button stays down.
    pub fn pull_up(&mut self, place: [f32; 2], units: f32) {
        self.point(place);
        self.window.button(Button::Left, true);
        self.settle();
        for share in [0.25, 0.5, 1.0] {
            self.point([place[0], place[1] - share * units]);
        }
    }

    pub fn let_go(&mut self) {
        self.window.button(Button::Left, false);
        self.settle();
    }

    pub fn press(&mut self, key: Key) {
        self.window.key(key, true);
        self.window.key(key, false);
        self.settle();
    }
}

/// The number in what a host shows.
pub fn number(shown: &str) -> f32 {
    shown.split(' ').next().unwrap().parse().unwrap()
}
