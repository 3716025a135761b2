//! One open window: where everything stands, and one pass over it all.

use super::canvas::{Canvas, area};
use super::controls::Controls;
use super::deck::{self, Deck};
use super::keyboard::Keyboard;
use super::limiter_lamp::LimiterLamp;
use super::presets::Presets;
use super::scope::Scope;
use super::size::Sizer;
use super::stage::{self, Motion, Stage};
use super::theme::{self, MIST, NIGHT, PANEL, SPOTLIGHT, Type};
use super::widgets::{Button, Look, Size, knob};
use super::{bow_map, dropping, header, links, notice};
use crate::link::Remote;
use crate::preferences::SettingsFolder;
use dsp_core::{Instrument, Param};
use egui::{Align2, Event, Popup, Pos2, Rect, Ui, Vec2, pos2, vec2};

const STAGE: Rect = area(0.0, 54.0, 1200.0, 396.0);
const BOW_MAP: Rect = area(1035.0, 262.0, 146.0, 122.0);
/// A bow's controls take the right of the stage. An instrument that lies there shrinks to the left.
const MAKE_WAY_ANCHOR: Pos2 = pos2(170.0, 252.0);
const MAKE_WAY_FACTOR: f32 = 0.855;
/// The large knobs, and where their middles are.
const LARGE: [(Param, Pos2); 3] = [
    (Param::Tension, pos2(92.0, 140.0)),
    (Param::Damping, pos2(92.0, 322.0)),
    (Param::BowForce, pos2(1108.0, 140.0)),
];
const LARGE_WIDTH: f32 = 116.0;
const BYPASSED: Rect = area(490.0, 66.0, 220.0, 30.0);
const DECK: Rect = area(0.0, 450.0, 1200.0, 226.0);
const LINKS: Rect = area(730.0, 569.0, 108.0, 19.0);
const MONITOR: Rect = area(850.0, 563.0, 350.0, 113.0);
const SPECTRUM: Rect = area(865.0, 591.0, 214.0, 76.0);
const LIMITER: Rect = area(969.0, 569.0, 110.0, 18.0);
const METER: Rect = area(1091.0, 570.0, 94.0, 60.0);
const PANIC: Rect = area(1091.0, 639.0, 94.0, 28.0);
const KEYBOARD: Rect = area(0.0, 676.0, 1200.0, 84.0);
/// A host that brings no picture of a sound, or takes no click, for this long has stopped processing.
const STALE_S: f64 = 0.5;

/// Whether a text field, a menu or a dialog is open.
pub fn is_asking(context: &egui::Context) -> bool {
    let has_dialog = context.memory(|memory| memory.top_modal_layer().is_some());
    context.text_edit_focused() || Popup::is_any_open(context) || has_dialog
}

pub struct App {
    pub controls: Controls,
    deck: Deck,
    remote: Remote,
    pub presets: Presets,
    motion: Motion,
    /// When the last picture of a sounding instrument came, on egui's clock.
    sounded_s: Option<f64>,
    /// Since when a click has waited for the audio thread, likewise.
    waited_s: Option<f64>,
    stage: Stage,
    scope: Scope,
    limiter: LimiterLamp,
    pub keyboard: Keyboard,
    pub sizer: Sizer,
}

impl App {
    pub fn new(
        controls: Controls,
        remote: Remote,
        presets: Presets,
        settings: SettingsFolder,
    ) -> Self {
        Self {
            controls,
            deck: Deck::default(),
            remote,
            presets,
            motion: Motion::default(),
            sounded_s: None,
            waited_s: None,
            stage: Stage::default(),
            scope: Scope::default(),
            limiter: LimiterLamp::default(),
            keyboard: Keyboard::default(),
            sizer: Sizer::new(settings),
        }
    }

    /// Whether keystrokes are for the editor now: for a text field, a menu, a dialog or the browser.
    pub fn wants_keys(&self, context: &egui::Context) -> bool {
        is_asking(context) || self.presets.is_browsing()
    }

    /// Takes a key as it goes down, so that its note need not wait for the next pass.
    pub fn hear_key(&mut self, context: &egui::Context, event: &Event) {
        if let Some(keys) = &mut self.keyboard.computer_keys
            && !is_asking(context)
        {
            keys.press(event, &self.remote);
        }
    }

    /// In place of [`show`](Self::show), while the window cannot be seen.
    pub fn hide(&mut self) {
        self.remote.hide();
        self.controls.let_go_of_all();
    }

    /// One pass over the window. It gives the size that the window should take, if that changes.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Vec2> {
        self.remote.show();
        let context = ui.ctx().clone();
        let window = context.content_rect();
        ui.painter().rect_filled(window, 0.0, NIGHT);
        let canvas = &mut Canvas::fit(ui, window);
        let scale = canvas.scale();
        context.all_styles_mut(|style| theme::apply(style, scale));
        theme::apply(canvas.ui.style_mut(), scale);
        self.controls.update(&context, self.remote.blocks());
        self.stage.update(&context, &self.remote);
        let before = self.controls.settings();
        self.listen(&context);
        self.expire_clicks(&context);
        if let Some(keys) = &mut self.keyboard.computer_keys {
            let is_typing = is_asking(&context);
            context.input(|input| keys.follow(&input.events, is_typing, &self.remote));
        }
        dropping::open(&context, &mut self.presets, &mut self.controls);

        canvas.clipped(STAGE, |canvas| self.upper_half(canvas));
        header::show(canvas, &mut self.controls);
        self.presets
            .bar(canvas, &mut self.controls, header::PRESET_BAR);

        canvas.fill(DECK, 0.0, PANEL);
        self.deck.show(canvas, &mut self.controls);
        links::button(canvas, &mut self.controls, LINKS);
        deck::heading(canvas, MONITOR, "Spectrum");
        self.scope.show(canvas, SPECTRUM, METER);
        self.limiter.show(canvas, LIMITER);
        if Button::new("Panic", Look::Plain)
            .show(canvas, PANIC)
            .on_hover_text("Stops every note and all sound.")
            .clicked()
        {
            self.remote.panic();
        }
        let scene = self.motion.now();
        self.keyboard.show(
            canvas,
            KEYBOARD,
            &self.remote,
            &self.controls.shared,
            &before,
            scene,
        );
        let new_size = self
            .sizer
            .show(canvas, &self.controls.shared, window.size(), header::SIZE);

        // What was painted before a change in this pass is out of date.
        let has_clicked = context.input(|input| input.pointer.any_click());
        if has_clicked || self.controls.settings() != before {
            context.request_repaint();
        }
        new_size
    }

    /// Takes the audio thread's latest picture.
    fn listen(&mut self, context: &egui::Context) {
        let now_s = context.input(|input| input.time);
        if let Some(frame) = self.remote.frame() {
            if !frame.is_sounding {
                self.motion.clear();
            }
            self.motion.push(frame.scene);
            self.scope.hear(&frame);
            self.limiter.hear(frame.reduction_db, now_s);
            self.sounded_s = frame.is_sounding.then_some(now_s);
        }
        if self
            .sounded_s
            .take_if(|sounded_s| now_s > *sounded_s + STALE_S)
            .is_some()
        {
            self.motion.clear();
            self.scope.rest();
        }
        if let Some(sounded_s) = self.sounded_s {
            context.request_repaint_after_secs((sounded_s + STALE_S - now_s) as f32);
        }
        if self
            .motion
            .now()
            .is_some_and(|scene| scene.instrument != self.controls.settings().instrument())
        {
            self.motion.clear();
        }
    }

    /// Clicks that an idle host has left must not all sound when it starts again.
    fn expire_clicks(&mut self, context: &egui::Context) {
        let now_s = context.input(|input| input.time);
        self.waited_s = self
            .remote
            .is_waiting()
            .then(|| self.waited_s.unwrap_or(now_s));
        match self.waited_s.map(|waited_s| waited_s + STALE_S - now_s) {
            Some(left_s) if left_s > 0.0 => context.request_repaint_after_secs(left_s as f32),
            Some(_) => {
                self.remote.withdraw();
                self.waited_s = None;
            }
            None => {}
        }
    }

    /// The stage, or the list that has its place, and what lies over either.
    fn upper_half(&mut self, canvas: &mut Canvas) {
        if self.controls.shows_links {
            self.presets.close_browser();
            links::show(canvas, &mut self.controls, STAGE);
        } else if self.presets.is_browsing() {
            self.presets.browse(canvas, &mut self.controls, STAGE);
        } else {
            self.stage(canvas);
        }
        if let Some(deleted) = notice::show(canvas, &mut self.controls.notice, STAGE) {
            self.presets.restore(&mut self.controls, &deleted);
        }
        dropping::invite(canvas, STAGE);
    }

    fn stage(&mut self, canvas: &mut Canvas) {
        let settings = self.controls.settings();
        let has_bow = settings.acts(Param::BowForce);
        let is_upright = settings.instrument() == Instrument::Yaybahar;
        let middle = STAGE.center() + vec2(0.0, 30.0);
        canvas.cached("spotlight", (), || {
            canvas.glow(middle, vec2(820.0, 380.0), SPOTLIGHT)
        });
        let factor = match has_bow && !is_upright {
            true => MAKE_WAY_FACTOR,
            false => 1.0,
        };
        canvas.zoomed(MAKE_WAY_ANCHOR, factor, |canvas| {
            let controls = &mut self.controls;
            self.stage
                .show(canvas, STAGE, controls, &self.motion, &self.remote);
        });

        if self.controls.notice.is_none() {
            let right = STAGE.right() - if has_bow { 190.0 } else { 15.0 };
            let bottom = match is_upright {
                true => STAGE.top() + 28.0,
                false => STAGE.bottom() - 9.0,
            };
            let hint = stage::hint(settings.instrument());
            let at = pos2(right, bottom);
            canvas.text(at, Align2::RIGHT_BOTTOM, hint, Type::SMALL, MIST);
        }
        let controls = &mut self.controls;
        for (param, middle) in LARGE {
            if settings.acts(param) {
                knob(canvas, controls, param, middle, LARGE_WIDTH, Size::Large);
            }
        }
        if has_bow {
            bow_map::show(canvas, controls, BOW_MAP, self.motion.now());
        }
        // The strings go on moving, so the silence needs a reason.
        let bypassed = Button::new("Bypassed: click to hear it", Look::Main);
        if settings.get(Param::Bypass) > 0.0 && bypassed.show(canvas, BYPASSED).clicked() {
            controls.set(Param::Bypass, 0.0);
        }
    }
}
