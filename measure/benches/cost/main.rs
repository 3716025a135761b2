//! What the instruments cost. Every figure is a ratio of two times that are taken by turns, each the
//! best of several, so that a busy machine slows both alike.

mod yardstick;

use dsp_core::{Instrument, Kernels, Param, Range};
use measure::{RATE_HZ, Rig};
use std::hint::black_box;
use std::time::Instant;
use yardstick::{multiply_add_s, timed, yardstick_s};

const TURNS: usize = 15;

fn ratio(mut work: impl FnMut() -> f64, mut unit: impl FnMut() -> f64) -> f64 {
    let (work, unit) = (0..TURNS).fold((f64::MAX, f64::MAX), |best, _| (best.0.min(work()), best.1.min(unit())));
    work / unit
}

/// The keys of an instrument's stated load.
fn keys(instrument: Instrument) -> Vec<u8> {
    match instrument {
        Instrument::Shamisen => vec![48, 53, 60],
        Instrument::Yaybahar => vec![36, 55],
        Instrument::Soundboard => (36..=96).step_by(4).collect(),
        _ => (36..100).step_by(2).collect(),
    }
}

fn press(rig: &mut Rig) -> &mut Rig {
    rig.take();
    keys(rig.settings.instrument()).into_iter().for_each(|key| _ = rig.on(key, 100));
    rig
}

/// The processor time for a second of sound, in blocks of 128 frames at 44.1 kHz.
fn second_s(rigs: &mut [Rig], rate_hz: f64) -> f64 {
    let (mut left, mut right) = ([0.0; 128], [0.0; 128]);
    timed(|| {
        (0..(rate_hz / 128.0).round() as usize)
            .for_each(|_| rigs.iter_mut().for_each(|rig| rig.engine.process(black_box(&mut left), &mut right)))
    })
}

fn loud_s(rig: &mut Rig, rate_hz: f64) -> f64 {
    second_s(std::slice::from_mut(press(rig)), rate_hz)
}

fn cost(mut rig: Rig) -> f64 {
    ratio(|| loud_s(&mut rig, RATE_HZ), yardstick_s)
}

/// The 99.9th-percentile block of 64 frames over the steady mean, while a chord lands four times a
/// second and every continuous control sweeps its range.
fn worst_block(instrument: Instrument) -> f64 {
    let (mut rig, mut times, mut steady_s) = (Rig::new(instrument), vec![f64::MAX; 4000], f64::MAX);
    let (keys, defaults) = (keys(instrument), rig.settings);
    let knobs = Param::ALL.iter().filter(|param| !matches!(param.spec().range, Range::Choice(_)));
    for _ in 0..TURNS {
        rig.settings = defaults;
        steady_s = steady_s.min(loud_s(rig.set(Param::Tension, 0.0), RATE_HZ) * 64.0 / RATE_HZ);
        press(&mut rig);
        for (block, time) in times.iter_mut().enumerate() {
            for (index, &param) in knobs.clone().enumerate() {
                let turns = block as f32 / (700.0 + 37.0 * index as f32);
                rig.settings.set(param, param.spec().at_fraction(0.5 + 0.5 * (std::f32::consts::TAU * turns).sin()));
            }
            let start = Instant::now();
            rig.engine.set(&rig.settings);
            if block % 172 == 171 {
                keys.iter()
                    .cycle()
                    .skip(block)
                    .step_by(5)
                    .take(keys.len().min(4))
                    .for_each(|&key| _ = rig.off(key).on(key, 110));
            }
            rig.engine.process(black_box(&mut [0.0; 64]), &mut [0.0; 64]);
            *time = time.min(start.elapsed().as_secs_f64());
        }
    }
    times.sort_by(f64::total_cmp);
    times[times.len() * 999 / 1000] / steady_s
}

fn row(name: &str, figure: impl Fn(Instrument) -> f64) {
    let cells: String = Instrument::ALL.iter().map(|&instrument| format!(" {:>10.3} |", figure(instrument))).collect();
    println!("| {name:<44} |{cells}");
}

fn main() {
    let names: String = Instrument::ALL.iter().map(|instrument| format!(" {:>10} |", instrument.name())).collect();
    println!("| {:<44} |{names}\n|{}", "", " --- |".repeat(5));
    for (name, kernels) in Kernels::all() {
        row(&format!("Yardsticks, {name}"), |instrument| cost(Rig::with(instrument, RATE_HZ, kernels)));
    }
    for quality in ["Eco", "High"] {
        row(&format!("Yardsticks, Quality {quality}"), |instrument| {
            let mut rig = Rig::new(instrument);
            rig.choose(Param::Quality, quality);
            cost(rig)
        });
    }
    row("Yardsticks, slowest factory preset", |instrument| {
        measure::presets()
            .filter(|(_, rig)| rig.settings.instrument() == instrument)
            .map(|(_, rig)| cost(rig))
            .fold(0.0, f64::max)
    });
    row("Yardsticks, silent", |instrument| ratio(|| second_s(&mut [Rig::new(instrument)], RATE_HZ), yardstick_s));
    let over_loud = |instrument: Instrument, work: &mut dyn FnMut() -> f64| {
        let mut rig = Rig::new(instrument);
        ratio(work, || loud_s(&mut rig, RATE_HZ))
    };
    row("192 kHz over 44.1 kHz, with the resampler", |instrument| {
        let mut rig = Rig::with(instrument, 192_000.0, Kernels::best());
        over_loud(instrument, &mut || loud_s(&mut rig, 192_000.0))
    });
    row("A dying tail over a loud second", |instrument| {
        let mut rig = Rig::new(instrument);
        over_loud(instrument, &mut || {
            press(rig.set(Param::Release, 4.0)).wait(0.5);
            keys(instrument).into_iter().for_each(|key| _ = rig.off(key));
            (0..6).map(|_| second_s(std::slice::from_mut(&mut rig), RATE_HZ)).skip(1).fold(0.0, f64::max)
        })
    });
    row("Ten instances over one", |instrument| {
        let mut rigs: Vec<Rig> = (0..10).map(|_| Rig::new(instrument)).collect();
        over_loud(instrument, &mut || {
            rigs.iter_mut().for_each(|rig| _ = press(rig));
            second_s(&mut rigs, RATE_HZ)
        })
    });
    row("99.9th-percentile block over the steady mean", worst_block);

    let mode_s = || {
        let mut steps = 0;
        timed(|| steps = black_box(dsp_core::bench::ring_modes(Kernels::best(), 1000)).0) / steps as f64
    };
    println!(
        "\nModal kernel, at three multiply-adds a mode: {:.0} % of the processor's peak",
        300.0 / ratio(mode_s, multiply_add_s)
    );
    let ready_ms = 1e3 * ratio(|| timed(|| drop(Rig::new(Instrument::Shamisen))), || 1.0);
    println!("An engine is ready in {ready_ms:.0} ms and takes {:.1} MB", size_of::<dsp_core::Memory>() as f64 / 1e6);
    println!("A yardstick is {:.1} ms", 1e3 * ratio(yardstick_s, || 1.0));
}
