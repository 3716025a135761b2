//! What the host may ask about the note input: its controllers, expressions and keyswitches.

use super::ffi::{answer, at, guard_or, read_utf16, utf16};
use super::ids::Controller;
use super::instance::Instance;
use crate::midi::NoteExpression;
use vst3::Steinberg::Vst::NoteExpressionTypeInfo_::NoteExpressionTypeFlags_::kIsBipolar;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

/// The index of the one bus for notes. All its channels are alike.
const BUS: int32 = 0;
/// For a keyswitch that no other key stands in for, or an expression that belongs to no unit.
const NONE: int32 = -1;
const PROGRAM_CHANGE: CtrlNumber = ControllerNumbers_::kCtrlProgramChange as CtrlNumber;

impl IMidiMappingTrait for Instance {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: int32,
        channel: int16,
        number: CtrlNumber,
        out: *mut ParamID,
    ) -> tresult {
        let id = match number {
            PROGRAM_CHANGE => Controller::new(channel, 0).map(|_| self.routes.for_midi().id()),
            _ => Controller::new(channel, number).map(Controller::id),
        };
        match id.filter(|_| bus == BUS) {
            // SAFETY: the host's promise.
            Some(id) => unsafe { answer(out, || Some(id)) },
            None => kResultFalse,
        }
    }
}

impl INoteExpressionControllerTrait for Instance {
    unsafe fn getNoteExpressionCount(&self, bus: int32, _channel: int16) -> int32 {
        if bus == BUS {
            NoteExpression::ALL.len() as int32
        } else {
            0
        }
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        bus: int32,
        _channel: int16,
        index: int32,
        out: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        let info = || {
            let expression = at(NoteExpression::ALL, index).filter(|_| bus == BUS)?;
            let polarity = if expression.neutral() == 0.5 {
                kIsBipolar
            } else {
                0
            };
            Some(NoteExpressionTypeInfo {
                typeId: expression.id(),
                title: utf16(expression.title()),
                shortTitle: utf16(expression.title()),
                units: utf16(expression.unit()),
                unitId: NONE,
                valueDesc: NoteExpressionValueDescription {
                    defaultValue: expression.neutral().into(),
                    minimum: (*expression.range().start()).into(),
                    maximum: (*expression.range().end()).into(),
                    stepCount: 0,
                },
                associatedParameterId: kNoParamId,
                // None is absolute: each acts on top of the knobs and the controllers.
                flags: polarity as i32,
            })
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, info) }
    }

    unsafe fn getNoteExpressionStringByValue(
        &self,
        _bus: int32,
        _channel: int16,
        id: NoteExpressionTypeID,
        value: NoteExpressionValue,
        out: *mut String128,
    ) -> tresult {
        // SAFETY: the host's promise.
        unsafe {
            answer(out, || {
                Some(utf16(&NoteExpression::with_id(id)?.show(value as f32)))
            })
        }
    }

    unsafe fn getNoteExpressionValueByString(
        &self,
        _bus: int32,
        _channel: int16,
        id: NoteExpressionTypeID,
        text: *const TChar,
        out: *mut NoteExpressionValue,
    ) -> tresult {
        // SAFETY: the host's promise.
        unsafe {
            answer(out, || {
                Some(
                    NoteExpression::with_id(id)?
                        .parse(&read_utf16(text)?)?
                        .into(),
                )
            })
        }
    }
}

impl INoteExpressionPhysicalUIMappingTrait for Instance {
    /// The three ways in which a finger moves on an MPE controller mean what they do over MIDI.
    unsafe fn getPhysicalUIMapping(
        &self,
        bus: int32,
        _channel: int16,
        list: *mut PhysicalUIMapList,
    ) -> tresult {
        const SIDEWAYS: PhysicalUITypeID = PhysicalUITypeIDs_::kPUIXMovement as _;
        const LENGTHWAYS: PhysicalUITypeID = PhysicalUITypeIDs_::kPUIYMovement as _;
        const DOWN: PhysicalUITypeID = PhysicalUITypeIDs_::kPUIPressure as _;
        // SAFETY: the host's promise.
        let Some(list) = unsafe { list.as_ref() }.filter(|list| !list.map.is_null()) else {
            return kInvalidArgument;
        };
        if bus != BUS {
            return kResultFalse;
        }
        // SAFETY: the host's promise. The list has so many entries.
        for entry in unsafe { std::slice::from_raw_parts_mut(list.map, list.count as usize) } {
            entry.noteExpressionTypeID = match entry.physicalUITypeID {
                SIDEWAYS => NoteExpression::Tuning.id(),
                LENGTHWAYS => NoteExpression::Brightness.id(),
                DOWN => NoteExpression::Pressure.id(),
                _ => NoteExpressionTypeIDs_::kInvalidTypeID,
            };
        }
        kResultTrue
    }
}

impl Instance {
    /// Each key and name of the chosen instrument's keyswitches.
    fn keyswitches(&self, bus: int32) -> impl Iterator<Item = (u8, &'static str)> {
        let settings = self.values.keyswitches();
        let keys = if bus == BUS { 0..128 } else { 0..0 };
        keys.filter_map(move |key| Some((key, settings.keyswitch_name(key)?)))
    }
}

impl IKeyswitchControllerTrait for Instance {
    unsafe fn getKeyswitchCount(&self, bus: int32, _channel: int16) -> int32 {
        guard_or(0, || self.keyswitches(bus).count() as int32)
    }

    unsafe fn getKeyswitchInfo(
        &self,
        bus: int32,
        _channel: int16,
        index: int32,
        out: *mut KeyswitchInfo,
    ) -> tresult {
        let info = || {
            let (key, name) = at(self.keyswitches(bus), index)?;
            Some(KeyswitchInfo {
                typeId: KeyswitchTypeIDs_::kNoteOnKeyswitchTypeID as u32,
                title: utf16(name),
                shortTitle: utf16(name),
                keyswitchMin: key.into(),
                keyswitchMax: key.into(),
                keyRemapped: NONE,
                unitId: NONE,
                flags: 0,
            })
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, info) }
    }
}
