//! Every exciter on every instrument.

use crate::worst;
use dsp_core::{Instrument, Param};
use measure::{Rig, brightness_octaves, median, settling_s};

const BLOWS: [&str; 3] = ["Plectrum", "Finger", "Hammer"];
/// The yaybahar's bow has tests of its own.
const NEWLY_BOWED: [Instrument; 3] = [
    Instrument::Shamisen,
    Instrument::Soundboard,
    Instrument::Waveguide,
];

/// A bow starts at once, and then stands still.
fn pair(instrument: Instrument, exciter: &str) -> Rig {
    let mut rig = Rig::new(instrument);
    rig.as_old_work().choose(Param::Exciter, exciter);
    rig
}

#[test]
fn every_pair_is_within_3_lu_of_the_plain_sound() {
    for &instrument in Instrument::ALL {
        let lufs = |exciter| {
            Rig::new(instrument)
                .choose(Param::Exciter, exciter)
                .phrase()
                .lufs()
        };
        let plain = lufs("Own");
        let gap = |exciter| (exciter, lufs(exciter) - plain);
        let gaps = BLOWS.into_iter().chain(["Bow"]).map(gap);
        assert!(worst(&format!("{instrument:?}, LU"), gaps) < 3.0);
    }
}

#[test]
fn every_blow_sounds_every_key_in_tune() {
    for &instrument in Instrument::ALL {
        let mut plain = Rig::new(instrument);
        let mut rigs = BLOWS.map(|exciter| pair(instrument, exciter));
        let mut errors = Vec::new();
        let mut gaps = Vec::new();
        for key in instrument.keys() {
            let own = plain.play(key, 100, 0.5);
            // The ends of the soundboard are stretched, as a piano's are.
            let is_stretched = instrument == Instrument::Soundboard && !(36..=96).contains(&key);
            let stretch = if is_stretched {
                own.mono().plucked_cents(key)
            } else {
                0.0
            };
            for (rig, exciter) in rigs.iter_mut().zip(BLOWS) {
                let mut note = rig.play(key, 100, 0.5);
                gaps.push(((exciter, key), note.lufs() - own.lufs()));
                if instrument == Instrument::Yaybahar {
                    // A spring rings at pitches of its own.
                    note = pair(instrument, exciter)
                        .set(Param::SpringMix, 0.0)
                        .play(key, 100, 0.5);
                }
                errors.push(((exciter, key), note.mono().plucked_cents(key) - stretch));
            }
        }
        assert!(worst(&format!("{instrument:?}, cents"), errors) < 5.0);
        assert!(worst(&format!("{instrument:?}, one key's LU"), gaps) < 6.0);
    }
}

#[test]
fn a_bow_speaks_on_every_key_and_holds_it_in_tune() {
    for instrument in NEWLY_BOWED {
        let mut rig = pair(instrument, "Bow");
        let (mut waits, mut errors, mut sags) = (Vec::new(), Vec::new(), Vec::new());
        for key in instrument.keys() {
            let velocity = [30, 100, 127][usize::from(key) % 3];
            waits.push((key, 1e3 * settling_s(rig.on(key, velocity), 0.5)));
            let note = rig.wait(1.05).take();
            errors.push((key, note.mono().bowed_cents(key)));
            sags.push((key, note.level_db(1.2, 1.5) - note.level_db(0.5, 0.8)));
        }
        assert!(worst(&format!("{instrument:?}, ms to speak"), waits) < 150.0);
        assert!(worst(&format!("{instrument:?}, cents"), errors) < 5.0);
        assert!(worst(&format!("{instrument:?}, dB of sag"), sags) < 2.0);
    }
}

#[test]
fn a_bowed_note_follows_tension_and_ends_with_its_key() {
    for instrument in NEWLY_BOWED {
        let mut rig = pair(instrument, "Bow");
        let mut errors = Vec::new();
        for (key, tension) in [(48, 12.0), (52, -12.0), (66, 12.0), (72, 12.0), (84, -7.3)] {
            rig.set(Param::Tension, 0.0).on(key, 100).wait(0.3);
            rig.set(Param::Tension, tension)
                .wait(1.2)
                .off(key)
                .wait(3.0);
            assert!(rig.engine.is_silent(), "{instrument:?}, key {key}");
            let cents = rig
                .take()
                .mono()
                .part(1.0, 1.5)
                .cents(f32::from(key) + tension);
            errors.push(((key, tension), cents));
        }
        assert!(worst(&format!("{instrument:?} after Tension, cents"), errors) < 5.0);
    }
}

/// The shamisen's skin passes little above 3 kHz, which leaves its bow less room.
#[test]
fn a_bowed_note_is_brighter_when_it_is_louder_and_by_the_bridge() {
    for (instrument, [by_velocity, by_place]) in
        NEWLY_BOWED
            .into_iter()
            .zip([[0.4, 0.45], [0.45, 0.7], [0.45, 0.7]])
    {
        let mut rig = pair(instrument, "Bow");
        let mut brightness = |key: u8, velocity: u8, position: f32| {
            let note = rig
                .set(Param::BowPosition, position)
                .play(key, velocity, 2.0);
            brightness_octaves(&note.left())
        };
        let keys = (51..=79).step_by(4);
        let louder = median(
            keys.clone()
                .map(|key| brightness(key, 105, 50.0) - brightness(key, 40, 50.0)),
        );
        let nearer =
            median(keys.map(|key| brightness(key, 100, 0.0) - brightness(key, 100, 100.0)));
        println!("{instrument:?}: {louder:.2} octave by velocity, {nearer:.2} by place");
        assert!(louder > by_velocity && nearer > by_place);
    }
}

#[test]
fn the_soundboard_and_the_waveguide_bow_whole_chords() {
    for instrument in [Instrument::Soundboard, Instrument::Waveguide] {
        let mut rig = pair(instrument, "Bow");
        (40..88).step_by(2).for_each(|key| _ = rig.on(key, 80));
        let scene = rig.wait(0.5).scene();
        let singing = scene.bows().iter().filter(|bow| bow.down && bow.sings());
        assert_eq!(singing.count(), 24, "{instrument:?}");
    }
}

#[test]
fn sawari_buzzes_under_the_bow() {
    let [plain, buzzing] = [0.0, 70.0].map(|sawari| {
        let mut rig = pair(Instrument::Shamisen, "Bow");
        let note = rig.set(Param::Sawari, sawari).play(48, 60, 1.0).mono();
        note.part(0.5, 1.0).spectrum(1.0).share_db(3e3, 12e3)
    });
    println!("sawari lifts the treble by {:.1} dB", buzzing - plain);
    assert!(buzzing > plain + 3.0);
}

#[test]
fn a_bowed_shamisen_slurs_without_a_gap() {
    let mut rig = pair(Instrument::Shamisen, "Bow");
    rig.choose(Param::Legato, "On");
    for (from, to) in [(62, 64), (71, 74), (76, 69)] {
        rig.on(from, 100).wait(0.5).on(to, 100).wait(0.01).off(from);
        let sound = rig.wait(0.8).take();
        let level_db =
            |step: i32| sound.level_db(0.02 * f64::from(step), 0.02 * f64::from(step + 1));
        let least_db = (24..36).map(level_db).fold(f64::MAX, f64::min);
        assert!(
            least_db > level_db(23).min(level_db(50)) - 8.0,
            "{from} to {to}"
        );
        assert!(sound.mono().part(0.9, 1.3).cents(to).abs() < 5.0);
    }
}

#[test]
fn a_ringing_note_keeps_the_exciter_that_began_it() {
    for &instrument in Instrument::ALL {
        for (first, second) in [("Bow", "Hammer"), ("Finger", "Bow")] {
            let [kept, changed] = [first, second].map(|next| {
                let mut rig = pair(instrument, first);
                rig.on(57, 100).wait(0.2).choose(Param::Exciter, next);
                rig.wait(0.2).off(57).wait(0.2).take()
            });
            assert!(kept == changed, "{instrument:?}, {first} to {second}");
        }
    }
}

#[test]
fn one_exciter_takes_a_string_over_from_another() {
    for instrument in [Instrument::Shamisen, Instrument::Yaybahar] {
        for key in [55, 77] {
            let mut rig = pair(instrument, "Bow");
            rig.on(key, 100).wait(0.3).off(key);
            rig.choose(Param::Exciter, "Hammer").on(key, 100).wait(0.3);
            assert!(rig.scene().bows().iter().all(|bow| !bow.down));
            rig.off(key).choose(Param::Exciter, "Bow").on(key, 100);
            assert!(
                settling_s(&mut rig, 0.5) < 0.15,
                "{instrument:?}, key {key}"
            );
        }
    }
}
