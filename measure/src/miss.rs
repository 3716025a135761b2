//! A figure beside its limits. Tests assert these, and a fit keeps within them.

use std::fmt;

#[derive(Clone, Debug)]
pub struct Miss {
    pub what: String,
    pub value: f64,
    /// How much of its room the figure takes: 0 is its aim, and 1 its limit.
    pub share: f64,
}

impl Miss {
    /// For a `value` that should be `aim`, and must lie between the `limits`.
    pub fn between(what: impl Into<String>, value: f64, aim: f64, limits: [f64; 2]) -> Self {
        let limit = limits[usize::from(value > aim)];
        Self {
            what: what.into(),
            value,
            share: (value - aim) / (limit - aim),
        }
    }

    pub fn within(what: impl Into<String>, value: f64, aim: f64, room: f64) -> Self {
        Self::between(what, value, aim, [aim - room, aim + room])
    }

    /// Anything from `ample` up is as good as can be.
    pub fn at_least(what: impl Into<String>, value: f64, least: f64, ample: f64) -> Self {
        Self::between(what, value, ample, [least, f64::INFINITY])
    }

    pub fn at_most(what: impl Into<String>, value: f64, most: f64, ample: f64) -> Self {
        Self::between(what, value, ample, [f64::NEG_INFINITY, most])
    }

    pub fn passes(&self) -> bool {
        self.share < 1.0
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = self.share.abs();
        write!(formatter, "{}\t{:.2}\t{share:.3}", self.what, self.value)
    }
}

/// Prints `misses`, and panics if any is beyond its limit.
pub fn assert_within_limits(misses: &[Miss]) {
    misses.iter().for_each(|miss| println!("{miss}"));
    let failed = misses.iter().filter(|miss| !miss.passes());
    let lines: Vec<String> = failed.map(Miss::to_string).collect();
    assert!(lines.is_empty(), "beyond the limit:\n{}", lines.join("\n"));
}
