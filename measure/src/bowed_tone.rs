//! Figures that tell a real bowed note from a textbook sawtooth.

use crate::math::mean;
use crate::partials::{Partials, TRACKED, unevenness};
use crate::{Signal, db, hz, median};

/// The part of a note that is measured, from its onset.
const FROM_S: f64 = 0.5;
const TO_S: f64 = 1.8;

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

    /// And those of a recorded erhu.
    pub const ERHU: Self = Self {
        ripple_db: 4.0,
        flutter_db: 3.2,
        hill_db: -4.0,
        edge_db: -22.0,
        noise_db: -28.0,
    };

    /// The figures of a `note` of `key` that is held for two seconds.
    pub fn of(note: &Signal, key: u8) -> Self {
        let held = held_part(note);
        let spectrum = held.blackman_spectrum();
        let partials = Partials::find(&spectrum, hz(key));
        let tracks = partials.tracks(&held, TRACKED).into_iter();
        let tracks: Vec<Vec<f64>> = tracks.map(|track| track.levels_db).collect();
        let levels: Vec<f64> = tracks.iter().map(|track| mean(track)).collect();
        Self {
            ripple_db: unevenness(&levels),
            flutter_db: flutter_db(&tracks),
            hill_db: spectrum.share_db(1_000.0, 3_000.0),
            edge_db: db(spectrum.power(5_000.0, 10_000.0) / spectrum.power(1_000.0, 3_000.0)),
            noise_db: partials.between_db(&spectrum),
        }
    }

    /// That figure alone, which takes far less time.
    pub fn noise_db(note: &Signal, key: u8) -> f64 {
        let spectrum = held_part(note).blackman_spectrum();
        Partials::find(&spectrum, hz(key)).between_db(&spectrum)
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

/// The spectral centroid of the same part of a held `note`. See [`crate::Spectrum::brightness_octaves`].
pub fn brightness_octaves(note: &Signal) -> f64 {
    held_part(note).blackman_spectrum().brightness_octaves()
}

fn held_part(note: &Signal) -> Signal {
    let onset_s = note.onset_s(0.1);
    note.part(onset_s + FROM_S, onset_s + TO_S)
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
