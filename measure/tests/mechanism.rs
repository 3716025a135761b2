//! What the mechanisms and the strings' lengthwise motion add. Each is found as the difference from a design without it.

use dsp_core::bench::{Design, design, try_design};
use measure::{Partials, Rig, Signal, db, hz, preset};

/// What `play` gives on a preset, and the part of that which `silence` takes out of its design.
macro_rules! with_and_alone {
    ($preset:expr, $instrument:ident, |$table:ident| $silence:expr, $play:expr) => {{
        let mut rig = preset($preset);
        let play: &dyn Fn(&mut Rig) -> &mut Rig = &$play;
        let with = play(&mut rig).take().left();
        let mut settings = rig.settings;
        let Design::$instrument(&(mut $table)) = design(&settings) else {
            panic!("another instrument");
        };
        $silence;
        let without = Design::$instrument(Box::leak(Box::new($table)));
        try_design(&mut settings, Box::leak(Box::new(without)));
        let mut alone = play(rig.restart(settings)).take().left();
        for (alone, with) in alone.samples.iter_mut().zip(&with.samples) {
            *alone = with - *alone;
        }
        (with, alone)
    }};
}

/// The noise must begin within `starts_s`, and its first 0.1 s lie within `under_db` of the note's.
fn assert_heard(
    what: &str,
    (note, noise): (Signal, Signal),
    starts_s: [f64; 2],
    under_db: [f64; 2],
) {
    let start_s = noise.onset_s(0.05);
    let level_db = note.part(0.0, 0.1).level_db() - noise.part(start_s, start_s + 0.1).level_db();
    println!("{what}: from {start_s:.3} s, {level_db:.0} dB under the note");
    assert!((starts_s[0]..starts_s[1]).contains(&start_s), "{what}");
    assert!((under_db[0]..under_db[1]).contains(&level_db), "{what}");
}

#[test]
fn a_piano_key_thumps_as_it_lands_and_as_it_comes_up() {
    let down = with_and_alone!(
        "Grand Piano",
        Soundboard,
        |piano| piano.knock.impulse = [0.0; 3],
        |rig| rig.on(84, 100).wait(0.3)
    );
    assert!(down.1.part(0.0, 0.1).spectrum(0.0).centroid_hz() < hz(84));
    assert_heard("the key's thump", down, [0.0, 0.01], [5.0, 35.0]);
    let up = with_and_alone!(
        "Grand Piano",
        Soundboard,
        |piano| piano.release.fall = 0.0,
        |rig| rig.pedal(true).on(84, 100).wait(0.5).off(84).wait(0.3)
    );
    assert_heard("its fall", up, [0.52, 0.56], [25.0, 55.0]);
}

#[test]
fn a_damper_lands_with_the_pedal_and_not_with_the_key() {
    let damper = with_and_alone!(
        "Grand Piano",
        Soundboard,
        |piano| piano.release.damper.force_n = 0.0,
        |rig| {
            rig.pedal(true)
                .on(55, 100)
                .wait(0.2)
                .off(55)
                .wait(0.3)
                .pedal(false)
                .wait(0.3)
        }
    );
    assert_heard("the damper", damper, [0.5, 0.52], [20.0, 50.0]);
}

#[test]
fn a_harpsichords_jack_brushes_the_string_as_it_falls_back() {
    let jack = with_and_alone!(
        "Harpsichord",
        Soundboard,
        |harpsichord| harpsichord.release.jack.force_n = 0.0,
        |rig| rig.on(60, 100).wait(1.5).off(60).wait(0.3)
    );
    // Unlike a damper's felt, a quill is bright.
    assert!(
        jack.1
            .part(1.5, 1.6)
            .spectrum(0.0)
            .share_db(2000.0, 12_000.0)
            > -15.0
    );
    assert_heard("the jack", jack, [1.5, 1.52], [12.0, 40.0]);
}

#[test]
fn a_finger_is_heard_to_land_on_a_harp_string() {
    let still = with_and_alone!(
        "Concert Harp",
        Soundboard,
        |harp| harp.pluck.click = [0.0; 3],
        |rig| rig.on(60, 100).wait(0.3)
    );
    assert_heard(
        "a finger on a still string",
        still,
        [0.0, 0.005],
        [15.0, 45.0],
    );
    let ringing = with_and_alone!(
        "Celtic Harp",
        Waveguide,
        |harp| harp.hand.landing.force_n = 0.0,
        |rig| {
            rig.on(60, 100)
                .wait(0.2)
                .off(60)
                .wait(0.1)
                .on(60, 100)
                .wait(0.3)
        }
    );
    assert_heard(
        "a finger on one that rings",
        ringing,
        [0.3, 0.31],
        [15.0, 45.0],
    );
}

#[test]
fn a_loud_bass_note_has_phantom_partials_that_grow_as_its_square() {
    const KEY: u8 = 36;
    let [(soft, soft_phantoms), (loud, phantoms)] = [80, 120].map(|velocity| {
        with_and_alone!(
            "Grand Piano",
            Soundboard,
            |piano| piano.lengthwise.share = 0.0,
            |rig| rig.on(KEY, velocity).wait(1.0)
        )
    });
    let partials_hz = Partials::of(&loud, hz(KEY)).found_hz;
    let spectrum = loud.part(0.1, 1.0).blackman_spectrum();
    let own = phantoms.part(0.1, 1.0).blackman_spectrum();
    // Partials n and n + 1 give one that lies well under partial 2n + 1, where the string's swing has none.
    let is_found = |&number: &usize| {
        let sum_hz = partials_hz[number - 1] + partials_hz[number];
        let (found_hz, power) = spectrum.peak(sum_hz, 4.0);
        let under_db = db(spectrum.peak(partials_hz[2 * number], 4.0).1 / power);
        let share_db = db(own.peak(sum_hz, 4.0).1 / power);
        println!(
            "{number}: {found_hz:.0} Hz for {sum_hz:.0}, {under_db:.0} dB under the partial at {:.0}",
            partials_hz[2 * number]
        );
        (found_hz - sum_hz).abs() < 1.5 && share_db.abs() < 1.0 && under_db < 35.0
    };
    assert!((9..=14).filter(is_found).count() >= 4);

    let rise_db = |soft: &Signal, loud: &Signal| {
        loud.part(0.1, 0.4).level_db() - soft.part(0.1, 0.4).level_db()
    };
    let power = rise_db(&soft_phantoms, &phantoms) / rise_db(&soft, &loud);
    assert!((1.7..2.7).contains(&power), "{power}");
}
