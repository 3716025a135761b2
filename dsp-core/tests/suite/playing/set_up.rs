//! Keyswitches and the velocity curve.

use dsp_core::{Event, Instrument, Param};
use measure::Rig;

const SWITCHED: [Instrument; 2] = [Instrument::Shamisen, Instrument::Yaybahar];

#[test]
fn keyswitches_move_down_two_octaves_or_are_off() {
    for instrument in SWITCHED {
        let mut rig = Rig::new(instrument);
        let switched = rig.on(25, 100).play(60, 100, 0.1);
        rig.choose(Param::Keyswitches, "From C-1");
        assert_eq!(rig.settings.keyswitch_name(1), instrument.keyswitch(25));
        assert_eq!(rig.on(1, 100).scene().keyswitch, 1);
        assert!(rig.play(60, 100, 0.1) == switched, "{instrument:?}");
        assert!(rig.play(25, 100, 0.4).peak_db() > -45.0, "{instrument:?}");

        rig.choose(Param::Keyswitches, "Off");
        for key in [1, 25] {
            assert_eq!(rig.settings.keyswitch_name(key), None);
            assert!(rig.play(key, 100, 0.4).peak_db() > -45.0, "{instrument:?}");
        }
    }
}

#[test]
fn a_reset_or_turning_keyswitches_off_returns_to_the_parameters_technique() {
    let ways: [fn(&mut Rig); 3] = [
        |rig| _ = rig.send(Event::ResetKeyswitches),
        |rig| rig.engine.reset(),
        |rig| _ = rig.choose(Param::Keyswitches, "Off"),
    ];
    for (instrument, undo) in SWITCHED.into_iter().flat_map(|i| ways.map(|way| (i, way))) {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Technique, 1.0).set(Param::BowStroke, 1.0);
        let chosen = rig.play(60, 100, 0.1);
        undo(rig.on(29, 100).on(26, 100));
        assert!(rig.play(60, 100, 0.1) == chosen, "{instrument:?}");
    }
}

#[test]
fn the_velocity_curve_moves_the_middle_and_keeps_the_top() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        let mut level_db = |curve, velocity| {
            rig.set(Param::VelocityCurve, curve);
            rig.play(60, velocity, 0.3).level_db(0.0, 0.3)
        };
        for (curve, played, heard) in [(100.0, 64, 97), (-100.0, 64, 23), (-100.0, 127, 127)] {
            let error_db = level_db(curve, played) - level_db(0.0, heard);
            assert!(error_db.abs() < 0.5, "{instrument:?}, {curve}: {error_db}");
        }
    }
}

#[test]
fn a_keyswitch_does_not_outlast_its_instrument() {
    let [plain, switched] = [false, true].map(|switches| {
        let mut rig = Rig::new(Instrument::Yaybahar);
        rig.choose(Param::Exciter, "Bow");
        if switches {
            rig.on(29, 100);
        }
        rig.choose(Param::Instrument, "Waveguide")
            .play(60, 100, 0.5)
    });
    assert!(switched == plain);
}

#[test]
fn pressure_is_force_or_vibrato_by_its_own_notes_exciter() {
    for (own, later, has_vibrato) in [("Own", "Bow", true), ("Bow", "Own", false)] {
        let mut rig = Rig::new(Instrument::Waveguide);
        rig.choose(Param::Exciter, own).on(48, 100).wait(0.1);
        rig.choose(Param::Exciter, later).on(60, 100);
        rig.express(48, |own| own.pressure = 1.0);
        let mut pitches = (0..20).map(|_| rig.wait(0.01).scene().strings()[0].pitch);
        assert_eq!(pitches.any(|pitch| pitch > 48.1), has_vibrato, "{own}");
    }
}

#[test]
fn the_yaybahars_open_strings_follow_the_reference_pitch() {
    let mut rig = Rig::new(Instrument::Yaybahar);
    rig.set(Param::ReferencePitch, 392.0);
    let scene = rig.on(50, 100).wait(0.1).scene();
    for (string, key) in scene.strings().iter().zip([36, 50]) {
        assert!((f64::from(string.pitch) - rig.pitch(key)).abs() < 0.01);
        assert!(string.stop > 0.999);
    }
}

#[test]
fn a_note_gets_the_open_strings_of_its_own_instant() {
    let mut rig = Rig::new(Instrument::Shamisen);
    rig.choose(Param::OpenStrings, "Niagari")
        .on(72, 100)
        .wait(0.1);
    rig.choose(Param::OpenStrings, "Honchoshi").on(53, 100);
    assert_eq!(rig.scene().strings()[1].pitch, 53.0);
}
