//! The parameters as objects that a host moves. They are nice-plug's, which the CLAP needs, behind our own types.

use super::{is_logarithmic, text};
use dsp_core::Param;
use nice_plug::params::InternalParamMut;
use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr, RemoteControlsPage,
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A parameter's value in a project.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stored {
    F32(f32),
    I32(i32),
    Bool(bool),
    /// No parameter has one, but a damaged state may.
    String(String),
}

impl Stored {
    pub fn number(&self) -> f32 {
        match *self {
            Self::F32(value) => value,
            Self::I32(index) => index as f32,
            Self::Bool(is_on) => is_on.into(),
            Self::String(_) => f32::NAN,
        }
    }

    /// `number`, which is valid, as the kind of value that `param` has.
    pub fn of(param: Param, number: f32) -> Self {
        match param {
            Param::Bypass => Self::Bool(number > 0.5),
            _ if param.spec().is_whole => Self::I32(number.round() as i32),
            _ => Self::F32(number),
        }
    }
}

/// nice-plug has no logarithmic range, so such a parameter stores its fraction of the knob. A
/// linear one stores its value, and a choice its index.
enum Slot {
    Continuous(FloatParam),
    Whole(IntParam),
    /// nice-plug can declare no other kind as the bypass.
    Bypass(BoolParam),
}

/// Runs `$body` on whichever kind of parameter is in the slot.
macro_rules! either {
    ($slot:expr, $inner:ident => $body:expr) => {
        match $slot {
            Slot::Continuous($inner) => $body,
            Slot::Whole($inner) => $body,
            Slot::Bypass($inner) => $body,
        }
    };
}

/// One host parameter for each of [`Param::ALL`]. Any thread may read them.
pub struct HostParams(Box<[Slot]>);

fn to_stored(param: Param, value: f32) -> f32 {
    if is_logarithmic(param) {
        param.spec().to_fraction(value)
    } else {
        param.spec().mend(value)
    }
}

fn from_stored(param: Param, stored: f32) -> f32 {
    let value = if is_logarithmic(param) {
        param.spec().at_fraction(stored)
    } else {
        stored
    };
    param.spec().mend(text::tidy(param, value))
}

fn slot(param: Param) -> Slot {
    let spec = param.spec();
    let (min, max) = spec.bounds();
    let read = move |typed: &str| {
        text::parse(param, typed)
            .ok()
            .map(|value| to_stored(param, value))
    };
    if param == Param::Bypass {
        let switch = BoolParam::new(spec.name, false)
            .make_bypass()
            .with_string_to_value(Arc::new(move |typed| read(typed).map(|index| index > 0.0)));
        return Slot::Bypass(switch);
    }
    // Some hosts ask for the number and the unit apart; nice-plug joins them for the others.
    let number = move |stored| text::show(param, from_stored(param, stored)).replace(spec.unit, "");
    if spec.is_whole {
        let whole = IntParam::new(
            spec.name,
            spec.default as i32,
            IntRange::Linear {
                min: min as i32,
                max: max as i32,
            },
        )
        .with_unit(spec.unit)
        .with_value_to_string(Arc::new(move |whole| number(whole as f32)))
        .with_string_to_value(Arc::new(move |typed| read(typed).map(|index| index as i32)));
        return Slot::Whole(whole);
    }
    let range = FloatRange::Linear {
        min: to_stored(param, min),
        max: to_stored(param, max),
    };
    let continuous = FloatParam::new(spec.name, to_stored(param, spec.default), range)
        .with_unit(spec.unit)
        .with_value_to_string(Arc::new(number))
        .with_string_to_value(Arc::new(read));
    Slot::Continuous(continuous)
}

impl Default for HostParams {
    fn default() -> Self {
        Self(Param::ALL.iter().copied().map(slot).collect())
    }
}

impl HostParams {
    /// Every [`setting`](Self::setting).
    #[cfg(test)]
    pub fn settings(&self) -> dsp_core::Settings {
        let mut settings = dsp_core::Settings::default();
        for &param in Param::ALL {
            settings.set(param, self.setting(param));
        }
        settings
    }

    /// What sounds now, a host's modulation included. It is fit for the audio thread.
    pub fn setting(&self, param: Param) -> f32 {
        from_stored(param, self.sounding(param))
    }

    /// The same as it is stored, which is far quicker to read.
    pub fn sounding(&self, param: Param) -> f32 {
        either!(&self.0[param as usize], inner => f64::from(inner.value()) as f32)
    }

    /// Where the knob of `param` stands, in its unit and without a host's modulation.
    pub fn value(&self, param: Param) -> f32 {
        from_stored(param, self.stored(param))
    }

    /// Moves `param` without telling the host, from any thread. nice-plug has no public way to do
    /// so; this is what its wrappers do with automation.
    #[allow(unsafe_code)]
    pub fn set_fraction(&self, param: Param, fraction: f32) {
        // SAFETY: the call only stores atomics of a live parameter.
        either!(&self.0[param as usize], inner => unsafe { inner._internal_set_normalized_value(fraction) });
    }

    /// The same for a value in its unit.
    pub fn set_value(&self, param: Param, value: f32) {
        self.restore(param, to_stored(param, value));
    }

    /// How far along its range `param` is, from 0 to 1.
    pub fn fraction(&self, param: Param) -> f32 {
        either!(&self.0[param as usize], inner => inner.unmodulated_normalized_value())
    }

    pub fn default_fraction(&self, param: Param) -> f32 {
        either!(&self.0[param as usize], inner => inner.default_normalized_value())
    }

    /// What a project stores for `param`.
    pub fn stored(&self, param: Param) -> f32 {
        either!(&self.0[param as usize], inner => f64::from(inner.unmodulated_plain_value()) as f32)
    }

    /// What a project would store for `param` at `fraction`.
    pub fn stored_at(&self, param: Param, fraction: f32) -> f32 {
        either!(&self.0[param as usize], inner => f64::from(inner.preview_plain(fraction)) as f32)
    }

    /// The fraction at which a project would store `stored`.
    pub fn fraction_of_stored(&self, param: Param, stored: f32) -> f32 {
        match &self.0[param as usize] {
            Slot::Continuous(inner) => inner.preview_normalized(stored),
            Slot::Whole(inner) => inner.preview_normalized(stored as i32),
            Slot::Bypass(inner) => inner.preview_normalized(stored > 0.5),
        }
    }

    /// Takes a value that [`mend`](Self::mend) gave.
    #[allow(unsafe_code)]
    pub fn restore(&self, param: Param, stored: f32) {
        // SAFETY: as in `set_fraction`.
        unsafe {
            match &self.0[param as usize] {
                Slot::Continuous(inner) => inner._internal_set_plain_value(stored),
                Slot::Whole(inner) => inner._internal_set_plain_value(stored as i32),
                Slot::Bypass(inner) => inner._internal_set_plain_value(stored > 0.5),
            };
        }
    }

    /// The value of `param` at `fraction` as text, without its unit.
    pub fn text_at(&self, param: Param, fraction: f32) -> String {
        either!(&self.0[param as usize], inner => inner.normalized_value_to_string(fraction, false))
    }

    /// The fraction for a value that was typed.
    pub fn fraction_of_text(&self, param: Param, typed: &str) -> Option<f32> {
        either!(&self.0[param as usize], inner => inner.string_to_normalized_value(typed))
    }

    pub fn pointer(&self, param: Param) -> ParamPtr {
        either!(&self.0[param as usize], inner => inner.as_ptr())
    }

    pub fn add_to_page(&self, param: Param, page: &mut impl RemoteControlsPage) {
        either!(&self.0[param as usize], inner => page.add_param(inner));
    }

    /// What a project stored for `param`, made valid; the default if it is missing or no number.
    pub fn mend(param: Param, saved: Option<&Stored>) -> Stored {
        let spec = param.spec();
        let (min, max) = spec.bounds();
        let stored = match saved {
            Some(Stored::Bool(_)) if param != Param::Bypass => to_stored(param, spec.default),
            Some(saved) if saved.number().is_finite() => saved.number(),
            Some(_) => to_stored(param, spec.default),
            None => to_stored(param, spec.in_old_work),
        };
        Stored::of(
            param,
            stored.clamp(to_stored(param, min), to_stored(param, max)),
        )
    }
}
