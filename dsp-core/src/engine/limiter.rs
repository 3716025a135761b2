//! Keeps the output under full scale when a chord or the Output knob asks for more.

use bytemuck::Zeroable;

/// Below this level, −2 dBFS, the limiter leaves every sample as it is.
const KNEE: f32 = 0.8;
/// The level that it approaches and never passes: −0.1 dBFS.
const CEILING: f32 = 0.988;
/// Slow enough not to follow the waveform of a low note.
const RECOVERY_S: f32 = 0.15;

/// How hard the output's limiter has worked. Both figures are 0 if it never has.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limiting {
    /// The most that it took off.
    pub reduction_db: f32,
    /// With an Output lower by this much, it would have had nothing to do.
    pub excess_db: f32,
}

/// The gain for a `peak` above the knee.
fn gain(peak: f32) -> f32 {
    let over = peak - KNEE;
    let room = CEILING - KNEE;
    (KNEE + room * over / (room + over)) / peak
}

fn reduction_db(peak: f32) -> f32 {
    20.0 * libm::log10f(1.0 / gain(peak.max(KNEE)))
}

#[derive(Zeroable)]
pub(super) struct Limiter {
    /// The highest peak above the knee since the last reset.
    highest: f32,
    /// The recent peak, while it is above the knee.
    peak: f32,
    /// What is left of that peak after a frame.
    recovery: f32,
}

impl Limiter {
    pub fn new(rate_hz: f32) -> Self {
        Self {
            highest: 0.0,
            peak: 0.0,
            recovery: libm::expf(-1.0 / (RECOVERY_S * rate_hz)),
        }
    }

    pub fn reset(&mut self) {
        self.highest = 0.0;
        self.recover();
    }

    /// Lets go at once, for a sound that starts from silence.
    pub fn recover(&mut self) {
        self.peak = 0.0;
    }

    pub fn reduction_db(&self) -> f32 {
        reduction_db(self.peak)
    }

    pub fn limiting(&self) -> Limiting {
        Limiting {
            reduction_db: reduction_db(self.highest),
            excess_db: 20.0 * libm::log10f(self.highest.max(KNEE) / KNEE),
        }
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let loud = |samples: &[f32]| {
            samples
                .iter()
                .fold(false, |loud, sample| loud | (sample.abs() > KNEE))
        };
        if self.peak == 0.0 && !loud(left) && !loud(right) {
            return;
        }
        for (left, right) in left.iter_mut().zip(right) {
            self.peak = (self.peak * self.recovery).max(left.abs()).max(right.abs());
            if self.peak > KNEE {
                self.highest = self.highest.max(self.peak);
                let gain = gain(self.peak);
                *left *= gain;
                *right *= gain;
            } else {
                self.peak = 0.0;
            }
        }
    }
}
