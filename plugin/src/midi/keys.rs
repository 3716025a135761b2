//! Presses, releases and chokes.
//!
//! A note waits for the end of its instant. Hosts send its first expressions after it, and it should
//! start at those values rather than slide there. And every release of the instant then comes
//! before it, in whatever order they were sent.

use super::address::Address;
use super::press::Press;
use super::{Engine, NOTE_CAPACITY, Translator};
use dsp_core::{Event, Note};
use nice_plug::midi::VoiceID;

/// This instant's releases that have found no press. Each may be that of a note of no length, sorted
/// ahead of its note-on. It never grows, so it never allocates.
pub(super) struct EarlyReleases(Vec<(Address, f32)>);

impl EarlyReleases {
    pub fn new() -> Self {
        Self(Vec::with_capacity(NOTE_CAPACITY))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    fn add(&mut self, address: Address, velocity: f32) {
        if !self.is_sweep() {
            self.0.push((address, velocity));
        }
    }

    /// Whether they are so many that a host is just lifting every key, as some do before they play.
    fn is_sweep(&self) -> bool {
        self.0.len() == NOTE_CAPACITY
    }
}

impl Translator {
    /// Obeys `note` if it is a keyswitch, and tells whether it was. It does not wait, so it governs
    /// the notes of its own instant.
    pub(super) fn switch(&mut self, note: Note, engine: &mut Engine) -> bool {
        if self.settings.keyswitch_name(note.key).is_none() {
            return false;
        }
        self.switched = Some(note.channel);
        engine.send(Event::NoteOn {
            note,
            pitch: note.key.into(),
            velocity: 1.0,
            expression: Default::default(),
        });
        true
    }

    pub(super) fn press(
        &mut self,
        note: Note,
        id: VoiceID,
        velocity: f32,
        scale_pitch: f32,
        detune_st: f32,
        engine: &mut Engine,
    ) {
        let offset_st = detune_st + self.channels.transposition_st(note.channel);
        if self.presses.would_drop_waiting() {
            self.start_notes(engine);
        }
        let press = Press::new(note, id, velocity, scale_pitch, offset_st);
        self.presses.add(press, engine);
    }

    pub(super) fn release(&mut self, address: Address, velocity: f32, engine: &mut Engine) {
        let presses = &mut self.presses;
        if !address.is_specific() {
            let down = presses.at(address).filter(|press| press.is_down());
            return down.for_each(|press| press.release(velocity, engine));
        }
        let has_found = presses.release_oldest(address, false, velocity, engine)
            || presses.settle(address)
            || presses.release_oldest(address, true, velocity, engine);
        if !has_found {
            self.early_releases.add(address, velocity);
        }
    }

    pub(super) fn choke(&mut self, address: Address, engine: &mut Engine) {
        if self.presses.at(address).any(|press| press.is_waiting()) {
            self.start_notes(engine);
        }
        self.presses
            .at(address)
            .for_each(|press| press.choke(engine));
    }

    /// Starts the notes of this instant.
    pub fn start_notes(&mut self, engine: &mut Engine) {
        if !self.early_releases.is_sweep() {
            for &(address, velocity) in &self.early_releases.0 {
                self.presses.release_oldest(address, true, velocity, engine);
            }
        }
        self.early_releases.clear();

        if !self.presses.iter_mut().any(|press| press.is_waiting()) {
            return;
        }
        self.presses.drop_replaced();
        for press in self.presses.iter_mut().filter(|press| press.is_waiting()) {
            self.panner.start_note(press.note.channel);
        }
        self.panner.update(&self.channels, engine);
        for press in self.presses.iter_mut().filter(|press| press.is_waiting()) {
            let pitch = self.retuning.pitch(press, &self.channels);
            press.start(pitch, &self.channels, engine);
        }
    }
}
