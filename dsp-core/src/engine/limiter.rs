//! Keeps the output under full scale when a chord or the Output knob asks for more.

use bytemuck::Zeroable;

/// Below this level, −2 dBFS, the limiter leaves every sample as it is.
const KNEE: f32 = 0.8;
/// The level that it approaches and never passes: −0.1 dBFS.
const CEILING: f32 = 0.988;
/// Slow enough not to follow the waveform of a low note.
const RECOVERY_S: f32 = 0.15;

#[derive(Zeroable)]
pub(super) struct Limiter {
    /// The recent peak, while it is above the knee.
    peak: f32,
    /// What is left of that peak after a frame.
    recovery: f32,
}

impl Limiter {
    pub fn new(rate_hz: f32) -> Self {
        Self {
            peak: 0.0,
            recovery: libm::expf(-1.0 / (RECOVERY_S * rate_hz)),
        }
    }

    pub fn reset(&mut self) {
        self.peak = 0.0;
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
                let over = self.peak - KNEE;
                let room = CEILING - KNEE;
                let gain = (KNEE + room * over / (room + over)) / self.peak;
                *left *= gain;
                *right *= gain;
            } else {
                self.peak = 0.0;
            }
        }
    }
}
