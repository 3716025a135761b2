//! A sound as a small table of levels by band and time, which holds it still while the code changes.

use crate::math::db;
use crate::rig::{Rig, Sound};
use dsp_core::{Instrument, Kernels};
use std::fmt;
use std::path::PathBuf;

/// The bands are half an octave wide, and run from this frequency to 16 kHz.
const LOWEST_HZ: f64 = 62.5;
const BANDS: usize = 16;
const BANDS_PER_OCTAVE: f64 = 2.0;
/// The time that one row covers.
const ROW_S: f64 = 0.5;
/// The share of a row over which its window tapers.
const TAPER: f64 = 0.2;
/// Lower levels are written as this one, so that rounding noise is no part of a fingerprint.
const FLOOR_DB: f64 = -90.0;

/// Levels in dBFS. Each row has the bands of both sides together, and then the whole level of the
/// left and of the right side.
#[derive(Clone, Debug)]
pub struct Fingerprint {
    rows: Vec<Vec<f64>>,
}

/// How far two fingerprints lie apart.
#[derive(Clone, Copy, Debug)]
pub struct Distance {
    /// The mean over all cells.
    pub mean_db: f64,
    /// The cell that differs most.
    pub worst_db: f64,
}

fn band_edge_hz(band: usize) -> f64 {
    LOWEST_HZ * (band as f64 / BANDS_PER_OCTAVE).exp2()
}

/// Six seconds with what a player does most: detached notes soft and loud, a slur, a trill back to
/// a held key, a chord, a bend, the pedal, and a tail.
fn play_phrase(rig: &mut Rig) -> Sound {
    rig.on(48, 100).wait(0.45).off(48).wait(0.05);
    rig.on(55, 45).wait(0.2).off(55).wait(0.05);
    rig.on(72, 127).wait(0.2).off(72).wait(0.05);

    rig.on(60, 90).wait(0.3);
    rig.on(62, 90).wait(0.05).off(60).wait(0.25);
    rig.on(63, 80).wait(0.15).off(63).wait(0.2);
    rig.off(62).wait(0.05);

    rig.on(50, 100).on(57, 90).on(65, 110).wait(0.7);
    rig.off(50).off(57).off(65).wait(0.05);

    rig.on(67, 100).wait(0.25);
    rig.express(67, |expression| expression.bend = 1.0);
    rig.wait(0.45).off(67).wait(0.05);

    rig.pedal(true).on(53, 110).wait(0.2).off(53).wait(0.3);
    rig.on(77, 70).wait(0.2).off(77).wait(0.3);
    rig.pedal(false).wait(1.5).take()
}

impl Fingerprint {
    /// Plays the phrase on `rig`, and measures it.
    pub fn take(rig: &mut Rig) -> Self {
        let sound = play_phrase(rig);
        let sides = [0, 1].map(|side| sound.side_signal(side));
        let length_s = sound.sides[0].len() as f64 / sound.rate_hz;
        let row = |row: usize| {
            let from_s = row as f64 * ROW_S;
            let [left, right] = sides
                .each_ref()
                .map(|side| side.part(from_s, from_s + ROW_S).spectrum(TAPER));
            let bands = (0..BANDS).map(|band| {
                let low_hz = band_edge_hz(band);
                let high_hz = band_edge_hz(band + 1);
                0.5 * (left.power(low_hz, high_hz) + right.power(low_hz, high_hz))
            });
            let wholes = [&left, &right].map(|side| side.power(0.0, f64::MAX));
            let powers = bands.chain(wholes);
            powers.map(|power| db(power).max(FLOOR_DB)).collect()
        };
        let rows = (length_s / ROW_S).round() as usize;
        Self {
            rows: (0..rows).map(row).collect(),
        }
    }

    /// Reads what `Display` writes. It panics on anything else.
    pub fn parse(text: &str) -> Self {
        let row = |line: &str| {
            let levels = line.split_whitespace().skip(1);
            levels.map(|word| word.parse().expect("a level")).collect()
        };
        Self {
            rows: text.lines().skip(1).map(row).collect(),
        }
    }

    pub fn distance(&self, other: &Self) -> Distance {
        let own = self.rows.concat();
        let other = other.rows.concat();
        assert_eq!(own.len(), other.len(), "tables of different sizes");
        let gaps = own.iter().zip(&other).map(|(a, b)| (a - b).abs());
        Distance {
            mean_db: gaps.clone().sum::<f64>() / own.len() as f64,
            worst_db: gaps.fold(0.0, f64::max),
        }
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "s\\Hz")?;
        for band in 0..BANDS {
            write!(out, " {:5.0}", band_edge_hz(band))?;
        }
        writeln!(out, "  left right")?;
        for (index, row) in self.rows.iter().enumerate() {
            write!(out, "{:4.1}", index as f64 * ROW_S)?;
            for level_db in row {
                write!(out, " {level_db:5.1}")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// The folder of the stored fingerprints.
pub fn fingerprint_folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("fingerprints")
}

/// Every sound that has a fingerprint, which is each plain instrument and each factory preset: the
/// name of its file, and a rig that plays it with `kernels`.
pub fn fingerprinted(kernels: Kernels) -> impl Iterator<Item = (String, Rig)> {
    let rig = move |instrument| Rig::with(instrument, crate::RATE_HZ, kernels);
    let plain = Instrument::ALL.iter().map(move |&instrument| {
        let name = instrument.name().to_lowercase();
        (format!("{name}.txt"), rig(instrument))
    });
    let presets = assets::PRESETS.iter().map(move |(name, text)| {
        let mut rig = rig(Instrument::Shamisen);
        crate::presets::load(&mut rig, text);
        (format!("{name}.txt"), rig)
    });
    plain.chain(presets)
}
