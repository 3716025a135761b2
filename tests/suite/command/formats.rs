//! FLAC, and WAV of 16 and 24 bits.

use crate::support::built::Workspace;
use crate::support::midi::{self, melody};
use std::path::Path;

/// A file's rate, its bits, and its samples with the sides by turns.
fn read(path: &Path) -> (u32, u32, Vec<i32>) {
    if let Ok(mut flac) = claxon::FlacReader::open(path) {
        let info = flac.streaminfo();
        let samples: Vec<_> = flac.samples().map(Result::unwrap).collect();
        assert_eq!(info.samples, Some(samples.len() as u64 / 2));
        return (info.sample_rate, info.bits_per_sample, samples);
    }
    let wav = hound::WavReader::open(path).unwrap();
    let spec = wav.spec();
    let samples = wav.into_samples().map(Result::unwrap).collect();
    (spec.sample_rate, spec.bits_per_sample.into(), samples)
}

#[test]
fn whole_numbers_are_the_float_samples_with_triangular_dither() {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&melody(&[60, 64], 0.3)));
    let common = "in.mid --rate 44100 --tail 0";
    let exact = workspace.render(common);
    for (bits, flac_options) in [(16, "--bits 16"), (24, "--block 37")] {
        workspace.run(&format!("render {common} -o a.wav --bits {bits}"));
        workspace.run(&format!("render {common} -o a.FLAC {flac_options}"));
        let [wav, flac] = ["a.wav", "a.FLAC"].map(|name| read(&workspace.path(name)));
        assert!(
            std::fs::read(workspace.path("a.FLAC"))
                .unwrap()
                .starts_with(b"fLaC")
        );
        assert!(wav == flac);
        let (rate_hz, found_bits, samples) = wav;
        assert_eq!((rate_hz, found_bits), (44_100, bits));
        assert_eq!(samples.len(), 2 * exact.sides[0].len());

        let error = |(place, &sample): (usize, &i32)| {
            f64::from(sample)
                - f64::from(exact.sides[place % 2][place / 2]) * f64::from(1 << (bits - 1))
        };
        let errors = samples.iter().enumerate().map(error);
        let power = errors.map(|error| error * error).sum::<f64>() / samples.len() as f64;
        assert!((power - 0.25).abs() < 0.02, "{bits} bits: {power}");
    }
}
