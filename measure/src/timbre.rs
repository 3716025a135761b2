//! The figures by which the shamisen's strokes differ.

use crate::math::dot;
use crate::{Signal, hz};
use realfft::num_complex::Complex64;
use std::f64::consts::TAU;

/// Shares of the first 50 ms after the main strike, which is the first sample above 30 % of the peak.
#[derive(Clone, Copy, Debug)]
pub struct Timbre {
    /// Above 2 kHz.
    pub treble_db: f64,
    pub non_harmonic: f64,
}

impl Timbre {
    pub fn of(note: &Signal, pitch: impl Into<f64>) -> Self {
        let strike = note.part(note.onset_s(0.3), f64::MAX);
        let head = strike.part(0.0, 0.05);
        Self {
            treble_db: head.spectrum(0.1).share_db(2000.0, f64::MAX),
            non_harmonic: non_harmonic(&head, &partials_hz(&strike.part(0.015, 0.4), hz(pitch))),
        }
    }

    /// The level `after_s` past the strike, relative to the highest.
    pub fn level_db(note: &Signal, after_s: f64) -> f64 {
        let at = |time_s: f64| note.part(time_s - 0.005, time_s + 0.005).level_db();
        at(note.onset_s(0.3) + after_s)
            - (25..500)
                .map(|step| at(f64::from(step) * 2e-4))
                .fold(f64::MIN, f64::max)
    }
}

/// The partials under 10 kHz: the spectrum's peaks up to 5 kHz, and their spacing from there.
fn partials_hz(ring: &Signal, pitch_hz: f64) -> Vec<f64> {
    let spectrum = ring.spectrum(1.0);
    let mut spacing_hz = pitch_hz;
    let partial = |number: u32| {
        let expected_hz = f64::from(number) * spacing_hz;
        let found_hz = if expected_hz < 5000.0 {
            spectrum.peak(expected_hz, 0.1 * pitch_hz).0
        } else {
            expected_hz
        };
        if number > 2 {
            spacing_hz = found_hz / f64::from(number);
        }
        found_hz
    };
    (1..=(10_000.0 / pitch_hz) as u32).map(partial).collect()
}

/// The share of the power that is left once each partial is fitted with a quadratic envelope.
/// Neighbours overlap little, so a few sweeps that fit one partial at a time reach the best fit.
fn non_harmonic(head: &Signal, partials_hz: &[f64]) -> f64 {
    const SWEEPS: usize = 4;
    let units: Vec<Vec<f64>> = partials_hz.iter().flat_map(|&hz| waves(head, hz)).collect();
    let mut rest = head.samples.clone();
    for unit in units.iter().cycle().take(SWEEPS * units.len()) {
        remove(&mut rest, unit);
    }
    dot(&rest, &rest) / dot(&head.samples, &head.samples)
}

/// Six orthogonal waves of unit power, which span a partial at `hz` with any quadratic envelope.
fn waves(head: &Signal, hz: f64) -> Vec<Vec<f64>> {
    let length = head.samples.len();
    let turn = Complex64::cis(TAU * hz / head.rate_hz);
    let phases = std::iter::successors(Some(Complex64::ONE), |phase| Some(phase * turn));
    let mut wave: Vec<Complex64> = phases.take(length).collect();
    let mut units = Vec::<Vec<f64>>::new();
    for _power in 0..3 {
        let cosine: Vec<f64> = wave.iter().map(|sample| sample.re).collect();
        let sine = wave.iter().map(|sample| sample.im).collect();
        for mut unit in [cosine, sine] {
            units.iter().for_each(|earlier| remove(&mut unit, earlier));
            let scale = dot(&unit, &unit).sqrt().recip();
            unit.iter_mut().for_each(|sample| *sample *= scale);
            units.push(unit);
        }
        for (index, sample) in wave.iter_mut().enumerate() {
            *sample *= 2.0 * index as f64 / length as f64 - 1.0;
        }
    }
    units
}

fn remove(from: &mut [f64], unit: &[f64]) {
    let amount = dot(from, unit);
    for (from, unit) in from.iter_mut().zip(unit) {
        *from -= amount * unit;
    }
}
