//! Keys and pedals: which notes are held. It writes the table of notes that the instruments read.

use super::event::Expression;
use super::key::{Common, Key};
use super::pedals::{Pedalboard, is_same_channel};
use super::presses::Presses;
use crate::TICK_S;
use crate::params::{Param, Settings};
use crate::player::{
    MAX_NOTES, Note, NoteHandle, NoteState, NoteTable, PEDAL_DOWN, Slide, weakest,
};
use bytemuck::Zeroable;
use core::f32::consts::TAU;

/// The full vibrato, each way: a wide one on a cello.
const VIBRATO_ST: f32 = 0.5;
/// The least share of its velocity that a note keeps beside one with more dynamics: 24 dB down.
const LEAST_SHARE: f32 = 0.25;
/// A pedal that comes this soon after a note was let go holds it as if it had come first, so
/// that a bow goes on. A later one only lifts the damper.
const LATE_PEDAL_S: f32 = 0.06;

#[derive(Zeroable)]
pub(super) struct Keyboard {
    pub notes: NoteTable,
    /// One for each slot of that table.
    keys: [Key; MAX_NOTES],
    pedals: Pedalboard,
    /// The newest note's serial number, and its slot.
    serial: u64,
    newest: usize,
    /// The note whose dynamics set the level: the newest, unless one with more was held as it began.
    /// Once it is released, a held note whose dynamics move takes over.
    lead: usize,
    /// In turns.
    vibrato_phase: f32,
    pub portamento_s: f32,
}

impl Keyboard {
    pub fn press(
        &mut self,
        name: Note,
        pitch: f32,
        velocity: f32,
        expression: Expression,
        settings: &Settings,
    ) -> NoteHandle {
        let glide = self.glide_to(pitch, settings);
        // A repeated key takes its own slot again, so that its earlier string counts as released.
        let own = self.find(name);
        let slot = own.unwrap_or_else(|| weakest(self.notes.iter().enumerate()));
        let mut presses = own.map_or_else(Presses::default, |slot| self.keys[slot].presses);
        presses.press(self.notes[slot].age_s);

        let lead_dynamics = self.keys[self.lead].expression.dynamics;
        if !self.notes[self.lead].held || lead_dynamics <= expression.dynamics {
            self.lead = slot;
        }
        self.serial += 1;
        self.newest = slot;
        self.keys[slot] = Key::new(presses, pitch, expression, glide);
        let key_pitch = pitch + settings.reference_st();
        let pedals = self.pedals.of(name.channel);
        self.notes[slot] = NoteState {
            name,
            serial: self.serial,
            held: true,
            pressed: true,
            caught: own.is_some() && self.notes[slot].caught,
            pedal: pedals.sustain,
            soft: pedals.soft,
            choked: false,
            age_s: 0.0,
            key_pitch,
            pitch: key_pitch + glide.offset_st() + expression.bend,
            velocity,
            release_velocity: 0.0,
            pressure: expression.pressure,
            timbre: expression.timbre,
            dynamics: expression.dynamics,
            gain: 1.0,
        };
        NoteHandle::new(slot, &self.notes)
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

    pub fn release(&mut self, name: Note, velocity: f32) {
        if let Some(slot) = self.find(name)
            && self.keys[slot].presses.release(self.notes[slot].age_s)
        {
            self.lift(slot);
            if !self.notes[slot].held {
                self.notes[slot].release_velocity = velocity;
            }
        }
    }

    pub fn choke(&mut self, name: Note) {
        if let Some(slot) = self.find(name) {
            self.lift(slot);
            self.notes[slot].held = false;
            self.notes[slot].caught = false;
            self.notes[slot].choked = true;
        }
    }

    pub fn express(&mut self, name: Note, expression: Expression) {
        if let Some(slot) = self.find(name) {
            let dynamics_move = expression.dynamics != self.keys[slot].expression.dynamics;
            if dynamics_move && self.notes[slot].held && !self.notes[self.lead].held {
                self.lead = slot;
            }
            self.keys[slot].expression = expression;
        }
    }

    /// Moves the sustain pedal of `channel` to `depth`.
    pub fn sustain(&mut self, channel: u8, depth: f32) {
        self.pedals.of_mut(channel).sustain = depth;
        for (note, key) in self.notes.iter_mut().zip(&mut self.keys) {
            if note.is_keyed() && !note.choked && is_same_channel(note.name.channel, channel) {
                if note.held {
                    key.let_go_at_s = note.age_s;
                }
                let is_in_time = note.age_s - key.let_go_at_s < LATE_PEDAL_S;
                note.pedal = depth;
                note.held = note.pressed || note.caught || (depth >= PEDAL_DOWN && is_in_time);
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
                if note.held {
                    key.let_go_at_s = note.age_s;
                }
                note.caught = down && note.pressed;
                note.held &= note.pressed || note.pedal >= PEDAL_DOWN;
            }
        }
    }

    pub fn soft(&mut self, channel: u8, depth: f32) {
        self.pedals.of_mut(channel).soft = depth;
    }

    pub fn release_channel(&mut self, channel: u8) {
        for slot in 0..MAX_NOTES {
            if self.notes[slot].name.channel == channel {
                self.lift(slot);
            }
        }
    }

    /// Ends every note. The pedals stay as they are.
    pub fn forget(&mut self) {
        self.notes = Zeroable::zeroed();
        self.keys.iter_mut().for_each(|key| key.presses.clear());
    }

    /// Called when all sound has died. It lets go of keys in doubt, and restarts the vibrato so that
    /// the next phrase always sounds the same.
    pub fn rest(&mut self) {
        self.vibrato_phase = 0.0;
        for slot in 0..MAX_NOTES {
            if self.keys[slot].presses.is_in_doubt() {
                self.give_up(slot);
            }
        }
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
        self.find(name).is_some_and(|slot| self.notes[slot].held)
    }

    /// Bit `n` is set while key `n` is held.
    pub fn held_keys(&self) -> u128 {
        let held = self.notes.iter().filter(|note| note.held);
        held.fold(0, |bits, note| bits | 1 << (note.name.key % 128))
    }

    /// The dynamics of the leading note, even after it is forgotten.
    pub fn dynamics(&self) -> f32 {
        if self.serial == 0 {
            1.0
        } else {
            self.keys[self.lead].dynamics.value()
        }
    }

    /// For an instrument whose level follows the leading note's dynamics: a new note with less
    /// dynamics cannot turn that level down, so its velocity is lowered instead.
    pub fn soften_newest(&mut self) -> NoteHandle {
        if self.newest != self.lead {
            let own = self.keys[self.newest].expression.dynamics;
            let lead = self.keys[self.lead].expression.dynamics;
            self.notes[self.newest].velocity *= (own / lead).max(LEAST_SHARE);
        }
        NoteHandle::new(self.newest, &self.notes)
    }

    /// Moves every note on by one tick.
    pub fn tick(&mut self, settings: &Settings, bowed: bool) {
        self.vibrato_phase = (self.vibrato_phase + settings.get(Param::VibratoRate) * TICK_S) % 1.0;
        let common = Common {
            reference_st: settings.reference_st(),
            vibrato_st: VIBRATO_ST * libm::sinf(TAU * self.vibrato_phase),
            bowed,
        };
        for slot in 0..MAX_NOTES {
            if !self.notes[slot].is_keyed() {
                continue;
            }
            self.keys[slot].tick(&mut self.notes[slot], &common);
            if self.keys[slot].presses.tick() {
                self.give_up(slot);
            }
        }
    }

    fn find(&self, name: Note) -> Option<usize> {
        self.notes
            .iter()
            .position(|note| note.is_keyed() && note.name == name)
    }

    fn give_up(&mut self, slot: usize) {
        self.lift(slot);
        self.keys[slot].presses.owe_release();
    }

    fn lift(&mut self, slot: usize) {
        self.keys[slot].presses.clear();
        let note = &mut self.notes[slot];
        note.pressed = false;
        if note.held {
            self.keys[slot].let_go_at_s = note.age_s;
        }
        note.held &= note.caught || note.pedal >= PEDAL_DOWN;
    }
}
