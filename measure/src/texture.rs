//! Two figures that the map by band and time does not show: what lies between the partials, and how they beat.

use crate::math::{dot, mean};
use crate::partials::{Partials, Track};
use crate::plucked_tone::highest;
use crate::{Signal, db, hz, median};

/// The contrast is of the partials under this frequency, and this near to the strongest.
const HIGHEST_HZ: f64 = 6_000.0;
const NEAR_DB: f64 = 45.0;
/// The comb is of the partials between these two, for this long.
const COMBED: std::ops::Range<usize> = 3..24;
const FOLLOWED_S: f64 = 2.0;
/// A partial is followed while it is this far over the gap beside it, and this near to the strongest.
const ABOVE_GAP_DB: f64 = 15.0;
const UNDER_STRONGEST_DB: f64 = 65.0;
/// Counts of windows: those left out at the start, the fewest in a swell, and the fewest that two must share.
const SKIPPED: usize = 3;
const FEWEST: usize = 41;
const FEWEST_SHARED: usize = 31;
const FEWEST_PAIRS: usize = 3;

/// How far the partials stand over the gaps beside them, from 40 to 240 ms.
pub fn contrast_db(note: &Signal, pitch: impl Into<f64>) -> f64 {
    let key_hz = hz(pitch);
    let note = note.after_onset();
    let spectrum = note.part(0.04, 0.24).blackman_spectrum();
    let line_and_gap = |pair: &[f64]| {
        let middle_hz = 0.5 * (pair[0] + pair[1]);
        let gap = spectrum.band(middle_hz - 0.15 * key_hz, middle_hz + 0.15 * key_hz);
        (db(spectrum.peak(pair[0], 0.2 * key_hz).1), db(mean(gap)))
    };
    let found_hz = Partials::of(&note, key_hz).found_hz;
    let pairs = found_hz.windows(2).filter(|pair| pair[0] < HIGHEST_HZ);
    let levels: Vec<(f64, f64)> = pairs.map(line_and_gap).collect();
    let strongest_db = levels.iter().map(|level| level.0).fold(f64::MIN, f64::max);
    let heard = levels
        .iter()
        .filter(|level| level.0 > strongest_db - NEAR_DB);
    median(heard.map(|(line_db, gap_db)| line_db - gap_db))
}

/// A partial's level, less the parabola that fits it best.
struct Swell<'a> {
    times_s: &'a [f64],
    levels_db: Vec<f64>,
}

fn centred(values: &[f64]) -> Vec<f64> {
    let mean = mean(values);
    values.iter().map(|value| value - mean).collect()
}

impl<'a> Swell<'a> {
    fn of(track: &'a Track, strongest_db: f64) -> Option<Self> {
        let gap_db = median(track.gaps_db.iter().copied());
        let floor_db = (gap_db + ABOVE_GAP_DB).max(strongest_db - UNDER_STRONGEST_DB);
        let end = track
            .levels_db
            .iter()
            .rposition(|&level| level > floor_db)?;
        let times_s = track
            .times_s
            .get(SKIPPED..end)
            .filter(|times| times.len() >= FEWEST)?;
        let mut levels_db = centred(&track.levels_db[SKIPPED..end]);
        // On even steps these two are orthogonal, so each can be taken away by itself.
        let line = centred(times_s);
        let squares: Vec<f64> = line.iter().map(|time| time * time).collect();
        for shape in [line, centred(&squares)] {
            let share = dot(&levels_db, &shape) / dot(&shape, &shape);
            for (level, value) in levels_db.iter_mut().zip(&shape) {
                *level -= share * value;
            }
        }
        Some(Self { times_s, levels_db })
    }

    fn at(&self, time_s: f64) -> Option<f64> {
        let place = (time_s - self.times_s[0]) / (self.times_s[1] - self.times_s[0]);
        let pair = self.levels_db.get(place as usize..place as usize + 2)?;
        (place >= 0.0).then(|| pair[0] + place.fract() * (pair[1] - pair[0]))
    }

    /// Its correlation with a `higher` one, whose time runs faster by the `ratio` of their frequencies.
    fn correlation(&self, higher: &Self, ratio: f64) -> Option<f64> {
        let own = self.times_s.iter().zip(&self.levels_db);
        let (low, high): (Vec<f64>, Vec<f64>) = own
            .filter_map(|(time_s, &level)| Some((level, higher.at(time_s / ratio)?)))
            .unzip();
        let [low, high] = [centred(&low), centred(&high)];
        (low.len() >= FEWEST_SHARED)
            .then(|| dot(&low, &high) / (dot(&low, &low) * dot(&high, &high)).sqrt())
    }
}

/// How far neighbouring partials beat in step: 1 in a flanger, and 0.2 at most on a real string. It is NaN
/// where too few ring for long enough.
pub fn comb(note: &Signal, pitch: impl Into<f64>) -> f64 {
    let note = note.after_onset();
    let partials = Partials::of(&note, hz(pitch));
    let tracks = partials.tracks(&note.part(0.0, FOLLOWED_S), COMBED.end);
    let strongest = |track: &Track| highest(&track.levels_db);
    let strongest_db = tracks.iter().map(strongest).fold(f64::MIN, f64::max);
    let swells: Vec<_> = tracks
        .iter()
        .map(|track| Swell::of(track, strongest_db))
        .collect();
    let correlation = |low: usize| {
        let higher = swells.get(low + 1)?.as_ref()?;
        let ratio = partials.found_hz[low + 1] / partials.found_hz[low];
        swells[low].as_ref()?.correlation(higher, ratio)
    };
    let found: Vec<f64> = COMBED.filter_map(correlation).collect();
    if found.len() < FEWEST_PAIRS {
        f64::NAN
    } else {
        median(found)
    }
}
