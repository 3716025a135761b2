//! The notes that a host means.

use super::Message;
use dsp_core::{Note, NoteId};
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};

/// The engine's name for a host's note id.
pub fn note_id(id: VoiceID) -> NoteId {
    id.id().map_or_else(NoteId::default, |id| {
        NoteId(1 + u64::from(id.cast_unsigned()))
    })
}

/// Any part may be a wildcard.
#[derive(Clone, Copy)]
pub(super) struct Address {
    id: VoiceID,
    channel: Channel,
    key: Key,
}

impl Address {
    const ALL: Self = Self {
        id: VoiceID::Wildcard,
        channel: Channel::Wildcard,
        key: Key::Wildcard,
    };

    /// That of a message for single notes. Any other is for all.
    #[rustfmt::skip]
    pub fn of(message: &Message) -> Self {
        match *message {
            NoteEvent::NoteOn { voice_id: id, channel, key, .. }
            | NoteEvent::NoteOff { voice_id: id, channel, key, .. }
            | NoteEvent::Choke { voice_id: id, channel, key, .. }
            | NoteEvent::PolyTuning { voice_id: id, channel, key, .. }
            | NoteEvent::PolyPressure { voice_id: id, channel, key, .. }
            | NoteEvent::PolyBrightness { voice_id: id, channel, key, .. }
            | NoteEvent::PolyVibrato { voice_id: id, channel, key, .. }
            | NoteEvent::PolyExpression { voice_id: id, channel, key, .. }
            | NoteEvent::PolyVolume { voice_id: id, channel, key, .. } => Self { id, channel, key },
            _ => Self::ALL,
        }
    }

    /// Whether it names an id or one key, and does not sweep over many.
    pub fn is_specific(self) -> bool {
        let names_key = self.channel.number().is_some() && self.key.number().is_some();
        names_key || !self.id.is_wildcard()
    }

    pub fn matches(self, note: Note, id: VoiceID) -> bool {
        let has_id = match (self.id.id(), id.id()) {
            (Some(asked), Some(own)) => asked == own,
            // An id alone cannot mean a note that has none.
            (Some(_), None) => !self.key.is_wildcard(),
            (None, _) => true,
        };
        let has_channel = self.channel.number().is_none_or(|own| own == note.channel);
        let has_key = self.key.number().is_none_or(|own| own == note.key);
        has_id && has_channel && has_key
    }
}
