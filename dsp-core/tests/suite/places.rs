//! What a display is told about the models is true of their sound.

use dsp_core::{BowScene, Instrument, Param, Scene};
use measure::{Motion, Rig, bowed, hz};

#[test]
fn a_pluck_silences_the_partial_with_a_node_at_the_place_that_the_scene_gives() {
    for (instrument, key) in [
        (Instrument::Shamisen, 53),
        (Instrument::Yaybahar, 50),
        (Instrument::Soundboard, 48),
        (Instrument::Waveguide, 50),
    ] {
        let miss = |percent: &u8| {
            let place = Scene::place(
                instrument,
                Param::PluckPosition,
                f32::from(*percent) / 100.0,
            );
            (place.expect("a place") - 0.25).abs()
        };
        let percent = (0..=100)
            .min_by(|a, b| miss(a).total_cmp(&miss(b)))
            .unwrap();
        let mut rig = Rig::new(instrument);
        rig.set(Param::PluckPosition, percent.into());
        for param in [Param::Variation, Param::Sawari, Param::SpringMix] {
            rig.set(param, 0.0);
        }
        rig.choose(Param::YaybaharAction, "Pluck")
            .choose(Param::SoundboardAction, "Pluck");
        let spectrum = rig.play(key, 100, 0.4).mono().part(0.05, 0.4).spectrum(1.0);
        let level_db = |number: f64| measure::db(spectrum.peak(number * hz(key), 10.0).1);
        let dip_db = level_db(3.0).min(level_db(5.0)) - level_db(4.0);
        assert!(dip_db > 12.0, "{instrument:?}: {dip_db:.1} dB");
    }
}

#[test]
fn only_an_instruments_own_places_are_given() {
    for &instrument in Instrument::ALL {
        for &param in Param::ALL {
            let is_place = param.spec().id.ends_with("_position") || param == Param::BachiPlace;
            let acts = param.spec().instruments.contains(&instrument);
            for fraction in [-1.0, 0.5, 2.0] {
                let place = Scene::place(instrument, param, fraction);
                assert_eq!(
                    place.is_some(),
                    is_place && acts,
                    "{instrument:?} {param:?}"
                );
                assert!(place.is_none_or(|place| place > 0.0 && place < 1.0));
            }
        }
    }
}

#[test]
fn the_string_sings_within_the_forces_that_the_scene_names() {
    let forces = BowScene::SINGING_FORCES;
    let motion = |force: f32| {
        bowed(
            Rig::new(Instrument::Yaybahar).set(Param::BowForce, 100.0 * force),
            55,
        )
    };
    let margin = 0.1;
    assert_eq!(motion(forces.start - margin), Motion::Whistles);
    assert_eq!(motion(forces.start + margin), Motion::Sings);
    assert_eq!(motion(forces.end - margin), Motion::Sings);
    assert_eq!(motion(forces.end + margin), Motion::Scratches);
}
