//! The colour of a bowed note, along the bow's controls.

use super::*;
use measure::{Signal, brightness_octaves, flutter_db, median, noise_db};

/// The velocities that stand for the recordings' `p` and `f`.
const PIANO: u8 = 40;
const FORTE: u8 = 105;
const HELD_S: f64 = 2.0;

fn left(rig: &mut Rig, key: u8, velocity: u8) -> Signal {
    rig.play(key, velocity, HELD_S).left()
}

/// The median over C2 to G5 of how much brighter `bright` plays a key than `dark`, in octaves.
fn brightening(
    name: &str,
    mut dark: impl FnMut(u8) -> Signal,
    mut bright: impl FnMut(u8) -> Signal,
) -> f64 {
    let rise = |key: u8| brightness_octaves(&bright(key)) - brightness_octaves(&dark(key));
    let octaves = median((36..=79).step_by(2).map(rise));
    println!("{name}: {octaves:.2} octave brighter");
    octaves
}

fn along(param: Param, dark: f32, bright: f32) -> f64 {
    let [mut dark_rig, mut bright_rig] = [rig(), rig()];
    dark_rig.set(param, dark);
    bright_rig.set(param, bright);
    brightening(
        param.spec().name,
        |key| left(&mut dark_rig, key, 100),
        |key| left(&mut bright_rig, key, 100),
    )
}

#[test]
fn it_is_brighter_by_the_bridge() {
    assert!(along(Param::BowPosition, 100.0, 0.0) >= 0.7);
}

#[test]
fn it_is_brighter_under_a_faster_bow() {
    assert!(along(Param::BowSpeed, 20.0, 80.0) >= 0.45);
}

#[test]
fn it_is_brighter_under_a_firmer_bow() {
    assert!(along(Param::BowForce, 30.0, 70.0) >= 0.25);
}

#[test]
fn it_is_brighter_at_a_higher_velocity() {
    let [mut soft, mut loud] = [rig(), rig()];
    let rise = brightening(
        "Velocity",
        |key| left(&mut soft, key, PIANO),
        |key| left(&mut loud, key, FORTE),
    );
    assert!(rise >= 0.45);
}

#[test]
fn dynamics_pressure_and_timbre_colour_a_note_while_it_sounds() {
    let swell: fn(&mut Expression, f32) =
        |expression, share| expression.dynamics = 0.5 + 0.5 * share;
    let lean: fn(&mut Expression, f32) = |expression, share| expression.pressure = share;
    let shift: fn(&mut Expression, f32) = |expression, share| expression.timbre = 2.0 * share - 1.0;
    let mut rig = dry();
    for (name, change, least_octaves) in [
        ("dynamics", swell, 0.45),
        ("pressure", lean, 0.2),
        ("timbre", shift, 0.7),
    ] {
        let rise = |key: u8| {
            rig.on(key, 100);
            for share in [0.0, 1.0] {
                rig.express(key, |expression| change(expression, share))
                    .wait(1.0);
            }
            let sound = rig.take().left();
            let brightness = |from_s: f64| {
                sound
                    .part(from_s, from_s + 0.6)
                    .blackman_spectrum()
                    .brightness_octaves()
            };
            brightness(1.4) - brightness(0.4)
        };
        let octaves = median((38..=79).step_by(5).map(rise));
        println!("{name}: {octaves:.2} octave brighter");
        assert!(octaves > least_octaves, "{name}");
    }
}

/// The springs are left out: they ring on between the partials after any attack.
#[test]
fn a_steady_bow_leaves_nothing_between_the_partials() {
    let mut rig = dry();
    rig.set(Param::Rosin, 0.0).set(Param::Variation, 0.0);
    let notes = (36..=79).flat_map(|key| [(key, 60), (key, 127)]);
    let between_db = |(key, velocity): (u8, u8)| noise_db(&left(&mut rig, key, velocity), key);
    let worst_db = notes.map(between_db).fold(f64::MIN, f64::max);
    println!("between the partials: {worst_db:.1} dB");
    assert!(worst_db < -55.0);
}

#[test]
fn vibrato_moves_each_partial_by_its_own_amount() {
    let mut rig = dry();
    rig.set(Param::Rosin, 0.0).set(Param::Variation, 0.0);
    let [steady, vibrating] = [0.0, 0.4].map(|depth| {
        rig.on(57, 100)
            .express(57, |expression| expression.vibrato = depth);
        flutter_db(&rig.wait(HELD_S).take().left(), 57)
    });
    assert!(
        steady < 0.1 && vibrating > 1.0,
        "{steady} and {vibrating} dB"
    );
}
