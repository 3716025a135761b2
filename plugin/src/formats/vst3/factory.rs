//! What a host's scan learns, and how it creates an instance.

use super::ffi::{answer, guard, utf8, utf16};
use super::instance::Instance;
use crate::formats::{NAME, VENDOR, VERSION};
use std::ffi::c_void;
use std::ptr;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper, uid};

/// "TautlineStrings1". Projects find the plugin by it, so it never changes.
const CLASS_ID: TUID = uid(0x5461_7574, 0x6C69_6E65, 0x5374_7269, 0x6E67_7331);
const CATEGORY: &str = "Audio Module Class";
const SUBCATEGORIES: &str = "Instrument|Synth|Stereo";
/// The version of the specification that has every interface in use.
const SDK_VERSION: &str = "VST 3.7.0";
const MANY_INSTANCES: i32 = PClassInfo_::ClassCardinality_::kManyInstances as i32;
const CLASS_FLAGS: u32 = Vst::ComponentFlags_::kSimpleModeSupported as u32;

pub struct Factory;

impl Class for Factory {
    type Interfaces = (IPluginFactory3,);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, out: *mut PFactoryInfo) -> tresult {
        let info = PFactoryInfo {
            vendor: utf8(VENDOR),
            url: utf8(""),
            email: utf8(""),
            flags: PFactoryInfo_::FactoryFlags_::kUnicode as i32,
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, || Some(info)) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, out: *mut PClassInfo) -> tresult {
        let info = PClassInfo {
            cid: CLASS_ID,
            cardinality: MANY_INSTANCES,
            category: utf8(CATEGORY),
            name: utf8(NAME),
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, || (index == 0).then_some(info)) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        out: *mut *mut c_void,
    ) -> tresult {
        if class.is_null() || interface.is_null() || out.is_null() {
            return kInvalidArgument;
        }
        // SAFETY: the host's promise. Both ids are of 16 bytes, though their type is that of text.
        guard(|| unsafe {
            out.write(ptr::null_mut());
            if class.cast::<TUID>().read() != CLASS_ID {
                return kNoInterface;
            }
            let instance = ComWrapper::new(Instance::new());
            let Some(unknown) = instance.as_com_ref::<FUnknown>() else {
                return kInternalError;
            };
            // This adds the host's reference, if the instance has that interface.
            let unknown = unknown.as_ptr();
            ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), out)
        })
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, out: *mut PClassInfo2) -> tresult {
        let info = PClassInfo2 {
            cid: CLASS_ID,
            cardinality: MANY_INSTANCES,
            category: utf8(CATEGORY),
            name: utf8(NAME),
            classFlags: CLASS_FLAGS,
            subCategories: utf8(SUBCATEGORIES),
            vendor: utf8(VENDOR),
            version: utf8(VERSION),
            sdkVersion: utf8(SDK_VERSION),
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, || (index == 0).then_some(info)) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, out: *mut PClassInfoW) -> tresult {
        let info = PClassInfoW {
            cid: CLASS_ID,
            cardinality: MANY_INSTANCES,
            category: utf8(CATEGORY),
            name: utf16(NAME),
            classFlags: CLASS_FLAGS,
            subCategories: utf8(SUBCATEGORIES),
            vendor: utf16(VENDOR),
            version: utf16(VERSION),
            sdkVersion: utf16(SDK_VERSION),
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, || (index == 0).then_some(info)) }
    }

    unsafe fn setHostContext(&self, _context: *mut FUnknown) -> tresult {
        kResultOk
    }
}
