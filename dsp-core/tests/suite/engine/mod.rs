//! What holds for every instrument.

mod controls;

use crate::worst;
use dsp_core::{Event, Instrument, Kernels, Param, Target};
use measure::{RATE_HZ, Rig, Sound, median_gap_db};

#[test]
fn every_key_has_a_good_level_and_none_is_dead() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        let seconds = if instrument == Instrument::Yaybahar {
            1.5
        } else {
            0.3
        };
        let notes: Vec<Sound> = instrument
            .keys()
            .map(|key| rig.play(key, 100, seconds))
            .collect();
        let (quietest, loudest) = notes
            .iter()
            .map(Sound::peak_db)
            .fold((0.0, -99.0), |(low, high), peak| {
                (peak.min(low), peak.max(high))
            });
        let gap = median_gap_db(
            &notes
                .iter()
                .map(|note| note.level_db(0.0, seconds))
                .collect::<Vec<_>>(),
        );
        println!(
            "{instrument:?}: peaks from {quietest:.1} to {loudest:.1} dBFS, a key {gap:.1} dB from its octave"
        );
        assert!(quietest > -18.0 && loudest < -3.0 && gap < 6.0);
    }
}

#[test]
fn the_instruments_are_equally_loud() {
    let lufs: Vec<f64> = Instrument::ALL
        .iter()
        .map(|&instrument| Rig::new(instrument).phrase().lufs())
        .collect();
    println!("loudness: {lufs:.1?}");
    assert!(lufs.iter().all(|a| lufs.iter().all(|b| a - b < 3.0)));
}

#[test]
fn velocity_brings_loudness_and_brightness() {
    for &instrument in Instrument::ALL {
        let [soft, hard] =
            [30, 120].map(|velocity| Rig::new(instrument).play(57, velocity, 0.3).mono());
        assert!(hard.level_db() > soft.level_db() + 10.0, "{instrument:?}");
        let treble = [&soft, &hard].map(|note| note.spectrum(0.1).share_db(3000.0, f64::MAX));
        assert!(treble[1] > treble[0] + 3.0, "{instrument:?}: {treble:?}");
    }
}

#[test]
fn a_tail_has_no_dc_and_ends_in_exact_silence() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::with(instrument, 48_000.0, Kernels::best());
        rig.on(55, 127).wait(1.0).off(55).wait(9.0);
        assert!(rig.engine.is_silent(), "{instrument:?}");
        let sound = rig.take();
        assert!(sound.sides.iter().all(|side| {
            side[side.len() - 4800..]
                .iter()
                .all(|&sample| sample == 0.0)
        }));
        let mean = sound.mono().samples.iter().sum::<f64>() / sound.sides[0].len() as f64;
        assert!(mean.abs() < 1e-6, "{instrument:?}: {mean}");
    }
}

#[test]
fn the_loudest_playing_stays_under_full_scale() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Output, 12.0)
            .set(Param::Width, 200.0)
            .set(Param::BowSpeed, 100.0);
        (40..72).for_each(|key| _ = rig.on(key, 127));
        assert!(
            (-2.0..0.0).contains(&rig.wait(1.0).take().peak_db()),
            "{instrument:?}"
        );
    }
}

#[test]
fn the_samples_do_not_depend_on_the_block_size_or_on_the_past() {
    for &instrument in Instrument::ALL {
        for rate_hz in [22_050.0, RATE_HZ, 48_000.0] {
            let mut rig = Rig::with(instrument, rate_hz, Kernels::best());
            let sounds = [4096, 1, 7, 64, 500].map(|block| {
                rig.block = block;
                rig.set(Param::Tension, 0.0)
                    .set(Param::PickupMix, 0.0)
                    .set(Param::ListenPosition, 50.0)
                    .wait(0.0031);
                rig.on(52, 100)
                    .wait(0.0517)
                    .on(67, 80)
                    .set(Param::Tension, 2.0)
                    .set(Param::PickupMix, 60.0)
                    .wait(0.1);
                rig.off(52)
                    .set(Param::ListenPosition, 10.0)
                    .wait(0.03)
                    .send(Event::Silence)
                    .wait(0.0011)
                    .on(60, 90)
                    .wait(0.1)
                    .take()
            });
            assert!(
                sounds.iter().all(|sound| *sound == sounds[0]),
                "{instrument:?} at {rate_hz} Hz"
            );
        }
    }
}

#[test]
fn a_note_sounds_the_same_wherever_it_falls() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::with(instrument, 48_000.0, Kernels::best());
        let early = rig.play(60, 100, 0.1);
        let late = rig.wait(37.0 / 48_000.0).play(60, 100, 0.1);
        assert!(
            late.sides[0][..37] == [0.0; 37] && late.sides[0][37..] == early.sides[0],
            "{instrument:?}"
        );
    }
}

#[test]
fn every_rate_quality_and_kernel_gives_the_same_pitch_and_level() {
    for &instrument in Instrument::ALL {
        let figures = |rig: &mut Rig| {
            (
                rig.play(57, 100, 0.5).mono().part(0.2, 0.5).cents(57),
                rig.phrase().level_db(0.0, 3.9),
            )
        };
        let (cents, level) = figures(&mut Rig::new(instrument));
        let mut rigs = Vec::from(
            [32_000.0, 96_000.0, 384_000.0]
                .map(|rate_hz| Rig::with(instrument, rate_hz, Kernels::best())),
        );
        rigs.extend(Kernels::all().map(|(_, kernels)| Rig::with(instrument, RATE_HZ, kernels)));
        for quality in ["Eco", "High"] {
            rigs.push(Rig::new(instrument));
            rigs.last_mut().unwrap().choose(Param::Quality, quality);
        }
        let others: Vec<_> = rigs.iter_mut().map(figures).enumerate().collect();
        assert!(
            worst(
                "cents",
                others
                    .iter()
                    .map(|(index, other)| ((instrument, index), other.0 - cents))
            ) < 2.0
        );
        assert!(
            worst(
                "level",
                others
                    .iter()
                    .map(|(index, other)| ((instrument, index), other.1 - level))
            ) < 1.5
        );
    }
}

#[test]
fn the_resampler_leaves_no_images() {
    let sound = Rig::with(Instrument::Yaybahar, 96_000.0, Kernels::best()).play(72, 127, 0.5);
    assert!(sound.mono().spectrum(1.0).share_db(24_000.0, 48_000.0) < -90.0);
}

#[test]
fn parts_can_be_struck_and_are_seen_to_move() {
    let parts = [
        (Instrument::Shamisen, Target::Surface(0)),
        (Instrument::Shamisen, Target::String(1)),
        (Instrument::Yaybahar, Target::String(0)),
        (Instrument::Yaybahar, Target::Spring(1)),
        (Instrument::Yaybahar, Target::Surface(1)),
        (Instrument::Soundboard, Target::Surface(0)),
    ];
    for (instrument, target) in parts {
        let mut rig = Rig::new(instrument);
        rig.send(Event::Strike {
            target,
            velocity: 0.8,
        });
        let mut moved = 0.0_f32;
        for _ in 0..20 {
            let scene = rig.wait(0.002).scene();
            let at = |along: f32| match target {
                Target::Surface(index) => scene.surface(index.into(), along, 0.4),
                Target::Spring(index) => scene.spring(index.into(), along),
                Target::String(index) => scene.strings()[usize::from(index)].shape(along),
                _ => 0.0,
            };
            moved = (0..40).fold(moved, |most, step| most.max(at(step as f32 / 40.0).abs()));
        }
        let peak = rig.wait(0.5).take().peak_db();
        println!("{instrument:?} {target:?}: {peak:.0} dBFS, drawn at {moved:.2}");
        assert!((-24.0..-2.0).contains(&peak) && (0.1..6.0).contains(&moved));
    }
}
