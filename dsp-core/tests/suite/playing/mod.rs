//! Keys, pedal and voices.

mod melody;
mod note_ends;
mod pedals;
mod set_up;
mod volume;

use dsp_core::{Event, Instrument, Param};
use measure::{Rig, hz, note};

#[test]
fn silence_fades_within_50_ms() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        let silenced = rig
            .on(55, 120)
            .wait(0.3)
            .send(Event::Silence)
            .wait(0.2)
            .take();
        let late_db = silenced.level_db(0.35, 0.5);
        assert!(late_db < -80.0, "{instrument:?}: {late_db}");
        let mono = silenced.mono();
        assert!(
            mono.part(0.3, 0.4).click_db(0.0)
                < mono.part(0.25, 0.3).click_db(0.0).max(-100.0) + 3.0,
            "{instrument:?}"
        );
    }
}

#[test]
fn stealing_takes_released_notes_first_and_does_not_click() {
    for (instrument, voices) in [(Instrument::Soundboard, 60), (Instrument::Waveguide, 32)] {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Release, 30.0)
            .set(Param::Hardness, 0.0)
            .set(Param::Output, -20.0);
        (30..30 + voices).for_each(|key| _ = rig.on(key, 100).wait(0.002));
        // The scene shows the first 32 strings, and the two that matter here are among them.
        let pitches = |rig: &mut Rig| {
            rig.wait(0.3)
                .scene()
                .strings()
                .iter()
                .map(|string| string.pitch as u8)
                .collect::<Vec<_>>()
        };
        assert_eq!(pitches(&mut rig), Vec::from_iter(30..62));
        let after = pitches(rig.off(50).on(90, 1));
        assert!(
            after.contains(&30) && !after.contains(&50),
            "{instrument:?}: {after:?}"
        );
        // The bass stays, and the oldest inner note goes.
        let after = pitches(rig.on(91, 1));
        assert!(after.contains(&30) && !after.contains(&31), "{after:?}");
        let sound = rig.take().mono();
        assert!(
            sound
                .part(0.3, 1.0)
                .click_db(sound.part(0.3, 0.4).level_db())
                < -70.0,
            "{instrument:?}"
        );
    }
}

#[test]
fn bend_glide_and_reference_pitch_move_the_note() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        // A spring or a body rings on at its own pitches as a string sweeps past them.
        rig.set(Param::SpringMix, 0.0)
            .set(Param::PickupMix, 100.0)
            .set(Param::Damping, 30.0);
        let bent = rig
            .on(57, 100)
            .wait(0.05)
            .express(57, |expression| expression.bend = -3.5)
            .wait(0.5)
            .take()
            .mono();
        assert!(
            bent.part(0.25, 0.55).cents(53.5).abs() < 5.0,
            "{instrument:?}"
        );
        let glided = rig
            .set(Param::Glide, 600.0)
            .on(57, 100)
            .off(57)
            .on(64, 100)
            .wait(0.9)
            .take()
            .mono();
        let [midway, arrived] = [
            glided.part(0.27, 0.33).cents(60.5),
            glided.part(0.65, 0.9).cents(64),
        ];
        assert!(
            midway.abs() < 30.0 && arrived.abs() < 5.0,
            "{instrument:?}: {midway} {arrived}"
        );
        let baroque = rig
            .set(Param::ReferencePitch, 415.0)
            .play(69, 100, 0.5)
            .mono()
            .part(0.2, 0.5);
        assert!(
            baroque.cents(69.0 + 12.0 * (415.0 / hz(69)).log2()).abs() < 5.0,
            "{instrument:?}"
        );
    }
}

#[test]
fn every_key_of_the_keyboard_sounds_or_switches() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        for key in 0..128 {
            let peak = rig.play(key, 100, 0.4).peak_db();
            assert!(
                if instrument.keyswitch(key).is_some() {
                    peak < -200.0
                } else {
                    (-45.0..-1.0).contains(&peak)
                },
                "{instrument:?}, key {key}: {peak:.0} dBFS"
            );
        }
    }
}

#[test]
fn a_glide_ends_about_as_loud_as_a_plain_note() {
    for instrument in [
        Instrument::Shamisen,
        Instrument::Soundboard,
        Instrument::Waveguide,
    ] {
        println!("{instrument:?}");
        measure::assert_within_limits(&measure::glide_misses(&mut Rig::new(instrument)));
    }
}

#[test]
fn silence_does_not_undo_the_dynamics() {
    let mut rig = Rig::new(Instrument::Soundboard);
    let sound = rig
        .on(55, 100)
        .express(55, |expression| expression.dynamics = 0.0)
        .wait(0.3)
        .send(Event::Silence)
        .wait(0.1)
        .take();
    assert!(sound.level_db(0.3, 0.4) < -120.0);
}

#[test]
fn a_stroke_obeys_a_knob_that_moves_at_the_same_instant() {
    for instrument in [
        Instrument::Shamisen,
        Instrument::Soundboard,
        Instrument::Waveguide,
    ] {
        let [early, late] = [0.2, 0.0].map(|lead_s| {
            let mut rig = Rig::new(instrument);
            rig.set(Param::Hardness, 0.0)
                .on(48, 60)
                .wait(0.3 - lead_s)
                .set(Param::Hardness, 100.0)
                .wait(lead_s);
            rig.play(62, 100, 0.1)
        });
        assert!(early == late, "{instrument:?}");
    }
}

#[test]
fn a_held_key_returns_after_slurs_that_follow_each_other_without_a_gap() {
    for instrument in [Instrument::Shamisen, Instrument::Yaybahar] {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Legato, 1.0)
            .set(Param::SpringMix, 0.0)
            .on(62, 100)
            .wait(0.15)
            .on(64, 100)
            .wait(0.15);
        let sound = rig
            .off(64)
            .on(65, 100)
            .wait(0.15)
            .off(65)
            .wait(0.35)
            .take()
            .mono()
            .part(0.6, 0.8);
        assert!(
            sound.level_db() > -55.0 && sound.cents(62).abs() < 10.0,
            "{instrument:?}: {}",
            sound.level_db()
        );
    }
}
