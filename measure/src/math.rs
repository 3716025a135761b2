//! Decibels, frequencies and small statistics.

pub const DB_PER_NEPER: f64 = 20.0 * std::f64::consts::LOG10_E;

/// A power in decibels.
pub fn db(power: f64) -> f64 {
    10.0 * (power + 1e-40).log10()
}

/// The frequency of a MIDI key.
pub fn hz(key: impl Into<f64>) -> f64 {
    440.0 * ((key.into() - 69.0) / 12.0).exp2()
}

/// Of those `values` that are numbers. With none, it is NaN.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().filter(|value| !value.is_nan()).collect();
    if values.is_empty() {
        return f64::NAN;
    }
    values.sort_by(f64::total_cmp);
    0.5 * (values[(values.len() - 1) / 2] + values[values.len() / 2])
}

/// Given the levels of neighbouring keys, the furthest that any lies from the median of the octave
/// around it.
pub fn median_gap_db(levels: &[f64]) -> f64 {
    let gap = |(index, level): (usize, &f64)| {
        let octave = &levels[index.saturating_sub(6)..levels.len().min(index + 7)];
        (level - median(octave.iter().copied())).abs()
    };
    levels.iter().enumerate().map(gap).fold(0.0, f64::max)
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
