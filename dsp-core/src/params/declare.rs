//! The words in which the table declares a parameter.

use super::{Range, Settings, Spec};

/// Each stage's time constant: a jump arrives in about 50 ms, and a swing at audio rates is lost.
const SMOOTHING_S: f32 = 0.010;
/// For what a note reads only as it starts, so that it gets a value that was set at the same instant.
pub(super) const AT_ONCE: f32 = 0.0;

macro_rules! declare {
    ($($group:literal {
        $($variant:ident $id:literal $name:literal $instruments:expr, $values:expr, $help:literal;)*
    })*) => {
        /// A parameter. [`Param::spec`] tells all about it.
        ///
        /// Its number and its place may differ in another release, so store its [`id`](Spec::id).
        /// MPE, the bend ranges, Program Change and MTS-ESP are for whatever translates MIDI; the engine ignores them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Param {
            $($(#[doc = $help] $variant,)*)*
        }

        impl Param {
            /// Every parameter, group by group. `param as usize` is its place here.
            pub const ALL: &'static [Self] = &[$($(Self::$variant,)*)*];

            /// The parameter's declaration.
            pub fn spec(self) -> &'static Spec {
                &SPECS[self as usize]
            }

            /// The parameter with this id.
            pub fn from_id(id: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|param| param.spec().id == id)
            }
        }

        static SPECS: [Spec; Param::ALL.len()] = [$($(Spec {
            id: $id,
            name: $name,
            group: $group,
            instruments: $instruments,
            help: $help,
            ..$values
        },)*)*];
    };
}

/// The default's index, and then each entry's name and meaning.
macro_rules! menu {
    ($default:literal; $($name:literal: $meaning:literal,)*) => {
        super::declare::choice(&[$($name),*], &[$($meaning),*], $default)
    };
}

pub(super) use {declare, menu};

const fn values(range: Range, unit: &'static str, default: f32) -> Spec {
    Spec {
        id: "",
        name: "",
        group: "",
        unit,
        range,
        is_whole: false,
        default,
        instruments: &[],
        help: "",
        meanings: &[],
        added: 0,
        in_old_work: default,
        is_set_up: false,
        smoothing_s: SMOOTHING_S,
        acts: |_| true,
    }
}

pub(super) const fn linear(min: f32, max: f32, unit: &'static str, default: f32) -> Spec {
    values(Range::Linear { min, max }, unit, default)
}

pub(super) const fn log(min: f32, max: f32, unit: &'static str, default: f32) -> Spec {
    values(Range::Logarithmic { min, max }, unit, default)
}

pub(super) const fn percent(default: f32) -> Spec {
    linear(0.0, 100.0, "%", default)
}

pub(super) const fn choice(
    names: &'static [&'static str],
    meanings: &'static [&'static str],
    default: usize,
) -> Spec {
    let spec = values(Range::Choice(names), "", default as f32);
    Spec {
        meanings,
        ..spec.whole()
    }
}

/// Each sets one field.
impl Spec {
    pub(super) const fn added(self, added: u16) -> Self {
        Self { added, ..self }
    }

    pub(super) const fn in_old_work(self, in_old_work: f32) -> Self {
        Self {
            in_old_work,
            ..self
        }
    }

    pub(super) const fn whole(self) -> Self {
        Self {
            is_whole: true,
            ..self.smoothed(AT_ONCE)
        }
    }

    pub(super) const fn set_up(self) -> Self {
        Self {
            is_set_up: true,
            ..self
        }
    }

    pub(super) const fn smoothed(self, smoothing_s: f32) -> Self {
        Self {
            smoothing_s,
            ..self
        }
    }

    pub(super) const fn when(self, acts: fn(&Settings) -> bool) -> Self {
        Self { acts, ..self }
    }
}
