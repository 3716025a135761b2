//! Levels, spectra, pitch and decay of one channel.

use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;
use std::cell::RefCell;
use std::f64::consts::{PI, TAU};

#[derive(Clone, Debug)]
pub struct Signal {
    pub samples: Vec<f64>,
    pub rate_hz: f64,
}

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

/// Blackman's window, at a share of its length.
pub(crate) fn blackman(along: f64) -> f64 {
    let cosine = (TAU * along).cos();
    0.34 - 0.5 * cosine + 0.16 * cosine * cosine
}

/// The squared magnitudes of the transform of `samples`, padded to `size`.
pub(crate) fn real_fft(mut samples: Vec<f64>, size: usize) -> Vec<f64> {
    thread_local!(static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::default());
    samples.resize(size, 0.0);
    let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size));
    let mut bins = fft.make_output_vec();
    fft.process(&mut samples, &mut bins)
        .expect("buffers of the plan's sizes");
    bins.iter().map(Complex64::norm_sqr).collect()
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

/// Power against frequency.
pub struct Spectrum {
    pub powers: Vec<f64>,
    pub bin_hz: f64,
}

impl Spectrum {
    fn bins(&self, low_hz: f64, high_hz: f64) -> std::ops::Range<usize> {
        let bin = |hz: f64| ((hz / self.bin_hz).ceil() as usize).min(self.powers.len());
        bin(low_hz)..bin(high_hz.max(low_hz))
    }

    pub(crate) fn band(&self, low_hz: f64, high_hz: f64) -> &[f64] {
        &self.powers[self.bins(low_hz, high_hz)]
    }

    pub fn power(&self, low_hz: f64, high_hz: f64) -> f64 {
        self.band(low_hz, high_hz).iter().sum()
    }

    /// A centroid that follows the treble, in octaves above 1 kHz. It is weighted by amplitude, over
    /// the bins under 12 kHz that lie within 60 dB of the strongest.
    pub fn brightness_octaves(&self) -> f64 {
        let strongest = self.powers.iter().copied().fold(0.0, f64::max);
        let mut weights = 0.0;
        let mut moments = 0.0;
        for (bin, &power) in self.band(0.0, 12_000.0).iter().enumerate() {
            if power > 1e-6 * strongest {
                weights += power.sqrt();
                moments += power.sqrt() * bin as f64 * self.bin_hz;
            }
        }
        (moments / weights / 1_000.0).log2()
    }

    /// The band's share of the whole power, in decibels.
    pub fn share_db(&self, low_hz: f64, high_hz: f64) -> f64 {
        db(self.power(low_hz, high_hz) / self.powers.iter().sum::<f64>())
    }

    pub fn centroid_hz(&self) -> f64 {
        self.bin_hz
            * self
                .powers
                .iter()
                .enumerate()
                .map(|(bin, power)| bin as f64 * power)
                .sum::<f64>()
            / self.powers.iter().sum::<f64>()
    }

    /// The frequency and the power of the highest point within `reach_hz` of `hz`.
    pub fn peak(&self, hz: f64, reach_hz: f64) -> (f64, f64) {
        let highest = self
            .bins(hz - reach_hz, hz + reach_hz)
            .max_by(|&a, &b| self.powers[a].total_cmp(&self.powers[b]));
        let Some(bin) = highest.filter(|bin| (1..self.powers.len() - 1).contains(bin)) else {
            return (hz, 0.0);
        };
        let [below, at, above] = [bin - 1, bin, bin + 1].map(|bin| db(self.powers[bin]));
        let offset = (0.5 * (below - above) / (below - 2.0 * at + above)).clamp(-1.0, 1.0);
        ((bin as f64 + offset) * self.bin_hz, self.powers[bin])
    }
}

impl Signal {
    pub fn part(&self, from_s: f64, to_s: f64) -> Self {
        let index = |seconds: f64| ((seconds * self.rate_hz) as usize).min(self.samples.len());
        Self {
            samples: self.samples[index(from_s)..index(to_s)].to_vec(),
            rate_hz: self.rate_hz,
        }
    }

    pub fn level_db(&self) -> f64 {
        db(self
            .samples
            .iter()
            .map(|sample| sample * sample)
            .sum::<f64>()
            / self.samples.len() as f64)
    }

    /// The time of the first sample above `share` of the peak.
    pub fn onset_s(&self, share: f64) -> f64 {
        let peak = self
            .samples
            .iter()
            .fold(0.0, |peak, sample| sample.abs().max(peak));
        self.samples
            .iter()
            .position(|sample| sample.abs() > share * peak)
            .unwrap_or(0) as f64
            / self.rate_hz
    }

    /// The spectrum under a Tukey window that tapers over `taper` of its length: 1 is Hann's.
    /// Its powers add up to the mean square.
    pub fn spectrum(&self, taper: f64) -> Spectrum {
        let window = |along: f64| {
            let from_end = along.min(1.0 - along);
            if 2.0 * from_end >= taper {
                1.0
            } else {
                (PI * from_end / taper).sin().powi(2)
            }
        };
        self.windowed_spectrum(window, 1.0 - 0.625 * taper)
    }

    /// The same under Blackman's window, whose skirts are lower.
    pub fn blackman_spectrum(&self) -> Spectrum {
        self.windowed_spectrum(blackman, 0.3046)
    }

    /// `window` is a function of the share of the length, and has this `mean_square`.
    fn windowed_spectrum(&self, window: impl Fn(f64) -> f64, mean_square: f64) -> Spectrum {
        let length = self.samples.len() as f64;
        let size = (4 * self.samples.len()).next_power_of_two();
        let windowed = |(index, sample): (usize, &f64)| sample * window(index as f64 / length);
        let mut powers = real_fft(
            self.samples.iter().enumerate().map(windowed).collect(),
            size,
        );
        let scale = 2.0 / (size as f64 * length * mean_square);
        powers.iter_mut().for_each(|power| *power *= scale);
        Spectrum {
            powers,
            bin_hz: self.rate_hz / size as f64,
        }
    }

    /// The level above `hz`.
    pub fn treble_db(&self, hz: f64) -> f64 {
        db(self.spectrum(0.2).power(hz, f64::MAX))
    }

    /// The power-weighted mean of f_n/n over the first five partials, in cents from `key`.
    pub fn cents(&self, key: impl Into<f64>) -> f64 {
        let spectrum = self.spectrum(1.0);
        let wanted_hz = hz(key);
        let partials = [1.0, 2.0, 3.0, 4.0, 5.0]
            .map(|n| (n, spectrum.peak(n * wanted_hz, 0.06 * n * wanted_hz)));
        let mean_hz = partials
            .iter()
            .map(|(n, (hz, power))| power * hz / n)
            .sum::<f64>()
            / partials.iter().map(|(_, (_, power))| power).sum::<f64>();
        1200.0 * (mean_hz / wanted_hz).log2()
    }

    /// The pitch of a plucked or struck note, from 60 to 460 ms.
    pub fn plucked_cents(&self, key: impl Into<f64>) -> f64 {
        self.part(0.06, 0.46).cents(key)
    }

    /// The pitch of a bowed note, from 0.5 to 1.5 s.
    pub fn bowed_cents(&self, key: impl Into<f64>) -> f64 {
        self.part(0.5, 1.5).cents(key)
    }

    /// The level of the partial at `hz`, under a Hann window.
    pub fn partial_db(&self, hz: f64) -> f64 {
        let length = self.samples.len() as f64;
        let term = |(index, sample): (usize, &f64)| {
            Complex64::cis(TAU * hz * index as f64 / self.rate_hz)
                * sample
                * (PI * index as f64 / length).sin().powi(2)
        };
        db(self
            .samples
            .iter()
            .enumerate()
            .map(term)
            .sum::<Complex64>()
            .norm_sqr()
            * 8.0
            / (length * length))
    }

    /// The time in which the partial at `hz` falls by 60 dB, from its level in the first and the
    /// last third.
    pub fn t60_s(&self, hz: f64) -> f64 {
        let third_s = self.samples.len() as f64 / self.rate_hz / 3.0;
        120.0 * third_s
            / (self.part(0.0, third_s).partial_db(hz)
                - self.part(2.0 * third_s, 3.0 * third_s).partial_db(hz))
    }

    /// The levels of the third octaves from 100 Hz to 10 kHz, as shares of their sum.
    pub fn third_octaves_db(&self) -> Vec<f64> {
        let spectrum = self.spectrum(0.0);
        let edge = |band: i32| 100.0 * 10_f64.powf((f64::from(band) - 0.5) / 10.0);
        (0..=20)
            .map(|band| {
                db(spectrum.power(edge(band), edge(band + 1)) / spectrum.power(edge(0), edge(21)))
            })
            .collect()
    }

    /// The mean absolute difference of those levels from another signal's.
    pub fn distance_db(&self, other: &Self) -> f64 {
        let own = self.third_octaves_db();
        let other = other.third_octaves_db();
        own.iter()
            .zip(&other)
            .map(|(own, other)| (own - other).abs())
            .sum::<f64>()
            / own.len() as f64
    }

    /// The highest level above 12 kHz in any 6 ms, relative to `reference_db`. A click shows there,
    /// where a ringing string has almost nothing.
    pub fn click_db(&self, reference_db: f64) -> f64 {
        let frame = |samples: &[f64]| {
            db(Self {
                samples: samples.to_vec(),
                rate_hz: self.rate_hz,
            }
            .spectrum(1.0)
            .power(12_000.0, f64::MAX))
        };
        self.samples
            .windows(256)
            .step_by(64)
            .map(frame)
            .fold(f64::MIN, f64::max)
            - reference_db
    }
}
