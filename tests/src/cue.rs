//! What a host sends.

use clack_host::events::event_types::{
    MidiEvent, MidiSysExEvent, NoteChokeEvent, NoteExpressionEvent, NoteExpressionType,
    NoteOffEvent, NoteOnEvent, ParamModEvent, ParamValueEvent,
};
use clack_host::prelude::{ClapId, EventBuffer, Pckn};

/// An event without its time.
#[derive(Clone, Copy, Debug)]
pub enum Cue {
    Midi([u8; 3]),
    SysEx(&'static [u8]),
    NoteOn(Pckn, f64),
    NoteOff(Pckn),
    Choke(Pckn),
    Expression(Pckn, NoteExpressionType, f64),
    Value(ClapId, f64),
    Modulation(ClapId, f64),
}

impl Cue {
    pub(crate) fn add_to(self, events: &mut EventBuffer, frame: u32) {
        match self {
            Self::Midi(bytes) => events.push(&MidiEvent::new(frame, 0, bytes)),
            // SAFETY: the bytes are static, so they outlive the event.
            #[allow(unsafe_code)]
            Self::SysEx(bytes) => events.push(&unsafe { MidiSysExEvent::new(frame, 0, bytes) }),
            Self::NoteOn(note, velocity) => events.push(&NoteOnEvent::new(frame, note, velocity)),
            Self::NoteOff(note) => events.push(&NoteOffEvent::new(frame, note, 0.0)),
            Self::Choke(note) => events.push(&NoteChokeEvent::new(frame, note)),
            Self::Expression(note, kind, value) => {
                events.push(&NoteExpressionEvent::new(frame, note, kind, value))
            }
            Self::Value(id, value) => {
                events.push(&ParamValueEvent::new(frame, id, Pckn::match_all(), value))
            }
            Self::Modulation(id, amount) => {
                events.push(&ParamModEvent::new(frame, id, Pckn::match_all(), amount))
            }
        }
    }
}
