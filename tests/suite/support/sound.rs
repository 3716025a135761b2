//! Measures of a rendered sound.

use realfft::RealFftPlanner;
use std::f64::consts::TAU;
use std::ops::Range;
use std::path::Path;
use test_host::Stereo;

/// The project's limit for a note's tuning.
const IN_TUNE_ST: f64 = 0.05;
const FFT_SIZE: usize = 1 << 17;

#[derive(PartialEq)]
pub struct Sound {
    pub sides: Stereo,
    pub rate_hz: f64,
}

/// The pitch of a frequency in semitones, where 69 is 440 Hz.
pub fn pitch_of(hz: f64) -> f64 {
    69.0 + 12.0 * (hz / 440.0).log2()
}

impl Sound {
    pub fn read(path: &Path) -> Self {
        let reader = hound::WavReader::open(path).unwrap();
        let spec = reader.spec();
        assert_eq!((spec.channels, spec.bits_per_sample, spec.sample_format), (2, 32, hound::SampleFormat::Float));
        let samples: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
        let sides = [0, 1].map(|side| samples.iter().skip(side).step_by(2).copied().collect());
        Self { sides, rate_hz: spec.sample_rate.into() }
    }

    pub fn seconds(&self) -> f64 {
        self.sides[0].len() as f64 / self.rate_hz
    }

    /// The samples of one side between two times.
    pub fn side(&self, side: usize, span_s: &Range<f64>) -> &[f32] {
        &self.sides[side][(span_s.start * self.rate_hz) as usize..(span_s.end * self.rate_hz) as usize]
    }

    /// The first frame that is not exactly zero.
    pub fn onset(&self) -> Option<usize> {
        self.sides[0].iter().zip(&self.sides[1]).position(|(&left, &right)| left != 0.0 || right != 0.0)
    }

    pub fn is_within_full_scale(&self) -> bool {
        self.sides.iter().flatten().all(|sample| sample.abs() <= 1.0)
    }

    /// The mean power of both sides, in dB of full scale.
    pub fn level(&self, span_s: Range<f64>) -> f64 {
        let samples = [self.side(0, &span_s), self.side(1, &span_s)].concat();
        10.0 * (samples.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / samples.len() as f64).log10()
    }

    /// The frequency and the power of each bin, both sides together.
    fn spectrum(&self, span_s: &Range<f64>) -> Vec<(f64, f64)> {
        let fft = RealFftPlanner::<f64>::new().plan_fft_forward(FFT_SIZE);
        let mut spectrum: Vec<_> =
            (0..=FFT_SIZE / 2).map(|bin| (bin as f64 * self.rate_hz / FFT_SIZE as f64, 0.0)).collect();
        for samples in [self.side(0, span_s), self.side(1, span_s)] {
            let hann = |index: usize| 1.0 - (TAU * index as f64 / samples.len() as f64).cos();
            let mut input: Vec<_> = samples.iter().enumerate().map(|(index, &x)| hann(index) * f64::from(x)).collect();
            input.resize(FFT_SIZE, 0.0);
            let mut bins = fft.make_output_vec();
            fft.process(&mut input, &mut bins).unwrap();
            spectrum.iter_mut().zip(bins).for_each(|(total, bin)| total.1 += bin.norm_sqr());
        }
        spectrum
    }

    pub fn centroid_hz(&self, span_s: Range<f64>) -> f64 {
        let sums =
            self.spectrum(&span_s).iter().fold((0.0, 0.0), |sums, (hz, power)| (sums.0 + hz * power, sums.1 + power));
        sums.0 / sums.1
    }

    /// The power-weighted mean pitch of the first five partials, each sought within a semitone of
    /// where `near` puts it. They must stand out of the spectrum, or there is no such note.
    pub fn pitch(&self, span_s: Range<f64>, near: f64) -> f64 {
        let spectrum = self.spectrum(&span_s);
        let (mut weighted, mut total) = (0.0, 0.0);
        for partial in (1..=5).map(f64::from) {
            let band = spectrum.iter().filter(|(hz, _)| (pitch_of(hz / partial) - near).abs() < 1.0);
            let &(hz, power) = band.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(&(1.0, 0.0));
            (weighted, total) = (weighted + power * hz / partial, total + power);
        }
        let highest = spectrum.iter().map(|bin| bin.1).fold(0.0, f64::max);
        assert!(total > 0.02 * highest, "there is no note near {near} in {span_s:?}");
        pitch_of(weighted / total)
    }

    #[track_caller]
    pub fn assert_pitch(&self, span_s: Range<f64>, expected: f64) {
        let found = self.pitch(span_s.clone(), expected);
        assert!((found - expected).abs() < IN_TUNE_ST, "{span_s:?}: pitch {found:.3}, expected {expected:.3}");
    }

    /// For a [`melody`](super::midi::melody) whose notes last half a second.
    #[track_caller]
    pub fn assert_melody(&self, pitches: &[f64]) {
        for (start_s, &pitch) in (0..).map(|place| 0.5 * f64::from(place)).zip(pitches) {
            self.assert_pitch(start_s + 0.1..start_s + 0.46, pitch);
        }
    }
}
