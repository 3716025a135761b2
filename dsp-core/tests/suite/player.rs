//! What the player adds to a plain key: vibrato, attack, phrasing, glides and tremolo.

use crate::worst;
use dsp_core::{Event, Instrument, Param};
use measure::{Line, Rig, Sound, median, preset, rise_s};

/// A bow with nothing of the player's or of chance.
fn steady(instrument: Instrument) -> Rig {
    let mut rig = Rig::new(instrument);
    rig.as_old_work().choose(Param::Exciter, "Bow");
    rig.set(Param::SpringMix, 0.0).set(Param::Variation, 0.0);
    rig
}

fn line(sound: &Sound, key: u8, from_s: f64, to_s: f64) -> Line {
    Line::of(&sound.left().part(from_s, to_s), key)
}

fn depth_cents(line: &Line) -> f64 {
    median(line.swings().iter().map(|swing| swing.cents))
}

/// The levels of the frames of 20 ms between two times.
fn levels_db(sound: &Sound, from_s: f64, to_s: f64) -> Vec<f64> {
    let starts_s =
        (0..((to_s - from_s) / 0.005) as u32).map(|step| from_s + 0.005 * f64::from(step));
    starts_s
        .map(|start_s| sound.level_db(start_s, start_s + 0.02))
        .collect()
}

/// How often the level dips 3 dB under its median.
fn dips(levels_db: &[f64]) -> usize {
    let floor_db = median(levels_db.iter().copied()) - 3.0;
    let falls = |pair: &&[f64]| pair[0] >= floor_db && pair[1] < floor_db;
    levels_db.windows(2).filter(falls).count()
}

#[test]
fn without_vibrato_and_phrasing_a_note_stands_still() {
    for &instrument in Instrument::ALL {
        let line = line(&steady(instrument).play(64, 100, 4.0), 64, 1.0, 4.0);
        assert!(line.swell_db() < 0.5, "{instrument:?}: {}", line.swell_db());
        let widest = line
            .swings()
            .into_iter()
            .map(|swing| swing.cents)
            .fold(0.0, f64::max);
        assert!(widest < 2.0, "{instrument:?}: {widest} cents");
    }
}

#[test]
fn vibrato_has_its_depth_and_rate_and_no_two_swings_are_alike() {
    for &instrument in Instrument::ALL {
        let mut rig = steady(instrument);
        rig.set(Param::Vibrato, 40.0).set(Param::VibratoRate, 6.0);
        let line = line(&rig.play(64, 100, 5.0), 64, 0.6, 5.0);
        let swings = line.swings();
        let rate_hz = median(swings.iter().map(|swing| swing.length_s)).recip();
        assert!((rate_hz - 6.0).abs() < 0.5, "{instrument:?}: {rate_hz} Hz");
        assert!((30.0..50.0).contains(&depth_cents(&line)), "{instrument:?}");
        assert!(line.cents().abs() < 3.0, "{instrument:?}");
        let changes = swings
            .windows(2)
            .map(|pair| (pair[1].cents - pair[0].cents).abs());
        assert!(median(changes) > 2.0, "{instrument:?}");
    }
}

#[test]
fn vibrato_grows_in_its_delay_on_a_plucked_note_too() {
    let mut rig = preset("Electric Neck Pickup");
    rig.set(Param::Vibrato, 60.0)
        .set(Param::VibratoDelay, 2000.0);
    let note = rig.play(57, 100, 3.0);
    assert!(depth_cents(&line(&note, 57, 0.1, 0.6)) < 15.0);
    assert!(depth_cents(&line(&note, 57, 1.8, 3.0)) > 40.0);
}

#[test]
fn the_wheel_adds_to_the_vibrato() {
    let [own, more] = [0.0, 0.5].map(|wheel| {
        let mut rig = steady(Instrument::Yaybahar);
        rig.set(Param::Vibrato, 30.0).on(64, 100);
        rig.express(64, |expression| expression.vibrato = wheel);
        depth_cents(&line(&rig.wait(3.0).take(), 64, 0.6, 3.0))
    });
    assert!((more - own - 50.0).abs() < 10.0, "{own} and {more} cents");
}

/// The recorded cello takes 400 and 210 ms.
#[test]
fn a_cello_note_rises_as_a_recorded_one_does() {
    let mut rig = preset("Solo Cello");
    rig.set(Param::Vibrato, 0.0);
    for (velocity, recorded_s) in [(40, 0.4), (105, 0.21)] {
        let rise = |key: u8| rise_s(&rig.play(key, velocity, 2.0).left());
        let ours_s = median((36..=72).step_by(3).map(rise));
        println!("velocity {velocity} rises in {ours_s:.3} s");
        assert!((ours_s / recorded_s - 1.0).abs() < 0.5);
    }
}

#[test]
fn attack_is_the_time_in_which_the_bow_reaches_its_speed() {
    for &instrument in Instrument::ALL {
        let note = steady(instrument)
            .set(Param::Attack, 2000.0)
            .play(64, 127, 3.0);
        let under_db = |time_s: f64| note.level_db(2.7, 3.0) - note.level_db(time_s, time_s + 0.1);
        assert!(
            (3.0..9.0).contains(&under_db(0.95)),
            "{instrument:?}: {}",
            under_db(0.95)
        );
        assert!(
            under_db(2.1).abs() < 1.0,
            "{instrument:?}: {}",
            under_db(2.1)
        );
    }
}

#[test]
fn the_short_soft_notes_of_a_run_speak() {
    for name in ["Solo Cello", "Kokyu"] {
        let mut rig = preset(name);
        let held_db = rig.play(67, 40, 2.0).level_db(0.5, 2.0);
        for key in [62, 64, 66, 67, 69, 67] {
            rig.on(key, 40).wait(0.09).off(key).wait(0.03);
        }
        let run_db = rig.take().level_db(0.12, 0.72);
        assert!(run_db > held_db - 9.0, "{name}: {}", run_db - held_db);
    }
}

#[test]
fn a_plain_line_swells_and_sings_as_a_players_does() {
    let tune = [
        (62, 0.9),
        (66, 0.6),
        (69, 1.4),
        (67, 0.7),
        (64, 1.1),
        (71, 0.8),
        (69, 1.6),
    ];
    for name in ["Solo Cello", "Kokyu", "Yaybahar Solo"] {
        let mut rig = preset(name);
        let mut notes = Vec::new();
        let mut time_s = 0.0;
        for (key, length_s) in tune {
            rig.on(key, 90).wait(length_s).off(key);
            notes.push((key, time_s + 0.06, time_s + length_s - 0.06));
            time_s += length_s;
        }
        let sound = rig.take();
        let lines: Vec<Line> = notes
            .iter()
            .map(|&(key, from_s, to_s)| line(&sound, key, from_s, to_s))
            .collect();
        let swell_db = median(lines.iter().map(Line::swell_db));
        let cents = median(lines.iter().map(depth_cents));
        println!("{name} swells by {swell_db:.1} dB and swings by {cents:.0} cents");
        assert!((3.0..8.0).contains(&swell_db) && (15.0..55.0).contains(&cents));
    }
}

#[test]
fn a_long_note_changes_bow() {
    let turns = |phrasing: f32| {
        let mut rig = steady(Instrument::Yaybahar);
        let note = rig.set(Param::Phrasing, phrasing).play(60, 100, 9.0).left();
        // The sawtooth leans with the bow's direction.
        let leans_up = |step: u32| {
            let part = note.part(0.25 * f64::from(step), 0.25 * f64::from(step + 1));
            part.samples
                .iter()
                .map(|sample| sample.powi(3))
                .sum::<f64>()
                > 0.0
        };
        (2..35)
            .filter(|&step| leans_up(step) != leans_up(step + 1))
            .count()
    };
    assert_eq!(turns(0.0), 0);
    assert!((2..=5).contains(&turns(100.0)), "{}", turns(100.0));
}

#[test]
fn a_slur_dips_and_a_note_tapers() {
    let [plain, phrased] = [0.0, 100.0].map(|phrasing| {
        let mut rig = steady(Instrument::Yaybahar);
        rig.set(Param::Phrasing, phrasing);
        rig.on(60, 100)
            .wait(0.5)
            .on(62, 100)
            .wait(0.01)
            .off(60)
            .wait(0.99);
        rig.off(62).wait(0.1);
        let is_bowing = rig.scene().bows().iter().any(|bow| bow.down);
        let sound = rig.wait(0.4).take();
        let least_db = levels_db(&sound, 0.5, 0.62)
            .into_iter()
            .fold(f64::MAX, f64::min);
        (sound.level_db(0.4, 0.5) - least_db, is_bowing)
    });
    assert!(phrased.0 > plain.0 + 3.0, "{plain:?} and {phrased:?}");
    assert!(phrased.1 && !plain.1);
}

#[test]
fn the_swell_gives_way_to_a_controller_only_while_it_moves() {
    let swell_db = |moves: bool| {
        let mut rig = steady(Instrument::Yaybahar);
        rig.set(Param::Phrasing, 100.0).on(60, 100);
        for step in 0..100 {
            let dynamics = 0.9 + 0.008 * f32::from(moves && step % 2 == 1);
            rig.express(60, |expression| expression.dynamics = dynamics)
                .wait(0.02);
        }
        line(&rig.take(), 60, 0.35, 2.0).swell_db()
    };
    assert!(swell_db(true) < 1.0 && swell_db(false) > 4.0);
}

#[test]
fn the_bows_knobs_are_heard_at_full_phrasing() {
    for (param, dark, bright) in [
        (Param::BowForce, 30.0, 70.0),
        (Param::BowSpeed, 20.0, 80.0),
        (Param::BowPosition, 100.0, 0.0),
    ] {
        let mut rig = steady(Instrument::Yaybahar);
        rig.set(Param::Phrasing, 100.0);
        let mut brightness = |key: u8, to: f32| {
            rig.set(param, dark)
                .on(key, 100)
                .wait(0.4)
                .sweep(param, to, 0.3);
            let end = rig.wait(0.9).take().left().part(0.9, 1.6);
            end.blackman_spectrum().brightness_octaves()
        };
        let rise = |key: u8| brightness(key, bright) - brightness(key, dark);
        let octaves = median((40..=72).step_by(8).map(rise));
        assert!(octaves > 0.25, "{param:?}: {octaves} octave");
    }
}

#[test]
fn glide_mode_can_slide_only_from_a_key_that_is_down_and_faster_for_a_harder_one() {
    let flat_st = |mode: &str, overlaps: bool, velocity: u8| {
        let mut rig = steady(Instrument::Yaybahar);
        rig.set(Param::Glide, 300.0).choose(Param::GlideMode, mode);
        rig.on(60, 100).wait(0.3);
        if !overlaps {
            rig.off(60).wait(0.05);
        }
        let scene = rig.on(64, velocity).wait(0.1).scene();
        let pitches = scene.strings().iter().map(|string| string.pitch);
        64.0 - pitches.fold(0.0, f32::max)
    };
    assert!(flat_st("Always", false, 100) > 1.0);
    assert!(flat_st("Overlap", false, 100).abs() < 0.1);
    assert!(flat_st("Overlap", true, 30) > flat_st("Overlap", true, 127) + 1.5);
}

#[test]
fn a_tremolo_keeps_its_rate_or_the_tempo() {
    let mut rig = steady(Instrument::Yaybahar);
    rig.choose(Param::BowStroke, "Tremolo");
    let strokes = |rig: &mut Rig| dips(&levels_db(&rig.play(64, 100, 4.2), 0.06, 4.06));
    assert!(strokes(rig.set(Param::TremoloRate, 6.0)).abs_diff(24) <= 1);
    assert_eq!(strokes(rig.choose(Param::TremoloSync, "1/16")), 32);
    assert_eq!(strokes(rig.send(Event::Tempo(90.0))), 24);
}

#[test]
fn a_wheel_of_two_semitones_keeps_a_bowed_notes_level() {
    for name in ["Kokyu", "Solo Cello", "String Pad", "Bowed Piano"] {
        let mut rig = preset(name);
        rig.set(Param::Phrasing, 0.0).set(Param::Attack, 30.0);
        let mut change_db = |key: u8| {
            rig.set(Param::Tension, 0.0).on(key, 100).wait(1.0);
            let sound = rig.sweep(Param::Tension, 2.0, 0.2).wait(1.0).take();
            (key, sound.level_db(1.6, 2.1) - sound.level_db(0.4, 1.0))
        };
        assert!(worst(name, (49..=82).step_by(3).map(&mut change_db)) < 5.0);
    }
}
