//! What the instruments cost, as ratios of times that are taken by turns.
//!
//! Arguments choose what is measured: instruments by their names, and rows by a word of theirs.

mod table;
mod timing;
mod yardstick;

use dsp_core::{Instrument, Kernels, Param, Range, Settings};
use measure::{RATE_HZ, Rig};
use std::hint::black_box;
use table::Table;
use timing::{LAP_FRAMES, LAPS, Laps, best, best_of, mean, ratio, timed};
use yardstick::{multiply_add, yardstick};

const BLOCK: usize = 128;
/// The worst of thousands of blocks shows any that was never timed undisturbed, so it takes more turns.
const STORMS: usize = 100;

/// The keys of an instrument's stated load.
fn keys(instrument: Instrument) -> Vec<u8> {
    match instrument {
        Instrument::Shamisen => vec![48, 53, 60],
        Instrument::Yaybahar => vec![36, 55],
        Instrument::Soundboard => (36..=96).step_by(4).collect(),
        _ => (36..100).step_by(2).collect(),
    }
}

/// Strikes the stated load, and nothing else sounds.
fn press(rig: &mut Rig) -> &mut Rig {
    rig.take();
    keys(rig.settings.instrument())
        .into_iter()
        .for_each(|key| _ = rig.on(key, 100));
    rig
}

/// A second of sound from each of `rigs`.
fn second(rigs: &mut [Rig], rate_hz: f64) -> Laps {
    let mut left = [0.0; BLOCK];
    let mut right = [0.0; BLOCK];
    let blocks_after =
        |laps: usize| ((laps * LAP_FRAMES) as f64 * rate_hz / RATE_HZ) as usize / BLOCK;
    let mut block = || {
        rigs.iter_mut()
            .for_each(|rig| rig.engine.process(black_box(&mut left), &mut right))
    };
    (0..LAPS)
        .map(|lap| timed(|| (blocks_after(lap)..blocks_after(lap + 1)).for_each(|_| block())))
        .collect()
}

fn loud(rig: &mut Rig, rate_hz: f64) -> Laps {
    second(std::slice::from_mut(press(rig)), rate_hz)
}

/// Lets several engines take turns at `work`. One in four lies in memory where it is slower.
fn by_turns(new: impl Fn() -> Rig, work: impl Fn(&mut Rig) -> Laps) -> impl FnMut() -> Laps {
    let mut rigs: Vec<Rig> = (0..4).map(|_| new()).collect();
    move || {
        rigs.rotate_left(1);
        work(&mut rigs[0])
    }
}

fn steady(instrument: Instrument) -> impl FnMut() -> Laps {
    by_turns(move || Rig::new(instrument), |rig| loud(rig, RATE_HZ))
}

fn cost(settings: Settings, kernels: Kernels) -> f64 {
    let new = || Rig::with(settings.instrument(), RATE_HZ, kernels);
    ratio(
        by_turns(new, |rig| loud(load(rig, settings), RATE_HZ)),
        yardstick,
    )
}

/// The cost of 48 keys from A0 to C8, with the pedal down.
fn pedalled(instrument: Instrument, kernels: Kernels) -> f64 {
    let work = |rig: &mut Rig| {
        rig.take();
        rig.pedal(true);
        (0..48).for_each(|index| _ = rig.on(21 + (index * 87 / 47_usize) as u8, 80));
        second(std::slice::from_mut(rig), RATE_HZ)
    };
    ratio(
        by_turns(|| Rig::with(instrument, RATE_HZ, kernels), work),
        yardstick,
    )
}

/// The cost of bowing the stated load, or sixteen keys of it.
fn bowed(instrument: Instrument, kernels: Kernels) -> f64 {
    let keys = keys(instrument);
    let work = |rig: &mut Rig| {
        rig.take();
        rig.choose(Param::Exciter, "Bow");
        let step = keys.len().div_ceil(16);
        keys.iter()
            .step_by(step)
            .for_each(|&key| _ = rig.on(key, 100));
        second(std::slice::from_mut(rig), RATE_HZ)
    };
    ratio(
        by_turns(|| Rig::with(instrument, RATE_HZ, kernels), work),
        yardstick,
    )
}

/// What `effect` at 50 % adds to the stated load.
fn added(instrument: Instrument, effect: Param, kernels: Kernels) -> f64 {
    let mut rig = Rig::new(instrument);
    let without = cost(rig.settings, kernels);
    cost(rig.set(effect, 50.0).settings, kernels) - without
}

fn load(rig: &mut Rig, settings: Settings) -> &mut Rig {
    rig.settings = settings;
    rig.engine.set(&settings);
    rig
}

/// Blocks of 64 frames, while a chord lands four times a second and every continuous control sweeps its range.
fn storm(rig: &mut Rig) -> Laps {
    let defaults = rig.settings;
    let keys = keys(rig.settings.instrument());
    let knobs = Param::ALL
        .iter()
        .filter(|param| !matches!(param.spec().range, Range::Choice(_)));
    press(rig);
    let block = |block: usize| {
        for (index, &param) in knobs.clone().enumerate() {
            let turns = block as f32 / (700.0 + 37.0 * index as f32);
            rig.settings.set(
                param,
                param
                    .spec()
                    .at_fraction(0.5 + 0.5 * (std::f32::consts::TAU * turns).sin()),
            );
        }
        timed(|| {
            rig.engine.set(&rig.settings);
            if block % 172 == 171 {
                let chord = keys
                    .iter()
                    .cycle()
                    .skip(block)
                    .step_by(5)
                    .take(keys.len().min(4));
                chord.for_each(|&key| _ = rig.off(key).on(key, 110));
            }
            rig.engine
                .process(black_box(&mut [0.0; 64]), &mut [0.0; 64]);
        })
    };
    let blocks = (0..4000).map(block).collect();
    load(rig, defaults);
    blocks
}

fn worst_block(instrument: Instrument) -> f64 {
    let [mut blocks, steady] = best_of(
        STORMS,
        by_turns(|| Rig::new(instrument), storm),
        steady(instrument),
    );
    blocks.sort_by(f64::total_cmp);
    blocks[blocks.len() * 999 / 1000] / (mean(&steady) * 64.0 / LAP_FRAMES as f64)
}

/// The dearest of five seconds of a slow release, over a loud second.
fn tail(instrument: Instrument) -> f64 {
    let dying = |rig: &mut Rig| {
        press(rig.set(Param::Release, 4.0)).wait(0.5);
        keys(instrument)
            .into_iter()
            .for_each(|key| _ = rig.off(key));
        (0..6)
            .map(|_| second(std::slice::from_mut(rig), RATE_HZ))
            .skip(1)
            .flatten()
            .collect()
    };
    let [dying, loud] = best(by_turns(|| Rig::new(instrument), dying), steady(instrument));
    dying.chunks(LAPS).map(mean).fold(0.0, f64::max) / mean(&loud)
}

fn main() {
    let table = Table::from_arguments();
    table.line("", |instrument| instrument.name().into());
    table.line("---", |_| "---".into());
    for (name, kernels) in Kernels::all() {
        table.row(&format!("Yardsticks, {name}"), |instrument| {
            cost(Rig::new(instrument).settings, kernels)
        });
    }
    for quality in ["Eco", "High"] {
        table.row(&format!("Yardsticks, Quality {quality}"), |instrument| {
            cost(
                Rig::new(instrument)
                    .choose(Param::Quality, quality)
                    .settings,
                Kernels::best(),
            )
        });
    }
    table.row("Yardsticks, slowest factory preset", |instrument| {
        let presets = measure::presets().filter(|(_, rig)| rig.settings.instrument() == instrument);
        presets
            .map(|(_, rig)| cost(rig.settings, Kernels::best()))
            .fold(0.0, f64::max)
    });
    for (name, kernels) in Kernels::all() {
        table.row(
            &format!("Yardsticks, 48 keys under the pedal, {name}"),
            |instrument| pedalled(instrument, kernels),
        );
    }
    for (name, kernels) in Kernels::all() {
        table.row(&format!("Yardsticks, bowed, {name}"), |instrument| {
            bowed(instrument, kernels)
        });
        table.row(
            &format!("Yardsticks that the room adds, {name}"),
            |instrument| added(instrument, Param::Room, kernels),
        );
        table.row(
            &format!("Yardsticks that the send adds, {name}"),
            |instrument| added(instrument, Param::SpringSend, kernels),
        );
    }
    table.row("Yardsticks, silent", |instrument| {
        ratio(|| second(&mut [Rig::new(instrument)], RATE_HZ), yardstick)
    });
    table.row("192 kHz over 44.1 kHz, with the resampler", |instrument| {
        let new = || Rig::with(instrument, 192_000.0, Kernels::best());
        ratio(
            by_turns(new, |rig| loud(rig, 192_000.0)),
            steady(instrument),
        )
    });
    table.row("A dying tail over a loud second", tail);
    table.row("Ten instances over one", |instrument| {
        let mut rigs: Vec<Rig> = (0..10).map(|_| Rig::new(instrument)).collect();
        let all = || {
            rigs.iter_mut().for_each(|rig| _ = press(rig));
            second(&mut rigs, RATE_HZ)
        };
        ratio(all, steady(instrument))
    });
    table.row("99.9th-percentile block over the steady mean", worst_block);
    if !table.words.is_empty() {
        return;
    }

    let mode = || {
        let mut steps = 0;
        vec![
            timed(|| steps = black_box(dsp_core::bench::ring_modes(Kernels::best(), 1000)).0)
                / steps as f64,
        ]
    };
    let share = 300.0 / ratio(mode, multiply_add);
    println!("\nModal kernel, at three multiply-adds a mode: {share:.0} % of the processor's peak");
    let [ready, unit] = best(
        || vec![timed(|| drop(Rig::new(Instrument::Shamisen)))],
        yardstick,
    );
    let megabytes = size_of::<dsp_core::Memory>() as f64 / 1e6;
    println!(
        "An engine is ready in {:.0} ms and takes {megabytes:.1} MB",
        1e3 * ready[0]
    );
    println!("A yardstick is {:.1} ms", 1e3 * unit.iter().sum::<f64>());
}
