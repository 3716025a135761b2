//! Every kind of string with every exciter, through the seam.
//!
//! `strings` sets up each kind of string, and `exciters` each exciter. Neither knows the other, and
//! no line here is written for one pair.

mod exciters;
mod strings;

use crate::math::pitch_hz;
use crate::{Kernels, TICK};
use exciters::{Bowed, Fingered, Hammered, Picked, Played};
use fearless_simd::dispatch;
use measure::{RATE_HZ, Signal};
use std::vec::Vec;
use strings::{ByDifferences, ByModes, ByUnison, ByWaves, DECAY_PER_S, Mounted, PLACE, TestString};

/// A heavy low string, a middling one and a light high one.
const STRINGS: [TestString; 3] = [
    TestString {
        key: 43.0,
        impedance: 1.2,
    },
    TestString {
        key: 55.0,
        impedance: 0.5,
    },
    TestString {
        key: 66.0,
        impedance: 0.2,
    },
];
const SECONDS: f64 = 1.0;

/// What one exciter made of one kind of string.
struct Recording<E> {
    kind: &'static str,
    /// The force on the bridge, in newtons.
    force: Signal,
    exciter: E,
}

fn record<M: Mounted, E: Played>(string: TestString) -> Recording<E> {
    let mut exciter = E::start(string);
    let mut samples = Vec::new();
    dispatch!(Kernels::best().0, simd => {
        let mut mounted = M::new(simd, string);
        for sample in 0..(SECONDS * RATE_HZ) as usize {
            if sample % TICK == 0 {
                exciter.tick(string);
            }
            samples.push(f64::from(mounted.sample(simd, exciter.exciter())));
        }
    });
    Recording {
        kind: M::KIND,
        force: Signal {
            samples,
            rate_hz: RATE_HZ,
        },
        exciter,
    }
}

fn on_every_kind<E: Played>(string: TestString) -> [Recording<E>; 4] {
    [
        record::<ByDifferences, E>(string),
        record::<ByModes, E>(string),
        record::<ByWaves, E>(string),
        record::<ByUnison, E>(string),
    ]
}

/// The frequency and the level of a partial near `hz`.
fn partial(force: &Signal, hz: f64) -> (f64, f64) {
    let (found_hz, _) = force.spectrum(1.0).peak(hz, 0.03 * hz);
    (found_hz, force.partial_db(found_hz))
}

/// The exciter leaves, and the string rings at its own pitch and decays at its own rate. As the seam
/// is in SI units, the same stroke gives every kind of string the same force on its bridge.
fn assert_rings_and_decays<E: Played>(name: &str) {
    for string in STRINGS {
        let hz = f64::from(pitch_hz(string.key));
        let mut levels_db = Vec::new();
        for mut recording in on_every_kind::<E>(string) {
            let ringing = recording.force.part(0.1, 0.7);
            let cents = ringing.cents(string.key);
            let decay_per_s = f64::from(crate::math::LN_1000) / ringing.t60_s(hz);
            let level_db = ringing.partial_db(hz);
            let case = std::format!(
                "{name} on {}, key {}: {cents:.2} cents, {decay_per_s:.2}/s, {level_db:.2} dB",
                recording.kind,
                string.key
            );
            std::println!("{case}");
            assert!(
                !crate::seam::Exciter::is_active(recording.exciter.exciter()),
                "{case}"
            );
            assert!(cents.abs() < 2.0, "{case}");
            assert!(
                (decay_per_s / f64::from(DECAY_PER_S) - 1.0).abs() < 0.05,
                "{case}"
            );
            assert!(level_db > -50.0, "{case}");
            levels_db.push(level_db);
        }
        levels_db.sort_by(f64::total_cmp);
        assert!(levels_db[3] - levels_db[0] < 1.0, "{name}: {levels_db:?}");
    }
}

#[test]
fn a_plectrum_plucks_every_kind_of_string() {
    assert_rings_and_decays::<Picked>("plectrum");
}

#[test]
fn a_finger_plucks_every_kind_of_string() {
    assert_rings_and_decays::<Fingered>("finger");
}

#[test]
fn a_hammer_strikes_every_kind_of_string() {
    assert_rings_and_decays::<Hammered>("hammer");
}

/// In Helmholtz motion the string slips once a period, and the force on the bridge is a sawtooth
/// that swings by Z·v/β each way.
#[test]
fn a_bow_holds_every_kind_of_string_in_helmholtz_motion() {
    for string in STRINGS {
        let hz = f64::from(pitch_hz(string.key));
        let peak_n = f64::from(string.impedance * exciters::BOW_SPEED / PLACE);
        let fundamental_n = 2.0 / core::f64::consts::PI * peak_n;
        let wanted_db = measure::db(0.5 * fundamental_n * fundamental_n);
        for recording in on_every_kind::<Bowed>(string) {
            let steady = recording.force.part(0.5, 1.0);
            let cents = steady.cents(string.key);
            let (found_hz, level_db) = partial(&steady, hz);
            let growth_db = steady.part(0.25, 0.5).level_db() - steady.part(0.0, 0.25).level_db();
            let settled_s = recording.exciter.settled_s();
            let case = std::format!(
                "bow on {}, key {}: sings from {settled_s:.3} s, {cents:.1} cents, {:.2} dB from the sawtooth",
                recording.kind,
                string.key,
                level_db - wanted_db
            );
            std::println!("{case}");
            assert!(settled_s < 0.3, "{case}");
            // No finger corrects the bow's flattening here.
            assert!(cents.abs() < 10.0, "{case}");
            assert!((level_db - wanted_db).abs() < 1.0, "{case}");
            assert!(growth_db.abs() < 0.5, "{case}");
            for number in [2.0, 3.0, 4.0] {
                let (_, partial_db) = partial(&steady, number * found_hz);
                let error_db = partial_db - level_db + measure::db(number * number);
                assert!(
                    error_db.abs() < 1.5,
                    "{case}: partial {number} is {error_db:.1} dB off"
                );
            }
        }
    }
}
