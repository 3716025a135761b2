//! nice-plug's events as the messages that the MIDI translation takes.

use crate::midi::{Address, Message, NoteExpression, SysEx, note_id};
use nice_plug::midi::sysex::SysExMessage;
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};

/// That of MIDI's softest note.
const SOFTEST_VELOCITY: f32 = 1.0 / 127.0;

fn address(id: VoiceID, channel: Channel, key: Key) -> Address {
    Address {
        id: note_id(id.id().unwrap_or(-1)),
        channel: channel.number(),
        key: key.number(),
    }
}

/// The message for `event`, if it is of a kind that the instrument heeds.
#[rustfmt::skip]
pub fn message(event: NoteEvent<SysEx>) -> Option<Message> {
    use NoteEvent::*;
    use NoteExpression::*;
    let express = |id, channel, key, part, value| Message::Express(address(id, channel, key), part, value);
    Some(match event {
        // In CLAP, a note-on of velocity 0 is a note-on. MIDI's comes here as a note-off already.
        NoteOn { voice_id, channel, key, velocity: 0.0, .. } => Message::NoteOn(address(voice_id, channel, key), SOFTEST_VELOCITY),
        NoteOn { voice_id, channel, key, velocity, .. } => Message::NoteOn(address(voice_id, channel, key), velocity),
        NoteOff { voice_id, channel, key, velocity, .. } => Message::NoteOff(address(voice_id, channel, key), velocity),
        Choke { voice_id, channel, key, .. } => Message::Choke(address(voice_id, channel, key)),
        PolyVolume { voice_id, channel, key, gain, .. } => express(voice_id, channel, key, Volume, gain),
        PolyTuning { voice_id, channel, key, tuning, .. } => express(voice_id, channel, key, Tuning, tuning),
        PolyVibrato { voice_id, channel, key, vibrato, .. } => express(voice_id, channel, key, Vibrato, vibrato),
        PolyExpression { voice_id, channel, key, expression, .. } => express(voice_id, channel, key, Dynamics, expression),
        PolyBrightness { voice_id, channel, key, brightness, .. } => express(voice_id, channel, key, Brightness, brightness),
        PolyPressure { voice_id, channel, key, pressure, .. } => express(voice_id, channel, key, Pressure, pressure),
        MidiPitchBend { channel, value, .. } => Message::Bend { channel, value },
        MidiChannelPressure { channel, pressure, .. } => Message::Pressure { channel, value: pressure },
        MidiCC { channel, cc, value, .. } => Message::Controller { channel, number: cc, value },
        MidiProgramChange { program, .. } => Message::Program(program),
        MidiSysEx { message, .. } => Message::SysEx(message),
        _ => return None,
    })
}

impl SysExMessage for SysEx {
    /// None is ever sent.
    type Buffer = [u8; 0];

    fn from_buffer(buffer: &[u8]) -> Option<Self> {
        Self::parse(buffer.strip_prefix(&[0xf0])?)
    }

    fn as_buffer(&self) -> (Self::Buffer, usize) {
        ([], 0)
    }
}
