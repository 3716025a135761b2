//! The lines of a Scala file, which scales and mappings read alike.

use crate::names::quote;
use anyhow::{Context, Result};

/// Those that are not comments.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: std::str::Lines<'a>,
    /// The number of the line last taken, from 1.
    pub number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text.lines(),
            number: 0,
        }
    }

    /// The next line, which may be empty.
    pub fn line(&mut self) -> Option<&'a str> {
        self.rest
            .by_ref()
            .inspect(|_| self.number += 1)
            .map(str::trim)
            .find(|line| !line.starts_with('!'))
    }

    /// The next line that is not empty, without a comment at its end.
    pub fn entry(&mut self) -> Option<&'a str> {
        std::iter::from_fn(|| self.line())
            .find(|line| !line.is_empty())?
            .split('!')
            .next()
            .map(str::trim)
    }

    /// Reads the next entry, which must be there; an error names the line and `what` it should be.
    pub fn read<T>(&mut self, what: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let entry = self
            .entry()
            .with_context(|| format!("line {}: the file ends before {what}", self.number + 1))?;
        parse(entry).with_context(|| format!("line {}: {what}", self.number))
    }
}

/// An entry's first word. Scala lets any text follow it.
pub(super) fn first_word(entry: &str) -> &str {
    entry.split_whitespace().next().unwrap_or_default()
}

pub(super) fn whole_number(entry: &str, min: i32, max: i32) -> Result<i32> {
    let number = first_word(entry)
        .parse()
        .ok()
        .filter(|number| (min..=max).contains(number));
    number.with_context(|| format!("{} is not a whole number from {min} to {max}", quote(entry)))
}
