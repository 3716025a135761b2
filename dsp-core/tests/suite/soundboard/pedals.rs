//! A pianist's pedals.

use super::*;
use dsp_core::Event;

fn half_pedal(value: u8) -> Event {
    Event::HalfPedal {
        channel: 0,
        depth: f32::from(value) / 127.0,
    }
}

#[test]
fn under_the_pedal_every_string_answers() {
    let late_db = |down: bool| {
        let mut rig = rig();
        rig.pedal(down)
            .on(48, 100)
            .wait(0.3)
            .send(Event::Choke(note(48)));
        let sound = rig.wait(0.7).take();
        let late = sound.mono().part(0.6, 1.0);
        [60, 67, 72].map(|key| late.partial_db(hz(key)) - sound.level_db(0.0, 0.2))
    };
    let [free, damped] = [true, false].map(late_db);
    println!(
        "octave, twelfth and double octave: {free:.0?} dB, and {damped:.0?} without the pedal"
    );
    assert!(
        free.iter()
            .zip(damped)
            .all(|(&free, damped)| free > -55.0 && free > damped + 15.0)
    );
}

#[test]
fn the_dampers_lift_by_degrees() {
    let levels = [0, 20, 40, 56, 72, 127].map(|value| {
        let mut piano = preset("Parlour Piano");
        piano
            .send(half_pedal(value))
            .on(60, 100)
            .wait(0.2)
            .off(60)
            .wait(0.6);
        piano.take().level_db(0.6, 0.8)
    });
    println!("half pedal: {levels:.1?}");
    assert!(levels.windows(2).all(|pair| pair[1] > pair[0] + 1.0));
}

#[test]
fn the_soft_pedal_is_softer_and_darker() {
    for key in [40, 60, 80] {
        let [plain, soft] = [0.0, 1.0].map(|depth| {
            rig()
                .send(Event::SoftPedal { channel: 0, depth })
                .play(key, 100, 0.3)
                .mono()
        });
        let softer_db = plain.level_db() - soft.level_db();
        let darker = PluckedTone::early_octaves(&plain) - PluckedTone::early_octaves(&soft);
        println!("soft pedal on key {key}: {softer_db:.1} dB, {darker:.2} octave");
        assert!((2.0..8.0).contains(&softer_db) && darker > 0.1);
    }
}

/// Broken chords under a tune in octaves, with the pedal changed just after each bar's first note.
#[test]
fn a_pedalled_piece_loses_no_note_and_stays_under_the_limiter() {
    for mut rig in [rig(), preset("Parlour Piano")] {
        for root in [36, 41, 43, 45, 38, 31] {
            let mut played = Vec::new();
            for (beat, step) in [0, 7, 12, 16, 19, 24, 19, 16, 12, 7, 12, 16]
                .into_iter()
                .enumerate()
            {
                let tune = root + [36, 38, 40, 43, 45, 47][beat / 2];
                let keys = [root + step, tune - 8, tune, tune + 12];
                let keys = if beat % 2 == 0 { &keys[..] } else { &keys[..1] };
                keys.iter().for_each(|&key| _ = rig.on(key, 80));
                rig.pedal(beat > 0).wait(0.08).pedal(true).wait(0.03);
                keys.iter().for_each(|&key| _ = rig.off(key));
                played.extend_from_slice(keys);
            }
            // With no key or pedal down, a note sounds only if its strings still ring.
            rig.pedal(false);
            assert!(played.iter().all(|&key| rig.engine.is_sounding(note(key))));
        }
        let peak_db = rig.take().peak_db();
        println!("the pedalled piece peaks at {peak_db:.1} dBFS");
        assert!(peak_db < -5.0);
    }
}
