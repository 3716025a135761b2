//! Levels, spectra, pitch and decay of one channel.

use crate::math::{db, dot, hz};
use crate::spectrum::{BLACKMAN_MEAN_SQUARE, Spectrum, blackman, real_fft};
use realfft::num_complex::Complex64;
use std::f64::consts::{PI, TAU};

#[derive(Clone, Debug)]
pub struct Signal {
    pub samples: Vec<f64>,
    pub rate_hz: f64,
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
        db(dot(&self.samples, &self.samples) / self.samples.len() as f64)
    }

    /// The time of the first sample above `share` of the peak.
    pub fn onset_s(&self, share: f64) -> f64 {
        let peak = self
            .samples
            .iter()
            .fold(0.0, |peak, sample| sample.abs().max(peak));
        let is_above = |sample: &f64| sample.abs() > share * peak;
        let first = self.samples.iter().position(is_above).unwrap_or(0);
        first as f64 / self.rate_hz
    }

    /// All from the first sample above a tenth of the peak.
    pub fn after_onset(&self) -> Self {
        self.part(self.onset_s(0.1), f64::MAX)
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
        self.windowed_spectrum(blackman, BLACKMAN_MEAN_SQUARE)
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

    /// The pitch at which it is most like itself a period later, within 50 cents of `key`. The turns of
    /// a tremolo split each partial into lines some hertz apart, and do not move this.
    pub fn periodic_cents(&self, key: impl Into<f64>) -> f64 {
        let (spectrum, key) = (self.spectrum(0.1), key.into());
        let powers = spectrum.band(0.0, 4_000.0);
        let correlation = |cents: f64| {
            let turn = Complex64::cis(TAU * spectrum.bin_hz / hz(key + 0.01 * cents));
            powers
                .iter()
                .rev()
                .fold(Complex64::ZERO, |sum, power| sum * turn + power)
                .re
        };
        let best_near = |centre: f64, step: f64| {
            let tried = (-12..=12).map(|steps| centre + step * f64::from(steps));
            let scored = tried.map(|cents| (correlation(cents), cents));
            scored
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(centre, |best| best.1)
        };
        best_near(best_near(0.0, 4.0), 0.2)
    }

    /// The level of the partial at `hz`, under a Hann window.
    pub fn partial_db(&self, hz: f64) -> f64 {
        let length = self.samples.len() as f64;
        let term = |(index, sample): (usize, &f64)| {
            Complex64::cis(TAU * hz * index as f64 / self.rate_hz)
                * sample
                * (PI * index as f64 / length).sin().powi(2)
        };
        let sum: Complex64 = self.samples.iter().enumerate().map(term).sum();
        db(sum.norm_sqr() * 8.0 / (length * length))
    }

    /// The time in which the partial at `hz` falls by 60 dB, from its level in the first and the
    /// last third.
    pub fn t60_s(&self, hz: f64) -> f64 {
        let third_s = self.samples.len() as f64 / self.rate_hz / 3.0;
        let first_db = self.part(0.0, third_s).partial_db(hz);
        let last_db = self.part(2.0 * third_s, 3.0 * third_s).partial_db(hz);
        120.0 * third_s / (first_db - last_db)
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
        let level_db = |samples: &[f64]| {
            let frame = Self {
                samples: samples.to_vec(),
                rate_hz: self.rate_hz,
            };
            db(frame.spectrum(1.0).power(12_000.0, f64::MAX))
        };
        let levels_db = self.samples.windows(256).step_by(64).map(level_db);
        levels_db.fold(f64::MIN, f64::max) - reference_db
    }
}
