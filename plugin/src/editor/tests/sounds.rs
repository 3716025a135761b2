//! The tabs, A and B, and Vary.

use super::presets::factory;
use super::*;
use crate::editor::sound::Sound;
use crate::editor::vary::vary;
use crate::params::choices;
use dsp_core::{Instrument, Settings};
use egui::vec2;

fn load(rig: &mut Rig, name: &str) {
    let preset = factory().into_iter().find(|preset| preset.name == name);
    rig.window.state_mut().controls.load(&preset.unwrap());
    rig.settle();
}

fn sound(rig: &Rig) -> (String, Settings, String) {
    let shared = &rig.audio.shared;
    (
        rig.shown("Preset"),
        shared.params.settings(),
        shared.tuning().name(),
    )
}

#[test]
fn each_instruments_first_preset_is_a_new_instance_with_that_instrument() {
    for &instrument in Instrument::ALL {
        let plain = Sound::plain(instrument);
        let mut presets = factory().into_iter();
        let first = presets
            .find(|preset| preset.instrument() == instrument)
            .unwrap();
        let given = (
            first.settings(&Settings::default()),
            first.tuning,
            first.name,
        );
        assert_eq!(given, (plain.settings, None, plain.preset_name));
    }
}

#[test]
fn a_tab_gives_its_instrument_plain_and_then_as_it_was_left() {
    let mut rig = Rig::new();
    load(&mut rig, "Edo Scale Shamisen");
    rig.click("MPE");
    let mut left = vec![(Instrument::Shamisen, sound(&rig))];
    for &instrument in &Instrument::ALL[1..] {
        rig.click(instrument.name());
        let mut plain = Sound::plain(instrument);
        plain.settings.set(Param::Mpe, 1.0);
        assert_eq!(
            sound(&rig),
            (plain.preset_name, plain.settings, "Equal".into())
        );
        rig.drag("Damping", vec2(0.0, -44.0));
        left.push((instrument, sound(&rig)));
    }
    rig.reopen();
    for (instrument, as_left) in &left {
        rig.click(instrument.name());
        assert_eq!(sound(&rig), *as_left);
    }
}

#[test]
fn a_tab_is_one_step_of_undo_and_the_chosen_one_does_nothing() {
    let mut rig = Rig::new();
    load(&mut rig, "Jiuta");
    let jiuta = sound(&rig);
    rig.click("Shamisen");
    assert_eq!(sound(&rig), jiuta);
    rig.click("Yaybahar");
    rig.click("Undo");
    assert_eq!(sound(&rig), jiuta);
    rig.click("Redo");
    assert_eq!(rig.shown("Preset"), "Plain Yaybahar");
}

#[test]
fn automating_the_instrument_moves_nothing_else() {
    let mut rig = Rig::new();
    load(&mut rig, "Jiuta");
    rig.wait(1.0);
    rig.audio.run(0.01);
    rig.settle();
    rig.host.take_calls();
    let mut expected = rig.audio.shared.params.settings();
    expected.set(Param::Instrument, 1.0);
    rig.host.automate(Param::Instrument, 1.0);
    rig.settle();
    assert!(rig.has("Bow map"));
    assert_eq!((sound(&rig).1, rig.host.take_calls()), (expected, vec![]));
}

#[test]
fn a_and_b_each_keep_a_sound_and_undo_retraces_them() {
    let mut rig = Rig::new();
    load(&mut rig, "Edo Scale Shamisen");
    let a = sound(&rig);
    rig.click("B");
    assert_eq!(sound(&rig), a);
    load(&mut rig, "Koto");
    rig.drag("Damping", vec2(0.0, -44.0));
    let b = sound(&rig);
    for (button, expected) in [("A", &a), ("A", &a), ("B", &b), ("Undo", &a), ("B", &b)] {
        rig.click(button);
        assert_eq!(sound(&rig), *expected, "{button}");
    }
    rig.click("Copy B to A");
    rig.click("A");
    assert_eq!(sound(&rig), b);
    for button in ["Undo", "Undo", "A"] {
        rig.click(button);
    }
    assert_eq!(sound(&rig), a);
}

#[test]
fn vary_moves_a_few_knobs_a_little_and_is_one_step_of_undo() {
    for instrument in Instrument::ALL {
        let mut rig = Rig::of(instrument.name());
        let (name, before, _) = sound(&rig);
        rig.click("Vary");
        let (marked, after, _) = sound(&rig);
        assert_eq!(marked, format!("{name}, edited"));
        let has_moved = |&&param: &&Param| before.get(param) != after.get(param);
        assert!(Param::ALL.iter().filter(has_moved).count() >= 5);
        for &param in Param::ALL.iter().filter(has_moved) {
            let [from, to] =
                [before, after].map(|sound| param.spec().to_fraction(sound.get(param)));
            assert!((from - to).abs() < 0.101, "{param:?}");
            assert!(before.acts(param) && !param.spec().is_set_up && choices(param).is_none());
        }
        rig.click("Undo");
        assert_eq!(sound(&rig).1, before);
    }
}

#[test]
fn a_sound_that_is_varied_again_and_again_stays_in_tune() {
    let mut random = fastrand::Rng::with_seed(1);
    for &instrument in Instrument::ALL {
        let mut rig = measure::Rig::new(instrument);
        for _ in 0..4 {
            for _ in 0..10 {
                rig.settings = vary(&rig.settings, &mut random);
            }
            rig.set(Param::Tension, 0.0);
            for key in [48, 62, 72] {
                let note = rig.play(key, 100, 1.5).mono();
                let cents = match instrument {
                    Instrument::Yaybahar => note.bowed_cents(key),
                    _ => note.plucked_cents(key),
                };
                assert!(
                    cents.abs() < 5.0,
                    "key {key}: {cents:.1} in {:?}",
                    rig.settings
                );
            }
        }
    }
}
