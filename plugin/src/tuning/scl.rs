//! Scala scales (`.scl`), in Manuel Op de Coul's format.

use super::lines::{Lines, whole_number};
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
            whole_number(entry, 0, MAX_NOTES)
        })?;
        if count == 0 {
            // The tonic is all that it has, so every degree is that.
            return Ok(Self(vec![0.0]));
        }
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
        let period = self.0[self.0.len() - 1];
        let within_period = step.checked_sub(1).map_or(0.0, |index| self.0[index]);
        periods as f64 * period + within_period
    }
}

/// The digits that start `text`, and the rest.
fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The number with a decimal mark that starts `entry`. A comma is one only between digits.
fn leading_cents(entry: &str) -> Option<f64> {
    let (whole, rest) = digits(entry.strip_prefix(['+', '-', '−']).unwrap_or(entry));
    let (fraction, mut after) = digits(rest.strip_prefix(['.', ','])?);
    if rest.starts_with(',') && (whole.is_empty() || fraction.is_empty()) {
        return None;
    }
    if let Some(exponent) = after.strip_prefix(['e', 'E']) {
        let (power, rest) = digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent));
        if !power.is_empty() {
            after = rest;
        }
    }
    decimal(&entry[..entry.len() - after.len()])
}

/// The cents of the ratio or whole number that starts `entry`.
fn leading_ratio(entry: &str) -> Option<f64> {
    let (above, rest) = digits(entry);
    // Other programs write steps as 7\12 and ratios as 3:2, which must not pass for 7 and 3.
    let (foreign_term, _) = digits(rest.strip_prefix(['\\', ':']).unwrap_or_default());
    if !foreign_term.is_empty() {
        return None;
    }
    let below = match rest.trim_start().strip_prefix('/') {
        Some(rest) if !rest.starts_with('/') => digits(rest.trim_start()).0,
        _ => "1",
    };
    let term = |term| decimal(term).filter(|&value| value > 0.0);
    Some(1200.0 * (term(above)? / term(below)?).log2())
}

/// A number with a point is in cents, and any other is a ratio. Whatever follows it is ignored.
fn cents(entry: &str) -> Result<f64> {
    let cents = leading_cents(entry).or_else(|| leading_ratio(entry));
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
