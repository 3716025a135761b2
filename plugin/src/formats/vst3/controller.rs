//! The parameters as the host's UI thread meets them: first the instrument's, then MIDI's controllers, then the programs'.

use super::ffi::{answer, guard, guard_or, read_utf16, utf16};
use super::ids::{self, CONTROLLER_COUNT, Controller};
use super::instance::Instance;
use super::programs::{IS_UI_THREAD, List};
use super::units::{unit_of, unit_of_list};
use super::values::KEYSWITCH_PARAMS;
use super::view;
use crate::formats::c_text::is_text;
use crate::params::{HostParams, in_host_order};
use crate::preset::FACTORY_PROGRAMS;
use dsp_core::Param;
use std::ptr;
use vst3::ComRef;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{
    kCanAutomate, kIsBypass, kIsHidden, kIsList, kIsProgramChange, kIsReadOnly,
};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

/// What every controller reads, and the default of one that has no resting place. Ardour sends it
/// back when it opens a project, and `midi::is_real` knows it for no value at all.
const NO_VALUE: ParamValue = 0.5;

fn describe_param(params: &HostParams, param: Param) -> ParameterInfo {
    let spec = param.spec();
    let (min, max) = spec.bounds();
    ParameterInfo {
        id: ids::of(param),
        title: utf16(spec.name),
        shortTitle: utf16(spec.name),
        units: utf16(spec.unit),
        stepCount: if spec.is_whole {
            (max - min) as int32
        } else {
            0
        },
        defaultNormalizedValue: params.default_fraction(param).into(),
        unitId: unit_of(param),
        flags: match param {
            Param::Bypass => kCanAutomate | kIsBypass,
            _ => kCanAutomate,
        },
    }
}

fn describe_controller(controller: Controller) -> ParameterInfo {
    let title = utf16(&controller.title());
    ParameterInfo {
        id: controller.id(),
        title,
        shortTitle: title,
        units: utf16(""),
        stepCount: 0,
        defaultNormalizedValue: controller.rest().map_or(NO_VALUE, ParamValue::from),
        unitId: kRootUnitId,
        flags: kIsReadOnly | kIsHidden,
    }
}

fn describe_list(list: List) -> ParameterInfo {
    ParameterInfo {
        id: list.id(),
        title: utf16(list.title()),
        shortTitle: utf16(list.title()),
        units: utf16(""),
        stepCount: list.len() as int32 - 1,
        defaultNormalizedValue: 0.0,
        unitId: unit_of_list(list),
        flags: kIsProgramChange | kIsList,
    }
}

impl Instance {
    /// Loads the factory preset that the user has chosen from the host's menu.
    fn choose_from_menu(&self, fraction: ParamValue) {
        let number = List::Menu.number(fraction);
        if self.routes.is_chosen(number, &self.values.shared) {
            self.values.load_preset(&FACTORY_PROGRAMS[number].preset);
            self.host.announce_load();
        }
    }

    fn params(&self) -> &HostParams {
        &self.values.shared.params
    }
}

impl IEditControllerTrait for Instance {
    /// The component is this same object, and has loaded that state already.
    unsafe fn setComponentState(&self, _stream: *mut IBStream) -> tresult {
        kResultOk
    }

    /// The controller has no state of its own.
    unsafe fn setState(&self, _stream: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getState(&self, _stream: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getParameterCount(&self) -> int32 {
        (Param::ALL.len() + CONTROLLER_COUNT + self.routes.lists().len()) as int32
    }

    unsafe fn getParameterInfo(&self, index: int32, out: *mut ParameterInfo) -> tresult {
        let info = || {
            let index = usize::try_from(index).ok()?;
            if let Some(param) = in_host_order().nth(index) {
                return Some(describe_param(self.params(), param));
            }
            let index = index - Param::ALL.len();
            match Controller::at(index) {
                Some(controller) => Some(describe_controller(controller)),
                None => self
                    .routes
                    .lists()
                    .get(index - CONTROLLER_COUNT)
                    .copied()
                    .map(describe_list),
            }
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, info) }
    }

    unsafe fn getParamStringByValue(
        &self,
        id: ParamID,
        fraction: ParamValue,
        out: *mut String128,
    ) -> tresult {
        let text = || {
            if let Some(list) = List::with_id(id) {
                return Some(utf16(
                    &list.name(list.number(fraction), &self.values.shared)?,
                ));
            }
            let param = ids::param(id).filter(|_| fraction.is_finite())?;
            Some(utf16(
                self.params().text_at(param, fraction as f32).trim_end(),
            ))
        };
        // SAFETY: the host's promise.
        unsafe { answer(out, text) }
    }

    unsafe fn getParamValueByString(
        &self,
        id: ParamID,
        text: *mut TChar,
        out: *mut ParamValue,
    ) -> tresult {
        guard(|| {
            // SAFETY: the host's promise.
            let (Some(param), Some(text)) = (ids::param(id), unsafe { read_utf16(text) }) else {
                return kInvalidArgument;
            };
            match self.params().fraction_of_text(param, &text) {
                // SAFETY: the host's promise.
                Some(fraction) => unsafe { answer(out, || Some(fraction.into())) },
                None => kResultFalse,
            }
        })
    }

    /// Ardour stores its lanes in these plain values, so they stay what the state stores: for a
    /// logarithmic parameter that is the fraction itself.
    unsafe fn normalizedParamToPlain(&self, id: ParamID, fraction: ParamValue) -> ParamValue {
        guard_or(fraction, || match ids::param(id) {
            Some(param) => self.params().stored_at(param, fraction as f32).into(),
            None => List::with_id(id).map_or(fraction, |list| list.number(fraction) as f64),
        })
    }

    unsafe fn plainParamToNormalized(&self, id: ParamID, plain: ParamValue) -> ParamValue {
        guard_or(plain, || match ids::param(id) {
            Some(param) => self.params().fraction_of_stored(param, plain as f32).into(),
            None => List::with_id(id).map_or(plain, |list| list.fraction(plain as usize).min(1.0)),
        })
    }

    unsafe fn getParamNormalized(&self, id: ParamID) -> ParamValue {
        let fraction = guard_or(None, || match List::with_id(id) {
            Some(list) => Some(list.fraction(list.current(&self.values.shared))),
            None => Some(self.values.get(ids::param(id)?).into()),
        });
        fraction.unwrap_or(NO_VALUE)
    }

    unsafe fn setParamNormalized(&self, id: ParamID, fraction: ParamValue) -> tresult {
        if Controller::with_id(id).is_some() || id == List::Midi.id() {
            return kResultOk;
        }
        if id == List::Menu.id() && fraction.is_finite() {
            return guard(|| {
                self.choose_from_menu(fraction);
                kResultOk
            });
        }
        let Some(param) = ids::param(id).filter(|_| fraction.is_finite()) else {
            return kInvalidArgument;
        };
        guard(|| {
            self.values
                .set_by_host(param, fraction.clamp(0.0, 1.0) as f32);
            if KEYSWITCH_PARAMS.contains(&param) {
                self.host.deliver_if_on_ui_thread();
            }
            kResultOk
        })
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host's promise. The new reference keeps it alive.
        let handler = unsafe { ComRef::from_raw(handler) };
        guard(|| {
            IS_UI_THREAD.set(true);
            self.host
                .set_handler(handler.map(|handler| handler.to_com_ptr()));
            kResultOk
        })
    }

    unsafe fn createView(&self, kind: FIDString) -> *mut IPlugView {
        // SAFETY: the host's promise.
        if !unsafe { is_text(kind, c"editor") } {
            return ptr::null_mut();
        }
        let view = guard_or(None, || {
            view::create(self.opener.clone(), self.host.clone())
        });
        view.map_or(ptr::null_mut(), |view| view.into_raw())
    }
}
