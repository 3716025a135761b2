//! VST3's events as the messages that the MIDI translation takes.

use super::expressions::Expression;
use crate::midi::{Message, SysEx};
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};
use vst3::Steinberg::Vst::DataEvent_::{DataTypes, DataTypes_};
use vst3::Steinberg::Vst::Event;
use vst3::Steinberg::Vst::Event_::EventTypes_;

const NOTE_ON: u16 = EventTypes_::kNoteOnEvent as u16;
const NOTE_OFF: u16 = EventTypes_::kNoteOffEvent as u16;
const POLY_PRESSURE: u16 = EventTypes_::kPolyPressureEvent as u16;
const EXPRESSION: u16 = EventTypes_::kNoteExpressionValueEvent as u16;
const DATA: u16 = EventTypes_::kDataEvent as u16;

/// VST3 has no wildcards, but −1 stands for a note without an id.
fn voice(id: i32) -> VoiceID {
    if id == -1 {
        VoiceID::Wildcard
    } else {
        VoiceID::ID(id)
    }
}

fn channel(number: i16) -> Channel {
    match number {
        0..16 => Channel::Number(number as u8),
        _ => Channel::Wildcard,
    }
}

fn key(number: i16) -> Key {
    match number {
        0..128 => Key::Number(number as u8),
        _ => Key::Wildcard,
    }
}

/// The message for `event`, if it is of a kind that the instrument heeds.
///
/// # Safety
/// A data event's bytes are null or valid.
pub unsafe fn message(event: &Event) -> Option<Message> {
    match event.r#type {
        NOTE_ON => {
            // SAFETY: the type says which field of the union is filled, and all are plain data.
            let on = unsafe { event.__field0.noteOn };
            Some(NoteEvent::NoteOn {
                timing: 0,
                voice_id: voice(on.noteId),
                channel: channel(on.channel),
                key: key(on.pitch),
                velocity: on.velocity,
            })
        }
        NOTE_OFF => {
            // SAFETY: likewise.
            let off = unsafe { event.__field0.noteOff };
            Some(NoteEvent::NoteOff {
                timing: 0,
                voice_id: voice(off.noteId),
                channel: channel(off.channel),
                key: key(off.pitch),
                velocity: off.velocity,
            })
        }
        POLY_PRESSURE => {
            // SAFETY: likewise.
            let pressure = unsafe { event.__field0.polyPressure };
            Some(NoteEvent::PolyPressure {
                timing: 0,
                voice_id: voice(pressure.noteId),
                channel: channel(pressure.channel),
                key: key(pressure.pitch),
                pressure: pressure.pressure,
            })
        }
        EXPRESSION => {
            // SAFETY: likewise.
            let change = unsafe { event.__field0.noteExpressionValue };
            let id = voice(change.noteId).id()?;
            Some(Expression::with_id(change.typeId)?.message(id, change.value as f32))
        }
        DATA => {
            // SAFETY: likewise.
            let data = unsafe { event.__field0.data };
            if data.r#type as DataTypes != DataTypes_::kMidiSysEx || data.bytes.is_null() {
                return None;
            }
            // SAFETY: the caller's promise.
            let bytes = unsafe { std::slice::from_raw_parts(data.bytes, data.size as usize) };
            let message = SysEx::parse(bytes)?;
            Some(NoteEvent::MidiSysEx { timing: 0, message })
        }
        _ => None,
    }
}

pub fn is_note_on(event: &Event) -> bool {
    event.r#type == NOTE_ON
}

/// How far from its key a note-on asks to sound.
pub fn detune_st(event: &Event) -> f32 {
    if !is_note_on(event) {
        return 0.0;
    }
    // SAFETY: the type says that this field of the union is filled.
    let cents = unsafe { event.__field0.noteOn.tuning };
    if cents.is_finite() {
        cents / 100.0
    } else {
        0.0
    }
}
