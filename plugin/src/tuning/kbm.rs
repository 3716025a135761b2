//! Scala keyboard mappings (`.kbm`), in Manuel Op de Coul's format.

use super::KEYS;
use super::lines::{Lines, first_word, whole_number};
use super::scl::{MAX_NOTES, Scale};
use crate::names::{decimal, quote};
use anyhow::{Context, Result, ensure};
use std::ops::RangeInclusive;

/// Mappings for large scales anchor them outside MIDI's keys; Scala itself allows this much.
const MAX_KEY: i32 = 256;
const MIDDLE_C: i32 = 60;

pub(super) struct Mapping {
    /// The keys that sound.
    keys: RangeInclusive<i32>,
    /// The key that plays the first entry of `degrees`.
    middle_key: i32,
    reference_key: i32,
    /// In semitones, where 69 is 440 Hz.
    reference_pitch: f64,
    /// The degree by which the pattern rises each time it repeats; zero means the scale's period.
    octave_degree: i32,
    /// The repeating pattern, with `None` for a silent key. If it is empty, each key is a degree.
    degrees: Vec<Option<i32>>,
}

impl Mapping {
    /// One degree a key, with the tonic on middle C at its equal-tempered pitch.
    pub fn linear() -> Self {
        Self::linear_from(MIDDLE_C, MIDDLE_C, MIDDLE_C.into())
    }

    /// The same with the tonic on `middle_key`, and one key at a given pitch.
    pub fn linear_from(middle_key: i32, reference_key: i32, reference_pitch: f64) -> Self {
        Self {
            keys: 0..=MAX_KEY,
            middle_key,
            reference_key,
            reference_pitch,
            octave_degree: 0,
            degrees: Vec::new(),
        }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let key = |entry: &str| whole_number(entry, -MAX_KEY, MAX_KEY);
        let mut lines = Lines::new(text);
        let size = lines.read("the size of the map", |entry| {
            whole_number(entry, 0, MAX_NOTES)
        })?;
        let keys = lines.read("the first key", key)?..=lines.read("the last key", key)?;
        ensure!(
            !keys.is_empty(),
            "line {}: the last key is below the first",
            lines.number
        );
        let middle_key = lines.read("the middle key", key)?;
        let reference_key = lines.read("the reference key", key)?;
        let reference_line = lines.number;
        let reference_pitch = lines.read("the reference frequency", pitch)?;
        let octave_degree = lines.read("the octave's degree", |entry| {
            whole_number(entry, 0, MAX_NOTES)
        })?;
        // Silent keys at the end of the pattern may be left out.
        let mut degrees = vec![None; size as usize];
        for slot in &mut degrees {
            let Some(entry) = lines.entry() else { break };
            *slot = degree(entry).with_context(|| format!("line {}", lines.number))?;
        }
        let mapping = Self {
            keys,
            middle_key,
            reference_key,
            reference_pitch,
            octave_degree,
            degrees,
        };
        let anchored = mapping.cents(&Scale::equal(), reference_key).is_some();
        ensure!(
            anchored,
            "line {reference_line}: the map leaves its reference key, {reference_key}, silent"
        );
        Ok(mapping)
    }

    pub fn pitches(&self, scale: &Scale) -> [Option<f32>; KEYS] {
        std::array::from_fn(|key| {
            let cents = self.cents(scale, key as i32)? - self.cents(scale, self.reference_key)?;
            self.keys
                .contains(&(key as i32))
                .then_some((self.reference_pitch + cents / 100.0) as f32)
        })
    }

    fn cents(&self, scale: &Scale, key: i32) -> Option<f64> {
        let steps = key - self.middle_key;
        let size = self.degrees.len() as i32;
        if size == 0 {
            return Some(scale.cents(steps.into()));
        }
        let octave = if self.octave_degree == 0 {
            scale.len()
        } else {
            self.octave_degree.into()
        };
        let degree = self.degrees[steps.rem_euclid(size) as usize]?;
        let repeats = f64::from(steps.div_euclid(size));
        if self.is_for_smaller(scale) {
            let period = scale.cents(scale.len());
            let cents = if degree == 0 {
                scale.cents(octave) - period
            } else {
                scale.cents(degree.into())
            };
            return Some(repeats * period + cents);
        }
        Some(repeats * scale.cents(octave) + scale.cents(degree.into()))
    }

    /// Whether the pattern spreads a whole scale with fewer notes than `scale` over its keys, as a
    /// map of the white keys does with seven. Such a pair is read as Surge's tuning library reads
    /// it, so that it is in tune with the synthesizers built on that: the pattern repeats at the
    /// scale's period, and degree 0 is the octave's degree, a period down.
    fn is_for_smaller(&self, scale: &Scale) -> bool {
        let notes = self.octave_degree;
        (1..scale.len().min(self.degrees.len() as i64)).contains(&notes.into())
            && self.degrees.iter().flatten().copied().eq(0..notes)
    }
}

pub(super) fn pitch(entry: &str) -> Result<f64> {
    let hz = decimal(first_word(entry)).filter(|&hz| hz >= f64::MIN_POSITIVE);
    let hz = hz.with_context(|| format!("{} is not a number above zero", quote(entry)))?;
    Ok(69.0 + 12.0 * (hz / 440.0).log2())
}

fn degree(entry: &str) -> Result<Option<i32>> {
    if first_word(entry).eq_ignore_ascii_case("x") {
        return Ok(None);
    }
    let degree = whole_number(entry, -MAX_NOTES, MAX_NOTES).ok();
    degree
        .map(Some)
        .with_context(|| format!("{} is neither a degree of the scale nor x", quote(entry)))
}
