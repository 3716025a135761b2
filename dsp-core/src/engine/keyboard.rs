//! Keys and pedals: which notes are held, and where their pitch and expression stand.

use super::event::Expression;
use crate::TICK_S;
use crate::instruments::{CHORD_S, MAX_NOTES, Note, NoteHandle, NoteState, NoteTable};
use crate::math::{Smoother, smoothstep};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;
use core::f32::consts::TAU;

/// Each stage's time constant for bends and controllers: it hides 7-bit steps and feels immediate.
const EXPRESSION_S: f32 = 0.004;
/// The full vibrato, each way: a wide one on a cello.
const VIBRATO_ST: f32 = 0.5;
/// The share of that which full pressure gives to a string that is not bowed.
const PRESSURE_VIBRATO: f32 = 0.6;
/// How long a key that was pressed twice and released once waits for its second release.
const DOUBT_S: f32 = 4.0;
/// A release this soon after the second press is the end of an overlapping note, and the key very
/// likely is still down; then it waits this long.
const OVERLAP_S: f32 = 0.25;
const TRUST_S: f32 = 30.0;
/// Where a release may have been lost, a later one must come sooner than a finger can tap to count so.
const CLOSE_OVERLAP_S: f32 = 0.06;
/// The least share of its velocity that a note keeps beside one with more dynamics: 24 dB down.
const LEAST_SHARE: f32 = 0.25;

/// The engine's own record of a note.
#[derive(Clone, Copy, Zeroable)]
struct Key {
    note: Note,
    /// Presses that still await their release.
    presses: u8,
    /// Time left before it counts as released; zero while nothing is in doubt.
    doubt_s: f32,
    /// Whether a press was given up on, whose release may yet come.
    owed: bool,
    /// A release this soon after this press ends an earlier note.
    overlap_s: f32,
    /// The pitch that was asked for, before the Reference Pitch.
    pitch: f32,
    expression: Expression,
    /// Bend, vibrato, pressure, timbre and dynamics.
    smoothed: [Smoother; 5],
    /// Where the glide starts, relative to the note, and how long it takes.
    glide_st: f32,
    glide_s: f32,
}

#[derive(Zeroable)]
pub(super) struct Keyboard {
    pub touches: NoteTable,
    keys: [Key; MAX_NOTES],
    /// Bit `n` is the pedal of channel `n`.
    pedals: u16,
    serial: u64,
    newest: usize,
    /// The note whose dynamics set the level: the newest, unless one with more was held as it began.
    /// Once it is released, a held note whose dynamics move takes over.
    lead: usize,
    /// In turns.
    vibrato_phase: f32,
    pub portamento_s: f32,
}

fn channel_bit(channel: u8) -> u16 {
    1 << (channel % 16)
}

fn values(expression: &Expression) -> [f32; 5] {
    [
        expression.bend,
        expression.vibrato,
        expression.pressure,
        expression.timbre,
        expression.dynamics,
    ]
}

impl Keyboard {
    pub fn press(
        &mut self,
        note: Note,
        pitch: f32,
        velocity: f32,
        expression: Expression,
        settings: &Settings,
    ) -> NoteHandle {
        let glide_s = if self.portamento_s > 0.0 {
            self.portamento_s
        } else {
            0.001 * settings.get(Param::Glide)
        };
        let glides = glide_s > 0.0 && self.serial > 0;
        let glide_st = if glides {
            self.keys[self.newest].pitch - pitch
        } else {
            0.0
        };

        // A repeated key takes its own slot again, so that its earlier string counts as released.
        let own = self.find(note);
        let presses = own
            .map_or(0, |slot| self.keys[slot].presses)
            .saturating_add(1);
        let slot = own
            .or_else(|| {
                (0..MAX_NOTES).min_by_key(|&slot| NoteHandle::new(slot, &self.touches).claim())
            })
            .unwrap_or(0);

        let owed = own.is_some() && self.keys[slot].owed;
        let overlap_s = match self.touches[slot].age_s {
            ..CHORD_S => 0.0,
            _ if owed || self.keys[slot].doubt_s > 0.0 => CLOSE_OVERLAP_S,
            _ => OVERLAP_S,
        };
        if !self.touches[self.lead].held
            || self.keys[self.lead].expression.dynamics <= expression.dynamics
        {
            self.lead = slot;
        }

        self.serial += 1;
        self.newest = slot;
        let smoothed = values(&expression).map(Smoother::at);
        self.keys[slot] = Key {
            note,
            presses,
            doubt_s: 0.0,
            owed,
            overlap_s,
            pitch,
            expression,
            smoothed,
            glide_st,
            glide_s,
        };
        let key_pitch = pitch + settings.reference_st();
        self.touches[slot] = NoteState {
            note,
            serial: self.serial,
            held: true,
            pressed: true,
            choked: false,
            age_s: 0.0,
            key_pitch,
            pitch: key_pitch + glide_st + expression.bend,
            velocity,
            pressure: expression.pressure,
            timbre: expression.timbre,
            dynamics: expression.dynamics,
        };
        NoteHandle::new(slot, &self.touches)
    }

    pub fn release(&mut self, note: Note) {
        let Some(slot) = self.find(note) else { return };
        let key = &mut self.keys[slot];
        let overlaps = self.touches[slot].age_s < key.overlap_s;
        if key.presses > 1 || (key.presses == 1 && key.owed && overlaps) {
            key.presses = (key.presses - 1).max(1);
            key.owed = false;
            key.doubt_s = if overlaps { TRUST_S } else { DOUBT_S };
        } else {
            self.lift(slot);
        }
    }

    pub fn choke(&mut self, note: Note) {
        if let Some(slot) = self.find(note) {
            self.lift(slot);
            self.touches[slot].held = false;
            self.touches[slot].choked = true;
        }
    }

    pub fn express(&mut self, note: Note, expression: Expression) {
        if let Some(slot) = self.find(note) {
            let is_ridden = self.touches[slot].held
                && expression.dynamics != self.keys[slot].expression.dynamics;
            if is_ridden && !self.touches[self.lead].held {
                self.lead = slot;
            }
            self.keys[slot].expression = expression;
        }
    }

    pub fn pedal(&mut self, channel: u8, down: bool) {
        let bit = channel_bit(channel);
        self.pedals = if down {
            self.pedals | bit
        } else {
            self.pedals & !bit
        };
        for (key, touch) in self.keys.iter().zip(&mut self.touches) {
            if !down && channel_bit(key.note.channel) == bit {
                touch.held = touch.pressed;
            }
        }
    }

    pub fn release_channel(&mut self, channel: u8) {
        for slot in 0..MAX_NOTES {
            if self.keys[slot].note.channel == channel {
                self.lift(slot);
            }
        }
    }

    /// Ends every note. The pedals stay where the feet are.
    pub fn forget(&mut self) {
        self.touches = Zeroable::zeroed();
        self.keys
            .iter_mut()
            .for_each(|key| (key.presses, key.doubt_s) = (0, 0.0));
    }

    /// All sound has died, and with it any note in doubt. The next phrase starts its vibrato afresh,
    /// so that it always sounds the same.
    pub fn rest(&mut self) {
        self.vibrato_phase = 0.0;
        for slot in 0..MAX_NOTES {
            if self.keys[slot].doubt_s > 0.0 {
                self.give_up(slot);
            }
        }
    }

    pub fn any_pedal(&self) -> bool {
        self.pedals != 0
    }

    /// Whether a key or a pedal holds `note`.
    pub fn holds(&self, note: Note) -> bool {
        self.find(note).is_some_and(|slot| self.touches[slot].held)
    }

    /// Bit `n` is set while key `n` is held.
    pub fn held_keys(&self) -> u128 {
        let held = self
            .keys
            .iter()
            .zip(&self.touches)
            .filter(|(_, touch)| touch.held);
        held.fold(0, |bits, (key, _)| bits | 1 << (key.note.key % 128))
    }

    /// The dynamics of the leading note, even after it is forgotten.
    pub fn dynamics(&self) -> f32 {
        if self.serial == 0 {
            1.0
        } else {
            self.keys[self.lead].smoothed[4].value()
        }
    }

    /// Where the leading note sets the level of all, the newest makes up for its own dynamics by its stroke.
    pub fn soften_newest(&mut self) -> NoteHandle {
        if self.newest != self.lead {
            let [own, lead] =
                [self.newest, self.lead].map(|slot| self.keys[slot].expression.dynamics);
            self.touches[self.newest].velocity *= (own / lead).max(LEAST_SHARE);
        }
        NoteHandle::new(self.newest, &self.touches)
    }

    /// Moves every note on by one tick.
    pub fn tick(&mut self, settings: &Settings, bowed: bool) {
        self.vibrato_phase = (self.vibrato_phase + settings.get(Param::VibratoRate) * TICK_S) % 1.0;
        let swing_st = VIBRATO_ST * libm::sinf(TAU * self.vibrato_phase);
        let reference_st = settings.reference_st();
        for slot in 0..MAX_NOTES {
            let key = &mut self.keys[slot];
            let touch = &mut self.touches[slot];
            if touch.serial == 0 {
                continue;
            }
            let targets = values(&key.expression);
            let [bend, vibrato, pressure, timbre, dynamics] = core::array::from_fn(|index| {
                key.smoothed[index].follow(targets[index], EXPRESSION_S)
            });
            touch.age_s += TICK_S;
            let glide_st = if touch.age_s < key.glide_s {
                key.glide_st * (1.0 - smoothstep(touch.age_s / key.glide_s))
            } else {
                0.0
            };
            let depth = if bowed {
                vibrato
            } else {
                vibrato.max(PRESSURE_VIBRATO * pressure)
            };
            touch.key_pitch = key.pitch + reference_st;
            touch.pitch = touch.key_pitch + glide_st + bend + depth * swing_st;
            touch.pressure = pressure;
            touch.timbre = timbre;
            touch.dynamics = dynamics;
            if key.doubt_s > 0.0 {
                key.doubt_s -= TICK_S;
                if key.doubt_s <= 0.0 {
                    self.give_up(slot);
                }
            }
        }
    }

    fn find(&self, note: Note) -> Option<usize> {
        (0..MAX_NOTES).find(|&slot| self.touches[slot].serial != 0 && self.keys[slot].note == note)
    }

    fn give_up(&mut self, slot: usize) {
        self.lift(slot);
        self.keys[slot].owed = true;
    }

    fn lift(&mut self, slot: usize) {
        let key = &mut self.keys[slot];
        let touch = &mut self.touches[slot];
        key.presses = 0;
        key.doubt_s = 0.0;
        key.owed = false;
        touch.pressed = false;
        touch.held &= self.pedals & channel_bit(key.note.channel) != 0;
    }
}
