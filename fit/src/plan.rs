//! What a fit may set, and what it must keep.

use crate::notes::Recorded;
use anyhow::{Context, Result, ensure};
use dsp_core::Settings;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    /// The factory preset that is played, as it ships.
    preset: String,
    #[serde(skip)]
    pub settings: Settings,
    /// If there are any, the direct measurements are made on these notes, and not on those that are fitted.
    #[serde(skip)]
    pub plucked: Vec<Recorded>,
    /// The loudness that the table's level gives it.
    pub lufs: f64,
    /// For an instrument with a string for every key: the loudness around each C from C0 to C8, beside that around C4.
    pub registers_db: Option<[f64; 9]>,
    /// And that of the same keys under a bow, beside theirs.
    #[serde(default)]
    pub bowed_db: f64,
    /// The weight that draws each value to the middle of its range, and each entry of a list to the next.
    /// Both are for a fit to one note, and more notes weaken them.
    #[serde(default = "weak")]
    pub pull: f64,
    #[serde(default)]
    pub smoothing: f64,
    #[serde(default)]
    pub keep: Vec<Keep>,
    /// By their paths in the table, such as `strings.decay_per_s.0`.
    #[serde(default)]
    pub measure: BTreeMap<String, Measured>,
    #[serde(default)]
    pub search: BTreeMap<String, Range>,
}

fn weak() -> f64 {
    0.22
}

/// Figures that the design must meet, besides being in tune and even.
#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Keep {
    /// The loudness of users' sounds from earlier releases.
    Released,
    /// The shamisen's figures in the literature, the buzz of its ridge, and its glides.
    Published,
}

/// What can be read straight from the notes.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measured {
    Inharmonicity,
    /// Along the compass.
    Stiffness,
    DecayRates,
    BodyModes,
}

/// What a value may be. A search starts in the middle, and goes by ratios, or by even steps in a range that reaches 0.
#[derive(Clone, Copy, Deserialize)]
#[serde(untagged)]
pub enum Range {
    Between([f64; 2]),
    /// This factor either way from what was measured.
    Near(f64),
}

impl Range {
    /// Its middle, and the factor from there to either end.
    fn span(self, measured: f64) -> (f64, f64) {
        match self {
            Self::Between([low, high]) => ((low * high).sqrt(), (high / low).sqrt()),
            Self::Near(factor) => (measured, factor),
        }
    }

    /// The value at `place`, which is 0 in the middle and nears the ends as it grows either way.
    pub fn at(self, place: f64, measured: f64) -> f64 {
        if let Self::Between([low @ ..=0.0, high]) = self {
            return low + 0.5 * (high - low) * (1.0 + place.tanh());
        }
        let (middle, factor) = self.span(measured);
        middle * factor.powf(place.tanh())
    }

    /// The place of `value`, or one near the end that it lies beyond.
    pub fn place(self, value: f64, measured: f64) -> f64 {
        const NEAR_THE_END: f64 = 0.99;
        let share = if let Self::Between([low @ ..=0.0, high]) = self {
            2.0 * (value - low) / (high - low) - 1.0
        } else {
            let (middle, factor) = self.span(measured);
            (value / middle).log(factor)
        };
        share.clamp(-NEAR_THE_END, NEAR_THE_END).atanh()
    }
}

impl Plan {
    pub fn read(design: &str) -> Result<Self> {
        let path = crate::root().join(format!("fit/plans/{design}.toml"));
        let read = || Self::parse(&std::fs::read_to_string(&path)?);
        read().with_context(|| format!("cannot use the plan fit/plans/{design}.toml"))
    }

    /// The values that are neighbours in one list, by their places in the search.
    pub fn neighbours(&self) -> Vec<[usize; 2]> {
        let list = |path: &str| {
            let (list, entry) = path.rsplit_once('.')?;
            entry.parse::<usize>().is_ok().then(|| list.to_owned())
        };
        let lists: Vec<_> = self.search.keys().map(|path| list(path)).collect();
        let has_next =
            |&index: &usize| lists[index - 1].is_some() && lists[index - 1] == lists[index];
        (1..lists.len())
            .filter(has_next)
            .map(|index| [index - 1, index])
            .collect()
    }

    pub fn parse(text: &str) -> Result<Self> {
        let mut plan: Self = toml::from_str(text)?;
        let preset = measure::presets().find(|(name, _)| *name == plan.preset);
        let (_, rig) = preset.with_context(|| format!("{} is no factory preset", plan.preset))?;
        plan.settings = rig.settings;
        for (path, range) in &plan.search {
            match *range {
                Range::Between([low, high]) => ensure!(low < high, "the range of {path} must rise"),
                Range::Near(_) => ensure!(
                    plan.measure
                        .keys()
                        .any(|measured| path.starts_with(measured)),
                    "{path} is not measured, so it needs a range"
                ),
            }
        }
        Ok(plan)
    }
}
