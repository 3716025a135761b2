//! The partials of a note: where they lie, how their levels move, and what lies between them.

use crate::math::mean;
use crate::spectrum::{Spectrum, blackman, real_fft};
use crate::{Signal, db, median};

/// How many partials a tone is judged by.
pub(crate) const TRACKED: usize = 16;

/// Partials are sought up to this frequency.
const HIGHEST_HZ: f64 = 8_000.0;
/// Their levels are read this often, in windows of this length or this many periods.
const HOP_S: f64 = 0.01;
const WINDOW_S: f64 = 0.05;
const WINDOW_PERIODS: f64 = 9.0;
/// A peak is a partial if it has this many times the median power around it.
const CLEAR_RATIO: f64 = 30.0;

pub struct Partials {
    key_hz: f64,
    pub found_hz: Vec<f64>,
}

/// One partial in time.
pub(crate) struct Track {
    /// The middle of each window.
    pub times_s: Vec<f64>,
    pub levels_db: Vec<f64>,
    /// The level half way to the next partial.
    pub gaps_db: Vec<f64>,
}

impl Partials {
    /// Those of a plucked `note` that is cut at its onset.
    pub fn of(note: &Signal, key_hz: f64) -> Self {
        Self::find(&note.part(0.0, 0.5).blackman_spectrum(), key_hz)
    }

    /// Each is sought where the ones below it lead.
    pub fn find(spectrum: &Spectrum, key_hz: f64) -> Self {
        let reach_hz = 0.12 * key_hz;
        let mut found_hz = Vec::new();
        let mut last_hz = 0.0;
        let mut step_hz = key_hz;
        while last_hz + step_hz < HIGHEST_HZ {
            let expected_hz = last_hz + step_hz;
            let (peak_hz, power) = spectrum.peak(expected_hz, reach_hz);
            let near = spectrum.band(expected_hz - reach_hz, expected_hz + reach_hz);
            let is_clear = power > CLEAR_RATIO * median(near.iter().copied());
            let partial_hz = if is_clear { peak_hz } else { expected_hz };
            step_hz = 0.6 * step_hz + 0.4 * (partial_hz - last_hz);
            last_hz = partial_hz;
            found_hz.push(partial_hz);
        }
        Self { key_hz, found_hz }
    }

    pub fn window_s(&self) -> f64 {
        WINDOW_S.max(WINDOW_PERIODS / self.key_hz)
    }

    /// Follows the lowest `count` partials through `note`.
    pub(crate) fn tracks(&self, note: &Signal, count: usize) -> Vec<Track> {
        let length = (self.window_s() * note.rate_hz) as usize;
        let hop = (HOP_S * note.rate_hz) as usize;
        let size = (3 * length).next_power_of_two();
        let window: Vec<f64> = (0..length)
            .map(|index| blackman(index as f64 / length as f64))
            .collect();
        let frame = |samples: &[f64]| {
            let windowed = samples.iter().zip(&window).map(|(a, b)| a * b);
            Spectrum {
                powers: real_fft(windowed.collect(), size),
                bin_hz: note.rate_hz / size as f64,
            }
        };
        let spectra: Vec<Spectrum> = note
            .samples
            .windows(length)
            .step_by(hop)
            .map(frame)
            .collect();
        let time_s = |index: usize| (index * hop + length / 2) as f64 / note.rate_hz;

        let track = |&partial_hz: &f64| {
            let level = |spectrum: &Spectrum| db(spectrum.peak(partial_hz, 0.2 * self.key_hz).1);
            let gap = |spectrum: &Spectrum| {
                let low_hz = partial_hz + 0.4 * self.key_hz;
                db(mean(spectrum.band(low_hz, low_hz + 0.2 * self.key_hz)))
            };
            Track {
                times_s: (0..spectra.len()).map(time_s).collect(),
                levels_db: spectra.iter().map(level).collect(),
                gaps_db: spectra.iter().map(gap).collect(),
            }
        };
        self.found_hz.iter().take(count).map(track).collect()
    }

    /// The share of the power that lies further than a quarter of the key's frequency from them all.
    pub fn between_db(&self, spectrum: &Spectrum) -> f64 {
        let margin_hz = 0.25 * self.key_hz;
        let lowest_hz = 0.5 * self.key_hz;
        let found_hz = &self.found_hz;
        let gap = |pair: &[f64]| spectrum.power(pair[0] + margin_hz, pair[1] - margin_hz);
        let between = spectrum.power(lowest_hz, found_hz[0] - margin_hz)
            + found_hz.windows(2).map(gap).sum::<f64>();
        db(between / spectrum.power(lowest_hz, found_hz[found_hz.len() - 1]))
    }
}

/// How far each of `values` typically lies from the mean of its two neighbours.
pub(crate) fn unevenness(values: &[f64]) -> f64 {
    let from_neighbours = |three: &[f64]| (three[1] - 0.5 * (three[0] + three[2])).abs();
    median(values.windows(3).map(from_neighbours))
}
