//! The state in a host's project: JSON, in the form that nice-plug gives it. It lists the parameters, and
//! holds the rest as one field of text, which is JSON too.

use super::{Binding, Shared, Tunings};
use crate::midi::SetUp;
use crate::params::{HostParams, Stored, text};
use crate::preset::Program;
use crate::tuning::{Source, Tuning};
use dsp_core::Param;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The version of the state. A new field or a change of any stored value's meaning raises it, and
/// [`mend`] then converts the older states.
const FORMAT: u32 = 3;
const FIELD: &str = "tautline";

#[derive(Serialize, Deserialize)]
pub struct State {
    #[serde(default)]
    pub version: String,
    pub params: BTreeMap<String, Stored>,
    pub fields: BTreeMap<String, String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Field {
    format: u32,
    /// The tuning in force.
    scl: Option<Source>,
    kbm: Option<Source>,
    tuning_from_preset: bool,
    /// The player's own tuning, while a preset's is in force.
    own_scl: Option<Source>,
    own_kbm: Option<Source>,
    /// The controller of each parameter that has one, by id.
    learned: BTreeMap<String, i64>,
    /// The range over which it moves each of those. Format 1 has none, which means the whole knob.
    learned_ranges: BTreeMap<String, StoredRange>,
    /// From format 3, and only if a controller has sent any. Without it, the one in force stays.
    controller: Option<SetUp>,
    preset_name: String,
    /// From format 3.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    set_list: Vec<Program>,
    editor_size: Option<(u32, u32)>,
}

/// Its ends are in the parameter's unit.
#[derive(Serialize, Deserialize)]
struct StoredRange {
    least: f32,
    most: f32,
    inverted: bool,
}

impl Field {
    fn binding(&self, param: Param) -> Option<Binding> {
        let spec = param.spec();
        let controller = u8::try_from(*self.learned.get(spec.id)?).ok()?;
        let ranged = |range: &StoredRange| Binding {
            controller,
            least: spec.to_fraction(range.least),
            most: spec.to_fraction(range.most),
            is_inverted: range.inverted,
        };
        let range = self.learned_ranges.get(spec.id);
        Some(range.map_or(Binding::whole(controller), ranged))
    }

    fn add_binding(&mut self, param: Param, binding: Binding) {
        let spec = param.spec();
        let value = |fraction| text::tidy(param, spec.at_fraction(fraction));
        let range = StoredRange {
            least: value(binding.least),
            most: value(binding.most),
            inverted: binding.is_inverted,
        };
        self.learned
            .insert(spec.id.into(), binding.controller.into());
        self.learned_ranges.insert(spec.id.into(), range);
    }
}

/// The field and its tunings, unless any is damaged, or of a later format that would be misread.
fn read(field: &str) -> Option<(Field, Tunings)> {
    let mut stored: Field = serde_json::from_str(field)
        .ok()
        .filter(|stored: &Field| stored.format <= FORMAT)?;
    let tuning = Tuning::new(stored.scl.take(), stored.kbm.take()).ok()?;
    let tunings = match stored.tuning_from_preset {
        true => Tunings {
            own: Tuning::new(stored.own_scl.take(), stored.own_kbm.take()).ok()?,
            from_preset: Some(tuning),
        },
        false => Tunings {
            own: tuning,
            from_preset: None,
        },
    };
    Some((stored, tunings))
}

/// Makes `state` complete and valid before it is loaded. A damaged one, or another plugin's, is
/// emptied, so that loading it changes nothing. Returns whether it is fit to load.
pub fn mend(state: &mut State) -> bool {
    let is_fit = match state.fields.get(FIELD) {
        Some(field) => read(field).is_some(),
        None => state.params.keys().any(|id| Param::from_id(id).is_some()),
    };
    if !is_fit {
        state.params.clear();
        state.fields.clear();
        return false;
    }
    state
        .fields
        .entry(FIELD.into())
        .or_insert_with(|| "{}".into());
    let mended = |&param: &Param| {
        (
            param.spec().id.into(),
            HostParams::mend(param, state.params.get(param.spec().id)),
        )
    };
    state.params = Param::ALL.iter().map(mended).collect();
    true
}

/// The present state.
pub fn save(shared: &Shared) -> State {
    let stored = |&param: &Param| {
        (
            param.spec().id.into(),
            Stored::of(param, shared.params.stored(param)),
        )
    };
    State {
        version: env!("CARGO_PKG_VERSION").into(),
        params: Param::ALL.iter().map(stored).collect(),
        fields: shared.serialize_fields(),
    }
}

/// Loads `state`, and returns whether it was fit to load. If not, nothing changes.
pub fn load(shared: &Shared, mut state: State) -> bool {
    if !mend(&mut state) {
        return false;
    }
    shared.begin_new_sound();
    for &param in Param::ALL {
        if let Some(stored) = state.params.get(param.spec().id) {
            shared.params.restore(param, stored.number());
        }
    }
    shared.deserialize_fields(&state.fields);
    true
}

impl Shared {
    pub fn serialize_fields(&self) -> BTreeMap<String, String> {
        let fields = self.fields();
        let Tunings { own, from_preset } = &fields.tunings;
        let mut stored = Field {
            format: FORMAT,
            scl: fields.tunings.in_force().scl().cloned(),
            kbm: fields.tunings.in_force().kbm().cloned(),
            tuning_from_preset: from_preset.is_some(),
            own_scl: from_preset.as_ref().and(own.scl()).cloned(),
            own_kbm: from_preset.as_ref().and(own.kbm()).cloned(),
            controller: self.set_up.save(),
            preset_name: fields.preset_name.clone(),
            set_list: fields.set_list.clone(),
            editor_size: fields.editor_size,
            ..Field::default()
        };
        for (param, binding) in self.learn.bindings() {
            stored.add_binding(param, binding);
        }
        serde_json::to_string(&stored)
            .map(|json| (FIELD.into(), json))
            .into_iter()
            .collect()
    }

    pub fn deserialize_fields(&self, saved: &BTreeMap<String, String>) {
        let Some((stored, tunings)) = saved.get(FIELD).and_then(|field| read(field)) else {
            return;
        };
        self.retune(tunings);
        if let Some(set_up) = &stored.controller {
            self.set_up.load(set_up);
        }
        self.learn.arm(None);
        for &param in Param::ALL {
            self.learn.bind(param, stored.binding(param));
        }
        self.replace_set_list(stored.set_list);
        let mut fields = self.fields();
        fields.loads += 1;
        fields.preset_name = stored.preset_name;
        fields.editor_size = stored.editor_size.or(fields.editor_size);
        // The host knows of its own load.
        self.take_change();
    }
}
