//! The pitch that a listener hears in a string, by which every instrument is intoned. Each partial swings in two planes.
//!
//! The two amplitudes obey ȧ = M·a, where M holds each plane's decay and mistuning, and what the
//! bridge passes between them. So the sound is two decaying tones, whose sum beats.

use super::PARTIALS;
use core::f32::consts::TAU;
use num_complex::Complex32;

/// A pluck's pitch is heard from 60 to 460 ms. These are the weights of the times in it, at this spacing.
const SPACING_S: f32 = 0.065;
const WEIGHTS: [f32; 6] = [0.0, 0.075, 0.58, 1.0, 0.58, 0.075];
/// The two tones are taken to lie at least this far apart, in 1/s, so that they can be told apart.
const LEAST_SPLIT: f32 = 0.02;
/// A partial further than this share from its harmonic is heard apart, as a bell's is, and counts less.
const FUSING: f32 = 0.01;
/// Overtones above this do not count.
const HIGHEST_PARTIAL_HZ: f32 = 12_000.0;

pub(crate) struct Doublet {
    /// The diagonal of M, in 1/s: the real part is minus a decay rate, and the imaginary part is
    /// the radians a second by which that plane is sharp.
    pub own: [Complex32; 2],
    /// Its other entry.
    pub shared: Complex32,
    /// Each plane's amplitude at the start.
    pub start: [f32; 2],
    /// What a listener hears of each.
    pub heard: [Complex32; 2],
    /// The share by which it lies above its harmonic on a rigid bridge.
    pub apart: f32,
}

/// How a partial counts toward its note's pitch.
struct Heard {
    power: f32,
    /// Its mean sharpness, in radians a second.
    sharpness: f32,
}

/// The share by which a string sounds above `hz`, where `partial` describes each of its partials by number.
#[inline(always)]
pub(crate) fn heard_sharpness(hz: f32, mut partial: impl FnMut(f32) -> Doublet) -> f32 {
    let mut weights = f32::MIN_POSITIVE;
    let mut shares = 0.0;
    for number in 1..=PARTIALS {
        let number = number as f32;
        if number > 1.0 && number * hz > HIGHEST_PARTIAL_HZ {
            break;
        }
        let doublet = partial(number);
        let heard = doublet.heard();
        let square = (doublet.apart / FUSING) * (doublet.apart / FUSING);
        let weight = heard.power / (1.0 + square * square);
        weights += weight;
        shares += weight * (doublet.apart + heard.sharpness / (TAU * number * hz));
    }
    shares / weights
}

impl Doublet {
    /// The power that is heard of it, to a constant factor.
    pub(crate) fn power(&self) -> f32 {
        self.heard().power
    }

    fn heard(&self) -> Heard {
        let mean = 0.5 * (self.own[0] + self.own[1]);
        let half = 0.5 * (self.own[0] - self.own[1]);
        let mut split = (half * half + self.shared * self.shared).sqrt();
        if split.norm_sqr() < LEAST_SPLIT * LEAST_SPLIT {
            split = LEAST_SPLIT.into();
        }
        let [first, second] = self.start;
        let sum = self.heard[0] * first + self.heard[1] * second;
        let drift = self.heard[0] * (half * first + self.shared * second)
            + self.heard[1] * (self.shared * first - half * second);
        let difference = drift / split;

        let rates = [mean + split, mean - split];
        let steps = rates.map(|rate| (rate * SPACING_S).exp());
        let mut tones = [0.5 * (sum + difference), 0.5 * (sum - difference)];
        let mut power = f32::MIN_POSITIVE;
        let mut turning = 0.0;
        for weight in WEIGHTS {
            tones = [tones[0] * steps[0], tones[1] * steps[1]];
            let sound = tones[0] + tones[1];
            let change = tones[0] * rates[0] + tones[1] * rates[1];
            power += weight * sound.norm_sqr();
            turning += weight * (change * sound.conj()).im;
        }
        Heard {
            power,
            sharpness: turning / power,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plane_that_dies_or_is_not_heard_leaves_the_pitch_to_the_other() {
        let sharpness = |decay: f32, heard: f32| {
            let doublet = Doublet {
                own: [Complex32::new(-1.0, 3.0), Complex32::new(-decay, -3.0)],
                shared: Complex32::ZERO,
                start: [1.0; 2],
                apart: 0.0,
                heard: [Complex32::ONE, heard.into()],
            };
            doublet.heard().sharpness
        };
        assert!(sharpness(1.0, 1.0).abs() < 1e-3);
        assert!((sharpness(1.0, 0.0) - 3.0).abs() < 1e-3);
        assert!((sharpness(60.0, 1.0) - 3.0).abs() < 1e-2);
    }
}
