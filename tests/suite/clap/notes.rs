//! Keys and pedals.

use crate::support::built::Workspace;
use crate::support::midi::{self, cc, off, on};
use crate::support::rig::{ENTRY, Rig, cues, play, steady};
use dsp_core::Instrument::{self, Shamisen, Waveguide, Yaybahar};
use dsp_core::Param;
use test_host::{Cue, Pckn};

fn dry(instrument: Instrument) -> Rig {
    Rig::of(instrument).with(Param::Room, 0.0)
}

#[test]
fn notes_are_in_tune_at_every_usual_rate() {
    for (&instrument, rate_hz) in Instrument::ALL
        .iter()
        .flat_map(|i| [44_100.0, 48_000.0, 96_000.0].map(|r| (i, r)))
    {
        for key in [50, 61, 76] {
            let mut rig =
                Rig::new(&ENTRY, rate_hz, 512).with(Param::Instrument, f32::from(instrument as u8));
            rig.midi(&[on(0.0, 0, key)], 1.5)
                .assert_pitch(steady(instrument, 0.0), key.into());
        }
    }
}

#[test]
fn a_note_starts_at_its_own_frame() {
    for &instrument in Instrument::ALL {
        let at_once = play(instrument, &[on(0.0, 0, 60)], 0.1);
        assert!(
            at_once.onset().unwrap() < 480,
            "{instrument:?} takes over 10 ms to start"
        );
        for frame in [1, 255, 256, 1001] {
            let later = play(instrument, &[on(frame as f64 / 48_000.0, 0, 60)], 0.2);
            assert_eq!(later.onset().unwrap(), at_once.onset().unwrap() + frame);
            assert!(
                later.sides[0][frame..].starts_with(&at_once.sides[0]),
                "{instrument:?} at {frame}"
            );
        }
    }
}

#[test]
fn the_samples_do_not_depend_on_the_block() {
    for &instrument in Instrument::ALL {
        let [first, rest @ ..] = [1, 7, 64, 4096].map(|block| {
            let mut rig = Rig::new(&ENTRY, 48_000.0, block)
                .with(Param::Instrument, f32::from(instrument as u8));
            let mut score = cues(&[
                on(0.01, 0, 55),
                on(0.1, 0, 64),
                midi::bend(0.15, 0, 0.5),
                off(0.3, 0, 55),
            ]);
            score.push((0.2, rig.set(Param::Tension, 3.0)));
            rig.play(&score, 0.5)
        });
        assert!(rest.iter().all(|other| *other == first), "{instrument:?}");
    }
}

#[test]
fn the_plugin_and_the_command_give_the_same_samples() {
    let workspace = Workspace::new();
    let mut score = midi::melody(&[60, 67, 52], 0.2);
    score.extend([
        cc(0.1, 0, 1, 90),
        midi::bend(0.3, 0, -0.5),
        cc(0.35, 0, 7, 90),
        off(0.8, 0, 0),
    ]);
    workspace.write("in.mid", midi::file(&score));
    for &instrument in Instrument::ALL {
        let options = format!(
            "--instrument {} --set release=0.35 --set output=-3.3 --tail 0",
            instrument.name()
        );
        let mut rig = Rig::of(instrument)
            .with(Param::Release, 0.35)
            .with(Param::Output, -3.3);
        assert!(
            rig.midi(&score, 0.8) == workspace.render(&format!("in.mid {options}")),
            "{instrument:?}"
        );
    }
}

#[test]
fn the_reported_tail_is_steady_and_the_sound_ends_in_exact_silence() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::of(instrument);
        assert!(rig.audio().has_endless_tail());
        rig.midi(&[on(0.0, 0, 60), off(0.3, 0, 60)], 0.35);
        assert!(rig.audio().has_endless_tail());
        assert!(
            (0..30).any(|_| rig.midi(&[], 1.0).onset().is_none()),
            "{instrument:?} never ends"
        );
        assert!(rig.audio().has_endless_tail());
    }
}

#[test]
fn every_kind_of_release_is_a_release() {
    let note = Pckn::new(0u16, 2u16, 60u16, 7u32);
    let by_id = Pckn::from_raw(-1, -1, -1, 7);
    for &instrument in Instrument::ALL {
        let ended =
            |cue| Rig::of(instrument).play(&[(0.0, Cue::NoteOn(note, 0.8)), (0.1, cue)], 0.4);
        let released = ended(Cue::NoteOff(note));
        let ways = [
            Cue::Midi([0x92, 60, 0]),
            Cue::Midi([0xb2, 123, 0]),
            Cue::Midi([0x82, 60, 64]),
            Cue::NoteOff(by_id),
        ];
        for cue in ways.into_iter().chain([Cue::NoteOff(Pckn::match_all())]) {
            assert!(ended(cue) == released, "{instrument:?}: {cue:?}");
        }
        let held = ended(Cue::Midi([0x83, 60, 0]));
        assert!(
            held != released && held == ended(Cue::NoteOff(Pckn::from_raw(-1, -1, -1, 8))),
            "{instrument:?}"
        );
    }
}

#[test]
fn the_pedal_holds_its_own_channel_as_a_finger_would() {
    for &instrument in Instrument::ALL {
        let pedalled = |channel| {
            dry(instrument).midi(
                &[
                    on(0.0, 0, 60),
                    cc(0.05, channel, 64, 127),
                    off(0.1, 0, 60),
                    cc(0.5, channel, 64, 0),
                ],
                0.9,
            )
        };
        let fingered = |until_s| dry(instrument).midi(&[on(0.0, 0, 60), off(until_s, 0, 60)], 0.9);
        assert!(
            (pedalled(0).level(0.3..0.5) - fingered(0.5).level(0.3..0.5)).abs() < 3.0,
            "{instrument:?}"
        );
        assert!(
            pedalled(1).level(0.3..0.5) < pedalled(0).level(0.3..0.5) - 3.0,
            "{instrument:?}"
        );
        assert!(
            (pedalled(0).level(0.7..0.9) - fingered(0.5).level(0.7..0.9)).abs() < 3.0,
            "{instrument:?}"
        );
    }
}

#[test]
fn a_key_repeated_under_the_pedal_has_its_attack() {
    for &instrument in Instrument::ALL {
        let once = [cc(0.0, 0, 64, 127), on(0.0, 0, 60), off(0.1, 0, 60)];
        let twice = play(instrument, &[&once[..], &[on(1.0, 0, 60)]].concat(), 1.1);
        if instrument == Yaybahar {
            assert!(twice != play(instrument, &once, 1.1));
        } else {
            assert!(
                twice.level(1.0..1.05) > twice.level(0.0..0.05) - 4.0,
                "{instrument:?}"
            );
            assert!(
                twice.level(1.0..1.05) > twice.level(0.95..1.0) + 3.0,
                "{instrument:?}"
            );
        }
    }
}

#[test]
fn all_sound_off_ends_tails_within_50_ms_and_leaves_it_playable() {
    for &instrument in Instrument::ALL {
        let score = [
            cc(0.0, 0, 64, 127),
            on(0.0, 0, 48),
            on(0.0, 3, 67),
            cc(0.5, 9, 120, 0),
            on(0.8, 0, 60),
        ];
        let sound = play(instrument, &score, 1.0);
        assert!(
            sound.level(0.55..0.8) < -90.0 && sound.level(0.8..1.0) > -50.0,
            "{instrument:?}"
        );
    }
}

#[test]
fn a_choke_ends_a_note_under_the_pedal() {
    let note = Pckn::new(0u16, 0u16, 60u16, 1u32);
    let score = [
        (0.0, Cue::Midi([0xb0, 64, 127])),
        (0.0, Cue::NoteOn(note, 0.8)),
        (0.2, Cue::Choke(note)),
    ];
    let [choked, held] = [&score[..], &score[..2]].map(|cues| dry(Waveguide).play(cues, 0.6));
    assert!(choked.level(0.5..0.6) < held.level(0.5..0.6) - 30.0);
}

#[test]
fn a_keyswitch_is_silent_and_governs_the_notes_of_its_frame() {
    let chosen = Rig::of(Shamisen)
        .with(Param::Technique, 1.0)
        .midi(&[on(0.1, 0, 60)], 0.3);
    assert!(
        play(
            Shamisen,
            &[on(0.0, 0, 25), off(0.05, 0, 25), on(0.1, 0, 60)],
            0.3
        ) == chosen
    );
    assert!(play(Shamisen, &[on(0.1, 0, 60), on(0.1, 0, 25)], 0.3) == chosen);
    assert!(play(Shamisen, &[on(0.1, 0, 60)], 0.3) != chosen);
}

#[test]
fn no_order_of_keys_and_pedals_sticks_a_note() {
    for (seed, &instrument) in (0..12).zip(Instrument::ALL.iter().cycle()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut score = Vec::new();
        for _ in 0..40 {
            let channel = random.u8(0..3);
            let key = random.u8(58..63);
            let start_s = random.f64();
            let end_s = start_s + 0.3 * random.f64() * f64::from(random.u8(0..2));
            let keys = [on(start_s, channel, key), off(end_s, channel, key)];
            score.extend(if random.u8(0..4) > 0 {
                keys
            } else {
                [cc(start_s, channel, 64, 127), cc(end_s, channel, 64, 0)]
            });
        }
        // A stuck string would ring on, undamped; a stuck bow would never stop.
        let mut rig = Rig::of(instrument)
            .with(Param::Damping, 0.0)
            .with(Param::SpringDecay, 0.3);
        rig = rig.with(Param::Mpe, f32::from(seed >= 8));
        let sound = rig.midi(&score, 3.5);
        assert!(
            sound.level(3.3..3.5) < sound.level(0.0..1.0) - 50.0,
            "{instrument:?}, seed {seed}"
        );
    }
}
