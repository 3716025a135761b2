//! Each key's pitch: an MTS-ESP master's while there is one, or else that of the instance's own tuning.

use crate::midi::{CHANNELS, Engine, Message, Player};
use crate::shared::Shared;
use crate::tuning::{Client, KEYS};
use dsp_core::{Event, Note, Param, Settings};

pub(super) struct Tuner {
    client: Option<Client>,
    /// Whether a master tunes this block.
    is_led: bool,
    /// The pitch that the notes of each channel and key have.
    given: Box<[[f32; KEYS]; CHANNELS as usize]>,
}

impl Tuner {
    pub fn new(client: Option<Client>) -> Self {
        Self {
            client,
            is_led: false,
            given: Box::new([[0.0; KEYS]; CHANNELS as usize]),
        }
    }

    fn given(&mut self, note: Note) -> &mut f32 {
        &mut self.given[usize::from(note.channel % CHANNELS)][usize::from(note.key) % KEYS]
    }

    /// In semitones, where 69 is the Reference Pitch. `None` is a silent key.
    fn pitch(&self, note: Note, shared: &Shared, settings: &Settings) -> Option<f32> {
        match self.client.as_ref().filter(|_| self.is_led) {
            Some(client) => {
                let reference_hz = f64::from(settings.get(Param::ReferencePitch));
                Some((69.0 + 12.0 * (client.hz(note)? / reference_hz).log2()) as f32)
            }
            None => shared.pitch_on_root(note.key, settings.root_st()),
        }
    }

    /// Gives `player` a message. A note that it starts is `detune_st` off its key.
    pub fn play(
        &mut self,
        player: &mut Player,
        message: Message,
        detune_st: f32,
        shared: &Shared,
        settings: &Settings,
    ) {
        if let Message::NoteOn(address, _) = message
            && let Some(note) = address.note()
            && let Some(pitch) = self.pitch(note, shared, settings)
        {
            *self.given(note) = pitch;
        }
        player.take(
            message,
            |note| self.pitch(note, shared, settings),
            detune_st,
        );
    }

    /// Before each block: moves what rings to where the master now has it, or back once that has gone.
    pub fn follow(&mut self, engine: &mut Engine, shared: &Shared, settings: &Settings) {
        let has_master = self.client.as_ref().is_some_and(Client::has_master);
        let is_led = has_master && settings.get(Param::MtsEsp) > 0.0;
        if !std::mem::replace(&mut self.is_led, is_led) && !is_led {
            return;
        }
        for played in engine.notes() {
            let note = played.note;
            let Some(pitch) = self.pitch(note, shared, settings) else {
                continue;
            };
            let by_st = pitch - std::mem::replace(self.given(note), pitch);
            if by_st != 0.0 {
                for twin in engine.notes().filter(|twin| twin.note == note) {
                    engine.send_with_id(Event::Retune(note, by_st), twin.id);
                }
            }
        }
    }
}
