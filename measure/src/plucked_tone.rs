//! Figures that tell a real plucked or struck note from a textbook's ruled lines.

use crate::math::{DB_PER_NEPER, dot, mean};
use crate::partials::{Partials, TRACKED, Track, unevenness};
use crate::{Signal, hz, median};

/// A partial is followed for this long, while it stays this far above the gap beside it, and
/// this near to its own start and to the strongest partial.
const FOLLOWED_S: f64 = 1.5;
const ABOVE_GAP_DB: f64 = 15.0;
const UNDER_START_DB: f64 = 35.0;
const UNDER_STRONGEST_DB: f64 = 70.0;
/// Counts of windows: those of a partial's start, those left out of its decay, and the fewest in that.
const START: usize = 10;
const SKIPPED: usize = 3;
const FEWEST: usize = 15;
/// A slower decay counts as this one.
const SLOWEST_DB_PER_S: f64 = 0.5;

/// A figure that a note is too short for is NaN.
#[derive(Clone, Copy, Debug)]
pub struct PluckedTone {
    /// How far a partial's level strays from one straight decay.
    pub beating_db: f64,
    /// How far a partial's decay rate lies from the mean of its neighbours'.
    pub scatter_percent: f64,
    /// The same for its level.
    pub ripple_db: f64,
    /// The share of the power that lies between the partials, from 40 to 340 ms.
    pub body_db: f64,
    /// The level that is lost in the first half second.
    pub fall_db: f64,
    /// The brightness of the first 100 ms, and from 300 to 600 ms.
    pub early_octaves: f64,
    pub late_octaves: f64,
}

/// A straight line through a partial's levels.
struct Decay {
    db_per_s: f64,
    stray_db: f64,
}

impl PluckedTone {
    /// A note must be held for this long.
    pub const HELD_S: f64 = 1.8;

    /// The figures of a `note` at `pitch`.
    pub fn of(note: &Signal, pitch: impl Into<f64>) -> Self {
        let note = note.after_onset();
        let partials = Partials::of(&note, hz(pitch));
        let tracks = partials.tracks(
            &note.part(0.0, FOLLOWED_S + 0.5 * partials.window_s()),
            TRACKED,
        );
        let strongest = |track: &Track| highest(&track.levels_db);
        let strongest_db = tracks.iter().map(strongest).fold(f64::MIN, f64::max);
        let decays: Vec<Decay> = tracks
            .iter()
            .map(|track| Decay::of(track, strongest_db))
            .collect();
        let log_rates: Vec<f64> = decays.iter().map(|decay| decay.db_per_s.ln()).collect();
        let starts_db: Vec<f64> = tracks.iter().map(start_db).collect();
        Self {
            beating_db: median(decays.iter().map(|decay| decay.stray_db)),
            scatter_percent: 100.0 * unevenness(&log_rates).exp_m1(),
            ripple_db: unevenness(&starts_db),
            body_db: partials.between_db(&note.part(0.04, 0.34).blackman_spectrum()),
            fall_db: note.part(0.0, 0.05).level_db() - note.part(0.475, 0.525).level_db(),
            early_octaves: Self::early_octaves(&note),
            late_octaves: note.part(0.3, 0.6).blackman_spectrum().brightness_octaves(),
        }
    }

    /// The frequency of each partial that can be followed, and its decay rate in nepers a second.
    pub fn decay_rates(note: &Signal, pitch: impl Into<f64>) -> Vec<(f64, f64)> {
        let note = note.after_onset();
        let partials = Partials::of(&note, hz(pitch));
        let tracks = partials.tracks(&note.part(0.0, FOLLOWED_S), usize::MAX);
        let strongest = |track: &Track| highest(&track.levels_db);
        let strongest_db = tracks.iter().map(strongest).fold(f64::MIN, f64::max);
        let per_s = |track| Decay::of(track, strongest_db).db_per_s / DB_PER_NEPER;
        let rates = partials
            .found_hz
            .iter()
            .copied()
            .zip(tracks.iter().map(per_s));
        rates.filter(|(_, per_s)| per_s.is_finite()).collect()
    }

    /// The early brightness alone, which takes far less time.
    pub fn early_octaves(note: &Signal) -> f64 {
        let onset_s = note.onset_s(0.1);
        let mut attack = note.part(onset_s, onset_s + 0.1);
        // Silence before it keeps the window from hiding the stroke.
        let silence = vec![0.0; attack.samples.len() / 2];
        attack.samples.splice(0..0, silence);
        attack.blackman_spectrum().brightness_octaves()
    }

    /// Each figure's median over `notes`.
    pub fn median(notes: &[Self]) -> Self {
        let of = |figure: fn(&Self) -> f64| median(notes.iter().map(figure));
        Self {
            beating_db: of(|note| note.beating_db),
            scatter_percent: of(|note| note.scatter_percent),
            ripple_db: of(|note| note.ripple_db),
            body_db: of(|note| note.body_db),
            fall_db: of(|note| note.fall_db),
            early_octaves: of(|note| note.early_octaves),
            late_octaves: of(|note| note.late_octaves),
        }
    }
}

pub(crate) fn highest(levels_db: &[f64]) -> f64 {
    levels_db.iter().copied().fold(f64::MIN, f64::max)
}

fn start_db(track: &Track) -> f64 {
    highest(&track.levels_db[..START])
}

impl Decay {
    /// By least squares, up to the last time at which the partial stands clear.
    fn of(track: &Track, strongest_db: f64) -> Self {
        let floor_db = highest(&[
            median(track.gaps_db.iter().copied()) + ABOVE_GAP_DB,
            start_db(track) - UNDER_START_DB,
            strongest_db - UNDER_STRONGEST_DB,
        ]);
        let last_clear = track.levels_db.iter().rposition(|&level| level > floor_db);
        let Some(end) = last_clear.filter(|&end| end >= SKIPPED + FEWEST) else {
            return Self {
                db_per_s: f64::NAN,
                stray_db: f64::NAN,
            };
        };
        let [times, levels] = [&track.times_s, &track.levels_db].map(|values| {
            let values = &values[SKIPPED..end];
            let mean = mean(values);
            values.iter().map(|value| value - mean).collect::<Vec<_>>()
        });
        let slope = dot(&times, &levels) / dot(&times, &times);
        let left_over = dot(&levels, &levels) - slope * dot(&times, &levels);
        Self {
            db_per_s: (-slope).max(SLOWEST_DB_PER_S),
            stray_db: (left_over.max(0.0) / levels.len() as f64).sqrt(),
        }
    }
}
