//! Times on a machine that others use too.
//!
//! Work is cut into short laps and repeated, and each lap counts with its best time. An interruption
//! then has to hit the same lap in every turn to show.

use std::time::Instant;

const TURNS: usize = 25;
/// A second of sound, to 0.2 %, is this many laps of this many frames at 44.1 kHz.
pub const LAPS: usize = 69;
pub const LAP_FRAMES: usize = 640;

/// The seconds that each part of some work took.
pub type Laps = Vec<f64>;

pub fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The best time of each lap of two pieces of work, which run by turns.
pub fn best(work: impl FnMut() -> Laps, unit: impl FnMut() -> Laps) -> [Laps; 2] {
    best_of(TURNS, work, unit)
}

pub fn best_of(
    turns: usize,
    mut work: impl FnMut() -> Laps,
    mut unit: impl FnMut() -> Laps,
) -> [Laps; 2] {
    let least = |best: Laps, new: Laps| {
        best.into_iter()
            .zip(new)
            .map(|(best, new)| best.min(new))
            .collect()
    };
    (1..turns).fold([work(), unit()], |[first, second], _| {
        [least(first, work()), least(second, unit())]
    })
}

/// The mean lap of `work` over that of `unit`.
pub fn ratio(work: impl FnMut() -> Laps, unit: impl FnMut() -> Laps) -> f64 {
    let [work, unit] = best(work, unit);
    mean(&work) / mean(&unit)
}

pub fn mean(laps: &[f64]) -> f64 {
    laps.iter().sum::<f64>() / laps.len() as f64
}
