//! Keys and pedals: which notes are held. It writes the table of notes that the instruments read.

use super::event::{Expression, NoteId};
use super::key::{Common, KeyDown, KeyState};
use super::note_volume::SILENT;
use super::pedals::{Pedalboard, is_same_channel};
use super::volume::{CommonGain, Gains, OtherNotes, Volume, tail_kept};
use crate::TICK_S;
use crate::math::power;
use crate::params::{Param, Settings};
use crate::player::{
    MAX_NOTES, Note, NoteHandle, NoteState, NoteTable, PEDAL_DOWN, Slide, weakest,
};
use bytemuck::Zeroable;
use core::f32::consts::TAU;

/// The full vibrato, each way: a wide one on a cello.
const VIBRATO_ST: f32 = 0.5;
/// At the ends of Velocity Curve, velocity goes to this power or its inverse: 64 plays as 23 or 97.
const STEEPEST_CURVE: f32 = 2.5;
/// A pedal that comes this soon after a note was let go holds it as if it had come first, so
/// that a bow goes on. A later one only lifts the damper.
const LATE_PEDAL_S: f32 = 0.06;
/// Levels within this factor differ only by rounding.
const SAME_LEVEL: f32 = 1.001;

#[derive(Zeroable)]
pub(super) struct Keyboard {
    pub notes: NoteTable,
    /// One for each slot of that table.
    keys: [KeyState; MAX_NOTES],
    pedals: Pedalboard,
    /// The newest note's serial number, and its slot.
    serial: u64,
    newest: usize,
    volume: Volume,
    /// The slot that was last looked at for a spent note.
    watched: usize,
    /// In turns.
    vibrato_phase: f32,
    pub portamento_s: f32,
}

/// The velocity that is played for a key's.
fn curved(velocity: f32, settings: &Settings) -> f32 {
    match settings.share(Param::VelocityCurve) {
        0.0 => velocity,
        curve => power(velocity, power(STEEPEST_CURVE, -curve)),
    }
}

impl Keyboard {
    pub fn press(&mut self, name: Note, press: &KeyDown, settings: &Settings) -> NoteHandle {
        let glide = self.glide_to(press.pitch, settings);
        // A repeated key takes its own slot again, so that its earlier string counts as released.
        let lifted = || self.named(name).find(|&slot| !self.notes[slot].pressed);
        let own = self.find(name, press.id).or_else(lifted);
        let slot = own.unwrap_or_else(|| weakest(self.notes.iter().enumerate()));
        let presses = own.map_or(0, |slot| self.keys[slot].presses);

        let entry = self
            .volume
            .entry(press.asked(), self.other_notes(), settings.instrument());
        let key = KeyState::new(press, presses.saturating_add(1), glide, entry);
        let old = core::mem::replace(&mut self.keys[slot], key);
        if old.volume.asked_level() > SAME_LEVEL * key.volume.asked_level() {
            self.volume.keep_tail(old.volume.level());
        }
        self.serial += 1;
        self.newest = slot;
        let key_pitch = press.pitch + settings.reference_st();
        let pedals = self.pedals.of(name.channel);
        self.notes[slot] = NoteState {
            name,
            serial: self.serial,
            held: true,
            pressed: true,
            caught: own.is_some() && self.notes[slot].caught,
            pedal: pedals.sustain,
            soft: pedals.soft,
            key_pitch,
            pitch: key_pitch + glide.offset_st() + press.expression.bend,
            velocity: curved(press.velocity, settings),
            pressure: press.expression.pressure,
            timbre: press.expression.timbre,
            dynamics: press.expression.dynamics,
            excitation: entry.excitation,
            ..NoteState::zeroed()
        };
        self.share_volume(settings, 0.0);
        NoteHandle::new(slot, &self.notes)
    }

    fn other_notes(&self) -> OtherNotes {
        let volumes = self.keys.iter().map(|key| &key.volume);
        let heard = volumes.filter(|volume| volume.may_be_heard());
        let last = &self.keys[self.newest].volume;
        OtherNotes {
            full_level: heard
                .clone()
                .map(|volume| volume.full_level())
                .fold(0.0, f32::max),
            asked_level: heard.map(|volume| volume.asked_level()).reduce(f32::max),
            last_excitation: if last.may_be_heard() {
                last.excitation
            } else {
                1.0
            },
        }
    }

    /// Whether `press` would raise the common gain from silence, and so bring back what was faded out.
    pub fn would_unmute(&self, press: &KeyDown) -> bool {
        press.asked().gain >= SILENT && self.volume.is_faded_out(self.other_notes())
    }

    /// Starts the volumes afresh, for when all sound is dropped. Held notes may yet be turned up.
    pub fn drop_tails(&mut self) {
        self.volume = Volume::default();
        for (note, key) in self.notes.iter().zip(&mut self.keys) {
            if !note.held {
                key.volume.end();
            }
        }
    }

    /// The note in `slot`, if it is an earlier one that must begin again after all sound was dropped.
    /// One that was struck and then faded out stays away.
    pub fn resumed(&self, slot: usize, is_bowed: bool) -> Option<NoteHandle> {
        let volume = &self.keys[slot].volume;
        let is_wanted = volume.is_live() && (is_bowed || volume.is_unheard);
        let is_resumed = is_wanted && self.notes[slot].held && slot != self.newest;
        is_resumed.then(|| NoteHandle::new(slot, &self.notes))
    }

    /// The glide from the note before to one at `pitch`.
    fn glide_to(&self, pitch: f32, settings: &Settings) -> Slide {
        if self.serial == 0 {
            return Slide::default();
        }
        let length_s = if self.portamento_s > 0.0 {
            self.portamento_s
        } else {
            settings.thousandths(Param::Glide)
        };
        Slide::new(self.keys[self.newest].pitch - pitch, length_s)
    }

    /// Ends one press of the note. The key is up once none is left.
    pub fn release(&mut self, name: Note, id: NoteId, velocity: f32) {
        let Some(slot) = self.find(name, id) else {
            return;
        };
        if self.keys[slot].presses > 1 {
            self.keys[slot].presses -= 1;
            return;
        }
        self.lift(slot);
        if !self.notes[slot].held {
            self.notes[slot].release_velocity = velocity;
        }
    }

    pub fn choke(&mut self, name: Note, id: NoteId) {
        if let Some(slot) = self.find(name, id) {
            self.lift(slot);
            self.notes[slot].held = false;
            self.notes[slot].caught = false;
            self.notes[slot].choked = true;
        }
    }

    pub fn express(&mut self, name: Note, id: NoteId, expression: Expression) {
        if let Some(slot) = self.find(name, id) {
            self.keys[slot].express(expression);
        }
    }

    /// Moves the sustain pedal of `channel` to `depth`.
    pub fn sustain(&mut self, channel: u8, depth: f32) {
        self.pedals.of_mut(channel).sustain = depth;
        for (note, key) in self.notes.iter_mut().zip(&mut self.keys) {
            if note.is_keyed() && !note.choked && is_same_channel(note.name.channel, channel) {
                let is_in_time = note.held || note.age_s - key.let_go_at_s < LATE_PEDAL_S;
                let is_pedalled = depth >= PEDAL_DOWN && is_in_time;
                note.pedal = depth;
                key.hold(note, note.pressed || note.caught || is_pedalled);
            }
        }
    }

    /// As it goes down, the sostenuto pedal catches the dampers of the keys that are down.
    pub fn sostenuto(&mut self, channel: u8, down: bool) {
        if core::mem::replace(&mut self.pedals.of_mut(channel).sostenuto, down) == down {
            return;
        }
        for (note, key) in self.notes.iter_mut().zip(&mut self.keys) {
            if is_same_channel(note.name.channel, channel) {
                note.caught = down && note.pressed;
                key.hold(note, is_still_held(note));
            }
        }
    }

    pub fn soft(&mut self, channel: u8, depth: f32) {
        self.pedals.of_mut(channel).soft = depth;
    }

    pub fn release_channel(&mut self, channel: u8) {
        for slot in 0..MAX_NOTES {
            if is_same_channel(self.notes[slot].name.channel, channel) {
                self.lift(slot);
            }
        }
    }

    /// Ends every note. The pedals stay as they are.
    pub fn forget(&mut self) {
        self.notes = Zeroable::zeroed();
        self.keys.iter_mut().for_each(|key| key.volume.end());
    }

    /// Called when all sound has died, so that the next phrase always sounds the same.
    pub fn rest(&mut self) {
        self.vibrato_phase = 0.0;
        self.volume = Volume::default();
        self.watched = 0;
        self.keys.iter_mut().for_each(|key| key.volume.end());
    }

    /// Notes do not age in silence, so a pedal that comes then must count as late for them all.
    pub fn make_pedal_late(&mut self) {
        self.keys
            .iter_mut()
            .for_each(|key| key.let_go_at_s = f32::MIN);
    }

    pub fn deepest_pedal(&self) -> f32 {
        self.pedals.deepest()
    }

    /// Whether a key or a pedal holds the note `name`.
    pub fn holds(&self, name: Note) -> bool {
        self.named(name).any(|slot| self.notes[slot].held)
    }

    /// Whether what sounds as `name` is another note than the one with `id`.
    pub fn is_superseded(&self, name: Note, id: NoteId) -> bool {
        match self.find(name, id) {
            Some(slot) => !self.notes[slot].held && self.holds(name),
            None => self.named(name).next().is_some(),
        }
    }

    /// Bit `n` is set while key `n` is held.
    pub fn held_keys(&self) -> u128 {
        let held = self.notes.iter().filter(|note| note.held);
        held.fold(0, |bits, note| bits | 1 << (note.name.key % 128))
    }

    /// The part of every note's gain that its string does not take.
    pub fn common_gain(&self) -> CommonGain {
        self.volume.common()
    }

    /// Moves every note on by one tick.
    pub fn tick(&mut self, settings: &Settings, bowed: bool) {
        self.vibrato_phase = (self.vibrato_phase + settings.get(Param::VibratoRate) * TICK_S) % 1.0;
        let common = Common {
            reference_st: settings.reference_st(),
            vibrato_st: VIBRATO_ST * libm::sinf(TAU * self.vibrato_phase),
            bowed,
        };
        for (note, key) in self.notes.iter_mut().zip(&mut self.keys) {
            if note.is_keyed() {
                key.tick(note, &common);
            }
        }
        self.fade_tails(tail_kept(settings.instrument(), TICK_S));
        self.share_volume(settings, TICK_S);
    }

    /// Finds the notes that are neither held nor ring. It looks at one in each call, which is cheap.
    pub fn watch(&mut self, rings: impl FnOnce(Note) -> bool) {
        self.watched = (self.watched + 1) % MAX_NOTES;
        let note = &self.notes[self.watched];
        let volume = &mut self.keys[self.watched].volume;
        if volume.is_live() && !note.held {
            volume.is_spent = !rings(note.name);
        }
    }

    /// Spent notes give way to those that sound. With none of those, their volume still governs their tail.
    fn fade_tails(&mut self, kept: f32) {
        if self.keys.iter().any(|key| key.volume.is_live()) {
            self.keys
                .iter_mut()
                .for_each(|key| key.volume.fade_tails(kept));
            self.volume.fade_tails(kept);
        }
    }

    fn share_volume(&mut self, settings: &Settings, elapsed_s: f32) {
        let heard = self.keys.iter().filter(|key| key.volume.may_be_heard());
        let gains = heard.map(|key| Gains {
            loudest: key.volume.level(),
            most_kept: key.volume.gain_kept,
        });
        let Some(gains) = gains.reduce(Gains::join) else {
            return;
        };
        self.volume.follow(gains, settings.instrument(), elapsed_s);
        for (note, key) in self.notes.iter_mut().zip(&self.keys) {
            if key.volume.is_live() {
                note.gain = self.volume.own(key.volume.level());
            }
        }
    }

    /// The slots of the notes of one channel and key.
    fn named(&self, name: Note) -> impl Iterator<Item = usize> {
        let is_named = move |note: &NoteState| note.is_keyed() && note.name == name;
        (0..MAX_NOTES).filter(move |&slot| is_named(&self.notes[slot]))
    }

    fn find(&self, name: Note, id: NoteId) -> Option<usize> {
        self.named(name).find(|&slot| self.keys[slot].id == id)
    }

    fn lift(&mut self, slot: usize) {
        let note = &mut self.notes[slot];
        note.pressed = false;
        self.keys[slot].presses = 0;
        self.keys[slot].hold(note, is_still_held(note));
    }
}

/// Whether a note that was held still is, now that its key or the sostenuto pedal has moved.
fn is_still_held(note: &NoteState) -> bool {
    note.held && (note.pressed || note.caught || note.pedal >= PEDAL_DOWN)
}
