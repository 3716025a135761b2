//! The notes whose end a CLAP host has yet to hear of. It keeps each note's modulators running
//! until `NOTE_END`.

use crate::midi::{CHANNELS, SysEx, note_id};
use crate::tuning::KEYS;
use dsp_core::{Note, NoteId};
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};

/// Every key of every channel. Only more note-ons than this in one block would go unanswered.
const CAPACITY: usize = CHANNELS as usize * KEYS;

struct Voice {
    id: VoiceID,
    note: Note,
}

/// It never grows, so it never allocates.
pub struct Voices(Vec<Voice>);

impl Voices {
    pub fn new() -> Self {
        Self(Vec::with_capacity(CAPACITY))
    }

    /// Notes the voice that `message` starts, if any.
    pub fn hear(&mut self, message: &NoteEvent<SysEx>) {
        let &NoteEvent::NoteOn {
            voice_id: id,
            channel,
            key: Key::Number(key),
            ..
        } = message
        else {
            return;
        };
        let channel = channel.number().unwrap_or(0);
        let note = Note { channel, key };
        // Without an id of its own, the end of the earlier voice would name this one too.
        self.0
            .retain(|old| old.note != note || (old.id != id && !old.id.is_wildcard()));
        if self.0.len() < CAPACITY {
            self.0.push(Voice { id, note });
        }
    }

    /// Sends the end of each voice that is over, and forgets it.
    pub fn report_ends(
        &mut self,
        mut is_sounding: impl FnMut(Note, NoteId) -> bool,
        mut send: impl FnMut(NoteEvent<SysEx>),
    ) {
        self.0.retain(|voice| {
            let goes_on = is_sounding(voice.note, note_id(voice.id.id().unwrap_or(-1)));
            if !goes_on {
                send(NoteEvent::VoiceTerminated {
                    timing: 0,
                    voice_id: voice.id,
                    channel: Channel::Number(voice.note.channel),
                    key: Key::Number(voice.note.key),
                });
            }
            goes_on
        });
    }
}
