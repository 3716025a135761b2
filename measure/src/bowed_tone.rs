//! Figures that tell a real bowed note from a textbook sawtooth.

use crate::math::mean;
use crate::partials::{Partials, TRACKED};
use crate::{Signal, hz, median};

/// The part of a note that is measured, from its onset.
const FROM_S: f64 = 0.5;
const TO_S: f64 = 1.8;

/// The share of the power that lies between the partials, in a `note` of `key` that is held for two seconds.
pub fn noise_db(note: &Signal, key: u8) -> f64 {
    let spectrum = held_part(note).blackman_spectrum();
    Partials::find(&spectrum, hz(key)).between_db(&spectrum)
}

/// The spectral centroid of such a `note`. See [`crate::Spectrum::brightness_octaves`].
pub fn brightness_octaves(note: &Signal) -> f64 {
    held_part(note).blackman_spectrum().brightness_octaves()
}

fn held_part(note: &Signal) -> Signal {
    let onset_s = note.onset_s(0.1);
    note.part(onset_s + FROM_S, onset_s + TO_S)
}

/// How much a partial's level moves against the others' in such a `note`.
pub fn flutter_db(note: &Signal, key: u8) -> f64 {
    let held = held_part(note);
    let partials = Partials::find(&held.blackman_spectrum(), hz(key));
    let tracks = partials.tracks(&held, TRACKED).into_iter();
    let tracks: Vec<Vec<f64>> = tracks.map(|track| track.levels_db).collect();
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
