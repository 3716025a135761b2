//! Seeded property tests' settings, and damage for the parsers to meet.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// The same cases on every run. `cargo xtask test --long` asks for more of them.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn parser_cases() -> ProptestConfig {
    seeded(
        std::env::var("TAUTLINE_FUZZ_CASES")
            .ok()
            .and_then(|cases| cases.parse().ok())
            .unwrap_or(2000),
    )
}

/// Pieces that mean something to one parser or another.
const TOKENS: &str =
    "\n|\r|!|#|x|/|.|,|:|=|-|\"|[|]|0|1|256|9999|2147483648|1e308|1e-320|nan|inf|é|\u{feff}|\0| |";

/// `sample` with a few stretches replaced by tokens or by random bytes.
pub fn damaged(sample: impl Into<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let sample = sample.into();
    let tokens: Vec<Vec<u8>> = TOKENS.split('|').map(Vec::from).collect();
    let patch = prop_oneof![select(tokens), prop::collection::vec(any::<u8>(), 1..4)];
    prop::collection::vec((any::<Index>(), 0..4usize, patch), 1..5).prop_map(move |edits| {
        let mut bytes = sample.clone();
        for (place, length, patch) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), patch);
        }
        bytes
    })
}
