//! The yaybahar's bow, springs and drums.

mod overlaps;
mod strokes;
mod tone;

use crate::worst;
use dsp_core::{Event, Expression, Instrument, Param};
use measure::{Motion, Rig, bowed, hz, note, settling_s};

/// With a bow that starts at once and then stands still.
fn rig() -> Rig {
    let mut rig = Rig::new(Instrument::Yaybahar);
    rig.as_old_work();
    rig
}

/// The springs do not act back on the strings, so a bow can be watched without them.
fn dry() -> Rig {
    let mut rig = rig();
    rig.set(Param::SpringMix, 0.0);
    rig
}

#[test]
fn every_key_speaks_within_100_ms_at_every_velocity() {
    let mut rig = dry();
    let notes = (36..=79).flat_map(|key| {
        (20..=127)
            .step_by(7)
            .chain([127])
            .map(move |velocity| (key, velocity))
    });
    let times = notes.map(|(key, velocity)| {
        let time_s = settling_s(rig.on(key, velocity), 0.25);
        rig.take();
        ((key, velocity), 1e3 * time_s)
    });
    assert!(worst("Helmholtz motion, ms", times) < 100.0);
}

#[test]
fn every_key_speaks_in_time_and_in_tune_at_any_bow_position() {
    let mut rig = dry();
    let mut times_ms = Vec::new();
    let mut errors = Vec::new();
    for position in [0.0, 20.0, 75.0, 100.0] {
        rig.set(Param::BowPosition, position);
        for (key, velocity) in
            (36..=79).flat_map(|key| [1, 70, 127].map(|velocity| (key, velocity)))
        {
            let case = (position, key, velocity);
            times_ms.push((case, 1e3 * settling_s(rig.on(key, velocity), 0.25)));
            errors.push((case, rig.wait(1.25).take().mono().bowed_cents(key)));
        }
    }
    assert!(worst("Helmholtz motion at any position, ms", times_ms) < 100.0);
    assert!(worst("cents at any position", errors) < 5.0);
}

#[test]
fn no_pitch_between_the_keys_is_a_wolf() {
    let mut rig = dry();
    let times = (360..790).map(|tenths| {
        // Without a reset, so that each note has other rosin noise and follows a ringing one.
        rig.off(60).send(Event::NoteOn {
            note: note(60),
            pitch: tenths as f32 / 10.0,
            velocity: 0.7,
            expression: Expression::default(),
        });
        (tenths, 1e3 * settling_s(&mut rig, 0.25))
    });
    assert!(worst("Helmholtz motion between keys, ms", times) < 100.0);
}

#[test]
fn every_key_is_in_tune_is_heard_at_once_and_has_treble() {
    let mut rig = rig();
    let mut errors = Vec::new();
    let mut onsets = Vec::new();
    for (key, velocity) in (36..=79).flat_map(|key| [(key, 20), (key, 127)]) {
        let note = rig.play(key, velocity, 1.5).mono();
        errors.push(((key, velocity), note.bowed_cents(key)));
        // Above the fundamental, where the string's first being drawn aside does not count.
        let audible = |to_s: f64| {
            note.part(to_s - 0.012, to_s)
                .spectrum(0.1)
                .power(2.0 * hz(key), f64::MAX)
        };
        onsets.push((
            (key, velocity),
            measure::db(audible(0.02) / audible(1.0).max(audible(1.008))),
        ));
        // A quiet note is darker, as a cello's is.
        let least_db = if velocity == 127 { -25.0 } else { -40.0 };
        let treble_db = note.part(0.5, 1.5).spectrum(1.0).share_db(2000.0, f64::MAX);
        assert!(treble_db > least_db, "key {key}: {treble_db:.1} dB");
    }
    assert!(worst("yaybahar cents", errors) < 5.0);
    assert!(worst("level at 20 ms, dB", onsets) < 26.0);
}

#[test]
fn bow_force_whistles_then_sings_in_tune_then_scratches() {
    let mut rig = dry();
    let mut errors = Vec::new();
    for key in (36..=79).step_by(3).chain([79]) {
        for force in [30.0, 40.0, 60.0, 70.0] {
            assert_eq!(
                bowed(rig.set(Param::BowForce, force), key),
                Motion::Sings,
                "key {key} at {force} %"
            );
            errors.push((
                (key, force),
                rig.play(key, 100, 1.5).mono().bowed_cents(key),
            ));
        }
        assert_eq!(
            bowed(rig.set(Param::BowForce, 100.0), key),
            Motion::Scratches,
            "key {key}"
        );
        assert_eq!(
            bowed(rig.set(Param::BowForce, 0.0), key),
            Motion::Whistles,
            "key {key}"
        );
        let whistle = rig.play(key, 100, 1.0).mono().part(0.5, 1.0);
        assert!(
            whistle.level_db() > -50.0 && whistle.partial_db(hz(key)) < whistle.level_db() - 6.0,
            "key {key}: {:.0} dB",
            whistle.level_db()
        );
    }
    assert!(worst("cents from 30 to 70 % of Bow Force", errors) < 10.0);
}

#[test]
fn the_bow_keeps_singing_while_tension_and_its_own_controls_sweep() {
    let mut rig = dry();
    let sweeps = [
        (Param::Tension, -12.0, 12.0),
        (Param::Tension, 12.0, -12.0),
        (Param::BowSpeed, 5.0, 100.0),
        (Param::BowSpeed, 100.0, 5.0),
        (Param::BowPosition, 0.0, 100.0),
        (Param::BowPosition, 100.0, 0.0),
    ];
    for (key, (param, from, to)) in [36, 48, 60, 70, 79]
        .into_iter()
        .flat_map(|key| sweeps.map(|sweep| (key, sweep)))
    {
        rig.set(param, from).on(key, 100).wait(0.4);
        let singing = (1..=100)
            .filter(|&step| {
                settling_s(
                    rig.set(param, from + (to - from) * step as f32 / 100.0),
                    0.02,
                ) == 0.0
            })
            .count();
        let pitch = f32::from(key) + rig.settings.get(Param::Tension);
        let cents = rig.wait(1.0).take().mono().part(2.8, 3.4).cents(pitch);
        assert!(
            singing >= 90 && cents.abs() < 10.0,
            "key {key}, {param:?} to {to}: sang {singing} % of the time, {cents:.1} cents"
        );
        rig.set(param, param.spec().default);
    }
}

#[test]
fn the_springs_ring_on_for_their_decay_time() {
    for decay_s in [1.0, 4.0] {
        let sound = rig()
            .set(Param::SpringDecay, decay_s)
            .set(Param::SpringMix, 100.0)
            .on(52, 100)
            .wait(0.6)
            .off(52)
            .wait(2.0)
            .take()
            .mono();
        let level = |from_s: f64| {
            measure::db(
                sound
                    .part(from_s, from_s + 0.65)
                    .spectrum(0.1)
                    .power(0.0, 1200.0),
            )
        };
        let t60_s = 60.0 * 0.65 / (level(0.9) - level(1.55));
        assert!(
            (t60_s / f64::from(decay_s) - 1.0).abs() < 0.25,
            "{t60_s} s for {decay_s}"
        );
    }
}

#[test]
fn pressure_and_dynamics_reach_the_bow() {
    let mut rig = dry();
    let force = rig
        .on(55, 100)
        .express(55, |expression| expression.pressure = 1.0)
        .wait(0.5)
        .scene()
        .bows()[1]
        .force;
    let sound = rig
        .express(55, |expression| expression.dynamics = 0.5)
        .wait(0.7)
        .take();
    assert!(
        force > 0.7 && (9.0..15.0).contains(&(sound.level_db(0.3, 0.5) - sound.level_db(1.0, 1.2)))
    );
}

#[test]
fn it_can_be_plucked_and_struck() {
    let [plucked, spring, drum] =
        [25, 26, 27].map(|switch| rig().on(switch, 100).play(60, 100, 1.5));
    assert!(
        plucked.mono().plucked_cents(60).abs() < 5.0
            && plucked.level_db(1.3, 1.5) < plucked.level_db(0.0, 0.2) - 15.0
    );
    assert!(drum.mono().onset_s(0.1) < 0.012 && drum.level_db(1.0, 1.5) < -90.0);
    assert!(spring.level_db(1.0, 1.5) > -60.0);
    assert!(
        [plucked, spring, drum]
            .iter()
            .all(|sound| (-18.0..-3.0).contains(&sound.peak_db()))
    );
}

#[test]
fn a_low_note_swells_in_time_and_keeps_singing() {
    let mut rig = dry();
    rig.on(40, 100)
        .express(40, |expression| expression.dynamics = 0.0)
        .wait(1.5);
    (1..=50).for_each(|step| {
        _ = rig
            .express(40, |expression| expression.dynamics = step as f32 / 50.0)
            .wait(0.01)
    });
    assert!(settling_s(&mut rig, 1.0) < 0.1);
    let sound = rig.take();
    assert!(sound.level_db(2.05, 2.15) > sound.level_db(2.7, 2.9) - 3.0);
}

#[test]
fn damping_leaves_the_pitch_alone() {
    let mut rig = dry();
    for damping in [0.0, 80.0, 100.0] {
        rig.set(Param::Damping, damping);
        let errors = (36..=79)
            .step_by(3)
            .map(|key| (key, rig.play(key, 100, 1.5).mono().bowed_cents(key)));
        assert!(
            worst("yaybahar cents with Damping", errors) < 3.0,
            "Damping {damping}"
        );
    }
}
