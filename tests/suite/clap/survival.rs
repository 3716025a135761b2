//! The plugin under the worst that a host can do.

use crate::support::allocator::offences;
use crate::support::midi::{melody, on};
use crate::support::rig::{ENTRY, Rig, cues, packed, play};
use dsp_core::{Instrument, Param};
use fastrand::Rng;
use std::thread;
use test_host::NoteExpressionType::{
    Brightness, Expression, Pan, Pressure, Tuning, Vibrato, Volume,
};
use test_host::{Cue, Pckn, PluginEntry};

const SMALL_STACK_BYTES: usize = 256 << 10;

/// Random events of every kind, with values that no host should send among them.
fn mayhem(rig: &Rig, random: &mut Rng, count: usize, seconds: f64) -> Vec<(f64, Cue)> {
    let cue = |_| {
        let wild = [
            0.0,
            1.0,
            random.f64(),
            random.f64(),
            -3.0,
            1e30,
            f64::NAN,
            f64::INFINITY,
            f64::NEG_INFINITY,
        ];
        let value = random.choice(wild).unwrap();
        let id = rig.id(*random.choice(Param::ALL).unwrap());
        let note = Pckn::from_raw(
            0,
            random.i16(-1..18),
            random.i16(-1..130),
            random.i32(-1..4),
        );
        let kind = random
            .choice([
                Volume, Pan, Tuning, Vibrato, Expression, Brightness, Pressure,
            ])
            .unwrap();
        let cue = match random.u8(0..12) {
            0..=2 => Cue::NoteOn(note, value),
            3 => Cue::NoteOff(note),
            4 => Cue::Choke(note),
            5 => Cue::Expression(Pckn::match_all(), kind, value),
            6 => Cue::Value(id, value),
            7 => Cue::Modulation(id, value),
            8 => Cue::Midi([
                random.u8(0xb0..0xb3),
                random.choice([1, 6, 7, 38, 64, 100, 101]).unwrap(),
                random.u8(0..7),
            ]),
            _ => Cue::Midi([random.u8(0x80..0xf0), random.u8(..), random.u8(..)]),
        };
        (seconds * random.f64(), cue)
    };
    (0..count).map(cue).collect()
}

#[test]
fn after_mayhem_a_plain_note_sounds_as_before() {
    for (seed, &instrument) in (0..).zip(Instrument::ALL) {
        let mut rig = Rig::of(instrument);
        let mut random = Rng::with_seed(seed);
        let state = rig.state();
        for rate_hz in [8_000.0, 44_100.0, 384_000.0, 22_050.5, 96_000.0] {
            rig.restart(rate_hz, random.choice([1, 33, 512, 8192]).unwrap());
            rig.restore(&state);
            let score = mayhem(&rig, &mut random, 600, 0.6);
            assert!(
                rig.play(&score, 0.6).is_within_full_scale(),
                "{instrument:?} at {rate_hz} Hz"
            );
            rig.plugin.idle();
        }
        let calm: Vec<_> = Param::ALL
            .iter()
            .map(|&param| (0.0, Cue::Modulation(rig.id(param), 0.0)))
            .collect();
        rig.play(&calm, 0.01);
        rig.restore(&state);
        rig.restart(48_000.0, 256);
        assert!(
            rig.midi(&[on(0.0, 0, 60)], 0.3) == play(instrument, &[on(0.0, 0, 60)], 0.3),
            "{instrument:?}"
        );
    }
}

#[test]
fn states_may_load_while_notes_are_processed() {
    let mut states: Vec<_> = Instrument::ALL
        .iter()
        .map(|&instrument| packed(&Rig::of(instrument).state()))
        .collect();
    states.push(packed(&crate::promises::stored_state()));
    let mut rig = Rig::new(&ENTRY, 48_000.0, 64);
    let (plugin, audio) = rig.plugin_and_audio();
    let sides = thread::scope(|scope| {
        let playing = scope.spawn(|| {
            audio
                .play(&cues(&melody(&[48, 60, 72, 55].repeat(50), 0.02)), 4.0)
                .unwrap()
        });
        for state in states
            .iter()
            .cycle()
            .take(10_000)
            .take_while(|_| !playing.is_finished())
        {
            plugin.restore(state).unwrap();
            thread::sleep(std::time::Duration::from_micros(200));
        }
        playing.join().unwrap()
    });
    assert!(
        sides.iter().flatten().all(|sample| sample.abs() <= 1.0)
            && sides[0].iter().any(|sample| *sample != 0.0)
    );
}

#[test]
fn it_is_created_and_played_on_a_small_stack() {
    let entry = &*ENTRY;
    let whole_life = move || {
        let mut rig = Rig::new(entry, 96_000.0, 8192);
        Instrument::ALL.iter().all(|&instrument| {
            let choose = (0.0, rig.set(Param::Instrument, f32::from(instrument as u8)));
            rig.play(&[choose, cues(&[on(0.1, 0, 60)])[0]], 0.3)
                .level(0.2..0.3)
                > -60.0
        })
    };
    assert!(
        thread::Builder::new()
            .stack_size(SMALL_STACK_BYTES)
            .spawn(whole_life)
            .unwrap()
            .join()
            .unwrap()
    );
}

/// Runs two of these tests again on an emulated Core 2, which has neither AVX nor SSE4.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn it_plays_on_a_processor_without_avx() {
    let mut qemu = std::process::Command::new("qemu-x86_64");
    qemu.args(["-cpu", "core2duo"])
        .arg(std::env::current_exe().unwrap());
    qemu.args(["on_a_small_stack", "finds_one_note_of_a_chord"]);
    let output = qemu
        .env("TAUTLINE_BUNDLES", &*crate::support::built::BUNDLES)
        .output();
    let report = String::from_utf8(
        output
            .expect("`cargo xtask test` installs qemu-user")
            .stdout,
    )
    .unwrap();
    assert!(report.contains("2 passed; 0 failed"), "{report}");
}

/// The plugin as linked into this program, where it uses the counting allocator and checks for overflow.
#[allow(unsafe_code)]
fn linked() -> PluginEntry {
    // SAFETY: both types are the `clap_plugin_entry` of the C header.
    unsafe { PluginEntry::load_from_raw(&*(&raw const tautline::clap_entry).cast(), c"linked") }
        .unwrap()
}

#[test]
fn process_never_allocates() {
    let entry = linked();
    let mut random = Rng::with_seed(9);
    let every_controller = (0..16 * 130).map(|n| {
        (
            0.0,
            Cue::Midi([0xb0 + (n / 130) as u8, (n % 130) as u8, 65]),
        )
    });
    let every_key = (0..128).map(|key| (0.01, Cue::Midi([0x90, key, 127])));
    let flood: Vec<_> = every_controller.chain(every_key).collect();
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(&entry, 48_000.0, 128);
        rig.restore(&crate::promises::stored_state());
        rig = rig.with(Param::Instrument, f32::from(instrument as u8));
        rig.play(&flood, 0.1);
        rig.audio().reset();
        let score = mayhem(&rig, &mut random, 1500, 1.0);
        assert!(rig.play(&score, 1.0).onset().is_some());
    }
    assert_eq!(offences(), 0);

    // The watch does see the plugin: more events than its queue holds make that queue grow.
    Rig::new(&entry, 48_000.0, 128).play(&flood.repeat(5), 0.001);
    assert!(offences() > 0);
}
