//! Figures that tell a real bowed note from a textbook sawtooth.

use crate::signal::Spectrum;
use crate::{Signal, db, hz};

/// The part of a note that is measured, from its onset.
const FROM_S: f64 = 0.5;
const TO_S: f64 = 1.8;
/// Partials are followed up to this frequency, and this many of them in time.
const HIGHEST_HZ: f64 = 8_000.0;
const TRACKED: usize = 16;
/// Their levels are read this often, in windows of this length or this many periods.
const HOP_S: f64 = 0.01;
const WINDOW_S: f64 = 0.05;
const WINDOW_PERIODS: f64 = 9.0;

#[derive(Clone, Copy, Debug)]
pub struct BowedTone {
    /// How far a partial's level lies from the mean of its neighbours'.
    pub ripple_db: f64,
    /// How much a partial's level moves against the others'.
    pub flutter_db: f64,
    /// The share of the power from 1 to 3 kHz.
    pub hill_db: f64,
    /// The power from 5 to 10 kHz beside that.
    pub edge_db: f64,
    /// The share of the power that lies between the partials.
    pub noise_db: f64,
}

impl BowedTone {
    /// The medians of a recorded cello's held notes. `docs/measurements.md` names the recordings.
    pub const CELLO: Self = Self {
        ripple_db: 4.5,
        flutter_db: 1.5,
        hill_db: -6.0,
        edge_db: -28.0,
        noise_db: -32.0,
    };

    /// The figures of a `note` of `key` that is held for two seconds.
    pub fn of(note: &Signal, key: u8) -> Self {
        let held = held_part(note);
        let spectrum = held.blackman_spectrum();
        let partials = partials_hz(&spectrum, hz(key));
        let tracks = tracks_db(&held, hz(key), &partials[..TRACKED.min(partials.len())]);
        let levels: Vec<f64> = tracks.iter().map(|track| mean(track)).collect();
        let from_neighbours = |three: &[f64]| (three[1] - 0.5 * (three[0] + three[2])).abs();
        Self {
            ripple_db: median(levels.windows(3).map(from_neighbours)),
            flutter_db: flutter_db(&tracks),
            hill_db: spectrum.share_db(1_000.0, 3_000.0),
            edge_db: db(spectrum.power(5_000.0, 10_000.0) / spectrum.power(1_000.0, 3_000.0)),
            noise_db: noise_db(&spectrum, hz(key), &partials),
        }
    }

    /// The last of them alone, which takes far less time.
    pub fn noise_db(note: &Signal, key: u8) -> f64 {
        let spectrum = held_part(note).blackman_spectrum();
        noise_db(&spectrum, hz(key), &partials_hz(&spectrum, hz(key)))
    }

    /// Each figure's median over `notes`.
    pub fn median(notes: &[Self]) -> Self {
        let of = |figure: fn(&Self) -> f64| median(notes.iter().map(figure));
        Self {
            ripple_db: of(|note| note.ripple_db),
            flutter_db: of(|note| note.flutter_db),
            hill_db: of(|note| note.hill_db),
            edge_db: of(|note| note.edge_db),
            noise_db: of(|note| note.noise_db),
        }
    }
}

/// The spectral centroid of the same part of a held `note`. See [`Spectrum::brightness_octaves`].
pub fn brightness_octaves(note: &Signal) -> f64 {
    held_part(note).blackman_spectrum().brightness_octaves()
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    0.5 * (values[(values.len() - 1) / 2] + values[values.len() / 2])
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn held_part(note: &Signal) -> Signal {
    let onset_s = note.onset_s(0.1);
    note.part(onset_s + FROM_S, onset_s + TO_S)
}

/// Each partial is sought where the ones below it lead.
fn partials_hz(spectrum: &Spectrum, key_hz: f64) -> Vec<f64> {
    let reach_hz = 0.12 * key_hz;
    let mut found = Vec::new();
    let mut last_hz = 0.0;
    let mut step_hz = key_hz;
    while last_hz + step_hz < HIGHEST_HZ {
        let expected_hz = last_hz + step_hz;
        let (peak_hz, power) = spectrum.peak(expected_hz, reach_hz);
        let near = spectrum.band(expected_hz - reach_hz, expected_hz + reach_hz);
        let is_clear = power > 30.0 * median(near.iter().copied());
        let partial_hz = if is_clear { peak_hz } else { expected_hz };
        step_hz = 0.6 * step_hz + 0.4 * (partial_hz - last_hz);
        last_hz = partial_hz;
        found.push(partial_hz);
    }
    found
}

/// Each partial's level at each time.
fn tracks_db(held: &Signal, key_hz: f64, partials: &[f64]) -> Vec<Vec<f64>> {
    let window_s = WINDOW_S.max(WINDOW_PERIODS / key_hz);
    let frame = |index: usize| {
        let from_s = index as f64 * HOP_S;
        held.part(from_s, from_s + window_s).blackman_spectrum()
    };
    let frames = ((TO_S - FROM_S - window_s) / HOP_S) as usize;
    let spectra: Vec<Spectrum> = (0..frames).map(frame).collect();
    let track = |&partial_hz: &f64| {
        let level = |spectrum: &Spectrum| db(spectrum.peak(partial_hz, 0.2 * key_hz).1);
        spectra.iter().map(level).collect()
    };
    partials.iter().map(track).collect()
}

fn flutter_db(tracks: &[Vec<f64>]) -> f64 {
    let from_mean = |track: &Vec<f64>| {
        let mean = mean(track);
        track.iter().map(|level| level - mean).collect()
    };
    let moves: Vec<Vec<f64>> = tracks.iter().map(from_mean).collect();
    let common_move = |time: usize| median(moves.iter().map(|track| track[time]));
    let common: Vec<f64> = (0..moves[0].len()).map(common_move).collect();
    let deviation = |track: &Vec<f64>| {
        let own = track.iter().zip(&common).map(|(own, common)| own - common);
        let squares: Vec<f64> = from_mean(&own.collect())
            .iter()
            .map(|own| own * own)
            .collect();
        mean(&squares).sqrt()
    };
    median(moves.iter().map(deviation))
}

/// The share of the power that lies further than a quarter of `key_hz` from every partial.
fn noise_db(spectrum: &Spectrum, key_hz: f64, partials: &[f64]) -> f64 {
    let margin_hz = 0.25 * key_hz;
    let lowest_hz = 0.5 * key_hz;
    let gap = |pair: &[f64]| spectrum.power(pair[0] + margin_hz, pair[1] - margin_hz);
    let between = spectrum.power(lowest_hz, partials[0] - margin_hz)
        + partials.windows(2).map(gap).sum::<f64>();
    db(between / spectrum.power(lowest_hz, partials[partials.len() - 1]))
}
