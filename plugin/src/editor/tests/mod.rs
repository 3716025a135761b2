//! The editor, driven through its accessibility tree, between a recording host and the real engine.

mod computer_keys;
mod deck;
mod file_dialog;
mod host;
mod housekeeping;
mod knobs;
mod learn;
mod link;
mod links;
mod playing;
mod presets;
mod set_list;
mod sounds;
mod stage;
mod window;
mod words;

use super::app::App;
use super::canvas::DESIGN;
use super::{Opener, theme};
use crate::midi::Message;
use crate::preferences::SettingsFolder;
use crate::processor::{Output, Processor};
use dsp_core::{Param, Scene};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, Vec2};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, Node};
use host::{Call, Host};
use std::sync::Arc;
use tempfile::TempDir;

const RATE_HZ: f32 = 48_000.0;
const BLOCK: usize = 200;
/// Short enough for two clicks to be a double-click.
const STEP_S: f32 = 0.02;

impl Processor {
    fn activated() -> Self {
        let mut plugin = Self::default();
        plugin.set_rate(RATE_HZ);
        plugin
    }

    /// Runs one block that begins with a controller.
    fn control(&mut self, number: u8, value: u8) {
        let message = Message::from_midi(&[0xb0, number, value]).map(|message| (0, message));
        self.block(&mut Output::Nowhere { frames: BLOCK }, message.into_iter());
    }

    /// Runs the audio thread for `seconds`, and gives the largest sample.
    fn run(&mut self, seconds: f32) -> f32 {
        let mut peak = 0f32;
        for _ in 0..((seconds * RATE_HZ) as usize).div_ceil(BLOCK) {
            let mut left = [0.0; BLOCK];
            let mut right = [0.0; BLOCK];
            self.block(
                &mut Output::Stereo {
                    left: &mut left,
                    right: &mut right,
                },
                std::iter::empty(),
            );
            peak = left
                .iter()
                .chain(&right)
                .fold(peak, |peak, sample| peak.max(sample.abs()));
        }
        peak
    }

    fn scene(&mut self) -> Scene {
        let mut scene = Scene::default();
        self.parts().0.engine.draw(&mut scene);
        scene
    }
}

struct Rig {
    window: Harness<'static, App>,
    audio: Processor,
    opener: Opener,
    host: Arc<Host>,
    /// The user's presets, and the settings. Both outlast the window.
    folder: TempDir,
    settings: Arc<TempDir>,
}

fn show(ui: &mut egui::Ui, app: &mut App) {
    if let Some(size) = app.show(ui) {
        ui.send_viewport_cmd(egui::ViewportCommand::InnerSize(size));
    }
}

fn open(opener: &Opener, host: &Arc<Host>, folder: &TempDir) -> Harness<'static, App> {
    let app = opener.app(host.clone(), Ok(folder.path().into()));
    let builder = Harness::builder()
        .with_size(DESIGN)
        .with_step_dt(STEP_S)
        .with_max_steps(200);
    builder
        .with_context_setup(theme::install)
        .build_ui_state(show, app)
}

impl Rig {
    fn new() -> Self {
        Self::sharing(Arc::new(TempDir::new().unwrap()))
    }

    /// A new instance for a user who has these `settings`.
    fn sharing(settings: Arc<TempDir>) -> Self {
        let audio = Processor::activated();
        let folder = TempDir::new().unwrap();
        let opener = Opener::new(
            audio.shared.clone(),
            audio.link.clone(),
            SettingsFolder(Some(settings.path().into())),
            Arc::new(|| ()),
        );
        let host = Host::new(audio.shared.clone());
        Self {
            window: open(&opener, &host, &folder),
            audio,
            opener,
            host,
            folder,
            settings,
        }
    }

    fn of(instrument: &str) -> Self {
        let mut rig = Self::new();
        rig.click(instrument);
        rig.host.take_calls();
        rig
    }

    fn reopen(&mut self) {
        self.window = open(&self.opener, &self.host, &self.folder);
    }

    /// The value that the host has.
    fn value(&self, param: Param) -> f32 {
        self.audio.shared.params.value(param)
    }

    fn node<'a>(&'a self, name: &'a str) -> Node<'a> {
        self.window.get_by_label(name)
    }

    fn has(&self, name: &str) -> bool {
        self.window.query_by_label(name).is_some()
    }

    /// What a screen reader gives as the value of `name`.
    fn shown(&self, name: &str) -> String {
        self.node(name).value().unwrap()
    }

    /// The message that is in the window, if any.
    fn alert(&self) -> Option<String> {
        use egui_kittest::kittest::NodeT;
        self.window
            .query_by_role(Role::Alert)
            .map(|node| node.accesskit_node().label().unwrap())
    }

    fn settle(&mut self) {
        self.window.run_steps(2);
    }

    /// Lets `seconds` pass on the window's clock.
    fn wait(&mut self, seconds: f64) {
        self.window.input_mut().time = Some(self.window.ctx.input(|input| input.time) + seconds);
        self.settle();
    }

    fn click(&mut self, name: &str) {
        self.wait(1.0);
        self.node(name).click();
        self.settle();
    }

    fn press(&mut self, at: Pos2, pressed: bool) {
        self.window.hover_at(at);
        let modifiers = Modifiers::NONE;
        self.window.event(Event::PointerButton {
            pos: at,
            button: PointerButton::Primary,
            pressed,
            modifiers,
        });
        self.window.step();
    }

    /// Takes hold of `name`, and moves the mouse by `way` in four steps. It gives the place reached.
    fn pull(&mut self, name: &str, way: Vec2) -> Pos2 {
        let from = self.node(name).rect().center();
        self.press(from, true);
        (1..=4).for_each(|step| self.window.hover_at(from + way * step as f32 / 4.0));
        self.window.step();
        from + way
    }

    fn drag(&mut self, name: &str, way: Vec2) {
        let to = self.pull(name, way);
        self.press(to, false);
        self.settle();
    }

    /// Types into the field that has the keyboard, and then presses `key`.
    fn write(&mut self, text: &str, key: Key) {
        self.window.event(Event::Text(text.into()));
        self.window.key_press(key);
        self.settle();
    }
}
