//! A note as the ear maps it: its level by band and by time.

use crate::math::mean;
use crate::spectrum::transform;
use crate::{Signal, db};
use realfft::num_complex::Complex64;
use rustfft::FftPlanner;
use std::cell::RefCell;
use std::f64::consts::FRAC_PI_2;

/// The lowest band's ERB number, and the step to the next, which is also each band's reach.
const LOWEST_ERB: f64 = 2.5;
const BAND_ERBS: f64 = 1.5;
/// Nothing counts that lies further under a recording's loudest cell.
const RANGE_DB: f64 = 55.0;
/// Levels are relative to that of the spans up to this time.
const REFERENCE_S: f64 = 0.36;
/// So much is analysed before and after the onset, and the end fades for the first of these times.
const LEAD_S: f64 = 0.1;
const LENGTH_S: f64 = 2.0;
/// The spans begin this early, since a band's filter spreads the attack both ways.
const EARLY_S: f64 = 0.002;
/// A band's envelope has at least this many samples, about 0.4 ms apart.
const LEAST_SAMPLES: usize = 8192;

/// Decibels for each band and span of time. A cell that does not count is NaN.
#[derive(Clone)]
pub struct BandMap(pub [[f64; Self::SPANS]; Self::BANDS]);

/// The frequency at an ERB number.
fn erb_hz(erb: f64) -> f64 {
    229.0 * (10_f64.powf(erb / 21.4) - 1.0)
}

fn hz_erb(hz: f64) -> f64 {
    21.4 * (1.0 + hz / 229.0).log10()
}

/// The power in `band` at even steps through the time that `bins` span.
fn envelope(bins: &[Complex64], bin_hz: f64, band: usize) -> Vec<f64> {
    thread_local!(static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new()));
    let centre = LOWEST_ERB + BAND_ERBS * band as f64;
    let bin = |erb: f64| ((erb_hz(erb) / bin_hz).ceil() as usize).min(bins.len());
    let weighted = |bin: usize| {
        let apart = (hz_erb(bin as f64 * bin_hz) - centre) / BAND_ERBS;
        bins[bin] * (FRAC_PI_2 * apart).cos()
    };
    // The band is moved down to 0 Hz, which leaves its envelope as it is.
    let reach = bin(centre - BAND_ERBS)..bin(centre + BAND_ERBS);
    let mut samples: Vec<Complex64> = reach.map(weighted).collect();
    let size = samples.len().next_power_of_two().max(LEAST_SAMPLES);
    samples.resize(size, Complex64::ZERO);
    PLANNER
        .with_borrow_mut(|planner| planner.plan_fft_inverse(size))
        .process(&mut samples);
    samples.iter().map(Complex64::norm_sqr).collect()
}

impl BandMap {
    pub const BANDS: usize = 23;
    pub const SPANS: usize = 10;
    /// The spans' edges, from the onset.
    pub const EDGES_S: [f64; Self::SPANS + 1] = [
        0.0, 0.012, 0.03, 0.06, 0.12, 0.22, 0.36, 0.55, 0.8, 1.1, 1.5,
    ];

    /// The middle of `band`: from 70 Hz to 10 kHz.
    pub fn band_hz(band: usize) -> f64 {
        erb_hz(LOWEST_ERB + BAND_ERBS * band as f64)
    }

    pub fn of(note: &Signal) -> Self {
        let count = |seconds: f64| (seconds * note.rate_hz).round() as usize;
        let onset = count(note.onset_s(0.1));
        let lasts_s = (note.samples.len() - onset) as f64 / note.rate_hz;
        let length = count(LEAD_S + LENGTH_S);
        let sample = |index: usize| {
            let place = (onset + index).checked_sub(count(LEAD_S));
            let fade = ((length - index) as f64 / count(LEAD_S) as f64).min(1.0);
            fade * place
                .and_then(|place| note.samples.get(place))
                .unwrap_or(&0.0)
        };
        let size = length.next_power_of_two();
        let bins = transform((0..length).map(sample).collect(), size);
        let bin_hz = note.rate_hz / size as f64;

        let powers: [[f64; Self::SPANS]; Self::BANDS] = std::array::from_fn(|band| {
            let envelope = envelope(&bins, bin_hz, band);
            let rate_hz = bin_hz * envelope.len() as f64;
            let edges = Self::EDGES_S
                .map(|edge_s| ((LEAD_S + edge_s - EARLY_S) * rate_hz).round() as usize);
            std::array::from_fn(|span| mean(&envelope[edges[span]..edges[span + 1]]))
        });
        let energy = |span: usize| {
            let power: f64 = powers.iter().map(|band| band[span]).sum();
            power * (Self::EDGES_S[span + 1] - Self::EDGES_S[span])
        };
        let early = (0..Self::SPANS).filter(|span| Self::EDGES_S[span + 1] <= REFERENCE_S);
        let reference = early.map(energy).sum::<f64>() / REFERENCE_S;
        Self::from_fn(|band, span| {
            if Self::EDGES_S[span + 1] <= lasts_s {
                db(powers[band][span] / reference)
            } else {
                f64::NAN
            }
        })
    }

    fn from_fn(cell: impl Fn(usize, usize) -> f64) -> Self {
        Self(std::array::from_fn(|band| {
            std::array::from_fn(|span| cell(band, span))
        }))
    }

    pub fn cells(&self) -> &[f64] {
        self.0.as_flattened()
    }

    /// This map less a `recorded` one, in the cells where either is heard.
    pub fn less(&self, recorded: &Self) -> Self {
        let floor_db = recorded.cells().iter().copied().fold(f64::MIN, f64::max) - RANGE_DB;
        Self::from_fn(|band, span| {
            let [ours, real] = [self, recorded].map(|map| map.0[band][span]);
            if ours.is_nan() || real.is_nan() || ours.max(real) <= floor_db {
                return f64::NAN;
            }
            ours.max(floor_db) - real.max(floor_db)
        })
    }

    /// The mean of `maps`, in the cells that count in half of them or more.
    pub fn mean(maps: &[&Self]) -> Self {
        Self::from_fn(|band, span| {
            let cells = maps.iter().map(|map| map.0[band][span]);
            let heard: Vec<f64> = cells.filter(|cell| !cell.is_nan()).collect();
            if 2 * heard.len() >= maps.len() {
                mean(&heard)
            } else {
                f64::NAN
            }
        })
    }

    /// The mean magnitude of its cells. Of a difference, that is the distance between two notes.
    pub fn size_db(&self) -> f64 {
        let heard = self.cells().iter().filter(|cell| !cell.is_nan());
        mean(&heard.map(|cell| cell.abs()).collect::<Vec<_>>())
    }
}
