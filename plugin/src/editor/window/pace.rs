//! How often the window follows the sound, so that its thread leaves the processor to the host.

use cpu_time::ThreadTime;
use std::time::{Duration, Instant};

/// The share of a core that pictures of the sound may take.
const BUDGET: f64 = 0.07;
/// Whatever they cost, the meters must still tell the present.
const LONGEST: Duration = Duration::from_millis(200);
/// The weight of the last picture in their mean cost.
const WEIGHT: f64 = 0.1;
/// The first pictures also prepare type and shaders, which says nothing of the next ones.
const MOST_COST_S: f64 = 0.02;

pub struct Pace {
    /// The mean processor time of a picture.
    cost_s: f64,
    /// When the next one may come.
    next: Instant,
}

impl Pace {
    pub fn new() -> Self {
        Self {
            cost_s: 0.0,
            next: Instant::now(),
        }
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.next
    }

    /// Runs `paint`, and puts off the next picture by what it costs.
    pub fn time<T>(&mut self, paint: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let clock = ThreadTime::try_now();
        let result = paint();
        let spent = clock
            .and_then(|clock| clock.try_elapsed())
            .unwrap_or_default();
        self.count(start, spent);
        result
    }

    /// Takes the processor time that was `spent` on the picture that began at `start`.
    fn count(&mut self, start: Instant, spent: Duration) {
        self.cost_s += WEIGHT * (spent.as_secs_f64().min(MOST_COST_S) - self.cost_s);
        // A picture comes a little after it is due, which the next one makes up for.
        let pause = Duration::from_secs_f64(self.cost_s / BUDGET).min(LONGEST);
        self.next = (self.next + pause).clamp(start, start + pause);
    }
}

#[test]
fn dear_pictures_come_less_often_but_at_least_five_times_a_second() {
    for (cost_ms, pictures) in [(0, 640..=640), (5, 138..=150), (50, 50..=56)] {
        let mut pace = Pace::new();
        let first = pace.next;
        let mut count = 0;
        // The window looks 64 times a second, for ten seconds.
        for now in (0..640).map(|look| first + Duration::from_secs(look) / 64) {
            if now >= pace.next {
                pace.count(now, Duration::from_millis(cost_ms));
                count += 1;
            }
        }
        assert!(pictures.contains(&count), "{cost_ms} ms: {count}");
    }
}
