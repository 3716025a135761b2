//! One sound at the models' rate: its instrument, springs and room, and the keys and controls that play them.

use super::bus::Bus;
use super::controls::Controls;
use super::event::{Event, NoteId, mend};
use super::fader::{Fader, Mix};
use super::key::{BendMode, KeyDown, MOST_RETUNED_ST};
use super::keyboard::{Keyboard, Pedalboard};
use super::slot::InstrumentSlot;
use super::strummer::{Due, Strummer};
use crate::TICK;
use crate::instruments::{Model, Models, SentSprings};
use crate::params::{Instrument, Param, Settings};
use crate::player::{Context, MAX_NOTES, Note};
use crate::room::Room;
use crate::scene::Scene;
use bytemuck::Zeroable;
use fearless_simd::Level;

/// Ticks after the last instrument sleeps, in which the resampler runs dry.
const DRAIN_TICKS: usize = 8;
/// The longest glide that a portamento switch may ask for.
const MAX_GLIDE_S: f32 = 10.0;
/// The tempo until a host tells its own, and the range of that.
const USUAL_BPM: f32 = 120.0;
const SLOWEST_BPM: f32 = 10.0;
const FASTEST_BPM: f32 = 1000.0;
/// The most gain that a mixer may ask for: 12 dB.
const MAX_GAIN: f32 = 4.0;
/// The pitches that a note may ask for: two octaves beyond the MIDI keys.
const LOWEST_PITCH: f32 = -24.0;
const HIGHEST_PITCH: f32 = 151.0;

#[derive(Zeroable)]
pub(super) struct Synth {
    models: Models,
    slot: InstrumentSlot,
    springs: Bus<SentSprings>,
    room: Bus<Room>,
    pub keyboard: Keyboard,
    pub strummer: Strummer,
    controls: Controls,
    fader: Fader,
    /// Samples left until the next tick.
    until_tick: usize,
    /// Ticks left until it stops computing; zero when it is silent.
    ticks_to_live: usize,
    pub failures: u32,
}

/// What a player's feet and controllers carry from one sound to the next.
pub(super) struct Stance {
    pedalboard: Pedalboard,
    mix: Mix,
}

/// A velocity or a pedal's depth, from 0 to 1.
fn unit(value: f32) -> f32 {
    mend(value, 0.0, 1.0, 0.0)
}

fn context<'a>(level: Level, controls: &'a Controls, keyboard: &'a Keyboard) -> Context<'a> {
    Context {
        level,
        settings: &controls.now,
        notes: &keyboard.notes,
        dampers: keyboard.dampers(),
    }
}

impl Synth {
    pub fn prepare(&mut self) {
        self.models.yaybahar.prepare();
        self.springs.effect.prepare(&self.models.yaybahar);
        self.room.effect.prepare();
        self.controls.set(&Settings::default());
        self.failures = 0;
        self.keyboard.board.beat_s = 60.0 / USUAL_BPM;
        self.reset();
    }

    pub fn reset(&mut self) {
        self.slot = Zeroable::zeroed();
        self.strummer = Zeroable::zeroed();
        self.springs.reset();
        self.room.reset();
        self.keyboard.reset();
        self.controls.reset();
        self.fader.asked = Mix::NEUTRAL;
        self.ticks_to_live = 0;
    }

    pub fn is_silent(&self) -> bool {
        self.ticks_to_live == 0
    }

    /// With no `id`, any note of that name counts.
    pub fn is_sounding(&self, note: Note, id: Option<NoteId>) -> bool {
        let model = self.models.get(self.controls.now.instrument());
        let rings = self.slot.is_awake() && model.rings(note);
        let is_superseded = id.is_some_and(|id| self.keyboard.is_superseded(note, id));
        let is_alive = self.keyboard.holds(note) || rings;
        (is_alive && !is_superseded && !self.is_silent()) || self.strummer.holds(note, id)
    }

    /// The settings that it was last given.
    pub fn asked(&self) -> &Settings {
        &self.controls.target
    }

    /// Takes settings of the instrument and the design that it has.
    pub fn set(&mut self, settings: &Settings) {
        self.controls.set(settings);
        self.keyboard.bend_mode = BendMode::of(settings);
    }

    pub fn stance(&self) -> Stance {
        Stance {
            pedalboard: self.keyboard.board,
            mix: self.fader.asked,
        }
    }

    /// Starts from rest as the sound that `settings` give.
    pub fn begin(&mut self, settings: &Settings, stance: Stance) {
        self.set(settings);
        self.reset();
        self.keyboard.board = stance.pedalboard;
        self.fader.asked = stance.mix;
    }

    pub fn send(&mut self, level: Level, event: Event, id: NoteId) {
        if self.is_silent() {
            self.keyboard.pass_silence();
        }
        if self.strummer.is_busy() && !self.is_down(event, id) && self.strummer.hear(event, id) {
            return;
        }
        if self.is_silent() && matches!(event, Event::NoteOn { .. } | Event::Strike { .. }) {
            self.controls.settle();
        }
        let keyboard = &mut self.keyboard;
        match event {
            Event::NoteOn {
                note,
                pitch,
                velocity,
                expression,
            } => {
                let press = KeyDown {
                    id,
                    pitch: mend(pitch, LOWEST_PITCH, HIGHEST_PITCH, f32::from(note.key)),
                    velocity: unit(velocity),
                    expression: expression.mended(),
                    is_strummed: false,
                };
                self.note_on(level, note, press);
            }
            Event::NoteOff(note) => self.release(note, id, 0.0),
            Event::Release { note, velocity } => self.release(note, id, velocity),
            Event::Choke(note) => keyboard.choke(note, id),
            Event::Express(note, own) => {
                keyboard.change_key(note, id, |key| key.own = own.mended())
            }
            Event::Retune(note, by_st) => keyboard.change_key(note, id, |key| {
                key.retuned_st += mend(by_st, -MOST_RETUNED_ST, MOST_RETUNED_ST, 0.0);
            }),
            Event::ExpressChannel {
                channel,
                all,
                pressed,
            } => keyboard.change_channel(channel, |state| {
                state.all = all.mended();
                state.pressed = pressed.mended();
            }),
            Event::Pedal { channel, down } => {
                keyboard.change_channel(channel, |state| state.sustain = f32::from(down))
            }
            Event::HalfPedal { channel, depth } => {
                keyboard.change_channel(channel, |state| state.sustain = unit(depth))
            }
            Event::Sostenuto { channel, down } => {
                keyboard.change_channel(channel, |state| state.sostenuto = down)
            }
            Event::SoftPedal { channel, depth } => {
                keyboard.change_channel(channel, |state| state.soft = unit(depth))
            }
            Event::ReleaseAll { channel } => {
                keyboard.change_keys(channel, |key| key.presses = 0);
                self.controls.lift_switches();
            }
            Event::Silence => {
                self.keyboard.forget();
                self.slot.fade_out();
                self.springs.mute();
                self.room.mute();
            }
            Event::ResetKeyswitches => self.controls.forget_keyswitches(),
            Event::Portamento(time_s) => {
                self.keyboard.board.portamento_s = mend(time_s, 0.0, MAX_GLIDE_S, 0.0)
            }
            Event::Tempo(bpm) => {
                keyboard.board.beat_s = 60.0 / mend(bpm, SLOWEST_BPM, FASTEST_BPM, USUAL_BPM)
            }
            Event::Mix { gain, pan } => {
                self.fader.asked = Mix {
                    gain: mend(gain, 0.0, MAX_GAIN, Mix::NEUTRAL.gain),
                    pan: mend(pan, -1.0, 1.0, Mix::NEUTRAL.pan),
                };
            }
            Event::Strike { target, velocity } => {
                // It has no volume of its own, and must not be raised by that of the notes.
                let raised = self.keyboard.shared_gain.0.max(1.0);
                let velocity = unit(velocity) / libm::sqrtf(raised);
                self.sound(level, |model, context| {
                    model.strike(context, target, velocity)
                });
            }
        }
    }

    /// Whether `event` releases a key that already sounds. That press is older than any that waits for its strum.
    fn is_down(&self, event: Event, id: NoteId) -> bool {
        let (Event::NoteOff(note) | Event::Release { note, .. }) = event else {
            return false;
        };
        self.keyboard.is_pressed(note, id) && !self.strummer.will_release(note, id)
    }

    fn release(&mut self, note: Note, id: NoteId, velocity: f32) {
        self.controls.lift_switch(note.key);
        self.keyboard.release(note, id, unit(velocity));
    }

    fn note_on(&mut self, level: Level, note: Note, press: KeyDown) {
        if press.velocity == 0.0 {
            return self.send(level, Event::NoteOff(note), press.id);
        }
        if self.controls.switch(note.key) {
            return;
        }
        if self.controls.now.is_on(Param::Strum)
            && self.strummer.gather(note, press, self.controls.way())
        {
            return self.keep_ticking();
        }
        self.play(level, note, &press);
    }

    fn play(&mut self, level: Level, note: Note, press: &KeyDown) {
        let is_silent = self.is_silent();
        let must_drop = self
            .keyboard
            .press(note, press, &self.controls.now, is_silent);
        if must_drop {
            self.drop_sound(level);
        }
        let note = self.keyboard.newest();
        self.sound(level, |model, context| model.play(context, note));
    }

    /// Brings all to rest at once, for when it has been faded to silence. Held bows begin again.
    fn drop_sound(&mut self, level: Level) {
        self.slot.still();
        self.springs.reset();
        self.room.reset();
        self.ticks_to_live = 0;
        for slot in 0..MAX_NOTES {
            let note = self.keyboard.notes[slot];
            if note.held && note.bowed && slot != self.keyboard.newest().slot {
                self.sound(level, |model, context| model.play(context, note));
            }
        }
    }

    /// Plays a note whose velocity need not be a number.
    #[cfg(test)]
    pub fn play_unchecked(&mut self, level: Level, velocity: f32) {
        let note = Note {
            channel: 0,
            key: 72,
        };
        let press = KeyDown {
            id: NoteId::default(),
            pitch: 72.0,
            velocity,
            expression: Default::default(),
            is_strummed: false,
        };
        self.note_on(level, note, press);
    }

    /// Wakes the chosen instrument and lets `action` sound it.
    fn sound(&mut self, level: Level, action: impl FnOnce(&mut dyn Model, Context<'_>)) {
        let instrument = self.controls.now.instrument();
        let model = self.models.get_mut(instrument);
        let context = context(level, &self.controls, &self.keyboard);
        self.slot.wake(model, context);
        action(model, context);
        self.springs.unmute();
        self.room.unmute();
        self.keep_ticking();
    }

    fn keep_ticking(&mut self) {
        if self.is_silent() {
            // The ticks start with the sound, so that it is the same wherever it falls in time.
            self.until_tick = TICK;
            self.springs.settle(&self.controls.now);
            self.room.settle(&self.controls.now);
            self.fader
                .settle(&self.controls.now, self.keyboard.shared_gain.heard());
        }
        self.ticks_to_live = DRAIN_TICKS;
    }

    pub fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        left.fill(0.0);
        right.fill(0.0);
        let mut done = 0;
        while done < left.len() && !self.is_silent() {
            let end = left.len().min(done + self.until_tick);
            let left = &mut left[done..end];
            let right = &mut right[done..end];
            let model = self.models.get_mut(self.controls.now.instrument());
            let mut is_healthy = self.slot.render(model, level, left, right);
            let start = TICK - self.until_tick;
            is_healthy &= self.springs.render(start, left, right);
            is_healthy &= self.room.render(start, left, right);
            self.failures = self.failures.saturating_add(u32::from(!is_healthy));
            self.fader.process(left, right);
            self.until_tick -= end - done;
            done = end;
            if self.until_tick == 0 {
                self.tick(level);
            }
        }
    }

    fn tick(&mut self, level: Level) {
        self.until_tick = TICK;
        self.controls.tick();
        self.keyboard.tick(&self.controls.now);
        self.fader
            .tick(&self.controls.now, self.keyboard.shared_gain.heard());
        self.slot.tick(
            self.models.get_mut(self.controls.now.instrument()),
            context(level, &self.controls, &self.keyboard),
        );
        self.springs.tick(level, &self.controls.now);
        self.room.tick(level, &self.controls.now);
        self.strum(level);
        let is_played = self.slot.is_awake() || self.strummer.is_busy();
        self.ticks_to_live = if is_played || self.springs.is_awake() || self.room.is_awake() {
            DRAIN_TICKS
        } else {
            self.ticks_to_live - 1
        };
        if self.is_silent() {
            self.keyboard.rest();
            self.strummer = Zeroable::zeroed();
        }
    }

    fn strum(&mut self, level: Level) {
        self.strummer
            .tick(self.controls.now.thousandths(Param::Strum));
        if !self.strummer.is_busy() {
            return;
        }
        for due in self.strummer.take_due() {
            match due {
                Due::Press(note, mut press, way) => {
                    press.pitch = press.pitch.clamp(LOWEST_PITCH, HIGHEST_PITCH);
                    let present = self.controls.swap_way(way);
                    self.play(level, note, &press);
                    self.controls.swap_way(present);
                }
                Due::Release(note, id, velocity) => self.release(note, id, velocity),
            }
        }
    }

    pub fn draw(&self, scene: &mut Scene) {
        let instrument = self.controls.now.instrument();
        bytemuck::write_zeroes(scene);
        scene.instrument = instrument;
        scene.keyswitch = self.controls.now.keyswitch();
        scene.held_keys = self.keyboard.held_keys();
        if self.slot.is_awake() {
            self.models.get(instrument).draw(scene);
        } else {
            crate::instruments::draw_open_strings(&self.controls.now, scene);
        }
        if self.springs.is_awake() && instrument != Instrument::Yaybahar {
            self.springs.effect.draw(scene);
        }
    }
}
