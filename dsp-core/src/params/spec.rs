//! What is declared about one parameter.

use super::{Instrument, Settings};

/// The values that a parameter takes, and how they lie along a knob.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Range {
    /// Equal turns of the knob add equal amounts.
    Linear {
        /// The lowest value.
        min: f32,
        /// The highest value.
        max: f32,
    },
    /// Equal turns of the knob multiply by equal factors.
    Logarithmic {
        /// The lowest value, above zero.
        min: f32,
        /// The highest value.
        max: f32,
    },
    /// One of these names. The value is its index.
    Choice(&'static [&'static str]),
}

/// The declaration of a parameter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Spec {
    /// The id in projects, presets and commands. It never changes.
    pub id: &'static str,
    /// The name that a musician sees.
    pub name: &'static str,
    /// The part of the instrument to which it belongs.
    pub group: &'static str,
    /// The unit of its values; empty for a choice or a count.
    pub unit: &'static str,
    /// Its values. They never change.
    pub range: Range,
    /// Whether it takes only whole numbers, as a choice does.
    pub is_whole: bool,
    /// Its value in a new instance.
    pub default: f32,
    /// The instruments on which it acts.
    pub instruments: &'static [Instrument],
    /// What it does, in one line.
    pub help: &'static str,
    /// What each entry of a choice means. Entries beyond these are spare places, which act as the first.
    pub meanings: &'static [&'static str],
    /// Hosts list the parameters in the order of this number. It is 0 for those of the first release.
    pub added: u16,
    /// Its value in a state or a preset that does not name it.
    pub in_old_work: f32,
    /// Whether it belongs to a player's keyboard, ensemble and computer, so that presets leave it alone.
    pub is_set_up: bool,
    /// Each stage's time constant as the models follow it.
    pub(crate) smoothing_s: f32,
    /// Whether it can change the sound of one of its instruments while the others are as they are.
    pub(super) acts: fn(&Settings) -> bool,
}

impl Spec {
    /// The lowest and the highest value.
    pub fn bounds(&self) -> (f32, f32) {
        match self.range {
            Range::Linear { min, max } | Range::Logarithmic { min, max } => (min, max),
            Range::Choice(names) => (0.0, (names.len() - 1) as f32),
        }
    }

    /// The nearest valid value; the default for one that is not finite.
    pub fn mend(&self, value: f32) -> f32 {
        if !value.is_finite() {
            return self.default;
        }
        let (min, max) = self.bounds();
        if self.is_whole {
            libm::roundf(value).clamp(min, max)
        } else {
            value.clamp(min, max)
        }
    }

    /// How far along the knob `value` lies, from 0 to 1.
    pub fn to_fraction(&self, value: f32) -> f32 {
        let (min, max) = self.bounds();
        let value = self.mend(value);
        match self.range {
            Range::Logarithmic { .. } => libm::logf(value / min) / libm::logf(max / min),
            _ => (value - min) / (max - min),
        }
    }

    /// The value that lies `fraction` of the way along the knob.
    pub fn at_fraction(&self, fraction: f32) -> f32 {
        let (min, max) = self.bounds();
        self.mend(match self.range {
            Range::Logarithmic { .. } => min * libm::powf(max / min, fraction),
            _ => min + (max - min) * fraction,
        })
    }

    /// The name of the choice with this index.
    pub fn choice(&self, index: usize) -> Option<&'static str> {
        match self.range {
            Range::Choice(names) => names.get(index).copied(),
            _ => None,
        }
    }
}
