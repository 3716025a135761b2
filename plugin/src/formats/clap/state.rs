//! The parameters and the state as nice-plug takes them.

use crate::params::{Stored, in_host_order};
use crate::shared::Shared;
use crate::shared::state::{self, State};
use dsp_core::Param;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{ParamPtr, Params, PluginState};
use std::collections::BTreeMap;
use std::mem::take;

// SAFETY: the pointers lead into a boxed slice that lives, unchanged, as long as `self`.
#[allow(unsafe_code)]
unsafe impl Params for Shared {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |param: Param| {
            let spec = param.spec();
            (
                spec.id.into(),
                self.params.pointer(param),
                spec.group.into(),
            )
        };
        in_host_order().map(entry).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        self.serialize_fields()
    }

    fn deserialize_fields(&self, saved: &BTreeMap<String, String>) {
        self.deserialize_fields(saved);
    }
}

/// See [`state::mend`].
pub fn mend(loaded: &mut PluginState) {
    let ours = |(id, value)| match value {
        ParamValue::F32(value) => (id, Stored::F32(value)),
        ParamValue::I32(index) => (id, Stored::I32(index)),
        ParamValue::Bool(is_on) => (id, Stored::Bool(is_on)),
        ParamValue::String(text) => (id, Stored::String(text)),
    };
    let theirs = |(id, value)| match value {
        Stored::F32(value) => (id, ParamValue::F32(value)),
        Stored::I32(index) => (id, ParamValue::I32(index)),
        Stored::Bool(is_on) => (id, ParamValue::Bool(is_on)),
        Stored::String(text) => (id, ParamValue::String(text)),
    };
    let mut state = State {
        version: String::new(),
        params: take(&mut loaded.params).into_iter().map(ours).collect(),
        fields: take(&mut loaded.fields),
    };
    state::mend(&mut state);
    loaded.params = state.params.into_iter().map(theirs).collect();
    loaded.fields = state.fields;
}
