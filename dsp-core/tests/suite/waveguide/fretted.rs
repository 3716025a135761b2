//! The waveguide on its design's own few strings.

use dsp_core::{Instrument, Param};
use measure::{Rig, Signal, hz, note, preset};

fn guitar(legato: &str) -> Rig {
    let mut rig = Rig::new(Instrument::Waveguide);
    rig.choose(Param::Stringing, "Fretted")
        .choose(Param::Legato, legato)
        .set(Param::Release, 10.0);
    rig
}

/// Those of `keys` that sound after all have been pressed, a moment apart, and let go.
fn left_ringing(rig: &mut Rig, keys: &[u8]) -> Vec<u8> {
    rig.set(Param::Release, 10.0);
    keys.iter()
        .for_each(|&key| _ = rig.on(key, 100).wait(0.005));
    rig.wait(0.2);
    keys.iter().for_each(|&key| _ = rig.off(key));
    rig.wait(0.1);
    let ringing = keys
        .iter()
        .copied()
        .filter(|&key| rig.engine.is_sounding(note(key)))
        .collect();
    rig.take();
    ringing
}

#[test]
fn a_guitar_has_six_strings_and_a_bass_and_a_ukulele_four() {
    let chord = [40, 47, 52, 56, 59, 64];
    assert_eq!(left_ringing(&mut guitar("Off"), &chord), chord);
    let keys = [40, 45, 50, 55, 59, 62, 64, 67];
    for (name, strings) in [
        ("Nylon Guitar", 6),
        ("Steel Guitar", 6),
        ("Fingered Bass", 4),
        ("Ukulele", 4),
        ("Celtic Harp", 8),
    ] {
        let mut rig = preset(name);
        let ringing = left_ringing(&mut rig, &keys);
        assert_eq!(ringing.len(), strings, "{name}");
        assert!(
            ringing.contains(&40) && ringing.contains(&67),
            "{name}: {ringing:?}"
        );
        assert_eq!(
            left_ringing(rig.choose(Param::Stringing, "Free"), &keys),
            keys,
            "{name}"
        );
    }
}

#[test]
fn a_note_stops_what_its_string_had_and_leaves_the_others() {
    let left_db = |stringing: &str, next: u8| {
        let mut rig = guitar("Off");
        rig.choose(Param::Stringing, stringing)
            .on(60, 100)
            .wait(0.2)
            .off(60)
            .on(next, 100);
        rig.wait(0.6)
            .take()
            .mono()
            .part(0.5, 0.8)
            .partial_db(hz(60))
    };
    // C4 and D4 lie on the B string, and F4 on the E string.
    assert!(left_db("Fretted", 62) < left_db("Free", 62) - 30.0);
    assert!((left_db("Fretted", 65) - left_db("Free", 65)).abs() < 1.0);
}

#[test]
fn a_harps_key_has_one_string() {
    for (stringing, strings) in [("Fretted", 1), ("Free", 4)] {
        let mut harp = preset("Celtic Harp");
        harp.choose(Param::Stringing, stringing);
        (0..4).for_each(|_| _ = harp.on(60, 100).wait(0.1).off(60).wait(0.1));
        assert_eq!(harp.scene().strings().len(), strings);
    }
}

fn overlapped(legato: &str, from: u8, to: u8) -> Signal {
    let mut rig = guitar(legato);
    rig.on(from, 100).wait(0.3).on(to, 100).wait(0.05).off(from);
    rig.wait(0.6).take().mono()
}

#[test]
fn with_legato_a_step_is_hammered_on_or_pulled_off() {
    for (from, to) in [(60, 62), (62, 60), (45, 47), (69, 67)] {
        let [slurred, plucked] = ["On", "Off"].map(|legato| overlapped(legato, from, to));
        assert!(
            slurred.part(0.36, 0.76).cents(to).abs() < 3.0,
            "{from} to {to}"
        );
        let old_db = |sound: &Signal| sound.part(0.5, 0.9).partial_db(hz(from));
        assert!(old_db(&slurred) < old_db(&plucked) - 20.0, "{from} to {to}");
        let softer_db = slurred.part(0.0, 0.1).level_db() - slurred.part(0.3, 0.4).level_db();
        println!("{from} to {to}: {softer_db:.1} dB under the pluck");
        assert!((0.0..12.0).contains(&softer_db));
    }
}

#[test]
fn a_leap_is_slid_fret_by_fret() {
    let slid = overlapped("On", 64, 74);
    let keys: Vec<f64> = (0..6)
        .map(|step| 0.3 + 0.025 * f64::from(step))
        .map(|time_s| {
            slid.part(time_s, time_s + 0.025)
                .blackman_spectrum()
                .peak(460.0, 160.0)
                .0
        })
        .map(|found_hz| 69.0 + 12.0 * (found_hz / 440.0).log2())
        .collect();
    assert!(
        keys.windows(2).all(|pair| pair[1] > pair[0] - 0.5),
        "{keys:?}"
    );
    assert!(
        keys.iter()
            .filter(|key| (65.0..73.0).contains(*key))
            .count()
            >= 3,
        "{keys:?}"
    );
    assert!(slid.part(0.5, 0.9).cents(74).abs() < 3.0);
}

#[test]
fn a_trill_returns_to_the_key_that_is_held_and_does_not_grow() {
    let mut rig = guitar("On");
    rig.on(60, 100).wait(0.2);
    (0..12).for_each(|_| _ = rig.on(62, 100).wait(0.08).off(62).wait(0.08));
    assert_eq!(rig.scene().strings().len(), 1);
    let sound = rig.wait(0.4).take().mono();
    assert!(sound.part(2.12, 2.5).cents(60).abs() < 3.0);
    let late_db = sound.part(1.5, 2.1).level_db() - sound.part(0.0, 0.2).level_db();
    assert!((-12.0..2.0).contains(&late_db), "{late_db}");
}

#[test]
fn a_chord_is_never_slurred() {
    let chord = [48, 52, 55, 60, 64];
    assert_eq!(left_ringing(&mut guitar("On"), &chord), chord);
}
