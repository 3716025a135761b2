//! What the parameters do on every instrument.

use super::*;

#[test]
fn tension_retunes_a_ringing_note_without_a_click() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        rig.set(Param::SpringMix, 0.0).set(Param::Sawari, 0.0);
        let mut errors = Vec::new();
        for (key, tension) in [48, 55, 60, 67, 76]
            .into_iter()
            .flat_map(|key| [-12.0, -7.3, 0.5, 5.0, 12.0].map(|tension| (key, tension)))
        {
            rig.set(Param::Tension, 0.0)
                .on(key, 100)
                .wait(0.15)
                .set(Param::Tension, tension)
                .wait(0.5);
            let sound = rig.take().mono();
            errors.push((
                (key, tension),
                sound.part(0.3, 0.65).cents(f32::from(key) + tension),
            ));
            // Raising the pitch lifts what treble there was; a bow makes its own.
            let reference = sound.part(0.1, 0.15).level_db();
            let click = sound.part(0.15, 0.3).click_db(reference);
            let treble = sound
                .part(0.1, 0.15)
                .treble_db(12_000.0 / f64::from(tension.max(0.0) / 12.0).exp2())
                - reference;
            assert!(
                click < (treble + 12.0).max(-60.0),
                "{instrument:?}, key {key} to {tension}: {click:.0} dB"
            );
        }
        assert!(worst(&format!("{instrument:?} after Tension, cents"), errors) < 10.0);
    }
}

#[test]
fn damping_changes_the_decay_and_leaves_the_pitch() {
    for &instrument in Instrument::ALL {
        let [dry, natural, long] = [85.0, 50.0, 15.0].map(|damping| {
            let mut rig = Rig::new(instrument);
            rig.choose(Param::YaybaharAction, "Pluck")
                .set(Param::SpringMix, 0.0)
                .set(Param::Damping, damping)
                .play(57, 100, 0.5)
                .mono()
        });
        let late = [&dry, &natural, &long].map(|note| note.part(0.4, 0.5).level_db());
        assert!(
            late[0] + 5.0 < late[1] && late[1] + 1.0 < late[2],
            "{instrument:?}: {late:?}"
        );
        assert!(
            [dry, long]
                .iter()
                .all(|note| (note.plucked_cents(57) - natural.plucked_cents(57)).abs() < 3.0)
        );
    }
}

#[test]
fn every_parameter_is_heard_on_each_instrument_that_it_names() {
    // These act on a player's keys and controllers, or pick the instrument.
    let others = [
        Param::BendRange,
        Param::Mpe,
        Param::Keyswitches,
        Param::VelocityCurve,
        Param::Root,
        Param::Instrument,
        Param::Design,
        Param::Stringing,
    ];
    let is_heard = |param: &&Param| !others.contains(param) && param.spec().group != "MIDI";
    for &param in Param::ALL.iter().filter(is_heard) {
        for &instrument in param.spec().instruments {
            let (low, high) = param.spec().bounds();
            // The soundboard's own exciter is the last of the choices.
            let high = if param == Param::Exciter { 2.0 } else { high };
            let [a, b] = [low, high].map(|value| {
                let mut rig = Rig::new(instrument);
                if matches!(param, Param::PluckPosition | Param::Hardness) {
                    rig.choose(Param::YaybaharAction, "Pluck");
                }
                // Quality acts above 6 kHz, where the bridge passes little of a bowed string.
                if param == Param::Quality {
                    rig.choose(Param::YaybaharAction, "Drum Mallet")
                        .set(Param::Hardness, 100.0);
                }
                if matches!(param, Param::TremoloRate | Param::TremoloSync) {
                    rig.choose(Param::BowStroke, "Tremolo");
                }
                for (needed, value) in [
                    (Param::Exciter, 1.0),
                    (Param::Vibrato, 50.0),
                    (Param::Glide, 200.0),
                    (Param::SpringSend, 100.0),
                    (Param::Room, 50.0),
                    (Param::Stringing, 1.0),
                ] {
                    let mut with = rig.settings;
                    with.set(needed, value);
                    if !rig.settings.acts(param) && with.acts(param) {
                        rig.set(needed, value);
                    }
                }
                rig.set(Param::PickupMix, 50.0)
                    .set(Param::SpringMix, 70.0)
                    .set(param, value)
                    .on(48, 100)
                    .wait(0.2)
                    .on(50, 100)
                    .wait(0.1);
                rig.on(59, 100)
                    .express(59, |expression| expression.vibrato = 0.5)
                    .wait(0.1)
                    .off(48)
                    .off(50)
                    .off(59)
                    .wait(0.3)
                    .take()
            });
            let difference = Sound {
                sides: [0, 1].map(|side| {
                    a.sides[side]
                        .iter()
                        .zip(&b.sides[side])
                        .map(|(a, b)| a - b)
                        .collect()
                }),
                ..a
            };
            let share = if (param, instrument) == (Param::Quality, Instrument::Waveguide) {
                // There it moves only the springs' highest modes.
                difference.mono().treble_db(6e3) - b.mono().treble_db(6e3)
            } else {
                difference.level_db(0.0, 0.7) - b.level_db(0.0, 0.7)
            };
            assert!(
                share > -36.0,
                "{param:?} on {instrument:?} changes only {share:.0} dB"
            );
        }
    }
}

#[test]
fn no_control_clicks_as_it_jumps_under_a_ringing_note() {
    let pitched = [Param::Tension, Param::ReferencePitch];
    // A bow's treble would hide a click, so the yaybahar is plucked.
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        let mut clicks = Vec::new();
        rig.choose(Param::YaybaharAction, "Pluck")
            .set(Param::Hardness, 20.0)
            .set(Param::Sawari, 0.0)
            .set(Param::Output, -12.0);
        let before = rig.settings;
        for &param in Param::ALL.iter().filter(|param| {
            param.spec().instruments.contains(&instrument) && !pitched.contains(param)
        }) {
            for value in <[f32; 2]>::from(param.spec().bounds()) {
                rig.set(param, before.get(param))
                    .on(57, 100)
                    .wait(0.2)
                    .set(param, value)
                    .wait(0.2);
                let sound = rig.take().mono();
                clicks.push((
                    (param, value),
                    sound.part(0.19, 0.4).click_db(
                        sound
                            .part(0.15, 0.2)
                            .level_db()
                            .max(sound.part(0.25, 0.3).level_db()),
                    ),
                ));
            }
            rig.set(param, before.get(param));
        }
        // Sawari is meant to add treble.
        clicks.retain(|((param, _), click)| *click > -60.0 && *param != Param::Sawari);
        assert!(clicks.is_empty(), "{instrument:?}: {clicks:.0?}");
    }
}
