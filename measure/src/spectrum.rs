//! The spectrum of a signal.

use crate::math::db;
use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;
use std::cell::RefCell;
use std::f64::consts::TAU;

pub(crate) const BLACKMAN_MEAN_SQUARE: f64 = 0.3046;

/// Blackman's window, at a share of its length.
pub(crate) fn blackman(along: f64) -> f64 {
    let cosine = (TAU * along).cos();
    0.34 - 0.5 * cosine + 0.16 * cosine * cosine
}

/// The squared magnitudes of the transform of `samples`, padded to `size`.
pub(crate) fn real_fft(samples: Vec<f64>, size: usize) -> Vec<f64> {
    transform(samples, size)
        .iter()
        .map(Complex64::norm_sqr)
        .collect()
}

/// That transform itself.
pub(crate) fn transform(mut samples: Vec<f64>, size: usize) -> Vec<Complex64> {
    thread_local!(static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::default());
    samples.resize(size, 0.0);
    let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size));
    let mut bins = fft.make_output_vec();
    fft.process(&mut samples, &mut bins)
        .expect("buffers of the plan's sizes");
    bins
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

    pub fn band(&self, low_hz: f64, high_hz: f64) -> &[f64] {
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
        let moment = |(bin, power): (usize, &f64)| bin as f64 * power;
        let moments: f64 = self.powers.iter().enumerate().map(moment).sum();
        self.bin_hz * moments / self.powers.iter().sum::<f64>()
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
