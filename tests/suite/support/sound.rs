//! What the tests ask of a rendered sound. The `measure` crate does the measuring.

use measure::Signal;
use std::ops::{Deref, Range};
use std::path::Path;

/// The project's limit for a note's tuning.
const IN_TUNE_ST: f64 = 0.05;
/// As a share of a frequency.
const SEMITONE: f64 = 0.06;

#[derive(PartialEq)]
pub struct Sound(pub measure::Sound);

impl Deref for Sound {
    type Target = measure::Sound;

    fn deref(&self) -> &measure::Sound {
        &self.0
    }
}

/// The pitch of a frequency in semitones, where 69 is 440 Hz.
pub fn pitch_of(hz: f64) -> f64 {
    69.0 + 12.0 * (hz / 440.0).log2()
}

impl Sound {
    pub fn read(path: &Path) -> Self {
        let reader = hound::WavReader::open(path).unwrap();
        let spec = reader.spec();
        assert_eq!(
            (spec.channels, spec.bits_per_sample, spec.sample_format),
            (2, 32, hound::SampleFormat::Float)
        );
        let samples: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
        let sides = [0, 1].map(|side| samples.iter().skip(side).step_by(2).copied().collect());
        Self(measure::Sound {
            sides,
            rate_hz: spec.sample_rate.into(),
        })
    }

    pub fn seconds(&self) -> f64 {
        self.sides[0].len() as f64 / self.rate_hz
    }

    /// The samples of one side between two times.
    pub fn side(&self, side: usize, span_s: &Range<f64>) -> &[f32] {
        &self.sides[side]
            [(span_s.start * self.rate_hz) as usize..(span_s.end * self.rate_hz) as usize]
    }

    /// The first frame that is not exactly zero.
    pub fn onset(&self) -> Option<usize> {
        self.sides[0]
            .iter()
            .zip(&self.sides[1])
            .position(|(&left, &right)| left != 0.0 || right != 0.0)
    }

    pub fn is_within_full_scale(&self) -> bool {
        self.sides
            .iter()
            .flatten()
            .all(|sample| sample.abs() <= 1.0)
    }

    /// The mean power of both sides, in dB of full scale.
    pub fn level(&self, span_s: Range<f64>) -> f64 {
        self.level_db(span_s.start, span_s.end)
    }

    fn part(&self, span_s: &Range<f64>) -> Signal {
        let sides = [0, 1].map(|side| self.side(side, span_s).to_vec());
        measure::Sound {
            sides,
            rate_hz: self.rate_hz,
        }
        .mono()
    }

    pub fn centroid_hz(&self, span_s: Range<f64>) -> f64 {
        self.part(&span_s).spectrum(1.0).centroid_hz()
    }

    /// The pitch of a note within a semitone of `near`. Its first five partials must stand out of
    /// the spectrum, or there is no such note.
    pub fn pitch(&self, span_s: Range<f64>, near: f64) -> f64 {
        let part = self.part(&span_s);
        let spectrum = part.spectrum(1.0);
        let partials = (1..=5).map(|number| f64::from(number) * measure::hz(near));
        let total: f64 = partials.map(|hz| spectrum.peak(hz, SEMITONE * hz).1).sum();
        let highest = spectrum.powers.iter().copied().fold(0.0, f64::max);
        assert!(
            total > 0.02 * highest,
            "there is no note near {near} in {span_s:?}"
        );
        near + 0.01 * part.cents(near)
    }

    #[track_caller]
    pub fn assert_pitch(&self, span_s: Range<f64>, expected: f64) {
        let found = self.pitch(span_s.clone(), expected);
        assert!(
            (found - expected).abs() < IN_TUNE_ST,
            "{span_s:?}: pitch {found:.3}, expected {expected:.3}"
        );
    }

    /// For a [`melody`](super::midi::melody) whose notes last half a second.
    #[track_caller]
    pub fn assert_melody(&self, pitches: &[f64]) {
        for (start_s, &pitch) in (0..).map(|place| 0.5 * f64::from(place)).zip(pitches) {
            self.assert_pitch(start_s + 0.1..start_s + 0.46, pitch);
        }
    }
}
