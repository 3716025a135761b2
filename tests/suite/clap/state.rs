//! Saving and restoring a project.

use crate::support::midi::{melody, on};
use crate::support::rig::{LENGTH_BYTES, Rig, framed, packed};
use crate::support::sound::pitch_of;
use dsp_core::Instrument::{self, Shamisen, Waveguide};
use dsp_core::Param;
use serde_json::json;

#[test]
fn a_restored_project_renders_the_same_samples() {
    let phrase = melody(&[60, 64, 55], 0.15);
    for (seed, &instrument) in (0..8).zip(Instrument::ALL.iter().cycle()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let others = Param::ALL
            .iter()
            .filter(|param| ![Param::Instrument, Param::Bypass].contains(param));
        let mut first = others.fold(Rig::of(instrument), |rig, &p| {
            rig.with(p, p.spec().at_fraction(random.f32()))
        });
        let sound = first.midi(&phrase, 0.6);
        let saved = first.plugin.save().unwrap();

        let mut second = Rig::of(Shamisen);
        second.midi(&[on(0.0, 0, 50)], 0.1);
        second.plugin.restore(&saved).unwrap();
        second.audio().reset();
        assert!(
            sound.onset().is_some() && second.midi(&phrase, 0.6) == sound,
            "{instrument:?}, seed {seed}"
        );
        assert_eq!(second.plugin.save().unwrap(), saved);
    }
}

#[test]
fn the_project_holds_the_tuning_itself() {
    let mut rig = Rig::of(Waveguide);
    let mut state = rig.state();
    let plain = state.clone();
    state["fields"]["tautline"]["scl"] =
        json!({ "name": "pair", "text": "two notes\n2\n7/4\n2/1\n" });
    rig.restore(&state);
    assert_eq!(rig.state(), state);
    rig.midi(&melody(&[61, 62], 0.5), 1.0)
        .assert_melody(&[pitch_of(261.626 * 1.75), 72.0]);
    rig.restore(&plain);
    rig.midi(&melody(&[61], 0.5), 0.5).assert_melody(&[61.0]);
}

#[test]
fn missing_and_wild_values_are_mended() {
    let mut rig = Rig::of(Waveguide)
        .with(Param::BowForce, 3.0)
        .with(Param::Output, -20.0)
        .with(Param::BowSpeed, 3.0);
    let mut state = rig.state();
    state["params"] = json!({
        "tension": { "f32": 500.0 },
        "damping": { "f32": -1.0 },
        "output": { "f32": 1e39 },
        "bow_speed": { "string": "fast" },
        "instrument": { "i32": -7 },
        "from_a_later_version": { "f32": 1.0 },
    });
    rig.restore(&state);
    let params = [
        Param::Tension,
        Param::Damping,
        Param::Output,
        Param::BowSpeed,
        Param::Instrument,
        Param::BowForce,
    ];
    assert_eq!(
        params.map(|param| rig.shown(param)),
        [
            "+12.00 st",
            "0.0 %",
            "0.0 dB",
            "50.0 %",
            "Shamisen",
            "50.0 %"
        ]
    );
    assert_eq!(rig.state()["params"]["tension"]["f32"], 12.0);
}

#[test]
fn a_broken_state_changes_nothing() {
    let mut rig = Rig::of(Waveguide).with(Param::Tension, 4.0);
    let before = rig.state();
    let other = Rig::of(Shamisen).state();
    let whole = packed(&other);
    let mut bad_scale = other.clone();
    let mut bad_field = other.clone();
    bad_scale["fields"]["tautline"]["scl"] = json!({ "name": "bad", "text": "short\n12\n100.0\n" });
    bad_field["fields"]["tautline"] = "{ torn".into();
    let mut later = other.clone();
    later["fields"]["tautline"]["format"] = 1000.into();
    let foreign = json!({ "params": { "cutoff": { "f32": 1.0 } }, "fields": {} });
    let wrecks = [
        Vec::new(),
        vec![0xff; 64],
        whole[..whole.len() / 2].into(),
        framed(b"[]"),
    ];
    for wreck in wrecks
        .into_iter()
        .chain([bad_scale, bad_field, later, foreign].iter().map(packed))
    {
        let _ = rig.plugin.restore(&wreck);
        assert_eq!(rig.state(), before);
    }
}

#[test]
fn a_state_with_any_bytes_changed_leaves_a_working_plugin() {
    let whole = packed(&crate::promises::stored_state());
    let mut rig = Rig::of(Shamisen);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1500 {
        let mut bytes = whole.clone();
        for _ in 0..random.u8(1..4) {
            bytes[random.usize(LENGTH_BYTES..whole.len())] =
                *random.choice(b"0123456789-e.\"x").unwrap();
        }
        let _ = rig.plugin.restore(&bytes);
        assert!(
            rig.midi(&[on(0.0, 0, random.u8(0..128))], 0.002)
                .is_within_full_scale()
        );
        let saved = rig.plugin.save().unwrap();
        rig.plugin.restore(&saved).unwrap();
    }
}
