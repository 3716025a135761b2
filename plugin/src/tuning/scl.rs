//! Scala scales (`.scl`), in Manuel Op de Coul's format.

use super::{Lines, first_word, whole_number};
use crate::names::{decimal, quote};
use anyhow::{Context, Result, ensure};

/// Many times the size of any scale that a keyboard can reach.
pub(super) const MAX_NOTES: i32 = 10_000;
/// A hundred octaves: far past hearing, and small enough that no pitch overflows.
const MAX_CENTS: f64 = 120_000.0;

/// The cents of degrees 1 to n. The last is the period, and degree 0 is the tonic.
pub(super) struct Scale(Vec<f64>);

impl Scale {
    pub fn equal() -> Self {
        Self((1..=12).map(|step| 100.0 * f64::from(step)).collect())
    }

    pub fn parse(text: &str) -> Result<Self> {
        let mut lines = Lines::new(text);
        // The description may be an empty line, but empty lines before a real one are only padding.
        let first = lines.line().context("line 1: the file holds no scale")?;
        if first.is_empty()
            && lines
                .clone()
                .entry()
                .is_some_and(|entry| whole_number(entry, 0, i32::MAX).is_err())
        {
            lines.entry();
        }
        let count = lines.read("the number of notes", |entry| {
            whole_number(entry, 1, MAX_NOTES)
        })?;
        (1..=count)
            .map(|note| lines.read(&format!("note {note} of {count}"), cents))
            .collect::<Result<_>>()
            .map(Self)
    }

    pub fn len(&self) -> i64 {
        self.0.len() as i64
    }

    /// The cents above the tonic of any degree, in any period.
    pub fn cents(&self, degree: i64) -> f64 {
        let periods = degree.div_euclid(self.len());
        let step = degree.rem_euclid(self.len()) as usize;
        periods as f64 * self.0[self.0.len() - 1]
            + step.checked_sub(1).map_or(0.0, |index| self.0[index])
    }
}

/// A number with a point is in cents; any other is a ratio.
fn cents(entry: &str) -> Result<f64> {
    let joined = entry
        .split('/')
        .map(str::trim)
        .collect::<Vec<_>>()
        .join("/");
    let word = first_word(&joined);
    let cents = if word.contains(['.', ',']) {
        decimal(word.trim_end_matches("cents").trim_end_matches('c'))
    } else {
        let (above, below) = word.split_once('/').unwrap_or((word, "1"));
        let term = |term: &str| {
            decimal(term).filter(|&value| value > 0.0 && term.bytes().all(|b| b.is_ascii_digit()))
        };
        term(above)
            .zip(term(below))
            .map(|(above, below)| 1200.0 * (above / below).log2())
    };
    let cents = cents.with_context(|| {
        format!(
            "{} is neither cents, like 702.0, nor a ratio, like 3/2",
            quote(entry)
        )
    })?;
    ensure!(
        cents.abs() <= MAX_CENTS,
        "{} is more than 100 octaves",
        quote(entry)
    );
    Ok(cents)
}
