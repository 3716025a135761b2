//! The figures by which a shamisen note is compared with recordings.

use crate::math::dot;
use crate::{Signal, db, hz};
use realfft::num_complex::Complex64;
use std::f64::consts::TAU;

/// Times count from the main strike: the first sample above 30 % of the peak.
#[derive(Clone, Copy, Debug)]
pub struct Timbre {
    /// The level over 10 ms around that time, relative to the highest such level.
    pub level_50ms_db: f64,
    /// The power centroid of the first 30 ms.
    pub centroid_hz: f64,
    /// Shares of the first 50 ms: above 2 kHz, not harmonic, and below 0.7 of the pitch.
    pub treble_db: f64,
    pub non_harmonic: f64,
    pub thump_db: f64,
    /// The share above 4 kHz, from 15 to 55 ms.
    pub ring_treble_db: f64,
    /// The peak of the first 55 ms over their root mean square.
    pub crest_db: f64,
}

/// The three shamisen attacks in Frank Wen's FluidR3 sound font, by key.
pub const RECORDED: [(u8, Timbre); 3] = [
    (
        48,
        Timbre {
            level_50ms_db: -7.36,
            centroid_hz: 1632.0,
            treble_db: -7.27,
            non_harmonic: 0.129,
            thump_db: -39.25,
            ring_treble_db: -30.9,
            crest_db: 10.53,
        },
    ),
    (
        60,
        Timbre {
            level_50ms_db: -7.11,
            centroid_hz: 1611.0,
            treble_db: -6.60,
            non_harmonic: 0.287,
            thump_db: -31.26,
            ring_treble_db: -30.5,
            crest_db: 12.08,
        },
    ),
    (
        72,
        Timbre {
            level_50ms_db: -7.87,
            centroid_hz: 1098.0,
            treble_db: -12.46,
            non_harmonic: 0.178,
            thump_db: -25.67,
            ring_treble_db: -32.7,
            crest_db: 10.37,
        },
    ),
];

impl Timbre {
    pub fn of(note: &Signal, pitch: impl Into<f64>) -> Self {
        let pitch_hz = hz(pitch);
        let strike = note.part(note.onset_s(0.3), f64::MAX);
        let head = strike.part(0.0, 0.05);
        let spectrum = head.spectrum(0.1);
        Self {
            level_50ms_db: Self::level_db(note, 0.05),
            centroid_hz: strike.part(0.0, 0.03).spectrum(0.1).centroid_hz(),
            treble_db: spectrum.share_db(2000.0, f64::MAX),
            non_harmonic: non_harmonic(&head, &partials_hz(&strike.part(0.015, 0.4), pitch_hz)),
            thump_db: spectrum.share_db(0.0, 0.7 * pitch_hz),
            ring_treble_db: strike
                .part(0.015, 0.055)
                .spectrum(0.5)
                .share_db(4000.0, f64::MAX),
            crest_db: crest_db(&strike.part(0.0, 0.055)),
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

    /// The recordings' trend: straight lines between them, and level past the last.
    pub fn trend(pitch: impl Into<f64>) -> Self {
        let pitch = pitch.into();
        let [(low_key, low), (high_key, high)] = if pitch < f64::from(RECORDED[1].0) {
            [RECORDED[0], RECORDED[1]]
        } else {
            [RECORDED[1], RECORDED[2]]
        };
        let share = ((pitch - f64::from(low_key)) / f64::from(high_key - low_key)).clamp(0.0, 1.0);
        let between =
            |figure: fn(&Self) -> f64| figure(&low) + share * (figure(&high) - figure(&low));
        Self {
            level_50ms_db: between(|timbre| timbre.level_50ms_db),
            centroid_hz: between(|timbre| timbre.centroid_hz),
            treble_db: between(|timbre| timbre.treble_db),
            non_harmonic: between(|timbre| timbre.non_harmonic.ln()).exp(),
            thump_db: between(|timbre| timbre.thump_db),
            ring_treble_db: between(|timbre| timbre.ring_treble_db),
            crest_db: between(|timbre| timbre.crest_db),
        }
    }
}

fn crest_db(attack: &Signal) -> f64 {
    let squares = attack.samples.iter().map(|sample| sample * sample);
    db(squares.fold(0.0, f64::max)) - attack.level_db()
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
