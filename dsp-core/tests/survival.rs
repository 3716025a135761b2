//! Seeded torture: whatever a host sends, no model fails and nothing is allocated.
//!
//! `TAUTLINE_SURVIVAL_SECONDS` sets the length of audio for each instrument and exciter.

use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use dsp_core::{Event, Expression, Instrument, Kernels, Note, Param, Scene, Target};
use fastrand::Rng;
use measure::{RATE_HZ, Rig};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

/// The choices of the Exciter parameter.
const EXCITERS: u64 = 5;
const RUN_S: f64 = 3.0;

/// Mostly between the bounds or on them, and now and then no number at all.
fn wild(rng: &mut Rng, low: f32, high: f32) -> f32 {
    match rng.u8(..20) {
        0 => [
            f32::NAN,
            f32::INFINITY,
            f32::NEG_INFINITY,
            1e30,
            -1e30,
            1e-40,
        ][rng.usize(..6)],
        1..=5 => low,
        6..=10 => high,
        _ => low + (high - low) * rng.f32(),
    }
}

fn event(rng: &mut Rng) -> Event {
    let note = Note {
        channel: rng.u8(..3),
        key: if rng.bool() {
            rng.u8(..) / 2
        } else {
            rng.u8(48..54)
        },
    };
    let mut expression = Expression::default();
    if rng.bool() {
        expression.bend = wild(rng, -48.0, 48.0);
        expression.vibrato = wild(rng, 0.0, 1.0);
        expression.pressure = wild(rng, 0.0, 1.0);
        expression.timbre = wild(rng, -1.0, 1.0);
        expression.dynamics = wild(rng, 0.0, 1.0);
        expression.volume_db = wild(rng, -40.0, 12.0);
    }
    let velocity = wild(rng, 0.0, 1.0);
    let part = rng.u8(..4);
    match rng.u8(..100) {
        0..=39 => Event::NoteOn {
            note,
            pitch: f32::from(note.key),
            velocity,
            expression,
        },
        40..=42 => Event::NoteOn {
            note,
            pitch: wild(rng, -50.0, 200.0),
            velocity,
            expression,
        },
        43..=64 => Event::NoteOff(note),
        65..=84 => Event::Express(note, expression),
        85 => Event::HalfPedal {
            channel: note.channel,
            depth: velocity,
        },
        86 if part < 2 => Event::Sostenuto {
            channel: note.channel,
            down: rng.bool(),
        },
        86 => Event::SoftPedal {
            channel: note.channel,
            depth: velocity,
        },
        87..=88 => Event::Pedal {
            channel: note.channel,
            down: rng.bool(),
        },
        89 => Event::Choke(note),
        90 => Event::ReleaseAll {
            channel: note.channel,
        },
        91 if part == 0 => Event::Silence,
        91..=93 => Event::Portamento(wild(rng, 0.0, 2.0)),
        94 => Event::Mix {
            gain: wild(rng, 0.0, 4.0),
            pan: wild(rng, -1.0, 1.0),
        },
        _ => Event::Strike {
            target: [Target::Surface, Target::Spring, Target::String][rng.usize(..3)](part),
            velocity,
        },
    }
}

/// Plays `seconds` of random events at a random rate, with jumps of every parameter.
fn torture(rig: &mut Rig, instrument: Instrument, seed: u64, seconds: f64) {
    let mut rng = Rng::with_seed(seed);
    let mut scene = Scene::default();
    let mut buffers = [vec![0.0; 8192], vec![0.0; 8192]];
    let rate_hz = [
        8000.0,
        11_025.0,
        44_100.0,
        48_000.0,
        96_000.0,
        384_000.0,
        8000.0 + 376_000.0 * rng.f32(),
    ][rng.usize(..7)];
    let longest = 1 << rng.u32(4..=13);
    let busy = rng.f32();
    // The runs take the exciters by turns, and now and then another cuts in.
    let exciter = (seed % EXCITERS) as f32;
    let mut time_s = 0.0;
    assert_no_alloc(|| {
        rig.engine.set_rate(rate_hz);
        while time_s < seconds {
            while rng.f32() < 0.9 * busy {
                rig.engine.send(event(&mut rng));
            }
            // Now and then a whole state is loaded.
            let jumps = if rng.u8(..100) == 0 {
                100
            } else {
                usize::from(rng.f32() < busy)
            };
            for _ in 0..jumps {
                let param = Param::ALL[rng.usize(1..Param::ALL.len())];
                let (low, high) = param.spec().bounds();
                rig.settings.set(param, wild(&mut rng, low, high));
            }
            rig.set(
                Param::Instrument,
                if rng.u16(..500) == 0 {
                    rng.u8(..4)
                } else {
                    instrument as u8
                }
                .into(),
            );
            if rng.u8(..8) == 0 {
                rig.set(Param::Exciter, exciter);
            }
            match rng.u16(..2000) {
                0 => rig.engine.reset(),
                1..=100 => rig.engine.draw(&mut scene),
                _ => {}
            }
            let frames = rng.usize(..=longest);
            let [left, right] = buffers.each_mut().map(|side| &mut side[..frames]);
            rig.engine.process(left, right);
            assert!(
                left.iter()
                    .chain(right.iter())
                    .all(|sample| sample.abs() < 1.0),
                "seed {seed} at {time_s} s"
            );
            assert_eq!(rig.engine.guard_resets(), 0, "seed {seed} at {time_s} s");
            time_s += frames as f64 / f64::from(rate_hz);
        }
    });
    assert_eq!(violation_count(), 0, "seed {seed} allocated");
}

fn survives(instrument: Instrument) {
    let seconds = std::env::var("TAUTLINE_SURVIVAL_SECONDS")
        .map_or(12.0, |text| text.parse().expect("a number of seconds"));
    for (index, (_, kernels)) in Kernels::all().enumerate() {
        let mut rig = Rig::with(instrument, RATE_HZ, kernels);
        let settings = rig.settings;
        let before = rig.play(60, 100, 0.3);
        // The best kernels get the whole length, and the others a twentieth, up to 75 s.
        let whole_s = seconds * EXCITERS as f64;
        let length_s = if index == 0 {
            whole_s
        } else {
            (0.05 * whole_s).min(75.0)
        };
        let runs = (length_s / RUN_S).ceil() as u64;
        for run in 0..runs {
            torture(&mut rig, instrument, 1_000_000 * index as u64 + run, RUN_S);
        }
        rig.settings = settings;
        rig.engine.set_rate(RATE_HZ as f32);
        assert!(
            rig.set(Param::Tension, 0.0).play(60, 100, 0.3) == before,
            "a plain note has changed"
        );
    }
}

#[test]
fn the_shamisen_survives() {
    survives(Instrument::Shamisen);
}

#[test]
fn the_yaybahar_survives() {
    survives(Instrument::Yaybahar);
}

#[test]
fn the_soundboard_survives() {
    survives(Instrument::Soundboard);
}

#[test]
fn the_waveguide_survives() {
    survives(Instrument::Waveguide);
}

#[test]
fn tension_swung_at_twice_a_strings_frequency_stays_bounded() {
    for (&instrument, key) in Instrument::ALL
        .iter()
        .flat_map(|instrument| [0, 12, 21, 36, 48].map(|key| (instrument, key)))
    {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Damping, 0.0)
            .set(Param::DecayLow, 40.0)
            .set(Param::DecayHigh, 20.0)
            .set(Param::Output, -40.0);
        let plain = rig.play(key, 127, 1.0).peak_db();
        for depth in [1.0, 12.0] {
            rig.set(Param::Tension, 0.0).on(key, 127);
            for step in 0..4 * 44_100 / 16 {
                let turns = 2.0 * measure::hz(key) * f64::from(step) * 16.0 / RATE_HZ;
                rig.set(
                    Param::Tension,
                    depth * (std::f64::consts::TAU * turns).sin() as f32,
                )
                .wait(16.0 / RATE_HZ);
            }
            let pumped = rig.take().peak_db();
            assert!(
                pumped < plain + 30.0,
                "{instrument:?}, key {key}, {depth} st: from {plain:.0} to {pumped:.0} dB"
            );
        }
    }
}
