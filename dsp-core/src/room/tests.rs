//! The room's answer to a click, measured as a real room's is.

use super::*;
use crate::Kernels;
use measure::{RATE_HZ, Signal, Sound, db};
use std::vec::Vec;

const SIZES_S: [f32; 5] = [0.3, 0.55, 1.0, 2.4, 6.0];

fn settings(decay_s: f32) -> Settings {
    let mut settings = Settings::default();
    settings.set(Param::Room, 100.0);
    settings.set(Param::RoomSize, decay_s);
    settings
}

fn prepared() -> std::boxed::Box<Room> {
    let mut room = bytemuck::zeroed_box::<Room>();
    room.prepare();
    room
}

/// What `room` makes of a click, in the time that it is meant to ring.
fn answer(room: &mut Room, decay_s: f32) -> Sound {
    let settings = settings(decay_s);
    room.wake(Kernels::best().0, &settings);
    let mut sides = [Vec::new(), Vec::new()];
    for tick in 0..(decay_s / TICK_S) as usize {
        let mut input = [0.0; TICK];
        input[0] = f32::from(tick == 0) / Room::send(&settings);
        let mut output = [[0.0; TICK]; 2];
        room.process(Kernels::best().0, &settings, &[input; 2], &mut output);
        sides[0].extend(output[0]);
        sides[1].extend(output[1]);
    }
    Sound {
        sides,
        rate_hz: RATE_HZ,
    }
}

/// The octave around `hz`, by two resonators in a row.
fn octave(signal: &Signal, hz: f64) -> Vec<f64> {
    let angle = core::f64::consts::TAU * hz / RATE_HZ;
    let width = 0.4 * angle.sin();
    let mut samples = signal.samples.clone();
    for _ in 0..2 {
        let mut past = [0.0; 2];
        for sample in &mut samples {
            let inner =
                (*sample + 2.0 * angle.cos() * past[0] - (1.0 - width) * past[1]) / (1.0 + width);
            *sample = width * (inner - past[1]);
            past = [inner, past[0]];
        }
    }
    samples
}

/// T30 by Schroeder's backward sum: twice the time from 5 to 35 dB down.
fn decay_s(samples: &[f64]) -> f64 {
    let total: f64 = samples.iter().map(|sample| sample * sample).sum();
    let time_s = |down_db: f64| {
        let mut left = total;
        let place = samples.iter().position(|sample| {
            left -= sample * sample;
            db(left / total) < -down_db
        });
        place.unwrap() as f64 / RATE_HZ
    };
    2.0 * (time_s(35.0) - time_s(5.0))
}

/// The answer from a sixth of its time on, with its decay taken out.
fn steadied(signal: &Signal, decay_s: f32) -> Signal {
    let mut tail = signal.part(f64::from(decay_s) / 6.0, 0.95 * f64::from(decay_s));
    for (index, sample) in tail.samples.iter_mut().enumerate() {
        *sample *= 1e3_f64.powf(index as f64 / RATE_HZ / f64::from(decay_s));
    }
    tail
}

#[test]
fn the_rings_hold_every_size() {
    let room = prepared();
    for decay_s in SIZES_S {
        assert!(room.history.holds(&room.geometry.layout(decay_s).paths));
    }
}

#[test]
fn it_rings_as_long_as_it_says_and_darkens_as_it_dies() {
    for size_s in SIZES_S {
        let left = answer(&mut prepared(), size_s).left();
        let [low, middle, high, top] =
            [500.0, 1e3, 4e3, 8e3].map(|hz| decay_s(&octave(&left, hz)) / f64::from(size_s));
        std::println!("{size_s} s: {low:.2} {middle:.2} {high:.2} {top:.2}");
        assert!((low - 1.0).abs() < 0.15 && (middle - 1.0).abs() < 0.15);
        assert!(high < 0.9 * middle && top < 0.85 * high);
    }
}

#[test]
fn it_is_as_loud_at_every_size_and_loses_under_3_db_in_mono() {
    for size_s in SIZES_S {
        let sound = answer(&mut prepared(), size_s);
        let end_s = 0.99 * f64::from(size_s);
        for from_s in [0.0, 0.2 * end_s] {
            let loss_db =
                sound.level_db(from_s, end_s) - sound.mono().part(from_s, end_s).level_db();
            std::println!("{size_s} s: {loss_db:.2} dB in mono");
            assert!((1.0..2.8).contains(&loss_db));
        }
        let energy = |signal: &Signal| octave(signal, 700.0).iter().map(|x| x * x).sum::<f64>();
        let mut click = sound.left();
        click.samples.fill(0.0);
        click.samples[0] = 1.0;
        let gain_db = db(energy(&sound.left()) / energy(&click));
        std::println!("{size_s} s: {gain_db:.2} dB");
        assert!(gain_db.abs() < 2.0);
    }
}

/// A flutter echo repeats, and so shows in the tail's autocorrelation, and in that of its envelope.
#[test]
fn the_tail_is_as_dense_as_noise_and_does_not_flutter() {
    for size_s in SIZES_S {
        let tail = steadied(&answer(&mut prepared(), size_s).left(), size_s).samples;
        let tail = &tail[..tail.len().min(1 << 14)];
        let energy: f64 = tail.iter().map(|x| x * x).sum();
        let likeness = |lag: usize| {
            tail.iter()
                .zip(&tail[lag..])
                .map(|(a, b)| a * b)
                .sum::<f64>()
        };
        let most = (100..7000)
            .map(|lag| likeness(lag).abs() / energy)
            .fold(0.0, f64::max);
        // In Gaussian noise, 31.7 % of the samples lie beyond one deviation.
        let first = &tail[..1000];
        let deviation = (first.iter().map(|x| x * x).sum::<f64>() / 1000.0).sqrt();
        let density = first.iter().filter(|x| x.abs() > deviation).count() as f64 / 317.0;
        std::println!("{size_s} s: repeats {most:.2}, density {density:.2}");
        assert!(most < 0.15 && density > 0.85);
    }
}

/// A mode that rings on stays over its neighbours from one stretch of the tail to the next, where a
/// chance peak does not.
#[test]
fn no_mode_rings_10_db_over_its_neighbours() {
    for size_s in SIZES_S {
        let tail = steadied(&answer(&mut prepared(), size_s).left(), size_s);
        let stretch_s = 0.25 * f64::from(size_s);
        let spectra = [0.0, 0.5, 1.0, 1.5, 2.0].map(|start| {
            tail.part(start * stretch_s, (start + 1.0) * stretch_s)
                .spectrum(1.0)
        });
        let step_hz = 0.5 / stretch_s;
        // Each stretch is set beside its own neighbours, so that the treble's last ones count too.
        let over_neighbours = spectra.map(|spectrum| {
            let power =
                |bin: usize| spectrum.power(bin as f64 * step_hz, (bin + 1) as f64 * step_hz);
            let powers: Vec<f64> = (0..(8e3 / step_hz) as usize).map(power).collect();
            let over = |near: &[f64]| near[30] * 61.0 / near.iter().sum::<f64>();
            powers.windows(61).map(over).collect::<Vec<_>>()
        });
        let mean_db =
            |bin: usize| db(over_neighbours.iter().map(|overs| overs[bin]).sum::<f64>() / 5.0);
        let most_db = (0..over_neighbours[0].len())
            .map(mean_db)
            .fold(0.0, f64::max);
        std::println!("{size_s} s: {most_db:.1} dB");
        assert!(most_db < 10.0);
    }
}

#[test]
fn a_room_that_wakes_has_forgotten_its_last_sound() {
    let mut used = prepared();
    answer(&mut used, 2.0);
    assert!(answer(&mut used, 6.0) == answer(&mut prepared(), 6.0));
}
