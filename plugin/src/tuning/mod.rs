//! Microtuning: which pitch each key has.

mod ascl;
mod kbm;
mod lines;
mod master;
mod scl;
mod tun;

pub use master::Client;
#[cfg(test)]
pub use master::mock;

use crate::{files, names};
use anyhow::{Result, ensure};
use kbm::Mapping;
use scl::Scale;
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The keys of MIDI.
pub const KEYS: usize = 128;
/// The endings of the files that hold a scale.
pub const SCALE_FILES: &[&str] = &["scl", "ascl", "tun"];
/// The name of the tuning that needs no scale.
const EQUAL: &str = "Equal";

/// A tuning file's name and its whole text, so that projects and presets do not depend on the file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// A valid scale and keyboard mapping. The default is twelve-tone equal temperament.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    scl: Option<Source>,
    kbm: Option<Source>,
    pitches: [Option<f32>; KEYS],
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            scl: None,
            kbm: None,
            pitches: std::array::from_fn(|key| Some(key as f32)),
        }
    }
}

impl Tuning {
    pub fn new(scl: Option<Source>, kbm: Option<Source>) -> Result<Self> {
        let pitches = match &scl {
            Some(source) if is_tun(&source.text) => {
                ensure!(
                    kbm.is_none(),
                    "{} is a .tun file, which places every key itself and takes no mapping",
                    names::quote(&source.name)
                );
                tun::parse(&source.text)?
            }
            _ => scala_pitches(scl.as_ref(), kbm.as_ref())?,
        };
        Ok(Self { scl, kbm, pitches })
    }

    /// The names of the built-in scales, [`EQUAL`] first.
    pub fn built_in_names() -> Vec<&'static str> {
        [EQUAL]
            .into_iter()
            .chain(assets::SCALES.iter().map(|(name, _)| *name))
            .collect()
    }

    /// The built-in scale of this name, with no mapping.
    pub fn built_in(name: &str) -> Result<Self> {
        let place = names::pick("built-in scale", name, &Self::built_in_names())?;
        let source = |(name, text): (&str, &str)| Source {
            name: name.into(),
            text: text.replace('\r', ""),
        };
        Self::new(
            place
                .checked_sub(1)
                .map(|place| source(assets::SCALES[place])),
            None,
        )
    }

    /// This mapping under the built-in scale of this name.
    pub fn with_built_in(&self, name: &str) -> Result<Self> {
        Self::new(Self::built_in(name)?.scl().cloned(), self.kbm().cloned())
    }

    /// This tuning's mapping, with the scale in one of the [`SCALE_FILES`]. A `.tun` file replaces both.
    pub fn with_scl_file(&self, path: &Path) -> Result<Self> {
        files::parse_text(path, |text| {
            if is_tun(text) || files::has_extension(path, "tun") && Scale::parse(text).is_err() {
                tun::parse(text)?;
                return Self::new(Some(source(path, text)), None);
            }
            ascl::mapping(text, &Scale::parse(text)?)?;
            Self::new(Some(source(path, text)), self.kbm.clone())
        })
    }

    /// This tuning's scale, with the mapping in a `.kbm` file.
    pub fn with_kbm_file(&self, path: &Path) -> Result<Self> {
        files::parse_text(path, |text| {
            Self::new(self.scl.clone(), Some(source(path, text)))
        })
    }

    /// A name to show, such as `Just` or `31edo + meantone`.
    pub fn name(&self) -> String {
        let scale = self.scl.as_ref().map_or(EQUAL, |source| &source.name);
        self.kbm.as_ref().map_or_else(
            || scale.to_owned(),
            |mapping| format!("{scale} + {}", mapping.name),
        )
    }

    pub fn scl(&self) -> Option<&Source> {
        self.scl.as_ref()
    }

    pub fn kbm(&self) -> Option<&Source> {
        self.kbm.as_ref()
    }

    /// Whether Root moves its tonic. A user's own scale or mapping says where that lies.
    pub fn follows_root(&self) -> bool {
        let is_built_in =
            |scl: &Source| Self::built_in(&scl.name).is_ok_and(|own| own.scl() == Some(scl));
        self.kbm.is_none() && self.scl.as_ref().is_some_and(is_built_in)
    }

    /// The pitch of `key` in semitones, where 69 is the Reference Pitch; `None` if it is silent.
    pub fn pitch(&self, key: u8) -> Option<f32> {
        *self.pitches.get(usize::from(key))?
    }
}

/// A Scala scale may have any text in its description and after its notes.
fn is_tun(text: &str) -> bool {
    tun::is_tun(text) && Scale::parse(text).is_err()
}

fn scala_pitches(scl: Option<&Source>, kbm: Option<&Source>) -> Result<[Option<f32>; KEYS]> {
    let scale = scl.map_or_else(|| Ok(Scale::equal()), |source| Scale::parse(&source.text))?;
    // A project may hold a scale whose reference pitch is damaged, and must still open.
    let own = || ascl::mapping(&scl?.text, &scale).ok()?;
    let mapping = match kbm {
        Some(source) => Mapping::parse(&source.text)?,
        None => own().unwrap_or_else(Mapping::linear),
    };
    Ok(mapping.pitches(&scale))
}

/// The pitch of `key` in a built-in scale whose tonic is `root_st` semitones from C. `on_c` gives it on C.
pub fn on_root(key: u8, root_st: i8, on_c: impl Fn(u8) -> Option<f32>) -> Option<f32> {
    if root_st == 0 {
        return on_c(key);
    }
    // Each of them repeats after twelve keys.
    let degree = (i16::from(key) - i16::from(root_st)).rem_euclid(12) as u8;
    Some(f32::from(key) + on_c(degree)? - f32::from(degree))
}

fn source(path: &Path, text: &str) -> Source {
    Source {
        name: files::stem(path),
        text: text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzz;
    use proptest::prelude::*;

    const SCL: &str = "! a.scl\nFour\n 4\n 5/4\n 701.955 fifth\n 7/4\n 2\n";
    const KBM: &str = "! a.kbm\n5\n0\n127\n60\n62\n440.0\n4\n0\nx\n1\n2\n3\n";

    #[test]
    fn built_in_scales_rise_and_stay_near_their_keys() {
        for name in Tuning::built_in_names() {
            let tuning = Tuning::built_in(name).unwrap();
            assert_eq!(
                (tuning.name().as_str(), tuning.pitch(72)),
                (name, Some(72.0))
            );
            assert!(
                (0..128).all(|key| (tuning.pitch(key).unwrap() - f32::from(key)).abs() < 0.3),
                "{name}"
            );
        }
    }

    #[test]
    fn root_moves_the_tonic_of_a_built_in_scale_and_of_no_other() {
        let just = Tuning::built_in("Just").unwrap();
        assert!(just.follows_root());
        for root_st in -3..=8 {
            let pitch = |key: i8| on_root(key as u8, root_st, |key| just.pitch(key)).unwrap();
            let tonic = 60 + root_st;
            assert!((pitch(tonic) - f32::from(tonic)).abs() < 1e-4);
            let third_st = 12.0 * 1.25_f32.log2();
            assert!((pitch(tonic + 4) - pitch(tonic) - third_st).abs() < 1e-4);
        }
        let namesake = source(Path::new("Just.scl"), SCL);
        assert!(!Tuning::new(Some(namesake), None).unwrap().follows_root());
        let mapping = source(Path::new("a"), KBM);
        assert!(
            !Tuning::new(just.scl().cloned(), Some(mapping))
                .unwrap()
                .follows_root()
        );
    }

    /// The pitch of key 61 in a scale of one `entry`.
    fn first_step(entry: &str) -> Option<f32> {
        let scale = source(Path::new("a"), &format!("One\n1\n{entry}\n"));
        Some(Tuning::new(Some(scale), None).ok()?.pitch(61)? - 60.0)
    }

    #[test]
    fn whatever_follows_a_pitch_is_ignored() {
        let fifths = "3/2, fifth|3/2fifth|3 / 2 (G)|3/2. G|3/2;G|701.955(G)|701.955, 3/2|701.955c|\
            701,955 G|+701.955/G|7.01955e2 G|701.955e|701.955.";
        let octaves = "2, octave|2 // octave|2(C)|2: C|1200.|1200.C|2/1/1";
        for (entries, step_st) in [(fifths, 7.01955), (octaves, 12.0), ("-5.0 low", -0.05)] {
            for entry in entries.split('|') {
                let found = first_step(entry).expect(entry);
                assert!((found - step_st).abs() < 1e-4, "{entry}: {found}");
            }
        }
        for entry in [
            "fifth 3/2",
            "3/",
            "3/x",
            "3/-2",
            "-3/2",
            "0",
            ".",
            "7\\12",
            "3:2",
        ] {
            assert_eq!(first_step(entry), None, "{entry}");
        }
    }

    #[test]
    fn a_scale_of_no_notes_has_only_its_tonic() {
        for text in ["Unison\n0\n", "\n 0\n!\n"] {
            let mapping = source(Path::new("a"), KBM);
            let scale = source(Path::new("a"), text);
            let linear = Tuning::new(Some(scale.clone()), None).unwrap();
            assert_eq!(linear.pitches, [Some(60.0); KEYS]);
            let mapped = Tuning::new(Some(scale), Some(mapping)).unwrap();
            assert_eq!(mapped.pitch(75), Some(69.0));
        }
    }

    proptest! {
        #![proptest_config(fuzz::parser_cases())]

        #[test]
        fn damaged_files_give_finite_pitches_or_a_line(scl in fuzz::damaged(SCL), kbm in fuzz::damaged(KBM)) {
            for pair in [[&scl[..], KBM.as_bytes()], [SCL.as_bytes(), &kbm], [&scl, &kbm]] {
                let [Ok(scl), Ok(kbm)] = pair.map(files::decode) else { continue };
                match Tuning::new(Some(source(Path::new("a"), &scl)), Some(source(Path::new("a"), &kbm))) {
                    Ok(tuning) => prop_assert!(tuning.pitches.iter().flatten().all(|pitch| pitch.is_finite())),
                    Err(error) => prop_assert!(error.to_string().starts_with("line "), "{error:#}"),
                }
            }
        }
    }
}
