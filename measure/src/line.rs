//! What a player does within a bowed note: how its pitch and its level move.

use crate::math::{dot, mean};
use crate::{Signal, db, hz, median};
use realfft::num_complex::Complex64;
use std::f64::consts::{PI, TAU};

const FRAME_S: f64 = 0.005;
const PARTIALS: u8 = 5;
/// A swell is what is left of the level under a window of this many frames.
const SMOOTHING: usize = 56;

/// The means of `values` under a Hann window of this `length`, at every `hop`.
fn smoothed<T>(values: &[T], length: usize, hop: usize) -> Vec<T>
where
    T: Copy + std::iter::Sum + std::ops::Mul<f64, Output = T>,
{
    let weight = |index: usize| (PI * (index as f64 + 0.5) / length as f64).sin().powi(2);
    let window: Vec<f64> = (0..length)
        .map(|index| 2.0 * weight(index) / length as f64)
        .collect();
    let under = |part: &[T]| {
        part.iter()
            .zip(&window)
            .map(|(&value, &weight)| value * weight)
            .sum()
    };
    values.windows(length).step_by(hop).map(under).collect()
}

/// One whole swing of a vibrato.
pub struct Swing {
    pub length_s: f64,
    /// From peak to peak.
    pub cents: f64,
}

/// A held note, frame by frame.
pub struct Line {
    /// From its key: the pitch of its first partials, each weighted by its mean power.
    cents: Vec<f64>,
    powers: Vec<f64>,
}

impl Line {
    pub fn of(note: &Signal, pitch: impl Into<f64>) -> Self {
        let key_hz = hz(pitch);
        let hop = (FRAME_S * note.rate_hz) as usize;
        let length = (3.0 * note.rate_hz / key_hz).round() as usize;
        // A partial's phase is compared over this short a time, so that it cannot wrap.
        let lag = length / 6;
        let frames = (note.samples.len() - lag - length) / hop + 1;
        let mut cents = vec![0.0; frames];
        let mut powers = vec![0.0; frames];
        let mut weights = 0.0;
        for number in (1..=PARTIALS).map(f64::from) {
            let angle = TAU * number * key_hz / note.rate_hz;
            let turn = Complex64::cis(-angle);
            let phasors = std::iter::successors(Some(Complex64::ONE), |phasor| Some(phasor * turn));
            let mixed: Vec<Complex64> = phasors
                .zip(&note.samples)
                .map(|(phasor, sample)| phasor * sample)
                .collect();
            let [now, later] = [0, lag].map(|start| smoothed(&mixed[start..], length, hop));
            let turns: Vec<Complex64> = now
                .iter()
                .zip(&later)
                .map(|(now, later)| later * now.conj())
                .collect();
            let weight: f64 = turns.iter().map(|turn| turn.norm()).sum();
            weights += weight;
            for (frame, turn) in turns.iter().enumerate() {
                cents[frame] +=
                    weight * 1200.0 * (1.0 + turn.arg() / (angle * lag as f64)).max(0.5).log2();
                powers[frame] += turn.norm();
            }
        }
        cents.iter_mut().for_each(|cents| *cents /= weights);
        Self { cents, powers }
    }

    /// Its mean pitch. The turns of a tremolo, where there is little sound, count little.
    pub fn cents(&self) -> f64 {
        let usual = median(self.powers.iter().copied());
        let weights: Vec<f64> = self
            .powers
            .iter()
            .map(|power| power.min(0.5 * usual))
            .collect();
        dot(&self.cents, &weights) / weights.iter().sum::<f64>()
    }

    /// The range of its level, once vibrato is smoothed away.
    pub fn swell_db(&self) -> f64 {
        let powers = smoothed(&self.powers, SMOOTHING, 1);
        db(powers.iter().copied().fold(0.0, f64::max)
            / powers.iter().copied().fold(f64::MAX, f64::min))
    }

    pub fn swings(&self) -> Vec<Swing> {
        let cents = smoothed(&self.cents, SMOOTHING / 5, 1);
        let centre = mean(&cents);
        let rises =
            (1..cents.len()).filter(|&frame| cents[frame - 1] < centre && cents[frame] >= centre);
        let swing = |ends: &[usize]| {
            let part = cents[ends[0]..ends[1]].iter().copied();
            Swing {
                length_s: (ends[1] - ends[0]) as f64 * FRAME_S,
                cents: part.clone().fold(f64::MIN, f64::max) - part.fold(f64::MAX, f64::min),
            }
        };
        rises.collect::<Vec<_>>().windows(2).map(swing).collect()
    }
}

/// The time in which a note rises from 20 dB to 3 dB under its loudest.
pub fn rise_s(note: &Signal) -> f64 {
    let hop = (FRAME_S * note.rate_hz) as usize;
    let squares: Vec<f64> = note.samples.iter().map(|sample| sample * sample).collect();
    let powers = smoothed(&squares, 8 * hop, hop);
    let loudest = powers.iter().copied().fold(0.0, f64::max);
    let [from, to] =
        [0.01, 0.5].map(|share| powers.iter().position(|&power| power > share * loudest));
    (to.unwrap_or(0) - from.unwrap_or(0)) as f64 * FRAME_S
}
