//! The factory presets, scales and demo tunes, compiled in. It serves this workspace only.

mod score;

use anyhow::{Context, Result};
use dsp_core::{Instrument, Param};

/// Each file's name without its extension, and its text, in the order of the names.
type Folder = &'static [(&'static str, &'static str)];

pub const PRESETS: Folder = include!(concat!(env!("OUT_DIR"), "/presets.rs"));
pub const SCALES: Folder = include!(concat!(env!("OUT_DIR"), "/scales.rs"));
/// The presets' names, a line for each, in the order of their program numbers. A new one goes last.
pub const PROGRAMS: &str = include_str!("../programs.txt");
const DEMOS: Folder = include!(concat!(env!("OUT_DIR"), "/demos.rs"));

/// Music to play.
#[derive(Debug, Default)]
pub struct Tune {
    /// MIDI messages and their times in seconds, in order.
    pub messages: Vec<(f64, [u8; 3])>,
    /// Lines through points in seconds, to be added to the settings of some parameters.
    pub offsets: Vec<(Param, Vec<(f64, f32)>)>,
    pub length_s: f64,
}

/// The tune that shows off `instrument`.
pub fn demo(instrument: Instrument) -> Result<Tune> {
    let found = DEMOS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(instrument.name()));
    let (name, text) = found.with_context(|| format!("the {} has no demo", instrument.name()))?;
    score::parse(text, instrument).with_context(|| format!("the {name}'s demo"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_demo_suits_its_instrument_and_ends_every_note() {
        for &instrument in Instrument::ALL {
            let tune = demo(instrument).unwrap();
            assert!(
                (20.0..=40.0).contains(&tune.length_s),
                "{instrument:?} lasts {} s",
                tune.length_s
            );
            let mut down = [0; 128];
            for (_, [status, key, _]) in tune.messages {
                if status & 0xe0 == 0x80 {
                    assert!(
                        instrument.keys().contains(&key) || instrument.keyswitch(key).is_some(),
                        "key {key}"
                    );
                    down[usize::from(key)] += if status & 0xf0 == 0x90 { 1 } else { -1 };
                }
            }
            assert_eq!(down, [0; 128], "{instrument:?}");
        }
    }
}
