//! Sounds that were made with release 0.1 keep their loudness.

use super::*;
use dsp_core::Param::{
    BowForce, BowPosition, BowSpeed, Hardness, SkinDamping, SpringMix, YaybaharAction,
};

/// Settings, and the loudness in LUFS that release 0.1 gave the phrase with them.
const RELEASED: [(&[(Param, f32)], f64); 14] = [
    (&[], -21.7),
    (&[(SpringMix, 0.0)], -22.5),
    (&[(SpringMix, 100.0)], -20.2),
    (&[(SpringMix, 100.0), (SkinDamping, 0.0)], -18.8),
    (&[(BowPosition, 0.0)], -19.6),
    (&[(BowPosition, 100.0)], -24.0),
    (&[(BowPosition, 0.0), (BowForce, 15.0)], -27.0),
    (&[(BowForce, 100.0)], -17.1),
    (&[(BowSpeed, 10.0)], -35.7),
    (&[(BowSpeed, 90.0)], -14.1),
    (&[(YaybaharAction, 1.0)], -24.0),
    (&[(YaybaharAction, 2.0)], -24.1),
    (&[(YaybaharAction, 3.0)], -30.1),
    (&[(YaybaharAction, 3.0), (Hardness, 80.0)], -27.6),
];

#[test]
fn they_are_within_2_lu() {
    let change = |(values, lufs): (&'static [(Param, f32)], f64)| {
        let mut rig = rig();
        for &(param, value) in values {
            rig.set(param, value);
        }
        (values, rig.phrase().lufs() - lufs)
    };
    assert!(worst("change from release 0.1, LU", RELEASED.map(change)) < 2.0);
}
