//! With too few strings, the top note is kept, and then the bass.

use dsp_core::{Instrument, Param};
use fastrand::Rng;
use measure::{Rig, db, hz};
use std::collections::BTreeSet;

const NECKS: [Instrument; 2] = [Instrument::Shamisen, Instrument::Yaybahar];

/// A key from its start to its end.
#[derive(Clone, Copy, Debug)]
struct Played {
    key: u8,
    from_s: f64,
    to_s: f64,
}

fn dry(instrument: Instrument) -> Rig {
    let mut rig = Rig::new(instrument);
    rig.set(Param::SpringMix, 0.0).set(Param::Variation, 0.0);
    rig
}

/// The keys that the strings are tuned to.
fn on_strings(rig: &Rig) -> BTreeSet<u8> {
    let key = |string: &dsp_core::StringScene| string.pitch.round() as u8;
    rig.scene().strings().iter().map(key).collect()
}

/// Plays `notes`, and asserts at each of the `looks` that its key has a string, and is not far under its level alone.
fn assert_heard(rig: &mut Rig, notes: &[Played], looks: &[(f64, u8)], case: &str) {
    enum Step {
        On,
        Off,
        Look,
    }
    let mut steps = Vec::new();
    steps.extend(notes.iter().map(|note| (note.to_s, Step::Off, note.key)));
    steps.extend(notes.iter().map(|note| (note.from_s, Step::On, note.key)));
    steps.extend(looks.iter().map(|&(time_s, key)| (time_s, Step::Look, key)));
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut now_s = 0.0;
    for (time_s, step, key) in steps {
        rig.wait(time_s - std::mem::replace(&mut now_s, time_s));
        match step {
            Step::On => _ = rig.on(key, 90),
            Step::Off => _ = rig.off(key),
            Step::Look => assert!(
                on_strings(rig).contains(&key),
                "{case}: {key} at {time_s:.2} s, in {notes:.3?}"
            ),
        }
    }
    let sound = rig.wait(0.1).take().mono();
    for &(time_s, key) in looks {
        let is_heard =
            |note: &&Played| note.key == key && (note.from_s..note.to_s).contains(&time_s);
        let age_s = time_s - notes.iter().rfind(is_heard).unwrap().from_s;
        let alone = rig.on(key, 90).wait(age_s + 0.01).take().mono();
        let [level_db, alone_db] = [(&sound, time_s), (&alone, age_s)].map(|(signal, end_s)| {
            let part = signal.part(end_s - 0.1, end_s);
            // A string that still rings may meet its new stroke out of phase in any one partial.
            let power =
                |number: u8| 10_f64.powf(0.1 * part.partial_db(f64::from(number) * hz(key)));
            db((1..=5).map(power).sum())
        });
        assert!(
            level_db > alone_db - 12.0,
            "{case}: {key} at {time_s:.2} s: {level_db:.0} dB, and {alone_db:.0} alone"
        );
    }
}

/// Each instrument as it comes, and those with a neck in their other ways of playing.
fn rigs() -> Vec<(String, Rig)> {
    let plain = Instrument::ALL
        .iter()
        .map(|&each| (each.name().into(), dry(each)));
    let others = [
        (Param::YaybaharAction, "Pluck"),
        (Param::Overlap, "Slur"),
        (Param::Overlap, "Double Stop"),
        (Param::BowStroke, "Spiccato"),
    ];
    let others = others.map(|(param, name)| {
        let mut rig = dry(Instrument::Yaybahar);
        rig.choose(param, name);
        (name.into(), rig)
    });
    let mut kokyu = dry(Instrument::Shamisen);
    kokyu.choose(Param::Exciter, "Bow");
    plain
        .chain(others)
        .chain([("Kokyu".into(), kokyu)])
        .collect()
}

/// Four keys, lowest first, in close or open position.
fn chord(random: &mut Rng) -> [u8; 4] {
    let top = random.u8(69..79);
    let alto = top - random.u8(2..8);
    let tenor = alto - random.u8(2..8);
    [random.u8(48..53), tenor, alto, top]
}

#[test]
fn a_loud_top_note_ahead_of_its_chord_sounds_as_it_does_alone() {
    for instrument in NECKS {
        let mut rig = dry(instrument);
        let alone = rig.play(73, 100, 1.0).mono().part(0.5, 1.0);
        rig.on(73, 100).wait(0.02).on(64, 60).wait(0.01).on(57, 60);
        rig.wait(0.005).on(50, 60).wait(0.965);
        let keys = on_strings(&rig);
        assert!(keys.contains(&73) && keys.contains(&50), "{keys:?}");
        let led = rig.take().mono().part(0.5, 1.0);
        let change_db = led.partial_db(hz(73)) - alone.partial_db(hz(73));
        assert!(change_db.abs() < 3.0, "{instrument:?}: {change_db:.1} dB");
    }
}

#[test]
fn every_order_of_a_chord_keeps_its_top_and_bass() {
    let mut random = Rng::with_seed(1);
    for instrument in NECKS {
        let mut rig = dry(instrument);
        for _ in 0..30 {
            let keys = chord(&mut random);
            let mut order = keys;
            random.shuffle(&mut order);
            let gap_s = 0.013 * f64::from(random.u8(0..4));
            order
                .iter()
                .for_each(|&key| _ = rig.on(key, 90).wait(gap_s));
            let heard = on_strings(rig.wait(0.2));
            assert!(
                heard.contains(&keys[0]) && heard.contains(&keys[3]),
                "{instrument:?}: {order:?}, {gap_s} s apart, gives {heard:?}"
            );
            rig.take();
        }
    }
}

#[test]
fn no_top_note_is_lost_in_four_parts() {
    const BEAT_S: f64 = 0.4;
    for (case, mut rig) in rigs() {
        for seed in 0..4 {
            let mut random = Rng::with_seed(seed);
            let mut notes = Vec::new();
            let mut looks = Vec::new();
            // Each part has a range of its own, and moves or holds on at each beat.
            for keys in [48..55, 57..64, 64..70, 70..77] {
                let mut beat = 0;
                while beat < 8 {
                    let from_s = BEAT_S * f64::from(beat);
                    beat = (beat + random.u8(1..3)).min(8);
                    let to_s = BEAT_S * f64::from(beat);
                    let key = random.u8(keys.clone());
                    notes.push(Played { key, from_s, to_s });
                    if key >= 70 {
                        looks.push((from_s + 0.2, key));
                        looks.push((to_s.min(from_s + 0.6) - 0.05, key));
                    }
                }
            }
            random.shuffle(&mut notes);
            assert_heard(&mut rig, &notes, &looks, &case);
        }
    }
}

#[test]
fn no_top_note_is_lost_where_a_pianists_melody_leads_and_overlaps() {
    const BEAT_S: f64 = 0.35;
    for (case, mut rig) in rigs() {
        for seed in 0..4 {
            let mut random = Rng::with_seed(seed);
            let mut notes = Vec::new();
            let mut looks = Vec::new();
            for beat in 0..10 {
                let from_s = BEAT_S * f64::from(beat);
                let [under @ .., key] = chord(&mut random);
                let to_s = from_s + BEAT_S + 0.1 * (random.f64() - 0.4);
                notes.push(Played { key, from_s, to_s });
                looks.push((from_s + 0.25, key));
                let lead_s = [0.04, 0.04 * random.f64()][random.usize(0..2)];
                notes.extend(under.map(|key| Played {
                    key,
                    from_s: from_s + lead_s + 0.015 * random.f64() * f64::from(random.u8(0..2)),
                    to_s: from_s + BEAT_S + 0.06 * (random.f64() - 0.7),
                }));
            }
            rig.pedal(seed % 2 == 1);
            assert_heard(&mut rig, &notes, &looks, &case);
        }
    }
}

#[test]
fn an_inner_part_moves_close_under_a_held_top_note_without_taking_it() {
    for (instrument, legato) in [(NECKS[0], 0.0), (NECKS[0], 1.0), (NECKS[1], 0.0)] {
        let mut rig = dry(instrument);
        rig.set(Param::Legato, legato)
            .on(50, 90)
            .on(69, 90)
            .on(72, 90);
        for (from, to) in [(69, 70), (70, 67), (67, 53)] {
            let keys = on_strings(rig.wait(0.2).off(from).on(to, 90).wait(0.1));
            assert!(
                keys.contains(&72) && keys.contains(&50),
                "{instrument:?}: {keys:?}"
            );
        }
    }
}

#[test]
fn a_short_top_note_that_the_pedal_holds_outlasts_its_chord() {
    for instrument in NECKS {
        let mut rig = dry(instrument);
        rig.pedal(true).on(72, 90).wait(0.02);
        rig.on(50, 60).on(60, 60).on(64, 60).wait(0.1);
        let keys = on_strings(rig.off(72).wait(0.3));
        assert!(keys.contains(&72), "{instrument:?}: {keys:?}");
    }
}

#[test]
fn a_falling_legato_line_after_a_leap_is_still_slurred() {
    let mut rig = dry(Instrument::Yaybahar);
    rig.on(55, 90).wait(0.3).on(67, 90).wait(0.03).off(55);
    let scene = rig.wait(0.3).on(65, 90).wait(0.1).scene();
    assert_eq!(scene.bows().iter().filter(|bow| bow.down).count(), 1);
}

#[test]
fn a_chord_that_is_let_go_unevenly_plucks_no_dropped_note() {
    let mut rig = dry(Instrument::Yaybahar);
    rig.choose(Param::YaybaharAction, "Pluck");
    rig.on(50, 90).on(72, 90).on(64, 90).wait(0.08).off(72);
    assert!(!on_strings(rig.wait(0.02)).contains(&64));
}

#[test]
fn a_latecomer_does_not_slur_away_the_top_of_its_chord() {
    let mut rig = dry(Instrument::Shamisen);
    rig.set(Param::Legato, 1.0).on(73, 100).wait(0.04);
    rig.on(69, 50).on(56, 50).on(65, 50).wait(0.36);
    rig.on(71, 100).on(68, 50).wait(0.05).off(73).wait(0.04);
    let keys = on_strings(rig.off(69).off(56).off(65).wait(0.2));
    assert!(keys.contains(&71), "{keys:?}");
}

#[test]
fn the_bowed_shamisen_gives_a_string_back_to_a_held_key() {
    for legato in [0.0, 1.0] {
        let mut rig = dry(Instrument::Shamisen);
        rig.choose(Param::Exciter, "Bow").set(Param::Legato, legato);
        rig.on(48, 90).on(55, 90).on(64, 90).wait(0.3);
        rig.on(72, 90).wait(0.2).off(72).wait(0.6);
        assert_eq!(on_strings(&rig), [48, 55, 64].into());
        assert!(rig.scene().bows().iter().all(|bow| bow.down));
    }
}

#[test]
fn the_bowed_shamisen_leaves_a_key_that_it_has_slurred_from() {
    let mut rig = dry(Instrument::Shamisen);
    rig.choose(Param::Exciter, "Bow").set(Param::Legato, 1.0);
    let scene = rig.on(62, 90).wait(0.3).on(64, 90).wait(0.3).scene();
    assert_eq!(scene.bows().iter().filter(|bow| bow.down).count(), 1);
}

#[test]
fn a_top_note_that_the_pedal_holds_outlasts_later_accompaniment() {
    for (case, mut rig) in rigs() {
        for (chord, velocity) in [([52, 60, 64], 100), ([74, 67, 52], 50)] {
            rig.pedal(true).on(79, 100).wait(0.15).off(79).wait(0.1);
            chord.iter().for_each(|&key| _ = rig.on(key, velocity));
            let keys = on_strings(rig.wait(0.2));
            assert!(keys.contains(&79) && keys.contains(&52), "{case}: {keys:?}");
            rig.take();
        }
    }
}

#[test]
fn a_top_note_that_the_pedal_holds_gives_way_to_a_falling_tune_and_in_time() {
    for instrument in NECKS {
        let mut rig = dry(instrument);
        rig.pedal(true).on(48, 60).on(52, 60);
        for (key, velocity) in [(84, 100), (82, 60), (77, 70), (65, 70)] {
            let keys = on_strings(rig.on(key, velocity).wait(0.15));
            assert!(keys.contains(&key), "{instrument:?}: {key} in {keys:?}");
            rig.off(key).wait(0.1);
        }
        let keys = on_strings(rig.wait(1.0).on(57, 30).wait(0.15));
        assert!(keys.contains(&57), "{instrument:?}: {keys:?}");
    }
}
