//! Times as a user's machine gives them: nothing is left out, and nothing is the best of several.

/// Work and yardstick run by turns so often, each time in a new instance.
const TURNS: usize = 15;

/// The seconds that each block of some work took.
pub type Blocks = Vec<f64>;

/// The seconds for which this thread has run.
#[cfg(unix)]
pub fn clock() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.tv_sec as f64 + 1e-9 * time.tv_nsec as f64
}

/// Windows counts a thread's time too coarsely, so there it is the time that has passed.
#[cfg(not(unix))]
pub fn clock() -> f64 {
    static START: std::sync::LazyLock<std::time::Instant> =
        std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed().as_secs_f64()
}

/// The value under which this `share` of `values` lies.
pub fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(share * (values.len() - 1) as f64).round() as usize]
}

pub fn mean(blocks: &[f64]) -> f64 {
    blocks.iter().sum::<f64>() / blocks.len() as f64
}

/// What `figure` gives in each turn.
pub fn turns(mut figure: impl FnMut() -> f64) -> Vec<f64> {
    (0..TURNS).map(|_| figure()).collect()
}

/// The median over the turns of the time of `work` over that of `unit`.
pub fn ratio(mut work: impl FnMut() -> Blocks, mut unit: impl FnMut() -> Blocks) -> f64 {
    let total = |blocks: Blocks| blocks.iter().sum::<f64>();
    quantile(turns(|| total(work()) / total(unit())), 0.5)
}

/// The 99.9th percentile of `blocks` over their mean.
pub fn jitter(blocks: Blocks) -> f64 {
    let mean = mean(&blocks);
    quantile(blocks, 0.999) / mean
}
