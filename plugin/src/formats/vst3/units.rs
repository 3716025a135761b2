//! The groups of parameters, which VST3 calls units. None has programs: presets are the editor's.

use super::ffi::{answer, at, utf16};
use super::instance::Instance;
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

impl IUnitInfoTrait for Instance {
    unsafe fn getUnitCount(&self) -> int32 {
        names().count() as int32
    }

    unsafe fn getUnitInfo(&self, index: int32, out: *mut UnitInfo) -> tresult {
        let info = || {
            Some(UnitInfo {
                id: index,
                parentUnitId: if index == kRootUnitId {
                    kNoParentUnitId
                } else {
                    kRootUnitId
                },
                name: utf16(at(names(), index)?),
                programListId: kNoProgramListId,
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
        _: MediaType,
        _: BusDirection,
        _: int32,
        _: int32,
        _: *mut UnitID,
    ) -> tresult {
        kResultFalse
    }

    unsafe fn getProgramListCount(&self) -> int32 {
        0
    }

    unsafe fn getProgramListInfo(&self, _: int32, _: *mut ProgramListInfo) -> tresult {
        kInvalidArgument
    }

    unsafe fn getProgramName(&self, _: ProgramListID, _: int32, _: *mut String128) -> tresult {
        kInvalidArgument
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
