//! The table that owns every note from its start to its end, with the pedals. The instruments read it.

use super::channel::{self, CHANNELS, Channel, PEDAL_CHANGE_S};
use super::event::{NoteId, PlayedNote};
use super::key::{BendMode, KeyDown, KeyState};
use super::vibrato::Vibrato;
use super::volume::SharedGain;
use crate::TICK_S;
use crate::math::{curve, power};
use crate::params::{Param, Settings};
use crate::player::{
    CHORD_S, MAX_NOTES, Note, NoteState, NoteTable, PEDAL_DOWN, Slide, damper_contact, weakest,
};
use bytemuck::Zeroable;

/// With Glide Mode at Overlap, the factors on the time of a glide along the velocity.
const GLIDE_BY_VELOCITY: [f32; 3] = [2.0, 1.0, 0.4];
/// At the ends of Velocity Curve, velocity goes to this power or its inverse: 64 plays as 23 or 97.
const STEEPEST_CURVE: f32 = 2.5;
/// For this long after a note is let go, the fader may not take its tail down with other notes.
const TAIL_S: f32 = 2.0;

/// The velocity of every bowed note while breath replaces it. Full breath then gives a forte.
const BLOWN_VELOCITY: f32 = 0.85;

/// Where the pedals and the controllers stand, and the tempo.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Pedalboard {
    channels: [Channel; CHANNELS],
    pub portamento_s: f32,
    /// The length of a beat at the host's tempo.
    pub beat_s: f32,
}

#[derive(Zeroable)]
pub(super) struct Keyboard {
    pub notes: NoteTable,
    /// One for each slot of that table.
    keys: [KeyState; MAX_NOTES],
    pub board: Pedalboard,
    pub bend_mode: BendMode,
    /// The newest note's serial number, and its slot.
    serial: u64,
    newest: usize,
    pub shared_gain: SharedGain,
    /// In turns.
    vibrato_phase: f32,
}

/// The velocity that is played for a key's.
fn curved(velocity: f32, settings: &Settings) -> f32 {
    if settings.is_bowed() && settings.is_on(Param::Breath) {
        return BLOWN_VELOCITY;
    }
    match settings.share(Param::VelocityCurve) {
        0.0 => velocity,
        curve => power(velocity, power(STEEPEST_CURVE, -curve)),
    }
}

impl Keyboard {
    /// Forgets all notes, pedals and controllers, but not the tempo or the bend mode.
    pub fn reset(&mut self) {
        let (beat_s, bend_mode) = (self.board.beat_s, self.bend_mode);
        bytemuck::write_zeroes(self);
        self.board.beat_s = beat_s;
        self.bend_mode = bend_mode;
        self.board.channels = [Channel::default(); CHANNELS];
        self.rest();
    }

    /// Enters a note. Returns whether all sound must first be dropped, because it was faded out
    /// and this note would bring it back.
    pub fn press(
        &mut self,
        name: Note,
        press: &KeyDown,
        settings: &Settings,
        is_silent: bool,
    ) -> bool {
        let channel = self.board.channels[channel::index(name.channel)];
        let mut key = KeyState::new(press, &channel, settings);
        let velocity = curved(press.velocity, settings);
        let (last, last_key) = (self.newest(), &self.keys[self.newest]);
        let since_last_s = match last.age_s {
            _ if is_silent || !last.is_keyed() => f32::MAX,
            ..CHORD_S => last.since_last_s,
            age_s => age_s,
        };
        let keeps_to_channel = settings.is_on(Param::ChannelStrings);
        let before = self.slot_before(name, keeps_to_channel);
        let overlapped = before
            .filter(|&slot| self.is_overlapped(slot))
            .map(|slot| &self.keys[slot]);
        if !press.is_strummed {
            let before = before.map(|slot| &self.keys[slot]);
            key.glide = self.glide(before, overlapped, press.pitch, velocity, settings);
        }
        key.hand = Vibrato::new(self.serial, overlapped.map(|key| &key.hand), settings);
        if !is_silent && last.name.channel == name.channel {
            key.led_s = last_key.led_s;
        }
        // A repeated key takes its own slot again, so that its earlier string counts as released.
        let lifted = || self.named(name).find(|&slot| !self.notes[slot].pressed);
        let own = self.find(name, press.id).or_else(lifted);
        if let Some(slot) = own {
            key.presses = self.keys[slot].presses.saturating_add(1);
            key.is_caught = self.keys[slot].is_caught;
        }
        let would_unmute = self.shared_gain.would_unmute(&key.gain);
        if is_silent || would_unmute {
            self.shared_gain = SharedGain::for_first(&key.gain);
        }

        let slot = own.unwrap_or_else(|| weakest(self.notes.iter().enumerate()));
        self.make_way(name, slot, settings);
        self.serial += 1;
        self.newest = slot;
        let mut note = NoteState {
            name,
            slot,
            serial: self.serial,
            bowed: settings.is_bowed(),
            is_strummed: press.is_strummed,
            keeps_to_channel,
            soft: channel.soft,
            velocity,
            since_last_s,
            beat_s: self.board.beat_s,
            ..NoteState::zeroed()
        };
        key.update(&mut note, &channel, self.bend_mode);
        key.express(&mut note, settings.reference_st(), self.vibrato_phase);
        self.notes[slot] = note;
        self.keys[slot] = key;
        self.share_gain();
        would_unmute
    }

    pub fn newest(&self) -> NoteState {
        self.notes[self.newest % MAX_NOTES]
    }

    /// The earlier notes of the channel of `name` give way to one that comes in `slot`.
    fn make_way(&mut self, name: Note, slot: usize, settings: &Settings) {
        let is_one_string = settings.is_on(Param::ChannelStrings) && !settings.is_bowed();
        let slurs = settings.acts(Param::Legato) && settings.is_on(Param::Legato);
        for other in (0..MAX_NOTES).filter(|&other| other != slot) {
            let note = self.notes[other];
            if note.is_keyed() && note.name.channel == name.channel {
                self.keys[other].is_newest = false;
                if is_one_string && !(slurs && note.pressed) {
                    self.choke(note.name, self.keys[other].id);
                }
            }
        }
    }

    /// The slot of the note that `name` follows: the newest of all, or of its own channel.
    fn slot_before(&self, name: Note, keeps_to_channel: bool) -> Option<usize> {
        if !keeps_to_channel {
            return (self.serial != 0).then_some(self.newest % MAX_NOTES);
        }
        let own = self
            .notes
            .iter()
            .filter(|note| note.is_keyed() && note.name.channel == name.channel);
        own.max_by_key(|note| note.serial).map(|note| note.slot)
    }

    /// Whether the key in `slot` is still down, and is no part of a chord with one that comes now.
    fn is_overlapped(&self, slot: usize) -> bool {
        self.notes[slot].pressed && self.notes[slot].age_s > CHORD_S
    }

    /// The glide to a note at `pitch` from the one `before`, which may be `overlapped`.
    fn glide(
        &self,
        before: Option<&KeyState>,
        overlapped: Option<&KeyState>,
        pitch: f32,
        velocity: f32,
        settings: &Settings,
    ) -> Slide {
        let mut length_s = if self.board.portamento_s > 0.0 {
            self.board.portamento_s
        } else {
            settings.thousandths(Param::Glide)
        };
        let from = if settings.is_on(Param::GlideMode) {
            length_s *= curve(velocity, GLIDE_BY_VELOCITY);
            overlapped
        } else {
            before
        };
        from.map_or_else(Slide::default, |from| {
            Slide::new(from.pitch - pitch, length_s)
        })
    }

    /// Ends one press of the note. The key is up once none is left.
    pub fn release(&mut self, name: Note, id: NoteId, velocity: f32) {
        let Some(slot) = self.find(name, id) else {
            return;
        };
        self.keys[slot].presses = self.keys[slot].presses.saturating_sub(1);
        self.update(slot);
        if !self.notes[slot].held {
            self.notes[slot].release_velocity = velocity;
        }
    }

    pub fn choke(&mut self, name: Note, id: NoteId) {
        if let Some(slot) = self.find(name, id) {
            self.keys[slot].presses = 0;
            self.keys[slot].is_caught = false;
            self.notes[slot].choked = true;
            self.update(slot);
        }
    }

    /// Lets `change` alter the key of a note, if that is in the table.
    pub fn change_key(&mut self, name: Note, id: NoteId, change: impl FnOnce(&mut KeyState)) {
        if let Some(slot) = self.find(name, id) {
            change(&mut self.keys[slot]);
            self.update(slot);
        }
    }

    /// The same for every key of `channel`.
    pub fn change_keys(&mut self, channel: u8, change: impl Fn(&mut KeyState)) {
        for slot in 0..MAX_NOTES {
            let note = &self.notes[slot];
            if note.is_keyed() && channel::index(note.name.channel) == channel::index(channel) {
                change(&mut self.keys[slot]);
                self.update(slot);
            }
        }
    }

    /// Lets `change` move the pedals or the controllers of `channel`.
    pub fn change_channel(&mut self, channel: u8, change: impl FnOnce(&mut Channel)) {
        let state = &mut self.board.channels[channel::index(channel)];
        let was_down = state.sostenuto;
        let was_pedalled = state.sustain >= PEDAL_DOWN;
        change(state);
        if was_pedalled && state.sustain < PEDAL_DOWN {
            state.lift_s = PEDAL_CHANGE_S;
        }
        let is_down = state.sostenuto;
        // As it goes down, the sostenuto pedal catches the dampers of the keys that are down.
        self.change_keys(channel, |key| {
            key.is_caught = is_down && (key.is_caught || (!was_down && key.presses > 0));
        });
    }

    /// Ends every note. The pedals stay as they are.
    pub fn forget(&mut self) {
        self.notes = Zeroable::zeroed();
    }

    /// Called when all sound has died, so that the next phrase always sounds the same.
    pub fn rest(&mut self) {
        self.vibrato_phase = 0.0;
        self.shared_gain = SharedGain(1.0);
    }

    /// Notes do not age in silence, so those that are let go then must count as long gone.
    pub fn pass_silence(&mut self) {
        for channel in &mut self.board.channels {
            channel.lift_s = 0.0;
        }
        for key in &mut self.keys {
            key.let_go_at_s = f32::MIN;
        }
    }

    /// How firmly the deepest sustain pedal leaves a piano's dampers on the strings.
    pub fn dampers(&self) -> f32 {
        let depth = |channel: &Channel| {
            let is_changing = channel.lift_s > 0.0 && channel.sustain >= PEDAL_DOWN;
            if is_changing { 0.0 } else { channel.sustain }
        };
        damper_contact(self.board.channels.iter().map(depth).fold(0.0, f32::max))
    }

    /// Whether a key or a pedal holds the note `name`.
    pub fn holds(&self, name: Note) -> bool {
        self.named(name).any(|slot| self.notes[slot].held)
    }

    pub fn is_pressed(&self, name: Note, id: NoteId) -> bool {
        self.find(name, id)
            .is_some_and(|slot| self.notes[slot].pressed)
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

    /// The note in `slot`, if there is one.
    pub fn played(&self, slot: usize) -> Option<PlayedNote> {
        let (note, key) = (&self.notes[slot], &self.keys[slot]);
        note.is_keyed().then_some(PlayedNote {
            note: note.name,
            id: key.id,
            is_pressed: note.pressed,
            is_held: note.held,
            expression: key.own,
        })
    }

    /// Moves every note on by one tick.
    pub fn tick(&mut self, settings: &Settings) {
        self.vibrato_phase = (self.vibrato_phase + settings.get(Param::VibratoRate) * TICK_S) % 1.0;
        for channel in &mut self.board.channels {
            channel.lift_s = (channel.lift_s - TICK_S).max(0.0);
        }
        let reference_st = settings.reference_st();
        for (note, key) in self.notes.iter_mut().zip(&mut self.keys) {
            if note.is_keyed() {
                note.beat_s = self.board.beat_s;
                let channel = &self.board.channels[channel::index(note.name.channel)];
                key.tick(note, channel, settings);
                key.express(note, reference_st, self.vibrato_phase);
            }
        }
        let heard = self.notes.iter().zip(&self.keys).filter(|(note, key)| {
            let is_recent = note.age_s - key.let_go_at_s < TAIL_S || note.serial == self.serial;
            note.is_keyed() && (note.held || is_recent)
        });
        self.shared_gain.follow(heard.map(|(_, key)| &key.gain));
        self.share_gain();
    }

    /// Gives each note the part of its gain that the fader does not take.
    fn share_gain(&mut self) {
        for (note, key) in self.notes.iter_mut().zip(&self.keys) {
            note.volume = key.volume(self.shared_gain);
        }
    }

    fn update(&mut self, slot: usize) {
        let note = &mut self.notes[slot];
        let channel = &self.board.channels[channel::index(note.name.channel)];
        self.keys[slot].update(note, channel, self.bend_mode);
    }

    /// The slots of the notes of one channel and key.
    fn named(&self, name: Note) -> impl Iterator<Item = usize> {
        let is_named = move |note: &NoteState| note.is_keyed() && note.name == name;
        (0..MAX_NOTES).filter(move |&slot| is_named(&self.notes[slot]))
    }

    fn find(&self, name: Note, id: NoteId) -> Option<usize> {
        self.named(name).find(|&slot| self.keys[slot].id == id)
    }
}
