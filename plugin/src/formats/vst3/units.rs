//! The groups of parameters, which VST3 calls units. The root has the menu of presets, and a last unit MIDI's programs.

use super::ffi::{answer, at, utf16};
use super::instance::Instance;
use super::programs::List;
use crate::params::groups;
use dsp_core::Param;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

/// A unit's id is its place here, so the root's is 0.
fn names() -> impl Iterator<Item = &'static str> {
    ["Root"].into_iter().chain(groups().map(|(name, _)| name))
}

pub fn unit_of(param: Param) -> UnitID {
    let place = names().position(|name| name == param.spec().group);
    place.map_or(kRootUnitId, |place| place as UnitID)
}

pub fn unit_of_list(list: List) -> UnitID {
    match list {
        List::Menu => kRootUnitId,
        List::Midi => names().count() as UnitID,
    }
}

impl Instance {
    fn unit_names(&self) -> impl Iterator<Item = &'static str> {
        let own = self.routes.lists().iter().skip(1);
        names().chain(own.map(|list| list.title()))
    }
}

impl IUnitInfoTrait for Instance {
    unsafe fn getUnitCount(&self) -> int32 {
        self.unit_names().count() as int32
    }

    unsafe fn getUnitInfo(&self, index: int32, out: *mut UnitInfo) -> tresult {
        let info = || {
            let mut lists = self.routes.lists().iter();
            let list = lists.find(|&&list| unit_of_list(list) == index);
            Some(UnitInfo {
                id: index,
                parentUnitId: if index == kRootUnitId {
                    kNoParentUnitId
                } else {
                    kRootUnitId
                },
                name: utf16(at(self.unit_names(), index)?),
                programListId: list.map_or(kNoProgramListId, |list| list.id() as ProgramListID),
            })
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, info) }
    }

    unsafe fn getSelectedUnit(&self) -> UnitID {
        kRootUnitId
    }

    unsafe fn selectUnit(&self, _id: UnitID) -> tresult {
        kResultFalse
    }

    unsafe fn getUnitByBus(
        &self,
        media: MediaType,
        direction: BusDirection,
        bus: int32,
        _channel: int32,
        out: *mut UnitID,
    ) -> tresult {
        let is_input = direction == BusDirections_::kInput as i32;
        if media != MediaTypes_::kEvent as i32 || !is_input || bus != 0 {
            return kResultFalse;
        }
        // SAFETY: the host's promise.
        unsafe { answer(out, || Some(unit_of_list(self.routes.for_midi()))) }
    }

    unsafe fn getProgramListCount(&self) -> int32 {
        self.routes.lists().len() as int32
    }

    unsafe fn getProgramListInfo(&self, index: int32, out: *mut ProgramListInfo) -> tresult {
        let info = || {
            let list = at(self.routes.lists(), index)?;
            Some(ProgramListInfo {
                id: list.id() as ProgramListID,
                name: utf16(list.title()),
                programCount: list.len() as int32,
            })
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, info) }
    }

    unsafe fn getProgramName(
        &self,
        id: ProgramListID,
        index: int32,
        out: *mut String128,
    ) -> tresult {
        let name = || {
            let list = List::with_id(id as ParamID)?;
            Some(utf16(
                &list.name(usize::try_from(index).ok()?, &self.values.shared)?,
            ))
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, name) }
    }

    unsafe fn getProgramInfo(
        &self,
        _: ProgramListID,
        _: int32,
        _: Vst::CString,
        _: *mut String128,
    ) -> tresult {
        kInvalidArgument
    }

    unsafe fn hasProgramPitchNames(&self, _: ProgramListID, _: int32) -> tresult {
        kResultFalse
    }

    unsafe fn getProgramPitchName(
        &self,
        _: ProgramListID,
        _: int32,
        _: int16,
        _: *mut String128,
    ) -> tresult {
        kInvalidArgument
    }

    unsafe fn setUnitProgramData(&self, _: int32, _: int32, _: *mut IBStream) -> tresult {
        kInvalidArgument
    }
}
