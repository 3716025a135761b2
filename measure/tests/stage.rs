//! Changes of sound under a ringing chord, strums and takes.

use dsp_core::{Instrument, Param, Settings};
use measure::{Rig, Sound, preset, presets};

const CHORD: [u8; 3] = [55, 62, 67];

fn press_chord(rig: &mut Rig) -> &mut Rig {
    CHORD.iter().for_each(|&key| _ = rig.on(key, 70));
    rig
}

fn change(rig: &mut Rig, settings: Settings) -> &mut Rig {
    rig.settings = settings;
    rig.engine.change_sound(&settings);
    rig
}

fn assert_is_sum(whole: &Sound, parts: &[&Sound], what: &str) {
    for (index, sample) in whole.sides[0].iter().enumerate() {
        let sum: f32 = parts.iter().map(|part| part.sides[0][index]).sum();
        assert!((sample - sum).abs() < 1e-4, "{what}: frame {index}");
    }
}

/// The two sounds do not meet before their sum, so each preset is tried once before a change and once after.
#[test]
fn a_change_of_preset_leaves_the_old_chord_as_it_was_and_plays_the_new_sound() {
    let all: Vec<(String, Settings)> = presets().map(|(name, rig)| (name, rig.settings)).collect();
    let mut rig = Rig::new(Instrument::Shamisen);
    for (place, (name, old)) in all.iter().enumerate() {
        let (next, new) = &all[(place + 7) % all.len()];
        let mut play = |has_chord: bool, has_note: bool| {
            rig.restart(*old);
            if has_chord {
                press_chord(&mut rig);
            }
            rig.wait(0.2);
            if has_note {
                change(&mut rig, *new).on(72, 60);
            }
            rig.wait(0.1).off(CHORD[0]).wait(0.1).take()
        };
        let [both, chord, note] =
            [(true, true), (true, false), (false, true)].map(|(a, b)| play(a, b));
        assert_is_sum(&both, &[&chord, &note], &format!("{name} to {next}"));
        assert!(
            rig.restart(*new).wait(0.2).play(72, 60, 0.2) == note,
            "{next}"
        );
    }
}

#[test]
fn the_outgoing_sound_obeys_the_pedal_and_the_new_one_finds_it_down() {
    let [old, new] =
        ["Parlour Piano", "Nylon Guitar"].map(|name| preset(name).set(Param::Room, 0.0).settings);
    let mut rig = Rig::of(old);
    rig.pedal(true).on(60, 90).wait(0.1).off(60);
    change(&mut rig, new).on(67, 90).wait(0.1).off(67).wait(0.8);
    let sound = rig.pedal(false).wait(1.0).take().left();
    for key in [60, 67] {
        let level_db = |from_s: f64| {
            sound
                .part(from_s, from_s + 0.2)
                .partial_db(measure::hz(key))
        };
        assert!(level_db(0.8) > level_db(0.2) - 25.0, "{key}");
        assert!(level_db(1.8) < level_db(0.8) - 35.0, "{key}");
    }
}

#[test]
fn a_further_change_fades_the_oldest_sound_within_50_ms_without_a_click() {
    let [first, second, third] =
        ["Felt Piano", "Nylon Guitar", "Koto"].map(|name| preset(name).settings);
    let mut rig = Rig::of(first);
    let whole = press_chord(&mut rig).wait(0.5).take().left();
    let mut play = |has_chord: bool, rest_s: f64| {
        rig.restart(first);
        if has_chord {
            press_chord(&mut rig);
        }
        change(rig.wait(0.2), second).on(72, 40).wait(0.2);
        change(&mut rig, third).wait(rest_s).on(48, 40);
        rig.wait(0.2).take().left()
    };
    for (rest_s, lasts_s) in [(0.1, 0.01), (0.0, 0.003)] {
        let [mut chord, rest] = [true, false].map(|has_chord| play(has_chord, rest_s));
        chord
            .samples
            .iter_mut()
            .zip(rest.samples)
            .for_each(|(own, other)| *own -= other);
        let before_db = chord.part(0.35, 0.4).level_db();
        assert!(
            chord.part(0.4, 0.4 + lasts_s).level_db()
                > whole.part(0.4, 0.4 + lasts_s).level_db() - 2.0
        );
        assert!(chord.part(0.451, 0.6).level_db() < before_db - 100.0);
        assert!(chord.part(0.39, 0.5).click_db(before_db) < -60.0);
    }
}

/// When each key of a chord that lands now begins, in ms.
fn strum(rig: &mut Rig) -> [usize; 3] {
    press_chord(rig);
    let mut starts = [usize::MAX; 3];
    for now in 0..150 {
        for (key, start) in CHORD.into_iter().zip(&mut starts) {
            if rig.scene().held_keys >> key & 1 == 1 {
                *start = now.min(*start);
            }
        }
        rig.wait(0.001);
    }
    CHORD.iter().for_each(|&key| _ = rig.off(key));
    starts
}

#[test]
fn strums_go_down_and_up_in_turn_and_down_after_a_pause() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        assert_eq!(strum(&mut rig), [0; 3]);
        rig.set(Param::Strum, 100.0);
        let [down, up] = [[19, 69, 119], [119, 69, 19]];
        for (rest_s, expected) in [(0.1, down), (0.1, up), (0.1, down), (1.5, down)] {
            let starts = strum(rig.wait(rest_s));
            let is_near = starts
                .iter()
                .zip(expected)
                .all(|(&own, due)| own.abs_diff(due) <= 2);
            assert!(is_near, "{instrument:?}: {starts:?}");
        }
    }
}

#[test]
fn a_chord_that_is_shorter_than_its_strum_is_all_played_and_all_ends() {
    let mut rig = Rig::new(Instrument::Waveguide);
    press_chord(rig.set(Param::Strum, 200.0)).wait(0.1);
    CHORD.iter().for_each(|&key| _ = rig.off(key));
    rig.wait(0.17);
    assert_eq!(rig.scene().held_keys, 1 << CHORD[2]);
    assert_eq!(rig.wait(0.1).scene().held_keys, 0);
}

#[test]
fn takes_differ_at_one_loudness_and_each_repeats_exactly() {
    for name in [
        "Plain Shamisen",
        "Solo Cello",
        "Nylon Guitar",
        "Concert Harp",
    ] {
        let mut rig = preset(name);
        let [first, second, again] =
            [1.0, 2.0, 2.0].map(|take| rig.set(Param::Take, take).phrase());
        assert!(second == again && second != first, "{name}");
        assert!((first.lufs() - second.lufs()).abs() < 1.0, "{name}");
    }
}
