//! Sounds that were made with release 0.1 keep their loudness.

use crate::worst;
use dsp_core::Param::{self, *};
use measure::Rig;

/// Settings, and the loudness in LUFS that release 0.1 gave the phrase with them.
type Released = (&'static [(Param, f32)], f64);

const SHAMISEN: &[Released] = &[
    (&[], -24.6),
    (&[(Sawari, 100.0)], -24.4),
    (&[(Hardness, 0.0)], -29.5),
    (&[(BachiHit, 0.0)], -25.6),
    (&[(BachiHit, 100.0)], -22.5),
    (&[(StringMaterial, 3.0)], -24.2),
    (&[(BodySize, 100.0)], -28.8),
    (&[(BridgeMass, 6.0)], -27.5),
    (&[(Damping, 0.0)], -22.3),
    (&[(Technique, 3.0)], -32.1),
];

const SOUNDBOARD: &[Released] = &[
    (&[], -22.9),
    (&[(Hardness, 0.0)], -24.1),
    (&[(Hardness, 100.0)], -25.6),
    (&[(PluckPosition, 0.0)], -25.2),
    (&[(PluckPosition, 100.0)], -25.0),
    (&[(SoundboardAction, 1.0)], -22.4),
    (&[(PlateMaterial, 1.0)], -23.4),
    (&[(PlateSize, 0.3)], -22.4),
    (&[(PlateSize, 1.5)], -23.1),
    (&[(PlateEdges, 1.0)], -22.0),
];

const WAVEGUIDE: &[Released] = &[
    (&[], -22.9),
    (&[(Damping, 0.0)], -20.1),
    (&[(Damping, 100.0)], -30.0),
    (&[(Hardness, 0.0)], -26.4),
    (&[(Hardness, 100.0)], -22.7),
    (&[(PluckPosition, 0.0)], -28.9),
    (&[(PluckPosition, 100.0)], -22.4),
    (&[(BodySize, 0.0)], -23.7),
    (&[(BodySize, 100.0)], -25.2),
    (&[(PickupMix, 100.0)], -24.5),
];

const YAYBAHAR: &[Released] = &[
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
    let lists = [SHAMISEN, YAYBAHAR, SOUNDBOARD, WAVEGUIDE];
    for (&instrument, released) in dsp_core::Instrument::ALL.iter().zip(lists) {
        let change = |&(values, lufs): &Released| {
            let mut rig = Rig::new(instrument);
            for &(param, value) in values {
                rig.set(param, value);
            }
            (values, rig.phrase().lufs() - lufs)
        };
        let what = format!("{instrument:?} from release 0.1, LU");
        assert!(worst(&what, released.iter().map(change)) < 2.0);
    }
}
