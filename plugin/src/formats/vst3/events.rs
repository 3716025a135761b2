//! VST3's events as the messages that the MIDI translation takes.

use crate::midi::{Address, Message, NoteExpression, SysEx, note_id};
use vst3::Steinberg::Vst::DataEvent_::{DataTypes, DataTypes_};
use vst3::Steinberg::Vst::Event;
use vst3::Steinberg::Vst::Event_::EventTypes_;

const NOTE_ON: u16 = EventTypes_::kNoteOnEvent as u16;
const NOTE_OFF: u16 = EventTypes_::kNoteOffEvent as u16;
const POLY_PRESSURE: u16 = EventTypes_::kPolyPressureEvent as u16;
const EXPRESSION: u16 = EventTypes_::kNoteExpressionValueEvent as u16;
const DATA: u16 = EventTypes_::kDataEvent as u16;

/// VST3 has no wildcards, but a number out of range is taken for one.
fn address(id: i32, channel: i16, key: i16) -> Address {
    Address {
        id: note_id(id),
        channel: u8::try_from(channel).ok().filter(|&channel| channel < 16),
        key: u8::try_from(key).ok().filter(|&key| key < 128),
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
            Some(Message::NoteOn(
                address(on.noteId, on.channel, on.pitch),
                on.velocity,
            ))
        }
        NOTE_OFF => {
            // SAFETY: likewise.
            let off = unsafe { event.__field0.noteOff };
            Some(Message::NoteOff(
                address(off.noteId, off.channel, off.pitch),
                off.velocity,
            ))
        }
        POLY_PRESSURE => {
            // SAFETY: likewise.
            let pressure = unsafe { event.__field0.polyPressure };
            let address = address(pressure.noteId, pressure.channel, pressure.pitch);
            Some(Message::Express(
                address,
                NoteExpression::Pressure,
                pressure.pressure,
            ))
        }
        EXPRESSION => {
            // SAFETY: likewise.
            let change = unsafe { event.__field0.noteExpressionValue };
            let part = NoteExpression::with_id(change.typeId).filter(|_| change.noteId != -1)?;
            let address = address(change.noteId, -1, -1);
            Some(Message::Express(
                address,
                part,
                part.plain(change.value as f32),
            ))
        }
        DATA => {
            // SAFETY: likewise.
            let data = unsafe { event.__field0.data };
            if data.r#type as DataTypes != DataTypes_::kMidiSysEx || data.bytes.is_null() {
                return None;
            }
            // SAFETY: the caller's promise.
            let bytes = unsafe { std::slice::from_raw_parts(data.bytes, data.size as usize) };
            SysEx::parse(bytes).map(Message::SysEx)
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
